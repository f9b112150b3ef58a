// Package field has the one interface that every algorithm is written against, and its fields:
// the rationals, prime fields, rational functions of several variables, and towers of algebraic
// extensions of any of them. It also has dense polynomials in one variable over a field.
package field

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Elem is an immutable element of some Field, and means nothing without it.
type Elem = any

// A Field does exact arithmetic. It is safe for concurrent use.
type Field interface {
	// Meter is what loops over this field poll for interrupts.
	Meter() *work.Meter

	Zero() Elem
	One() Elem
	FromRat(number.Rat) Elem
	// Rat returns the element as a rational, if it is one.
	Rat(Elem) (number.Rat, bool)

	IsZero(Elem) bool
	Equal(a, b Elem) bool
	// Compare is a fixed total order with no mathematical meaning, for repeatable output.
	Compare(a, b Elem) int
	// Size estimates the cost of computing with an element. It guides the choice of pivots.
	Size(Elem) int

	Add(a, b Elem) Elem
	Sub(a, b Elem) Elem
	Neg(Elem) Elem
	Mul(a, b Elem) Elem
	// Inv fails with work.ErrDivisionByZero on zero.
	Inv(Elem) Elem

	// Dot returns the sum of a[i]*b[i]. It skips zeros and normalises once, so prefer it to a loop.
	Dot(a, b []Elem) Elem

	// String is for tests and debugging. Users see scalars.
	String(Elem) string
}

// Int returns n as an element of k.
func Int(k Field, n int) Elem { return k.FromRat(number.Int(n)) }

// Div returns a/b.
func Div(k Field, a, b Elem) Elem { return k.Mul(a, k.Inv(b)) }

// IsOne reports whether a is 1.
func IsOne(k Field, a Elem) bool {
	q, ok := k.Rat(a)
	return ok && q.IsOne()
}

// Pow returns a^n.
func Pow(k Field, a Elem, n int) Elem {
	if n < 0 {
		a, n = k.Inv(a), -n
	}
	if fractions, ok := k.(*Fractions); ok && n > 0 {
		return fractions.pow(a.(Fraction), n)
	}
	r := k.One()
	for ; n > 0; n >>= 1 {
		k.Meter().Check()
		if n&1 == 1 {
			r = k.Mul(r, a)
		}
		if n > 1 {
			a = k.Mul(a, a)
		}
	}
	return r
}

// Zeros returns n zeros.
func Zeros(k Field, n int) []Elem {
	v, zero := make([]Elem, n), k.Zero()
	for i := range v {
		v[i] = zero
	}
	return v
}

// Map applies f to each element.
func Map(v []Elem, f func(Elem) Elem) []Elem {
	w := make([]Elem, len(v))
	for i, a := range v {
		w[i] = f(a)
	}
	return w
}
