package multi

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Constant returns the value of s at its point, if that is finite and known.
func (s *Series) Constant(a *scalar.Algebra) (c scalar.Scalar, ok bool) {
	if extent := s.Extent(a.Meter()); len(extent) > 0 && extent.gcd().hasPole() || s.Remainder.Has(s.one()) {
		return c, false
	}
	if len(s.Terms) > 0 && s.Terms[0].Monomial.isOne() {
		c = s.Terms[0].Coeff
	}
	return c, true
}

// Inv returns 1/s, for a monomial times a power series that does not vanish at the point.
func (r Ring) Inv(s *Series) *Series {
	a := r.A
	if len(s.Terms)+len(s.Remainder) == 0 {
		work.Throw(work.ErrDivisionByZero)
	}
	factor := s.monomial(a, s.Extent(a.Meter()).gcd().inverse(), scalar.Int(1))
	unit := r.Mul(s, factor)
	if c, ok := unit.Constant(a); !ok || a.IsZero(c) {
		work.Fail("cannot divide by %s: it is not known to be a monomial times a series with a constant term, so the "+
			"quotient has no series in %s. Divide before expanding", a.Quote(s, longestQuote), s.Names())
	}
	return r.Mul(factor, r.compose(unit, "the inverse", func(t *expand.Series) *expand.Series { return t.Inv(a) }))
}

// Pow returns the principal value of s^p.
func (r Ring) Pow(s *Series, p scalar.Scalar) *Series {
	if n, ok := p.Int(); ok {
		work.Within(float64(max(n, -n)), r.A.Meter().Limits().Degree, "degree", "the exponent")
		return r.PowInt(s, n)
	}
	if s.Holds(r.A, p) {
		return r.Apply(r.MulScalar(r.Apply(s, "log"), p), "exp")
	}
	return r.compose(s, "the power "+r.A.Brief(p), func(t *expand.Series) *expand.Series { return t.Pow(r.A, p) })
}

// Apply returns a function of the table.
func (r Ring) Apply(s *Series, name string) *Series {
	return r.ApplyFunction(s, scalar.FunctionNamed(name))
}

// ApplyFunction is Apply for a function that need not be in the table.
func (r Ring) ApplyFunction(s *Series, f *scalar.Function) *Series {
	a, name := r.A, f.Name
	if !f.ComplexPart {
		return r.compose(s, name, func(t *expand.Series) *expand.Series { return t.ApplyFunction(a, f) })
	}
	if !s.isRealPlace(a) {
		work.Fail("a series in %s has no conjugate series, since its variables are not real. Use truncate first",
			s.Names())
	}
	if name == "abs" {
		square := r.Mul(s, s.Map(a, a.Conj))
		return r.compose(square, "the root", func(t *expand.Series) *expand.Series {
			c := t.Coeff(a, number.Rat{})
			if a.IsZero(c) {
				return t.Apply(a, "sqrt")
			}
			// The constant is taken out first, so that no sign is assumed for it.
			first, _ := s.Constant(a)
			r.Nonzero(c)
			return t.MulScalar(a, a.Inv(c)).Apply(a, "sqrt").MulScalar(a, a.Abs(first))
		})
	}
	return s.Map(a, func(c scalar.Scalar) scalar.Scalar { return f.Value(a, c) })
}

func (p Place) isRealPlace(a *scalar.Algebra) bool {
	return !slices.ContainsFunc(p.Symbols, a.IsComplex) &&
		!slices.ContainsFunc(p.At, func(at scalar.Scalar) bool { return !a.IsReal(at) })
}

// compose returns f(s), from the Taylor series of f at the constant term of s.
func (r Ring) compose(s *Series, what string, f func(*expand.Series) *expand.Series) *Series {
	a := r.A
	refuse := func(reason string) {
		work.Fail("%s of %s is no power series in %s: %s", what, a.Quote(s, longestQuote), s.Names(), reason)
	}
	c, ok := s.Constant(a)
	if !ok {
		refuse("that series has a pole, or no known term. Expand the whole expression instead")
	}
	small := r.AddScalar(s, a.Neg(c))
	along := func(direction scalar.Scalar, terms int) *expand.Series {
		line := a.Add(c, a.Mul(direction, a.Symbol(Scale)))
		return f(expand.Remainder(a, Scale, expand.Point{}, number.Int(terms)).AddScalar(a, line))
	}
	terms := 2
	if extent := small.Extent(a.Meter()); len(extent) > 0 {
		terms += max(0, s.reachOver(a.Meter(), s.Remainder, s.one())) / extent[0].Degree()
	}
	taylor := along(scalar.Int(1), terms)
	if !isTaylor(a, taylor, terms) {
		refuse("the function is singular at its constant term. Expand along one line, in one variable")
	}
	if a.IsConstant(c) && !(small.isRealPlace(a) && r.Apply(small, "im").IsZero(a) && a.IsReal(c)) {
		first := taylor.Coeff(a, number.Rat{})
		for _, direction := range []scalar.Scalar{scalar.Int(-1), a.I(), a.Neg(a.I())} {
			if !a.Equal(first, along(direction, 2).Coeff(a, number.Rat{})) {
				refuse("its constant term is on a branch cut. Expand along one line, in one variable")
			}
		}
	}
	r.Nonzero(taylor.Nonzero()...)
	// Horner's rule. The terms that are left out start with a power of small.
	sum := s.Order(Ideal{s.one()})
	for n := terms - 1; n >= 0; n-- {
		sum = r.Add(r.Mul(sum, small), s.monomial(a, s.one(), taylor.Coeff(a, number.Int(n))))
	}
	return sum
}

// isTaylor reports whether s has so many terms, in whole powers with no pole or logarithm.
func isTaylor(a *scalar.Algebra, s *expand.Series, terms int) bool {
	prec, finite := s.Precision()
	return (!finite || prec.Cmp(number.Int(terms)) >= 0) && !slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool {
		return !t.Power.IsInt() || t.Power.Sign() < 0 || a.Depends(t.Coeff, Scale)
	})
}

// Compose returns s with a series put for each difference x - a. Those must vanish at their common point.
func (r Ring) Compose(s *Series, at Place, locals []*Series) *Series {
	a, m := r.A, r.A.Meter()
	powers := map[[2]int]*Series{}
	var power func(i, e int) *Series
	power = func(i, e int) *Series {
		key := [2]int{i, e}
		if _, known := powers[key]; !known && e > 1 {
			powers[key] = r.Mul(power(i, e-1), locals[i])
		} else if !known {
			powers[key] = r.PowInt(locals[i], e)
		}
		return powers[key]
	}
	var remainder []Monomial
	for _, g := range s.Remainder {
		size := Ideal{at.one()}
		for i, e := range g {
			size = size.Times(m, power(i, e).Extent(m))
		}
		remainder = append(remainder, size...)
	}
	var terms []Term
	for _, t := range s.Terms {
		product := at.monomial(a, at.one(), t.Coeff)
		for i, e := range t.Monomial {
			if e != 0 {
				product = r.Mul(product, power(i, e))
			}
		}
		terms, remainder = append(terms, product.Terms...), append(remainder, product.Remainder...)
	}
	return at.Sum(a, terms, NewIdeal(m, remainder))
}
