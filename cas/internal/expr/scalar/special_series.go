package scalar

import "github.com/laurent/laurent/cas/internal/work"

// The series of special functions are Taylor's at a regular point. At a singular one and at infinity they are the
// expansions of the DLMF, written in the arithmetic of series: a logarithm there follows its argument to either side of
// a cut, and an exponential of a pole becomes a prefactor.

// An expansion is that of one special function.
type expansion struct {
	*Algebra
	f *Function
}

func specialSeries(a *Algebra, f *Function, z Series) Series {
	e := expansion{a, f}
	switch f.Name {
	case "gamma":
		return e.gammaSeries(z)
	case "digamma", "polygamma":
		return e.polygammaSeries(z)
	case "zeta", "zeta_derivative":
		return e.zetaSeries(z)
	case "polylog":
		return e.polylogSeries(z)
	case "erf", "erfc":
		return e.erfSeries(z)
	case "expint_ei":
		return e.eiSeries(z)
	case "airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime":
		return e.airySeries(z)
	case string(besselJ), string(besselY), string(besselI), string(besselK):
		return e.besselSeries(cylinder(f.Name), z)
	case HypergeometricName:
		return e.hypergeometricSeries(z)
	}
	work.Fail("%s is defined only at integers, so it has no series", f.Name)
	return nil
}

// regular returns Taylor's series of f.
func (e expansion) regular(f *Function, z Series) Series {
	at := z.Constant()
	return z.Plus(e.Neg(at)).Substitute(func(count int) []Scalar { return e.Taylor(f, at, count) })
}

// powerSeries returns the sum of coeff(k) u^k, for a u that vanishes at the point.
func (e expansion) powerSeries(u Series, coeff func(k int) Scalar) Series {
	return u.Substitute(func(count int) []Scalar {
		coeffs := make([]Scalar, count)
		for k := range coeffs {
			e.meter.Check()
			coeffs[k] = coeff(k)
		}
		return coeffs
	})
}

// fromDerivatives returns the sum of derivative(k) u^k/k!.
func (e expansion) fromDerivatives(u Series, derivative func(k int) Scalar) Series {
	return e.powerSeries(u, func(k int) Scalar { return e.Div(derivative(k), e.factorial(k)) })
}

// hypergeometricSum returns the hypergeometric series in u, which may be a divergent one.
func (e expansion) hypergeometricSum(upper, lower []Scalar, u Series) Series {
	return u.Substitute(func(count int) []Scalar { return e.hypergeometricCoefficients(upper, lower, count) })
}

// timesPower returns s times the principal value of z^p. A whole power needs no logarithm, and so has no cut.
func (e expansion) timesPower(s, z Series, p Scalar) Series {
	for roots := range 3 {
		n, ok := e.Mul(p, Int(1<<roots)).Int()
		if !ok {
			continue
		}
		for range roots {
			z = z.Sqrt()
		}
		if n < 0 {
			z, n = z.Inv(), -n
		}
		for ; n > 0; n /= 2 {
			if n%2 == 1 {
				s = s.Mul(z)
			}
			if n > 1 {
				z = z.Mul(z)
			}
		}
		return s
	}
	return s.Mul(z.Log().Times(p).Exp())
}

// plusSeries is Add, where nil is zero.
func plusSeries(s, u Series) Series {
	switch {
	case s == nil:
		return u
	case u == nil:
		return s
	}
	return s.Add(u)
}

// halfTurns returns exp(I*pi*x).
func (e expansion) halfTurns(x Scalar) Scalar { return e.exp(e.Product(e.I(), e.Pi(), x)) }

// direction returns the signs of the real and the imaginary part of the leading coefficient of z.
func (e expansion) direction(z Series) (re, im int) {
	a, lead := e.Ordinary(), e.Witnessed(z.Leading())
	a.AssumeReal(lead)
	sign := func(part Scalar) int {
		if a.IsZero(part) {
			return 0
		}
		return z.Sign(part)
	}
	return sign(a.Re(lead)), sign(a.Im(lead))
}

// startsOnCut reports whether z starts on the negative axis, where it then takes a side. If that depends on the
// parameters, it is taken not to.
func startsOnCut(z Series) bool {
	if approximate, ok := z.(interface{ RequireOneSide() }); ok {
		approximate.RequireOneSide()
		return false
	}
	return z.(interface{ StartsOnCut() bool }).StartsOnCut()
}

// sideOfCut is for a z whose leading coefficient is negative. It returns -1 if z lies below the axis, and else 1.
func (e expansion) sideOfCut(z Series) int {
	turn := e.Witnessed(z.Log().Sub(z.Neg().Log()).Constant())
	return z.Sign(e.Ordinary().Im(turn))
}

// needFraction notes that an expansion holds only if x is not an integer.
func (e expansion) needFraction(z Series, x Scalar) {
	if x.v == nil {
		return
	}
	sine := atIntegers(e.Algebra, x)
	if e.IsZero(sine) {
		if e.isNegated(x) {
			x = e.Neg(x)
		}
		work.Fail("the series of %s depends on which integer %s is. Give that a value", e.f.Name, e.Brief(x))
	}
	if exact, ok := z.(interface{ Exclude(Scalar) }); ok && !e.IsConstant(x) {
		exact.Exclude(sine)
	}
}

// order returns the first parameter of a derivative of digamma or zeta, or 0 if there is none.
func (e expansion) order() Scalar {
	if len(e.f.Params) == 0 {
		return Scalar{}
	}
	return e.f.Params[0]
}

// wholeOrder is order, where a series needs its value.
func (e expansion) wholeOrder() int {
	n, ok := e.order().Int()
	if !ok {
		work.Fail("the series of %s at a pole or at infinity depends on its order %s. Give that a value", e.f.Name,
			e.Brief(e.order()))
	}
	return n
}
