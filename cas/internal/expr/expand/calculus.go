package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A calculus applies functions to series. Each function takes out the leading term, whose image is
// a scalar, and leaves a power series to package series. If a leading term is not known it fails
// with work.ErrPrecision.
type calculus struct {
	a *scalar.Algebra
	// terms is how many whole powers are computed of an endless function of an exact series.
	terms int
	// subject names, for messages, the expression that is being computed.
	subject func() string
	// absorbs lets a remainder take in what is exponentially smaller, as in tanh(x) = 1 + O(1/x^n) at infinity.
	absorbs bool
	// onAxis reports whether the argument is known to stay on a cut, if its known terms do.
	onAxis func() bool

	nonzero   []scalar.Scalar // leading coefficients that were divided by
	constants []scalar.Scalar // images of leading terms
	offCut    []scalar.Scalar // leading coefficients that were taken to be positive
	sided     bool            // whether a step may go another way below the point
	absorbed  bool            // whether a remainder has taken in an exponential
	reach     int             // the latest power at which an argument left its leading term
}

// limit is the number of powers of t to compute of a function of the power series s.
func (c *calculus) limit(s *Series) int {
	if c.terms > 0 {
		checkExponent(c.a.Meter(), float64(c.terms)*float64(s.e))
		return c.terms * s.e
	}
	if s.isExact() {
		failEndless()
	}
	return series.Exact
}

// made notes a value of a function at a leading term.
func (c *calculus) made(x scalar.Scalar) scalar.Scalar {
	c.constants = append(c.constants, x)
	return x
}

// divisor returns the leading term of s, and notes that it must not vanish.
func (c *calculus) divisor(s *Series) Term {
	lead := s.leading()
	if !c.a.IsConstant(lead.Coeff) {
		c.nonzero = append(c.nonzero, lead.Coeff)
	}
	return lead
}

func (c *calculus) div(s, u *Series) *Series {
	c.divisor(u)
	s, u = align(c.a, s, u)
	limit := series.Exact
	if endless := len(u.inT.Coef) > 1 && !s.IsZero(); endless && (c.terms > 0 || s.isExact()) {
		if limit = c.limit(u); limit != series.Exact {
			limit += s.inT.Val - u.inT.Val
		}
	}
	return s.with(s.inT.Div(u.inT, limit))
}

// ofUnit applies f to s over its leading term. If that is exactly 1, the result is exactly atOne.
func (c *calculus) ofUnit(s *Series, atOne int, f func(unit series.Series, limit int) series.Series) *Series {
	k := s.inT.K
	unit := s.with(s.inT.Shift(-s.inT.Val).Scale(k.Inv(s.inT.Coef[0])))
	if unit.isExact() && len(unit.inT.Coef) == 1 {
		return s.with(series.Monomial(k, field.Int(k, atOne), 0))
	}
	c.observe(unit.plus(c.a, scalar.Int(-1)))
	return s.with(f(unit.inT, c.limit(unit)))
}

func (c *calculus) observe(small *Series) {
	if !small.IsZero() {
		c.reach = max(c.reach, small.inT.Val/small.e)
	}
}

// requireNoLog refuses a function of the logarithm.
func (c *calculus) requireNoLog(s *Series, lead scalar.Scalar) {
	if c.a.Depends(lead, logName) {
		work.Fail("%s has no series in %s: it needs a function of %s, where only its powers can appear",
			c.subject(), s.describe(c.a), c.a.Brief(s.public(c.a, c.a.Symbol(logName))))
	}
}

// pow returns the principal value of s^q.
func (c *calculus) pow(s *Series, q number.Rat) *Series {
	a := c.a
	if n, ok := q.Int(); ok && n >= 0 {
		return s.power(a, n, func(s *Series) *Series { return s })
	}
	if s.IsZero() && q.Sign() > 0 && s.isExact() {
		return s
	}
	if prec, _ := s.Precision(); s.IsZero() && q.Sign() > 0 && c.terms == 0 {
		return Remainder(a, s.symbol, s.at, prec.Mul(q))
	}
	lead := c.divisor(s)
	if !q.IsInt() {
		c.requireNoLog(s, lead.Coeff)
	}
	first := a.PowWitnessed(lead.Coeff, q)
	if !q.IsInt() && c.belowCut(s, lead) {
		first = a.Mul(first, a.Apply("exp", a.Mul(turnBack(a), scalar.FromRat(q))))
	}
	rest := c.ofUnit(s, 1, func(unit series.Series, limit int) series.Series {
		return unit.Power(unit.K.FromRat(q), limit)
	})
	return rest.Mul(a, s.monomial(a, c.made(first), lead.Power.Mul(q)))
}

// log returns the principal logarithm.
func (c *calculus) log(s *Series) *Series {
	a := c.a
	if s.IsZero() && s.isExact() {
		work.Fail("%s is the logarithm of zero", c.subject())
	}
	lead := c.divisor(s)
	c.requireNoLog(s, lead.Coeff)
	first := a.Apply("log", lead.Coeff)
	if c.belowCut(s, lead) {
		first = a.Add(first, turnBack(a))
	}
	first = a.Add(c.made(first), a.Mul(scalar.FromRat(s.at.Oriented(lead.Power)), a.Symbol(logName)))
	return c.ofUnit(s, 0, series.Series.Log).plus(a, first)
}

func (s *Series) hasPole() bool { return !s.IsZero() && s.inT.Valuation() < 0 }

// parts splits s into its terms of negative power, its constant term, and the rest.
func (c *calculus) parts(s *Series) (polar *Series, constant scalar.Scalar, small *Series) {
	constant = s.scalarAt(0)
	small = s.with(s.inT.Sub(s.inT.Truncate(1).Polynomial()))
	c.observe(small)
	return s.with(s.inT.Truncate(0).Polynomial()), constant, small
}

func (c *calculus) constantTerm(s *Series) scalar.Scalar {
	_, constant, _ := c.parts(s)
	c.requireNoLog(s, constant)
	return constant
}

// abs is for a real s.
func (c *calculus) abs(s *Series) *Series {
	if s.IsZero() && (s.isExact() || c.terms == 0) {
		return s
	}
	c.sided = c.sided || s.e > 1 || s.inT.Val%2 != 0 || c.a.Depends(s.leading().Coeff, logName)
	lead := c.divisor(s).Coeff
	if c.a.Depends(lead, logName) {
		return s.times(c.a, scalar.Int(c.sign(s, lead)))
	}
	return s.times(c.a, c.made(c.a.Div(c.a.Abs(lead), lead)))
}
