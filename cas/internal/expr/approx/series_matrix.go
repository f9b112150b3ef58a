package approx

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An elimination is Gauss's method on a square matrix of series, with more columns beside it. The
// pivot is of least valuation, so that no multiplier has a pole to lose terms by, and then of greatest size.
type elimination struct {
	Field
	rows  [][]*Series
	order []int // the original index of each column
	det   *Series
	terms int // whole powers to keep of the inverse of an exact series
}

// Expanded returns a scalar as a series like model, with as many terms as that has.
func (k Field) Expanded(f *Scalar, model *Series) *Series {
	if !k.depends(f, model.symbol) {
		return k.constant(model, k.normal(f))
	}
	return k.relative(f, model, model.span())
}

// span is the number of whole powers from the constant, or an earlier first term, to the last that is known.
func (s *Series) span() int {
	if s.isExact() {
		return len(s.coeffs) + 1
	}
	return max(1, (s.prec-min(0, s.val)+s.e-1)/s.e)
}

// Longer returns the one of two series that spans more powers.
func Longer(s, u *Series) *Series {
	if s == nil || u.span() > s.span() {
		return u
	}
	return s
}

func (k Field) newElimination(rows [][]*Series) *elimination {
	g := &elimination{Field: k, det: k.constant(rows[0][0], k.integer(1))}
	for i, row := range rows {
		g.rows, g.order = append(g.rows, slices.Clone(row)), append(g.order, i)
		for _, s := range row {
			g.terms = max(g.terms, s.span())
		}
	}
	return g
}

func (s *Series) floor() number.Rat { return number.Frac(s.val, s.e) }

// isBetterPivot compares series whose first coefficients are not zero.
func isBetterPivot(s, u *Series) bool {
	return cmp.Or(s.floor().Cmp(u.floor()), cmp.Compare(leastBits(u.coeffs[0].constant), leastBits(s.coeffs[0].constant))) < 0
}

// choosePivot brings the best entry to position (n, n), if the first term of some entry is proved.
func (g *elimination) choosePivot(n int) bool {
	row, col := -1, -1
	for i := n; i < len(g.rows); i++ {
		for j := n; j < len(g.rows); j++ {
			if s := g.rows[i][j]; !s.IsZero() && (row < 0 || isBetterPivot(s, g.rows[row][col])) && g.IsNonzero(s.coeffs[0]) {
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
	g.det = g.MulSeries(g.det, g.rows[n][n])
	if (row != n) != (col != n) {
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
		pivot, divisor := g.rows[n], g.rows[n][n]
		if divisor.isExact() && len(divisor.coeffs) > 1 {
			divisor = divisor.with(divisor.val, divisor.coeffs, divisor.val+g.terms*divisor.e)
		}
		for j := n + 1; j < len(pivot); j++ {
			pivot[j] = g.DivSeries(pivot[j], divisor)
		}
		for i, row := range g.rows {
			for j := n + 1; j < len(row) && (i > n || reduced && i < n); j++ {
				row[j] = g.AddSeries(row[j], g.MulSeries(row[n], pivot[j]).Neg())
			}
		}
	}
	return len(g.rows)
}

// DetSeries returns the determinant of a square matrix of series.
func (k Field) DetSeries(rows [][]*Series) *Series {
	g := k.newElimination(rows)
	n := g.run(false)
	const mostLeft = 7 // the expansion takes a factorial number of products
	if len(rows)-n > mostLeft {
		work.FailAs(work.ErrUndecided, "cannot find the determinant: the error bounds leave the first terms of too many "+
			"rows open. Use more digits, or compute with exact entries")
	}
	return k.MulSeries(g.det, g.laplace(seq.Map(g.rows[n:], func(row []*Series) []*Series { return row[n:] })))
}

// laplace returns the determinant of a block that has no pivot, by expanding along its first row.
func (g *elimination) laplace(rows [][]*Series) *Series {
	if len(rows) == 0 {
		return g.constant(g.det, g.integer(1))
	}
	total := g.constant(g.det, g.integer(0))
	for j, s := range slices.Backward(rows[0]) {
		minor := seq.Map(rows[1:], func(row []*Series) []*Series { return slices.Concat(row[:j], row[j+1:]) })
		total = g.AddSeries(total.Neg(), g.MulSeries(s, g.laplace(minor)))
	}
	return total
}

// InverseSeries returns the inverse of a square matrix of series.
func (k Field) InverseSeries(rows [][]*Series) [][]*Series {
	g, n := k.newElimination(rows), len(rows)
	for i := range g.rows {
		g.rows[i] = append(g.rows[i], slices.Repeat([]*Series{k.constant(g.det, k.integer(0))}, n)...)
		g.rows[i][n+i] = g.det
	}
	if g.run(true) < n {
		work.FailAs(work.ErrUndecided, "cannot invert the matrix: the error bounds or the order terms leave the first term "+
			"of its determinant open. Use more digits or terms, or use laurent_inverse on the exact matrix")
	}
	inverse := make([][]*Series, n)
	for i, row := range g.rows {
		inverse[g.order[i]] = row[n:]
	}
	return inverse
}
