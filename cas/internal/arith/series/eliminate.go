package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A Gauss eliminates by column operations without poles. Each takes as its pivot an entry of least
// valuation, so that no multiplier loses terms, and clears that row in the columns not yet used.
type Gauss struct {
	// Rest are the columns not yet used, each entry with its own precision.
	Rest [][]Series
	// Div divides by a pivot. It decides where the quotient of two exact series ends.
	Div func(s, pivot Series) Series
	// Reduced makes each pivot 1, and clears its row in the used columns too.
	Reduced bool

	Used []Pivot
}

// A Pivot is an entry that cleared its row.
type Pivot struct {
	Entry  Series // as it was found
	Row    int
	Column []Series
}

// Least finds the first entry of least valuation in some rows, among those known not to be zero.
// It is in the row rows[at]. If there is none, col is -1.
func (g *Gauss) Least(rows []int) (at, col int) {
	at, col = -1, -1
	for i, row := range rows {
		for j, column := range g.Rest {
			if s := column[row]; !s.IsZero() && (col < 0 || s.Val < g.Rest[col][rows[at]].Val) {
				at, col = i, j
			}
		}
	}
	return at, col
}

// Clear takes an entry as a pivot, and moves its column from Rest to Used.
func (g *Gauss) Clear(row, col int) {
	pivot, entry := g.Rest[col], g.Rest[col][row]
	g.Rest = slices.Delete(g.Rest, col, col+1)
	others := slices.Clone(g.Rest)
	if g.Reduced {
		for i := range pivot {
			pivot[i] = g.Div(pivot[i], entry)
		}
		pivot[row] = Monomial(entry.K, entry.K.One(), 0)
		for _, p := range g.Used {
			others = append(others, p.Column)
		}
	}
	for _, column := range others {
		factor := g.Div(column[row], pivot[row])
		for i := range column {
			if i != row {
				column[i] = column[i].Sub(factor.Mul(pivot[i]))
			}
		}
		column[row] = Zero(entry.K, Exact)
	}
	g.Used = append(g.Used, Pivot{entry, row, pivot})
}

// A Choice finds the next pivot in some rows, as Least does.
type Choice func(rows []int) (at, col int)

// Run takes every pivot of a square matrix, and returns their signed product and the rows that have none.
func (g *Gauss) Run(k field.Field, choose Choice) (det Series, left []int) {
	n := len(g.Rest)
	det, left = Monomial(k, k.One(), 0), matrix.Span(0, n)
	for at, col := choose(left); col >= 0; at, col = choose(left) {
		k.Meter().Report("elimination", len(g.Used), n)
		// Two exchanges bring the pivot to the corner, and each changes the sign.
		left[0], left[at], g.Rest[0], g.Rest[col] = left[at], left[0], g.Rest[col], g.Rest[0]
		det = det.Mul(g.Rest[0][left[0]])
		if (at != 0) != (col != 0) {
			det = det.Neg()
		}
		g.Clear(left[0], 0)
		left = left[1:]
	}
	return det, left
}

// Invert returns the inverse of a square matrix and its determinant. The inverse is nil if a row has no pivot.
func (g *Gauss) Invert(k field.Field, choose Choice) (inverse [][]Series, det Series) {
	// The operations that make the identity of the matrix make its inverse of an identity below it.
	n := len(g.Rest)
	for j := range g.Rest {
		g.Rest[j] = append(g.Rest[j], slices.Repeat([]Series{Zero(k, Exact)}, n)...)
		g.Rest[j][n+j] = Monomial(k, k.One(), 0)
	}
	g.Reduced = true
	det, left := g.Run(k, choose)
	if len(left) > 0 {
		return nil, det
	}
	inverse = make([][]Series, n)
	for i := range inverse {
		inverse[i] = make([]Series, n)
		for _, pivot := range g.Used {
			inverse[i][pivot.Row] = pivot.Column[n+i]
		}
	}
	return inverse, det
}

// An Elimination is a matrix after all the steps of a Gauss.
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
	g := Gauss{Rest: make([][]Series, a.Cols), Div: func(s, u Series) Series { return s.Div(u, Exact) }}
	for j := range g.Rest {
		for i := range a.Rows {
			g.Rest[j] = append(g.Rest[j], a.Entry(i, j))
		}
	}
	var e Elimination
	candidates := matrix.Span(0, rows)
	for row, col := g.Least(candidates); col >= 0; row, col = g.Least(candidates) {
		e.Divisors = e.Divisors.Nonzero(a.K, g.Rest[col][row].Coef[0])
		g.Clear(row, col)
	}
	e.Pivots = FromEntries(a.K, a.Rows, len(g.Used), func(i, j int) Series {
		return g.Used[j].Column[i].Shift(-g.Used[j].Entry.Valuation())
	})
	e.Rest = FromEntries(a.K, a.Rows, len(g.Rest), func(i, j int) Series { return g.Rest[j][i] })
	return &e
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

// Defined says where the terms of a through t^last are defined.
func (a *Matrix) Defined(last int) (provisos field.Provisos) {
	if !field.HasParameters(a.K) {
		return provisos
	}
	for _, c := range a.Truncate(last + 1).Coef {
		if c != nil {
			provisos = provisos.Defined(a.K, c.Data...)
		}
	}
	return provisos
}
