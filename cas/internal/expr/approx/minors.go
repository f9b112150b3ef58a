package approx

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// mostMinors bounds the work of Laplace's expansion. A dense matrix of size 14 is just within it.
const mostMinors = 1 << 12

// minors returns those that have all the rows, by the set of their columns, and leaves out exact zeros.
//
// It is Laplace's expansion, a row at a time. The quicker methods rely on terms that cancel, which balls
// never do: they would leave a quotient unreduced, or powers that the determinant cannot have.
func (k Field) minors(rows [][]*Scalar) map[uint64]*Scalar {
	known := map[uint64]*Scalar{0: k.integer(1)}
	for _, row := range rows {
		if len(known) > mostMinors || len(row) > 62 {
			work.Fail("this matrix has symbols and approximate numbers, and is too large to expand by minors. " +
				"Give the symbols values first, or compute with exact entries and use approx on the result")
		}
		sums := map[uint64]*sum{}
		for _, columns := range slices.Sorted(maps.Keys(known)) {
			minor := known[columns]
			for j, x := range row {
				wider := columns | 1<<j
				if wider == columns || x.IsZero() {
					continue
				}
				if bits.OnesCount64(columns>>j)%2 == 1 {
					x = x.Neg()
				}
				if sums[wider] == nil {
					sums[wider] = k.sum()
				}
				sums[wider].know(x.hidden)
				sums[wider].know(minor.hidden)
				sums[wider].addProduct(minor, x)
			}
		}
		known = map[uint64]*Scalar{}
		for columns, s := range sums {
			known[columns] = s.result()
		}
	}
	return known
}

// inverseByMinors is Cramer's rule.
func (k Field) inverseByMinors(rows [][]*Scalar) [][]*Scalar {
	n, det := len(rows), k.Det(rows)
	if !k.IsNonzero(det) {
		failSingular()
	}
	k.noteNonzero(det)
	factor, inverse := k.Inv(det), make([][]*Scalar, n)
	for i := range rows {
		cofactors := k.minors(slices.Concat(rows[:i], rows[i+1:]))
		for j := range inverse {
			x := k.Mul(cofactors[(1<<n-1)&^(1<<j)].orZero(k), factor)
			if (i+j)%2 == 1 {
				x = x.Neg()
			}
			inverse[j] = append(inverse[j], x)
		}
	}
	return inverse
}
