package limit

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A lead is the leading term of an element: a constant times a product of gauges.
type lead struct {
	coeff  scalar.Scalar
	powers powers
}

func (l lead) isZero() bool { return l.coeff.IsPlainZero() }

// leading returns the leading term, whose coefficient it proves not to vanish identically, or else zero.
func (h *field) leading(u scalar.Scalar) (l lead) {
	w := h.fastest(u)
	if w == nil {
		if h.a.IsZero(u) {
			return l
		}
		return lead{coeff: u}
	}
	key := u.Key()
	if known, ok := h.leads[key]; ok {
		return known
	}
	h.expanding(u, w, func(e expansion, s series) {
		first, found := e.first(s)
		if l = h.leading(first.coeff); found && !first.power.IsPlainZero() {
			all := powers{w: first.power}
			maps.Copy(all, l.powers)
			l.powers = all
		}
	})
	h.leads[key] = l
	return l
}

// divisor returns the leading term of an element that must keep away from 0.
func (h *field) divisor(u scalar.Scalar) lead {
	l := h.leading(u)
	if l.isZero() {
		work.FailAs(work.ErrDivisionByZero, "%s is not defined beside %s", h.outer.Brief(h.f), h.where())
	}
	h.requireApart(l.coeff)
	return l
}

// requireApart proves or assumes that a nonzero constant keeps away from 0.
func (h *field) requireApart(c scalar.Scalar) {
	switch {
	case h.oscillates(c):
		if !h.staysApart(c) {
			h.refuse(nearSingular)
		}
	case !h.a.IsConstant(c) && !slices.ContainsFunc(h.nonzero, func(d scalar.Scalar) bool { return h.a.Same(c, d) }):
		h.nonzero = append(h.nonzero, c)
	}
}

// constantTerm returns the constant from which u differs by a function that tends to 0, unless its leading term grows.
func (h *field) constantTerm(u scalar.Scalar) (c scalar.Scalar, bounded bool) {
	bounded = true
	for w := h.fastest(u); w != nil && bounded; w = h.fastest(u) {
		h.expanding(u, w, func(e expansion, s series) {
			// One term that grows is enough, and the constant term may lie far behind it.
			for _, t := range s.terms {
				if h.likelySign(t.power) < 0 && !h.leading(t.coeff).isZero() {
					first, _ := e.first(s)
					bounded = h.sign(first.power) >= 0
					return
				}
			}
			_, u, _ = e.split(s)
		})
	}
	return u, bounded
}

// signOf returns the sign that a real element has in the end.
func (h *field) signOf(u scalar.Scalar) int { return h.sign(h.leading(u).coeff) }

// sign returns that of a real constant. If it depends on the parameters, one is assumed.
func (h *field) sign(c scalar.Scalar) int {
	if h.oscillates(c) {
		if h.passesZero(c) || !h.keepsSign(c) {
			h.refuse(nearSingular)
		}
		return h.sign(h.atStart(c))
	}
	sign := h.likelySign(c)
	if sign != 0 && !h.a.IsConstant(c) {
		h.noteSign(h.a.Mul(c, scalar.Int(sign)))
		c = h.withoutLogs(h.a.Mul(c, scalar.Int(sign)))
		h.a.AssumePositive(c)
		h.requireApart(c) // a square needs no assumption to be at least 0
	}
	return sign
}

// noteSign keeps a constant that is assumed to be positive, so that series can drop the terms that it puts behind.
func (h *field) noteSign(c scalar.Scalar) {
	if c.IsPlain() && !slices.ContainsFunc(h.signs, func(old scalar.Condition) bool { return h.a.Same(old.Expr, c) }) {
		h.signs = append(h.signs, scalar.Condition{Expr: c, Signs: inequality.Positive})
		maps.DeleteFunc(h.implied, func(_ string, holds bool) bool { return !holds })
	}
}

// withoutLogs returns a constant with the sign of c, which is b - a for log(b) - log(a).
func (h *field) withoutLogs(c scalar.Scalar) scalar.Scalar {
	num, den := c.View()
	content, _ := num.Primitive()
	sides := []scalar.Scalar{scalar.Int(1), scalar.Int(1)}
	for exps, q := range num.Terms() {
		i := slices.IndexFunc(exps, func(e int) bool { return e != 0 })
		if len(den) > 0 || i < 0 || !q.Abs().Equal(content.Abs()) {
			return c
		}
		name := num.Vars()[i]
		g := h.a.Generator(name)
		if g.Kind != scalar.KindLog || exps[i] != 1 || slices.ContainsFunc(exps[i+1:], func(e int) bool { return e != 0 }) {
			return c
		}
		h.a.AssumePositive(g.Arg)
		side := (1 - q.Sign()) / 2
		sides[side] = h.a.Mul(sides[side], g.Arg)
	}
	return h.a.Sub(sides[0], sides[1])
}

// likelySign is sign with no assumption noted. It is that at one point, which meets the facts, so that the assumptions
// cannot contradict each other.
func (h *field) likelySign(c scalar.Scalar) int {
	if q, rational := c.Rat(); rational {
		return q.Sign()
	}
	switch {
	case h.a.IsZero(c):
		return 0
	case h.a.IsConstant(c):
		return h.a.Sign(c)
	}
	return h.a.Order(c, scalar.Scalar{})
}
