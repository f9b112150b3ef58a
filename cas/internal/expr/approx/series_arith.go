package approx

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// inT returns s as package series has it.
func (k Field) inT(s *Series) series.Series {
	coeffs := seq.Map(s.coeffs, func(c *Scalar) field.Elem { return c })
	return series.Series{K: elements{k}, Val: s.val, Coef: coeffs, Prec: s.prec}
}

// fromT undoes inT, for another series in the same t as s.
func (k Field) fromT(s *Series, u series.Series) *Series {
	for _, n := range []int{u.Val, u.Prec} {
		if n != series.Exact {
			k.checkExponent(math.Abs(float64(n)))
		}
	}
	result := s.with(u.Val, seq.Map(u.Coef, func(c field.Elem) *Scalar { return c.(*Scalar) }), u.Prec)
	result.digits = max(s.digits, k.digits)
	return result
}

// checkExponent keeps powers of t well inside the range that package series allows.
func (k Field) checkExponent(n float64) {
	work.Within(n, min(k.a.Meter().Limits().Degree, series.Exact/8), "degree", "an exponent in a series, counted "+
		"in its smallest step,")
}

// monomial returns exactly c times a power of the local variable of s.
func (k Field) monomial(s *Series, c *Scalar, power number.Rat) *Series {
	k.checkExponent(max(number.FromInt(power.Num()).Abs().Float64(), number.FromInt(power.Den()).Float64()))
	model := &Series{symbol: s.symbol, at: s.at, e: int(power.Den().Int64()), digits: max(s.digits, k.digits)}
	return model.with(int(power.Num().Int64()), []*Scalar{c}, series.Exact)
}

func (k Field) constant(s *Series, c *Scalar) *Series { return k.monomial(s, c, number.Rat{}) }

// remainder returns the order term of a power of the local variable of s.
func (k Field) remainder(s *Series, power number.Rat) *Series {
	u := k.monomial(s, k.integer(1), power)
	return u.with(0, nil, u.val)
}

// align brings s and u to one t.
func (k Field) align(s, u *Series) (*Series, *Series) {
	if s.symbol != u.symbol || !k.SamePoint(s.at, u.at) {
		work.Fail("cannot combine a series in %s with a series in %s. Use truncate on one of them", k.describe(s),
			k.describe(u))
	}
	e := number.LCMInt(s.e, u.e)
	return k.ramified(s, e), k.ramified(u, e)
}

func (k Field) ramified(s *Series, e int) *Series {
	if e == s.e {
		return s
	}
	k.checkExponent(float64(e) * float64(1+len(s.coeffs)/s.e))
	u := k.fromT(s, k.inT(s).Ramify(k.integer(1), e/s.e))
	u.e = e
	return u
}

// describe completes the phrase "a series in".
func (k Field) describe(s *Series) string {
	switch {
	case s.at.Number != nil:
		return s.symbol + " at " + brief(k.a, s.at.Number)
	case s.at.Exact.Infinite && s.at.Exact.Side == expand.Below:
		return s.symbol + " at -inf"
	case s.at.Exact.Infinite:
		return s.symbol + " at inf"
	case s.at.Exact.Side == expand.Below:
		return s.symbol + " below " + k.a.Brief(s.at.Exact.Value)
	}
	return s.symbol + " at " + k.a.Brief(s.at.Exact.Value)
}

// AddSeries returns s + u.
func (k Field) AddSeries(s, u *Series) *Series {
	s, u = k.align(s, u)
	return k.fromT(s, k.inT(s).Add(k.inT(u)))
}

// MulSeries returns s*u.
func (k Field) MulSeries(s, u *Series) *Series {
	s, u = k.align(s, u)
	return k.fromT(s, k.inT(s).Mul(k.inT(u)))
}

// plus and times are for a c that does not depend on the variable.
func (k Field) plus(s *Series, c *Scalar) *Series  { return k.AddSeries(s, k.constant(s, c)) }
func (k Field) times(s *Series, c *Scalar) *Series { return k.MulSeries(s, k.constant(s, c)) }

// EqualSeries reports whether s and u have the same variable, point, known terms and order term, or
// fails with work.ErrUndecided.
func (k Field) EqualSeries(s, u *Series) bool {
	p, finite := s.Precision()
	q, alsoFinite := u.Precision()
	if finite != alsoFinite || finite && !p.Equal(q) || s.symbol != u.symbol {
		return false
	}
	if !k.SamePoint(s.at, u.at) {
		if s.at.Exact.Infinite || u.at.Exact.Infinite || s.at.Number == nil && u.at.Number == nil {
			return false
		}
		return k.Equal(k.location(s), k.location(u)) // false, or undecided
	}
	return s == u || k.HasNoTerms(k.AddSeries(s, u.Neg()))
}

// location returns the finite point of s.
func (k Field) location(s *Series) *Scalar {
	if s.at.Number != nil {
		return s.at.Number
	}
	return k.FromExact(s.at.Exact.Value)
}

// HasNoTerms decides whether every known term of a difference is zero, or fails with work.ErrUndecided.
func (k Field) HasNoTerms(s *Series) bool {
	if !s.IsZero() && !slices.ContainsFunc(s.coeffs, k.IsNonzero) {
		work.FailAs(work.ErrUndecided, "cannot decide whether the known terms are equal: the error bounds leave "+
			"it open. Compare coefficients with a tolerance, as in abs(coeff(s, x, 2) - c) < 1e-10")
	}
	return s.IsZero()
}
