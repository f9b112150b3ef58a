package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// An operand is a series as the table of functions sees it: a scalar.Series. The table works with
// exact scalars, so coefficients go to it and come back through placeholders.
type operand struct {
	c       calculus
	scalars *sum // knows those placeholders
	s       *Series
}

// apply returns f(s), by the rule in the entry of f.
func (c calculus) apply(f *scalar.Function, s *Series) *Series {
	if !f.ComplexPart && f.Continued == nil && !f.Special && f.Generic == nil && s.val > 0 && !s.IsZero() && !s.isExact() {
		if result, ok := c.composed(f, s); ok {
			return result
		}
	}
	scalars := c.sum()
	result := bare(f.Series(scalars.exact(), operand{c, scalars, s}))
	scalars.checkAssumptions()
	// A sine is made of complex exponentials, whose imaginary parts cancel only to within their bounds.
	if !f.ComplexPart && f.Continued == nil && c.hasRealTerms(s) &&
		isRealShape(c.a, f.Value(c.a.Aside(), c.a.Symbol(taylorName))) {
		return result.Map(c.realPart)
	}
	return result
}

// taylorName is a real symbol that no user can write.
const taylorName = "t#"

// composed puts s, which vanishes at the point, into the exact Taylor series of f. The terms that an
// odd or an even function lacks are then exactly 0. It reports false if f has no Taylor series at 0,
// or if so many terms are known that the cubic cost would show.
func (c calculus) composed(f *scalar.Function, s *Series) (*Series, bool) {
	const mostTerms = 48
	order := s.prec / s.val
	if s.prec > mostTerms || f.Name == "exp" {
		return nil, false
	}
	a := c.a.Aside()
	taylor := c.FromSeries(expand.Remainder(a, taylorName, expand.Point{}, number.Int(order+2)).
		AddScalar(a, a.Symbol(taylorName)).Apply(a, f.Name))
	if taylor.e != 1 || taylor.val < 0 || taylor.prec <= order || len(a.TakeAssumptions()) > 0 ||
		slices.ContainsFunc(taylor.coeffs, func(x *Scalar) bool { return len(x.terms) > 0 }) ||
		!c.hasRealTerms(taylor) {
		return nil, false
	}
	result := c.remainder(s, number.Rat{})
	for n := taylor.prec - 1; n >= 0; n-- {
		result = c.plus(c.MulSeries(result, s), taylor.term(n))
	}
	// An even function would give more terms than s has, which the other way does not.
	result = c.ramified(result, s.e)
	return result.with(result.val, result.coeffs, min(result.prec, s.prec)), true
}

func bare(s scalar.Series) *Series { return s.(operand).s }

func (o operand) with(s *Series) scalar.Series { return operand{o.c, o.scalars, s} }

func (o operand) Add(u scalar.Series) scalar.Series { return o.with(o.c.AddSeries(o.s, bare(u))) }
func (o operand) Sub(u scalar.Series) scalar.Series { return o.Add(u.Neg()) }
func (o operand) Mul(u scalar.Series) scalar.Series { return o.with(o.c.MulSeries(o.s, bare(u))) }
func (o operand) Div(u scalar.Series) scalar.Series { return o.with(o.c.div(o.s, bare(u))) }

func (o operand) Plus(x scalar.Scalar) scalar.Series {
	return o.with(o.c.plus(o.s, o.scalars.absorb(x)))
}
func (o operand) Times(x scalar.Scalar) scalar.Series {
	return o.with(o.c.times(o.s, o.scalars.absorb(x)))
}

func (o operand) Neg() scalar.Series  { return o.with(o.s.Neg()) }
func (o operand) Inv() scalar.Series  { return o.with(o.c.pow(o.s, number.Int(-1))) }
func (o operand) Sqrt() scalar.Series { return o.with(o.c.pow(o.s, number.Frac(1, 2))) }
func (o operand) Exp() scalar.Series  { return o.with(o.c.exp(o.s)) }
func (o operand) Log() scalar.Series  { return o.with(o.c.log(o.s)) }
func (o operand) Abs() scalar.Series  { return o.with(o.c.abs(o.s)) }
func (o operand) Conj() scalar.Series { return o.with(o.c.alongRealAxis(o.s, o.c.conj)) }
func (o operand) Re() scalar.Series   { return o.with(o.c.alongRealAxis(o.s, o.c.realPart)) }
func (o operand) Im() scalar.Series   { return o.with(o.c.alongRealAxis(o.s, o.c.imaginaryPart)) }

// Integral holds the logarithm in coefficients fixed, which the chain rule allows.
func (o operand) Integral(first scalar.Scalar, inverseSlope scalar.Series) scalar.Series {
	c := o.c
	s, below := c.align(o.s, bare(inverseSlope))
	if s.isExact() && (s.IsZero() || s.val+len(s.coeffs) <= 1) {
		return o.with(c.constant(s, o.scalars.absorb(first)))
	}
	c.requireOneSide(s, below)
	slope := c.div(c.fromT(s, c.inT(s).Diff()), below)
	return o.with(c.fromT(slope, c.inT(slope).Integral())).Plus(first)
}

// Substitute uses Horner's rule, from a remainder that stands for the coefficients that are left out. A constant
// term that is left is the error of a number less itself.
func (o operand) Substitute(coeffs func(count int) []scalar.Scalar) scalar.Series {
	c, s := o.c, o.s
	if s.val == 0 && !s.IsZero() {
		s = s.with(1, s.coeffs[1:], s.prec)
	}
	switch {
	case s.IsZero() && s.isExact():
		return o.with(c.constant(s, o.scalars.absorb(coeffs(1)[0])))
	case s.isExact():
		failEndless()
	case s.prec < 1:
		series.OutOfTerms()
	}
	count, sum := 1, c.remainder(s, number.Rat{})
	if !s.IsZero() {
		count = series.CeilDiv(s.prec, s.val)
	}
	for _, x := range slices.Backward(coeffs(count)) {
		sum = c.plus(c.MulSeries(sum, s), o.scalars.absorb(x))
	}
	return o.with(sum)
}

// requireOneSide fails if s may start on a cut of an inverse function and then leave it. The table has
// another rule for that, but cannot tell from a placeholder that it is needed. On an axis, the cuts are
// where 1/f' has lost its positive real part.
func (c calculus) requireOneSide(s, inverseSlope *Series) {
	start, slope := s.term(0), inverseSlope.term(0)
	z := start.constant
	if len(start.terms) > 0 || slope.constant.Re.Sign() > 0 || z.Re.Sign() != 0 && z.Im.Sign() != 0 {
		return
	}
	along := s
	if !z.IsReal() {
		along = c.times(s, c.number(ball.I()))
	}
	if !c.hasRealTerms(along) || !c.onAxis {
		c.failCut(s)
	}
}

// RequireOneSide fails if the series may start on the negative axis and then leave it.
func (o operand) RequireOneSide() {
	start := o.s.term(0)
	z := start.constant
	if len(start.terms) == 0 && z.Re.Sign() <= 0 && z.Im.Sign() == 0 && (!o.c.hasRealTerms(o.s) || !o.c.onAxis) {
		o.c.failCut(o.s)
	}
}

// HasPole holds only if the pole is proved. Where it is left open, Constant fails.
func (o operand) HasPole() bool { return o.s.val < 0 && !o.s.IsZero() && o.c.IsNonzero(o.s.coeffs[0]) }

func (o operand) Leading() scalar.Scalar {
	_, lead := o.c.divisor(o.s)
	return o.scalars.expose(lead)
}

func (o operand) Constant() scalar.Scalar {
	if o.s.val < 0 {
		o.c.leading(o.s)
	}
	if o.c.depends(o.s.term(0), logName) {
		failLogarithm()
	}
	return o.scalars.expose(o.s.term(0))
}

func (o operand) Sign(x scalar.Scalar) int { return o.c.Sign(o.scalars.absorb(x)) }
