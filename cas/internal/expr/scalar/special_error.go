package scalar

var errorFunctions = []*special{
	{
		Function: Function{
			Name: "erf", Help: "The error function.", Argument: "-x", Output: "-erf(x)",
			Notation: Notation{`\mathrm{erf}`, "erf", "Erf", "erf"},
		},
		value: func(a *Algebra, f *Function, x Scalar) Scalar {
			switch {
			case x.IsPlainZero():
				return x
			case a.isNegated(x):
				return a.Neg(a.Atom(f, a.Neg(x)))
			}
			return a.Atom(f, x)
		},
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar { return a.erfSlope(x) },
	},
	{
		Function: Function{
			Name: "erfc", Help: "The complementary error function, `1 - erf(x)`.", Argument: "0", Output: "1",
			Notation: Notation{`\mathrm{erfc}`, "erfc", "Erfc", "erfc"},
		},
		value: func(a *Algebra, f *Function, x Scalar) Scalar {
			if x.IsPlainZero() {
				return Int(1)
			}
			return a.Atom(f, x)
		},
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar { return a.Neg(a.erfSlope(x)) },
	},
	{
		Function: Function{
			Name: "expint_ei", Argument: "x", Output: "expint_ei(x)",
			Help:     "The exponential integral Ei. On the negative axis it is real: the mean of both sides.",
			Notation: Notation{`\mathrm{Ei}`, "Ei", "ExpIntegralEi", "Ei"}, Cuts: RealAxis, Singular: atZero,
		},
		value: func(a *Algebra, f *Function, x Scalar) Scalar {
			if x.IsPlainZero() {
				failInfinite(f.Name, "0")
			}
			return a.Atom(f, x)
		},
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar { return a.Div(a.exp(x), x) },
	},
}

func (a *Algebra) erfSlope(x Scalar) Scalar {
	return a.Div(a.Mul(Int(2), a.exp(a.Neg(a.Mul(x, x)))), a.Sqrt(a.Pi()))
}
