package special

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// AiryAi encloses Ai(z).
func AiryAi(c ball.Context, z ball.Complex) ball.Complex { return airy{}.enclose(calc{c}, z) }

// AiryAiPrime encloses Ai'(z).
func AiryAiPrime(c ball.Context, z ball.Complex) ball.Complex { return airy{d: 1}.enclose(calc{c}, z) }

// AiryBi encloses Bi(z).
func AiryBi(c ball.Context, z ball.Complex) ball.Complex { return airy{bi: true}.enclose(calc{c}, z) }

// AiryBiPrime encloses Bi'(z).
func AiryBiPrime(c ball.Context, z ball.Complex) ball.Complex {
	return airy{true, 1}.enclose(calc{c}, z)
}

// An airy is Ai or Bi, or for d = 1 its derivative.
type airy struct {
	bi bool
	d  int
}

func (f airy) enclose(k calc, z value) value {
	return k.overBall(z, z.IsReal(), f.at, func(centre value) float64 {
		state := make([]float64, 2)
		state[f.d], state[1-f.d] = lg(centre), lg(airy{f.bi, 1 - f.d}.at(k.rough(), z.Midpoint()))
		return gronwall(z, []float64{max(lg(z), 0), math.Inf(-1)}, state, f.d+1)
	})
}

func (f airy) at(k calc, z value) value {
	if z.Im.Sign() < 0 {
		return f.at(k, z.Conj()).Conj()
	}
	if y, ok := f.far(k.more(2*excess(z)), z); ok {
		return y
	}
	if !f.bi {
		k = k.more(int(2 * math.Exp2(1.5*lg(z))))
	}
	// DLMF 9.4.1 to 9.4.4.
	w := k.Div(k.PowInt(z, 3), ball.Int(9))
	sum := func(thirds int) value { return k.sum(k.rational([]number.Rat{number.Frac(thirds, 3)}, 0, w)) }
	var even, odd value
	if f.d == 0 {
		even, odd = sum(2), k.Mul(z, sum(4))
	} else {
		even, odd = k.product(z, z, sum(5)).Scaled(-1), sum(1)
	}
	start := func(thirds int) func(calc) value {
		return func(k calc) value {
			return k.Div(k.inverseGamma(k.frac(thirds, 3)), k.pow(ball.Int(3), k.frac(thirds, 3)))
		}
	}
	even, odd = k.Mul(even, aiAtZero.get(k, start(2))), k.Mul(odd, aiDescentAtZero.get(k, start(1)))
	if f.bi {
		return k.Mul(k.Sqrt(ball.Int(3)), k.Add(even, odd))
	}
	return k.Sub(even, odd)
}

var aiAtZero, aiDescentAtZero constant

// far is for Im z ≥ 0. It turns z by thirds of a circle into the sector of recessive (DLMF 9.2.11 and 9.2.12).
func (f airy) far(k calc, z value) (y value, ok bool) {
	if 1.5*lg(z) < math.Log2(float64(k.Bits())/3) {
		return y, false
	}
	ok = true
	// turned returns the derivative by z of ω Ai(ωz).
	turned := func(omega value) value {
		y, found := f.recessive(k, k.Mul(omega, z))
		ok = ok && found
		return k.Mul(k.PowInt(omega, f.d+1), y)
	}
	omega := value{Re: k.frac(-1, 2).Re, Im: k.Sqrt(ball.Int(3)).Scaled(-1).Re}
	exact, x, t := k.at(2*length(z)+8), value{Re: z.Re}, value{Re: z.Im}
	var back value
	inSector := z.Re.Sign() >= 0 || exact.Sub(exact.Mul(t, t), exact.product(x, x, ball.Int(3))).Re.Sign() > 0
	if f.bi || !inSector {
		back = turned(omega.Conj())
	}
	if inSector {
		y = turned(one())
	} else {
		y = k.Add(turned(omega), back).Neg()
	}
	if f.bi {
		y = timesI(k.Add(y, back.Scaled(1)))
	}
	return y, ok
}

// recessive returns Ai or Ai' for |arg z| ≤ 2π/3, from Bessel's K of the order 1/3 or 2/3 (DLMF 9.6.1 and 9.6.2).
func (f airy) recessive(k calc, z value) (value, bool) {
	root := k.Sqrt(z)
	zeta := k.product(z, root, k.frac(2, 3))
	a := k.frac(5+2*f.d, 6)
	u, ok := k.tricomi(a, a.Scaled(1), zeta.Scaled(1))
	if !ok {
		return u, false
	}
	y := k.Div(k.Mul(k.Exp(zeta.Neg()), u), k.Sqrt(k.Mul(k.pi(), root)).Scaled(1))
	if f.d == 1 {
		y = k.Mul(y, root).Neg()
	}
	return y, true
}
