package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// series returns the sum of some terms in the small parameter, which is known below a power.
func (s *Solution) series(terms []expand.Term, precision number.Rat) *expand.Series {
	lowest := precision
	steps := stepsOf(precision)
	for _, term := range terms {
		steps = number.LCMInt(steps, stepsOf(term.Power))
		if term.Power.Cmp(lowest) < 0 {
			lowest = term.Power
		}
	}
	place := func(power number.Rat) int {
		k, _ := power.Mul(number.Int(steps)).Int()
		return k
	}
	parts := make([][]scalar.Scalar, place(precision)-place(lowest))
	for _, term := range terms {
		if k := place(term.Power) - place(lowest); k < len(parts) {
			parts[k] = append(parts[k], term.Coeff)
		}
	}
	return expand.FromCoeffs(s.Alg, seq.Map(parts, s.Alg.Sum), s.Eps, expand.Point{}, steps, place(lowest))
}

// stepsOf returns the denominator of a power.
func stepsOf(power number.Rat) int {
	steps, _ := number.FromInt(power.Den()).Int()
	return steps
}

// below cuts a series at a power.
func (s *Solution) below(f *expand.Series, precision number.Rat) *expand.Series {
	return s.series(f.Terms(s.Alg), precision)
}

// precisionOf returns the least of those of some series.
func precisionOf(all []*expand.Series) number.Rat {
	var finite []number.Rat
	for _, f := range all {
		if precision, ok := f.Precision(); ok {
			finite = append(finite, precision)
		}
	}
	return slices.MinFunc(finite, number.Rat.Cmp)
}

func (s *solver) sum(n int, term func(i int) *expand.Series) *expand.Series {
	sum := term(0)
	for i := 1; i < n; i++ {
		sum = sum.Add(s.a, term(i))
	}
	return sum
}

// product multiplies a vector by a matrix.
func (s *solver) product(rows [][]*expand.Series, v []*expand.Series) []*expand.Series {
	return seq.Map(rows, func(row []*expand.Series) *expand.Series {
		return s.sum(len(v), func(j int) *expand.Series { return row[j].Mul(s.a, v[j]) })
	})
}
