package verify

import (
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/work"
)

// Rank checks the rank of a.
func (Forms) Rank(a *matrix.Matrix, rank int) {
	if found := a.Transpose().Rank(); found != rank {
		work.Fail("the rank is given as %d, but the matrix has %d independent rows", rank, found)
	}
}

// Kernel checks that the columns of kernel are a basis of the kernel of a.
func (show Forms) Kernel(a, kernel *matrix.Matrix) {
	show.equal("A*kernel == 0", a.Mul(kernel).Poly(), matrix.Zero(a.K, a.Rows, kernel.Cols).Poly())
	show.Rank(a, a.Cols-kernel.Cols)
	if kernel.Rank() < kernel.Cols {
		work.Fail("the vectors of the kernel are not independent")
	}
}

// Solution checks that a*x = b, or if x is nil that no x has that property.
func (show Forms) Solution(a, b, x *matrix.Matrix) {
	if x != nil {
		show.equal("A*x == b", a.Mul(x).Poly(), b.Poly())
	} else if b.Transpose().Mul(a.Transpose().Kernel()).IsZero() {
		work.Fail("the system is said to have no solution, but no combination of its equations reads 0 == 1")
	}
}
