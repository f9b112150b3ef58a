package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Region is the values of the parameters at which all of Zero vanish and none of Nonzero does.
type Region struct {
	Zero, Nonzero []*poly.Poly
	// NotAll has lists of polynomials, of each of which one at least does not vanish.
	NotAll [][]*poly.Poly
}

// within leaves out of a set the components on which a polynomial, or all of a list, vanish that must not.
func (r Region) within(set variety.Set) variety.Set {
	return set.Off(r.Nonzero).Without(func(v *variety.Variety) bool { return slices.ContainsFunc(r.NotAll, v.KillsAll) })
}

// boundary returns the part of v on which one of those does.
func (r Region) boundary(v *variety.Variety) variety.Set {
	parts := variety.Set{v}.Cut(r.Nonzero...)
	for _, ps := range r.NotAll {
		parts = variety.Union(parts, variety.Set{v}.Where(ps, nil))
	}
	return parts
}

// Closure returns the components of the region.
func (r Region) Closure(space *variety.Space) variety.Set {
	return r.within(variety.Set{space.Whole()}.Where(r.Zero, r.Nonzero))
}

// Holds reports whether the generic point of v is in the region.
func (r Region) Holds(v *variety.Variety) bool {
	return v.KillsAll(r.Zero) && len(r.within(variety.Set{v})) > 0
}

// Partition checks that the cases are not empty, and that each point of the domain, and no other,
// is in exactly one.
func Partition(space *variety.Space, domain Region, cases []Region) {
	for i, c := range cases {
		closure := c.Closure(space)
		if len(closure) == 0 {
			work.Fail("case %d is empty", i+1)
		}
		if !allHold(domain, closure) || len(c.within(closure.Cut(domain.Nonzero...))) > 0 {
			work.Fail("case %d has points that the constraints rule out", i+1)
		}
		for j, other := range cases[:i] {
			if len(c.within(other.within(closure.Where(other.Zero, slices.Concat(c.Nonzero, other.Nonzero))))) > 0 {
				work.Fail("cases %d and %d overlap", j+1, i+1)
			}
		}
	}
	// A case that has the generic point of a variety has all of it, but for a smaller closed set.
	seen := map[*variety.Variety]bool{}
	for left := domain.Closure(space); len(left) > 0; left = left[1:] {
		if v := left[0]; !seen[v] {
			i := slices.IndexFunc(cases, func(c Region) bool { return c.Holds(v) })
			if i < 0 {
				work.Fail("some values of the parameters are in no case")
			}
			seen[v], left = true, append(left, cases[i].boundary(v).Off(domain.Nonzero)...)
		}
	}
}

func allHold(r Region, set variety.Set) bool { return len(set.Without(r.Holds)) == 0 }
