package expand

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrPrefactor is the failure of what needs a plain series, where an exponential or a power stands in front.
var ErrPrefactor = errors.New("a series with a prefactor")

// A product is exp(singular)*regular. The singular part is exact. It has the negative powers of the exponent, and
// its logarithms but for a rational multiple of the first. Nil stands for zero.
type product struct {
	singular, regular *Series
	culprit           scalar.Scalar // for messages: the generator that singular came from, if any
}

// A sum has at least one product, and each has a prefactor and a remainder of its own. A function may have a plain
// series though its pieces have none, as erfc(x)*exp(x^2) does at infinity.
type sum []product

func only(s *Series) sum { return sum{{regular: s}} }

func (s sum) isPlain() bool { return len(s) == 1 && s[0].singular == nil }

func (p product) isZero() bool { return p.regular.IsZero() && p.regular.isExact() }

// each applies a linear map to the regular parts.
func (s sum) each(f func(*Series) *Series) sum {
	s = slices.Clone(s)
	for i := range s {
		s[i].regular = f(s[i].regular)
	}
	return s
}

// exp returns the exponential of s.
func (c *calculus) exp(s *Series) product {
	a := c.a
	singular, constant, small := c.parts(s)
	var power number.Rat
	if a.Depends(constant, logName) {
		coeffs, ok := a.Coeffs(constant, logName)
		if !ok {
			c.requireNoLog(s, constant)
		}
		// The rational part of an exponent goes into the series, so that x^(a + 1/2) and x^a share a prefactor.
		if num, den := coeffs[1].View(); len(den) == 0 {
			power = num.ConstantTerm()
		}
		taken := a.Add(coeffs[0], a.Mul(scalar.FromRat(power), a.Symbol(logName)))
		singular, constant = singular.plus(a, a.Sub(constant, taken)), coeffs[0]
	}
	p := product{regular: s.monomial(a, c.made(a.Apply("exp", constant)), s.at.Oriented(power))}
	if !singular.IsZero() {
		p.singular = singular
	}
	if !small.IsZero() || !small.isExact() {
		p.regular = p.regular.Mul(a, small.with(small.inT.Exp(c.limit(small))))
	}
	return p
}

// scaled returns exp(exponent)*s, for an exact exponent with no positive power.
func (c *calculus) scaled(exponent, s *Series, culprit scalar.Scalar) product {
	switch {
	case exponent == nil || exponent.IsZero():
		return product{regular: s}
	case exponent.inT.End() <= 0:
		return product{exponent, s, culprit}
	}
	p := c.exp(exponent)
	return product{p.singular, p.regular.Mul(c.a, s), culprit}
}

// gap returns the exponent of p less that of q, or nil if neither has one.
func (c *calculus) gap(p, q product) *Series {
	switch {
	case q.singular == nil:
		return p.singular
	case p.singular == nil:
		return q.singular.Neg()
	}
	return p.singular.Sub(c.a, q.singular)
}

func (c *calculus) add(s, u sum) sum {
	s = slices.Clone(s)
next:
	for _, q := range u {
		for i, p := range s {
			if moved := c.scaled(c.gap(q, p), q.regular, q.culprit); moved.singular == nil {
				s[i].regular = moved.regular.Add(c.a, p.regular)
				continue next
			}
		}
		s = append(s, q)
	}
	zero := s[0].regular
	if s = slices.DeleteFunc(s, product.isZero); len(s) == 0 {
		return only(zero)
	}
	return s
}

func (c *calculus) times(p, q product) product {
	regular := p.regular.Mul(c.a, q.regular)
	switch {
	case q.singular == nil:
		return product{p.singular, regular, p.culprit}
	case p.singular == nil:
		return product{q.singular, regular, q.culprit}
	}
	return c.scaled(p.singular.Add(c.a, q.singular), regular, p.culprit)
}

func (c *calculus) mul(s, u sum) (total sum) {
	if len(s) == 1 && len(u) == 1 {
		return sum{c.times(s[0], u[0])}
	}
	for _, p := range s {
		for _, q := range u {
			c.a.Meter().Check()
			total = c.plus(total, sum{c.times(p, q)})
		}
	}
	return total
}

// plus is add, where nil is zero.
func (c *calculus) plus(s, u sum) sum {
	if s == nil {
		return u
	}
	return c.add(s, u)
}

// raised returns s^n for n ≥ 0, and passes each series through clip.
func (c *calculus) raised(s sum, n int, clip func(*Series) *Series) sum {
	switch p := s[0]; {
	case n == 1:
		return s
	case n == 0 || s.isPlain():
		return only(p.regular.power(c.a, n, clip))
	case len(s) == 1:
		return sum{c.scaled(p.singular.times(c.a, scalar.Int(n)), p.regular.power(c.a, n, clip), p.culprit)}
	}
	half := c.raised(s, n/2, clip)
	return c.mul(c.mul(half, half), c.raised(s, n%2, clip)).each(clip)
}

func (c *calculus) quotient(s, u sum) sum {
	below, small := c.factored(u, false)
	return c.corrected(c.over(s, below), small, number.Int(-1))
}

func (c *calculus) over(s sum, below product) (total sum) {
	for _, p := range s {
		if p.culprit.IsPlainZero() {
			p.culprit = below.culprit
		}
		total = append(total, c.scaled(c.gap(p, below), c.div(p.regular, below.regular), p.culprit))
	}
	return total
}

// expOf returns the exponential.
func (c *calculus) expOf(s sum) sum {
	exponent, rest := c.plainAndRest(s)
	if rest == nil || !exponent.isExact() || !exponent.IsZero() && exponent.inT.End() > 1 {
		return sum{c.exp(c.plain(s))}
	}
	return c.corrected(sum{c.exp(exponent)}, c.blurred(rest, s), number.Int(1))
}

// logOf returns the principal logarithm.
func (c *calculus) logOf(s sum) sum {
	p, small := c.factored(s, true)
	if p.singular == nil {
		return c.plus(small, only(c.log(p.regular)))
	}
	c.requirePositive(p)
	return c.plus(small, only(c.log(p.regular).Add(c.a, p.singular)))
}

// powOf returns the principal value of s^q.
func (c *calculus) powOf(s sum, q number.Rat) sum {
	if n, whole := q.Int(); whole && n >= 0 {
		return c.raised(s, n, func(s *Series) *Series { return s })
	}
	p, small := c.factored(s, !q.IsInt())
	if p.singular != nil {
		if !q.IsInt() {
			c.requirePositive(p)
		}
		p.singular = p.singular.times(c.a, scalar.FromRat(q))
	}
	return c.corrected(sum{c.scaled(p.singular, c.pow(p.regular, q), p.culprit)}, small, q)
}

// absOf is for a real s.
func (c *calculus) absOf(s sum) sum {
	p, small := c.factored(s, false)
	if p.singular != nil {
		c.requirePositive(p)
	}
	p.regular = c.abs(p.regular)
	return c.corrected(sum{p}, small, number.Int(1))
}

// requirePositive refuses a prefactor that turns round the origin, and so crosses a cut again and again.
func (c *calculus) requirePositive(p product) {
	c.sided = true
	if !p.singular.Map(c.a, c.imaginaryPart).IsZero() {
		c.failSingular(p)
	}
}

// failSingular explains why there is no series, where some of the products have a prefactor.
func (c *calculus) failSingular(products ...product) {
	p := products[slices.IndexFunc(products, func(p product) bool { return p.singular != nil })]
	subject, point := c.subject(), p.singular.describePoint(c.a)
	switch {
	case c.absorbs:
		work.FailAs(ErrPrefactor, "%s has no series at %s, even with exponentials or powers in front: it would need "+
			"endlessly many of them. Use limit, or put a symbol for the exponential or the power", subject, point)
	case !p.culprit.IsPlainZero():
		subject = c.a.Brief(p.culprit)
	}
	if p.singular.hasPole() {
		work.FailAs(ErrPrefactor, "%s has an essential singularity at %s, so it has no series there. "+
			"Expand at another point, or divide out the exponential", subject, point)
	}
	work.FailAs(ErrPrefactor, "%s has no series at %s: it behaves like a power whose exponent is not a rational "+
		"number. Divide out that power, or give the exponent a value", subject, point)
}
