package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// integral returns f(s), for a power series s, from the value of f at the constant term and from
// 1/f'(s). The logarithm in coefficients is held fixed, which the chain rule allows.
func (c *calculus) integral(s *Series, first scalar.Scalar, inverseSlope *Series) *Series {
	if s.isExact() && s.inT.End() <= 1 {
		return s.constant(c.a, c.made(first))
	}
	s, inverseSlope = align(c.a, s, inverseSlope)
	slope := c.div(s.with(s.inT.Diff()), inverseSlope)
	return slope.with(slope.inT.Integral()).plus(c.a, c.made(first))
}

// outsideUnit reports whether x is a real number with |x| ≥ 1.
func (c *calculus) outsideUnit(x scalar.Scalar) bool {
	a := c.a
	return a.IsConstant(x) && a.IsZero(a.Im(x)) && a.Sign(a.Sub(a.Mul(x, x), scalar.Int(1))) >= 0
}

// atan uses its definition by logarithms only on the cuts, where no simpler form holds.
func (c *calculus) atan(s *Series) *Series {
	a, one := c.a, scalar.Int(1)
	if s.hasPole() {
		if re := a.Re(s.leading().Coeff); !a.IsZero(re) {
			return c.atan(c.div(s.constant(a, one), s)).Neg().plus(a, c.made(a.Mul(scalar.Frac(c.sign(s, re), 2), a.Pi())))
		}
	} else if constant := c.constantTerm(s); !c.outsideUnit(a.Mul(a.I(), constant)) {
		return c.integral(s, a.Apply("atan", constant), s.Mul(a, s).plus(a, one))
	}
	is := s.times(a, c.made(a.I()))
	return c.log(is.Neg().plus(a, one)).Sub(a, c.log(is.plus(a, one))).times(a, a.Mul(a.I(), scalar.Frac(1, 2)))
}

func (c *calculus) constantTerm(s *Series) scalar.Scalar {
	_, constant, _ := c.parts(s)
	c.requireNoLog(s, constant)
	return constant
}

// asin is -i log(is + sqrt(1 - s²)), and that form too is kept for the cuts and for poles.
func (c *calculus) asin(s *Series) *Series {
	a := c.a
	cos := c.pow(s.Mul(a, s).Neg().plus(a, scalar.Int(1)), number.Frac(1, 2))
	if !s.hasPole() && !c.outsideUnit(c.constantTerm(s)) {
		return c.integral(s, a.Apply("asin", s.scalarAt(0)), cos)
	}
	return c.logOfSum(cos, s.times(a, c.made(a.I()))).times(a, a.Neg(a.I()))
}

// logOfSum returns log(u + v), where u² - v² = 1 and u is a principal root. At a pole one of u ± v
// is small, and has lost terms by cancellation; it is the inverse of the other.
func (c *calculus) logOfSum(u, v *Series) *Series {
	if sum := u.Add(c.a, v); !v.hasPole() || sum.hasPole() {
		return c.log(sum)
	}
	return c.log(u.Sub(c.a, v)).Neg()
}
