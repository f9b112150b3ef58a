package matrix

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// A polyRow is a row of a fraction-free elimination. Its entries are minors of the input as of the
// step whose pivot was divisor; a step that finds a zero in the row leaves it alone.
type polyRow struct {
	origin  int
	entries []*poly.Poly
	divisor *poly.Poly
}

// combine replaces the row by (p*row + q*other)/divisor, which is exact by Sylvester's identity.
func (r *polyRow) combine(m *work.Meter, p, q *poly.Poly, other []*poly.Poly) {
	for j, x := range r.entries {
		quotient, exact := poly.DivExact(m, poly.Dot(m, []*poly.Poly{p, q}, []*poly.Poly{x, other[j]}), r.divisor)
		if !exact {
			panic("matrix: a fraction-free step left a remainder")
		}
		r.entries[j] = quotient
	}
	r.divisor = p
}

// bareiss eliminates over rational functions without fractions (Bareiss 1968), so that only the
// last pivots are ever factored.
func bareiss(k *field.Fractions, a *Matrix, reduced bool, vanishes func(*poly.Poly) bool) *Echelon {
	m, last := k.Meter(), poly.Const(number.Int(1))
	rows, scales := make([]*polyRow, a.Rows), make([]field.Elem, a.Rows)
	for i := range rows {
		nums, den := k.CommonDenominator(a.Row(i))
		rows[i], scales[i] = &polyRow{i, nums, last}, k.Over(last, den)
	}
	e := &Echelon{}
	for j := 0; j < a.Cols && len(e.Cols) < a.Rows; j++ {
		r := len(e.Cols)
		p := smallest(r, a.Rows, func(i int) (int, bool) {
			return k.Size(k.FromPoly(rows[i].entries[j])), !vanishes(rows[i].entries[j])
		})
		if p < 0 {
			continue
		}
		rows[r], rows[p] = rows[p], rows[r]
		pivot := rows[r]
		if !poly.Equal(pivot.divisor, last) {
			pivot.combine(m, last, poly.Const(number.Rat{}), pivot.entries)
		}
		last = pivot.entries[j]
		pivot.divisor = last
		field.Nonzero(k, k.FromPoly(last))
		forEach(a.Rows, (r+1)*a.Cols, []*Matrix{a}, func(i int) {
			if c := rows[i].entries[j]; !c.IsZero() && (i > r || reduced && i < r) {
				rows[i].combine(m, last, poly.Neg(c), pivot.entries)
			}
		})
		e.Rows, e.Cols = append(e.Rows, pivot.origin), append(e.Cols, j)
	}
	e.Minor = k.FromPoly(last)
	for _, i := range e.Rows {
		e.Minor = k.Mul(e.Minor, scales[i])
	}
	if sortIsOdd(e.Rows) {
		e.Minor = k.Neg(e.Minor)
	}
	if reduced {
		e.Form = divideRows(k, a, rows[:len(e.Cols)], e.Cols)
	}
	return e
}

// PivotsModulo is Pivots modulo a prime ideal, for a matrix of polynomials over field.Fractions.
// The Minor is that of a itself.
func (a *Matrix) PivotsModulo(inIdeal func(*poly.Poly) bool) *Echelon {
	return bareiss(a.K.(*field.Fractions), a, false, inIdeal)
}

// divideRows divides each row by its pivot.
func divideRows(k *field.Fractions, a *Matrix, rows []*polyRow, cols []int) *Matrix {
	form, free := Zero(k, a.Rows, a.Cols), Complement(cols, a.Cols)
	for i, row := range rows {
		form.Set(i, cols[i], k.One())
		inverse := field.Lazy(func() field.Elem { return k.Inv(k.FromPoly(row.entries[cols[i]])) })
		forEach(len(free), len(rows), []*Matrix{a}, func(n int) {
			if x := row.entries[free[n]]; !x.IsZero() {
				form.Set(i, free[n], k.Mul(k.FromPoly(x), inverse()))
			}
		})
	}
	return form
}
