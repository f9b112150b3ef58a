package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A reduction is w*a for a unimodular w, such that in some chosen columns the first rank rows have
// independent leading coefficients, and the other rows are zero.
type reduction struct {
	form    *matrix.Poly
	rank    int
	proviso Proviso
	// w is the combinations in turn, and then a permutation of the rows.
	steps []combination
	order []int
}

// A combination replaces the first of some rows by their weighted sum. Its own weight is 1.
type combination struct {
	rows    []int
	weights []field.Poly
}

func (c combination) apply(a *matrix.Poly) {
	ring, terms := field.PolysOver(a.K), a.Select(c.rows, matrix.Span(0, a.Cols)).Transpose()
	for j := range a.Cols {
		a.Set(c.rows[0], j, ring.Dot(c.weights, terms.Row(j)))
	}
}

// reduceRows cancels each leading coefficient that depends on those of rows of no greater degree.
// Each pass lowers the sum of the degrees, so the loop ends.
func reduceRows(a *matrix.Poly, cols []int) *reduction {
	k, ring, r := a.K, field.PolysOver(a.K), &reduction{}
	a = a.Clone()
	for pass := 0; ; pass++ {
		k.Meter().Report("reducing the degrees of the rows", pass, 0)
		part := a.Select(matrix.Span(0, a.Rows), cols)
		live := slices.DeleteFunc(matrix.Span(0, a.Rows), func(i int) bool { return part.RowDegree(i) < 0 })
		slices.SortStableFunc(live, func(i, j int) int { return part.RowDegree(i) - part.RowDegree(j) })
		e := leadingCoefficients(part.Select(live, matrix.Span(0, len(cols)))).Transpose().Echelon()
		if len(e.Cols) == len(live) {
			slices.Sort(live)
			r.rank, r.order = len(live), append(live, matrix.Complement(live, a.Rows)...)
			r.form, r.proviso.Nonzero = a.Select(r.order, matrix.Span(0, a.Cols)), []field.Elem{e.Minor}
			return r
		}
		for _, dependent := range matrix.Complement(e.Cols, len(live)) {
			step := combination{[]int{live[dependent]}, []field.Poly{ring.One()}}
			for i, pivot := range e.Cols {
				if c := e.Form.At(i, dependent); !k.IsZero(c) {
					shift := part.RowDegree(live[dependent]) - part.RowDegree(live[pivot])
					step.rows, step.weights = append(step.rows, live[pivot]), append(step.weights, ring.Monomial(k.Neg(c), shift))
					r.proviso.Defined = append(r.proviso.Defined, c)
				}
			}
			step.apply(a)
			r.steps = append(r.steps, step)
		}
	}
}

func reduceAll(a *matrix.Poly) *reduction { return reduceRows(a, matrix.Span(0, a.Cols)) }

// leadingCoefficients takes from each row the coefficient of its own degree.
func leadingCoefficients(a *matrix.Poly) *matrix.Matrix {
	ring := field.PolysOver(a.K)
	return matrix.New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem { return ring.Coeff(a.At(i, j), a.RowDegree(i)) })
}

// live returns the first rank rows.
func (r *reduction) live() *matrix.Poly {
	return r.form.Select(matrix.Span(0, r.rank), matrix.Span(0, r.form.Cols))
}

// times returns w*b.
func (r *reduction) times(b *matrix.Poly) *matrix.Poly {
	b = b.Clone()
	for i, step := range r.steps {
		b.K.Meter().Report("forming the transformation", i, len(r.steps))
		step.apply(b)
	}
	return b.Select(r.order, matrix.Span(0, b.Cols))
}

func identity(k field.Field, n int) *matrix.Poly { return matrix.Identity(k, n).Poly() }

// inCorner returns a copy of frame whose top left corner is a.
func inCorner(frame, a *matrix.Poly) *matrix.Poly {
	frame = frame.Clone()
	for i := range a.Rows {
		copy(frame.Row(i), a.Row(i))
	}
	return frame
}
