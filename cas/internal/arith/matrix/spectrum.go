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
