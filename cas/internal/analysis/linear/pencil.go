package linear

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Pencil is the eigenproblem A x = λ S x, which stands for a user's generalised or polynomial one.
// The two have the same finite eigenvalues, with the same multiplicities, and Back*x is the user's vector.
//
// The way to an ordinary eigenproblem is NewPencil or Linearise, then Finite, and then S⁻¹A. That last
// step is the costly one, so it is left to the solver, which takes it in series or in floating point.
type Pencil struct {
	A, S [][]scalar.Scalar // square, and empty if no eigenvalue is finite
	Back [][]scalar.Scalar // a row for each component of the user's vector
	// Minors were taken to be nonzero. They may hold the small parameter.
	Minors []scalar.Scalar
}

// NewPencil returns the problem A v = λ S v.
func NewPencil(a, s [][]scalar.Scalar) Pencil { return Pencil{A: a, S: s, Back: Identity(len(a))} }

// Linearise returns a companion pencil for the sum of coeffs[i] λ^i v = 0, with at least two coefficients.
// Its unknowns are v, and then each λ^i v_j with i below the degree of column j. So a column of low degree
// brings in no infinite eigenvalues that Finite would have to remove.
func Linearise(a *scalar.Algebra, coeffs [][][]scalar.Scalar) Pencil {
	n := len(coeffs[0])
	degrees, size := make([]int, n), 0
	for j := range degrees {
		degrees[j] = columnDegree(coeffs, j)
		size += degrees[j]
	}
	work.Within(float64(size)*float64(size), a.Meter().Limits().Entries, "entries", "the size of the companion matrix")
	p := Pencil{A: Zeros(size, size), S: Zeros(size, size), Back: Identity(size)[:n]}
	next := n
	for j, degree := range degrees {
		unknown := j // stands for λ^power v_j
		for power := range degree {
			if power > 0 {
				// The new unknown is λ times the one before.
				p.A[next][next], p.S[next][unknown] = scalar.Int(1), scalar.Int(1)
				unknown, next = next, next+1
			}
			for i := range n {
				p.A[i][unknown] = a.Neg(coeffs[power][i][j])
			}
		}
		for i := range n {
			p.S[i][unknown] = coeffs[degree][i][j]
		}
	}
	return p
}

// columnDegree returns the degree of a column of a matrix polynomial, but at least 1.
func columnDegree(coeffs [][][]scalar.Scalar, j int) int {
	degree := len(coeffs) - 1
	hasEntry := func(row []scalar.Scalar) bool { return !row[j].IsPlainZero() }
	for degree > 1 && !slices.ContainsFunc(coeffs[degree], hasEntry) {
		degree--
	}
	return degree
}

// Finite removes the infinite eigenvalues, so that det(S) is not identically zero; it may still vanish at
// the point. It reports false for a singular pencil, in which det(A - λS) is zero for every λ.
//
// If S has a leading term of full rank at the point, that is all that it computes.
func (p Pencil) Finite(a *scalar.Algebra, symbol string, at expand.Point) (finite Pencil, regular bool) {
	first := expand.Matrix(a, p.S, symbol, at).Source(1)
	if !first.IsZero() && first.Coeff(first.Val).Rank() == len(p.S) {
		return p, true
	}
	return p.deflate(a)
}

// deflate is the staircase reduction (Van Dooren 1979). A combination of the equations in which S cancels
// is a constraint C x = 0, free of λ. So x = Z y for a basis Z of the kernel of C, and the other equations
// make a smaller pencil for y. Its determinant is the old one but for a factor free of λ.
func (p Pencil) deflate(alg *scalar.Algebra) (finite Pencil, regular bool) {
	frame := frameOf(alg, p.A, p.S)
	a, s, back := frame.InRows(p.A), frame.InRows(p.S), frame.InRows(p.Back)
	var minors []field.Elem
	for s.Rows > 0 {
		relations := s.Transpose().Echelon()
		independent := relations.Cols
		if len(independent) == s.Rows {
			break
		}
		constraints := relations.Kernel().Transpose().Mul(a).Echelon()
		if len(constraints.Cols) < s.Rows-len(independent) {
			return Pencil{}, false // some combination of the equations is 0 = 0
		}
		minors = append(minors, relations.Minor, constraints.Minor)
		z := constraints.Kernel()
		a, s, back = a.SelectRows(independent).Mul(z), s.SelectRows(independent).Mul(z), back.Mul(z)
	}
	return Pencil{frame.OutRows(a), frame.OutRows(s), frame.OutRows(back), frame.OutAll(minors)}, true
}

// Ordinary returns S⁻¹A, for a pencil that Finite returned and that is not empty. It inverts S exactly,
// which is quick for numbers, and slow for a large matrix with a symbol in it.
func (p Pencil) Ordinary(a *scalar.Algebra) (*scalar.Frame, *matrix.Matrix) {
	frame := frameOf(a, p.A, p.S)
	m, _ := frame.InRows(p.S).Solve(frame.InRows(p.A))
	return frame, m
}
