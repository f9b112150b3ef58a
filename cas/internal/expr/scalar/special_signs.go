package scalar

import "github.com/laurent/laurent/cas/internal/arith/poly/inequality"

// realSpecial returns the image of a special function, or of one that is not given, at a real argument. It reports
// false unless the value is known to be real. The argument is in the variables of the lowering.
func (l *lowering) realSpecial(f *Function, x Scalar) (v Scalar, ok bool) {
	a := l.a
	signs := func(y Scalar) inequality.Signs { return l.signs(l.scalar(y)) }
	var order inequality.Signs // of the last parameter
	for _, p := range f.Params {
		z, defined := l.tryScalar(p)
		if !defined || z.removable || !z.im.IsZero() {
			return v, false
		}
		order = l.signs(z)
	}
	if f.Cuts != NoCuts && f.Name != "expint_ei" && !signs(f.Singular(a, x)).Within(inequality.Nonnegative) {
		return v, false
	}
	known, side := inequality.Any, signs(x)
	right := side.Within(inequality.Nonnegative)
	switch name := f.Name; {
	case f.Generic != nil && a.IsComplex(GenericSymbol(f.Generic.Name)):
		return v, false
	case f.Generic != nil:
	case name == "erf":
		v = l.variable(side)
		l.bound(a.Sub(v, Int(1)), inequality.Negative)
		l.bound(a.Add(v, Int(1)), inequality.Positive)
		return v, true
	case name == "erfc":
		v = l.variable(inequality.Positive)
		l.bound(a.Sub(Int(1), v), side)
		l.bound(a.Sub(v, Int(2)), inequality.Negative)
		return v, true
	case name == "gamma" && !right:
		known = inequality.Nonzero
	case right && (name == "gamma" || name == "airy_ai" || name == "airy_bi" || name == "airy_bi_prime"),
		name == string(besselK), name == "zeta" && signs(atOne(a, x)).Within(inequality.Nonpositive),
		name == string(besselI) && f.Params[0].IsPlainZero(),
		name == string(besselI) && side == inequality.Positive && order.Within(inequality.Nonnegative):
		known = inequality.Positive
	case right && name == "airy_ai_prime", name == "expint_ei" && side.Within(inequality.Nonpositive):
		known = inequality.Negative
	}
	return l.variable(known), true
}
