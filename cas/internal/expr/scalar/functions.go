package scalar

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Apply returns a function of x. It knows exp, log, sqrt, sin, cos, tan, cot, sec, csc, sinh, cosh,
// tanh, coth, asin, acos, atan, asinh, acosh, atanh, conj, re, im and abs. Branches are principal.
func (a *Algebra) Apply(function string, x Scalar) Scalar {
	if r, ok := ratios[function]; ok {
		return a.ratio(function, r[0], r[1], x)
	}
	unit, half := Int(1), Frac(1, 2)
	switch function {
	case "exp":
		return a.exp(x)
	case "log":
		return a.log(x)
	case "sqrt":
		return a.Sqrt(x)
	case "cos":
		return a.cos(x)
	case "sin":
		return a.cos(a.Sub(x, a.Mul(a.Pi(), half)))
	case "cosh":
		return a.cos(a.Mul(a.I(), x))
	case "sinh":
		return a.Div(a.Apply("sin", a.Mul(a.I(), x)), a.I())
	case "asin":
		return a.asin(x)
	case "acos":
		return a.Sub(a.Mul(a.Pi(), half), a.asin(x))
	case "atan":
		return a.atan(x)
	case "asinh":
		return a.log(a.Add(x, a.Sqrt(a.Add(a.Mul(x, x), unit))))
	case "acosh":
		return a.log(a.Add(x, a.Mul(a.Sqrt(a.Add(x, unit)), a.Sqrt(a.Sub(x, unit)))))
	case "atanh":
		return a.atanh(x)
	case "conj":
		return a.Conj(x)
	case "re":
		return a.Re(x)
	case "im":
		return a.Im(x)
	case "abs":
		return a.Abs(x)
	}
	panic("scalar: no function " + function)
}

// ratios are the functions that are one function over another, or 1 over another.
var ratios = map[string][2]string{
	"tan": {"sin", "cos"}, "cot": {"cos", "sin"}, "sec": {"", "cos"}, "csc": {"", "sin"},
	"tanh": {"sinh", "cosh"}, "coth": {"cosh", "sinh"},
}

func (a *Algebra) ratio(function, above, below string, x Scalar) Scalar {
	den := a.Apply(below, x)
	if den.IsPlainZero() {
		work.FailAs(work.ErrDivisionByZero, "division by zero: %s has a pole at %s", function, a.Brief(x))
	}
	if above == "" {
		return a.Inv(den)
	}
	return a.Div(a.Apply(above, x), den)
}

func (a *Algebra) cos(x Scalar) Scalar {
	if turns := a.Div(x, a.Mul(Int(2), a.Pi())); turns.v == nil {
		return a.cosine(turns.q)
	}
	ix := a.Mul(a.I(), x)
	return a.Mul(a.Add(a.exp(ix), a.exp(a.Neg(ix))), Frac(1, 2))
}

func (a *Algebra) atanh(x Scalar) Scalar {
	if a.Same(a.Mul(x, x), Int(1)) {
		work.FailAs(work.ErrDivisionByZero, "atanh(1), atanh(-1), atan(I) and atan(-I) are not defined")
	}
	return a.Mul(a.Sub(a.log(a.Add(Int(1), x)), a.log(a.Sub(Int(1), x))), Frac(1, 2))
}

func (a *Algebra) atan(x Scalar) Scalar {
	if v := a.Div(x, a.I()); x.v != nil && a.evidentlyReal(v) { // where the cuts are
		return a.Mul(a.I(), a.atanh(v))
	}
	return a.inverse(KindAtan, "tan", math.Atan, x)
}

func (a *Algebra) asin(x Scalar) Scalar {
	if a.IsConstant(x) && a.IsReal(x) && a.realSign(a.Sub(a.Mul(x, x), Int(1))) > 0 { // on a cut
		return a.Div(a.log(a.Add(a.Mul(a.I(), x), a.asinCosine(x))), a.I())
	}
	return a.inverse(KindAsin, "sin", math.Asin, x)
}

// inverse returns the odd function, with values between -pi/2 and pi/2, that undoes direct. At a
// real number it guesses a rational or a rational multiple of pi, and keeps a guess that it can prove.
func (a *Algebra) inverse(kind Kind, direct string, approximate func(float64) float64, x Scalar) Scalar {
	if x.IsPlainZero() {
		return x
	}
	if a.IsConstant(x) && a.IsReal(x) {
		angle := approximate(a.at(0, 96).scalar(x).Re.Float64())
		overPi, simple := simpleFraction(angle / math.Pi)
		if guess := a.Mul(FromRat(overPi), a.Pi()); simple && a.gives(direct, guess, x) {
			return guess
		}
		if q, simple := simpleFraction(angle); simple && q.Abs().Cmp(number.Frac(157, 100)) < 0 && a.gives(direct, FromRat(q), x) {
			return FromRat(q)
		}
	}
	content := a.signedContent(x)
	x = a.Mul(x, Int(content.Sign()))
	return a.Mul(Int(content.Sign()), a.intern(functionNames[kind]+"("+x.key()+")", Generator{Kind: kind, Arg: x}))
}

// gives reports whether it is proved that a function has the given value at an angle.
func (a *Algebra) gives(function string, angle, value Scalar) (proved bool) {
	work.Try(work.ErrDivisionByZero, func() {
		work.Try(work.ErrUndecided, func() { proved = a.Equal(a.Apply(function, angle), value) })
	})
	return proved
}
