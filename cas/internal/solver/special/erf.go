package special

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Erf encloses the error function.
func Erf(c ball.Context, z ball.Complex) ball.Complex { return calc{c}.erf(z, false) }

// Erfc encloses 1 - erf(z).
func Erfc(c ball.Context, z ball.Complex) ball.Complex { return calc{c}.erf(z, true) }

func (k calc) erf(z value, complement bool) value {
	if z.IsReal() && z.IsFinite() && z.RadiusExponent() > -4 { // it is monotonic
		end := func(radius value) value {
			return k.erf(k.at(64+length(z)).Add(z.Midpoint(), radius), complement)
		}
		if radius := (value{Re: z.Re.Radius()}); z.Re.Below(32) {
			return k.Between(end(radius.Neg()), end(radius))
		}
	}
	y := k.overBall(z, z.IsReal(), func(k calc, z value) value { return k.erfAt(z, complement) }, func(value) float64 {
		// |exp(-z²)| is exp(y² - x²).
		x, y := math.Exp2(2*lgLeast(value{Re: z.Re})), math.Exp2(2*lg(value{Re: z.Im}))
		return 0.25 + math.Log2E*(y*(1+0x1p-30)-min(x, 0x1p60)*(1-0x1p-30))
	})
	if z.Re.IsZero() && y.IsFinite() {
		if y.Re = (ball.Real{}); complement {
			y.Re = one().Re
		}
	}
	return y
}

func (k calc) erfAt(z value, complement bool) value {
	if z.Re.Sign() < 0 {
		y := k.erfAt(z.Neg(), false)
		if complement {
			return k.plus(y, 1)
		}
		return y.Neg()
	}
	square, half := k.more(2*excess(z)).Mul(z, z), k.frac(1, 2)
	if u, ok := k.tricomi(half, half, square); ok {
		y := k.Div(k.Mul(k.Exp(square.Neg()), u), k.Mul(z, k.Sqrt(k.pi())))
		if complement {
			return y
		}
		return k.plus(y.Neg(), 1)
	}
	if complement {
		k = k.more(int(math.Log2E * square.Re.Float64()))
		square = k.Mul(z, z)
	}
	// Of Kummer's two forms, the one is taken whose terms cancel less (DLMF 7.6.1 and 7.6.2).
	var y value
	if b := []value{k.frac(3, 2)}; square.Re.Sign() > 0 && square.Exponent() > 2 {
		y = k.Mul(k.Exp(square.Neg()), k.sum(series{a: []value{one()}, b: b, z: square}))
	} else {
		y = k.sum(series{a: []value{half}, b: b, z: square.Neg()})
	}
	if y = k.Div(k.Mul(z, y).Scaled(1), k.Sqrt(k.pi())); complement {
		return k.plus(y.Neg(), 1)
	}
	return y
}

// Ei encloses the exponential integral. On the negative axis it is real, the mean of the two sides of its cut.
func Ei(c ball.Context, z ball.Complex) ball.Complex {
	if meetsCut(z) {
		return ball.Unbounded()
	}
	return calc{c}.ei(z, calc.eiAt)
}

// EiFromCut encloses the function that is analytic for Re z < 0, and is Ei on the negative axis.
func EiFromCut(c ball.Context, z ball.Complex) ball.Complex {
	if z.Re.Sign() >= 0 {
		return ball.Unbounded()
	}
	return calc{c}.ei(z, func(k calc, z value) value {
		if u, ok := k.eiFar(z); ok {
			return u
		}
		return k.eiNear(z, z.Neg())
	})
}

func (k calc) ei(z value, at func(calc, value) value) value {
	return k.overBall(z, z.IsReal(), at, func(value) float64 {
		x := round(value{Re: z.Re})
		return math.Log2E*max(real(x.mid)+x.radius, -0x1p60) - lgLeast(z)
	})
}

// eiAt is right only in its real part if z is real.
func (k calc) eiAt(z value) value {
	if u, ok := k.eiFar(z); ok {
		return k.Add(u, timesI(k.Mul(k.pi(), ball.Int(z.Im.Sign()))))
	}
	return k.eiNear(z, z)
}

// eiFar returns -E_1(-z), from its asymptotic series.
func (k calc) eiFar(z value) (value, bool) {
	u, ok := k.tricomi(one(), one(), z.Neg())
	if !ok {
		return u, false
	}
	return k.Div(k.Mul(k.more(excess(z)).Exp(z), u), z), true
}

// eiNear sums the series at 0, with the logarithm of w, which is z or -z (DLMF 6.6.1).
func (k calc) eiNear(z, w value) value {
	k = k.more(int(-math.Log2E * z.Re.Float64()))
	sum := k.sum(series{a: []value{one(), one()}, b: []value{ball.Int(2), ball.Int(2)}, z: z})
	return k.AddProduct(k.Add(k.euler(), k.Log(w)), z, sum)
}
