// Package newton has Newton polygons. The lower convex hull of the valuations of a polynomial's
// coefficients gives the sizes of its roots, and the terms on an edge give their leading coefficients.
package newton

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Point stands for the term Coeff*t^Y in the coefficient at place X.
type Point struct {
	X     int
	Y     number.Rat
	Coeff field.Elem
}

// An Edge joins two vertices.
type Edge struct {
	From, To Point
	// Polynomial is monic. A point of the edge gives its term of degree To.X - X.
	Polynomial field.Poly
}

// Length returns the width of the edge, which counts its roots.
func (e Edge) Length() int { return e.To.X - e.From.X }

// Slope returns the slope.
func (e Edge) Slope() number.Rat { return slope(e.From, e.To) }

func slope(a, b Point) number.Rat { return b.Y.Sub(a.Y).Div(number.Int(b.X - a.X)) }

// A Polygon is a set of points and its lower convex hull.
type Polygon struct {
	K      field.Field
	Points []Point // by ascending X
	Edges  []Edge  // by ascending slope
}

// Hull returns the polygon of at least one point, given by ascending X.
func Hull(k field.Field, points []Point) *Polygon {
	p := &Polygon{K: k, Points: points}
	corners := LowerHull(len(points), func(i, j int) number.Rat { return slope(points[i], points[j]) })
	for i, to := range corners[1:] {
		from := corners[i]
		start := points[from]
		e := Edge{From: start, To: points[to]}
		terms := field.Zeros(k, e.Length()+1)
		for _, point := range points[from : to+1] {
			if point.X == start.X || slope(start, point).Equal(e.Slope()) {
				terms[e.To.X-point.X] = point.Coeff
			}
		}
		e.Polynomial = field.PolysOver(k).Monic(terms)
		p.Edges = append(p.Edges, e)
	}
	return p
}

// LowerHull returns the indices of the corners of the lower convex hull of n points, which are
// numbered from left to right. It needs only the slope from a point i to a later point j.
func LowerHull(n int, slope func(i, j int) number.Rat) []int {
	corners := []int{0}
	for from := 0; from < n-1; from = corners[len(corners)-1] {
		// The next corner is the furthest of the points that the least slope reaches.
		to := from + 1
		for j := to + 1; j < n; j++ {
			if slope(from, j).Cmp(slope(from, to)) <= 0 {
				to = j
			}
		}
		corners = append(corners, to)
	}
	return corners
}

// Vertices returns the corners of the hull, from left to right.
func (p *Polygon) Vertices() []Point {
	vertices := []Point{p.Points[0]}
	for _, e := range p.Edges {
		vertices = append(vertices, e.To)
	}
	return vertices
}

// Provisos says where the polygon keeps its shape: the coefficients at its vertices are not zero.
func (p *Polygon) Provisos() field.Provisos {
	var provisos field.Provisos
	for _, v := range p.Vertices() {
		provisos = provisos.Nonzero(p.K, v.Coeff)
	}
	for _, point := range p.Points {
		provisos = provisos.Defined(p.K, point.Coeff)
	}
	return provisos
}
