package approx

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// IsNonzero reports whether the bounds prove that x is not zero. A scalar with symbols is nonzero
// unless it vanishes identically.
func (k Field) IsNonzero(x *Scalar) bool {
	isMonomial := func(t term) bool { _, den := t.shape.View(); return len(den) == 0 && t.shape.IsPlain() }
	if !slices.ContainsFunc(x.terms, func(t term) bool { return !isMonomial(t) }) {
		return slices.ContainsFunc(x.all(), func(t term) bool { return !t.coeff.HasZero() })
	}
	// Other shapes may depend on one another, as 1/(x - u) and 1/(x - v) do if u = v. One value decides.
	bits := workingBits(max(k.digits, x.digits))
	c, total := ball.New(k.a.Meter(), bits), x.constant
	for _, t := range x.terms {
		total = c.Add(total, c.Mul(t.coeff, k.a.Enclose(t.shape, x.hidden, 0, bits)))
	}
	return !total.HasZero()
}

// Equal proves x and y equal or unequal, or fails with work.ErrUndecided.
func (k Field) Equal(x, y *Scalar) bool {
	if x == y {
		return true
	}
	difference := k.Sub(x, y)
	if !difference.IsZero() && !k.IsNonzero(difference) {
		work.FailAs(work.ErrUndecided, "cannot decide whether %s equals %s: the error bounds leave it open. "+
			"Compare the difference with a tolerance, as in abs(a - b) < 1e-10", brief(k.a, x), brief(k.a, y))
	}
	return difference.IsZero()
}

// RequireReal fails unless x is a number that is exactly real.
func (k Field) RequireReal(x *Scalar) {
	switch {
	case len(x.terms) > 0:
		work.Fail("%s is not a number: it depends on %s. Give that a value with subs", brief(k.a, x), k.Symbols(x)[0])
	case x.constant.Im.Sign() != 0:
		work.Fail("%s is not real, so it has no sign or order. Use re, im or abs", brief(k.a, x))
	case !x.constant.IsReal():
		work.FailAs(work.ErrUndecided, "cannot decide whether %s is real: the error bounds leave it open. Use re(...)",
			brief(k.a, x))
	}
}

// Sign returns the sign of a real number.
func (k Field) Sign(x *Scalar) int {
	k.RequireReal(x)
	if x.constant.HasZero() && !x.IsZero() {
		work.FailAs(work.ErrUndecided, "cannot decide the sign of %s: the error bounds leave it open. Use more digits",
			brief(k.a, x))
	}
	return x.constant.Re.Sign()
}

// Compare returns the sign of x - y, for real numbers.
func (k Field) Compare(x, y *Scalar) int {
	k.RequireReal(x)
	k.RequireReal(y)
	return k.Order(x, y)
}

// Order compares numbers by real and then imaginary part.
func (k Field) Order(x, y *Scalar) int {
	if len(x.terms)+len(y.terms) > 0 {
		work.Fail("%s and %s have no order, since they are approximate and not both numbers. "+
			"Give a key, as in sort(list, key=v -> coeff(v, x, 0))", brief(k.a, x), brief(k.a, y))
	}
	if x == y {
		return 0
	}
	difference := k.Sub(x, y).constant
	part := difference.Re
	if part.IsZero() {
		part = difference.Im
	}
	if part.Sign() == 0 && !part.IsZero() {
		advice := "Use more digits, or compare with a tolerance"
		if !difference.IsReal() {
			advice = "Their real parts may be equal. Use more digits, or give a key, as in sort(list, key=im)"
		}
		work.FailAs(work.ErrUndecided, "cannot decide the order of %s and %s: the error bounds leave it open. %s",
			brief(k.a, x), brief(k.a, y), advice)
	}
	return part.Sign()
}

// Floor returns the greatest integer that is at most the real number x.
func (k Field) Floor(x *Scalar) number.Rat {
	k.RequireReal(x)
	lo, hi, ok := x.constant.Re.Bounds(k.a.Meter())
	if !ok || !lo.Floor().Equal(hi.Floor()) {
		work.FailAs(work.ErrUndecided, "cannot decide between which integers %s lies: the error bounds leave it open. "+
			"Use more digits", brief(k.a, x))
	}
	return lo.Floor()
}

// Degree returns that of a polynomial in the symbol, which is -1 for 0.
func (k Field) Degree(x *Scalar, symbol string) int {
	coeffs := k.coeffsIn(x, symbol)
	n := len(coeffs) - 1
	if n >= 0 && !k.IsNonzero(coeffs[n]) {
		work.FailAs(work.ErrUndecided, "cannot decide the degree: the error bounds leave it open whether the "+
			"coefficient of %s^%d, %s, is zero. Use more digits", symbol, n, brief(k.a, coeffs[n]))
	}
	return n
}
