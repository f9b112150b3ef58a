package special

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Polylog encloses Li_s(z). On its cut, from 1 to infinity, it has the value from below.
func Polylog(c ball.Context, s, z ball.Complex) ball.Complex { return calc{c}.polylog(s, z) }

func (k calc) polylog(s, z value) value {
	n, isWhole := whole(s)
	gap := k.shifted(z.Neg(), 1)
	switch {
	case !s.IsFinite() || !z.IsFinite():
		return ball.Unbounded()
	case z.IsZero():
		return z
	case isWhole && n <= 0:
		return k.refine(func(k calc) value { return k.rationalPolylog(-n, k.Div(z, gap)) }, z)
	case z.IsOne() && k.plus(s, -1).Re.Sign() > 0:
		return k.zeta(0, s)
	case isWhole && n > 1 && z.IsReal() && gap.HasZero() && lg(gap) <= -2:
		// Integrating Li_(n-1)(z)/z from 1 shows that it stays within 8 sqrt|1 - z| of its value there.
		return withError(k.zeta(0, s), 3+lg(gap)/2, false)
	case meetsCut(gap):
		return ball.Unbounded()
	}
	return realIf(allReal(s, z) && gap.Re.Sign() > 0, k.refine(func(k calc) value {
		if y, ok := k.polylogSeries(s, z); ok {
			return y
		}
		switch {
		case s.IsOne():
			return k.log(gap).Neg()
		case nearInteger(s) && s.Re.Float64() > -0.5:
			return k.removable(s, func(k calc, s value) value { return k.polylog(s, z) })
		}
		return k.jonquiere(s, z)
	}, s, z))
}

// rationalPolylog returns Li_-n as a polynomial in u = z/(1 - z), on which z d/dz is u(1 + u) d/du.
func (k calc) rationalPolylog(n int, u value) value {
	checkTerms(float64(n) * float64(n))
	coeffs := make([]value, n+2)
	coeffs[1] = one()
	for top := 2; top < len(coeffs); top++ {
		for j := top; j > 0; j-- {
			coeffs[j] = k.AddProduct(k.Mul(coeffs[j], ball.Int(j)), coeffs[j-1], ball.Int(j-1))
		}
	}
	return k.Eval(coeffs, u)
}

// polylogSeries sums z^j/j^s, unless that takes too many terms. From j on, their ratio is at most
// |z| (1 + 1/j)^max(0, -Re s).
func (k calc) polylogSeries(s, z value) (value, bool) {
	size, sigma, most := lg(z), round(value{Re: s.Re}).leastRe(), 2*k.Bits()
	if _, cheap := whole(s); cheap {
		most *= 4
	}
	for j := 2; j <= most && size < 0; j++ {
		ratio := size + max(0, -sigma)*math.Log2(1+1/float64(j))
		rest := float64(j)*size - sigma*math.Log2(float64(j)) - math.Log2(1-math.Exp2(ratio))
		if ratio < -0x1p-8 && rest < size-float64(k.Bits()) {
			coeffs, next := make([]value, j), k.more(excess(s)).powers(s, one(), false)
			for i := 1; i < j; i++ {
				coeffs[i], _ = next()
			}
			return withError(k.Eval(coeffs, z), rest, allReal(s, z)), true
		}
	}
	return value{}, false
}

// jonquiere uses Li_s(z) = Γ(v) (2π)^-v (i^v ζ(v, a) + i^-v ζ(v, 1 - a)), where v = 1 - s and z = exp(2πia) with
// 0 ≤ Re a ≤ 1 (DLMF 25.12.13). At a pole of Γ the bracket vanishes, and its derivative is taken.
func (k calc) jonquiere(s, z value) value {
	v := k.shifted(s.Neg(), 1)
	// The terms of the sums are as large as a power of their number.
	loss := max(0, s.Re.Float64()) * math.Log2(float64(k.Bits()))
	checkTerms(loss)
	k = k.more(int(loss))
	turn := timesI(k.pi().Scaled(1))
	var a, b value
	switch {
	case z.Re.Sign() < 0:
		a = k.Add(k.frac(1, 2), k.Div(k.log(z.Neg()), turn))
		b = k.plus(a.Neg(), 1)
	case z.Im.Sign() < 0 || z.IsReal() && k.plus(z, -1).Re.Sign() > 0:
		b = k.Div(k.log(z), turn).Neg()
		a = k.plus(b.Neg(), 1)
	default: // across the segment from 0 to 1 too, where a is on the imaginary axis and not on a cut
		a = k.Div(k.log(z), turn)
		b = k.plus(a.Neg(), 1)
	}
	up, down, scale := k.turnPi(v.Scaled(-1)), k.turnPi(v.Scaled(-1).Neg()), k.pow(k.pi().Scaled(1), v.Neg())
	n, isWhole := whole(s)
	if !isWhole {
		return k.product(k.gamma(v), scale, k.AddProduct(k.Mul(up, k.hurwitz(v, a, 1)[0]), down, k.hurwitz(v, b, 1)[0]))
	}
	slope := func(a, phase, rate value) value {
		zeta := k.hurwitz(v, a, 2)
		return k.Mul(phase, k.AddProduct(zeta[1], zeta[0], rate))
	}
	bracket := k.Add(slope(a, up, turn.Scaled(-2)), slope(b, down, turn.Scaled(-2).Neg()))
	return signed(n-1, k.Div(k.Mul(scale, bracket), k.factorial(n-1)))
}
