package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Entry of a matrix of series is Series, or Scalar if that is nil.
type Entry struct {
	Series *Series
	Scalar scalar.Scalar
}

// An elimination is Gauss's method on a square matrix of series, with more columns beside it. The
// pivot is always an entry of least valuation, so that no multiplier has a pole to lose terms by.
type elimination struct {
	calculus
	rows  [][]*Series
	order []int // the original index of each column
	det   *Series
}

// newElimination expands the scalars of a matrix, which has some series, to as many terms as those have.
func newElimination(a *scalar.Algebra, entries [][]Entry) *elimination {
	var model *Series
	lowest, highest := 0, 0
	for _, e := range slices.Concat(entries...) {
		if s := e.Series; s != nil {
			model = s
			if s.isExact() {
				highest = max(highest, len(s.inT.Coef))
			} else {
				lowest, highest = min(lowest, s.inT.Val/s.e-1), max(highest, s.inT.Prec/s.e+1)
			}
		}
	}
	g := &elimination{calculus: calculus{a: a, terms: max(1, highest-lowest)}, det: model.constant(a, scalar.Int(1))}
	for i, row := range entries {
		g.rows, g.order = append(g.rows, make([]*Series, len(row))), append(g.order, i)
		for j, e := range row {
			if g.rows[i][j] = e.Series; e.Series == nil {
				g.rows[i][j] = model.expander(a).relative(e.Scalar, g.terms)
			}
		}
	}
	return g
}

// floor is a lower bound on the valuation of s, which is not exactly zero.
func (s *Series) floor() number.Rat { return number.Frac(s.inT.Val, s.e) }

// choosePivot brings the best known entry to position (n, n), if there is one.
func (g *elimination) choosePivot(n int) bool {
	row, col := -1, -1
	for i := n; i < len(g.rows); i++ {
		for j := n; j < len(g.rows); j++ {
			if s := g.rows[i][j]; !s.IsZero() && (row < 0 || s.floor().Cmp(g.rows[row][col].floor()) < 0) {
				row, col = i, j
			}
		}
	}
	if row < 0 {
		return false
	}
	g.rows[n], g.rows[row], g.order[n], g.order[col] = g.rows[row], g.rows[n], g.order[col], g.order[n]
	for _, r := range g.rows {
		r[n], r[col] = r[col], r[n]
	}
	if g.det = g.det.Mul(g.a, g.rows[n][n]); (row != n) != (col != n) {
		g.det = g.det.Neg()
	}
	return true
}

// run eliminates below each pivot, and above it if reduced. It returns the number of pivots.
func (g *elimination) run(reduced bool) int {
	for n := range g.rows {
		g.a.Meter().Report("elimination", n, len(g.rows))
		if !g.choosePivot(n) {
			return n
		}
		pivot := g.rows[n]
		for j := n + 1; j < len(pivot); j++ {
			pivot[j] = g.div(pivot[j], pivot[n])
		}
		for i, row := range g.rows {
			for j := n + 1; j < len(row) && (i > n || reduced && i < n); j++ {
				row[j] = row[j].Sub(g.a, row[n].Mul(g.a, pivot[j]))
			}
		}
	}
	return len(g.rows)
}

// Det returns the determinant of a square matrix that has a series among its entries.
func Det(a *scalar.Algebra, entries [][]Entry) *Series {
	g := newElimination(a, entries)
	// What is left has no known term, and each of its rows contributes its largest order term.
	n := g.run(false)
	for _, row := range g.rows[n:] {
		largest := row[n]
		for _, s := range row[n+1:] {
			largest = largest.Add(a, s)
		}
		g.det = g.det.Mul(a, largest)
	}
	return g.det
}

// Inverse returns the inverse of a square matrix that has a series among its entries, and the
// expressions that must not vanish: those in the leading coefficient of the determinant.
func Inverse(a *scalar.Algebra, entries [][]Entry) (inverse [][]*Series, nonzero []scalar.Scalar) {
	g, n := newElimination(a, entries), len(entries)
	zero, one := g.det.constant(a, scalar.Scalar{}), g.det
	for i := range g.rows {
		g.rows[i] = append(g.rows[i], slices.Repeat([]*Series{zero}, n)...)
		g.rows[i][n+i] = one
	}
	if g.run(true) < n {
		work.Fail("the matrix is singular as far as its series are known. Expand them to a higher order, or use laurent_inverse on the exact matrix")
	}
	inverse = make([][]*Series, n)
	for i, row := range g.rows {
		inverse[g.order[i]] = row[n:]
	}
	g.nonzero = []scalar.Scalar{g.det.leading().Coeff}
	return inverse, g.finish(g.det).nonzero
}
