package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/verify"
)

func (s *approximation) check(v claim.Part) {
	read := func(p claim.Part) *approx.Series {
		if s.question.symbol != adapt.OwnSymbol {
			return claim.As[*approx.Series](p)
		}
		z, _ := claim.As[*approx.Scalar](p).Ball()
		return s.series(numeric.Series{Ramification: 1, Coeffs: []ball.Complex{z}, Prec: 1})
	}
	claimed := verify.Approximation{Choice: readChoice(s.c, s.problem.Size), Order: s.order, Unit: s.problem.Unit}
	claimed.Values, claimed.Changed = claim.List(v.Field("values"), read), s.problem.Changed
	claimed.Vectors = claim.List(v.Field("vectors"), func(p claim.Part) []*approx.Series { return claim.List(p, read) })
	if q := s.question; claimed.Unit && q.overlap != nil && linear.IsHermitian(s.c.Alg, q.overlap) {
		claimed.Metric = q.overlap
	}
	if v.Has("merged") {
		claimed.Merged = checkMerged(v.Field("merged"), claimed.Values)
	}
	s.question.equation(s.c, v).WithinBounds(claimed, s.witness)
	checkMissing(v)
}

// checkMerged returns the places of the sets, from 0, if each has all the values with one start.
func checkMerged(merged claim.Part, values []*approx.Series) (places []int) {
	start := func(place int) (z ball.Complex) {
		if _, val, coeffs, _, _ := values[place].Balls(); val <= 0 {
			z = coeffs[0]
		}
		return z
	}
	for _, set := range merged.Items() {
		own := claim.List(set, func(p claim.Part) int { return p.Int() - 1 })
		if len(own) == 0 {
			set.Fail("is empty")
		}
		for _, place := range own {
			if place < 0 || place >= len(values) || slices.Contains(places, place) ||
				!start(place).Overlaps(start(own[0])) {
				set.Fail("has %d, which is listed twice or is no level with the start of the others", place+1)
			}
			places = append(places, place)
		}
	}
	return places
}

// longer poses the problem with extra terms, and so many times the digits.
func (s *approximation) longer(extra, digits int) *approximation {
	longer := &approximation{c: s.c, question: s.question}
	longer.problem = s.question.poseInBalls(s.c, s.order.Add(number.Int(extra)))
	longer.problem.Goal.Digits *= digits
	return longer
}

// witness solves the problem again. It shows no note.
func (s *approximation) witness(places []int, extra, digits int) verify.Eigenpairs {
	warn := s.c.Warn
	s.c.Warn = func(string) {}
	defer func() { s.c.Warn = warn }()
	longer := s.longer(extra, digits)
	longer.problem.Places, longer.problem.Near = places, nil
	longer.levels = longer.problem.Values()
	pairs := verify.Eigenpairs{Vectors: seq.MapRows(longer.problem.Vectors(longer.levels), longer.series)}
	for i, lv := range longer.levels {
		if pairs.Values = append(pairs.Values, longer.series(lv.Value)); lv.Merged != 0 {
			pairs.Merged = append(pairs.Merged, i)
		}
	}
	pairs.Changed = longer.problem.Changed
	return pairs
}
