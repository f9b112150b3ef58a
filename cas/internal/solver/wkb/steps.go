package wkb

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// Order returns the exponential order: the highest pole in t of an exponential part.
func (p Problem) Order() (number.Rat, field.Provisos) {
	b, edge := p.Start().Lead(reduce.Regular())
	if edge == nil {
		return number.Rat{}, b.Divisors
	}
	return edge.Slope.Neg(), b.Divisors.Nonzero(p.K, edge.Polynomial()[0])
}

// Polygon returns the polygon of the orders in t of the coefficients of a monic scalar equation
// for the system, with the order of the derivative as the place. An edge of slope s > 0 has the
// polynomial of the X for which X/t^s leads y'/y. That of the level edge, which a gauge can change,
// is the characteristic polynomial of the leading matrix of what is left.
func (p Problem) Polygon() (*newton.Polygon, field.Provisos) {
	k, ring := p.K, field.PolysOver(p.K)
	polygon, to := &newton.Polygon{K: k}, newton.Point{X: p.Size, Coeff: k.One()}
	var provisos field.Provisos
	for b := p.Start(); b != nil; {
		var edge *reduce.Edge
		b, edge = b.Lead(reduce.Regular())
		provisos = provisos.Union(b.Gaps).Union(b.Divisors)
		e := newton.Edge{From: newton.Point{Y: to.Y, Coeff: to.Coeff}, To: to}
		if edge == nil {
			e.Polynomial, b = b.A.Below(1).Coeff(0).Charpoly(), nil
		} else {
			e.Polynomial, b = edge.Polynomial(), edge.Remainder()
			e.From = newton.Point{
				X: to.X - edge.Length(), Y: to.Y.Add(edge.Slope.Mul(number.Int(edge.Length()))),
				Coeff: k.Mul(to.Coeff, ring.Coeff(e.Polynomial, 0)),
			}
		}
		polygon.Edges, polygon.Points = append([]newton.Edge{e}, polygon.Edges...), append([]newton.Point{to}, polygon.Points...)
		to = e.From
	}
	polygon.Points = append([]newton.Point{to}, polygon.Points...)
	return polygon, provisos
}

// Split returns a block for each distinct leading term of the largest exponents, and one for all the
// smaller ones. Terms that all the exponents share are passed over. Each block is in a positive root
// of t, and stands for one block for each embedding of its field.
func (p Problem) Split() []*reduce.Block {
	for whole := p.Start(); ; {
		b, edge := whole.Lead(reduce.Regular())
		if edge == nil {
			return []*reduce.Block{b}
		}
		var blocks []*reduce.Block
		for _, family := range edge.Families() {
			blocks = append(blocks, edge.Follow(family).Sheets()...)
		}
		if rest := edge.Remainder(); rest != nil {
			blocks = append(blocks, rest)
		}
		if whole = blocks[0]; whole.Size < p.Size {
			return blocks
		}
	}
}

// Unfold returns a matrix of series that is not nilpotent as a block whose leading coefficient is
// not nilpotent either, and the order of its largest eigenvalues. T is a polynomial in a root of the
// variable. Applied to the leading matrix as a series in x, it resolves a turning point.
func Unfold(k field.Field, n int, a series.Source) (*reduce.Block, number.Rat) {
	b := reduce.Start(k, n, a, reduce.Action{})
	edge := series.Retry(k.Meter(), n, "the order of the leading eigenvalues at the point", func(prec int) (edge *reduce.Edge) {
		if b, edge = b.Lead(reduce.Before(number.Int(prec))); edge == nil {
			series.OutOfTerms()
		}
		return edge
	})
	return edge.Sheared(), edge.Slope
}
