package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Region is the values of the parameters at which all of Zero vanish and none of Nonzero does.
type Region struct{ Zero, Nonzero []*poly.Poly }

// Closure returns the components of the region.
func (r Region) Closure(space *variety.Space) variety.Set {
	return variety.Set{space.Whole()}.Where(r.Zero, r.Nonzero)
}

// Holds reports whether the generic point of v is in the region.
func (r Region) Holds(v *variety.Variety) bool { return v.KillsAll(r.Zero) && !v.KillsAny(r.Nonzero) }

// Partition checks that the cases are not empty, and that each point of the domain, and no other,
// is in exactly one.
func Partition(space *variety.Space, domain Region, cases []Region) {
	for i, c := range cases {
		closure := c.Closure(space)
		if len(closure) == 0 {
			work.Fail("case %d is empty", i+1)
		}
		if !allHold(domain, closure) || len(closure.Cut(domain.Nonzero...).Off(c.Nonzero)) > 0 {
			work.Fail("case %d has points that the constraints rule out", i+1)
		}
		for j, other := range cases[:i] {
			if len(closure.Where(other.Zero, slices.Concat(c.Nonzero, other.Nonzero))) > 0 {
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
			seen[v], left = true, append(left, variety.Set{v}.Cut(cases[i].Nonzero...).Off(domain.Nonzero)...)
		}
	}
}

func allHold(r Region, set variety.Set) bool { return len(set.Without(r.Holds)) == 0 }
