package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/work"
)

// SubsSeries substitutes for parameters and for the variable, all at once. The variable may become
// another symbol, a symbol plus a constant, or an expression in one symbol that tends to the point.
func (k Field) SubsSeries(s *Series, b Bindings) *Series {
	inner, replaced := b.Approximate[s.symbol]
	if exact, ok := b.Exact[s.symbol]; ok {
		inner, replaced = k.Whole(exact), true
	}
	target := s.symbol
	if replaced {
		target = k.innerSymbol(s, inner)
	}
	u := s.Map(func(c *Scalar) *Scalar { return k.Subs(c, b) })
	u.symbol, u.at, u.digits = target, k.movedPoint(s.at, b), max(s.digits, k.digits)
	if k.a.Depends(u.at.Exact.Value, target) ||
		slices.ContainsFunc(u.coeffs, func(c *Scalar) bool { return k.depends(c, target) }) {
		work.Fail("the coefficients of a series in %s cannot depend on %s. Use truncate first", target, target)
	}
	if !replaced {
		return u
	}
	if at, ok := k.shifted(u, s.symbol, b); ok {
		u.at = at
		return u
	}
	return k.compose(u, inner)
}

// innerSymbol returns the variable of the series once inner is put for its own.
func (k Field) innerSymbol(s *Series, inner *Scalar) string {
	symbols := k.Symbols(inner)
	if slices.Contains(symbols, s.symbol) {
		return s.symbol
	}
	symbols = slices.DeleteFunc(symbols, func(name string) bool { return k.a.Depends(s.at.Exact.Value, name) })
	if len(symbols) != 1 {
		work.Fail("cannot put %s for %s in a series, whose order term has no value there. Use truncate first",
			brief(k.a, inner), s.symbol)
	}
	return symbols[0]
}

// movedPoint puts values for the symbols in a point.
func (k Field) movedPoint(at Point, b Bindings) Point {
	if !slices.ContainsFunc(k.a.Symbols(at.Exact.Value), func(name string) bool { return b.Approximate[name] != nil }) {
		at.Exact.Value = k.a.Subs(at.Exact.Value, b.Exact)
		return at
	}
	return k.PointAt(k.SubsExact(at.Exact.Value, b))
}

// PointAt returns the point at a number.
func (k Field) PointAt(x *Scalar) Point {
	if len(x.terms) > 0 {
		work.Fail("an approximate point must be a number, and %s is not. Give its symbols values", brief(k.a, x))
	}
	return k.settled(Point{Number: x})
}

// shifted returns the point to which s moves, if its old variable becomes its new one plus a constant.
func (k Field) shifted(s *Series, old string, b Bindings) (Point, bool) {
	a, x := k.a, k.a.Symbol(s.symbol)
	if inner, ok := b.Exact[old]; ok {
		switch offset := a.Sub(x, inner); {
		case offset.IsPlainZero():
			return s.at, true
		case a.Depends(offset, s.symbol) || s.at.Exact.Infinite:
			return Point{}, false
		case s.at.Number == nil:
			return Point{Exact: expand.Point{Value: a.Add(s.at.Exact.Value, offset), Side: s.at.Exact.Side}}, true
		default:
			return k.PointAt(k.Sum(s.at.Number, k.FromExact(offset))), true
		}
	}
	offset := k.Sub(k.FromExact(x), b.Approximate[old])
	if k.depends(offset, s.symbol) || s.at.Exact.Infinite {
		return Point{}, false
	}
	return k.PointAt(k.Sum(k.location(s), offset)), true
}

// compose returns s(inner), as a series at the first of its own point, 0 and infinity at which
// inner is proved to tend to the point of s.
func (k Field) compose(s *Series, inner *Scalar) *Series {
	if s.at.Exact.Side != expand.Both {
		work.Fail("cannot put %s into an approximate series that holds on one side only. Use truncate first",
			brief(k.a, inner))
	}
	terms := 1 + len(s.coeffs)/s.e
	if !s.isExact() {
		terms = max(terms, (s.prec-s.val)/s.e+1)
	}
	for _, at := range []Point{s.at, {}, {Exact: expand.Point{Infinite: true}}} {
		model := k.origin(s.symbol, at)
		base := k.relative(k.fromPoint(s, inner), model, terms)
		if base.IsZero() || s.at.Exact.Oriented(number.Int(base.val)).Sign() <= 0 {
			continue
		}
		if s.isExact() {
			base = k.polynomial(k.fromPoint(s, inner), model)
		}
		return k.onSeries(base, func(c calculus) *Series { return c.evaluate(s, base) })
	}
	work.Fail("cannot put %s into a series in %s, since it is not known to tend to that point. Use truncate first",
		brief(k.a, inner), k.describe(s))
	return nil
}

// fromPoint returns inner less the point of s, if that is finite.
func (k Field) fromPoint(s *Series, inner *Scalar) *Scalar {
	if s.at.Number == nil && inner.constant.IsZero() && len(inner.terms) == 1 && len(inner.hidden) == 0 &&
		inner.terms[0].coeff.IsOne() {
		return k.Whole(k.a.Sub(inner.terms[0].shape, s.at.Exact.Value))
	}
	return k.Sub(inner, k.location(s))
}

// evaluate returns s with a series in the place of x - a, or of x at infinity.
func (c calculus) evaluate(s, base *Series) *Series {
	t := c.pow(base, s.at.Exact.Oriented(number.Frac(1, s.e)))
	total := c.constant(base, c.integer(0))
	if prec, finite := s.Precision(); finite {
		total = c.remainder(base, prec.Mul(number.Frac(t.val*s.e, t.e)))
	}
	if s.IsZero() {
		return total
	}
	power := c.pow(t, number.Int(s.val))
	for _, coeff := range s.coeffs {
		for j, part := range c.byLogarithm(coeff) {
			term := c.times(power, part)
			if j > 0 {
				term = c.MulSeries(term, c.power(c.log(base), j))
			}
			total = c.AddSeries(total, term)
		}
		power = c.MulSeries(power, t)
	}
	return total
}
