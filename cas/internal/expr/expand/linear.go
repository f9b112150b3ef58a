package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Entry of a matrix of series is Series, or Scalar if that is nil.
type Entry struct {
	Series *Series
	Scalar scalar.Scalar
}

// An elimination is Gauss's method on a square matrix of the user's series, over one field.
type elimination struct {
	series.Gauss
	c     *calculus
	model *Series // has the place, the field and the t of the entries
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
	g := &elimination{c: &calculus{a: a, terms: max(1, highest-lowest)}}
	all := []*Series{model}
	for _, e := range slices.Concat(entries...) {
		if e.Series == nil {
			e.Series = model.expander(a).relative(e.Scalar, g.c.terms)
		}
		all = append(all, e.Series)
	}
	all = alignAll(a, all)
	n := len(entries)
	g.model, g.Rest = all[0], make([][]series.Series, n)
	for i, s := range all[1:] {
		g.Rest[i%n] = append(g.Rest[i%n], s.inT)
	}
	g.Div = func(s, u series.Series) series.Series { return g.c.div(g.model.with(s), g.model.with(u)).inT }
	return g
}

// run takes every pivot, and returns their signed product and the rows that have none.
func (g *elimination) run() (det series.Series, left []int) {
	k, n := g.model.inT.K, len(g.Rest)
	det, left = series.Monomial(k, k.One(), 0), matrix.Span(0, n)
	for at, col := g.Least(left); col >= 0; at, col = g.Least(left) {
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

// Det returns the determinant of a square matrix that has a series among its entries.
func Det(a *scalar.Algebra, entries [][]Entry) *Series {
	g := newElimination(a, entries)
	det, left := g.run()
	// What is left has no known term, and each of its rows contributes its largest order term.
	for _, row := range left {
		largest := series.Zero(det.K, series.Exact)
		for _, column := range g.Rest {
			largest = largest.Add(column[row])
		}
		det = det.Mul(largest)
	}
	return g.model.with(det)
}

// Inverse returns the inverse of a square matrix that has a series among its entries, and the
// expressions that must not vanish: those in the leading coefficient of the determinant.
func Inverse(a *scalar.Algebra, entries [][]Entry) (inverse [][]*Series, nonzero []scalar.Scalar) {
	g, n := newElimination(a, entries), len(entries)
	// The operations that make the identity of the matrix make its inverse of an identity below it.
	k := g.model.inT.K
	for j := range g.Rest {
		g.Rest[j] = append(g.Rest[j], slices.Repeat([]series.Series{series.Zero(k, series.Exact)}, n)...)
		g.Rest[j][n+j] = series.Monomial(k, k.One(), 0)
	}
	g.Reduced = true
	det, left := g.run()
	if len(left) > 0 {
		work.Fail("the matrix is singular as far as its series are known. " +
			"Expand them to a higher order, or use laurent_inverse on the exact matrix")
	}
	inverse = make([][]*Series, n)
	for i := range inverse {
		inverse[i] = make([]*Series, n)
		for _, pivot := range g.Used {
			inverse[i][pivot.Row] = g.model.with(pivot.Column[n+i])
		}
	}
	g.c.nonzero = []scalar.Scalar{g.model.with(det).leading().Coeff}
	return inverse, g.c.finish(g.model).nonzero
}
