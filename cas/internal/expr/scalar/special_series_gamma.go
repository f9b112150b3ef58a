package scalar

import "github.com/laurent/laurent/cas/internal/work"

// polygammaPart returns derivative n of digamma at x. At a pole it is the constant term of its series.
func (e expansion) polygammaPart(n int, x Scalar) Scalar {
	if !x.isNonpositiveInteger() {
		return e.ofOrder("polygamma", Int(n), x)
	}
	return e.Sub(e.ofOrder("polygamma", Int(n), Int(1)), e.polygammaStep(n, x, e.poleNumber(x)))
}

func (e expansion) poleNumber(x Scalar) int {
	work.Within(-x.q.Float64(), e.meter.Limits().Degree, "degree", "the number of the pole")
	n, _ := x.Int()
	return -n
}

// gammaLead returns the leading coefficient of gamma(x + u), and its power of u.
func (e expansion) gammaLead(x Scalar) (coeff Scalar, power int) {
	if !x.isNonpositiveInteger() {
		return e.Apply("gamma", x), 0
	}
	m := e.poleNumber(x)
	return e.Div(alternating(m), e.factorial(m)), -1
}

// needAwayFromPoles refuses a z that goes to infinity along the negative axis.
func (e expansion) needAwayFromPoles(z Series) {
	if re, im := e.direction(z); re < 0 && im == 0 {
		work.Fail("%s has poles all along the negative axis, so it has no series in that direction. "+
			"Use the reflection formula, gamma(x)*gamma(1 - x) = pi/sin(pi*x)", e.f.Name)
	}
}

func (e expansion) gammaSeries(z Series) Series {
	if z.HasPole() { // Stirling's series, DLMF 5.11.1
		e.needAwayFromPoles(z)
		tail := e.powerSeries(z.Inv(), func(k int) Scalar {
			if k == 0 {
				return Scalar{}
			}
			return e.Mul(FromRat(e.Bernoulli(k+1)), Frac(1, k*(k+1)))
		})
		return z.Log().Mul(z.Plus(Frac(-1, 2))).Sub(z).Add(tail).Exp().Times(e.Sqrt(e.Mul(Int(2), e.Pi())))
	}
	at := z.Constant()
	u := z.Plus(e.Neg(at))
	log := e.fromDerivatives(u, func(k int) Scalar {
		if k == 0 {
			return Scalar{}
		}
		return e.polygammaPart(k-1, at)
	})
	lead, power := e.gammaLead(at)
	return e.timesPower(log.Exp().Times(lead), u, Int(power))
}

func (e expansion) polygammaSeries(z Series) Series {
	if z.HasPole() { // DLMF 5.11.2 and 5.15.8
		e.needAwayFromPoles(z)
		n := e.wholeOrder()
		sum := e.powerSeries(z.Inv(), func(k int) Scalar {
			if n+k == 0 {
				return Scalar{}
			}
			return e.Product(alternating(n+k+1), FromRat(e.Bernoulli(k)), e.rising(Int(k+1), n-1))
		})
		if n == 0 {
			return sum.Add(z.Log())
		}
		return e.timesPower(sum, z, Int(-n))
	}
	at := z.Constant()
	u := z.Plus(e.Neg(at))
	if !at.isNonpositiveInteger() {
		return e.fromDerivatives(u, func(k int) Scalar { return e.ofOrder("polygamma", e.Add(e.order(), Int(k)), at) })
	}
	n := e.wholeOrder()
	return e.fromDerivatives(u, func(k int) Scalar { return e.polygammaPart(n+k, at) }).Sub(e.poleDerivative(u, n))
}

// poleDerivative returns derivative n of 1/u.
func (e expansion) poleDerivative(u Series, n int) Series {
	return e.timesPower(u.Inv(), u, Int(-n)).Times(e.Mul(alternating(n), e.factorial(n)))
}

func (e expansion) zetaSeries(z Series) Series {
	if z.HasPole() {
		if re, _ := e.direction(z); re <= 0 {
			work.Fail("%s has a series at infinity only where the real part of its argument grows", e.f.Name)
		}
		// The remainder of the term of 2 holds all the later ones.
		rate, n := e.Neg(e.log(Int(2))), e.wholeOrder()
		second := e.hypergeometricSum([]Scalar{{}}, nil, z.Inv()).Mul(z.Times(rate).Exp()).Times(e.PowInt(rate, n))
		if n == 0 {
			return second.Plus(Int(1))
		}
		return second
	}
	at := z.Constant()
	u := z.Plus(e.Neg(at))
	if !at.isOne() {
		return e.fromDerivatives(u, func(k int) Scalar {
			return e.ofOrder("zeta_derivative", e.Add(e.order(), Int(k)), at)
		})
	}
	n := e.wholeOrder() // DLMF 25.2.4
	rest := e.fromDerivatives(u, func(k int) Scalar { return e.Mul(alternating(n+k), e.Apply("stieltjes", Int(n+k))) })
	return rest.Add(e.poleDerivative(u, n))
}

func (e expansion) polylogSeries(z Series) Series {
	s := e.f.Params[0]
	if n, whole := s.Int(); whole && n <= 1 {
		return e.elementaryPolylog(n, z)
	}
	if exact, ok := z.(interface{ GrowsExponentially() bool }); ok && exact.GrowsExponentially() {
		// Sommerfeld's expansion. Its remainder holds the powers of 1/z.
		log := z.Neg().Log()
		return e.timesPower(e.powerSeries(log.Inv(), e.sommerfeld), log, s)
	}
	if z.HasPole() {
		return e.polylogAtInfinity(z)
	}
	at := z.Constant()
	switch {
	case at.IsPlainZero():
		return e.polylogAtZero(z)
	case at.isOne():
		return e.polylogAtOne(z.Log())
	}
	taylor, gap := e.regular(e.f, z), z.Neg().Plus(Int(1))
	if !startsOnCut(gap) || e.sideOfCut(gap) > 0 {
		return taylor
	}
	// Above the cut it is greater by 2πi log(z)^(s-1)/gamma(s).
	log := z.Log()
	jump := e.timesPower(log, log, e.Sub(s, Int(2))).Times(e.Product(Int(2), e.Pi(), e.I(), e.inverseGamma(s)))
	return taylor.Add(jump)
}

// elementaryPolylog is for a whole order n ≤ 1.
func (e expansion) elementaryPolylog(n int, z Series) Series {
	gap := z.Neg().Plus(Int(1))
	if n == 1 {
		return gap.Log().Neg()
	}
	name := e.Dummy(complexPlaceholder)
	x := e.Symbol(name)
	coeffs := e.NeedCoeffs(e.Mul(e.rationalPolylog(-n, x), e.PowInt(atOne(e.Algebra, x), 1-n)), name)
	return e.timesPower(polynomialOf(z, coeffs), gap, Int(n-1))
}

// polynomialOf returns a polynomial in z that is not zero.
func polynomialOf(z Series, coeffs []Scalar) Series {
	top := len(coeffs) - 1
	if top == 0 {
		return z.Times(Scalar{}).Plus(coeffs[0])
	}
	sum := z.Times(coeffs[top]).Plus(coeffs[top-1])
	for k := top - 2; k >= 0; k-- {
		sum = sum.Mul(z).Plus(coeffs[k])
	}
	return sum
}

func (e expansion) polylogAtZero(z Series) Series {
	return e.powerSeries(z, func(k int) Scalar {
		if k == 0 {
			return Scalar{}
		}
		return e.Pow(Int(k), e.Neg(e.f.Params[0]))
	})
}

// polylogAtOne takes the logarithm of the argument (DLMF 25.12.12). For a whole order, the poles of gamma and of one
// zeta leave a logarithm.
func (e expansion) polylogAtOne(log Series) Series {
	s := e.f.Params[0]
	e.needFraction(log, s)
	n, whole := s.Int()
	sum := e.fromDerivatives(log, func(k int) Scalar {
		if whole && k == n-1 {
			return e.polygammaStep(0, Int(1), k)
		}
		return e.Apply("zeta", e.Sub(s, Int(k)))
	})
	if whole {
		return sum.Sub(e.timesPower(log.Neg().Log(), log, Int(n-1)).Times(e.inverseGamma(s)))
	}
	return sum.Add(e.timesPower(log.Neg(), log.Neg(), e.Sub(s, Int(2))).Times(e.Apply("gamma", atOne(e.Algebra, s))))
}

// sommerfeld returns the coefficient of log(-z)^(s-k) in the polylogarithm of a large z.
func (e expansion) sommerfeld(k int) Scalar {
	if k%2 == 1 {
		return Scalar{}
	}
	s := e.f.Params[0]
	return e.Product(Int(2), e.ofOrder("polylog", Int(k), Int(-1)), e.rising(e.Add(s, Int(1-k)), k),
		e.inverseGamma(e.Add(s, Int(1))))
}

// polylogAtInfinity uses the inversion formula, in which Sommerfeld's expansion ends.
func (e expansion) polylogAtInfinity(z Series) Series {
	n, whole := e.f.Params[0].Int()
	if !whole {
		work.Fail("polylog(%s, z) has no series in powers of a large z, only in those of log(z). "+
			"Put -exp(t) for z, and expand at t = inf", e.Brief(e.f.Params[0]))
	}
	coeffs := make([]Scalar, n+1)
	for k := range coeffs {
		coeffs[n-k] = e.sommerfeld(k)
	}
	return polynomialOf(z.Neg().Log(), coeffs).Sub(e.polylogAtZero(z.Inv()).Times(alternating(n)))
}
