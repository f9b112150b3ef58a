package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

const polygonParts = "It is drawn, and has `.slopes`, `.lengths`, `.vertices` and `.polynomials`. "

var polygonCommands = []Command{
	{
		Usage: "newton_polygon(A: square, k: parameter, at=0: point, var=X: symbol)",
		Help: "The Newton polygon of the eigenvalues of `A`. " + polygonParts +
			"An edge of slope s stands for eigenvalues `X*k^s`, one for each root `X` of its polynomial.",
		Example: "newton_polygon([[1, k], [k, 0]], k).polynomials",
		Output:  "[X - 1, X + 1]",
		Run:     matrixPolygon,
	},
	{
		Usage:   "newton_polygon(p: scalar, y: symbol, x: parameter, at=0: point, var=X: symbol)",
		Help:    "The Newton polygon of the roots `y` of a polynomial, for small `x`.",
		Example: "newton_polygon(y^3 - x*y + x^3, y, x).slopes",
		Output:  "[1/2, 2]",
		Run:     polynomialPolygon,
	},
}

// A drawnPolygon is a Newton polygon as the user gets it.
type drawnPolygon struct {
	xLabel, yLabel render.Node
	points         func() []newton.Point // only their places matter
	vertices       []newton.Point
	slopes         []number.Rat
	lengths        []int
	polynomials    [][]scalar.Scalar // the coefficients of each, lowest first
}

// outPolygon carries a polygon out of a frame, and notes its provisos. Its heights count powers of
// a root of the user's variable, of the given index.
func (c *Call) outPolygon(frame *scalar.Frame, p *newton.Polygon, ramification int) *drawnPolygon {
	rescale := func(point newton.Point) newton.Point {
		return newton.Point{X: point.X, Y: point.Y.Div(number.Int(ramification))}
	}
	d := &drawnPolygon{points: func() []newton.Point { return mapSlice(p.Points, rescale) }, vertices: mapSlice(p.Vertices(), rescale)}
	for _, e := range p.Edges {
		d.slopes, d.lengths = append(d.slopes, e.Slope().Div(number.Int(ramification))), append(d.lengths, e.Length())
		d.polynomials = append(d.polynomials, frame.OutAll(e.Polynomial))
	}
	c.Nonzero(frame.OutAll(p.Provisos().In(p.K))...)
	return d
}

// polygonRecord returns the result of a newton_polygon, which must have the parameter var.
func (c *Call) polygonRecord(d *drawnPolygon) *value.Record {
	variable := c.Symbol("var")
	c.requireFresh("var", variable, d.polynomials...)
	polynomials := mapSlice(d.polynomials, func(coeffs []scalar.Scalar) scalar.Scalar { return c.Alg.FromCoeffs(coeffs, variable) })
	r := c.Result().Set("slopes", d.slopes).Set("lengths", d.lengths).
		Set("polynomials", mapSlice(d.polynomials, func(coeffs []scalar.Scalar) value.Value { return collected(c, coeffs, variable) })).
		Set("vertices", mapSlice(d.vertices, func(v newton.Point) []number.Rat { return []number.Rat{number.Int(v.X), v.Y} }))
	r.Show = func() render.Node {
		rows := make([][]render.Node, len(d.slopes))
		for i := range rows {
			rows[i] = []render.Node{c.Display(d.slopes[i]), render.Int(d.lengths[i]), c.displayEdge(polynomials[i], variable)}
		}
		return render.Table([]string{"slope", "length", "polynomial"}, rows)
	}
	r.Draw = func() *value.Figure {
		place := func(p newton.Point) render.Point { return render.Point{X: float64(p.X), Y: p.Y.Float64()} }
		labels := mapSlice(d.slopes, func(s number.Rat) render.Node { return c.Display(s) })
		png, err := render.NewtonPolygon(d.xLabel, d.yLabel, mapSlice(d.points(), place), mapSlice(d.vertices, place), labels).PNG()
		if err != nil {
			work.Throw(err)
		}
		return &value.Figure{Caption: "Newton polygon", PNG: png}
	}
	return r
}

// requireFresh fails if the symbol that a parameter gives for a result's variable occurs in the input.
func (c *Call) requireFresh(param, symbol string, input ...[]scalar.Scalar) {
	if slices.ContainsFunc(slices.Concat(input...), func(x scalar.Scalar) bool { return c.Alg.Depends(x, symbol) }) {
		c.Blame(param, "%s occurs in the input, so it cannot be the variable of the result too. Name another with %s=", symbol, param)
	}
}

// labelRoots names the axes of the polygon of a polynomial in y of the given degree.
func (d *drawnPolygon) labelRoots(y string, degree int, x string) {
	d.xLabel = render.Phrase(render.Int(degree), render.Text(" − power of "), render.Symbol(y))
	d.yLabel = render.Phrase(render.Text("order of the coefficient in "), render.Symbol(x))
}

// allPointsUpTo is the size up to which the picture of a numeric matrix also gets the points above
// the hull. They need the characteristic polynomial, which nothing else does.
const allPointsUpTo = 12

func matrixPolygon(c *Call) value.Value {
	l := c.near(c.Matrix("A"), c.Symbol("k"), c.Point("at"))
	d := c.outPolygon(l.Frame, l.eigenProblem().Polygon(), l.Ramification)
	d.labelRoots("lambda", len(l.rows), l.Symbol)
	charpoly := func() []scalar.Scalar {
		frame := c.Frame(l.rows)
		return frame.OutAll(value.MatrixIn(frame, l.rows).Charpoly())
	}
	if len(l.rows) <= allPointsUpTo && l.Kind == expand.Polynomial && !field.HasParameters(l.Frame.Field()) {
		d.points = func() []newton.Point { _, points := leadingTerms(l.Place, charpoly()); return points }
	}
	r := c.polygonRecord(d)
	r.Verify = func() { l.Polygon(charpoly(), d.slopes, d.polynomials) }
	return r
}

func polynomialPolygon(c *Call) value.Value {
	coeffs, place := c.curve(), verify.Place{Alg: c.Alg, Symbol: c.Symbol("x"), At: c.Point("at")}
	frame, points := leadingTerms(place, coeffs)
	d := c.outPolygon(frame, newton.Hull(frame.Field(), points), 1)
	d.labelRoots(c.Symbol("y"), len(coeffs)-1, place.Symbol)
	r := c.polygonRecord(d)
	r.Verify = func() { place.Polygon(coeffs, d.slopes, d.polynomials) }
	return r
}

// curve returns the coefficients in y of the argument p.
func (c *Call) curve() []scalar.Scalar {
	y := c.Symbol("y")
	if y == c.Symbol("x") {
		c.Blame("x", "the unknown and the small parameter are both %s. They must be different symbols", y)
	}
	coeffs, ok := c.Alg.Coeffs(c.Scalar("p"), y)
	if !ok || len(coeffs) < 2 {
		c.Blame("p", "%s is not a polynomial in %s of degree at least 1", c.Brief(c.Scalar("p")), y)
	}
	return coeffs
}

// leadingTerms returns a point for each nonzero coefficient, the highest power at place 0.
func leadingTerms(p verify.Place, coeffs []scalar.Scalar) (*scalar.Frame, []newton.Point) {
	var points []newton.Point
	var leads []scalar.Scalar
	for degree, f := range slices.Backward(coeffs) {
		if lead, nonzero := expand.Leading(p.Alg, f, p.Symbol, p.At); nonzero {
			points = append(points, newton.Point{X: len(coeffs) - 1 - degree, Y: lead.Power})
			leads = append(leads, lead.Coeff)
		}
	}
	frame := p.Alg.Frame(leads...)
	for i, lead := range leads {
		points[i].Coeff = frame.In(lead)
	}
	return frame, points
}

// displayEdge shows a monic polynomial, in monic factors if its coefficients are rational.
func (c *Call) displayEdge(p scalar.Scalar, variable string) render.Node {
	if !p.IsPlain() || len(c.Alg.Symbols(p)) != 1 {
		return c.Display(p)
	}
	_, powers := c.Alg.Factors(p)
	return render.Product(mapSlice(powers, func(f scalar.Power) render.Node {
		coeffs, _ := c.Alg.Coeffs(f.Base, variable)
		return render.Power(c.Display(c.Alg.Div(f.Base, coeffs[len(coeffs)-1])), render.Int(f.Exp))
	})...)
}
