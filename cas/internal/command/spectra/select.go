package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
)

// A tie is a run of places in the sorted values, whose real parts agree as far as they were compared.
type tie struct {
	levels []*level
	first  int // the first of the places, from 0
}

// holds reports whether a place is in the run.
func (t tie) holds(place int) bool {
	return t.first <= place && place < t.first+len(repeated(t.levels))
}

// selectPlaces finds the levels at some places of the sorted values.
//
// The order is decided term by term, so it looks at one power after another, and follows only the ties that
// hold one of the places. A level that is split from those at order 0 is never expanded.
func (s *spectrum) selectPlaces(places []int) {
	a, last := s.Alg.Aside(), s.Power(s.order)
	power := number.Int(s.problem.A.Below(0).Val)
	families := s.problem.Sketch(nil, power)
	ties := s.splitTie(tie{levels: label(s.Local, families, s.order)}, power, places)
	for {
		families = s.keep(families, ties)
		var finer []*level
		done := power.Equal(last) || !slices.ContainsFunc(ties, func(t tie) bool { return len(repeated(t.levels)) > 1 })
		known := power
		if done {
			s.families = s.problem.Complete(families, last)
			finer = label(s.Local, s.families, s.order)
		} else {
			// The steps grow, so that a degeneracy which never lifts takes few of them.
			power = power.Add(slices.MaxFunc([]number.Rat{number.Int(1), power}, number.Rat.Cmp))
			power = slices.MinFunc([]number.Rat{power, last}, number.Rat.Cmp)
			families = s.problem.Sketch(families, power)
			finer = label(s.Local, families, s.order)
		}
		for i, t := range ties {
			ties[i].levels = slices.DeleteFunc(slices.Clone(finer), func(lv *level) bool {
				return lv.compareReal(a, t.levels[0], known) != 0
			})
		}
		if done {
			s.take(ties, places)
			return
		}
		ties = slices.Concat(seq.Map(ties, func(t tie) []tie { return s.splitTie(t, power, places) })...)
	}
}

// splitTie compares real parts through a power, and returns the smaller ties that hold one of the places.
func (s *spectrum) splitTie(t tie, power number.Rat, places []int) (ties []tie) {
	a := s.Alg.Aside()
	compare := func(x, y *level) int { return x.compareReal(a, y, power) }
	slices.SortStableFunc(t.levels, compare)
	for rest, first := t.levels, t.first; len(rest) > 0; {
		count := 1
		for count < len(rest) && compare(rest[0], rest[count]) == 0 {
			count++
		}
		run := tie{rest[:count], first}
		if slices.ContainsFunc(places, run.holds) {
			ties = append(ties, run)
		}
		rest, first = rest[count:], first+len(repeated(run.levels))
	}
	return ties
}

// keep returns the families with a level in some tie, and sets the others aside.
func (s *spectrum) keep(families []*eigen.Family, ties []tie) (kept []*eigen.Family) {
	wanted := map[*eigen.Family]bool{}
	for _, t := range ties {
		for _, lv := range t.levels {
			wanted[lv.family] = true
		}
	}
	for _, f := range families {
		if wanted[f] {
			kept = append(kept, f)
		} else {
			s.others = append(s.others, f)
		}
	}
	return kept
}

// take sorts ties of complete levels, and makes those at the places the result.
func (s *spectrum) take(ties []tie, places []int) {
	s.picks = make([]int, len(places))
	taken := 0
	for _, t := range ties {
		sortLevels(s.Alg, t.levels)
		first := t.first
		for _, lv := range t.levels {
			own := tie{[]*level{lv}, first}
			if slices.ContainsFunc(places, own.holds) {
				for i, place := range places {
					if own.holds(place) {
						s.picks[i] = taken + place - first
					}
				}
				s.levels, taken = append(s.levels, lv), taken+lv.family.Multiplicity
			}
			first += lv.family.Multiplicity
		}
	}
	s.families = s.keep(s.families, []tie{{levels: s.levels}})
}

// selectMultiple finds the levels that share their terms through a power with another, and returns
// the rest, which are known only that far.
func (s *spectrum) selectMultiple(power number.Rat) []*level {
	var multiple []*eigen.Family
	for _, f := range s.problem.Sketch(nil, power) {
		if f.Multiplicity > 1 {
			multiple = append(multiple, f)
		} else {
			s.others = append(s.others, f)
		}
	}
	s.takeAll(s.problem.Complete(multiple, s.Power(s.order)))
	return label(s.Local, s.others, s.order)
}

// takeAll makes the levels of some complete families the result.
func (s *spectrum) takeAll(families []*eigen.Family) {
	s.families, s.levels = families, sortLevels(s.Alg, label(s.Local, families, s.order))
	s.picks = matrix.Span(0, len(repeated(s.levels)))
}

// selectNear finds the levels whose value at the point is nearest to a target.
func (s *spectrum) selectNear(target scalar.Scalar) {
	a, zero := s.Alg.Aside(), number.Rat{}
	if a.Depends(target, s.Symbol) {
		s.Call.Blame("near", "near= is compared with the values at the point, so it must not depend on %s", s.Symbol)
	}
	families := s.problem.Sketch(nil, zero)
	finite := slices.DeleteFunc(label(s.Local, families, s.order), (*level).hasPole)
	if len(finite) == 0 {
		s.Call.Blame("near", "every eigenvalue has a pole at the point, so none starts near a number. Choose with levels=")
	}
	nearest, decided := linear.Nearest(a, seq.Map(finite, (*level).start), target)
	if !decided {
		s.Call.Blame("near", "which level starts nearest to %s depends on the symbols. "+
			"Give the exact start of a level, or choose with levels=", s.Call.Brief(target))
	}
	chosen := seq.Map(nearest, func(i int) *level { return finite[i] })
	s.families = s.problem.Complete(s.keep(families, []tie{{levels: chosen}}), s.Power(s.order))
	s.levels = slices.DeleteFunc(label(s.Local, s.families, s.order), func(lv *level) bool {
		return !slices.ContainsFunc(chosen, func(c *level) bool { return a.Equal(lv.start(), c.start()) })
	})
	sortLevels(s.Alg, s.levels)
	s.picks = matrix.Span(0, len(repeated(s.levels)))
}
