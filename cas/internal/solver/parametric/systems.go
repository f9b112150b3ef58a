package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// Rank gives the Rank.
func Rank(s site) *answer {
	p := s.pivot(s.whole.A.Coeff(0))
	return s.answer(&Result{K: s.Field(), Rank: len(p.cols)}, func() []doubt { return []doubt{p.drops()} })
}

// Inverse gives the inverse as X, or nothing for a singular matrix.
func Inverse(s site) *answer {
	k, a := s.whole.A.K, s.whole.A.Coeff(0)
	p := s.pivot(a)
	if len(p.cols) < a.Rows {
		return s.answer(&Result{K: s.Field()}, func() []doubt { return nil })
	}
	result := &Result{K: s.Field(), Rank: a.Rows, X: s.here().A.Coeff(0).Inverse()}
	inverse := s.answer(result, func() []doubt { return []doubt{p.drops()} })
	inverse.formulas = func(yield func(*Result) bool) {
		if s.costly() || yield(s.lift(result)) {
			yield(&Result{K: k, Rank: a.Rows, X: a.Inverse()})
		}
	}
	return inverse
}

// Solve gives the Rank, the Kernel and a solution X. These are not unique, so a formula is checked
// by substitution. For the kernel alone, let the right side have no columns.
func Solve(s site) *answer {
	a, b := s.whole.A.Coeff(0), s.whole.B
	p := s.pivot(a)
	augmented := p
	if b.Cols > 0 && len(p.rows) < a.Rows {
		augmented = s.pivot(matrix.Beside(a, b))
	}
	shape := &Result{K: s.Field(), Rank: len(p.cols)}
	if len(augmented.cols) == shape.Rank {
		shape.X = matrix.Zero(s.Field(), a.Cols, b.Cols)
	}
	solved := s.answer(shape, func() []doubt {
		if shape.X == nil {
			return []doubt{p.drops(), augmented.drops()}
		}
		return []doubt{p.drops()}
	})
	solved.admits = func(formula *Result) ([]doubt, bool) {
		if formula.Rank != shape.Rank || (formula.X == nil) != (shape.X == nil) ||
			!s.vanishes(a.Mul(formula.Kernel)) || formula.X != nil && !s.vanishes(a.Mul(formula.X).Sub(b)) {
			return nil, false
		}
		if hasUnitRows(formula.Kernel) {
			return nil, true
		}
		independent := s.pivot(formula.Kernel)
		return []doubt{independent.drops()}, len(independent.cols) == formula.Kernel.Cols
	}
	solved.formulas = func(yield func(*Result) bool) { s.solutions(shape, p, yield) }
	return solved
}

// vanishes takes a matrix over the field of the space that is defined on the variety.
func (s site) vanishes(a *matrix.Matrix) bool {
	return !slices.ContainsFunc(a.Data, func(e field.Elem) bool { return !s.Kills(s.space.Numerator(e)) })
}

// hasUnitRows reports whether the columns of a are independent for the plain reason that its rows
// include those of the identity.
func hasUnitRows(a *matrix.Matrix) bool {
	units := matrix.Identity(a.K, a.Cols)
	return !slices.ContainsFunc(matrix.Span(0, a.Cols), func(j int) bool {
		return !slices.ContainsFunc(matrix.Span(0, a.Rows), func(i int) bool { return slices.EqualFunc(a.Row(i), units.Row(j), a.K.Equal) })
	})
}
