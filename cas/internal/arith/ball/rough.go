package ball

import (
	"math"
	"math/big"
)

// A rough is the complex number z*2^e: a float with an exponent that does not overflow. It carries
// no bound on its error, and only guides the search for roots.
type rough struct {
	z complex128
	e int
}

var roughOne = rough{z: 1}

// newRough rescales only when z drifts far from 1, which is seldom.
func newRough(z complex128, e int) rough {
	size := math.Abs(real(z)) + math.Abs(imag(z))
	if size == 0 || 0x1p-100 < size && size < 0x1p100 {
		return rough{z, e}
	}
	_, shift := math.Frexp(size)
	return rough{scale(z, -shift), e + shift}
}

func scale(z complex128, e int) complex128 {
	e = max(e, -2000)
	return complex(math.Ldexp(real(z), e), math.Ldexp(imag(z), e))
}

func roughOf(z Complex) rough {
	part := func(x Real, unit complex128) rough {
		if x.n == nil {
			return rough{}
		}
		f, e := leading(x.n)
		return newRough(complex(f, 0)*unit, e+x.e)
	}
	return part(z.Re, 1).add(part(z.Im, 1i)).settled()
}

// settled moves a moderate exponent into the float, where sums need no alignment.
func (a rough) settled() rough {
	if a.e == 0 || a.e < -600 || a.e > 600 {
		return a
	}
	return newRough(scale(a.z, a.e), 0)
}

// exact returns a as a ball, with parts that end at the same bit.
func (a rough) exact() Complex {
	e := a.size().e - 60
	z := scale(a.z, a.e-e)
	return Complex{dyadic(big.NewInt(int64(real(z))), e), dyadic(big.NewInt(int64(imag(z))), e)}
}

// size is |a| to within a factor of √2.
func (a rough) size() bound { return newBound(math.Abs(real(a.z))+math.Abs(imag(a.z)), a.e) }

func (a rough) abs() rough {
	return rough{complex(math.Abs(real(a.z))+math.Abs(imag(a.z)), 0), a.e}
}

func (a rough) add(b rough) rough {
	switch {
	case a.e == b.e:
		return newRough(a.z+b.z, a.e)
	case a.z == 0:
		return b
	case b.z == 0:
		return a
	case a.e < b.e:
		a, b = b, a
	}
	return newRough(a.z+scale(b.z, b.e-a.e), a.e)
}

func (a rough) sub(b rough) rough { return a.add(rough{-b.z, b.e}) }
func (a rough) mul(b rough) rough { return newRough(a.z*b.z, a.e+b.e) }

// inv returns 1/a, or 0 for 0: a step of the search that divides by zero is merely a poor step.
func (a rough) inv() rough {
	if a.z == 0 {
		return a
	}
	re, im := real(a.z), imag(a.z)
	norm := re*re + im*im
	return newRough(complex(re/norm, -im/norm), -a.e)
}
