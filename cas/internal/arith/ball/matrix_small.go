package ball

import "slices"

// Det encloses the determinant of a square matrix, by elimination. It is unbounded if a pivot before the last may be 0.
func (a *Matrix) Det(c Context) Complex {
	n, det := a.Rows, Int(1)
	w := &Matrix{n, n, slices.Clone(a.Data)}
	for k := range n {
		p := k
		for i := k + 1; i < n; i++ {
			if w.At(p, k).lower().less(w.At(i, k).lower()) {
				p = i
			}
		}
		if p != k {
			det = det.Neg()
			for j := range n {
				w.Data[k*n+j], w.Data[p*n+j] = w.At(p, j), w.At(k, j)
			}
		}
		det = c.Mul(det, w.At(k, k))
		for i := k + 1; i < n; i++ {
			factor := c.Div(w.At(i, k), w.At(k, k)).Neg()
			for j := k + 1; j < n; j++ {
				w.Set(i, j, c.AddProduct(w.At(i, j), factor, w.At(k, j)))
			}
		}
	}
	return det
}

// MulEntries returns a*b, with a ball for each operation. It is for small matrices whose columns differ much in size,
// since Mul is accurate only beside the largest entry of a row.
func (a *Matrix) MulEntries(c Context, b *Matrix) *Matrix {
	return NewMatrix(a.Rows, b.Cols, func(i, j int) (sum Complex) {
		for l, z := range a.Row(i) {
			if !z.IsZero() && !b.At(l, j).IsZero() {
				sum = c.AddProduct(sum, z, b.At(l, j))
			}
		}
		return sum
	})
}
