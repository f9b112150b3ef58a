package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A Set is a closed algebraic set: the union of varieties of which none lies in another.
type Set []*Variety

// Union returns the set of all the given varieties, those of the greatest dimension first.
func Union(sets ...Set) (union Set) {
	all := slices.Concat(sets...)
	slices.SortStableFunc(all, func(u, v *Variety) int { return v.Dimension() - u.Dimension() })
	for _, v := range all {
		if !union.Contains(v) {
			union = append(union, v)
		}
	}
	return union
}

// Contains reports whether v lies in the set.
func (set Set) Contains(v *Variety) bool {
	return slices.ContainsFunc(set, func(u *Variety) bool { return u.Contains(v) })
}

// Without returns the components that remain when those for which drop holds are left out.
func (set Set) Without(drop func(*Variety) bool) Set {
	return slices.DeleteFunc(slices.Clone(set), drop)
}

// Off leaves out the components on which one of ps vanishes.
func (set Set) Off(ps []*poly.Poly) Set {
	return set.Without(func(v *Variety) bool { return v.KillsAny(ps) })
}

// Cut returns the part of the set where at least one of ps vanishes.
func (set Set) Cut(ps ...*poly.Poly) Set {
	var parts []Set
	for _, v := range set {
		for _, p := range ps {
			parts = append(parts, v.cut(p))
		}
	}
	return Union(parts...).attained()
}

// Where returns the closure of the part of the set where all of zero vanish and none of nonzero does.
func (set Set) Where(zero, nonzero []*poly.Poly) Set {
	set = set.Off(nonzero)
	for _, p := range zero {
		set = set.Cut(p).Off(nonzero)
	}
	return set
}
