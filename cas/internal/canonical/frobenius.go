package canonical

import (
	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/matrix"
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

// FrobeniusBasis returns an invertible t with a*t = t*Companions(Invariants(a)). The proviso covers
// both t and the invariants.
//
// Where the relations h of the generators are in triangular Smith form, h[i, i] annihilates the
// combination of the generators by row i over h[i, i]. Those combinations span a direct sum.
func FrobeniusBasis(a *matrix.Matrix) (t func() *matrix.Matrix, proviso Proviso) {
	k := a.K
	p := presentAsSmith(a, matrix.Identity(k, a.Rows))
	return field.Lazy(func() *matrix.Matrix {
		var basis [][]field.Elem
		weights := p.unitTriangle()
		for i, f := range diagonal(p.relations) {
			if f.Degree() > 0 {
				basis = append(basis, krylov(a, combine(a, p.mix, weights.Row(i)), f.Degree())...)
			}
		}
		return matrix.FromColumns(k, a.Rows, basis...)
	}), nonzero(p.minor)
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
