package approx

import (
	"slices"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// serials counts the placeholders given out. Two numbers in one ball may differ, so only the numbers of
// one scalar get the same placeholders again.
var serials atomic.Int64

// expose returns x as an exact scalar, with a placeholder for each ball that is not exact.
func (s *sum) expose(x *Scalar) scalar.Scalar {
	s.know(x.hidden)
	terms := x.all()
	x.serial.CompareAndSwap(0, serials.Add(int64(len(terms)))-int64(len(terms))+1)
	var coeffs, shapes []scalar.Scalar
	for i, t := range terms {
		coeffs, shapes = append(coeffs, s.standIn(t.coeff, x.serial.Load()+int64(i))), append(shapes, t.shape)
	}
	return s.exact().Dot(coeffs, shapes)
}

// standIn returns an exact scalar for a ball. Where it can, it uses a positive placeholder, since
// that is the sign that exact algebra assumes under a root or a logarithm.
func (s *sum) standIn(z ball.Complex, serial int64) scalar.Scalar {
	a := s.exact()
	if exact, ok := exactly(a, z); ok {
		return exact
	}
	unit := scalar.Int(1)
	if z.Re.IsZero() {
		z, unit = ball.Complex{Re: z.Im}, a.I()
	}
	if z.IsReal() && z.Re.Sign() < 0 {
		z, unit = z.Neg(), a.Neg(unit)
	}
	name := scalar.Placeholder(serial, z.IsReal())
	s.know(table{name: z})
	return a.Mul(unit, a.Symbol(name))
}

// exactly returns the number in a ball that holds only one.
func exactly(a *scalar.Algebra, z ball.Complex) (scalar.Scalar, bool) {
	re, realPart := z.Re.Rat()
	im, imaginaryPart := z.Im.Rat()
	if !realPart || !imaginaryPart || im.IsZero() {
		return scalar.FromRat(re), realPart && imaginaryPart
	}
	return a.Add(scalar.FromRat(re), a.Mul(scalar.FromRat(im), a.I())), true
}

// absorb undoes expose, for any scalar whose placeholders s knows.
func (s *sum) absorb(x scalar.Scalar) *Scalar {
	part := newSum(s.a, s.digits)
	part.hidden = s.hidden
	part.addExact(ball.Int(1), x)
	return part.result()
}

// checkAssumptions goes through what exact algebra took to be positive. What has no placeholder
// becomes a proviso, as it would without approximate numbers. The rest must be proved.
func (s *sum) checkAssumptions() {
	if s.aside == nil {
		return
	}
	for _, x := range s.aside.TakeAssumptions() {
		if slices.ContainsFunc(s.a.Symbols(x), scalar.IsPlaceholder) {
			assumePositive(s.a, s.absorb(x))
		} else {
			s.a.AssumePositive(x)
		}
	}
}

// assumePositive proves x > 0, or reduces it to a proviso that is exact, or fails.
func assumePositive(a *scalar.Algebra, x *Scalar) {
	terms := x.all()
	if len(x.terms) == 1 && len(terms) == 1 && len(x.hidden) == 0 && realSign(terms[0].coeff) != 0 {
		a.AssumePositive(a.Mul(scalar.Int(realSign(terms[0].coeff)), terms[0].shape))
		return
	}
	aside, proved := a.Aside(), len(terms) > 0
	for _, t := range terms {
		aside.AssumePositive(t.shape) // notes nothing if it is evident, as for k^2
		proved = proved && realSign(t.coeff) > 0
	}
	if !proved || len(aside.TakeAssumptions()) > 0 {
		work.FailAs(work.ErrUndecided, "cannot decide whether %s is positive, on which the result depends. "+
			"Give the symbols values first, or use more digits", brief(a, x))
	}
}

// realSign returns the sign of a ball that is real and has one, and else 0.
func realSign(z ball.Complex) int {
	if !z.IsReal() {
		return 0
	}
	return z.Re.Sign()
}
