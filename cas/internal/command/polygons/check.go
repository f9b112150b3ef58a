package polygons

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// Edges are those of a polygon as the user sees it.
type Edges struct {
	Slopes      []number.Rat
	Polynomials [][]scalar.Scalar // the coefficients of each, lowest first

	vertices claim.Part
}

// Read takes the edges of a result, and checks that its other parts follow from them.
func Read(v claim.Part, a *scalar.Algebra, variable string) *Edges {
	e := &Edges{Slopes: claim.List(v.Field("slopes"), claim.Part.Rat), vertices: v.Field("vertices")}
	lengths := v.Field("lengths").Exactly(len(e.Slopes))
	for i, polynomial := range v.Field("polynomials").Exactly(len(e.Slopes)) {
		coeffs := a.NeedCoeffs(polynomial.Scalar(), variable)
		if len(coeffs) < 2 || !a.Equal(coeffs[len(coeffs)-1], scalar.Int(1)) {
			polynomial.Fail("should be monic, and have a root")
		}
		if i > 0 && e.Slopes[i-1].Cmp(e.Slopes[i]) >= 0 {
			v.Field("slopes").Fail("should ascend")
		}
		lengths[i].Is(len(coeffs) - 1)
		e.Polynomials = append(e.Polynomials, coeffs)
	}
	return e
}

// StartAt checks the vertices, given the height of the first.
func (e *Edges) StartAt(height number.Rat) {
	vertices := [][]number.Rat{{{}, height}}
	for i, slope := range e.Slopes {
		length := number.Int(len(e.Polynomials[i]) - 1)
		vertices = append(vertices, []number.Rat{vertices[i][0].Add(length), vertices[i][1].Add(slope.Mul(length))})
	}
	e.vertices.Is(vertices)
}

// checked gives the polygon of a polynomial its check.
func checked(c *command.Call, d *Drawn, place verify.Place, coeffs func() []scalar.Scalar) *value.Record {
	return claim.Record(c, Record(c, d), func(v claim.Part) {
		e := Read(v, c.Alg, c.Symbol("var"))
		e.StartAt(v.Place(place).Polygon(coeffs(), e.Slopes, e.Polynomials))
	})
}
