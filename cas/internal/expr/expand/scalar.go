package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Scalar returns the series of f through the given power of the local variable.
func Scalar(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point, order number.Rat) *Series {
	work.Within(order.Abs().Float64(), a.Meter().Limits().Order, "order", "the order")
	x := place{symbol, at}.expander(a)
	return x.finish(x.withSide(f, x.below(f, order.Floor().Add(number.Int(1))).Through(order)))
}

// Leading returns the leading term of the series of f, unless f is zero.
func Leading(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point) (Term, bool) {
	return place{symbol, at}.expander(a).relative(f, 1).Leading(a)
}

// LeadingWith is Leading, and also returns what was taken to be nonzero. That need not show in the term: a cancels
// from that of (a + x)/(a + x^2).
func LeadingWith(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point) (Term, bool, []scalar.Scalar) {
	x := place{symbol, at}.expander(a)
	s := x.finish(x.relative(f, 1))
	lead, found := s.Leading(a)
	return lead, found, s.nonzero
}

// Coeff returns Series.Coeff of the series of f, and what was taken to be nonzero.
func Coeff(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point, k number.Rat) (coeff scalar.Scalar, nonzero []scalar.Scalar) {
	x := place{symbol, at}.expander(a)
	s := x.finish(x.below(f, x.at.Oriented(k).Floor().Add(number.Int(1))))
	x.noteSide(f, s)
	return s.Coeff(a, k), s.nonzero
}

// Limit returns the limit of f from the side of the point, or the sign of its infinity, and what was taken
// to be nonzero.
func Limit(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point) (limit scalar.Scalar, sign int, nonzero []scalar.Scalar) {
	x := place{symbol, at}.expander(a)
	s := x.below(f, number.Int(1))
	if s.IsZero() || s.leading().Power.Sign() > 0 {
		return limit, 0, x.finish(s).nonzero
	}
	limit = s.leading().Coeff
	growth := 0 // in the logarithm
	if a.Depends(limit, logName) {
		lead, _ := Leading(a, limit, logName, Point{Infinite: true})
		growth, _ = lead.Power.Neg().Int()
		if limit = lead.Coeff; growth%2 != 0 && !at.Infinite {
			limit = a.Neg(limit)
		}
	}
	switch {
	case !s.hasPole() && growth < 0:
		limit = scalar.Scalar{}
	case s.hasPole() || growth > 0:
		if !a.MayBeReal(a.Witnessed(limit)) {
			work.Fail("%s grows without bound at %s, in a direction that is not real. Use series", a.Brief(f), x.describePoint(a))
		}
		sign = x.sign(s, limit)
	}
	return limit, sign, x.finish(s).nonzero
}

// Residue returns the residue of f dx, which must have a Laurent series at the point.
func Residue(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point) (residue scalar.Scalar, nonzero []scalar.Scalar) {
	x := place{symbol, at}.expander(a)
	s := x.finish(x.below(f, x.at.Oriented(number.Int(-1)).Add(number.Int(1))))
	if x.branched {
		work.Fail("%s has a branch point at %s, so it has no residue there. Use coeff(series(...)) for a term of its series",
			a.Brief(f), x.describePoint(a))
	}
	if x.differsBelow(f, s) {
		work.Fail("%s has one series above %s and another below, so it has no Laurent series and no residue there. "+
			"Use coeff(series(..., side=1)) for a term of one of them", a.Brief(f), x.describePoint(a))
	}
	return s.Residue(a), s.nonzero
}

// Residue returns the residue of s dx: the coefficient of 1/(x - a), or minus that of 1/x at infinity.
func (s *Series) Residue(a *scalar.Algebra) scalar.Scalar {
	if s.isBranched(a) {
		work.Fail("%s has a branch point at %s, so it has no residue there. Use coeff for one of its terms", s.text(a), s.describePoint(a))
	}
	if s.at.Side != Both && !s.at.Infinite {
		work.Fail("%s holds on one side of %s only, so it is no Laurent series and has no residue. "+
			"Use coeff for one of its terms", s.text(a), s.describePoint(a))
	}
	return a.Mul(s.Coeff(a, number.Int(-1)), scalar.FromRat(s.at.Oriented(number.Int(1))))
}

// isBranched reports whether a known term has a fractional power or a logarithm.
func (s *Series) isBranched(a *scalar.Algebra) bool {
	for i, c := range s.scalars() {
		if !c.IsPlainZero() && (s.inT.Val+i)%s.e != 0 || a.Depends(c, logName) {
			return true
		}
	}
	return false
}

// Centre returns the point a, if f is a constant times a power of symbol - a, and else 0.
func Centre(a *scalar.Algebra, f scalar.Scalar, symbol string) Point {
	quiet := a.Aside()
	if slope := quiet.Diff(f, symbol); !slope.IsPlainZero() {
		if line, ok := a.Coeffs(quiet.Div(f, slope), symbol); ok && len(line) == 2 {
			return Point{Value: a.Neg(a.Div(line[0], line[1]))}
		}
	}
	return Point{}
}

// below returns a series of f that is known at least below the given power.
func (x *expander) below(f scalar.Scalar, power number.Rat) *Series {
	want, _ := split(x.a.Meter(), power.Ceil())
	return x.until(f, max(1, want), func(s *Series) int { return s.shortOf(power) })
}

// relative returns a series of f that is known for so many whole powers from its leading term on.
func (x *expander) relative(f scalar.Scalar, terms int) *Series {
	return x.until(f, terms, func(s *Series) int {
		if s.isExact() {
			return 0
		}
		return s.shortOf(s.leading().Power.Add(number.Int(terms)))
	})
}

// shortOf returns by how many whole powers the precision of s falls short of the given one.
func (s *Series) shortOf(power number.Rat) int {
	prec, finite := s.Precision()
	if !finite {
		return 0
	}
	n, _ := power.Sub(prec).Ceil().Int()
	return n
}

// until expands f with more and more terms, until none is missing.
func (x *expander) until(f scalar.Scalar, terms int, missing func(*Series) int) (s *Series) {
	x.retry(terms, func() int {
		s = x.scalar(f)
		x.about(f)
		return missing(s)
	})
	return s
}

// retry repeats an attempt, which says how many terms it is short of. A known loss of terms is made up
// exactly. While a leading term is still unknown the number is doubled, up to the limit.
func (x *expander) retry(terms int, attempt func() int) {
	m := x.a.Meter()
	for extra := 0; ; {
		var short int
		work.Within(float64(terms+extra-1), m.Limits().Order, "order", "the number of terms")
		x.restart(terms + extra)
		if work.Try(work.ErrPrecision, func() { short = attempt() }) {
			if short <= 0 {
				return
			}
			terms += short
			continue
		}
		limit := int(min(m.Limits().Terms, m.Limits().Order)) + 4*x.reach
		if extra >= limit {
			work.FailAs(work.ErrUndecided, "cannot decide how %s behaves at %s: a part of it is zero, or on a branch cut, through %d extra terms. Raise the bound with limits(terms=...)",
				x.subject(), x.describePoint(x.a), limit)
		}
		extra = min(max(2, 2*extra), limit)
	}
}
