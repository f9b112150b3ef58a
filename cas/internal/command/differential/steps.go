package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/polygons"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

const reductionParts = "`.system` is `gauge(eq, T)` for the polynomial matrix `.T`. `.h` is its Poincaré rank, the " +
	"order of the pole of `x*M`, and `.rank` the rank of its leading matrix."

var StepCommands = []command.Command{
	{
		Usage: "katz(eq: equation, at=0: point)",
		Help: "The largest slope of the Newton polygon: the fastest solutions are like `exp(c/x^s)`. " +
			"It is 0 at a regular singular or ordinary point.",
		Example: "katz(ode(y'' == x*y, y, x), at=inf)",
		Output:  "3/2",
		Exact:   true,
		Run:     odeKatz,
	},
	{
		Usage: "moser_reduce(eq: equation, at=0: point)",
		Help: "Lowers the order of the pole, and then the rank of its leading matrix, as far as any gauge " +
			"transformation can. " + reductionParts,
		Example: "moser_reduce(ode([[0, 1/x^3], [x, 0]], x)).system",
		Output:  "ode([[0, 1/x], [1/x, -2/x]], x)",
		Run: func(c *command.Call) value.Value {
			s := equationAt(c, "eq")
			return s.reduction(s.near.Problem.Moser(), false)
		},
	},
	{
		Usage: "super_reduce(eq: equation, at=0: point)",
		Help: "The super-irreducible form: as `moser_reduce`, and with the fewest columns that have a pole of " +
			"each lower order. " + reductionParts,
		Example: "super_reduce(ode(x^3*y'' + y' - y, y, x)).h",
		Output:  "2",
		Run: func(c *command.Call) value.Value {
			s := equationAt(c, "eq")
			return s.reduction(s.near.Problem.SuperReduce(), true)
		},
	},
	{
		Usage: "split(eq: equation, order=2: order, at=0: point)",
		Help: "Makes a system block diagonal by the series `.T`, with one block for each irreducible factor of the " +
			"characteristic polynomial of its leading matrix. " +
			"`.system` has the terms of the result through `x^order`, and `.sizes` the sizes of its blocks. " +
			"At a regular singularity it splits by the exponents.",
		Example: "split(ode([[1/x^2, 1], [1, -1/x^2]], x), order=2).system",
		Output:  "ode([[x^2/2 + 1/x^2, 0], [0, -x^2/2 - 1/x^2]], x)",
		Run:     odeSplit,
	},
	{
		Usage: "uncouple(eq: equation, var=y: symbol, at=0: point)",
		Help: "One scalar equation `.system` for a combination `y` of the unknowns, which is the first of them if " +
			"that serves. " +
			"`F = T*[y, y', ...]` for the matrix `.T`, plus an `.offset` if the system has a right-hand side. " +
			"The result is the same at every point.",
		Example: "uncouple(ode([[0, 1/x], [x, 0]], x)).system",
		Output:  "ode(x*y'' + y' - x*y, y, x)",
		Run:     odeUncouple,
	},
}

var PolygonCommands = []command.Command{
	{
		Usage: "newton_polygon(eq: equation, at=0: point, var=X: symbol)",
		Help: "The Newton polygon of a differential equation. An edge of slope s stands for solutions with `x*y'/y` " +
			"about `X/x^s`, one for each root `X` of its polynomial. " +
			"That of slope 0 is the indicial polynomial. At infinity, read `1/x` for the variable.",
		Example: "newton_polygon(ode(x^3*y'' + (x^2 + x)*y' - y, y, x)).polynomials",
		Output:  "[X - 1, X + 1]",
		Run:     odePolygon,
	},
}

func odeKatz(c *command.Call) value.Value {
	s := equationAt(c, "eq")
	slope, provisos := s.near.Problem.Katz()
	s.Assume(provisos)
	return claim.Value(c, slope, func(v claim.Part) { v.Place(s.Place).Katz(s.provedForm(), v.Rat()) })
}

func (s *singularPoint) reduction(reduced *ode.Reduction, super bool) value.Value {
	c := s.Call
	s.Assume(reduced.Provisos)
	t, h := s.PolynomialMatrix(reduced.T), s.UserPower(number.Int(reduced.Pole))
	system := Gauged(c, Forced(c, "eq"), t)
	r := c.Result().Set("system", Record(c, system)).Set("T", t).Set("h", h).Set("rank", reduced.Rank)
	return claim.Record(c, r, func(v claim.Part) {
		p, rows := v.Place(s.Place), s.system(v)
		p.Gauged(s.Rows, v.Field("T").Matrix(len(rows), len(rows)), rows)
		CheckForcing(c, v)
		p.Irreducible(rows, s.Ramification, v.Field("h").Rat(), v.Field("rank").Int(), super)
	})
}

func odeSplit(c *command.Call) value.Value {
	order, s := termsOrder(c), equationAt(c, "eq")
	NoteHomogeneous(c, "eq")
	split := s.near.Problem.Split()
	t, m := s.near.Through(split.T, order), s.near.SystemThrough(split.M, order)
	last := s.Precision(order) - 1
	s.Assume(split.Provisos, split.T(last+1).Defined(last), split.M(last+1).Defined(last))
	s.Assume(ode.Invertibility(s.Frame.Field(), split.T))
	rows := seq.MapRows(m, func(entry *expand.Series) scalar.Scalar { return entry.Truncate(s.Alg) })
	r := c.Result().Set("system", Record(c, s.near.Eq.WithMatrix(rows))).Set("T", t).Set("sizes", split.Sizes)
	return claim.Record(c, r, func(v claim.Part) {
		t, sizes := v.Field("T").SeriesMatrix(len(rows), len(rows)), claim.List(v.Field("sizes"), claim.Part.Int)
		v.Place(s.Place).Split(s.Rows, t, s.system(v), sizes, order, func(order number.Rat) (t, m [][]*expand.Series) {
			return s.near.Through(split.T, order), s.near.SystemThrough(split.M, order)
		})
	})
}

func odeUncouple(c *command.Call) value.Value {
	e, y := Forced(c, "eq"), c.Symbol("var")
	x := c.Alg.Symbol(e.Symbol)
	adapt.RequireFresh(c, "var", y, append(slices.Clone(e.Rows), []scalar.Scalar{x}, e.Forcing)...)
	u := e.Uncouple(c.Alg, y)
	c.Nonzero(equation.FactorsBesides(c.Alg, u.Det, e.Symbol)...)
	r := c.Result().Set("system", Record(c, u.Equation)).Set("T", u.T)
	if e.IsForced() {
		r.Set("offset", u.Offset)
	}
	return claim.Record(c, r, func(v claim.Part) {
		n := len(e.Rows)
		v.Field("system").Field("coefficients") // it must be scalar
		rows := System(v.Field("system"), c.Alg, e.Symbol, n)
		v.Place(verify.Place{Alg: c.Alg, Symbol: e.Symbol}).Gauged(e.Rows, v.Field("T").Matrix(n, n), rows)
		CheckForcing(c, v)
	})
}

func odePolygon(c *command.Call) value.Value {
	s := equationAt(c, "eq")
	d := &polygons.Drawn{
		XLabel:   render.Text("order of the derivative"),
		YLabel:   render.Text("order of the coefficient"),
		Vertices: []newton.Point{{}},
	}
	d.Points = func() []newton.Point { return d.Vertices }
	var edges []ode.Edge
	var provisos field.Provisos
	frame := s.Frame
	if s.near.Eq.IsScalar() {
		var points []newton.Point
		frame, points = s.near.DerivativePoints()
		edges, provisos = ode.ScalarPolygon(frame.Field(), points, s.At.Infinite)
		d.Points = func() []newton.Point { return points }
		d.Vertices[0].Y = slices.MinFunc(points, func(p, q newton.Point) int { return p.Y.Cmp(q.Y) }).Y
	} else {
		edges, provisos = s.near.Problem.Polygon()
	}
	for i, e := range edges {
		length, from := e.Polynomial.Degree(), d.Vertices[i]
		d.Slopes, d.Lengths, d.Polynomials = append(d.Slopes, e.Slope), append(d.Lengths,
			length), append(d.Polynomials, frame.OutAll(e.Polynomial))
		d.Vertices = append(d.Vertices,
			newton.Point{X: from.X + length, Y: from.Y.Add(e.Slope.Mul(number.Int(length)))})
		provisos = provisos.Defined(frame.Field(), e.Polynomial...)
	}
	c.Nonzero(frame.OutAll(provisos.In(frame.Field()))...)
	return claim.Record(c, polygons.Record(c, d), s.checkPolygon)
}
