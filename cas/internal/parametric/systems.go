package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/canonical"
	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/matrix"
)

// Rank gives the Rank.
func Rank(s site) *answer {
	e := s.here.A.Coeff(0).Pivots()
	a := s.answer(&Result{K: s.Field(), Rank: len(e.Cols)}, nil)
	a.doubts = field.Lazy(func() []doubt { return []doubt{s.rankDrops(s.whole.A.Coeff(0), e)} })
	return a
}

// Inverse gives the inverse as X, or nothing for a singular matrix.
func Inverse(s site) *answer {
	k, a := s.Field(), s.here.A.Coeff(0)
	e := a.Pivots()
	if len(e.Cols) < a.Rows {
		return s.answer(&Result{K: k}, func() canonical.Proviso { return canonical.Proviso{} })
	}
	result := &Result{K: k, Rank: a.Rows, X: a.Inverse()}
	inverse := s.answer(result, nil)
	inverse.doubts = field.Lazy(func() []doubt { return []doubt{s.rankDrops(s.whole.A.Coeff(0), e)} })
	inverse.formulas = func(yield func(*Result) bool) {
		if yield(s.lift(result)) {
			yield(&Result{K: s.whole.A.K, Rank: a.Rows, X: s.whole.A.Coeff(0).Inverse()})
		}
	}
	return inverse
}

// Solve gives the Rank, the Kernel and a solution X. These are not unique, so a formula is checked
// by substitution. For the kernel alone, let the right side have no columns.
func Solve(s site) *answer {
	a, b := s.here.A.Coeff(0), s.here.B
	solution := canonical.Solve(a, b)
	result := &Result{K: s.Field(), Rank: solution.Rank, X: solution.X, Kernel: solution.Kernel}
	solved := s.answer(result, nil)
	solved.doubts = field.Lazy(func() []doubt {
		doubts := []doubt{s.rankDrops(s.whole.A.Coeff(0), a.Pivots())}
		if result.X == nil {
			doubts = append(doubts, s.rankDrops(matrix.Beside(s.whole.A.Coeff(0), s.whole.B), matrix.Beside(a, b).Pivots()))
		}
		return doubts
	})
	solved.admits = func(formula, here *Result) ([]doubt, bool) {
		if here.Rank != result.Rank || (here.X == nil) != (result.X == nil) || !a.Mul(here.Kernel).IsZero() || here.X != nil && !a.Mul(here.X).Equal(b) {
			return nil, false
		}
		if hasUnitRows(formula.Kernel) {
			return nil, true
		}
		e := here.Kernel.Pivots()
		return []doubt{s.rankDrops(formula.Kernel, e)}, len(e.Cols) == here.Kernel.Cols
	}
	solved.formulas = func(yield func(*Result) bool) { s.solutions(result, yield) }
	return solved
}

// hasUnitRows reports whether the columns of a are independent for the plain reason that its rows
// include those of the identity.
func hasUnitRows(a *matrix.Matrix) bool {
	units := matrix.Identity(a.K, a.Cols)
	return !slices.ContainsFunc(matrix.Span(0, a.Cols), func(j int) bool {
		return !slices.ContainsFunc(matrix.Span(0, a.Rows), func(i int) bool { return slices.EqualFunc(a.Row(i), units.Row(j), a.K.Equal) })
	})
}
