// Package polygons declares the Newton polygons of matrices and polynomials, and makes the record of any polygon.
package polygons

import (
	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

const polygonParts = "It is drawn, and has `.slopes`, `.lengths`, `.vertices` and `.polynomials`. "

var Commands = []command.Command{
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

// A Drawn is a Newton polygon as the user gets it.
type Drawn struct {
	XLabel, YLabel render.Node
	Points         func() []newton.Point // only their places matter
	Vertices       []newton.Point
	Slopes         []number.Rat
	Lengths        []int
	Polynomials    [][]scalar.Scalar // the coefficients of each, lowest first
}

// outPolygon carries a polygon out of a frame, and notes its provisos. Its heights count powers of
// a root of the user's variable, of the given index.
func outPolygon(c *command.Call, frame *scalar.Frame, p *newton.Polygon, ramification int) *Drawn {
	rescale := func(point newton.Point) newton.Point {
		return newton.Point{X: point.X, Y: point.Y.Div(number.Int(ramification))}
	}
	d := &Drawn{Points: func() []newton.Point {
		return seq.Map(p.Points, rescale)
	}, Vertices: seq.Map(p.Vertices(), rescale)}
	for _, e := range p.Edges {
		d.Slopes, d.Lengths = append(d.Slopes, e.Slope().Div(number.Int(ramification))), append(d.Lengths, e.Length())
		d.Polynomials = append(d.Polynomials, frame.OutAll(e.Polynomial))
	}
	c.Nonzero(frame.OutAll(p.Provisos().In(p.K))...)
	return d
}

// Record returns the result of a newton_polygon, which must have the parameter var.
func Record(c *command.Call, d *Drawn) *value.Record {
	variable := c.Symbol("var")
	adapt.RequireFresh(c, "var", variable, d.Polynomials...)
	polynomials := seq.Map(d.Polynomials, func(coeffs []scalar.Scalar) scalar.Scalar {
		return c.Alg.FromCoeffs(coeffs, variable)
	})
	r := c.Result().Set("slopes", d.Slopes).Set("lengths", d.Lengths).
		Set("polynomials", seq.Map(d.Polynomials, func(coeffs []scalar.Scalar) value.Value {
			return adapt.Collected(c, coeffs, variable)
		})).
		Set("vertices", seq.Map(d.Vertices, func(v newton.Point) []number.Rat {
			return []number.Rat{number.Int(v.X), v.Y}
		}))
	r.Show = func() render.Node {
		rows := make([][]render.Node, len(d.Slopes))
		for i := range rows {
			rows[i] = []render.Node{render.Number(d.Slopes[i].String()), render.Int(d.Lengths[i]),
				displayEdge(c, polynomials[i], variable)}
		}
		return render.Table([]string{"slope", "length", "polynomial"}, rows)
	}
	r.Draw = func() *value.Figure {
		place := func(p newton.Point) figure.Point { return figure.Point{X: float64(p.X), Y: p.Y.Float64()} }
		labels := seq.Map(d.Slopes, func(s number.Rat) figure.Label { return value.LabelOf(c.Display(s)) })
		return c.NewFigure("Newton polygon", figure.NewtonPolygon(value.LabelOf(d.XLabel), value.LabelOf(d.YLabel),
			seq.Map(d.Points(), place), seq.Map(d.Vertices, place), labels))
	}
	return r
}

// labelRoots names the axes of the polygon of a polynomial in y of the given degree.
func (d *Drawn) labelRoots(y string, degree int, x string) {
	d.XLabel = render.Phrase(render.Int(degree), render.Text(" − power of "), render.Symbol(y))
	d.YLabel = render.Phrase(render.Text("order of the coefficient in "), render.Symbol(x))
}

// allPointsUpTo is the size up to which the picture of a numeric matrix also gets the points above
// the hull. They need the characteristic polynomial, which nothing else does.
const allPointsUpTo = 12

func matrixPolygon(c *command.Call) value.Value {
	l := adapt.Near(c, c.Matrix("A"), c.Symbol("k"), c.Point("at"))
	d := outPolygon(c, l.Frame, l.EigenProblem().Polygon(), l.Ramification)
	d.labelRoots("lambda", len(l.Rows), l.Symbol)
	charpoly := func() []scalar.Scalar {
		frame := c.Frame(l.Rows)
		return frame.OutAll(value.MatrixIn(frame, l.Rows).Charpoly())
	}
	if len(l.Rows) <= allPointsUpTo && l.Kind == expand.Polynomial && !field.HasParameters(l.Frame.Field()) {
		d.Points = func() []newton.Point {
			_, points := asymptotic.LeadingTerms(l.Alg, charpoly(), l.Symbol, l.At)
			return points
		}
	}
	return checked(c, d, l.Place, charpoly)
}

func polynomialPolygon(c *command.Call) value.Value {
	coeffs, place := adapt.Curve(c), verify.Place{Alg: c.Alg, Symbol: c.Symbol("x"), At: c.Point("at")}
	frame, points := asymptotic.LeadingTerms(c.Alg, coeffs, place.Symbol, place.At)
	d := outPolygon(c, frame, newton.Hull(frame.Field(), points), 1)
	d.labelRoots(c.Symbol("y"), len(coeffs)-1, place.Symbol)
	return checked(c, d, place, func() []scalar.Scalar { return coeffs })
}

// displayEdge shows a monic polynomial, in monic factors if its coefficients are rational.
func displayEdge(c *command.Call, p scalar.Scalar, variable string) render.Node {
	if !p.IsPlain() || len(c.Alg.Symbols(p)) != 1 {
		return c.Display(p)
	}
	_, powers := c.Alg.Factors(p)
	return render.Product(seq.Map(powers, func(f scalar.Power) render.Node {
		coeffs, _ := c.Alg.Coeffs(f.Base, variable)
		return render.Power(c.Display(c.Alg.Div(f.Base, coeffs[len(coeffs)-1])), render.Int(f.Exp))
	})...)
}
