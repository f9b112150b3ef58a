package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A Poly is a matrix of polynomials in one variable over K, row by row. Only the code that made it
// may Set them.
type Poly struct {
	K          field.Field
	Rows, Cols int
	Data       []field.Poly
}

// NewPoly returns the matrix with the entries f(i, j), counting from 0.
func NewPoly(k field.Field, rows, cols int, f func(i, j int) field.Poly) *Poly {
	a := &Poly{k, rows, cols, make([]field.Poly, rows*cols)}
	for n := range a.Data {
		a.Data[n] = f(n/cols, n%cols)
	}
	return a
}

// DiagonalPoly returns the matrix of a shape whose diagonal starts with d, and is zero elsewhere.
func DiagonalPoly(k field.Field, rows, cols int, d []field.Poly) *Poly {
	return NewPoly(k, rows, cols, func(i, j int) field.Poly {
		if i == j && i < len(d) {
			return d[i]
		}
		return nil
	})
}

// Poly returns a as a matrix of constant polynomials.
func (a *Matrix) Poly() *Poly {
	ring := field.PolysOver(a.K)
	return NewPoly(a.K, a.Rows, a.Cols, func(i, j int) field.Poly { return ring.New(a.At(i, j)) })
}

// At returns an entry.
func (a *Poly) At(i, j int) field.Poly { return a.Data[i*a.Cols+j] }

// Set changes an entry of a matrix that is still being built.
func (a *Poly) Set(i, j int, f field.Poly) { a.Data[i*a.Cols+j] = f }

// Row returns a row, which shares the matrix's storage.
func (a *Poly) Row(i int) []field.Poly { return a.Data[i*a.Cols : (i+1)*a.Cols] }

// Clone returns a copy that the caller may Set.
func (a *Poly) Clone() *Poly { return &Poly{a.K, a.Rows, a.Cols, slices.Clone(a.Data)} }

// Select returns the submatrix of the given rows and columns, in the given order.
func (a *Poly) Select(rows, cols []int) *Poly {
	return NewPoly(a.K, len(rows), len(cols), func(i, j int) field.Poly { return a.At(rows[i], cols[j]) })
}

// Transpose returns the transpose.
func (a *Poly) Transpose() *Poly {
	return NewPoly(a.K, a.Cols, a.Rows, func(i, j int) field.Poly { return a.At(j, i) })
}

// Map applies f, which gives elements of k, to each coefficient.
func (a *Poly) Map(k field.Field, f func(field.Elem) field.Elem) *Poly {
	ring := field.PolysOver(k)
	return NewPoly(k, a.Rows, a.Cols, func(i, j int) field.Poly { return ring.New(field.Map(a.At(i, j), f)...) })
}

// Coeff returns the coefficient of a power of the variable.
func (a *Poly) Coeff(power int) *Matrix {
	ring := field.PolysOver(a.K)
	return New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem { return ring.Coeff(a.At(i, j), power) })
}

// Eval returns the value of a at a point.
func (a *Poly) Eval(point field.Elem) *Matrix {
	ring := field.PolysOver(a.K)
	return New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem { return ring.Eval(a.At(i, j), point) })
}

// RowDegree returns the greatest degree in a row, and -1 for a row of zeros.
func (a *Poly) RowDegree(i int) int {
	degree := -1
	for _, f := range a.Row(i) {
		degree = max(degree, f.Degree())
	}
	return degree
}

// Equal reports whether a and b have the same shape and entries.
func (a *Poly) Equal(b *Poly) bool {
	return a.Rows == b.Rows && a.Cols == b.Cols && slices.EqualFunc(a.Data, b.Data, field.PolysOver(a.K).Equal)
}

// Mul returns a*b.
func (a *Poly) Mul(b *Poly) *Poly {
	ring, columns := field.PolysOver(a.K), b.Transpose()
	product := DiagonalPoly(a.K, a.Rows, b.Cols, nil)
	a.K.Meter().Parallel(len(product.Data), func(n int) {
		product.Data[n] = ring.Dot(a.Row(n/b.Cols), columns.Row(n%b.Cols))
	})
	return product
}
