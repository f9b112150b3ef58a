package partial

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Known returns the terms of an entry before the first that holds an unknown, as a series. It returns nil if there
// is no such term. A message calls the entry what.
func (in *Input) Known(v value.Value, what string) value.Value {
	c, a := in.Call, in.Call.Alg
	switch v := value.Bare(v).(type) {
	case scalar.Scalar:
		switch {
		case !unknown.Holds(a, v):
			return nil
		case in.Several:
			return in.expandKnown(in.place, v, nil, what)
		}
		return c.Noted(unknown.Expand(a, v, in.model))
	case *multi.Series:
		if cut, found := cutSeveral(a, v, what); found {
			return c.OfMulti(cut)
		}
	case *expand.Series:
		first, found := unknown.First(a, v)
		switch {
		case !found:
		case in.isFunction(first.Coeff) && (in.Several || v.Symbol() != in.Symbols[0]):
			return in.inBoth(v, what)
		case !unknown.IsBounded(a, first.Coeff):
			unknown.Fail(what)
		default:
			return unknown.Cut(a, v, first.Power)
		}
	}
	return nil
}

// isFunction reports whether f holds a variable of the series.
func (in *Input) isFunction(f scalar.Scalar) bool {
	return slices.ContainsFunc(in.Symbols, func(name string) bool { return in.Call.Alg.Depends(f, name) })
}

// cutSeveral moves the terms that hold an unknown to the remainder.
func cutSeveral(a *scalar.Algebra, s *multi.Series, what string) (cut *multi.Series, found bool) {
	var lost multi.Ideal
	for _, t := range s.Terms {
		if !lost.Has(t.Monomial) && unknown.Holds(a, t.Coeff) {
			if !unknown.IsBounded(a, t.Coeff) {
				unknown.Fail(what)
			}
			lost = append(lost, t.Monomial)
		}
	}
	return s.Forget(a, lost), lost != nil
}

// expandKnown expands f until it meets an unknown, and one degree further than any series of the input is known.
func (in *Input) expandKnown(p multi.Place, f scalar.Scalar, remainder multi.Ideal, what string) value.Value {
	c := in.Call
	degree, _ := in.most.Floor().Int()
	for degree = max(degree, 0) + 1; ; degree *= 2 {
		c.RequireOrder(float64(degree))
		if cut, found := cutSeveral(c.Alg, c.Ring().Expand(p, f, multi.Orders{Total: degree}), what); found {
			return c.OfMulti(cut.Forget(c.Alg, remainder))
		}
	}
}

// inBoth is for a series whose coefficients are series in another variable.
func (in *Input) inBoth(s *expand.Series, what string) (both value.Value) {
	c, a := in.Call, in.Call.Alg
	if !Succeeds(func() {
		own := multi.FromSingle(a, s)
		p := c.CommonPlace(own.Place, in.series...)
		both = in.expandKnown(p, s.Truncate(a), c.Ring().In(p, own.Order(own.Remainder)).Remainder, what)
	}) || slices.ContainsFunc(value.Bare(both).(*multi.Series).Extent(c.Meter()), func(m multi.Monomial) bool {
		return slices.Min(m[1:]) < 0 // the poles may grow with the order, so no monomial bounds the remainder
	}) {
		if !in.Several {
			return in.nest(s, what)
		}
		work.FailAs(work.ErrUndecided, "%s is a series in %s whose terms are known only as series in %s, and "+
			"those are singular at the point. Use truncate(...) on the input, or give it in closed form",
			what, s.Symbol(), in.Symbols[0])
	}
	return both
}

// onSide marks a series that holds on one side only, as the input does.
func (in *Input) onSide(v value.Value) value.Value {
	if s, ok := v.(*expand.Series); ok && !in.Several && s.Symbol() == in.Symbols[0] {
		return s.On(in.Call.Alg, in.side)
	}
	return v
}

// fallsShort reports whether a series ends before the order that was asked for.
func (in *Input) fallsShort(v value.Value) bool {
	c := in.Call
	s, isSeries := c.AsSeries(v)
	asked, single := value.AsRat(c.Value("order"))
	if m, several := command.As[*multi.Series](v); several && (!single || asked.IsInt()) {
		return !adapt.Orders(c, len(m.Symbols)).Beyond(c.Meter(), len(m.Symbols)).Covers(m.Remainder)
	}
	if !single {
		asked = number.Int(slices.Max(wholeOrders(c.Value("order"))))
	}
	if !isSeries {
		return false
	}
	prec, finite := s.Precision()
	return finite && prec.Cmp(asked) <= 0
}

// proviso rids a proviso of the unknowns. Near the point only its first term counts, which must be known.
func (in *Input) proviso(p value.Proviso, _ bool) (remains []value.Proviso, decided bool) {
	c, a := in.Call, in.Call.Alg.Aside()
	plain := !p.Positive && p.Tacit == 0
	if !unknown.Holds(a, p.Expr) && !(plain && in.isFunction(p.Expr)) {
		return []value.Proviso{p}, true
	}
	var lead expand.Term
	known := Succeeds(func() {
		if in.Several {
			lead, _ = expand.Leading(a, in.place.Graded(a, p.Expr), multi.Scale, expand.Point{})
		} else {
			lead, _ = expand.Leading(a, p.Expr, in.model.Symbol(), in.model.Point())
		}
	}) && !unknown.Holds(a, lead.Coeff)
	switch {
	case !plain:
		// It chose a branch. If that is open, the value holds the unknown too.
		if known && !a.IsConstant(lead.Coeff) && p.Positive && !in.isFunction(lead.Coeff) {
			remains = append(remains, c.Restated(p, lead.Coeff))
		}
		return remains, true
	case known:
		for _, f := range slices.DeleteFunc(a.Provisos(lead.Coeff), in.isFunction) {
			remains = append(remains, c.Restated(p, f))
		}
	}
	return remains, known
}
