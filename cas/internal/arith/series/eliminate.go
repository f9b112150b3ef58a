package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// An Elimination is a matrix after column operations without poles. Each took as its pivot an entry
// of least valuation, and cleared that row in the columns not yet used.
type Elimination struct {
	// Pivots are the columns that were used, each divided by the power of t of its pivot.
	// In Rest, the rows that may hold pivots have no known term.
	Pivots, Rest *Matrix
	// Divisors are the leading coefficients of the pivots.
	Divisors field.Provisos
}

// Eliminate takes pivots in the first rows of a matrix that is not exact. Their number is a lower
// bound on the rank of those rows, and with enough terms it is the rank.
func (a *Matrix) Eliminate(rows int) *Elimination {
	rest := make([][]Series, a.Cols)
	for j := range rest {
		for i := range a.Rows {
			rest[j] = append(rest[j], a.Entry(i, j))
		}
	}
	var e Elimination
	var used [][]Series
	for row, col := leastEntry(rest, rows); col >= 0; row, col = leastEntry(rest, rows) {
		pivot := rest[col]
		rest = slices.Delete(rest, col, col+1)
		for _, column := range rest {
			factor := column[row].Div(pivot[row], Exact)
			for i := range column {
				column[i] = column[i].Sub(factor.Mul(pivot[i]))
			}
			column[row] = Zero(a.K, Exact)
		}
		e.Divisors = e.Divisors.Nonzero(a.K, pivot[row].Coef[0])
		val := pivot[row].Valuation()
		for i := range pivot {
			pivot[i] = pivot[i].Shift(-val)
		}
		used = append(used, pivot)
	}
	e.Pivots = FromEntries(a.K, a.Rows, len(used), func(i, j int) Series { return used[j][i] })
	e.Rest = FromEntries(a.K, a.Rows, len(rest), func(i, j int) Series { return rest[j][i] })
	return &e
}

// leastEntry finds the first entry of least valuation among those known not to be zero.
func leastEntry(columns [][]Series, rows int) (row, col int) {
	row, col = -1, -1
	for i := range rows {
		for j, column := range columns {
			if s := column[i]; !s.IsZero() && (col < 0 || s.Val < columns[col][row].Val) {
				row, col = i, j
			}
		}
	}
	return row, col
}

// ColumnEchelon returns the one basis of the span of the columns of a, which are independent, that
// has no pole, has a constant term in reduced column echelon form, and is exactly the identity in
// the rows of that form's pivots.
func (a *Matrix) ColumnEchelon() (*Matrix, field.Provisos) {
	var divisors field.Provisos
	if a = a.Shift(-a.Valuation()); a.Coeff(0).Rank() < a.Cols {
		e := a.Eliminate(a.Rows)
		if e.Rest.Cols > 0 || e.Pivots.Val < 0 {
			OutOfTerms()
		}
		a, divisors = e.Pivots, e.Divisors
	}
	transposed := a.Transpose()
	leading := transposed.Coeff(0).Pivots()
	block := transposed.Select(matrix.Span(0, a.Cols), leading.Cols)
	if block.Sub(Identity(a.K, a.Cols)).IsZero() {
		return a, divisors
	}
	return block.Solve(transposed, a.Prec).Transpose(), divisors.Nonzero(a.K, leading.Minor)
}
