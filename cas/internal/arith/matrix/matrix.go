// Package matrix has dense matrices over a field, and their linear algebra. Each operation is a
// short dispatcher: modular methods over Q, fraction-free ones over rational functions, and
// Gauss's elimination elsewhere.
package matrix

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A Matrix holds its entries row by row. Only the code that made it may Set them.
type Matrix struct {
	K          field.Field
	Rows, Cols int
	Data       []field.Elem
}

// Zero returns the zero matrix of a shape.
func Zero(k field.Field, rows, cols int) *Matrix {
	return &Matrix{k, rows, cols, field.Zeros(k, rows*cols)}
}

// Scalar returns c times the identity.
func Scalar(k field.Field, n int, c field.Elem) *Matrix {
	a := Zero(k, n, n)
	for i := range n {
		a.Set(i, i, c)
	}
	return a
}

// Identity returns the identity matrix.
func Identity(k field.Field, n int) *Matrix { return Scalar(k, n, k.One()) }

// Diagonal returns the square matrix with d on its diagonal.
func Diagonal(k field.Field, d []field.Elem) *Matrix {
	a := Zero(k, len(d), len(d))
	for i, c := range d {
		a.Set(i, i, c)
	}
	return a
}

// New returns the matrix with the entries f(i, j), counting from 0.
func New(k field.Field, rows, cols int, f func(i, j int) field.Elem) *Matrix {
	a := &Matrix{k, rows, cols, make([]field.Elem, 0, rows*cols)}
	for i := range rows {
		k.Meter().Check()
		for j := range cols {
			a.Data = append(a.Data, f(i, j))
		}
	}
	return a
}

// FromInts returns the matrix with these rows, of which there is at least one.
func FromInts(k field.Field, rows ...[]int) *Matrix {
	return New(k, len(rows), len(rows[0]), func(i, j int) field.Elem { return field.Int(k, rows[i][j]) })
}

// FromColumns returns the matrix with these columns, each of the given length.
func FromColumns(k field.Field, rows int, cols ...[]field.Elem) *Matrix {
	return New(k, rows, len(cols), func(i, j int) field.Elem { return cols[j][i] })
}

// At returns an entry.
func (a *Matrix) At(i, j int) field.Elem { return a.Data[i*a.Cols+j] }

// Set changes an entry of a matrix that is still being built.
func (a *Matrix) Set(i, j int, c field.Elem) { a.Data[i*a.Cols+j] = c }

// SetBlock copies b into a matrix that is still being built, with its corner at (i, j).
func (a *Matrix) SetBlock(i, j int, b *Matrix) {
	for r := range b.Rows {
		copy(a.Row(i + r)[j:], b.Row(r))
	}
}

// Place copies b into the given rows and columns of a matrix that is still being built.
func (a *Matrix) Place(rows, cols []int, b *Matrix) {
	for i, row := range rows {
		for j, col := range cols {
			a.Set(row, col, b.At(i, j))
		}
	}
}

// Row returns a row, which shares the matrix's storage.
func (a *Matrix) Row(i int) []field.Elem { return a.Data[i*a.Cols : (i+1)*a.Cols : (i+1)*a.Cols] }

// Col returns a copy of a column.
func (a *Matrix) Col(j int) []field.Elem {
	col := make([]field.Elem, a.Rows)
	for i := range col {
		col[i] = a.At(i, j)
	}
	return col
}

// Clone returns a copy that the caller may Set.
func (a *Matrix) Clone() *Matrix { return &Matrix{a.K, a.Rows, a.Cols, slices.Clone(a.Data)} }

// Map applies f, which gives elements of k, to each entry.
func (a *Matrix) Map(k field.Field, f func(field.Elem) field.Elem) *Matrix {
	return New(k, a.Rows, a.Cols, func(i, j int) field.Elem { return f(a.At(i, j)) })
}

// Embed returns a over a field above its own.
func (a *Matrix) Embed(k field.Field) *Matrix {
	return &Matrix{k, a.Rows, a.Cols, field.EmbedAll(a.K, k, a.Data)}
}

// Transpose returns the transpose.
func (a *Matrix) Transpose() *Matrix {
	return New(a.K, a.Cols, a.Rows, func(i, j int) field.Elem { return a.At(j, i) })
}

// Span returns the indices from lo up to, but not including, hi.
func Span(lo, hi int) []int {
	indices := make([]int, 0, max(0, hi-lo))
	for i := lo; i < hi; i++ {
		indices = append(indices, i)
	}
	return indices
}

// Complement returns the indices below n that are not among the given ones.
func Complement(indices []int, n int) []int {
	taken := make([]bool, n)
	for _, i := range indices {
		taken[i] = true
	}
	return slices.DeleteFunc(Span(0, n), func(i int) bool { return taken[i] })
}

// Select returns the submatrix of the given rows and columns, in the given order.
func (a *Matrix) Select(rows, cols []int) *Matrix {
	return New(a.K, len(rows), len(cols), func(i, j int) field.Elem { return a.At(rows[i], cols[j]) })
}

// SelectRows returns the given rows.
func (a *Matrix) SelectRows(rows []int) *Matrix { return a.Select(rows, Span(0, a.Cols)) }

// SelectCols returns the given columns.
func (a *Matrix) SelectCols(cols []int) *Matrix { return a.Select(Span(0, a.Rows), cols) }

// Beside joins one or more matrices of equal height.
func Beside(blocks ...*Matrix) *Matrix {
	joined := &Matrix{K: blocks[0].K, Rows: blocks[0].Rows}
	for _, b := range blocks {
		joined.Cols += b.Cols
	}
	joined.Data = make([]field.Elem, 0, joined.Rows*joined.Cols)
	for i := range joined.Rows {
		for _, b := range blocks {
			joined.Data = append(joined.Data, b.Row(i)...)
		}
	}
	return joined
}

// Stack joins one or more matrices of equal width.
func Stack(blocks ...*Matrix) *Matrix {
	joined := &Matrix{K: blocks[0].K, Cols: blocks[0].Cols}
	for _, b := range blocks {
		joined.Rows += b.Rows
		joined.Data = append(joined.Data, b.Data...)
	}
	return joined
}

// BlockDiagonal returns the direct sum of the blocks.
func BlockDiagonal(k field.Field, blocks ...*Matrix) *Matrix {
	rows, cols := 0, 0
	for _, b := range blocks {
		rows, cols = rows+b.Rows, cols+b.Cols
	}
	sum := Zero(k, rows, cols)
	i, j := 0, 0
	for _, b := range blocks {
		sum.SetBlock(i, j, b)
		i, j = i+b.Rows, j+b.Cols
	}
	return sum
}

// IsZero reports whether every entry is zero.
func (a *Matrix) IsZero() bool {
	return !slices.ContainsFunc(a.Data, func(c field.Elem) bool { return !a.K.IsZero(c) })
}

// IsDiagonal reports whether every entry off the diagonal is zero.
func (a *Matrix) IsDiagonal() bool {
	for n, c := range a.Data {
		if n/a.Cols != n%a.Cols && !a.K.IsZero(c) {
			return false
		}
	}
	return true
}

// IsScalar reports whether a square matrix is a multiple of the identity.
func (a *Matrix) IsScalar() bool { return a.Rows == 0 || a.Equal(Scalar(a.K, a.Rows, a.Data[0])) }

// IsIdentity reports whether a is the identity matrix.
func (a *Matrix) IsIdentity() bool { return a.Equal(Identity(a.K, a.Rows)) }

// Equal reports whether a and b have the same shape and entries.
func (a *Matrix) Equal(b *Matrix) bool {
	return a.Rows == b.Rows && a.Cols == b.Cols && slices.EqualFunc(a.Data, b.Data, a.K.Equal)
}

// String is for tests and debugging.
func (a *Matrix) String() string {
	rows := make([]string, a.Rows)
	for i := range rows {
		entries := make([]string, a.Cols)
		for j, c := range a.Row(i) {
			entries[j] = a.K.String(c)
		}
		rows[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}
