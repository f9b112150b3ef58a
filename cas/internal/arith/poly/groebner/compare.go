package groebner

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// Comparison returns the function that ranks nonzero polynomials by their leading monomials in an order.
func Comparison(order Order) func(p, q *poly.Poly) int {
	r := newRing(nil, order)
	return func(p, q *poly.Poly) int { return slices.Compare(r.in(p).lead(), r.in(q).lead()) }
}
