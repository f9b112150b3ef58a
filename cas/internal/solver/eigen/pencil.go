package eigen

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
	"github.com/laurent/laurent/cas/internal/work"
)

// OverOverlap returns the series of S⁻¹A, whose eigenproblem is A v = λ S v, and what must not vanish for it
// to hold. S may be singular at x = 0, and then some eigenvalues have poles. exact returns S over a field
// that holds x, where its determinant must not be zero.
func OverOverlap(m *work.Meter, a, s series.Source, exact func() *matrix.Matrix) (series.Source, field.Provisos) {
	overlap := resolvent.Analyse(m, s, exact)
	pole := overlap.PoleOrder()
	if first := s(1); first.Prec == series.Exact && len(first.Coef) == 1 {
		// An exact quotient stays exact, which lets the recursion see states that are never coupled.
		inverse := series.Constant(first.Coef[0].Inverse()).Shift(-first.Val)
		return a.Then(pole, inverse.Mul), overlap.Determinant
	}
	return series.Source(func(prec int) *series.Matrix {
		terms := a.Below(prec + pole)
		return overlap.Inverse(prec-terms.Val).MulLow(terms, prec)
	}).Cached(), overlap.Determinant
}
