package special

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Gamma encloses Γ(z).
func Gamma(c ball.Context, z ball.Complex) ball.Complex { return calc{c}.gamma(z) }

func (k calc) gamma(z value) value {
	return k.overBall(z, z.IsReal(), calc.gammaAt, func(centre value) float64 {
		rate := lg(k.rough().polygamma(0, z))
		return lg(centre) + rate + math.Log2E*math.Exp2(rate+lgRadius(z))
	})
}

// inverseGamma returns 1/Γ(z), which has no pole.
func (k calc) inverseGamma(z value) value {
	if z.Re.Float64() < 0.5 {
		return k.Div(k.Mul(k.sinPi(z), k.gamma(k.shifted(z.Neg(), 1))), k.pi())
	}
	return k.Inv(k.gamma(z))
}

func (k calc) gammaAt(z value) value {
	if n, ok := whole(z); ok && 0 < n && n <= k.Bits() {
		return k.factorial(n - 1)
	}
	if z.Re.Sign() < 0 {
		return k.Div(k.pi(), k.Mul(k.sinPi(z), k.gammaAt(k.shifted(z.Neg(), 1))))
	}
	if !z.Re.Below(40) {
		return ball.Unbounded()
	}
	// Bernoulli numbers cost as the cube of their count, so at high precision a longer shift pays.
	far, shift := k.Bits()/4+k.Bits()*min(k.Bits(), 1<<14)/(1<<14), 0
	if lg(z) < math.Log2(float64(far)) {
		shift = far + 1 - int(z.Re.Float64())
	}
	wide := k.more(8 + 2*excess(k.plus(z, shift)))
	return k.Div(k.Exp(wide.stirling(wide.plus(z, shift))), wide.rising(z, 0, shift))
}

// stirling returns log Γ(z), where Re z ≥ 0 and |z| is at least a fifth of the bits. The error is at most the first
// term that is left out, times 2^n for the n-th (DLMF 5.11(ii)).
func (k calc) stirling(z value) value {
	// That term is below 4 (2n - 2)!/((2π)^2n |z|^(2n-1)).
	size := lgLeast(z)
	step := 1 - 2*(size+math.Log2(2*math.Pi))
	terms, rest := 0, 2+step+size
	for rest > -float64(k.Bits()) && float64(terms) < 2*math.Exp2(size) {
		terms++
		rest += step + math.Log2(float64(2*terms)*float64(2*terms-1))
	}
	table, inverse := bernoulliTable(k.Meter(), terms), k.Inv(z)
	square, sum := k.Mul(inverse, inverse), value{}
	for n := terms; n > 0; n-- {
		sum = k.AddProduct(k.Div(k.Rat(table[n-1]), ball.Int(2*n*(2*n-1))), sum, square)
	}
	constant := logTwoPi.get(k, func(k calc) value { return k.Log(k.pi().Scaled(1)) }).Scaled(-1)
	main := k.AddProduct(k.Sub(constant, z), k.Sub(z, k.frac(1, 2)), k.Log(z))
	return withError(k.AddProduct(main, sum, inverse), rest, z.IsReal())
}

var logTwoPi, eulerValues constant

// euler returns Euler's constant.
func (k calc) euler() value {
	return eulerValues.get(k, func(k calc) value { return k.polygamma(0, one()).Neg() })
}

// rising returns the product of z + j for from ≤ j < to. Each product of rectangles loses a little, so it is a tree.
func (k calc) rising(z value, from, to int) value {
	switch to - from {
	case 0:
		return one()
	case 1:
		return k.plus(z, from)
	}
	return k.Mul(k.rising(z, from, (from+to)/2), k.rising(z, (from+to)/2, to))
}

func (k calc) factorial(n int) value {
	if n > 4*k.Bits() {
		return k.gammaAt(ball.Int(n + 1))
	}
	return k.rising(one(), 0, n)
}

// Polygamma encloses derivative n of the logarithmic derivative of Γ.
func Polygamma(c ball.Context, n int, z ball.Complex) ball.Complex { return calc{c}.polygamma(n, z) }

// polygamma is (-1)^(n+1) n! ζ(n+1, z), without the pole for n = 0.
func (k calc) polygamma(n int, z value) value {
	s := ball.Int(n + 1)
	return k.refine(func(k calc) value {
		zeta := func(a value) value { return k.hurwitz(s, a, 1)[0] }
		var sum value
		if z.Re.Float64() > -64 {
			sum = zeta(z)
		} else { // ζ(s, z) + (-1)^s ζ(s, 1 - z) has the period 1
			m, _ := nearest(z)
			near := k.Sub(z, m)
			sum = k.Add(zeta(near), signed(n+1, k.Sub(zeta(k.plus(near.Neg(), 1)), zeta(k.plus(z.Neg(), 1)))))
		}
		return signed(n+1, k.Mul(k.factorial(n), sum))
	}, z)
}
