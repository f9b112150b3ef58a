// Package zp has dense polynomials in one variable modulo a word-sized prime: arithmetic, greatest
// common divisors, interpolation and factoring. The modular algorithms above it all end here.
package zp

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Poly lists residues from the constant term up, with no leading zero. The zero polynomial is
// empty and the degree is len - 1. No operation changes its operands, and a result may share
// memory with one of them.
type Poly = []uint64

// A Ring is the polynomials modulo one prime.
type Ring struct {
	Mod   number.Modulus
	Meter *work.Meter
}

// Over returns the ring of polynomials modulo a prime.
func Over(m *work.Meter, mod number.Modulus) Ring { return Ring{mod, m} }

// Trim drops leading zeros.
func Trim(a []uint64) Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Add returns a + b.
func (r Ring) Add(a, b Poly) Poly {
	c := make(Poly, max(len(a), len(b)))
	copy(c, a)
	r.addTo(c, b)
	return Trim(c)
}

// Sub returns a - b.
func (r Ring) Sub(a, b Poly) Poly {
	c := make(Poly, max(len(a), len(b)))
	copy(c, a)
	r.subFrom(c, b)
	return Trim(c)
}

func (r Ring) addTo(dst, src []uint64) {
	for i, x := range src {
		dst[i] = r.Mod.Add(dst[i], x)
	}
}

func (r Ring) subFrom(dst, src []uint64) {
	for i, x := range src {
		dst[i] = r.Mod.Sub(dst[i], x)
	}
}

// Scale returns c*a.
func (r Ring) Scale(a Poly, c uint64) Poly {
	if c == 1 {
		return a
	}
	b := make(Poly, len(a))
	r.Mod.AddMul(b, a, c)
	return Trim(b)
}

// Monic returns a over its leading coefficient, or 0 for 0.
func (r Ring) Monic(a Poly) Poly {
	if len(a) == 0 {
		return a
	}
	return r.Scale(a, r.Mod.Inv(a[len(a)-1]))
}

// Diff returns the derivative of a.
func (r Ring) Diff(a Poly) Poly {
	d := make(Poly, max(len(a)-1, 0))
	for i := range d {
		d[i] = r.Mod.Mul(a[i+1], r.Mod.Int64(int64(i+1)))
	}
	return Trim(d)
}

// Eval returns a(x).
func (r Ring) Eval(a Poly, x uint64) uint64 {
	var y uint64
	for _, c := range slices.Backward(a) {
		y = r.Mod.Add(r.Mod.Mul(y, x), c)
	}
	return y
}

// Shift returns a(x + c).
func (r Ring) Shift(a Poly, c uint64) Poly {
	b := slices.Clone(a)
	for i := len(b) - 2; i >= 0; i-- {
		r.Meter.Check()
		r.Mod.AddMul(b[i:], b[i+1:], c)
	}
	return b
}

// Random returns a random polynomial of degree less than n.
func (r Ring) Random(rng *rand.Rand, n int) Poly {
	a := make(Poly, n)
	for i := range a {
		a[i] = rng.Uint64N(r.Mod.P)
	}
	return Trim(a)
}

func reversed(a []uint64) []uint64 {
	b := slices.Clone(a)
	slices.Reverse(b)
	return b
}
