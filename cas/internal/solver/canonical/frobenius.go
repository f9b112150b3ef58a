package canonical

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// Invariants returns the invariant factors of a square matrix that are not 1. Each divides the
// next, the last is the minimal polynomial, and their product is the characteristic polynomial.
func Invariants(a *matrix.Matrix) []field.Poly {
	if isUnreduced(a) {
		return []field.Poly{a.Charpoly()}
	}
	return Jordan(a).Invariants()
}

// Companions returns the Frobenius form with these invariant factors. Each block has ones below its
// diagonal, and the negated coefficients in its last column.
func Companions(k field.Field, invariants []field.Poly) *matrix.Matrix {
	blocks := make([]*matrix.Matrix, len(invariants))
	for n, f := range invariants {
		blocks[n] = matrix.New(k, f.Degree(), f.Degree(), func(i, j int) field.Elem {
			switch {
			case j == f.Degree()-1:
				return k.Neg(f[i])
			case i == j+1:
				return k.One()
			}
			return k.Zero()
		})
	}
	return matrix.BlockDiagonal(k, blocks...)
}

// A FrobeniusForm has the invariant factors of a square matrix a. All else is computed on demand.
type FrobeniusForm struct {
	// Invariants are as the function Invariants returns them.
	Invariants []field.Poly
	// T is invertible, and a*T = T*Companions(Invariants).
	T func() *matrix.Matrix
	// Proviso covers the invariants, and FullProviso T too.
	Proviso, FullProviso func() Proviso
}

// Frobenius returns the Frobenius form of a square matrix.
func Frobenius(a *matrix.Matrix) *FrobeniusForm {
	units := matrix.Identity(a.K, a.Rows)
	p := field.Lazy(func() *presentation { return presentAsSmith(a, units) })
	invariants := Invariants(a)
	return &FrobeniusForm{
		Invariants:  invariants,
		T:           field.Lazy(func() *matrix.Matrix { return cyclicBasis(a, p()) }),
		Proviso:     func() Proviso { return InvariantsProviso(a, invariants) },
		FullProviso: func() Proviso { return nonzero(p().minor) },
	}
}

// cyclicBasis takes relations h in triangular Smith form. Then h[i, i] annihilates the combination
// of the generators by row i over h[i, i], and those combinations generate a direct sum.
func cyclicBasis(a *matrix.Matrix, p *presentation) *matrix.Matrix {
	var basis [][]field.Elem
	weights := p.unitTriangle()
	for i := range weights.Rows {
		if degree := p.relations.At(i, i).Degree(); degree > 0 {
			basis = append(basis, krylov(a, combine(a, p.mix, weights.Row(i)), degree)...)
		}
	}
	return matrix.FromColumns(a.K, a.Rows, basis...)
}

// krylov returns the n vectors v, a*v, ...
func krylov(a *matrix.Matrix, v []field.Elem, n int) [][]field.Elem {
	sequence := [][]field.Elem{v}
	for len(sequence) < n {
		sequence = append(sequence, a.Apply(sequence[len(sequence)-1]))
	}
	return sequence
}

// combine returns the sum of weights[j](a) applied to column j of vectors, by Horner's rule.
func combine(a, vectors *matrix.Matrix, weights []field.Poly) []field.Elem {
	column := &matrix.Poly{K: a.K, Rows: len(weights), Cols: 1, Data: weights}
	sum := matrix.Zero(a.K, a.Rows, 1)
	for power := column.Transpose().RowDegree(0); power >= 0; power-- {
		sum = a.Mul(sum).Add(vectors.Mul(column.Coeff(power)))
	}
	return sum.Data
}
