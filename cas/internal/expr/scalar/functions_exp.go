package scalar

import "github.com/laurent/laurent/cas/internal/arith/ball"

// The normal form is built on the functions of this file, so their identities have files of their
// own: conj.go, radical.go and exp.go.

var complexParts = []*Function{
	{
		Name: "conj", Argument: "a + I*b", Output: "a - I*b",
		Help:        "The complex conjugate. A real expression under a root or a logarithm is taken to be positive.",
		ComplexPart: true,
		Notation:    Notation{`\overline{@}`, "conjugate", "Conjugate", "conjugate"},
		Value:       (*Algebra).Conj,
		Enclose:     func(_ ball.Context, z ball.Complex) ball.Complex { return z.Conj() },
		Series:      func(_ *Algebra, s Series) Series { return s.Conj() },
		// A complex symbol and its conjugate are independent.
		Derivative: func(*Algebra, Scalar, Scalar) (num, den Scalar) { return Int(0), Int(1) },
	},
	{
		Name: "re", Help: "The real part.", Argument: "exp(I*t)", Output: "cos(t)",
		ComplexPart: true,
		Value:       (*Algebra).Re,
		Enclose:     func(_ ball.Context, z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} },
		Series:      func(_ *Algebra, s Series) Series { return s.Re() },
	},
	{
		Name: "im", Help: "The imaginary part.", Argument: "1/(1 + I)", Output: "-1/2",
		ComplexPart: true,
		Value:       (*Algebra).Im,
		Enclose:     func(_ ball.Context, z ball.Complex) ball.Complex { return ball.Complex{Re: z.Im} },
		Series:      func(_ *Algebra, s Series) Series { return s.Im() },
	},
	{
		Name: "abs", Argument: "a + I*b", Output: "sqrt(a^2 + b^2)",
		Help:        "The absolute value. It takes no sign for granted, so `abs(a)` stays as it is.",
		ComplexPart: true,
		Notation:    Notation{`\left|@\right|`, "Abs", "Abs", "abs"},
		Value:       (*Algebra).Abs,
		Enclose:     ball.Context.Abs,
		Series:      func(_ *Algebra, s Series) Series { return s.Abs() },
		Derivative:  func(_ *Algebra, x, value Scalar) (num, den Scalar) { return value, x },
		Singular:    atZero,
	},
}

var exponentials = []*Function{
	{
		Name: "sqrt", Argument: "-8", Output: "2*I*sqrt(2)",
		Help:    "The principal square root. Square factors are taken to be positive, and the result says so.",
		Value:   (*Algebra).Sqrt,
		Enclose: ball.Context.Sqrt,
		Series:  func(_ *Algebra, s Series) Series { return s.Sqrt() },
	},
	{
		Name: "exp", Help: "The exponential.", Argument: "I*pi/3", Output: "(1 + I*sqrt(3))/2",
		Notation:   Notation{"", "exp", "Exp", "exp"},
		Value:      (*Algebra).exp,
		Enclose:    ball.Context.Exp,
		Series:     func(_ *Algebra, s Series) Series { return s.Exp() },
		Derivative: func(_ *Algebra, _, value Scalar) (num, den Scalar) { return value, Int(1) },
	},
	{
		Name: "log", Help: "The principal natural logarithm.", Argument: "-exp(2)", Output: "2 + I*pi",
		Notation:   Notation{`\log`, "log", "Log", "ln"},
		Value:      (*Algebra).log,
		Enclose:    ball.Context.Log,
		Series:     func(_ *Algebra, s Series) Series { return s.Log() },
		Derivative: func(_ *Algebra, x, _ Scalar) (num, den Scalar) { return Int(1), x },
		Cuts:       RealAxis,
		Singular:   atZero,
	},
}

func atZero(_ *Algebra, x Scalar) Scalar { return x }
