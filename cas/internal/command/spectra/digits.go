package spectra

import (
	"fmt"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
)

// An approximation is the result of eigen with digits.
type approximation struct {
	c        *command.Call
	question question
	order    number.Rat
	problem  *numeric.Problem
	levels   []*numeric.Level
}

func newApproximation(c *command.Call, q question, order number.Rat) *approximation {
	s := &approximation{c: c, question: q, order: order, problem: q.poseInBalls(c, order)}
	s.levels = s.problem.Values()
	s.noteMerges()
	s.noteCloseLevels()
	return s
}

func (s *approximation) series(x numeric.Series) *approx.Series {
	q := s.question
	return approx.NewSeries(q.symbol, approx.Point{Exact: q.at}, x.Ramification, x.Val, x.Coeffs, x.Prec, s.problem.Goal.Digits)
}

// shown returns a series, or its constant term if the matrix has no variable.
func (s *approximation) shown(x *approx.Series) value.Value {
	if s.question.symbol == adapt.OwnSymbol {
		return s.c.Entry(x).Coeff(adapt.OwnSymbol, nil, number.Rat{})
	}
	return x
}

// merged returns the places, from 1, of each set of levels that was taken as one.
func (s *approximation) merged() (sets [][]int) {
	index := map[int]int{}
	for i, lv := range s.levels {
		if lv.Merged == 0 {
			continue
		}
		if _, seen := index[lv.Merged]; !seen {
			index[lv.Merged], sets = len(sets), append(sets, nil)
		}
		sets[index[lv.Merged]] = append(sets[index[lv.Merged]], i+1)
	}
	return sets
}

func (s *approximation) noteMerges() {
	if sets := s.merged(); sets != nil {
		s.c.Warn(fmt.Sprintf("the levels at %s start within the tolerance of others, and were given their mean. "+
			"The digits are those of a matrix changed by about %.1g", s.c.Brief(sets), s.problem.Changed))
	}
}

func (s *approximation) noteCloseLevels() {
	const mostNamed = 12
	var places []string
	widest := 0.0
	for i, lv := range s.levels {
		if lv.Gap > 0 {
			places, widest = append(places, fmt.Sprint(i+1)), max(widest, lv.Gap)
		}
	}
	if places == nil || s.c.Has("tolerance") {
		return
	}
	if len(places) > mostNamed {
		places = append(places[:mostNamed], "...")
	}
	s.c.Warn(fmt.Sprintf("the levels at [%s] start within %.2g of another, so their series may hold only for very small %s. "+
		"If noise in the data has split a degeneracy, add tolerance=%.1g", strings.Join(places, ", "), widest, s.question.symbol, 10*widest))
}

func (s *approximation) record() *value.Record {
	values := seq.Map(s.levels, func(lv *numeric.Level) *approx.Series { return s.series(lv.Value) })
	vectors := field.Lazy(func() [][]*approx.Series { return seq.MapRows(s.problem.Vectors(s.levels), s.series) })
	r := s.c.Result().Set("values", value.ListOf(values, s.shown))
	r.Lazy("vectors", func() value.Value {
		return asColumns(s.c, seq.Map(vectors(), func(v []*approx.Series) value.List { return value.ListOf(v, s.shown) }))
	})
	r.Lazy("missing", func() value.Value {
		var places []int
		for i, v := range vectors() {
			if len(v) == 0 {
				places = append(places, i+1)
			}
		}
		return places
	})
	if s.c.Has("tolerance") {
		r.Set("merged", s.merged())
	}
	r.Lacks("branches", "approximate levels have no .branches, since families of conjugates are exact. Leave digits= out to see them")
	if s.merged() == nil {
		offerRadii(s.c, r, s.question, s.germs)
	} else {
		r.Lacks(radiiField, "merged levels belong to a changed matrix, which has no .radii. Leave tolerance= out")
	}
	return withRadii(s.c, r, s.check)
}
