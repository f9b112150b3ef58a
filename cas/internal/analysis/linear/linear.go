// Package linear has the linear algebra that needs to know what a scalar means: its conjugate, its
// exponential, or the parameters at which it vanishes. The rest is in arith/matrix, over any field.
package linear

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// frameOf returns the smallest field that holds the entries of the matrices.
func frameOf(a *scalar.Algebra, matrices ...[][]scalar.Scalar) *scalar.Frame {
	return a.Frame(slices.Concat(slices.Concat(matrices...)...)...)
}

// Dagger returns the conjugate transpose.
func Dagger(a *scalar.Algebra, rows [][]scalar.Scalar) [][]scalar.Scalar {
	return seq.Map(matrix.Span(0, len(rows[0])), func(j int) []scalar.Scalar {
		return seq.Map(rows, func(row []scalar.Scalar) scalar.Scalar { return a.Conj(row[j]) })
	})
}

// IsHermitian reports whether a square matrix equals its conjugate transpose.
func IsHermitian(a *scalar.Algebra, rows [][]scalar.Scalar) bool {
	return slices.EqualFunc(slices.Concat(rows...), slices.Concat(Dagger(a, rows)...), a.Equal)
}

// Scaled multiplies each entry by a factor.
func Scaled(a *scalar.Algebra, rows [][]scalar.Scalar, factor scalar.Scalar) [][]scalar.Scalar {
	return seq.MapRows(rows, func(x scalar.Scalar) scalar.Scalar { return a.Mul(x, factor) })
}

// Zeros returns the zero matrix of a shape.
func Zeros(rows, cols int) [][]scalar.Scalar {
	return seq.Map(matrix.Span(0, rows), func(int) []scalar.Scalar { return make([]scalar.Scalar, cols) })
}

// Identity returns the identity matrix.
func Identity(n int) [][]scalar.Scalar {
	rows := Zeros(n, n)
	for i := range rows {
		rows[i][i] = scalar.Int(1)
	}
	return rows
}
