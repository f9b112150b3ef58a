package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Integrality says whether an expression is a whole number on a variety.
type Integrality int

// An expression that is not constant is whole at some points and not at others.
const (
	Sometimes Integrality = iota
	Always
	Never
)

// A Judge gives the Integrality of an expression on v. That holds but for the zeros of the exceptions.
type Judge func(v *variety.Variety, expression int) (_ Integrality, exceptions []*poly.Poly)

func (on Judge) is(answer Integrality, v *variety.Variety) func(expression int) bool {
	return func(expression int) bool {
		found, _ := on(v, expression)
		return found == answer
	}
}

// A WholeRegion is the part of a Region where some expressions are whole numbers, and some are not. They are given
// by their places in a list that all the regions share.
type WholeRegion struct {
	Region
	Whole, Fractional []int
}

// Meets reports whether the region has points on v, besides those of a smaller closed set.
func (r WholeRegion) Meets(v *variety.Variety, on Judge) bool {
	return r.Holds(v) && !slices.ContainsFunc(r.Whole, on.is(Never, v)) &&
		!slices.ContainsFunc(r.Fractional, on.is(Always, v))
}

// Exceptions returns that smaller set, for a variety on which the polynomial conditions hold.
func (r WholeRegion) Exceptions(v *variety.Variety, on Judge) (set variety.Set) {
	for _, expression := range slices.Concat(r.Whole, r.Fractional) {
		_, exceptions := on(v, expression)
		set = append(set, variety.Set{v}.Cut(exceptions...)...)
	}
	return set
}

// WholePartition is Partition for such regions. On each variety, exactly one of those that meet it must hold, whichever
// expressions are whole. That stays so until a polynomial of some region vanishes, and there it is proved anew.
func WholePartition(space *variety.Space, domain Region, cases []WholeRegion, on Judge) {
	seen, occupied := map[*variety.Variety]bool{}, make([]bool, len(cases))
	for left := (Region{}).Closure(space); len(left) > 0; left = left[1:] {
		v := left[0]
		if seen[v] {
			continue
		}
		seen[v] = true
		edge := func(r Region) variety.Set {
			if r.Holds(v) {
				return variety.Set{v}.Cut(r.Nonzero...)
			}
			return variety.Set{v}.Where(r.Zero, r.Nonzero)
		}
		left = append(left, edge(domain)...)
		var meeting []int
		for i, c := range cases {
			left = append(left, edge(c.Region)...)
			if c.Holds(v) {
				left = append(left, c.Exceptions(v, on)...)
			}
			if c.Meets(v, on) {
				meeting, occupied[i] = append(meeting, i), true
			}
		}
		if domain.Holds(v) {
			exactlyOne(cases, meeting, nil, on.is(Sometimes, v))
		} else if meeting != nil {
			work.Fail("case %d has points that the constraints rule out", meeting[0]+1)
		}
	}
	if i := slices.Index(occupied, false); i >= 0 {
		work.Fail("case %d is empty", i+1)
	}
}

// exactlyOne takes the cases that are left once some expressions are decided, and tries both answers for the next.
func exactlyOne(cases []WholeRegion, left, decided []int, varies func(expression int) bool) {
	for _, i := range left {
		for _, next := range slices.Concat(cases[i].Whole, cases[i].Fractional) {
			if slices.Contains(decided, next) || !varies(next) {
				continue
			}
			ifWhole := slices.DeleteFunc(slices.Clone(left), func(j int) bool {
				return slices.Contains(cases[j].Fractional, next)
			})
			ifNot := slices.DeleteFunc(slices.Clone(left), func(j int) bool {
				return slices.Contains(cases[j].Whole, next)
			})
			decided = append(slices.Clone(decided), next)
			exactlyOne(cases, ifWhole, decided, varies)
			exactlyOne(cases, ifNot, decided, varies)
			return
		}
	}
	switch {
	case len(left) == 0:
		work.Fail("some values of the parameters are in no case")
	case len(left) > 1:
		work.Fail("cases %d and %d overlap", left[0]+1, left[1]+1)
	}
}
