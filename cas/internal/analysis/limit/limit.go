// Package limit finds the limit of a scalar, or says that there is none, or that it cannot decide.
//
// Where a scalar has a series, its first term gives the limit. Otherwise the method is that of Gruntz (On computing
// limits in a symbolic manipulation system, 1996): expand in the most rapidly varying subexpression, with all that
// varies more slowly as exact coefficients, and repeat with the leading coefficient. As in the multiseries of
// Richardson, Salvy, Shackell and van der Hoeven, those subexpressions are found once, from the inside out, and make a
// scale (scale.go). Exponents are any real scalars.
//
// An exponential that turns without end is a constant of modulus 1, with an angle for its symbol (angle.go). Any other
// function of the table enters by its own series (tail.go).
package limit

import (
	"errors"
	"fmt"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Kind of Result tells what is known of a limit.
type Kind int

// The kinds.
const (
	Undecided Kind = iota
	Finite
	Infinite
	// None is for a limit that is proved not to exist.
	None
)

// A Result is a limit. It holds under the signs that were noted in the algebra, and unless one of Nonzero vanishes.
type Result struct {
	Kind  Kind
	Value scalar.Scalar // if Finite
	// Sign is that of an Infinite limit, or 0 if its direction is not real.
	Sign    int
	Nonzero []scalar.Scalar
	// Err explains any result that is neither finite nor a real infinity.
	Err error
}

// Of returns the limit of f as the symbol x tends to a point. At a finite point with no side, both sides must agree.
// It fails only for an interrupt, or at a limit on resources.
func Of(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point) Result {
	if at.Infinite || at.Side != expand.Both {
		return from(a, f, x, at)
	}
	above := from(a, f, x, at.From(expand.Above))
	if above.Err != nil {
		return above
	}
	below := from(a, f, x, at.From(expand.Below))
	if below.Err != nil {
		return below
	}
	agree := above.Kind == below.Kind && above.Sign == below.Sign
	err := refusal(func() { agree = agree && a.Ordinary().Equal(a.Witnessed(above.Value), a.Witnessed(below.Value)) })
	switch {
	case err != nil:
		return Result{Err: err}
	case !agree:
		return Result{Kind: None, Err: fmt.Errorf("the limit is %s from above and %s from below. "+
			"Choose one with side=1 or side=-1", above.text(a), below.text(a))}
	}
	above.Nonzero = append(above.Nonzero, below.Nonzero...)
	return above
}

func (r Result) text(a *scalar.Algebra) string {
	switch {
	case r.Sign > 0:
		return "inf"
	case r.Sign < 0:
		return "-inf"
	}
	return a.Brief(a.Witnessed(r.Value))
}

// Sign returns the sign that f has close to a point, on its side. It reports false unless f is proved to be real
// there, and to keep one sign. The signs of parameters that it needs are noted in the algebra.
func Sign(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point) (sign int, ok bool) {
	ok = work.Succeeds(func() {
		h := newField(a, f, x, at)
		u := h.convert(h.f)
		if !h.isReal(u) {
			h.refuse("it is not real")
		}
		sign = h.signOf(u)
		h.settle()
	})
	return sign, ok
}

// refusal runs f, and returns its failure if that lies in the input.
func refusal(f func()) error {
	err := work.Catch(f)
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	return err
}

// from returns the limit from one side.
func from(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point) (r Result) {
	if a.Depends(at.Value, x) {
		return Result{Err: fmt.Errorf("the point %s depends on the variable %s. Use another symbol for it",
			a.Brief(at.Value), x)}
	}
	// A series may also pass a limit on its degree, as that of x^(1/10^9) does.
	err := work.Catch(func() { r = bySeries(a, f, x, at) })
	if err == nil {
		return r
	}
	if errors.Is(err, work.ErrInterrupted) {
		work.Throw(err)
	}
	var h *field
	err = refusal(func() {
		h = newField(a, f, x, at)
		r = h.limit()
		r.Nonzero = h.settle()
	})
	if err == nil {
		return r
	}
	if h != nil && strings.Contains(err.Error(), mark) { // the normal form has spoken of the symbols of the scale
		err = refusal(func() { h.refuse("a part of it may be zero, though no known identity makes it so") })
	}
	return Result{Err: err}
}

func bySeries(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point) Result {
	aside := a.Aside()
	value, sign, nonzero := expand.Limit(aside, f, x, at)
	positive, tacit := aside.TakeAll()
	adopt(a, positive, tacit, func(p scalar.Scalar) bool { return !a.Depends(p, x) })
	if sign != 0 {
		return Result{Kind: Infinite, Sign: sign, Nonzero: nonzero}
	}
	return Result{Kind: Finite, Value: value, Nonzero: nonzero}
}

// adopt notes some of the assumptions of another algebra.
func adopt(a *scalar.Algebra, positive []scalar.Scalar, tacit []scalar.TacitNote, wanted func(scalar.Scalar) bool) {
	for _, p := range positive {
		if wanted(p) {
			a.Ordinary().AssumePositive(p)
		}
	}
	for _, t := range tacit {
		if wanted(t.Expr) {
			a.AssumeTacitly(t)
		}
	}
}

// limit is Gruntz's method.
func (h *field) limit() Result {
	u := h.ofVariable.replace(h.f)
	if h.fastest(u) != nil { // the values of tan(x) alone show that it has no limit
		h.withoutPoles(u)
	}
	c, bounded := h.constantTerm(u)
	switch {
	case !bounded:
		return h.infinite(h.leading(u).coeff)
	case h.oscillates(c):
		return h.withoutLimit(c, h.takesTwoValues(c))
	}
	return Result{Kind: Finite, Value: c}
}

// infinite returns the limit of an element that grows, with the leading coefficient c.
func (h *field) infinite(c scalar.Scalar) Result {
	if h.passesZero(c) || h.a.MayBeReal(c) && !h.keepsSign(c) {
		return h.withoutLimit(c, h.takesBothSigns(c))
	}
	h.requireApart(c)
	if !h.a.MayBeReal(c) {
		return Result{Kind: Infinite, Err: fmt.Errorf("%s grows without bound at %s, in a direction that is not real. "+
			"Use series, or take its re, im or abs", h.outer.Brief(h.f), h.where())}
	}
	return Result{Kind: Infinite, Sign: h.sign(c)}
}

// withoutLimit is for a leading coefficient c that oscillates.
func (h *field) withoutLimit(c scalar.Scalar, proved bool) Result {
	if !proved {
		h.refuse("its leading term oscillates")
	}
	exception := ""
	if h.hasParameter(c) {
		exception = ", unless at special values of its parameters"
	}
	return Result{Kind: None, Err: fmt.Errorf("%s oscillates without end at %s, so it has no limit%s",
		h.outer.Brief(h.f), h.where(), exception)}
}
