package scalar

import (
	"math"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

var besselFunctions = []*special{
	airy("airy_ai", number.Frac(-2, 3), Function{
		Help: "Airy's function Ai.", Argument: "0", Output: "3^(1/3)/(3*gamma(2/3))",
		Notation: Notation{`\mathrm{Ai}`, "airyai", "AiryAi", "AiryAi"},
	}),
	airy("airy_bi", number.Frac(-1, 6), Function{
		Help: "Airy's function Bi.", Argument: "x", Output: "airy_bi(x)",
		Notation: Notation{`\mathrm{Bi}`, "airybi", "AiryBi", "AiryBi"},
	}),
	airy("airy_ai_prime", number.Frac(-1, 3), Function{
		Help: "The derivative of `airy_ai`.", Argument: "x", Output: "airy_ai_prime(x)",
		Notation: Notation{`\mathrm{Ai}'\left(@\right)`, "airyaiprime", "AiryAiPrime", "AiryAi(1, @)"},
	}),
	airy("airy_bi_prime", number.Frac(1, 6), Function{
		Help: "The derivative of `airy_bi`.", Argument: "0", Output: "3^(1/6)/gamma(1/3)",
		Notation: Notation{`\mathrm{Bi}'\left(@\right)`, "airybiprime", "AiryBiPrime", "AiryBi(1, @)"},
	}),
	bessel("J", "The Bessel function of the first kind.", "-1, x", "-bessel_j(1, x)"),
	bessel("Y", "The Bessel function of the second kind.", "-2, x", "bessel_y(2, x)"),
	bessel("I", "The modified Bessel function of the first kind.", "0, 0", "1"),
	bessel("K", "The modified Bessel function of the second kind.", "1/2, x", "sqrt(pi)*exp(-x)/sqrt(2*x)"),
}

// airy completes an entry whose value at 0 has a given power of 3 (DLMF 9.2.3 to 9.2.6).
func airy(name string, power number.Rat, f Function) *special {
	f.Name = name
	base, isSlope := strings.CutSuffix(name, "_prime")
	return &special{
		Function: f,
		value: func(a *Algebra, f *Function, x Scalar) Scalar {
			switch {
			case !x.IsPlainZero():
				return a.Atom(f, x)
			case isSlope:
				return a.Product(Int(power.Sign()), a.PowRat(Int(3), power), a.inverseGamma(Frac(1, 3)))
			}
			return a.Mul(a.PowRat(Int(3), power), a.inverseGamma(Frac(2, 3)))
		},
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar {
			if isSlope {
				return a.Mul(x, a.Apply(base, x))
			}
			return a.Apply(name+"_prime", x)
		},
	}
}

// A cylinder is a kind of Bessel function, by its name.
type cylinder string

const besselJ, besselY, besselI, besselK cylinder = "bessel_j", "bessel_y", "bessel_i", "bessel_k"

func bessel(letter, help, argument, output string) *special {
	k := cylinder("bessel_" + strings.ToLower(letter))
	return &special{
		Function: Function{
			Name: string(k), Parameters: []string{"nu"}, Help: help, Argument: argument, Output: output,
			Notation: Notation{letter + `_{@}\left(@\right)`, "bessel" + strings.ToLower(letter), "Bessel" + letter,
				"Bessel" + letter},
		},
		value:      k.value,
		derivative: k.derivative,
		singularities: func(f *Function) {
			if _, whole := f.Params[0].Int(); !whole || !k.isFirstKind() {
				f.Cuts, f.Singular = RealAxis, atZero
			}
		},
	}
}

func (k cylinder) isFirstKind() bool { return k == besselJ || k == besselI }

func (k cylinder) at(a *Algebra, nu, x Scalar) Scalar { return a.ofOrder(string(k), nu, x) }

// signs are those in C' = down*C(nu - 1) - nu/x*C = up*C(nu + 1) + nu/x*C (DLMF 10.6.2, 10.29.2).
func (k cylinder) signs() (down, up int) {
	switch k {
	case besselI:
		return 1, 1
	case besselK:
		return -1, -1
	}
	return 1, -1
}

// step returns the function of order nu + direction, from those of the orders nu - direction and nu.
func (k cylinder) step(a *Algebra, nu, x, before, here Scalar, direction int) Scalar {
	from, to := k.signs()
	if direction < 0 {
		from, to = to, from
	}
	rate := a.Div(a.Mul(Int(-2*direction*to), nu), x)
	return a.Dot([]Scalar{Int(from * to), rate}, []Scalar{before, here})
}

// recur returns the function of order nu + steps, from those of the orders nu and nu + 1.
func (k cylinder) recur(a *Algebra, nu, x, first, second Scalar, steps int) Scalar {
	for i := range steps {
		first, second = second, k.step(a, a.Add(nu, Int(i+1)), x, first, second, 1)
	}
	for i := 0; i > steps; i-- {
		first, second = k.step(a, a.Add(nu, Int(i)), x, second, first, -1), first
	}
	return first
}

// derivative pairs each even order with the next, so that all derivatives are made of two functions.
func (k cylinder) derivative(a *Algebra, f *Function, x, value Scalar) Scalar {
	nu := f.Params[0]
	down, up := k.signs()
	direction, sign := 1, up
	if size := a.at(0, 96).scalar(nu).Re.Float64(); math.Mod(math.Floor(size+1e-9), 2) != 0 {
		direction, sign = -1, down
	}
	next := k.at(a, a.Add(nu, Int(direction)), x)
	return a.Dot([]Scalar{Int(sign), a.Div(a.Mul(Int(direction), nu), x)}, []Scalar{next, value})
}

// mostHalfOrder bounds the half-integer orders that are written in elementary functions.
const mostHalfOrder = 100

func (k cylinder) value(a *Algebra, f *Function, x Scalar) Scalar {
	nu := f.Params[0]
	n, whole := nu.Int()
	half, isHalf := a.Sub(nu, Frac(1, 2)).smallInt(mostHalfOrder)
	switch {
	case (k == besselK || whole && k == besselI) && a.isNegated(nu):
		return k.at(a, a.Neg(nu), x)
	case whole && n < 0:
		return a.Mul(alternating(n), k.at(a, a.Neg(nu), x))
	case x.IsPlainZero():
		return k.atOrigin(a, nu)
	case isHalf:
		return k.elementary(a, half, x)
	case whole && k.isFirstKind():
		if v := a.Div(x, a.I()); mentionsI(x) && !mentionsI(v) { // DLMF 10.27.6
			other := map[cylinder]cylinder{besselJ: besselI, besselI: besselJ}[k]
			return a.Mul(a.PowInt(a.I(), n%4), other.at(a, nu, v))
		}
		if a.isNegated(x) {
			return a.Mul(alternating(n), a.Atom(f, a.Neg(x)))
		}
	case a.IsConstant(x) && a.IsOnCut(x):
		return k.onCut(a, nu, a.Neg(x))
	}
	return a.Atom(f, x)
}

func (k cylinder) atOrigin(a *Algebra, nu Scalar) Scalar {
	half, isHalf := a.Sub(nu, Frac(1, 2)).Int()
	switch {
	case k == besselY && isHalf && half < 0: // it is a function of the first kind
	case !k.isFirstKind():
		failInfinite(string(k), "0")
	case nu.IsPlainZero():
		return Int(1)
	case !a.hasPositiveRealPart(nu):
		work.FailAs(work.ErrDivisionByZero, "%s(%s, x) has no value at x = 0, where it behaves like x^(%[2]s)", k,
			a.Brief(nu))
	}
	return Scalar{}
}

// elementary returns the function of order steps + 1/2 (DLMF 10.16.1, 10.39.1, 10.39.2).
func (k cylinder) elementary(a *Algebra, steps int, x Scalar) Scalar {
	var below, above Scalar
	scale := a.Div(a.Sqrt(Int(2)), a.Sqrt(a.Pi()))
	switch k {
	case besselJ:
		below, above = a.cos(x), a.Apply("sin", x)
	case besselY:
		below, above = a.Apply("sin", x), a.Neg(a.cos(x))
	case besselI:
		below, above = a.Apply("cosh", x), a.Apply("sinh", x)
	default:
		below, above, scale = a.exp(a.Neg(x)), a.exp(a.Neg(x)), a.Inv(scale)
	}
	return a.Mul(k.recur(a, Frac(-1, 2), x, below, above, steps+1), a.Div(scale, a.Sqrt(x)))
}

// onCut returns the value at -x, from above, for a positive x (DLMF 10.11.1, 10.11.2, 10.34.1, 10.34.2).
func (k cylinder) onCut(a *Algebra, nu, x Scalar) Scalar {
	turn := a.exp(a.Product(a.Pi(), a.I(), nu))
	switch k {
	case besselY:
		jump := a.Product(Int(2), a.I(), a.cos(a.Mul(a.Pi(), nu)), besselJ.at(a, nu, x))
		return a.Add(a.Div(k.at(a, nu, x), turn), jump)
	case besselK:
		return a.Sub(a.Div(k.at(a, nu, x), turn), a.Product(a.Pi(), a.I(), besselI.at(a, nu, x)))
	}
	return a.Mul(turn, k.at(a, nu, x))
}
