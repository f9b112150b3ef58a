package resolvent

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A Decomposition writes F⁻¹ as the sum of Terms[i]/t^Exponents[i], where no term has a pole.
// The exponents are the distinct partial multiplicities, and each term's rank is its exponent's count.
type Decomposition struct {
	Exponents []int
	Terms     []*series.Matrix
	Provisos  field.Provisos
}

// Decompose returns the terms below t^prec. Partition F so that the leading coefficient of F1 is a
// largest invertible part of that of F. Then F⁻¹ = X + U D⁻¹ V (equation 3.8), with X from F1⁻¹ and
// the Schur complement D = F4 - F3 F1⁻¹ F2 vanishing to a higher order; and D is treated likewise.
func (l *Local) Decompose(prec int) *Decomposition {
	terms := max(1, prec)
	d := l.f.Below(l.PoleOrder() + terms)
	k, result := d.K, &Decomposition{}
	u, v := series.Identity(k, d.Rows), series.Identity(k, d.Rows)
	for d.Rows > 0 {
		exponent, leading := d.Valuation(), d.Coeff(d.Valuation())
		rows, cols := leading.Transpose().Pivots().Cols, leading.Pivots().Cols
		if field.HasParameters(k) {
			rows = leading.Pivots().Rows // the simplest pivots need the fewest provisos
		}
		otherRows, otherCols := matrix.Complement(rows, d.Rows), matrix.Complement(cols, d.Rows)
		f1, f2, f3, f4 := d.Select(rows, cols), d.Select(rows, otherCols), d.Select(otherRows,
			cols), d.Select(otherRows, otherCols)
		xv, xf2 := f1.Solve(v.SelectRows(rows), terms-exponent), f1.Solve(f2, series.Exact)

		result.Exponents = append(result.Exponents, exponent)
		result.Terms = append(result.Terms, u.SelectCols(cols).Mul(xv).Shift(exponent).Known(prec))
		result.Provisos = result.Provisos.Nonzero(k, leading.Select(rows, cols).Det())

		u = u.SelectCols(cols).MulLow(xf2, terms).Sub(u.SelectCols(otherCols))
		v = f3.MulLow(xv, terms).Sub(v.SelectRows(otherRows))
		d = f4.Sub(f3.Mul(xf2))
	}
	return result
}
