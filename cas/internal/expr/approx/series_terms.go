package approx

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// leading returns the first term, whose coefficient it proves not to be zero.
func (k Field) leading(s *Series) (power number.Rat, coeff *Scalar) {
	switch {
	case s.IsZero() && s.isExact():
		work.Throw(work.ErrDivisionByZero)
	case s.IsZero():
		series.OutOfTerms()
	case !k.IsNonzero(s.coeffs[0]):
		work.FailAs(work.ErrUndecided, "cannot decide with which term %s starts: the error bounds leave it open "+
			"whether its first coefficient is zero. Use more digits, or cancel that term while it is exact",
			brief(k.a, s))
	}
	k.noteNonzero(s.coeffs[0])
	return number.Frac(s.val, s.e), s.coeffs[0]
}

// noteNonzero makes x != 0 a proviso, if that is an exact condition. Otherwise no proviso can state it,
// and it shows only as a denominator of the result.
func (k Field) noteNonzero(x *Scalar) {
	if len(x.all()) == 1 && len(x.terms) == 1 && len(x.hidden) == 0 && !k.depends(x, logName) {
		k.nonzero(x.terms[0].shape)
	}
}

// Valuation returns the power of the local variable in the first term, unless s is exactly zero.
func (k Field) Valuation(s *Series) (power number.Rat, nonzero bool) {
	if s.IsZero() && !s.isExact() {
		work.Fail("the series %s has no known term, so its valuation is unknown. Expand to a higher order",
			brief(k.a, s))
	}
	if !s.IsZero() {
		power, _ = k.leading(s)
	}
	return power, !s.IsZero()
}

// base returns x - a, or x at infinity, with a placeholder that s knows for an approximate point.
func (s *sum) base(u *Series) scalar.Scalar {
	a := s.exact()
	if u.at.Number != nil {
		return a.Sub(a.Symbol(u.symbol), s.expose(u.at.Number))
	}
	return u.at.Exact.Base(a, u.symbol)
}

// addTimes adds c times an exact factor, and writes out the logarithm of the base in c.
func (s *sum) addTimes(c *Scalar, factor, base scalar.Scalar) {
	a := s.exact()
	s.know(c.hidden)
	for _, t := range c.all() {
		if a.Depends(t.shape, logName) {
			t.shape = a.Subs(t.shape, map[string]scalar.Scalar{logName: a.Aside().Apply("log", base)})
		}
		s.addExact(t.coeff, a.Mul(t.shape, factor))
	}
}

// Coeff returns the coefficient of (x - a)^power, or of x^power at infinity. It must be known.
func (k Field) Coeff(s *Series, power number.Rat) *Scalar {
	local := s.at.Exact.Oriented(power)
	if prec, finite := s.Precision(); finite && local.Cmp(prec) >= 0 {
		work.Fail("the coefficient of %s is beyond the precision of the series, which ends in %s. "+
			"Expand to a higher order",
			brief(k.a, k.monomial(s, k.integer(1), local)), brief(k.a, s.with(0, nil, s.prec)))
	}
	n, ok := local.Mul(number.Int(s.e)).Int()
	if !ok || n >= s.prec {
		return k.integer(0)
	}
	c := s.term(n)
	if s.at.Exact.Flips(power) {
		c = c.Neg()
	}
	if !k.depends(c, logName) {
		return c
	}
	total := k.sum()
	total.addTimes(c, scalar.Int(1), total.base(s))
	return total.result()
}

// Truncate returns the sum of the known terms.
func (k Field) Truncate(s *Series) *Scalar {
	total := k.sum()
	// Powers of x - a may be assumed positive without a word: that is what a series means.
	base, quiet := total.base(s), k.a.Aside()
	for i, c := range s.coeffs {
		if !c.IsZero() {
			total.addTimes(c, quiet.PowRat(base, s.at.Exact.Oriented(number.Frac(s.val+i, s.e))), base)
		}
	}
	return total.result()
}

// DiffSeries returns the derivative by the variable of s, or by a parameter.
func (k Field) DiffSeries(s *Series, symbol string) *Series {
	by := func(symbol string) *Series { return s.Map(func(c *Scalar) *Scalar { return k.Diff(c, symbol) }) }
	if symbol != s.symbol {
		speed := k.a.Diff(s.at.Exact.Value, symbol) // of the point
		if speed.IsPlainZero() {
			return by(symbol)
		}
		return k.AddSeries(by(symbol), k.times(k.DiffSeries(s, s.symbol), k.FromExact(speed).Neg()))
	}
	// The operator base*d/dx multiplies each power of the base by its exponent, and takes its logarithm to 1.
	oriented := s.at.Exact.Oriented
	theta := k.times(k.fromT(s, k.inT(s).Theta()), k.FromExact(scalar.FromRat(oriented(number.Frac(1, s.e)))))
	overBase := k.monomial(s, k.integer(s.at.Exact.Sign()), oriented(number.Int(-1)))
	return k.MulSeries(k.AddSeries(theta, by(logName)), overBase)
}
