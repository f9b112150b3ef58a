package approx

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Field does the arithmetic of approximate scalars. Its results show its digits, or those of an
// operand that has more. Exact operands are evaluated to suit its digits.
type Field struct {
	a       *scalar.Algebra
	digits  int
	nonzero func(...scalar.Scalar)
}

// NewField returns a field. It passes to nonzero the exact expressions that it takes not to be zero.
func NewField(a *scalar.Algebra, digits int, nonzero func(...scalar.Scalar)) Field {
	return Field{a, digits, nonzero}
}

func (k Field) sum(operands ...*Scalar) *sum {
	digits := k.digits
	for _, x := range operands {
		digits = max(digits, x.digits)
	}
	return newSum(k.a, digits, operands...)
}

func (k Field) number(z ball.Complex) *Scalar { return &Scalar{constant: finite(z), digits: k.digits} }

func (k Field) integer(n int) *Scalar { return k.number(ball.Int(n)) }

// FromExact returns an exact scalar at the working precision.
func (k Field) FromExact(x scalar.Scalar) *Scalar {
	s := k.sum()
	s.addExact(ball.Int(1), x)
	return s.result()
}

// Sum returns the sum of xs.
func (k Field) Sum(xs ...*Scalar) *Scalar {
	s := k.sum(xs...)
	for _, x := range xs {
		s.add(x)
	}
	return s.result()
}

// Neg returns -x.
func (x *Scalar) Neg() *Scalar { return x.mapBalls(ball.Complex.Neg) }

// mapBalls changes the coefficients of x by a function that takes only 0 to 0.
func (x *Scalar) mapBalls(f func(ball.Complex) ball.Complex) *Scalar {
	y := &Scalar{constant: f(x.constant), terms: slices.Clone(x.terms), hidden: x.hidden, digits: x.digits}
	for i := range y.terms {
		y.terms[i].coeff = f(y.terms[i].coeff)
	}
	return y
}

// Sub returns x - y.
func (k Field) Sub(x, y *Scalar) *Scalar { return k.Sum(x, y.Neg()) }

// Mul returns x*y.
func (k Field) Mul(x, y *Scalar) *Scalar {
	s := k.sum(x, y)
	s.addProduct(x, y)
	return s.result()
}

// Div returns x/y. It fails unless the bounds prove that y is not zero.
func (k Field) Div(x, y *Scalar) *Scalar {
	if len(x.terms)+len(y.terms) > 0 {
		return k.Mul(x, k.Inv(y))
	}
	k.requireDivisor(y)
	s := k.sum(x, y)
	s.constant = s.c.Div(x.constant, y.constant)
	return s.result()
}

// Inv returns 1/x. It fails unless the bounds prove that x is not zero.
func (k Field) Inv(x *Scalar) *Scalar {
	k.requireDivisor(x)
	s := k.sum(x)
	if terms := x.all(); len(terms) == 1 {
		s.addExact(s.c.Inv(terms[0].coeff), s.exact().Inv(terms[0].shape))
	} else {
		s.addExact(ball.Int(1), s.exact().Inv(s.expose(x)))
	}
	return s.result()
}

func (k Field) requireDivisor(x *Scalar) {
	if x.IsZero() {
		work.Throw(work.ErrDivisionByZero)
	}
	if !k.IsNonzero(x) {
		work.FailAs(work.ErrUndecided, "cannot divide by %s: the error bounds leave it open whether that is zero. "+
			"Use more digits", brief(k.a, x))
	}
}

// elements is a Field as the algorithms on series see it: a field.Field of *Scalar. It is not an
// exact one. IsZero and Equal hold only where that is certain, and Inv may fail as undecided.
type elements struct{ k Field }

func (e elements) Meter() *work.Meter                  { return e.k.a.Meter() }
func (e elements) Zero() field.Elem                    { return e.k.integer(0) }
func (e elements) One() field.Elem                     { return e.k.integer(1) }
func (e elements) FromRat(q number.Rat) field.Elem     { return e.k.FromExact(scalar.FromRat(q)) }
func (e elements) Rat(x field.Elem) (number.Rat, bool) { return x.(*Scalar).Rat() }

func (e elements) IsZero(x field.Elem) bool    { return x.(*Scalar).IsZero() }
func (e elements) Equal(x, y field.Elem) bool  { return x == y || e.IsZero(e.Sub(x, y)) }
func (e elements) Compare(x, y field.Elem) int { return cmp.Compare(e.String(x), e.String(y)) }
func (e elements) Size(x field.Elem) int       { return 1 + len(x.(*Scalar).terms) }
func (e elements) String(x field.Elem) string  { return render.Plain(x.(*Scalar).Code(e.k.a)) }

func (e elements) Add(x, y field.Elem) field.Elem { return e.k.Sum(x.(*Scalar), y.(*Scalar)) }
func (e elements) Sub(x, y field.Elem) field.Elem { return e.k.Sub(x.(*Scalar), y.(*Scalar)) }
func (e elements) Mul(x, y field.Elem) field.Elem { return e.k.Mul(x.(*Scalar), y.(*Scalar)) }
func (e elements) Neg(x field.Elem) field.Elem    { return x.(*Scalar).Neg() }
func (e elements) Inv(x field.Elem) field.Elem    { return e.k.Inv(x.(*Scalar)) }

func (e elements) Dot(xs, ys []field.Elem) field.Elem {
	s := e.k.sum()
	for i := range xs {
		if x, y := xs[i].(*Scalar), ys[i].(*Scalar); !x.IsZero() && !y.IsZero() {
			s.know(x.hidden)
			s.know(y.hidden)
			s.addProduct(x, y)
		}
	}
	return s.result()
}

// Rat returns x if it is exactly a rational.
func (x *Scalar) Rat() (number.Rat, bool) {
	if len(x.terms) > 0 || !x.constant.IsReal() {
		return number.Rat{}, false
	}
	return x.constant.Re.Rat()
}
