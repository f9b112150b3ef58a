// Package approx has approximate numbers, and the scalars and series that have them as coefficients.
//
// An approximate number is a ball, with the number of digits to show. A scalar is a sum of balls
// times exact shapes, such as k^2 or cos(t), and linear operations act on the shapes. Where a number
// stands inside a shape, as in 1/(E - v), the shape holds a placeholder symbol, whose ball is kept in
// a table beside it. Whatever becomes constant is evaluated at once.
//
// Every result holds the exact one, for every choice of numbers in the balls of the operands. Where
// the balls leave a question open, the operation fails with work.ErrUndecided.
package approx

import (
	"math"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Scalar is an immutable expression with approximate numbers in it.
type Scalar struct {
	constant ball.Complex
	terms    []term // by key; none has a ball that is exactly 0
	hidden   table
	digits   int
	serial   atomic.Int64 // of the placeholder for its first ball, once it has been exposed
}

// A term is a ball times a shape, which depends on a symbol of the user's.
type term struct {
	coeff ball.Complex
	shape scalar.Scalar
	key   string
}

// A table has the balls of placeholders, by name. It is not changed once a scalar holds it.
type table = map[string]ball.Complex

// keptBits is the length of a new midpoint. Its last bits settle how the digits round.
func keptBits(digits int) int { return int(math.Ceil(float64(digits)*math.Log2(10))) + 10 }

// workingBits is the precision of arithmetic, whose own errors are then far below those of its input.
func workingBits(digits int) int { return ball.BitsFor(digits) + 32 }

// Number returns the number in a finite ball. The midpoint is rounded to suit the digits, unless the
// ball is exact.
func Number(z ball.Complex, digits int) *Scalar {
	return &Scalar{constant: finite(z).Shortened(keptBits(digits)), digits: digits}
}

// Polynomial returns the sum of coeffs[i] times monomials[i], with the balls rounded as by Number.
// The monomials are products of powers of symbols, with the coefficient 1.
func Polynomial(a *scalar.Algebra, coeffs []ball.Complex, monomials []scalar.Scalar, digits int) *Scalar {
	s := newSum(a, digits)
	for i, z := range coeffs {
		s.addTerm(finite(z).Shortened(keptBits(digits)), monomials[i])
	}
	return s.result()
}

func finite(z ball.Complex) ball.Complex {
	if !z.IsFinite() {
		work.FailAs(work.ErrUndecided, "cannot bound the result: within the error bounds it may be infinite, "+
			"or too large to hold. Use more digits")
	}
	return z
}

// Digits returns how many digits are shown, where the bounds prove them.
func (x *Scalar) Digits() int { return x.digits }

// Ball returns the ball of x, if x is a number.
func (x *Scalar) Ball() (ball.Complex, bool) { return x.constant, len(x.terms) == 0 }

// IsZero reports whether x is exactly 0. If it is not, x may still be zero.
func (x *Scalar) IsZero() bool { return len(x.terms) == 0 && x.constant.IsZero() }

// Terms returns x as a sum of balls times exact shapes. It reports false if a shape has an
// approximate number inside it, as 1/(E - v) has.
func (x *Scalar) Terms() (coeffs []ball.Complex, shapes []scalar.Scalar, ok bool) {
	for _, t := range x.all() {
		coeffs, shapes = append(coeffs, t.coeff), append(shapes, t.shape)
	}
	return coeffs, shapes, len(x.hidden) == 0
}

// all returns the terms, and last the constant with the shape 1, unless that is exactly 0.
func (x *Scalar) all() []term {
	if x.constant.IsZero() {
		return x.terms
	}
	return append(x.terms[:len(x.terms):len(x.terms)], term{coeff: x.constant, shape: scalar.Int(1)})
}
