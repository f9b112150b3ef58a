package perturbations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/polygons"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var StepCommands = []command.Command{
	{
		Usage: "katz(eq: equation, eps: parameter)",
		Help: "The exponential order in `eps`: the fastest solutions are like `exp(q(x)/eps^s)`. " +
			"It is 0 for a regular perturbation.",
		Example: "katz(ode([[-x, 1], [-x^2, x]]/eps, x), eps)",
		Output:  "1/2",
		Exact:   true,
		Run: func(c *command.Call) value.Value {
			p := perturbArgument(c)
			order, provisos := p.Problem.Order()
			p.Assume(provisos)
			return claim.Value(c, p.UserPower(order), func(v claim.Part) {
				checker(v, p).Order(p.Eq.MonicCoeffs(c.Alg), v.Rat())
				v.Invariants()
			})
		},
	},
	{
		Usage: "newton_polygon(eq: equation, eps: parameter, var=X: symbol)",
		Help: "The ε-polygon. An edge of slope s > 0 stands for solutions with `y'/y` about `X/eps^s`, one for each " +
			"root `X` of its polynomial. " +
			"The edge of slope 0 stands for those with no exponential part.",
		Example: "newton_polygon(ode(y''' - x/eps^2*y'' - y/eps^5, y, x), eps).slopes",
		Output:  "[3/2, 2]",
		Run:     epsPolygon,
	},
	{
		Usage: "moser_reduce(eq: equation, eps: parameter)",
		Help: "Lowers the order `.h` of the pole in `eps`, and then the `.rank` of its leading matrix, as far as " +
			"any gauge transformation can. " +
			"`.system` is `gauge(eq, T)` for the matrix `.T`, a polynomial in `eps`.",
		Example: "moser_reduce(ode([[-x, 1], [eps - x^2, x]]/eps, x), eps).h",
		Output:  "0",
		Run:     epsMoser,
	},
	{
		Usage: "split(eq: equation, eps: parameter, order?=2: order)",
		Help: "Makes a system block diagonal by the series `.T` in `eps`, which is exact in x. " +
			"There is a block for each distinct leading eigenvalue. " +
			"`.system` has the terms of the result through `eps^order`, and `.sizes` the sizes of its blocks.",
		Example: "split(ode([[x/eps, 1], [1, -x/eps]], x), eps, order=1).system",
		Output:  "ode((eps/(2*x) + x/eps)*[[1, 0], [0, -1]], x)",
		Run:     epsSplit,
	},
	{
		Usage: "resolve_turning_point(eq: equation, eps: parameter, at=0: point)",
		Help: "Shears a system by `.T`, in fractional powers of x, so that its leading matrix is a power of x times " +
			"one that is not nilpotent at the point. " +
			"`.system` is then `x^nu/eps^h` times a series in `x^sigma*eps` with no pole in x, for the largest " +
			"`.sigma` that is not positive.",
		Example: "resolve_turning_point(ode([[0, 1], [x^3 - eps, 0]]/eps, x), eps).T",
		Output:  "[[1, 0], [0, x^(3/2)]]",
		Run:     resolveTurningPoint,
	},
}

func epsPolygon(c *command.Call) value.Value {
	p := perturbArgument(c)
	polygon, provisos := p.Problem.Polygon()
	p.Assume(provisos, polygon.Provisos())
	place := func(point newton.Point) newton.Point { return newton.Point{X: point.X, Y: p.UserPower(point.Y)} }
	d := &polygons.Drawn{Vertices: seq.Map(polygon.Vertices(), place), XLabel: render.Text("order of the derivative")}
	d.YLabel = render.Phrase(render.Text("order of the coefficient in "), render.Symbol(p.Eps))
	for _, e := range polygon.Edges {
		d.Slopes, d.Lengths = append(d.Slopes, p.UserPower(e.Slope())), append(d.Lengths, e.Length())
		d.Polynomials = append(d.Polynomials, p.Frame.OutAll(e.Polynomial))
	}
	d.Points = func() []newton.Point { return d.Vertices }
	if p.Eq.IsScalar() {
		coeffs := p.Eq.MonicCoeffs(c.Alg)
		slices.Reverse(coeffs)
		frame, points := asymptotic.LeadingTerms(p.Alg, coeffs, p.Eps, expand.Point{})
		d.Points = func() []newton.Point { return points }
		if d.Slopes[0].IsZero() {
			d.Polynomials[0] = levelPolynomial(frame, points, d.Vertices[1])
		}
	}
	adapt.RequireFresh(c, "var", c.Symbol("var"), []scalar.Scalar{c.Alg.Symbol(p.Eq.Symbol)})
	return claim.Record(c, polygons.Record(c, d), func(v claim.Part) { checkPolygon(v, p, c.Symbol("var")) })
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
	b := p.Problem.Start().Moser()
	p.Assume(b.Divisors)
	t, pole := p.PolynomialMatrix(b.T(1)), b.A.Below(0).Val
	h, rank := p.UserPower(number.Int(-pole)), 0
	if pole < 0 {
		rank = b.A.Below(0).Coeff(pole).Rank()
	}
	system := differential.Gauged(c, differential.Forced(c, "eq"), t, p.Eps)
	r := c.Result().Set("system", differential.Record(c, system)).Set("T", t).Set("h", h).Set("rank", rank)
	return claim.Record(c, r, func(v claim.Part) {
		rows, step := checkGauge(c, v, p), p.UserPower(number.Int(1))
		checker(v, p).Least(p.Eq.MonicCoeffs(c.Alg), rows, step, v.Field("h").Rat(), v.Field("rank").Int())
		v.Invariants("h", "rank")
	})
}

// checkGauge verifies that .T leads to .system, and returns the matrix of that.
func checkGauge(c *command.Call, v claim.Part, p *perturbation.Perturbed) [][]scalar.Scalar {
	n := len(p.Eq.Rows)
	rows := systemRows(v.Field("system"), p.Alg, p.Eq.Symbol, n)
	checker(v, p).Gauge(v.Field("T").Matrix(n, n), rows)
	differential.CheckForcing(c, v)
	return rows
}

func epsSplit(c *command.Call) value.Value {
	p, order := perturbArgument(c), c.Order("order")
	if order.Sign() < 0 {
		c.Blame("order", "the order must not be negative, since T starts at the power 0")
	}
	differential.NoteHomogeneous(c, "eq")
	t, rows, blocks := p.Split(order)
	sizes := seq.Map(blocks, func(b perturbation.Block) int { return b.Size })
	r := c.Result().Set("system", differential.Record(c, p.Eq.WithMatrix(rows))).Set("T", t).Set("sizes", sizes)
	return claim.Record(c, r, func(v claim.Part) {
		var columns, longer [][][]*expand.Series
		for i, size := range v.Field("sizes").Exactly(len(blocks)) {
			u, block := blocks[i].Through(order.Add(p.Pole()))
			size.Is(len(block))
			columns, longer = append(columns, u), append(longer, block)
		}
		n := len(p.Eq.Rows)
		system := systemRows(v.Field("system"), c.Alg, p.Eq.Symbol, n)
		checker(v, p).Blocks(v.Field("T").SeriesMatrix(n, n), system, columns, longer, order)
		checker(v, p).Sizes(sizes, provedScales(v, c.Alg, p.Eq, p.Eps).Exponents(number.Rat{}))
	})
}

func resolveTurningPoint(c *command.Call) value.Value {
	eq, eps := perturbedArguments(c)
	at, p := pointOf(c, eq, eps), perturb(c, eq, eps)
	rows := p.Resolve(at)
	system := differential.Gauged(c, differential.Forced(c, "eq"), rows, eps)
	r := c.Result().Set("system", differential.Record(c, system)).Set("T", rows).
		Set("sigma", perturb(c, system.Homogeneous().Centred(c.Alg, at), eps).Scales().Growth())
	return claim.Record(c, r, func(v claim.Part) {
		centred := eq.WithMatrix(checkGauge(c, v, p)).Centred(c.Alg, at)
		equationChecker(v, c.Alg, centred, eps).Growth(v.Field("sigma").Rat())
	})
}
