package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A quotient is K[x]^r modulo the rows of a square matrix with an invertible matrix L of leading
// coefficients. After a change of coordinates by 1/L, row i is x^degrees[i] in column i plus terms
// of lower degree. The powers below x^degrees[i] in each column i are therefore a basis.
type quotient struct {
	change  *matrix.Matrix
	monic   *matrix.Poly
	degrees []int
	size    int
}

func newQuotient(reduced *matrix.Poly) *quotient {
	q := &quotient{change: leadingCoefficients(reduced).Inverse()}
	q.monic = reduced.Mul(q.change.Poly())
	for i := range reduced.Rows {
		q.degrees = append(q.degrees, reduced.RowDegree(i))
		q.size += reduced.RowDegree(i)
	}
	return q
}

// divide writes v as weights*monic plus a combination of the basis, from the top degree down.
func (q *quotient) divide(v []field.Poly) (weights []field.Poly, rest []field.Elem) {
	k, ring, top := q.monic.K, field.PolysOver(q.monic.K), 0
	for _, f := range v {
		top = max(top, f.Degree())
	}
	// Below degrees[j], digits[j] has the remainder. From there up it has the weight of row j.
	digits := make([][]field.Elem, len(v))
	for j := range digits {
		digits[j] = field.Zeros(k, max(top+1, q.degrees[j]))
	}
	for power := top; power >= 0; power-- {
		k.Meter().Check()
		for j := range v {
			var known, coeffs []field.Elem
			for i, d := range q.degrees {
				for n, c := range q.monic.At(i, j) {
					if at := power - n + d; n < d && n <= power && at <= top {
						known, coeffs = append(known, digits[i][at]), append(coeffs, c)
					}
				}
			}
			digits[j][power] = k.Sub(ring.Coeff(v[j], power), k.Dot(known, coeffs))
		}
	}
	for j, d := range q.degrees {
		weights, rest = append(weights, ring.New(digits[j][d:]...)), append(rest, digits[j][:d]...)
	}
	return weights, rest
}

// action returns the matrix of multiplication by x.
func (q *quotient) action() *matrix.Matrix {
	k := q.monic.K
	var images [][]field.Elem
	for j, d := range q.degrees {
		for power := 1; power <= d; power++ {
			v := make([]field.Poly, len(q.degrees))
			v[j] = field.PolysOver(k).Monomial(k.One(), power)
			_, image := q.divide(v)
			images = append(images, image)
		}
	}
	return matrix.FromColumns(k, q.size, images...)
}

// units has as columns the classes of the unit vectors, in the original coordinates.
func (q *quotient) units() *matrix.Matrix {
	rows, classes := q.change.Poly(), make([][]field.Elem, len(q.degrees))
	for i := range classes {
		_, classes[i] = q.divide(rows.Row(i))
	}
	return matrix.FromColumns(rows.K, q.size, classes...)
}

// cofactor returns the c with a = c*reduced, for an a whose rows are zero in the quotient.
func (q *quotient) cofactor(a *matrix.Poly) *matrix.Poly {
	a = a.Mul(q.change.Poly())
	rows := make([][]field.Poly, a.Rows)
	a.K.Meter().Parallel(a.Rows, func(i int) { rows[i], _ = q.divide(a.Row(i)) })
	return &matrix.Poly{K: a.K, Rows: a.Rows, Cols: a.Cols, Data: slices.Concat(rows...)}
}
