package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	enclosures "github.com/laurent/laurent/cas/internal/solver/special"
)

// encloseSpecial returns a ball that holds a special function at every point of z and of its parameters.
func encloseSpecial(c ball.Context, f *Function, params []ball.Complex, z ball.Complex) ball.Complex {
	switch f.Name {
	case "gamma":
		return enclosures.Gamma(c, z)
	case "digamma":
		return enclosures.Polygamma(c, 0, z)
	case "polygamma":
		return withCount(params[0], func(n int) ball.Complex { return enclosures.Polygamma(c, n, z) })
	case "zeta":
		return enclosures.Zeta(c, 0, z)
	case "zeta_derivative":
		return withCount(params[0], func(n int) ball.Complex { return enclosures.Zeta(c, n, z) })
	case "stieltjes":
		return withCount(z, func(n int) ball.Complex { return enclosures.Stieltjes(c, n) })
	case "polylog":
		return enclosures.Polylog(c, params[0], z)
	case "erf":
		return enclosures.Erf(c, z)
	case "erfc":
		return enclosures.Erfc(c, z)
	case "expint_ei":
		return enclosures.Ei(c, z)
	case "airy_ai":
		return enclosures.AiryAi(c, z)
	case "airy_ai_prime":
		return enclosures.AiryAiPrime(c, z)
	case "airy_bi":
		return enclosures.AiryBi(c, z)
	case "airy_bi_prime":
		return enclosures.AiryBiPrime(c, z)
	case string(besselJ):
		return enclosures.BesselJ(c, params[0], z)
	case string(besselY):
		return enclosures.BesselY(c, params[0], z)
	case string(besselI):
		return enclosures.BesselI(c, params[0], z)
	case string(besselK):
		return enclosures.BesselK(c, params[0], z)
	}
	fractions := make([]number.Rat, len(params))
	for i, p := range f.Params {
		q, isRational := p.Rat()
		if !isRational {
			return enclosures.Hypergeometric(c, params[:f.Upper], params[f.Upper:], z)
		}
		fractions[i] = q
	}
	return enclosures.RationalHypergeometric(c, fractions, f.Upper, z)
}

// withCount returns f(n) if a ball is exactly a natural number n, and else the whole plane.
func withCount(z ball.Complex, f func(n int) ball.Complex) ball.Complex {
	q, isExact := z.Re.Rat()
	if n, ok := q.Int(); ok && isExact && z.IsReal() && n >= 0 {
		return f(n)
	}
	return ball.Unbounded()
}
