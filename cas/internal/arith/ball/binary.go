package ball

import (
	"math"
	"math/big"
)

// Sizes as powers of two, for error analysis that needs no more than that.
const (
	// Negligible is the binary exponent of 0, and Boundless that of a ball that is not finite. Sums of a few
	// of them do not overflow.
	Negligible = -1 << 56
	Boundless  = 1 << 58
)

func (a bound) exponent() int {
	switch {
	case a.isZero():
		return Negligible
	case a.isInf():
		return Boundless
	}
	return a.e
}

// Exponent returns an e such that all of z is at most 2^e in modulus.
func (z Complex) Exponent() int { return z.reach().exponent() }

// RadiusExponent returns an e such that all of z is within 2^e of its midpoint.
func (z Complex) RadiusExponent() int { return z.radius().exponent() }

// Midpoint returns that of z, as an exact ball.
func (z Complex) Midpoint() Complex { return z.mid() }

// WithError allows for a further error of modulus 2^e, which is real if onAxis.
func (z Complex) WithError(e int, onAxis bool) Complex {
	switch {
	case e > maxExponent:
		return wholePlane
	case e < Negligible/2:
		return z
	}
	return z.widen(pow2(e), onAxis)
}

// GaussianInteger returns exactly re + i*im.
func GaussianInteger(re, im *big.Int) Complex {
	return Complex{dyadic(new(big.Int).Set(re), 0), dyadic(new(big.Int).Set(im), 0)}
}

// Nearest returns the parts of the Gaussian integer that is nearest to the midpoint.
func (z Complex) Nearest() (re, im *big.Int) {
	part := func(x Real) *big.Int {
		if x.n == nil {
			return new(big.Int)
		}
		twice := shifted(x.n, x.e+1)
		return twice.Add(twice, big.NewInt(1)).Rsh(twice, 1)
	}
	return part(z.Re), part(z.Im)
}

// OnGrid returns the multiple of 2^e that is nearest to the midpoint, with no more bits than it needs.
func (z Complex) OnGrid(e int) Complex {
	w := GaussianInteger(z.shift(-e).Nearest()).shift(e)
	return Complex{dyadic(w.Re.Dyadic()), dyadic(w.Im.Dyadic())}
}

// Float returns a float and a bound on its distance from every point of z. One of them is not finite if z is too large.
func (z Complex) Float() (mid complex128, radius float64) {
	mid, r := z.Complex128(), z.radius()
	rounding := 0x1p-50*(math.Abs(real(mid))+math.Abs(imag(mid))) + 0x1p-1000
	return mid, (math.Ldexp(r.m, min(max(r.e, -2000), 2000)) + rounding) * (1 + slack)
}
