package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A SimpleRoot solves with a - λ, for a simple eigenvalue λ that was adjoined to the field of a.
//
// Elimination would take n³ products of large algebraic numbers. But the adjugate G(μ) of μ - a is a
// polynomial over the smaller field. The columns of G(λ) are eigenvectors, and with χ = det(μ - a),
//
//	(λ - a) G'(λ) = χ'(λ) - G(λ).
//
// So -G'(λ)/χ'(λ) inverts a - λ up to a multiple of the eigenvector.
type SimpleRoot struct {
	k          *field.Extension
	terms      []*Matrix  // of G, over the base
	slope      field.Elem // χ'(λ)
	derivative func() *Matrix
	factor     func() field.Elem
}

// NewSimpleRoot returns nil unless the eigenvalue generates the field, the entries of a lie below it, and its
// degree is high enough for the method to pay.
func NewSimpleRoot(a *Matrix, value field.Elem) *SimpleRoot {
	k, ok := a.K.(*field.Extension)
	if !ok || k.Degree() < 3 || a.Rows > 4*k.Degree() || !k.Equal(value, k.Gen()) ||
		slices.ContainsFunc(a.Data, func(x field.Elem) bool { return len(k.Coeffs(x)) > 1 }) {
		return nil
	}
	ring := field.PolysOver(k.Base())
	a = a.Map(k.Base(), func(x field.Elem) field.Elem { return ring.Coeff(k.Coeffs(x), 0) })
	charpoly := a.Charpoly()
	s := &SimpleRoot{k: k, terms: make([]*Matrix, a.Rows), slope: k.FromCoeffs(ring.Diff(charpoly))}
	s.terms[a.Rows-1] = Identity(a.K, a.Rows)
	for i := a.Rows - 1; i > 0; i-- {
		s.terms[i-1] = a.Mul(s.terms[i]).AddScalar(charpoly[i])
	}
	s.derivative = field.Lazy(func() *Matrix {
		return New(k, a.Rows, a.Rows, func(i, j int) field.Elem { return k.FromCoeffs(ring.Diff(s.entry(i, j))) })
	})
	s.factor = field.Lazy(func() field.Elem { return k.Neg(k.Inv(s.slope)) })
	return s
}

func (s *SimpleRoot) entry(i, j int) field.Poly {
	coeffs := make([]field.Elem, len(s.terms))
	for n, term := range s.terms {
		coeffs[n] = term.At(i, j)
	}
	return field.PolysOver(s.k.Base()).New(coeffs...)
}

// eigenvector returns the first column of G(λ) that is not zero, as a row.
func (s *SimpleRoot) eigenvector() *Matrix {
	for j := 0; ; j++ {
		if v := New(s.k, 1, len(s.terms), func(_, i int) field.Elem { return s.k.FromCoeffs(s.entry(i, j)) }); !v.IsZero() {
			return v
		}
	}
}

// Solve returns an x for which (a - λ) x - r is a multiple of the eigenvector.
func (s *SimpleRoot) Solve(r *Matrix) *Matrix { return s.derivative().Mul(r).Scale(s.factor()) }

// Gaps returns the condition on the parameters for λ to be simple.
func (s *SimpleRoot) Gaps() field.Provisos { return field.Provisos{}.Nonzero(s.k, s.slope) }
