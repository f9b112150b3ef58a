package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A Product is a polynomial as its distinct irreducible factors.
type Product []*poly.Poly

// Describe returns simple products whose common zeros are the set, where none of nonzero vanishes.
// None of them can be left out.
func (s *Space) Describe(set Set, nonzero []*poly.Poly) (products []Product) {
	// No fewer equations than the codimension can do.
	least := len(s.parameters) - set[len(set)-1].Dimension()
	if v := set[0]; len(set) == 1 && v.Degree() > 2*cheapDegree && len(v.defining()) == least {
		for _, p := range Include(nil, v.defining()...) {
			products = append(products, Product{p})
		}
		return products
	}
	for excess := s.excess(set, nil, nonzero); len(excess) > 0; excess = s.excess(set, products, nonzero) {
		var simplest Product
		for _, v := range excess {
			if p := set.Separate(v); simplest == nil || len(p) < len(simplest) || len(p) == len(simplest) && slices.CompareFunc(p, simplest, Simpler) < 0 {
				simplest = p
			}
		}
		products = append(products, simplest)
	}
	for i := len(products) - 2; i >= 0 && len(products) > least; i-- {
		if fewer := slices.Delete(slices.Clone(products), i, i+1); len(s.excess(set, fewer, nonzero)) == 0 {
			products = fewer
		}
	}
	return products
}

// excess returns the components of the common zeros of the products that are outside the set.
func (s *Space) excess(set Set, products []Product, nonzero []*poly.Poly) Set {
	zeros := Set{s.whole}
	for _, p := range products {
		zeros = zeros.Cut(p...).Off(nonzero).Without(set.Contains)
	}
	return zeros.Without(set.Contains)
}

// cheapDegree is the degree up to which one factor for several components is better than a factor of
// lower degree for each. Above it, the excess that the factor leaves is costly to find.
const cheapDegree = 4

// Separate returns a simple product that vanishes on the set, but not on a variety outside it.
func (set Set) Separate(outside *Variety) (product Product) {
	var candidates []*poly.Poly
	for _, v := range set {
		candidates = Include(candidates, v.Vanishing()...)
	}
	candidates = slices.DeleteFunc(slices.Clone(candidates), outside.Kills)
	bound := cheapDegree
	for _, v := range set {
		own := slices.DeleteFunc(slices.Clone(candidates), func(p *poly.Poly) bool { return !v.Kills(p) })
		bound = max(bound, slices.MinFunc(own, func(p, q *poly.Poly) int { return p.TotalDegree() - q.TotalDegree() }).TotalDegree())
	}
	candidates = slices.DeleteFunc(candidates, func(p *poly.Poly) bool { return p.TotalDegree() > bound })
	for left := set; len(left) > 0; left = left.Off(product) {
		// The first of those that leave the fewest components is also the simplest.
		best := slices.MinFunc(candidates, func(p, q *poly.Poly) int { return len(left.Off(Product{p})) - len(left.Off(Product{q})) })
		product = Include(product, best)
	}
	return product
}
