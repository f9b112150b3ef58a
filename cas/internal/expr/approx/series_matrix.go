package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An elimination is Gauss's method on a square matrix of series.
type elimination struct {
	series.Gauss
	k     Field
	model *Series // has the place and the t of the entries
}

func (k Field) newElimination(rows [][]*Series) *elimination {
	g, terms := &elimination{k: k, model: rows[0][0]}, 1
	for _, s := range slices.Concat(rows...) {
		g.model, _ = k.align(g.model, s)
		terms = max(terms, s.span())
	}
	g.Rest = make([][]series.Series, len(rows))
	for _, row := range rows {
		for j, s := range row {
			g.Rest[j] = append(g.Rest[j], k.inT(k.ramified(s, g.model.e)))
		}
	}
	g.Div = func(s, pivot series.Series) series.Series {
		if pivot.Prec == series.Exact && len(pivot.Coef) > 1 { // its inverse has no end
			pivot = pivot.Truncate(pivot.Val + terms*g.model.e)
		}
		return k.inT(k.DivSeries(k.fromT(g.model, s), k.fromT(g.model, pivot)))
	}
	return g
}

// best finds the entry of least valuation in some rows, and then of greatest size, among those whose first
// term is proved. It is in the row rows[at]. If there is none, col is -1.
func (g *elimination) best(rows []int) (at, col int) {
	lead := func(s series.Series) *Scalar { return s.Coef[0].(*Scalar) }
	isBetter := func(s, u series.Series) bool {
		return s.Val < u.Val || s.Val == u.Val && leastBits(lead(s).constant) > leastBits(lead(u).constant)
	}
	at, col = -1, -1
	for i, row := range rows {
		for j, column := range g.Rest {
			if s := column[row]; !s.IsZero() && (col < 0 || isBetter(s, g.Rest[col][rows[at]])) &&
				g.k.IsNonzero(lead(s)) {
				at, col = i, j
			}
		}
	}
	return at, col
}

// DetSeries returns the determinant of a square matrix of series.
func (k Field) DetSeries(rows [][]*Series) *Series {
	g := k.newElimination(rows)
	det, left := g.Run(elements{k}, g.best)
	const mostLeft = 7 // the expansion takes a factorial number of products
	if len(left) > mostLeft {
		work.FailAs(work.ErrUndecided, "cannot find the determinant: the error bounds leave the first terms of "+
			"too many rows open. Use more digits, or compute with exact entries")
	}
	return k.fromT(g.model, timesMinor(det, g.Rest, left))
}

// timesMinor multiplies s by the determinant of a block that has no pivot, expanded along its first row.
func timesMinor(s series.Series, columns [][]series.Series, rows []int) series.Series {
	if len(rows) == 0 {
		return s
	}
	total := series.Zero(s.K, series.Exact)
	for j, column := range slices.Backward(columns) {
		total = timesMinor(s.Mul(column[rows[0]]), slices.Concat(columns[:j], columns[j+1:]), rows[1:]).Sub(total)
	}
	return total
}

// InverseSeries returns the inverse of a square matrix of series.
func (k Field) InverseSeries(rows [][]*Series) [][]*Series {
	g := k.newElimination(rows)
	inverse, _ := g.Invert(elements{k}, g.best)
	if inverse == nil {
		work.FailAs(work.ErrUndecided, "cannot invert the matrix: the error bounds or the order terms leave the "+
			"first term of its determinant open. Use more digits or terms, or use laurent_inverse on the exact matrix")
	}
	return seq.MapRows(inverse, func(s series.Series) *Series { return k.fromT(g.model, s) })
}
