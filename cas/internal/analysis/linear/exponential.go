package linear

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Exponential returns exp(A). It puts A into the polynomial that interpolates exp at its eigenvalues, in
// Newton's form. A repeated eigenvalue brings in a derivative, so A need not be diagonalisable.
func Exponential(a *scalar.Algebra, rows [][]scalar.Scalar) [][]scalar.Scalar {
	const unknown = "lambda#"
	frame := frameOf(a, rows)
	nodes := a.Roots(a.FromCoeffs(frame.OutAll(frame.InRows(rows).Charpoly()), unknown), unknown)
	n := len(nodes)
	differences := a.DividedDifferences(func(x scalar.Scalar) scalar.Scalar { return a.Apply("exp", x) }, nodes)

	// Horner's rule, one column at a time.
	result := Zeros(n, n)
	for j := range n {
		column := make([]scalar.Scalar, n)
		for k, node := range slices.Backward(nodes) {
			next := make([]scalar.Scalar, n)
			for i, row := range rows {
				next[i] = a.Sub(a.Dot(row, column), a.Mul(node, column[i]))
			}
			next[j], column = a.Add(next[j], differences[k]), next
		}
		for i, entry := range column {
			result[i][j] = entry
		}
	}
	return result
}
