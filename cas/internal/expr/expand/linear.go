package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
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

// Det returns the determinant of a square matrix that has a series among its entries.
func Det(a *scalar.Algebra, entries [][]Entry) *Series {
	g := newElimination(a, entries)
	det, left := g.Run(g.model.inT.K, g.Least)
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
	g := newElimination(a, entries)
	inT, det := g.Invert(g.model.inT.K, g.Least)
	if inT == nil {
		work.Fail("the matrix is singular as far as its series are known. " +
			"Expand them to a higher order, or use laurent_inverse on the exact matrix")
	}
	inverse = seq.MapRows(inT, g.model.with)
	g.c.nonzero = []scalar.Scalar{g.model.with(det).leading().Coeff}
	return inverse, g.c.finish(g.model).nonzero
}
