package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A calculus applies functions to series. As in package expand, each function takes out the leading
// term, whose image is a scalar, and leaves a power series to package series. If a leading term is not
// known it fails with work.ErrPrecision.
type calculus struct {
	Field
	// onAxis says that a series whose known terms lie on a cut stays on it.
	onAxis bool
}

// onSeries computes a function of the user's series, which cannot be given more terms.
func (k Field) onSeries(s *Series, f func(calculus) *Series) (result *Series) {
	if !work.Try(work.ErrPrecision, func() { result = f(calculus{k, true}) }) {
		work.Fail("too few terms of %s are known to find this. Expand to a higher order", brief(k.a, s))
	}
	return result
}

// DivSeries returns s/u.
func (k Field) DivSeries(s, u *Series) *Series {
	return k.onSeries(u, func(c calculus) *Series { return c.div(s, u) })
}

// InvSeries returns 1/s.
func (k Field) InvSeries(s *Series) *Series { return k.DivSeries(k.constant(s, k.integer(1)), s) }

// PowSeries returns the principal value of s^q.
func (k Field) PowSeries(s *Series, q number.Rat) *Series {
	return k.onSeries(s, func(c calculus) *Series { return c.pow(s, q) })
}

// ApplySeries returns a function of the table at s.
func (k Field) ApplySeries(f *scalar.Function, s *Series) *Series {
	return k.onSeries(s, func(c calculus) *Series { return c.apply(f, s) })
}

func failEndless() {
	work.Fail("the series has no order term, and the result would have no end. Add one, as in s + O(x^6)")
}

// divisor is leading for a term that is to be divided by.
func (c calculus) divisor(s *Series) (power number.Rat, coeff *Scalar) {
	power, coeff = c.leading(s)
	if c.depends(coeff, logName) {
		failLogarithm()
	}
	return power, coeff
}

// unit returns s over its leading term. Its first coefficient is exactly 1, which no division of balls gives.
func (c calculus) unit(s *Series) *Series {
	inverse := c.Inv(s.coeffs[0])
	coeffs := []*Scalar{c.integer(1)}
	for _, coeff := range s.coeffs[1:] {
		coeffs = append(coeffs, c.Mul(coeff, inverse))
	}
	if s.isExact() {
		return s.with(0, coeffs, series.Exact)
	}
	return s.with(0, coeffs, s.prec-s.val)
}

// ofUnit applies f to s over its leading term. If that is exactly 1, the result is exactly atOne.
func (c calculus) ofUnit(s *Series, atOne int, f func(series.Series) series.Series) *Series {
	if s.isExact() && len(s.coeffs) == 1 {
		return c.constant(s, c.integer(atOne))
	}
	if s.isExact() {
		failEndless()
	}
	return c.fromT(s, f(c.inT(c.unit(s))))
}

func (c calculus) div(s, u *Series) *Series {
	c.divisor(u)
	s, u = c.align(s, u)
	if len(u.coeffs) > 1 && u.isExact() && s.isExact() && !s.IsZero() {
		failEndless()
	}
	return c.fromT(s, c.inT(s).Div(c.inT(u), series.Exact))
}

func (c calculus) pow(s *Series, q number.Rat) *Series {
	if n, ok := q.Int(); ok && n >= 0 {
		return c.power(s, n)
	}
	if prec, finite := s.Precision(); s.IsZero() && q.Sign() > 0 {
		if !finite {
			return s
		}
		return c.remainder(s, prec.Mul(q))
	}
	power, lead := c.divisor(s)
	first := c.PowRat(lead, q)
	if !q.IsInt() && c.belowCut(s) {
		first = c.conj(first)
	}
	rest := c.ofUnit(s, 1, func(unit series.Series) series.Series {
		return unit.Power(unit.K.FromRat(q), series.Exact)
	})
	return c.MulSeries(rest, c.monomial(s, first, power.Mul(q)))
}

// power returns s^n for n ≥ 0.
func (k Field) power(s *Series, n int) *Series {
	if n < 2 {
		return []*Series{k.constant(s, k.integer(1)), s}[n]
	}
	half := k.power(s, n/2)
	square := k.MulSeries(half, half)
	if n%2 == 0 {
		return square
	}
	return k.MulSeries(square, s)
}

func (c calculus) log(s *Series) *Series {
	power, lead := c.divisor(s)
	first := c.Apply(scalar.FunctionNamed("log"), lead)
	if c.belowCut(s) {
		first = c.conj(first)
	}
	first = c.Sum(first, c.FromExact(c.a.Mul(scalar.FromRat(s.at.Exact.Oriented(power)), c.a.Symbol(logName))))
	// Log takes the precision of its result from the limit, which must therefore be finite.
	return c.plus(c.ofUnit(s, 0, func(unit series.Series) series.Series { return unit.Log(unit.Prec) }), first)
}

// belowCut reports whether s, with its leading coefficient on the negative axis, lies just below it.
// Its roots and its logarithm then start with the conjugates of those of that coefficient.
func (c calculus) belowCut(s *Series) bool {
	lead := s.coeffs[0]
	if len(lead.terms) == 0 && lead.constant.Re.Sign() > 0 {
		return false
	}
	first := slices.IndexFunc(s.coeffs, func(x *Scalar) bool { return !c.isReal(x) })
	if first < 0 && (s.isExact() || c.onAxis) {
		return false
	}
	if first != 0 && len(lead.terms) > 0 {
		assumePositive(c.a, lead)
		return false
	}
	if first < 0 {
		series.OutOfTerms()
	}
	im := c.imaginaryPart(s.coeffs[first])
	if !c.IsNonzero(im) || first > 0 && len(im.terms) > 0 {
		c.failCut(s)
	}
	return first > 0 && im.constant.Re.Sign() < 0
}

func (c calculus) failCut(s *Series) {
	work.FailAs(work.ErrUndecided, "cannot decide on which side of a branch cut %s lies. "+
		"If it is real, use re(...) first; otherwise give its symbols values, or use more digits", brief(c.a, s))
}

// isReal reports whether every term of x is exactly real.
func (k Field) isReal(x *Scalar) bool {
	return x.constant.IsReal() &&
		!slices.ContainsFunc(x.terms, func(t term) bool { return !t.coeff.IsReal() || !isRealShape(k.a, t.shape) })
}

func (k Field) hasRealTerms(s *Series) bool {
	return !slices.ContainsFunc(s.coeffs, func(x *Scalar) bool { return !k.isReal(x) })
}

func (c calculus) exp(s *Series) *Series {
	if s.val < 0 {
		c.leading(s)
		work.Fail("the exponential of %s has an essential singularity, which no approximate series can hold. "+
			"Use exact numbers, or divide out the exponential", brief(c.a, s))
	}
	constant := s.term(0)
	var power number.Rat
	if byLog := c.byLogarithm(constant); len(byLog) > 1 {
		q, rational := byLog[1].Rat()
		if !rational || len(byLog) > 2 {
			work.Fail("the result behaves like a power of %s whose exponent is not an exact rational number, "+
				"so it has no series. Divide out that power", s.symbol)
		}
		constant, power = byLog[0], s.at.Exact.Oriented(q)
	}
	first := c.monomial(s, c.Apply(scalar.FunctionNamed("exp"), constant), power)
	small := s
	if s.val == 0 {
		small = s.with(1, s.coeffs[1:], s.prec)
	}
	if small.isExact() && small.IsZero() {
		return first
	}
	if small.isExact() {
		failEndless()
	}
	return c.MulSeries(first, c.fromT(s, c.inT(small).Exp(series.Exact)))
}

// alongRealAxis applies conj, re or im to the coefficients of a series whose variable is real.
func (k Field) alongRealAxis(s *Series, f func(*Scalar) *Scalar) *Series {
	if !k.hasRealVariable(s) {
		work.Fail("a series in %s has no conjugate series, since its variable is not real. Use truncate first",
			k.describe(s))
	}
	return s.Map(f)
}

func (k Field) hasRealVariable(s *Series) bool {
	return isRealShape(k.a, k.sum().base(s))
}

func (c calculus) abs(s *Series) *Series {
	conj := c.alongRealAxis(s, c.conj)
	if !c.hasRealTerms(s) {
		return c.pow(c.MulSeries(s, conj).Map(c.realPart), number.Frac(1, 2))
	}
	if s.IsZero() {
		return s
	}
	_, lead := c.divisor(s)
	if len(lead.terms) > 0 {
		return c.times(s, c.Div(c.Apply(scalar.FunctionNamed("abs"), lead), lead))
	}
	return c.times(s, c.integer(c.Sign(lead)))
}
