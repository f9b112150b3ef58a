package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// The circular and hyperbolic functions are rewritten in exponentials, where their identities are
// those of polynomials.
var trigonometric = []*Function{
	circle.entry(sine, unit, Function{
		Name: "sin", Help: "The sine.", Argument: "pi/4", Output: "sqrt(2)/2",
		Notation: Notation{`\sin`, "sin", "Sin", "sin"},
	}),
	circle.entry(cosine, unit, Function{
		Name: "cos", Help: "The cosine.", Argument: "t + pi/2", Output: "-sin(t)",
		Notation: Notation{`\cos`, "cos", "Cos", "cos"},
	}),
	circle.entry(sine, cosine, Function{
		Name: "tan", Help: "The tangent.", Argument: "pi/3", Output: "sqrt(3)",
		Notation: Notation{`\tan`, "tan", "Tan", "tan"},
	}),
	circle.entry(cosine, sine, Function{
		Name: "cot", Help: "The cotangent.", Argument: "pi/4", Output: "1",
	}),
	circle.entry(unit, cosine, Function{
		Name: "sec", Help: "The secant, `1/cos(x)`.", Argument: "pi/3", Output: "2",
	}),
	circle.entry(unit, sine, Function{
		Name: "csc", Help: "The cosecant, `1/sin(x)`.", Argument: "pi/6", Output: "2",
	}),
	hyperbola.entry(sine, unit, Function{
		Name: "sinh", Help: "The hyperbolic sine.", Argument: "log(2)", Output: "3/4",
		Notation: Notation{`\sinh`, "sinh", "Sinh", "sinh"},
	}),
	hyperbola.entry(cosine, unit, Function{
		Name: "cosh", Help: "The hyperbolic cosine.", Argument: "I*t", Output: "cos(t)",
		Notation: Notation{`\cosh`, "cosh", "Cosh", "cosh"},
	}),
	hyperbola.entry(sine, cosine, Function{
		Name: "tanh", Help: "The hyperbolic tangent.", Argument: "log(2)", Output: "3/5",
		Notation: Notation{`\tanh`, "tanh", "Tanh", "tanh"},
	}),
	hyperbola.entry(cosine, sine, Function{
		Name: "coth", Help: "The hyperbolic cotangent.", Argument: "log(2)", Output: "5/3",
	}),
}

// A conic tells the circular functions from the hyperbolic ones.
type conic bool

const circle, hyperbola conic = false, true

// A side is one of a right triangle. Each function is the ratio of two.
type side int

const (
	sine side = iota
	cosine
	unit
)

// entry completes that of the ratio of two sides.
func (k conic) entry(above, below side, f Function) *Function {
	f.Value = func(a *Algebra, x Scalar) Scalar {
		den := k.value(a, below, x)
		if den.IsPlainZero() {
			work.FailAs(work.ErrDivisionByZero, "division by zero: %s has a pole at %s", f.Name, a.Brief(x))
		}
		return a.Div(k.value(a, above, x), den)
	}
	f.Enclose = func(c ball.Context, z ball.Complex) ball.Complex {
		return c.Div(k.enclose(c, above, z), k.enclose(c, below, z))
	}
	f.Series = func(a *Algebra, s Series) Series {
		sides := k.series(a, s)
		switch {
		case below == unit:
			return sides[above]
		case above == unit:
			return sides[below].Inv()
		}
		return sides[above].Div(sides[below])
	}
	return &f
}

func (k conic) value(a *Algebra, which side, x Scalar) Scalar {
	switch {
	case which == unit:
		return Int(1)
	case k == hyperbola && which == sine:
		return a.Div(circle.value(a, sine, a.Mul(a.I(), x)), a.I())
	case k == hyperbola:
		return a.cos(a.Mul(a.I(), x))
	case which == sine:
		return a.cos(a.Sub(x, a.halfPi()))
	}
	return a.cos(x)
}

func (a *Algebra) cos(x Scalar) Scalar {
	if turns := a.Div(x, a.Mul(Int(2), a.Pi())); turns.v == nil {
		return a.cosine(turns.q)
	}
	ix := a.Mul(a.I(), x)
	return a.Mul(a.Add(a.exp(ix), a.exp(a.Neg(ix))), Frac(1, 2))
}

func (a *Algebra) halfPi() Scalar { return a.Mul(a.Pi(), Frac(1, 2)) }

func (k conic) enclose(c ball.Context, which side, z ball.Complex) ball.Complex {
	switch {
	case which == unit:
		return ball.Int(1)
	case k == hyperbola && which == sine:
		return c.Mul(ball.I().Neg(), c.Sin(c.Mul(ball.I(), z)))
	case k == hyperbola:
		return c.Cos(c.Mul(ball.I(), z))
	case which == sine:
		return c.Sin(z)
	}
	return c.Cos(z)
}

// series returns the sine and the cosine, which share their exponentials.
func (k conic) series(a *Algebra, s Series) [2]Series {
	rate, half := Int(1), Frac(1, 2)
	if k == circle {
		rate = a.I()
	}
	up, down := s.Times(rate).Exp(), s.Times(rate).Neg().Exp()
	return [2]Series{sine: up.Sub(down).Times(a.Div(half, rate)), cosine: up.Add(down).Times(half)}
}
