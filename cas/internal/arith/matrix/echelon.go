package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Echelon is the reduced row echelon form of a matrix, and where its pivots came from.
type Echelon struct {
	Form *Matrix
	// Rows and Cols, both ascending, select a largest invertible submatrix. Cols are the pivots.
	Rows, Cols []int
	// Minor is the determinant of that submatrix. Where the entries hold parameters, Form is right
	// at all their values for which Minor is not zero.
	Minor field.Elem
}

// newEchelon builds the form from x, its nonzero rows without the pivot columns.
func newEchelon(a *Matrix, rows, cols []int, x *Matrix, minor field.Elem) *Echelon {
	form, free := Zero(a.K, a.Rows, a.Cols), Complement(cols, a.Cols)
	for i, pivot := range cols {
		form.Set(i, pivot, a.K.One())
		for j, col := range free {
			form.Set(i, col, x.At(i, j))
		}
	}
	return &Echelon{form, rows, cols, minor}
}

// Echelon returns the reduced row echelon form.
func (a *Matrix) Echelon() *Echelon { return a.eliminate(true) }

// Pivots is Echelon for a caller that does not need the Form, which may be nil.
func (a *Matrix) Pivots() *Echelon { return a.eliminate(false) }

func (a *Matrix) eliminate(reduced bool) *Echelon {
	if a.prefersModular() && !a.IsDiagonal() {
		return modularEchelon(a)
	}
	if k, ok := a.K.(*field.Fractions); ok {
		return bareiss(k, a, reduced, (*poly.Poly).IsZero)
	}
	return gauss(a, reduced)
}

// Rank returns the rank.
func (a *Matrix) Rank() int { return len(a.Pivots().Cols) }

// Kernel returns a basis of the kernel as columns. Each has 1 in its own free coordinate, and 0 in
// the other free ones.
func (a *Matrix) Kernel() *Matrix { return a.Echelon().Kernel() }

// Kernel returns the kernel of the matrix that e came from.
func (e *Echelon) Kernel() *Matrix {
	k, free := e.Form.K, Complement(e.Cols, e.Form.Cols)
	kernel := Zero(k, e.Form.Cols, len(free))
	for j, col := range free {
		kernel.Set(col, j, k.One())
		for i, pivot := range e.Cols {
			kernel.Set(pivot, j, k.Neg(e.Form.At(i, col)))
		}
	}
	return kernel
}

// Solve returns the x with a*x = b whose free coordinates are zero, if there is one.
func (a *Matrix) Solve(b *Matrix) (*Matrix, bool) {
	e := Beside(a, b).Echelon()
	x := Zero(a.K, a.Cols, b.Cols)
	for i, pivot := range e.Cols {
		if pivot >= a.Cols {
			return nil, false
		}
		copy(x.Row(pivot), e.Form.Row(i)[a.Cols:])
	}
	return x, true
}

// Inverse returns the inverse of a square matrix, and fails with work.ErrDivisionByZero if it has none.
func (a *Matrix) Inverse() *Matrix {
	inverse := Zero(a.K, a.Rows, a.Rows)
	for _, block := range Components(a) {
		x, ok := a.Select(block, block).Solve(Identity(a.K, len(block)))
		if !ok {
			work.FailAs(work.ErrDivisionByZero, "the matrix is singular, so it has no inverse")
		}
		inverse.Place(block, block, x)
	}
	return inverse
}

// Complete returns an invertible matrix whose first columns are those of a, which are independent,
// and whose other columns are unit vectors.
func (a *Matrix) Complete() *Matrix {
	return Beside(a, Identity(a.K, a.Rows).SelectCols(Complement(a.Pivots().Rows, a.Rows)))
}

// gauss eliminates over any field, and takes the smallest pivot in each column.
func gauss(a *Matrix, reduced bool) *Echelon {
	k, form, order := a.K, a.Clone(), Span(0, a.Rows)
	e := &Echelon{Minor: k.One()}
	for j := 0; j < a.Cols && len(e.Cols) < a.Rows; j++ {
		r := len(e.Cols)
		p := smallest(r, a.Rows, func(i int) (int, bool) { return k.Size(form.At(i, j)), !k.IsZero(form.At(i, j)) })
		if p < 0 {
			continue
		}
		order[r], order[p] = order[p], order[r]
		pivot := slices.Clone(form.Row(p))
		copy(form.Row(p), form.Row(r))
		e.Minor, e.Cols = k.Mul(e.Minor, pivot[j]), append(e.Cols, j)
		inverse := k.Inv(pivot[j])
		for n := j; n < a.Cols; n++ {
			pivot[n] = k.Mul(pivot[n], inverse)
		}
		copy(form.Row(r), pivot)
		forEach(a.Rows, a.Cols-j, []*Matrix{form}, func(i int) {
			if i > r || reduced && i < r {
				clearColumn(k, form.Row(i)[j:], pivot[j:])
			}
		})
	}
	if e.Rows = order[:len(e.Cols)]; sortIsOdd(e.Rows) {
		e.Minor = k.Neg(e.Minor)
	}
	if reduced {
		e.Form = form
	}
	return e
}

// smallest returns the index in [lo, hi) of the least size among those that qualify, or -1.
func smallest(lo, hi int, size func(i int) (int, bool)) int {
	best, least := -1, 0
	for i := lo; i < hi; i++ {
		if s, ok := size(i); ok && (best < 0 || s < least) {
			best, least = i, s
		}
	}
	return best
}

// clearColumn subtracts from row the multiple of pivot, which starts with 1, that clears its first entry.
func clearColumn(k field.Field, row, pivot []field.Elem) {
	if k.IsZero(row[0]) {
		return
	}
	k.Meter().Check()
	weights := []field.Elem{k.One(), k.Neg(row[0])}
	row[0] = k.Zero()
	for n := 1; n < len(row); n++ {
		if !k.IsZero(pivot[n]) {
			row[n] = k.Dot(weights, []field.Elem{row[n], pivot[n]})
		}
	}
}
