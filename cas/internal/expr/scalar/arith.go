package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// apart reports whether x and y can be combined as free fractions, with no tower.
func apart(x, y Scalar) bool { return x.v == nil || y.v == nil || x.IsPlain() && y.IsPlain() }

// isGaussianPolynomial reports whether s is a polynomial in symbols and I. Sums of such are in normal form,
// and so are their multiples by a polynomial without I, so they need no tower.
func (s Scalar) isGaussianPolynomial() bool {
	if s.v == nil {
		return true
	}
	for _, name := range s.v.Num().Vars() {
		if name != nameI && !isSymbol(name) {
			return false
		}
	}
	return len(s.v.Den()) == 0
}

// Independent reports whether Add, Sub and Mul of x and y leave the Algebra as it is, so that any goroutine may call them.
func Independent(x, y Scalar) bool {
	return x.isGaussianPolynomial() && y.isGaussianPolynomial() && (x.IsPlain() || y.IsPlain())
}

// Add returns x + y.
func (a *Algebra) Add(x, y Scalar) Scalar {
	switch {
	case x.v == nil && y.v == nil:
		return FromRat(x.q.Add(y.q))
	case x.v == nil && y.isGaussianPolynomial():
		return wrapPoly(poly.AddConstant(y.v.Num(), x.q))
	case y.v == nil && x.isGaussianPolynomial():
		return wrapPoly(poly.AddConstant(x.v.Num(), y.q))
	case x.isGaussianPolynomial() && y.isGaussianPolynomial():
		return wrapPoly(poly.Add(x.v.Num(), y.v.Num()))
	case apart(x, y):
		return a.wrap(a.free.Add(a.fraction(x), a.fraction(y)))
	}
	t := a.join(x, y)
	return t.scalar(t.add(t.lift(x), t.lift(y)))
}

// Neg returns -x.
func (a *Algebra) Neg(x Scalar) Scalar {
	if x.v == nil {
		return FromRat(x.q.Neg())
	}
	return wrapFraction(x.v.Scale(number.Int(-1)))
}

// Sub returns x - y.
func (a *Algebra) Sub(x, y Scalar) Scalar { return a.Add(x, a.Neg(y)) }

// Mul returns x*y.
func (a *Algebra) Mul(x, y Scalar) Scalar {
	switch {
	case x.v == nil && y.v == nil:
		return FromRat(x.q.Mul(y.q))
	case x.IsPlainZero() || y.IsPlainZero():
		return Scalar{}
	case x.v == nil:
		return wrapFraction(y.v.Scale(x.q))
	case y.v == nil:
		return wrapFraction(x.v.Scale(y.q))
	case Independent(x, y):
		return wrapPoly(poly.Mul(a.meter, x.v.Num(), y.v.Num()))
	case apart(x, y):
		return a.wrap(a.free.Mul(a.fraction(x), a.fraction(y)))
	}
	t := a.join(x, y)
	return t.scalar(t.mul(t.lift(x), t.lift(y)))
}

// Inv returns 1/x. It fails unless x is proved nonzero.
func (a *Algebra) Inv(x Scalar) Scalar {
	switch {
	case x.v == nil:
		return FromRat(x.q.Inv())
	case x.IsPlain():
		return a.wrap(a.free.Inv(*x.v))
	}
	t := a.join(x)
	return t.scalar(t.inv(t.lift(x)))
}

// Div returns x/y. It fails unless y is proved nonzero.
func (a *Algebra) Div(x, y Scalar) Scalar {
	if x.v == nil || y.v == nil || !x.IsPlain() || !y.IsPlain() {
		return a.Mul(x, a.Inv(y))
	}
	return a.wrap(field.Div(a.free, *x.v, *y.v))
}

// Sum returns the sum of xs, normalised once.
func (a *Algebra) Sum(xs []Scalar) Scalar { return a.Dot(xs, slices.Repeat([]Scalar{Int(1)}, len(xs))) }

// Product returns the product of xs.
func (a *Algebra) Product(xs ...Scalar) Scalar {
	switch len(xs) {
	case 0:
		return Int(1)
	case 1:
		return xs[0]
	}
	a.meter.Check()
	return a.Mul(a.Product(xs[:len(xs)/2]...), a.Product(xs[len(xs)/2:]...))
}

// Dot returns the sum of xs[i]*ys[i]. It skips zeros and normalises once, so prefer it to a loop.
func (a *Algebra) Dot(xs, ys []Scalar) Scalar {
	var operands []Scalar
	rational := true
	for i, x := range xs {
		if y := ys[i]; !x.IsPlainZero() && !y.IsPlainZero() {
			operands = append(operands, x, y)
			rational = rational && x.v == nil && y.v == nil
		}
	}
	left, right := make([]field.Elem, len(operands)/2), make([]field.Elem, len(operands)/2)
	if rational {
		for i := range left {
			left[i], right[i] = operands[2*i].q, operands[2*i+1].q
		}
		q, _ := a.rationals.Rat(a.rationals.Dot(left, right))
		return FromRat(q)
	}
	t := a.join(operands...)
	for i := range left {
		left[i], right[i] = t.lift(operands[2*i]), t.lift(operands[2*i+1])
	}
	return t.scalar(t.reduce(a.free.Dot(left, right)))
}

// PowInt returns x^n, with 0^0 = 1.
func (a *Algebra) PowInt(x Scalar, n int) Scalar {
	switch {
	case x.v == nil:
		return FromRat(x.q.Pow(a.meter, n))
	case n < 0:
		work.Within(-float64(n), 1<<62, "degree", "the exponent")
		return a.PowInt(a.Inv(x), -n)
	}
	t := a.join(x)
	return t.scalar(t.pow(t.lift(x), n))
}

// FromPoly returns the value of a polynomial whose variables are generators.
func (a *Algebra) FromPoly(p *poly.Poly) Scalar {
	x := a.wrap(a.free.FromPoly(p))
	if x.IsPlain() {
		return x
	}
	t := a.join(x)
	return t.scalar(t.lift(x))
}
