package parametric

import "github.com/laurent/laurent/cas/internal/solver/canonical"

// Hermite gives the Form.
func Hermite(s site) *answer {
	h := canonical.Hermite(s.here().A)
	result := &Result{K: s.Field(), Form: h.Form}
	for result.Rank < h.Form.Rows && h.Form.RowDegree(result.Rank) >= 0 {
		result.Rank++
	}
	return s.answer(result, func() []doubt { return s.doubts(h.Proviso) })
}

// Smith gives the Invariants.
func Smith(s site) *answer {
	smith := canonical.Smith(s.here().A)
	return s.answer(&Result{K: s.Field(), Rank: len(smith.Invariants), Invariants: smith.Invariants}, func() []doubt { return s.doubts(smith.Proviso()) })
}

// Frobenius gives the Invariants that are not 1.
func Frobenius(s site) *answer {
	f := canonical.Frobenius(s.here().A.Coeff(0))
	return s.answer(&Result{K: s.Field(), Rank: s.whole.A.Rows - len(f.Invariants), Invariants: f.Invariants}, func() []doubt { return s.doubts(f.Proviso()) })
}
