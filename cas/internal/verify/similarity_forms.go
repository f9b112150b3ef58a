package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/work"
)

// Frobenius checks that form is made of the companion matrices of invariants that divide each
// other, and that t is an invertible matrix with a*t = t*form.
func (show Forms) Frobenius(a, form, t *matrix.Matrix, invariants []field.Poly) {
	k := a.K
	checkDivisibility(k, invariants)
	var blocks []*matrix.Matrix
	for _, f := range invariants {
		if n := f.Degree(); n > 0 {
			shift := matrix.Identity(k, n).SelectCols(matrix.Span(1, n))
			blocks = append(blocks, matrix.Beside(shift, matrix.FromColumns(k, n, f[:n]).Neg()))
		}
	}
	show.equal("form == the companion matrices of the invariants", form.Poly(), matrix.BlockDiagonal(k, blocks...).Poly())
	show.restriction(a, form, t)
}

// JordanChains checks that the columns of t are independent Jordan chains of the given sizes, for
// one eigenvalue. Chains of distinct eigenvalues are independent of each other.
func (show Forms) JordanChains(a, t *matrix.Matrix, value field.Elem, sizes []int) {
	blocks := make([]*matrix.Matrix, len(sizes))
	for n, size := range sizes {
		blocks[n] = matrix.Scalar(a.K, size, value)
		for i := 1; i < size; i++ {
			blocks[n].Set(i-1, i, a.K.One())
		}
	}
	show.restriction(a, matrix.BlockDiagonal(a.K, blocks...), t)
}

// restriction checks that the columns of t are independent, and that a acts on them as form.
func (show Forms) restriction(a, form, t *matrix.Matrix) {
	if t.Rows != a.Rows || t.Cols != form.Rows {
		work.Fail("T has the wrong shape")
	}
	show.equal("A*T == T*form", a.Mul(t).Poly(), t.Mul(form).Poly())
	if t.IsZero() || t.Cols > 1 && t.Rank() < t.Cols {
		work.Fail("T is singular")
	}
}

// Spectrum checks that the eigenvalues of a are shared out among some monic polynomials, which have
// each been shown to divide its characteristic polynomial.
func (Forms) Spectrum(a *matrix.Matrix, parts []field.Poly) {
	degree := 0
	for i, f := range parts {
		if slices.ContainsFunc(parts[:i], func(g field.Poly) bool { return field.PolysOver(a.K).GCD(f, g).Degree() > 0 }) {
			work.Fail("an eigenvalue is listed twice")
		}
		degree += f.Degree()
	}
	if degree != a.Rows {
		work.Fail("the blocks fill %d of the %d columns", degree, a.Rows)
	}
}
