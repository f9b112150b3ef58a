package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// Spectrum returns the irreducible factors of the characteristic polynomial, in a fixed order.
// It factors block by block, so the spectrum of a triangular matrix costs nothing.
func (a *Matrix) Spectrum() []field.PolyPower {
	ring := field.PolysOver(a.K)
	var spectrum []field.PolyPower
	for _, block := range a.DiagonalBlocks() {
		factors := []field.PolyPower{{Base: block.blockCharpoly(), Exp: 1}}
		if block.Rows > 1 {
			factors = field.Factor(a.K, factors[0].Base)
		}
		for _, f := range factors {
			at, found := slices.BinarySearchFunc(spectrum, f.Base, func(p field.PolyPower, g field.Poly) int { return ring.Compare(p.Base, g) })
			if found {
				spectrum[at].Exp += f.Exp
			} else {
				spectrum = slices.Insert(spectrum, at, f)
			}
		}
	}
	return spectrum
}

// PrimarySpace returns the invariant subspace of a factor f.Base^f.Exp of the characteristic
// polynomial that is prime to its cofactor. The basis is the rows of an echelon form.
func (a *Matrix) PrimarySpace(f field.PolyPower) *Echelon {
	if f.Exp == 1 && f.Base.Degree() == 1 {
		if root := NewSimpleRoot(a, a.K.Neg(f.Base[0])); root != nil {
			return root.eigenvector().Echelon()
		}
	}
	step := a.Eval(f.Base)
	for power, index := step, 1; ; power, index = power.Mul(step), index+1 {
		if kernel := power.Kernel(); kernel.Cols == f.Base.Degree()*f.Exp {
			return kernel.Transpose().Echelon()
		}
		if index >= f.Exp {
			panic("matrix: PrimarySpace of a polynomial that is not a primary factor")
		}
	}
}

// Semisimple returns the diagonalisable part S of a = S + N, where N is nilpotent and commutes with S, and the minimal
// polynomial of S. Newton's iteration on that polynomial finds it with no eigenvalue (Chevalley).
func (a *Matrix) Semisimple() (s *Matrix, minimal field.Poly) {
	ring := field.PolysOver(a.K)
	minimal = ring.One()
	for _, f := range field.SquareFree(a.K, a.Charpoly()) {
		minimal = ring.Mul(minimal, f.Base)
	}
	for s = a; minimal.Degree() < a.Rows; {
		residual := s.Eval(minimal)
		if residual.IsZero() {
			break
		}
		s = s.Sub(residual.Mul(s.Eval(ring.Diff(minimal)).Inverse()))
	}
	return s, minimal
}

// JordanSize returns the size of the largest Jordan block.
func (a *Matrix) JordanSize() int {
	s, _ := a.Semisimple()
	nilpotent, size := a.Sub(s), 1
	for power := nilpotent; !power.IsZero(); power = power.Mul(nilpotent) {
		size++
	}
	return size
}
