package scalar

import "strings"

// At infinity these functions are sums of exponentials, each times a divergent series. One that is smaller than
// another by more than any power is within the remainder of that, and is mostly left out.

// decaying returns exp(-w) times the series 2F0(a, b; ; -1/(scale*w)).
func (e expansion) decaying(w Series, a, b Scalar, scale int) Series {
	return e.hypergeometricSum([]Scalar{a, b}, nil, w.Inv().Times(Frac(-1, scale))).Mul(w.Neg().Exp())
}

func (e expansion) erfSeries(z Series) Series {
	sign, root := Int(1), e.Sqrt(e.Pi())
	if e.f.Name == "erfc" {
		sign = Int(-1)
	}
	if !z.HasPole() {
		return z.Integral(e.f.Value(e.Algebra, z.Constant()), z.Mul(z).Exp().Times(e.Product(sign, root, Frac(1, 2))))
	}
	re, _ := e.direction(z) // DLMF 7.12.1
	tail := e.decaying(z.Mul(z), Int(1), Frac(1, 2), 1).Div(z).Times(e.Inv(root))
	if e.f.Name == "erfc" {
		return tail.Plus(Int(1 - re))
	}
	return tail.Neg().Plus(Int(re))
}

// eiSeries allows for the value on the cut, which is the mean of those on its sides.
func (e expansion) eiSeries(z Series) Series {
	// leaves returns the side to which z leaves the negative axis, or 0. The inverse goes to the other one.
	leaves := func() int { return (e.sideOfCut(z) - e.sideOfCut(z.Inv())) / 2 }
	jump := func(side int) Scalar { return e.Product(Int(side), e.Pi(), e.I()) }
	if z.HasPole() { // DLMF 6.12.2
		re, im := e.direction(z)
		if re < 0 && im == 0 {
			im = leaves()
		}
		return e.decaying(z.Neg(), Int(1), Int(1), 1).Div(z).Plus(jump(im))
	}
	at := z.Constant()
	if !at.IsPlainZero() {
		first := e.f.Value(e.Algebra, at)
		if startsOnCut(z) {
			first = e.Add(first, jump(leaves()))
		}
		return z.Integral(first, z.Mul(z.Neg().Exp()))
	}
	entire := e.hypergeometricSum([]Scalar{Int(1), Int(1)}, []Scalar{Int(2), Int(2)}, z).Mul(z) // DLMF 6.6.1
	if re, im := e.direction(z); re < 0 && im == 0 && leaves() == 0 {
		z = z.Neg()
	}
	return entire.Add(z.Log()).Plus(e.Euler())
}

// airySeries follows DLMF 9.7.5 to 9.7.12 at infinity.
func (e expansion) airySeries(z Series) Series {
	if !z.HasPole() {
		return e.regular(e.f, z)
	}
	name, isSlope := strings.CutSuffix(e.f.Name, "_prime")
	re, im := e.direction(z)
	isNegative := re < 0 && im == 0
	if isNegative {
		z = z.Neg()
	}
	zeta := z.Sqrt().Mul(z).Times(Frac(2, 3))
	first, power, sign := Frac(1, 6), Frac(-1, 4), Int(1)
	if isSlope {
		first, power, sign = Frac(-1, 6), Frac(1, 4), Int(-1)
	}
	// turned returns the expansion of Ai at exp(I*pi*turns)*z.
	turned := func(turns int) Series {
		sum := e.decaying(zeta.Times(e.halfTurns(Frac(3*turns, 2))), first, atOne(e.Algebra, first), 2)
		return e.timesPower(sum, z, power).Times(e.Div(e.Mul(sign, e.halfTurns(e.Mul(power, Int(turns)))),
			e.Mul(Int(2), e.Sqrt(e.Pi()))))
	}
	switch {
	case name == "airy_ai" && isNegative:
		return turned(1).Add(turned(-1))
	case name == "airy_ai":
		return turned(0)
	case isNegative:
		return turned(1).Sub(turned(-1)).Times(e.I())
	}
	growing := turned(2).Times(e.Mul(Int(2), e.I()))
	if im == 0 {
		return growing
	}
	return growing.Add(turned(0).Times(e.Mul(Int(im), e.I())))
}

func (e expansion) besselSeries(k cylinder, z Series) Series {
	nu := e.f.Params[0]
	_, whole := nu.Int()
	entire := whole && k.isFirstKind()
	switch {
	case z.HasPole():
		re, im := e.direction(z)
		if re >= 0 || k == besselK {
			return e.hankel(k, z, re, im)
		}
		if entire {
			im = 1
		} else if im == 0 {
			im = e.sideOfCut(z)
		}
		return e.reflected(k, z, im)
	case z.Constant().IsPlainZero():
		return e.besselAtZero(k, z)
	case !entire && startsOnCut(z) && e.sideOfCut(z) < 0:
		return e.reflected(k, z, -1)
	}
	return e.regular(e.Member(string(k), nu), z)
}

// reflected expands at -z, and turns that by a half circle to the side of z (DLMF 10.11 and 10.34).
func (e expansion) reflected(k cylinder, z Series, side int) Series {
	nu, w := e.f.Params[0], z.Neg()
	angle := e.Mul(Int(side), nu)
	if k.isFirstKind() {
		return e.besselSeries(k, w).Times(e.halfTurns(angle))
	}
	first, jump := besselI, e.Neg(e.Pi())
	if k == besselY {
		first, jump = besselJ, e.Mul(Int(2), e.cos(e.Mul(e.Pi(), nu)))
	}
	return e.besselSeries(k, w).Times(e.halfTurns(e.Neg(angle))).
		Add(e.besselSeries(first, w).Times(e.Product(Int(side), e.I(), jump)))
}

// hankel takes the signs of the parts of the direction, which is to the right unless the function is K
// (DLMF 10.17.5, 10.17.6, 10.40.2 and 10.40.5).
func (e expansion) hankel(k cylinder, z Series, re, im int) Series {
	a := e.Add(e.f.Params[0], Frac(1, 2))
	wave := func(rate, coeff Scalar) Series {
		return e.decaying(z.Times(e.Neg(rate)), a, atOne(e.Algebra, a), 2).Times(coeff)
	}
	var sum Series
	switch k {
	case besselK:
		sum = wave(Int(-1), e.Pi())
	case besselI:
		if sum = wave(Int(1), Int(1)); re == 0 {
			sum = sum.Add(wave(Int(-1), e.halfTurns(e.Mul(Int(im), a))))
		}
	default:
		if phase := e.Mul(a, Frac(-1, 2)); k == besselY {
			sum = e.oscillation(wave, e.Sub(phase, Frac(1, 2)), im)
		} else {
			sum = e.oscillation(wave, phase, im)
		}
	}
	return sum.Div(z.Sqrt()).Times(e.Inv(e.Sqrt(e.Mul(Int(2), e.Pi()))))
}

// oscillation adds the two waves of 2 cos(z + pi*phase), but for one that decays on the side im.
func (e expansion) oscillation(wave func(rate, coeff Scalar) Series, phase Scalar, im int) (sum Series) {
	for _, sign := range []int{1, -1} {
		if sign != im {
			sum = plusSeries(sum, wave(e.Mul(Int(sign), e.I()), e.halfTurns(e.Mul(Int(sign), phase))))
		}
	}
	return sum
}

// besselAtZero takes the functions of the second kind from their integrals of Mellin and Barnes (DLMF 10.32.13).
func (e expansion) besselAtZero(k cylinder, z Series) Series {
	nu, half := e.f.Params[0], z.Times(Frac(1, 2))
	w := half.Mul(half)
	if k == besselJ || k == besselY {
		w = w.Neg()
	}
	if k.isFirstKind() {
		if n, whole := nu.Int(); whole && n < 0 {
			if nu = Int(-n); k == besselJ {
				half = half.Neg()
			}
		}
		b := e.Add(nu, Int(1))
		return e.timesPower(e.hypergeometricSum(nil, []Scalar{b}, w), half, nu).Times(e.inverseGamma(b))
	}
	halfOrder := e.Mul(nu, Frac(1, 2))
	integrand := barnes{poles: []Scalar{halfOrder, e.Neg(halfOrder)}}
	log := func() Series { return half.Log().Times(Int(2)) }
	return e.residues(integrand, w, log, func(s Series, t Scalar) Series {
		weight := Frac(1, 2)
		if k == besselY {
			weight = e.Div(e.cos(e.Mul(e.Pi(), e.Add(t, halfOrder))), e.Neg(e.Pi()))
		}
		return e.timesPower(s, half, e.Mul(Int(2), t)).Times(weight)
	})
}
