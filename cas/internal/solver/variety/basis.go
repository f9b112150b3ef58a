package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// Basis returns a Gröbner basis over the constants for the ideal of some polynomials, and the comparison of the
// monomials in the parameters that it goes with. It has more elements than it needs, and some are zero in the field.
func (s *Space) Basis(generators []*poly.Poly) (basis []*poly.Poly, compare func(p, q *poly.Poly) int) {
	order := s.byDegree()
	return groebner.Basis(s.meter, order, slices.Concat(s.relations, generators)), groebner.Comparison(order[:1])
}
