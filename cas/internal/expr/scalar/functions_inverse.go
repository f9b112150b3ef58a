package scalar

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

var inverseTrigonometric = []*Function{
	{
		Name: "asin", Help: "The principal arcsine.", Argument: "1/2", Output: "pi/6",
		Notation:   Notation{`\arcsin`, "asin", "ArcSin", "arcsin"},
		Value:      (*Algebra).asin,
		Enclose:    ball.Context.Asin,
		Series:     asinSeries,
		Derivative: func(a *Algebra, x, _ Scalar) (num, den Scalar) { return Int(1), a.asinCosine(x) },
		Cuts:       RealAxis,
		Singular:   func(a *Algebra, x Scalar) Scalar { return a.Sub(Int(1), a.Mul(x, x)) },
		Phase:      func(a *Algebra, x Scalar) Scalar { return a.Add(a.asinCosine(x), a.Mul(a.I(), x)) },
	},
	{
		Name: "acos", Help: "The principal arccosine, `pi/2 - asin(x)`.", Argument: "1/2", Output: "pi/3",
		Value: func(a *Algebra, x Scalar) Scalar { return a.Sub(a.halfPi(), a.asin(x)) },
		Enclose: func(c ball.Context, z ball.Complex) ball.Complex {
			return c.Sub(c.Div(c.Pi(), ball.Int(2)), c.Asin(z))
		},
		Series: func(a *Algebra, s Series) Series { return asinSeries(a, s).Neg().Plus(a.halfPi()) },
	},
	{
		Name: "atan", Help: "The principal arctangent.", Argument: "1", Output: "pi/4",
		Notation:   Notation{`\arctan`, "atan", "ArcTan", "arctan"},
		Value:      (*Algebra).atan,
		Enclose:    ball.Context.Atan,
		Series:     atanSeries,
		Derivative: func(a *Algebra, x, _ Scalar) (num, den Scalar) { return Int(1), a.onePlusSquare(x) },
		Cuts:       ImaginaryAxis,
		Singular:   (*Algebra).onePlusSquare,
		Phase: func(a *Algebra, x Scalar) Scalar {
			ix := a.Mul(a.I(), x)
			return a.Div(a.Add(Int(1), ix), a.asinCosine(ix))
		},
	},
	{
		Name: "asinh", Help: "The inverse hyperbolic sine, as a logarithm.", Argument: "3/4", Output: "log(2)",
		Value:   func(a *Algebra, x Scalar) Scalar { return a.log(a.Add(x, a.Sqrt(a.onePlusSquare(x)))) },
		Enclose: encloseAsinh,
		Series:  func(_ *Algebra, s Series) Series { return logOfSum(s.Mul(s).Plus(Int(1)).Sqrt(), s) },
	},
	{
		Name: "acosh", Help: "The inverse hyperbolic cosine, as a logarithm.", Argument: "5/4", Output: "log(2)",
		Value: func(a *Algebra, x Scalar) Scalar {
			return a.log(a.Add(x, a.Mul(a.Sqrt(a.Add(x, Int(1))), a.Sqrt(a.Sub(x, Int(1))))))
		},
		Enclose: func(c ball.Context, z ball.Complex) ball.Complex {
			return c.Log(c.Add(z, c.Mul(c.Sqrt(c.Add(z, ball.Int(1))), c.Sqrt(c.Sub(z, ball.Int(1))))))
		},
		Series: func(_ *Algebra, s Series) Series {
			return s.Add(s.Plus(Int(1)).Sqrt().Mul(s.Plus(Int(-1)).Sqrt())).Log()
		},
	},
	{
		Name: "atanh", Help: "The inverse hyperbolic tangent, as logarithms.", Argument: "3/5", Output: "log(2)",
		Value: (*Algebra).atanh,
		Enclose: func(c ball.Context, z ball.Complex) ball.Complex {
			return c.Div(c.Sub(c.Log(c.Add(ball.Int(1), z)), c.Log(c.Sub(ball.Int(1), z))), ball.Int(2))
		},
		Series: func(_ *Algebra, s Series) Series {
			return s.Plus(Int(1)).Log().Sub(s.Neg().Plus(Int(1)).Log()).Times(Frac(1, 2))
		},
	},
}

func (a *Algebra) onePlusSquare(x Scalar) Scalar { return a.Add(Int(1), a.Mul(x, x)) }

// asinCosine returns cos(asin(u)).
func (a *Algebra) asinCosine(u Scalar) Scalar { return a.Sqrt(a.Sub(Int(1), a.Mul(u, u))) }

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
	return a.inverse("atan", "tan", math.Atan, x)
}

func (a *Algebra) asin(x Scalar) Scalar {
	if a.IsConstant(x) && a.IsReal(x) && a.realSign(a.Sub(a.Mul(x, x), Int(1))) > 0 { // on a cut
		return a.Div(a.log(a.Add(a.Mul(a.I(), x), a.asinCosine(x))), a.I())
	}
	return a.inverse("asin", "sin", math.Asin, x)
}

// inverse returns the odd function, with values between -pi/2 and pi/2, that undoes direct. At a
// real number it guesses a rational or a rational multiple of pi, and keeps a guess that it can prove.
func (a *Algebra) inverse(name, direct string, approximate func(float64) float64, x Scalar) Scalar {
	if x.IsPlainZero() {
		return x
	}
	if a.IsConstant(x) && a.IsReal(x) {
		angle := approximate(a.at(0, 96).scalar(x).Re.Float64())
		overPi, simple := simpleFraction(angle / math.Pi)
		if guess := a.Mul(FromRat(overPi), a.Pi()); simple && a.gives(direct, guess, x) {
			return guess
		}
		q, simple := simpleFraction(angle)
		if simple && q.Abs().Cmp(number.Frac(157, 100)) < 0 && a.gives(direct, FromRat(q), x) {
			return FromRat(q)
		}
	}
	content := a.signedContent(x)
	x = a.Mul(x, Int(content.Sign()))
	return a.Mul(Int(content.Sign()), a.Atom(FunctionNamed(name), x))
}

// gives reports whether it is proved that a function has the given value at an angle.
func (a *Algebra) gives(function string, angle, value Scalar) (proved bool) {
	work.Try(work.ErrDivisionByZero, func() {
		work.Try(work.ErrUndecided, func() { proved = a.Equal(a.Apply(function, angle), value) })
	})
	return proved
}

// encloseAsinh uses that the function is odd off its cuts, since the sum cancels left of them.
func encloseAsinh(c ball.Context, z ball.Complex) ball.Complex {
	if z.Re.Sign() < 0 {
		return encloseAsinh(c, z.Neg()).Neg()
	}
	return c.Log(c.Add(z, c.Sqrt(c.Add(c.Mul(z, z), ball.Int(1)))))
}

// outsideUnit reports whether x is a real number with |x| ≥ 1.
func (a *Algebra) outsideUnit(x Scalar) bool {
	return a.IsConstant(x) && a.IsZero(a.Im(x)) && a.Sign(a.Sub(a.Mul(x, x), Int(1))) >= 0
}

// startsOnCut reports whether u is on a cut of the arcsine, given the series that starts with 1 - u^2.
// An exact series can also answer where u has parameters, by assuming something of them.
func (a *Algebra) startsOnCut(u Scalar, square Series) bool {
	if exact, ok := square.(interface{ StartsOnCut() bool }); ok && !a.IsConstant(u) {
		return exact.StartsOnCut()
	}
	return a.outsideUnit(u)
}

// atanSeries uses the definition by logarithms only on the cuts, where no simpler form holds.
func atanSeries(a *Algebra, s Series) Series {
	if s.HasPole() {
		if re := a.Ordinary().Re(a.Witnessed(s.Leading())); !a.IsZero(re) {
			return atanSeries(a, s.Inv()).Neg().Plus(a.Mul(Int(s.Sign(re)), a.halfPi()))
		}
	} else if constant := s.Constant(); !a.startsOnCut(a.Mul(a.I(), constant), s.Mul(s).Plus(Int(1))) {
		return s.Integral(a.atan(constant), s.Mul(s).Plus(Int(1)))
	}
	is := s.Times(a.I())
	return is.Neg().Plus(Int(1)).Log().Sub(is.Plus(Int(1)).Log()).Times(a.Mul(a.I(), Frac(1, 2)))
}

// asinSeries is -i log(is + sqrt(1 - s²)), and that form too is kept for the cuts and for poles.
func asinSeries(a *Algebra, s Series) Series {
	square := s.Mul(s).Neg().Plus(Int(1))
	if !s.HasPole() && !a.startsOnCut(s.Constant(), square) {
		return s.Integral(a.asin(s.Constant()), square.Sqrt())
	}
	return logOfSum(square.Sqrt(), s.Times(a.I())).Times(a.Neg(a.I()))
}

// logOfSum returns log(u + v), where u² - v² = 1 and u is a principal root. At a pole one of u ± v
// is small, and has lost terms by cancellation; it is the inverse of the other.
func logOfSum(u, v Series) Series {
	if sum := u.Add(v); !v.HasPole() || sum.HasPole() {
		return sum.Log()
	}
	return u.Sub(v).Log().Neg()
}
