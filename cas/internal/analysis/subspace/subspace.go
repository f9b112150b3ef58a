// Package subspace finds what effective needs of an exact matrix at order 0: an invariant subspace with an invariant
// complement, given by vectors or by eigenvalues, and the inverse square root of an overlap.
//
// A subspace of a Hermitian matrix gets an orthogonal basis, and the squares of its lengths. Their roots would double
// the degree of the field for each vector, so they come in only when a result is written out.
package subspace

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Subspace has Vectors that span it, and Duals that vanish on its complement, with Duals[i]·Vectors[j] = δᵢⱼ.
type Subspace struct {
	Vectors, Duals [][]scalar.Scalar
	// Squares are those of the lengths, if the vectors are orthogonal. Otherwise it is nil.
	Squares []scalar.Scalar
	// Nonzero are what keeps the vectors that were given independent.
	Nonzero []scalar.Scalar
}

// Spanned returns the subspace of some vectors, and fails unless it can be separated. If the matrix leaves the
// complement open, that is orthogonal.
func Spanned(a *scalar.Algebra, rows, vectors [][]scalar.Scalar, hermitian bool) Subspace {
	dagger := linear.Dagger(a.Aside(), vectors)
	frame := a.Frame(slices.Concat(slices.Concat(rows, vectors, dagger)...)...)
	h, right, left := frame.InRows(rows), frame.InRows(vectors).Transpose(), frame.InRows(dagger).Transpose()
	pivots := right.Pivots()
	if dependent := matrix.Complement(pivots.Cols, right.Cols); len(dependent) > 0 {
		if j := dependent[0]; right.SelectCols([]int{j}).IsZero() {
			work.Fail("vector %d of the subspace is zero. Remove it", j+1)
		}
		work.Fail("vector %d of the subspace is a combination of those before it. Remove it", dependent[0]+1)
	}
	gram := left.Mul(right)
	left = gram.Inverse().Mul(left)
	image := h.Mul(right)
	beyond := image.Sub(right.Mul(left.Mul(image)))
	for j := range vectors {
		if slices.ContainsFunc(beyond.Col(j), func(x field.Elem) bool { return field.Nonzero(h.K, x) }) {
			FailToSpan(j, "to "+Brief(a, frame.OutAll(image.Col(j)))+", which is not in it")
		}
	}
	if hermitian {
		right, left, squares := orthogonalise(right, left, gram)
		return out(frame, right, left, squares)
	}
	s := out(frame, right, alongComplement(h, right, left), nil)
	s.Nonzero = linear.RankProvisos(frame, right, pivots)
	return s
}

// FailToSpan says that H₀ takes a vector, from 0, out of the subspace.
func FailToSpan(vector int, where string) {
	work.Fail("the subspace is not invariant at order 0: H takes its vector %d %s. "+
		"Give eigenvectors of H at order 0, or choose with levels= or near=", vector+1, where)
}

// Brief writes a vector for a message.
func Brief(a *scalar.Algebra, vector []scalar.Scalar) string {
	const mostShown = 12
	text := ""
	for i, x := range vector {
		if i == mostShown {
			return "[" + text[2:] + ", ...]"
		}
		text += ", " + a.Brief(x)
	}
	return "[" + text[2:] + "]"
}

func out(frame *scalar.Frame, right, left *matrix.Matrix, squares []field.Elem) Subspace {
	s := Subspace{Vectors: frame.OutRows(right.Transpose()), Duals: frame.OutRows(left)}
	if squares != nil {
		s.Squares = frame.OutAll(squares)
	}
	return s
}

// orthogonalise is the method of Gram and Schmidt, as elimination in the matrix of inner products. It leaves R with
// gram = R†DR, and returns the vectors times R⁻¹, their duals, and D.
func orthogonalise(right, left, gram *matrix.Matrix) (vectors, duals *matrix.Matrix, squares []field.Elem) {
	k, r := gram.K, gram.Clone()
	for i := range r.Rows {
		squares = append(squares, r.At(i, i))
		pivot := r.SelectRows([]int{i}).Scale(k.Inv(r.At(i, i)))
		r.SetBlock(i, 0, pivot)
		for below := i + 1; below < r.Rows; below++ {
			if !k.IsZero(r.At(below, i)) {
				r.SetBlock(below, 0, r.SelectRows([]int{below}).Sub(pivot.Scale(r.At(below, i))))
			}
		}
	}
	return right.Mul(r.Inverse()), r.Mul(left), squares
}

// alongComplement changes some duals of an invariant subspace into those that vanish on an invariant complement.
// In their basis h is [A C; 0 D], and the change is the rotation that removes C, which is exact at its first order.
func alongComplement(h, right, left *matrix.Matrix) *matrix.Matrix {
	ar, basis := &effective.Exact{K: h.K}, complete(right, left)
	states, rest := matrix.Span(0, right.Cols), matrix.Span(right.Cols, h.Rows)
	if h = basis.In(ar, h); h == nil || h.Select(states, rest).IsZero() {
		return left
	}
	blocks := ar.Mask(h, func(i, j int) bool { return i < len(states) == (j < len(states)) })
	terms := []*matrix.Matrix{blocks, h.Sub(blocks)}
	t := ar.Transform(func(m int) *matrix.Matrix { return terms[m] }, nil, nil, effective.Basis[*matrix.Matrix]{},
		effective.Goal{Size: h.Rows, States: states}, 1)
	if t.HasDegeneracy() && t.Obstacles(1)[1] != nil {
		work.Fail("at order 0 a Jordan chain leads into the subspace from a degenerate state outside it, so it " +
			"cannot be separated. Include the whole chain, or choose with levels= or near=")
	}
	return left.Sub(t.Rotation()[1].Select(states, rest).Mul(basis.Left.SelectRows(rest)))
}

// complete adds a basis of the kernel of the duals.
func complete(right, left *matrix.Matrix) effective.Basis[*matrix.Matrix] {
	e := left.Echelon()
	// Each vector of the kernel is 1 in a coordinate of its own, so there the projector on the kernel has its dual.
	free := matrix.Complement(e.Cols, left.Cols)
	duals := matrix.Identity(left.K, left.Cols).SelectRows(free)
	if len(free) > 0 {
		duals = duals.Sub(right.SelectRows(free).Mul(left))
	}
	return effective.Basis[*matrix.Matrix]{Right: matrix.Beside(right, e.Kernel()), Left: matrix.Stack(left, duals)}
}

// Scalars returns what a frame must hold for Basis.
func (s Subspace) Scalars() []scalar.Scalar {
	return slices.Concat(slices.Concat(s.Vectors, s.Duals)...)
}

// Basis returns one of the whole space that starts with the vectors, and goes on in their complement.
func (s Subspace) Basis(frame *scalar.Frame) effective.Basis[*matrix.Matrix] {
	return complete(frame.InRows(s.Vectors).Transpose(), frame.InRows(s.Duals))
}

// States returns those that the vectors and their duals are, if they are of the standard basis.
func (s Subspace) States() (states []int, ok bool) {
	for i, vector := range s.Vectors {
		state := slices.IndexFunc(vector, func(x scalar.Scalar) bool { return !x.IsPlainZero() })
		for j := range vector {
			for _, x := range []scalar.Scalar{vector[j], s.Duals[i][j]} {
				if n, whole := x.Int(); !whole || j == state && n != 1 || j != state && n != 0 {
					return nil, false
				}
			}
		}
		states = append(states, state)
	}
	return states, true
}

// OfStates returns the subspace of some vectors of the standard basis.
func OfStates(size int, states []int) Subspace {
	vectors := linear.Zeros(len(states), size)
	for i, state := range states {
		vectors[i][state] = scalar.Int(1)
	}
	return Subspace{Vectors: vectors, Duals: vectors}
}

// Ratio returns what an entry of a matrix is multiplied by when the vectors are given the length 1.
func (s Subspace) Ratio(a *scalar.Algebra, i, j int) scalar.Scalar {
	if s.Squares == nil || a.Same(s.Squares[i], s.Squares[j]) {
		return scalar.Int(1)
	}
	return a.Div(a.Sqrt(s.Squares[i]), a.Sqrt(s.Squares[j]))
}

// Normalised gives orthogonal vectors the length 1.
func (s Subspace) Normalised(a *scalar.Algebra) Subspace {
	if s.Squares == nil {
		return s
	}
	var unit Subspace
	for i, square := range s.Squares {
		length := a.Sqrt(square)
		unit.Vectors = append(unit.Vectors, linear.Scaled(a, s.Vectors[i:i+1], a.Inv(length))...)
		unit.Duals = append(unit.Duals, linear.Scaled(a, s.Duals[i:i+1], length)...)
	}
	return unit
}
