package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Antiderivative returns the series u with (b^mu u)' = b^mu s, where b is the base.
// It adds no constant of integration. Nonzero gains the sums of mu and a power that it divided by.
func (s *Series) Antiderivative(a *scalar.Algebra, mu scalar.Scalar) *Series {
	divisors := slices.Clone(s.nonzero)
	s = s.Mul(a, s.monomial(a, scalar.Int(s.at.Sign()), s.at.Oriented(number.Int(1))))
	coeffs := s.scalars()
	for i, c := range coeffs {
		if c.IsPlainZero() {
			continue
		}
		// The coefficient is a polynomial in the logarithm L, and we solve (rate + d/dL) u = c.
		rate := a.Add(mu, scalar.FromRat(s.at.Oriented(number.Frac(s.inT.Val+i, s.e))))
		byLog := a.NeedCoeffs(c, logName)
		u := make([]scalar.Scalar, len(byLog)+1)
		resonant := a.IsZero(rate)
		for j := len(byLog) - 1; j >= 0; j-- {
			if resonant {
				u[j+1] = a.Mul(byLog[j], scalar.Frac(1, j+1))
			} else {
				u[j] = a.Div(a.Sub(byLog[j], a.Mul(scalar.Int(j+1), u[j+1])), rate)
			}
		}
		if coeffs[i] = a.FromCoeffs(u, logName); !a.IsConstant(rate) {
			divisors = append(divisors, rate)
		}
	}
	u := s.build(a, s.e, s.inT.Val, coeffs, s.inT.Prec)
	u.nonzero = divisors
	return u
}
