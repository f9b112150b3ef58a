package multi

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Det returns the determinant of a square matrix of series at one place. An entry with no term and no
// remainder is zero.
func (r Ring) Det(p Place, rows [][]*Series) *Series {
	a := r.A
	if len(rows) == 0 {
		return p.monomial(a, p.one(), scalar.Int(1))
	}
	// Elimination costs no precision while a pivot has a constant term.
	for i, row := range rows {
		for j, pivot := range row {
			if c, ok := pivot.Constant(a); ok && a.IsConstant(c) && !a.IsZero(c) && canInvert(pivot) {
				return signed(a, r.Mul(pivot, r.Det(p, r.complement(rows, i, j))), i+j)
			}
		}
	}
	return r.byMinors(p, rows)
}

// canInvert is false for a polynomial whose inverse would have no end.
func canInvert(s *Series) bool { return len(s.Remainder) > 0 || len(s.Terms) == 1 }

// complement returns the Schur complement of an entry.
func (r Ring) complement(rows [][]*Series, i, j int) [][]*Series {
	inverse := r.Inv(rows[i][j]).Map(r.A, r.A.Neg)
	return seq.Map(without(rows, i), func(row []*Series) []*Series {
		factor, reduced := r.Mul(row[j], inverse), slices.Clone(row)
		for k := range row {
			reduced[k] = r.Add(row[k], r.Mul(factor, rows[i][k]))
		}
		return without(reduced, j)
	})
}

// byMinors expands by rows, and finds each minor once. It needs no division.
func (r Ring) byMinors(p Place, rows [][]*Series) *Series {
	m := r.A.Meter()
	work.Within(math.Exp2(float64(len(rows))), m.Limits().Entries, "entries", "the number of minors")
	minors := map[int]*Series{} // by the set of the columns that are used
	var minor func(row, used int) *Series
	minor = func(row, used int) *Series {
		if row == len(rows) {
			return p.monomial(r.A, p.one(), scalar.Int(1))
		}
		if known, ok := minors[used]; ok {
			return known
		}
		sum, place := p.Order(nil), 0
		for j, entry := range rows[row] {
			if used>>j&1 == 1 {
				continue
			}
			if len(entry.Terms)+len(entry.Remainder) > 0 {
				sum = r.Add(sum, signed(r.A, r.Mul(entry, minor(row+1, used|1<<j)), place))
			}
			place++
		}
		minors[used] = sum
		return sum
	}
	return minor(0, 0)
}

func signed(a *scalar.Algebra, s *Series, swaps int) *Series {
	if swaps%2 == 0 {
		return s
	}
	return s.Map(a, a.Neg)
}

// Adjugate returns the inverse times the determinant.
func (r Ring) Adjugate(p Place, rows [][]*Series) [][]*Series {
	adjugate := make([][]*Series, len(rows))
	for j := range rows {
		for i := range rows {
			minor := seq.Map(without(rows, i), func(row []*Series) []*Series { return without(row, j) })
			adjugate[j] = append(adjugate[j], signed(r.A, r.Det(p, minor), i+j))
		}
	}
	return adjugate
}
