package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Sum is a sum of series with prefactors: exponentials, and powers whose exponents are not rational. Each series
// has its own remainder, which its prefactor multiplies. It is immutable.
type Sum struct {
	products sum
	nonzero  []scalar.Scalar
}

// A Part of a Sum is exp(Exponent)*Series.
type Part struct {
	Exponent scalar.Scalar
	Series   *Series
}

// Asymptotic is Scalar for an f that may need prefactors. The order is that of the series behind each.
func Asymptotic(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point, order number.Rat) *Sum {
	work.Within(order.Abs().Float64(), a.Meter().Limits().Order, "order", "the order")
	x := place{symbol, at}.expander(a)
	s := x.sumBelow(f, order.Floor().Add(number.Int(1))).through(order)
	// What was taken into a remainder may have been all that mattered, as in exp(x)*sin(exp(-x)).
	if x.absorbed && !s.isPlain() && !slices.ContainsFunc(s, func(p product) bool { return !p.regular.IsZero() }) {
		x.failSingular(s...)
	}
	return x.finishSum(x.sumWithSide(f, s))
}

// Parts returns those of f, each known through an order or exactly. Nothing is lost in another's remainder.
func Parts(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point, order int) *Sum {
	x := place{symbol, at}.expander(a)
	s := x.sumUntil(f, max(1, order+1), func(s *Series) int { return s.shortOf(number.Int(order + 1)) })
	return &Sum{s, x.finish(s[0].regular).nonzero}
}

// AsSum returns s as a sum of one part.
func (s *Series) AsSum() *Sum { return &Sum{products: only(s)} }

// sumBelow is below, with prefactors.
func (x *expander) sumBelow(f scalar.Scalar, power number.Rat) sum {
	x.absorbs = true
	want, _ := split(x.a.Meter(), power.Ceil())
	return x.sumUntil(f, max(1, want), func(s *Series) int { return s.shortOf(power) })
}

// sumUntil is until, with prefactors.
func (x *expander) sumUntil(f scalar.Scalar, terms int, missing func(*Series) int) (s sum) {
	x.retry(terms, func() (short int) {
		s = x.pruned(x.sum(f))
		x.about(f)
		for _, p := range s {
			short = max(short, missing(p.regular))
		}
		return short
	})
	return s
}

// through cuts each series at an order. Beside one with a remainder, an exact series that loses no term stays exact,
// since a remainder in the 1 of erf(x) = 1 - exp(-x^2)*(...) would hide the rest.
func (s sum) through(order number.Rat) sum {
	someEnd := slices.ContainsFunc(s, func(p product) bool { return !p.regular.isExact() })
	return s.each(func(u *Series) *Series {
		if someEnd && u.isExact() && number.Frac(u.inT.End()-1, u.e).Cmp(order) <= 0 {
			return u
		}
		return u.Through(order)
	})
}

// sumWithSide is withSide, with prefactors.
func (x *expander) sumWithSide(f scalar.Scalar, s sum) sum {
	if s.isPlain() {
		return only(x.withSide(f, s[0].regular))
	}
	if !x.sided || x.at.Side != Both {
		return s
	}
	if !x.at.Infinite && x.agreesBelow(func(other *expander) bool {
		last, _ := s.precision()
		u := other.sumBelow(f, last)
		difference := other.add(other.on(s, Below), u.each((*Series).Neg))
		return len(u) == len(s) && len(difference) <= len(s) &&
			!slices.ContainsFunc(difference, func(p product) bool { return !p.regular.IsZero() })
	}) {
		return s
	}
	return x.on(s, Above)
}

// on returns s from one side, on which it must hold.
func (c *calculus) on(s sum, side Side) sum {
	s = s.each(func(u *Series) *Series { return u.On(c.a, side) })
	for i, p := range s {
		if p.singular != nil {
			s[i] = c.scaled(p.singular.On(c.a, side), p.regular, p.culprit)
		}
	}
	return s
}

// precision returns the highest power in an order term, if there is one.
func (s sum) precision() (highest number.Rat, finite bool) {
	for _, p := range s {
		if prec, ends := p.regular.Precision(); ends && (!finite || prec.Cmp(highest) > 0) {
			highest, finite = prec, true
		}
	}
	return highest, finite
}

// finishSum attaches what was taken to be nonzero. A bare remainder joins that of a part from which it differs by an
// oscillation only.
func (c *calculus) finishSum(s sum) *Sum {
	s = slices.Clone(s)
	for i := len(s) - 1; i >= 0; i-- {
		for j, q := range s {
			if j != i && s[i].regular.IsZero() && !q.regular.IsZero() && c.realGap(s[i], q).IsZero() &&
				(q.singular == nil || q.singular.Map(c.a, c.imaginaryPart).IsZero()) {
				s[j].regular = q.regular.Add(c.a, s[i].regular)
				s = slices.Delete(s, i, i+1)
				break
			}
		}
	}
	return &Sum{s, c.finish(s[0].regular).nonzero}
}

// Plain returns s as a series, if it has no prefactor.
func (s *Sum) Plain() (*Series, bool) {
	u := *s.products[0].regular
	u.nonzero = s.nonzero
	return &u, s.products.isPlain()
}

// Parts returns the parts, in no special order.
func (s *Sum) Parts(a *scalar.Algebra) []Part {
	parts := make([]Part, len(s.products))
	for i, p := range s.products {
		if parts[i].Series = p.regular; p.singular != nil {
			parts[i].Exponent = p.singular.Truncate(a.Aside())
		}
	}
	return parts
}

// Prefactor returns exp(Exponent).
func (p Part) Prefactor(a *scalar.Algebra) scalar.Scalar { return a.Aside().Apply("exp", p.Exponent) }

func (s *Sum) place() place { return s.products[0].regular.place }

// Symbol returns the variable.
func (s *Sum) Symbol() string { return s.place().symbol }

// Point returns the point of expansion.
func (s *Sum) Point() Point { return s.place().at }

// Nonzero returns the expressions that were taken to be nonzero to get s.
func (s *Sum) Nonzero() []scalar.Scalar { return s.nonzero }

// Symbols returns the sorted names of the symbols in s, with its variable.
func (s *Sum) Symbols(a *scalar.Algebra) (names []string) {
	for _, p := range s.Parts(a) {
		names = slices.Concat(names, a.Symbols(p.Exponent), p.Series.Symbols(a))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Precision returns the lowest power in an order term, if there is one.
func (s *Sum) Precision() (lowest number.Rat, finite bool) {
	for _, p := range s.products {
		if prec, ends := p.regular.Precision(); ends && (!finite || prec.Cmp(lowest) < 0) {
			lowest, finite = prec, true
		}
	}
	return lowest, finite
}

// Through returns s from one side, with each series cut as by Series.Through.
func (s *Sum) Through(a *scalar.Algebra, side Side, order number.Rat) *Sum {
	return &Sum{products: (&calculus{a: a}).on(s.products, side).through(order)}
}

// Truncate returns the sum of the known terms.
func (s *Sum) Truncate(a *scalar.Algebra) scalar.Scalar {
	return s.combined(a, func(u *Series) scalar.Scalar { return u.Truncate(a) })
}

// Coeff returns Series.Coeff of each part, times its prefactor.
func (s *Sum) Coeff(a *scalar.Algebra, k number.Rat) scalar.Scalar {
	return s.combined(a, func(u *Series) scalar.Scalar { return u.Coeff(a, k) })
}

func (s *Sum) combined(a *scalar.Algebra, read func(*Series) scalar.Scalar) scalar.Scalar {
	var prefactors, values []scalar.Scalar
	for _, p := range s.Parts(a) {
		prefactors, values = append(prefactors, p.Prefactor(a)), append(values, read(p.Series))
	}
	return a.Dot(prefactors, values)
}

// Map is Series.Map for each part. The prefactors stay.
func (s *Sum) Map(a *scalar.Algebra, f func(scalar.Scalar) scalar.Scalar) *Sum {
	return &Sum{products: s.products.each(func(u *Series) *Series { return u.Map(a, f) })}
}

// Equal reports whether s and u have the same prefactors, and equal series behind them.
func (s *Sum) Equal(a *scalar.Algebra, u *Sum) bool {
	if len(s.products) != len(u.products) || !s.place().equal(a, u.place()) || s.Point().Side*u.Point().Side < 0 {
		return false
	}
	c := &calculus{a: a}
	left, right := c.together(s.products, u.products)
	return !slices.ContainsFunc(left, func(p product) bool {
		return !slices.ContainsFunc(right, func(q product) bool {
			moved := c.scaled(c.gap(p, q), p.regular, p.culprit)
			return moved.singular == nil && moved.regular.Equal(a, q.regular)
		})
	})
}
