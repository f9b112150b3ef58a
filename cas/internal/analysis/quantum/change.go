package quantum

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Change of the basis of the rows is a constant matrix, with its inverse. The zero value changes nothing.
type Change struct {
	ring        operator.Ring
	Right, Left operator.Matrix
}

func newChange(r operator.Ring, right, left [][]scalar.Scalar) Change {
	return Change{r, seq.MapRows(right, operator.Constant), seq.MapRows(left, operator.Constant)}
}

// ChangeTo returns the change to a basis that starts with the vectors of a subspace.
func ChangeTo(r operator.Ring, s subspace.Subspace) Change {
	frame := r.A.Frame(s.Scalars()...)
	basis := s.Basis(frame)
	return newChange(r, frame.OutRows(basis.Right), frame.OutRows(basis.Left))
}

// In returns a matrix in the new basis.
func (c Change) In(x operator.Matrix) operator.Matrix { return c.between(c.Left, x, c.Right) }

// Out undoes In.
func (c Change) Out(x operator.Matrix) operator.Matrix { return c.between(c.Right, x, c.Left) }

func (c Change) between(left, x, right operator.Matrix) operator.Matrix {
	if left == nil {
		return x
	}
	return c.ring.MatrixMul(left, c.ring.MatrixMul(x, right))
}

// Entries returns those of a matrix at order 0, as scalars in the number operators. It fails unless they are such.
func Entries(r operator.Ring, h0 operator.Matrix) [][]scalar.Scalar {
	return seq.MapRows(h0, func(x *operator.Operator) scalar.Scalar {
		energy, fault := r.Diagonal(x)
		if fault != nil {
			work.Fail("at order 0 H must be a function of the number operators, but it has the term %s. Multiply "+
				"that by the small parameter, or change to modes in which it is diagonal", r.Brief(fault))
		}
		return energy
	})
}

// Constants returns the block of such entries at some rows, less the part of its diagonal that depends on the
// occupations. That must be a multiple of the identity.
func Constants(a *scalar.Algebra, entries [][]scalar.Scalar, rows []int) (block [][]scalar.Scalar) {
	first, vacuum := entries[rows[0]][rows[0]], operator.Occupations{}
	for _, symbol := range operator.Numbers(a, first) {
		vacuum[symbol] = scalar.Int(0)
	}
	shared := a.Sub(first, a.Subs(first, vacuum))
	for _, i := range rows {
		block = append(block, seq.Map(rows, func(j int) scalar.Scalar {
			x := entries[i][j]
			if i == j {
				x = a.Sub(x, shared)
			}
			if len(operator.Numbers(a, x)) > 0 {
				work.Fail("the eigenvectors of H at order 0 must not depend on the occupations, and entry [%d, %d], "+
					"which is %s, may make them. Change to a basis in which H is diagonal there", i+1, j+1, a.Brief(entries[i][j]))
			}
			return x
		}))
	}
	return block
}

// diagonalise returns the change that makes a matrix at order 0 diagonal. It mixes only rows that are coupled.
func diagonalise(r operator.Ring, h0 operator.Matrix, rule operator.Rule) Change {
	a, entries := r.A, Entries(r, h0)
	pattern := seq.MapRows(entries, func(x scalar.Scalar) scalar.Scalar {
		if a.IsZero(x) {
			return scalar.Int(0)
		}
		return scalar.Int(1)
	})
	sets := matrix.Components(a.Frame().InRows(pattern))
	if len(sets) == len(h0) {
		return Change{}
	}
	right, left := linear.Identity(len(h0)), linear.Identity(len(h0))
	for _, set := range slices.DeleteFunc(sets, func(set []int) bool { return len(set) == 1 }) {
		requireAlike(rule, len(h0), set)
		levels := subspace.Levels(a, Constants(a, entries, set))
		counts := seq.Map(levels, func(lv subspace.Level) int { return lv.Count })
		s := subspace.OfLevels(levels, effective.AllOf(counts, matrix.Span(0, len(levels))), false)
		for k, j := range set {
			for l, i := range set {
				right[i][j], left[j][i] = s.Vectors[k][l], s.Duals[k][l]
			}
		}
	}
	c := newChange(r, right, left)
	for i, row := range c.In(h0) {
		for j, x := range row {
			if i != j && !r.IsZero(x) {
				work.Fail("at order 0 H has a Jordan block in row %d, which a matrix of operators may not have. "+
					"Use matrix_of(...) first", i+1)
			}
		}
	}
	return c
}

// requireAlike fails unless the rule treats some coupled rows alike, so that it holds in any basis of them.
func requireAlike(rule operator.Rule, size int, set []int) {
	for _, i := range set {
		for j := range size {
			if rule(i, j, nil) != rule(set[0], j, nil) {
				work.Fail("row %d is coupled at order 0 to row %d, so they cannot be treated apart. Keep them together, or "+
					"choose with subspace=, levels= or near=", set[0]+1, i+1)
			}
		}
	}
}
