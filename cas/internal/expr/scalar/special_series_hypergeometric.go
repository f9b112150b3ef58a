package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

func (e expansion) hypergeometricSeries(z Series) Series {
	upper, lower := e.f.Lists()
	if s, ok := e.elementaryHypergeometric(upper, lower, z); ok {
		return s
	}
	hasCut, gap := len(upper) > len(lower), z.Neg().Plus(Int(1))
	switch {
	case z.HasPole() && hasCut:
		return e.algebraicPart(z).Times(e.gammaQuotient(lower, upper))
	case z.HasPole():
		return e.entireAtInfinity(z).Times(e.gammaQuotient(lower, upper))
	}
	at := z.Constant()
	switch {
	case at.IsPlainZero():
		return e.hypergeometricSum(upper, lower, z)
	case hasCut && at.isOne():
		return e.gaussAtOne(z, gap)
	case !hasCut || !startsOnCut(gap) || e.sideOfCut(gap) > 0:
		return e.regular(e.f, z)
	}
	// Above the cut it is the mirror image of the function whose parameters are conjugate.
	mirror := e.WithParams(e.f, mapScalars(e.f.Params, e.Conj))
	return z.Plus(e.Neg(at)).Substitute(func(count int) []Scalar {
		return mapScalars(e.Taylor(mirror, at, count), e.Conj)
	})
}

// elementaryHypergeometric expands a polynomial, or a function that has parameters in common above and below. Those
// are no generators, but the function may be applied to a series.
func (e expansion) elementaryHypergeometric(upper, lower []Scalar, z Series) (Series, bool) {
	name := e.Dummy(complexPlaceholder)
	y := e.f.Value(e.Aside(), e.Symbol(name))
	if _, ends := firstVanishing(upper); ends {
		return polynomialOf(z, e.NeedCoeffs(y, name)), true
	}
	switch above, below := e.withoutShared(upper, lower); {
	case len(above) == 0 && len(below) == 0:
		return z.Exp(), true
	case len(below) == 0:
		gap := z.Neg().Plus(Int(1))
		return e.timesPower(gap.Inv(), gap, atOne(e.Algebra, above[0])), true
	case len(above) < len(upper):
		return specialSeries(e.Algebra, e.HypergeometricMember(above, below), z), true
	}
	return nil, false
}

// gammaQuotient returns the product of the gamma functions of some numbers over that of others.
func (e expansion) gammaQuotient(above, below []Scalar) Scalar {
	gamma := func(x Scalar) Scalar { return e.Apply("gamma", x) }
	return e.Product(slices.Concat(mapScalars(above, gamma), mapScalars(below, e.inverseGamma))...)
}

// gaussAtOne follows DLMF 15.6.7.
func (e expansion) gaussAtOne(z, gap Series) Series {
	upper, lower := e.f.Lists()
	if len(lower) > 1 {
		work.Fail("a hypergeometric function with %d upper parameters has no series at 1 in known functions",
			len(upper))
	}
	others := mapScalars(upper, func(x Scalar) Scalar { return e.Sub(lower[0], x) })
	exponent := e.Sub(others[0], upper[1])
	if _, ends := firstVanishing(others); ends { // Euler's transformation, DLMF 15.8.1
		return e.timesPower(specialSeries(e.Algebra, e.HypergeometricMember(others, lower), z), gap, exponent)
	}
	integrand := barnes{poles: []Scalar{{}, exponent}, rising: upper}
	sum := e.residues(integrand, gap, gap.Log, func(s Series, t Scalar) Series { return e.timesPower(s, gap, t) })
	return sum.Times(e.gammaQuotient(lower, slices.Concat(upper, others)))
}

// algebraicPart returns the powers of -z in the expansion at infinity, or nil if there is none (DLMF 16.11.2).
func (e expansion) algebraicPart(z Series) Series {
	upper, lower := e.f.Lists()
	minus := z.Neg()
	return e.residues(barnes{upper, []Scalar{{}}, lower}, minus.Inv(), func() Series { return minus.Log().Neg() },
		func(s Series, t Scalar) Series { return e.timesPower(s, minus, e.Neg(t)) })
}

// entireAtInfinity adds the parts that no other outgrows (DLMF 16.11.7 to 16.11.9).
func (e expansion) entireAtInfinity(z Series) (sum Series) {
	upper, lower := e.f.Lists()
	re, im := e.direction(z)
	kappa, isNegative := len(lower)-len(upper)+1, re < 0 && im == 0
	if kappa == 1 && re <= 0 || kappa == 2 && isNegative {
		sum = e.algebraicPart(z)
	}
	switch {
	case kappa == 1 && re < 0 && sum != nil:
		return sum
	case !isNegative:
		return plusSeries(sum, e.exponentialPart(z, 0))
	case kappa > 1:
		sum = plusSeries(sum, e.exponentialPart(z.Neg(), -1))
	}
	return plusSeries(sum, e.exponentialPart(z.Neg(), 1))
}

// exponentialPart returns that of the function at exp(I*pi*turns)*z (DLMF 16.11.3). With κ = q - p + 1 and
// w = κ z^(1/κ), it is exp(w) times a series in 1/w.
func (e expansion) exponentialPart(z Series, turns int) Series {
	upper, lower := e.f.Lists()
	kappa := len(lower) - len(upper) + 1
	nu := e.Add(e.Sub(e.Sum(upper), e.Sum(lower)), Frac(kappa-1, 2))
	w := e.timesPower(z, z, Frac(1-kappa, kappa)).Times(e.Mul(Int(kappa), e.halfTurns(Frac(turns, kappa))))
	// κθ + κc takes exp(w) w^m to exp(w) (w + m + κc) w^m. The image lists its coefficients by falling powers.
	image := func(m Scalar, shifts []Scalar) []Scalar {
		v := []Scalar{Int(1)}
		for _, c := range shifts {
			v = append(v, Scalar{})
			for i := len(v) - 1; i > 0; i-- {
				v[i] = e.Add(v[i], e.Mul(v[i-1], e.Sum([]Scalar{m, Int(len(v) - 1 - i), e.Mul(Int(kappa), c)})))
			}
		}
		return v
	}
	left := append(mapScalars(lower, func(b Scalar) Scalar { return e.Sub(b, Int(1)) }), Scalar{})
	// The equation is θ Π(θ + b - 1) = z Π(θ + a). Term k first shows at the place k + 1 of its residual.
	var residual []Scalar
	sum := e.powerSeries(w.Inv(), func(k int) Scalar {
		m := e.Sub(nu, Int(k))
		v, coeff := image(m, left), Int(1)
		for i, x := range image(m, upper) {
			v[i] = e.Sub(v[i], x)
		}
		residual = append(residual, make([]Scalar, k+len(v)-len(residual))...)
		if k > 0 {
			coeff = e.Neg(e.Div(residual[k+1], v[1]))
		}
		for i, x := range v {
			residual[k+i] = e.Add(residual[k+i], e.Mul(coeff, x))
		}
		return coeff
	})
	power := e.Mul(nu, Frac(1, kappa))
	scale := e.Div(e.Pow(e.Mul(Int(2), e.Pi()), Frac(1-kappa, 2)), e.Sqrt(Int(kappa)))
	return e.timesPower(sum, z, power).Mul(w.Exp()).Times(e.Mul(scale, e.halfTurns(e.Mul(Int(turns), power))))
}
