package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A Solution describes every x with a*x = b.
type Solution struct {
	Rank int
	// X is the solution whose free coordinates are zero, and nil if there is no solution.
	X *matrix.Matrix
	// Kernel has the basis of matrix.Kernel as its columns.
	Kernel  *matrix.Matrix
	Proviso Proviso
}

// Solve solves a linear system of any shape and rank. The right side may have several columns.
func Solve(a, b *matrix.Matrix) *Solution {
	e := matrix.Beside(a, b).Echelon()
	rank, _ := slices.BinarySearch(e.Cols, a.Cols)
	s := &Solution{Rank: rank, Proviso: nonzero(e.Minor)}
	if rank < len(e.Cols) {
		e = a.Echelon()
		s.Kernel, s.Proviso.Nonzero = e.Kernel(), []field.Elem{s.Proviso.Nonzero[0], e.Minor}
		return s
	}
	// Each column of b is free, and gives the vector (-x, 1) of the kernel of the whole.
	whole, unknowns := e.Kernel(), matrix.Span(0, a.Cols)
	s.Kernel = whole.Select(unknowns, matrix.Span(0, a.Cols-rank))
	s.X = whole.Select(unknowns, matrix.Span(a.Cols-rank, whole.Cols)).Neg()
	return s
}
