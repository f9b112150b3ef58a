package perturbations

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/polygons"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var StepCommands = []command.Command{
	{
		Usage:   "katz(eq: equation, eps: parameter)",
		Help:    "The exponential order in `eps`: the fastest solutions are like `exp(q(x)/eps^s)`. It is 0 for a regular perturbation.",
		Example: "katz(ode([[-x, 1], [-x^2, x]]/eps, x), eps)",
		Output:  "1/2",
		Run: func(c *command.Call) value.Value {
			p := perturbArgument(c)
			order, provisos := p.problem.Order()
			p.assume(provisos)
			return adapt.Checked(c, p.UserPower(order), func() { p.checker().Order(p.scalarCoeffs(), p.UserPower(order)) })
		},
	},
	{
		Usage: "newton_polygon(eq: equation, eps: parameter, var=X: symbol)",
		Help: "The ε-polygon. An edge of slope s > 0 stands for solutions with `y'/y` about `X/eps^s`, one for each root `X` of its polynomial. " +
			"The edge of slope 0 stands for those with no exponential part.",
		Example: "newton_polygon(ode(y''' - x/eps^2*y'' - y/eps^5, y, x), eps).slopes",
		Output:  "[3/2, 2]",
		Run:     epsPolygon,
	},
	{
		Usage: "moser_reduce(eq: equation, eps: parameter)",
		Help: "Lowers the order `.h` of the pole in `eps`, and then the `.rank` of its leading matrix, as far as any gauge transformation can. " +
			"`.system` is `gauge(eq, T)` for the matrix `.T`, a polynomial in `eps`.",
		Example: "moser_reduce(ode([[-x, 1], [eps - x^2, x]]/eps, x), eps).h",
		Output:  "0",
		Run:     epsMoser,
	},
	{
		Usage: "split(eq: equation, eps: parameter, order?=2: order)",
		Help: "Makes a system block diagonal by the series `.T` in `eps`, which is exact in x. There is a block for each distinct leading eigenvalue. " +
			"`.system` has the terms of the result through `eps^order`, and `.sizes` the sizes of its blocks.",
		Example: "split(ode([[x/eps, 1], [1, -x/eps]], x), eps, order=1).system",
		Output:  "ode([[eps/(2*x) + x/eps, 0], [0, -eps/(2*x) - x/eps]], x)",
		Run:     epsSplit,
	},
	{
		Usage: "resolve_turning_point(eq: equation, eps: parameter, at=0: point)",
		Help: "Shears a system by `.T`, in fractional powers of x, so that its leading matrix is a power of x times one that is not nilpotent at the point. " +
			"`.system` is then `x^nu/eps^h` times a series in `x^sigma*eps` with no pole in x, for the largest `.sigma` that is not positive.",
		Example: "resolve_turning_point(ode([[0, 1], [x^3 - eps, 0]]/eps, x), eps).T",
		Output:  "[[1, 0], [0, x^(3/2)]]",
		Run:     resolveTurningPoint,
	},
}

// scalarCoeffs returns the monic coefficients, lowest first, of a scalar equation for the system.
// They come from a cyclic vector, and so owe nothing to the reduction.
func (p *perturbed) scalarCoeffs() []scalar.Scalar {
	a := p.Alg
	if p.eq.IsScalar() {
		return append(seq.Map(p.Rows[len(p.Rows)-1], a.Neg), scalar.Int(1))
	}
	x := a.Symbol(p.eq.Symbol)
	frame := p.Call.Frame(p.Rows, [][]scalar.Scalar{{x}})
	_, coeffs := reduce.Cyclic(value.MatrixIn(frame, p.Rows), frame.Derivation(p.eq.Symbol), frame.In(x))
	return frame.OutAll(coeffs)
}

func epsPolygon(c *command.Call) value.Value {
	p := perturbArgument(c)
	polygon, provisos := p.problem.Polygon()
	p.assume(provisos, polygon.Provisos())
	place := func(point newton.Point) newton.Point { return newton.Point{X: point.X, Y: p.UserPower(point.Y)} }
	d := &polygons.Drawn{Vertices: seq.Map(polygon.Vertices(), place), XLabel: render.Text("order of the derivative")}
	d.YLabel = render.Phrase(render.Text("order of the coefficient in "), render.Symbol(p.Symbol))
	for _, e := range polygon.Edges {
		d.Slopes, d.Lengths = append(d.Slopes, p.UserPower(e.Slope())), append(d.Lengths, e.Length())
		d.Polynomials = append(d.Polynomials, p.Frame.OutAll(e.Polynomial))
	}
	d.Points = func() []newton.Point { return d.Vertices }
	if p.eq.IsScalar() {
		coeffs := p.scalarCoeffs()
		slices.Reverse(coeffs)
		frame, points := adapt.LeadingTerms(p.Place, coeffs)
		d.Points = func() []newton.Point { return points }
		if d.Slopes[0].IsZero() {
			d.Polynomials[0] = levelPolynomial(frame, points, d.Vertices[1])
		}
	}
	adapt.RequireFresh(c, "var", c.Symbol("var"), []scalar.Scalar{c.Alg.Symbol(p.eq.Symbol)})
	r := polygons.Record(c, d)
	r.Verify = func() { p.checker().Edges(p.scalarCoeffs(), d.Slopes, d.Polynomials) }
	return r
}

// levelPolynomial returns the monic polynomial of the points that are level with the end of the first edge.
func levelPolynomial(frame *scalar.Frame, points []newton.Point, end newton.Point) []scalar.Scalar {
	k := frame.Field()
	terms := field.Zeros(k, end.X+1)
	for _, point := range points {
		if point.X <= end.X && point.Y.Equal(end.Y) {
			terms[point.X] = point.Coeff
		}
	}
	return frame.OutAll(field.PolysOver(k).Monic(terms))
}

func epsMoser(c *command.Call) value.Value {
	p := perturbArgument(c)
	b := p.problem.Start().Moser()
	p.assume(b.Divisors)
	t, pole := p.PolynomialMatrix(b.T(1)), b.A.Below(0).Val
	h, rank := p.UserPower(number.Int(-pole)), 0
	if pole < 0 {
		rank = b.A.Below(0).Coeff(pole).Rank()
	}
	system := differential.Gauged(c, p.eq, t, p.Symbol)
	r := c.Result().Set("system", differential.Record(c, system)).Set("T", t).Set("h", h).Set("rank", rank)
	r.Verify = func() {
		p.checker().Gauge(t, system.Rows)
		p.checker().Least(p.scalarCoeffs(), system.Rows, p.UserPower(number.Int(1)), h, rank)
	}
	return r
}

func epsSplit(c *command.Call) value.Value {
	p, order := perturbArgument(c), c.Order("order")
	if order.Sign() < 0 {
		c.Blame("order", "the order must not be negative, since T starts at the power 0")
	}
	n := len(p.Rows)
	t, rows := make([][]*expand.Series, n), make([][]scalar.Scalar, 0, n)
	var sizes []int
	var checks []func()
	for _, b := range p.problem.Split() {
		p.assume(b.Gaps, b.Divisors)
		for _, frame := range p.Frame.Conjugates(b.K) {
			// terms gives the columns of T and the block, through an order.
			terms := func(order number.Rat) (columns, block [][]*expand.Series) {
				last, _ := p.Power(order).Mul(number.Int(b.Ramification)).Floor().Int()
				out := func(m *series.Matrix) [][]*expand.Series {
					return expand.FromMatrix(frame, m, p.Symbol, expand.Point{}, p.Ramification*b.Ramification)
				}
				return out(b.T.Below(last + 1)), out(b.A.Below(last + 1).AddScalar(b.Shift))
			}
			columns, block := terms(order)
			for i := range t {
				t[i] = append(t[i], columns[i]...)
			}
			start := len(rows)
			for _, entries := range block {
				row := make([]scalar.Scalar, n)
				copy(row[start:], seq.Map(entries, func(s *expand.Series) scalar.Scalar { return s.Truncate(c.Alg) }))
				rows = append(rows, row)
			}
			sizes, checks = append(sizes, b.Size), append(checks, func() { p.checker().Invariant(terms(order.Add(p.pole()))) })
		}
	}
	r := c.Result().Set("system", differential.Record(c, p.eq.WithMatrix(rows))).Set("T", t).Set("sizes", sizes)
	r.Verify = func() {
		for _, check := range checks {
			check()
		}
	}
	return r
}

func resolveTurningPoint(c *command.Call) value.Value {
	eq, eps := perturbedArguments(c)
	at, p := pointOf(c, eq, eps), perturb(c, eq, eps)
	t := value.Identity(len(eq.Rows))
	apply := func(step [][]scalar.Scalar) { t = c.Mul(t, value.Of(step)).(value.List) }

	// The leading matrix in eps must have eigenvalues that can meet.
	b, edge := p.problem.Start().Lead(reduce.Regular())
	if edge != nil {
		b = edge.Sheared()
	}
	p.assume(b.Divisors)
	apply(seq.MapRows(expand.FromMatrix(p.Frame, b.T(1), eps, expand.Point{}, p.Ramification*b.Ramification),
		func(s *expand.Series) scalar.Scalar { return s.Truncate(c.Alg) }))
	if edge != nil {
		poles := b.A.Below(0)
		apply(p.unfold(poles.Coeff(poles.Val), at))
	}
	rows, _ := value.AsMatrix(t)
	system := differential.Gauged(c, eq, rows, eps)
	r := c.Result().Set("system", differential.Record(c, system)).Set("T", rows).Set("sigma", newScales(c, centred(c, system, at), eps).growth())
	r.Verify = func() { p.checker().Gauge(rows, system.Rows) }
	return r
}

// unfold returns the shear that resolves a leading matrix at a point. If all its eigenvalues meet
// there at a value other than 0, it is their differences that it brings out.
func (p *perturbed) unfold(leading *matrix.Matrix, at expand.Point) [][]scalar.Scalar {
	k, n := leading.K, leading.Rows
	var best [][]scalar.Scalar
	var highest number.Rat
	for _, m := range []*matrix.Matrix{leading, leading.AddScalar(k.Mul(leading.Trace(), k.FromRat(number.Frac(-1, n))))} {
		if m.Pow(n).IsZero() {
			continue
		}
		x := expand.Matrix(p.Alg, value.MatrixOut(p.Frame, m), p.eq.Symbol, at)
		b, order := wkb.Unfold(x.Frame.Field(), n, x.Source)
		if order = order.Div(number.Int(x.Ramification)); best == nil || order.Cmp(highest) > 0 {
			p.nonzero(slices.Concat(x.Nonzero, x.Frame.OutAll(b.Divisors.In(b.K)))...)
			highest, best = order, seq.MapRows(expand.FromMatrix(x.Frame, b.T(1), p.eq.Symbol, at, x.Ramification*b.Ramification),
				func(s *expand.Series) scalar.Scalar { return s.Truncate(p.Alg) })
		}
	}
	return best
}

// growth returns the largest sigma <= 0 for which the matrix is its leading term times a series in
// x and x^sigma*eps. It reads the supports of the entries, and so holds for every order.
func (s *scales) growth() (sigma number.Rat) {
	var terms []monomial
	for _, f := range slices.Concat(s.Rows...) {
		den := s.support(s.Alg.Denom(f))
		for _, m := range s.support(s.Alg.Numer(f)) {
			terms = append(terms, monomial{m.inX.Sub(den[len(den)-1].inX), m.inEps.Sub(den[len(den)-1].inEps)})
		}
	}
	rates := []number.Rat{sigma}
	if len(s.singular) > 0 {
		rates = append(rates, s.singular[0].Inv().Neg())
	}
	for _, m := range terms {
		first := slices.MinFunc(terms, func(a, b monomial) int { return cmp.Or(a.inEps.Cmp(b.inEps), a.inX.Cmp(b.inX)) })
		if !m.inEps.Equal(first.inEps) {
			rates = append(rates, m.inX.Sub(first.inX).Div(m.inEps.Sub(first.inEps)))
		}
	}
	return slices.MinFunc(rates, number.Rat.Cmp)
}
