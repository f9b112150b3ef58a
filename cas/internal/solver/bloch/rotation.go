package bloch

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Rotation is the direct rotation U that takes an invariant subspace of H₀ to that of H.
//
// With the right wave operator Ω = R + X and the left one Λ = L + Y, every part of it is a product of those and a
// function of the small matrix Z = YX.
type Rotation[C any] struct {
	al                   *Algebra[C]
	order                int
	right, left, reduced Series[C]
	powers               []Series[C] // of Z, from the 0th, as long as they are not 0
}

// NewRotation takes Ω, Λ and B through one order, for a subspace of some size. LH₀ must be B₀L.
func NewRotation[C any](al *Algebra[C], size int, right, left, reduced Series[C]) *Rotation[C] {
	r := &Rotation[C]{al: al, order: len(right) - 1, right: right, left: left, reduced: reduced}
	one := &Matrix[C]{}
	for i := range size {
		one.Put(i, i, al.FromRat(number.Int(1)))
	}
	r.powers = []Series[C]{{one}}
	return r
}

// tail returns a series without its term of order 0.
func tail[C any](a Series[C]) Series[C] { return append(Series[C]{nil}, a[1:]...) }

func (r *Rotation[C]) mul(factors ...Series[C]) Series[C] {
	product := factors[len(factors)-1]
	for _, f := range slices.Backward(factors[:len(factors)-1]) {
		product = r.al.Convolve(r.order, f, product)
	}
	return product
}

// function returns the sum of coeff(k)*Z^k.
func (r *Rotation[C]) function(coeff func(k int) number.Rat) Series[C] {
	var terms []Series[C]
	for k := 0; 2*k <= r.order; k++ {
		switch {
		case k < len(r.powers):
		case k == 1:
			r.powers = append(r.powers, r.mul(tail(r.left), tail(r.right)))
		default:
			r.powers = append(r.powers, r.mul(r.powers[1], r.powers[k-1]))
		}
		terms = append(terms, Series[C]{Diagonal(r.al.FromRat(coeff(k)))}, r.powers[k])
	}
	return r.al.Convolve(r.order, terms...)
}

// binomials returns the coefficients of (1 + z)^p.
func binomials(p number.Rat) func(k int) number.Rat {
	return func(k int) number.Rat {
		c := number.Int(1)
		for j := range k {
			c = c.Mul(p.Sub(number.Int(j))).Div(number.Int(j + 1))
		}
		return c
	}
}

func (r *Rotation[C]) inverseRoot() Series[C] { return r.function(binomials(number.Frac(-1, 2))) }

// Hamiltonian returns the block of U⁻¹HU, which is (1 + Z)^(1/2) B (1 + Z)^(-1/2).
func (r *Rotation[C]) Hamiltonian() Series[C] {
	return r.mul(r.function(binomials(number.Frac(1, 2))), r.reduced, r.inverseRoot())
}

// Columns returns UR.
func (r *Rotation[C]) Columns() Series[C] { return r.mul(r.right, r.inverseRoot()) }

// Rows returns LU⁻¹.
func (r *Rotation[C]) Rows() Series[C] { return r.mul(r.inverseRoot(), r.left) }

// Transform returns the block of U⁻¹AU.
func (r *Rotation[C]) Transform(a Series[C]) Series[C] {
	root := r.inverseRoot()
	return r.mul(root, r.left, a, r.right, root)
}

// Change returns U - 1. With f = (1 + Z)^(-1/2), it is (Ωf - R)L - RfY + X((f - 1)/Z)Y.
func (r *Rotation[C]) Change() Series[C] {
	x, y, basis := tail(r.right), tail(r.left), r.negatedBasis()
	quotient := r.function(func(k int) number.Rat { return binomials(number.Frac(-1, 2))(k + 1) })
	return r.al.Convolve(r.order, tail(r.Columns()), r.left[:1], r.mul(basis, r.inverseRoot()), y,
		r.mul(x, quotient), y)
}

// Generator returns the logarithm of U. With f = atan(√Z)/√Z, it is XfL - RfY.
func (r *Rotation[C]) Generator() Series[C] {
	f := r.function(func(k int) number.Rat { return number.Frac(1-2*(k%2), 2*k+1) })
	return r.al.Convolve(r.order, r.mul(tail(r.right), f), r.left[:1], r.mul(r.negatedBasis(), f), tail(r.left))
}

func (r *Rotation[C]) negatedBasis() Series[C] {
	return Series[C]{r.al.Scale(r.right[0], r.al.FromRat(number.Int(-1)))}
}
