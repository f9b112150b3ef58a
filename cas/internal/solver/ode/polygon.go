package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// An Edge of the Newton polygon stands for solutions with δF about X z^-Slope F, one for each root X
// of its monic polynomial. At slope 0 that is the indicial polynomial, whose roots are exponents.
type Edge struct {
	Slope      number.Rat
	Polynomial field.Poly
}

// Katz returns the largest slope.
func (p *Problem) Katz() (number.Rat, field.Provisos) {
	b, edge := p.start().Lead(reduce.Regular())
	if edge == nil {
		return number.Rat{}, b.Divisors
	}
	return p.slope(edge), b.Divisors.Nonzero(p.K, edge.Polynomial()[0])
}

func (p *Problem) slope(e *reduce.Edge) number.Rat { return e.Slope.Div(number.Int(-p.Ramification)) }

// Polygon returns the edges by ascending slope. For a system that is not of the first kind, the roots
// of the indicial polynomial are the exponents only up to integers.
func (p *Problem) Polygon() (edges []Edge, provisos field.Provisos) {
	for b := p.start(); b != nil; {
		reduced, edge := b.Lead(reduce.Regular())
		provisos = provisos.Union(reduced.Divisors)
		if edge == nil {
			edges = append(edges, Edge{Polynomial: reduced.A.Below(1).Coeff(0).Neg().Charpoly()})
			break
		}
		f := reflected(p.K, edge.Polynomial())
		edges, provisos, b = append(edges, Edge{p.slope(edge), f}), provisos.Nonzero(p.K, f[0]), edge.Remainder()
	}
	slices.Reverse(edges)
	return edges, provisos
}

// ScalarPolygon returns the edges of a scalar equation. Each point has the order i of a derivative, and
// the leading term of its coefficient over (x - a)^i, or over x^i if the point is infinite.
func ScalarPolygon(k field.Field, points []newton.Point, infinite bool) (edges []Edge, provisos field.Provisos) {
	ring, sign, lowest := field.PolysOver(k), (&Problem{Infinite: infinite}).sign(), 0
	for i, point := range points {
		if point.Y.Cmp(points[lowest].Y) <= 0 {
			lowest = i
		}
	}
	if order := points[lowest].X; order > 0 {
		coeffs := matrix.Zero(k, 1, order+1)
		for _, point := range points[:lowest+1] {
			if point.Y.Equal(points[lowest].Y) {
				coeffs.Set(0, point.X, point.Coeff)
			}
		}
		edges = append(edges, Edge{Polynomial: ring.Monic(coeffs.Mul(fallingPowers(k, order, sign)).Data)})
	}
	hull := newton.Hull(k, points[lowest:])
	for _, e := range hull.Edges {
		f := slices.Clone(e.Polynomial)
		if slices.Reverse(f); infinite {
			f = reflected(k, f)
		}
		edges = append(edges, Edge{e.Slope(), ring.Monic(f)})
	}
	return edges, hull.Provisos()
}

// reflected returns f with the opposite roots.
func reflected(k field.Field, f field.Poly) field.Poly {
	f = slices.Clone(f)
	for i := f.Degree() - 1; i >= 0; i -= 2 {
		f[i] = k.Neg(f[i])
	}
	return f
}
