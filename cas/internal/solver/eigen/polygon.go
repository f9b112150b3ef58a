package eigen

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// Polygon returns the Newton polygon of det(λ - A), with the coefficient of λ^(n-i) at place i.
// It finds one edge after another from the matrix, so its points are those on the hull.
func (p Problem) Polygon() *newton.Polygon {
	points := []newton.Point{{Coeff: p.K.One()}}
	rest, proof, order := p.start(), newCertificate(p), number.Rat{}
	for rest != nil {
		var edge *reduce.Edge
		series.Retry(p.K.Meter(), 0, "whether an eigenvalue is zero at every order", func(extra int) bool {
			rest, edge = rest.Lead(reduce.Through(order.Add(number.Int(extra))))
			if edge == nil && !(proof.worthAsking(extra) && proof.nonzero() == p.Size-rest.Size) {
				series.OutOfTerms()
			}
			return true
		})
		if edge == nil {
			break
		}
		points = append(points, pointsOn(p.K, points[len(points)-1], edge)...)
		rest, order = edge.Remainder(), edge.Slope.Add(number.Int(1))
	}
	return newton.Hull(p.K, points)
}

// pointsOn returns the points of an edge after the vertex where it starts.
func pointsOn(k field.Field, start newton.Point, edge *reduce.Edge) []newton.Point {
	var points []newton.Point
	for degree, c := range slices.Backward(edge.Polynomial()[:edge.Length()]) {
		if step := edge.Length() - degree; field.Nonzero(k, c) {
			y := start.Y.Add(edge.Slope.Mul(number.Int(step)))
			points = append(points, newton.Point{X: start.X + step, Y: y, Coeff: k.Mul(start.Coeff, c)})
		}
	}
	return points
}
