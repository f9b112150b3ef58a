package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A HermiteForm is U*a for a unimodular U. It is in row echelon form, its pivots are monic, and the
// entries above a pivot have lower degree. The proviso covers U too.
type HermiteForm struct {
	Form    *matrix.Poly
	U       func() *matrix.Poly
	Proviso Proviso
}

// Hermite returns the Hermite form of a matrix of any shape and rank.
func Hermite(a *matrix.Poly) *HermiteForm {
	first := reduceAll(a)
	if first.rank == a.Cols {
		return hermiteOn(first, matrix.Span(0, a.Cols))
	}
	// The pivot columns are those of the value of a at all but finitely many points. A wrong guess
	// shows in a result that is not in echelon form.
	for point := 0; ; point++ {
		if cols := first.live().Eval(field.Int(a.K, point)).Pivots().Cols; len(cols) == first.rank {
			if h := hermiteOn(first, cols); isEchelon(h.Form, cols) {
				return h
			}
		}
	}
}

// hermiteOn brings the given columns, which are as many as the rank, to Hermite form.
func hermiteOn(first *reduction, cols []int) *HermiteForm {
	a, second := first.form, first
	k, proviso := a.K, first.proviso
	if len(cols) < a.Cols {
		second = reduceRows(a, cols)
		proviso = Proviso{Defined: proviso.Defined}.And(second.proviso)
	}
	q := newQuotient(second.form.Select(matrix.Span(0, len(cols)), cols))
	p := present(q.action(), q.units())
	cofactor := field.Lazy(func() *matrix.Poly { return q.cofactor(p.relations) })
	rows := p.relations
	if len(cols) < a.Cols {
		rows = cofactor().Mul(second.live())
	}
	return &HermiteForm{
		Form:    inCorner(matrix.DiagonalPoly(k, a.Rows, a.Cols, nil), rows),
		Proviso: proviso.And(nonzero(p.minor)),
		U: field.Lazy(func() *matrix.Poly {
			w := first.times(identity(k, a.Rows))
			if second != first {
				w = second.times(w)
			}
			return inCorner(identity(k, a.Rows), cofactor()).Mul(w)
		}),
	}
}

func isEchelon(a *matrix.Poly, pivots []int) bool {
	for i, pivot := range pivots {
		if slices.IndexFunc(a.Row(i), func(f field.Poly) bool { return len(f) > 0 }) != pivot {
			return false
		}
	}
	return true
}
