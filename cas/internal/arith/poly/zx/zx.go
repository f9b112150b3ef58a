// Package zx has dense polynomials in one variable over the integers.
package zx

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Poly has its coefficients in ascending powers. They may be shared, so only their maker changes them.
type Poly []*big.Int

var zero = new(big.Int)

// Zeros returns n coefficients that are 0.
func Zeros(n int) Poly {
	f := make(Poly, n)
	for i := range f {
		f[i] = zero
	}
	return f
}

// FromResidues returns the representatives from 0 on.
func FromResidues(a zp.Poly) Poly {
	f := make(Poly, len(a))
	for i, c := range a {
		f[i] = new(big.Int).SetUint64(c)
	}
	return f
}

// Degree is one less than the number of coefficients.
func (f Poly) Degree() int { return len(f) - 1 }

// Lead returns the last coefficient.
func (f Poly) Lead() *big.Int { return f[len(f)-1] }

// Apply returns op of each coefficient c. The z that op gets is new, to hold the result.
func (f Poly) Apply(op func(z, c *big.Int) *big.Int) Poly {
	g := make(Poly, len(f))
	for i, c := range f {
		g[i] = op(new(big.Int), c)
	}
	return g
}

// Residues returns f modulo p.
func (f Poly) Residues(p number.Modulus) zp.Poly {
	a := make(zp.Poly, len(f))
	for i, c := range f {
		a[i] = p.Big(c)
	}
	return zp.Trim(a)
}

// Diff returns the derivative.
func (f Poly) Diff() Poly {
	d := make(Poly, f.Degree())
	for i := range d {
		d[i] = new(big.Int).Mul(f[i+1], big.NewInt(int64(i+1)))
	}
	return d
}

// Content returns the gcd of the coefficients, with the sign of the leading one.
func (f Poly) Content(m *work.Meter) *big.Int {
	content := f.Lead()
	for _, c := range f {
		m.Check()
		content = number.GCD(content, c)
	}
	if f.Lead().Sign() < 0 {
		return new(big.Int).Neg(content)
	}
	return content
}

// Primitive returns f over its content.
func (f Poly) Primitive(m *work.Meter) Poly {
	content := f.Content(m)
	return f.Apply(func(z, c *big.Int) *big.Int { return z.Quo(c, content) })
}

// Divide returns f/g if it has integer coefficients of at most maxBits.
func (f Poly) Divide(m *work.Meter, g Poly, maxBits int) (Poly, bool) {
	n := g.Degree()
	q := Zeros(len(f) - n)
	for k := f.Degree(); k >= 0; k-- {
		c := ProductCoeff(m, q, g, k)
		if c.Sub(f[k], c); k >= n {
			q[k-n], c = new(big.Int).QuoRem(c, g.Lead(), new(big.Int))
		}
		if c.Sign() != 0 || k >= n && q[k-n].BitLen() > maxBits {
			return nil, false
		}
	}
	return q, true
}

// ProductCoeff returns the coefficient of x^k in f*g.
func ProductCoeff(m *work.Meter, f, g Poly, k int) *big.Int {
	var sum number.IntSum
	AddProductCoeff(m, &sum, f, g, k)
	return sum.Take()
}

// AddProductCoeff adds that coefficient to a sum.
func AddProductCoeff(m *work.Meter, sum *number.IntSum, f, g Poly, k int) {
	for i := max(0, k-len(g)+1); i <= min(k, len(f)-1); i++ {
		m.Check()
		sum.AddProduct(f[i], g[k-i])
	}
}

// Scale returns c*f.
func (f Poly) Scale(c *big.Int) Poly {
	return f.Apply(func(z, x *big.Int) *big.Int { return z.Mul(x, c) })
}

// Deflate returns g, where f is g(x^stride).
func (f Poly) Deflate(stride int) Poly {
	g := make(Poly, f.Degree()/stride+1)
	for i := range g {
		g[i] = f[i*stride]
	}
	return g
}

// Inflate returns f(x^stride).
func (f Poly) Inflate(stride int) Poly {
	g := Zeros(f.Degree()*stride + 1)
	for i, c := range f {
		g[i*stride] = c
	}
	return g
}

// At returns the value at n, which may be held in scratch.
func (f Poly) At(n, scratch *big.Int) *big.Int {
	value := f[len(f)-1]
	for _, c := range slices.Backward(f[:len(f)-1]) {
		value = scratch.Add(scratch.Mul(value, n), c)
	}
	return value
}
