package expand

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// onSeries computes a function of the user's series s, which cannot be given more terms.
func onSeries(a *scalar.Algebra, name string, s *Series, f func(*calculus) *Series) *Series {
	c := &calculus{a: a, onAxis: func() bool { return true }}
	c.subject = func() string { return name + "(" + s.text(a) + ")" }
	var result *Series
	if !work.Try(work.ErrPrecision, func() { result = f(c) }) {
		work.Fail("too few terms are known to find %s. Expand to a higher order", c.subject())
	}
	return c.finish(result)
}

// finish attaches to s what was taken to be nonzero. A factor that holds the logarithm cannot vanish.
func (c *calculus) finish(s *Series) *Series {
	s = s.with(s.inT)
	for _, x := range c.nonzero {
		if !c.a.Depends(x, logName) {
			s.nonzero = append(s.nonzero, x)
			continue
		}
		s.nonzero = append(s.nonzero, slices.DeleteFunc(c.a.Provisos(x), func(f scalar.Scalar) bool { return c.a.Depends(f, logName) })...)
	}
	return s
}

// Apply returns a function of s. It knows those that scalar.Algebra.Apply does.
func (s *Series) Apply(a *scalar.Algebra, name string) *Series {
	switch name {
	case "conj":
		return s.Conj(a)
	case "re":
		return s.Re(a)
	case "im":
		return s.Im(a)
	}
	return onSeries(a, name, s, func(c *calculus) *Series { return c.apply(name, s) })
}

func (c *calculus) apply(name string, s *Series) *Series {
	a, one := c.a, scalar.Int(1)
	sqrt := func(s *Series) *Series { return c.pow(s, number.Frac(1, 2)) }
	switch name {
	case "exp":
		return c.exp(s)
	case "log":
		return c.log(s)
	case "sqrt":
		return sqrt(s)
	case "abs":
		if conj := s.Conj(a); !conj.Equal(a, s) {
			return sqrt(s.Mul(a, conj))
		}
		return c.abs(s)
	case "atan":
		return c.atan(s)
	case "asin":
		return c.asin(s)
	case "acos":
		return c.asin(s).Neg().plus(a, a.Mul(a.Pi(), scalar.Frac(1, 2)))
	case "atanh":
		return c.log(s.plus(a, one)).Sub(a, c.log(s.Neg().plus(a, one))).times(a, scalar.Frac(1, 2))
	case "asinh":
		return c.logOfSum(sqrt(s.Mul(a, s).plus(a, one)), s)
	case "acosh":
		return c.log(s.Add(a, sqrt(s.plus(a, one)).Mul(a, sqrt(s.plus(a, a.Neg(one))))))
	}
	return c.trigonometric(name, s)
}

// trigonometric makes the circular and hyperbolic functions of exponentials.
func (c *calculus) trigonometric(name string, s *Series) *Series {
	a, unit, half := c.a, scalar.Int(1), scalar.Frac(1, 2)
	name, hyperbolic := strings.CutSuffix(name, "h")
	if !hyperbolic {
		unit = a.I()
	}
	up, down := c.exp(s.times(a, unit)), c.exp(s.times(a, unit).Neg())
	sin, cos := up.Sub(a, down).times(a, a.Div(half, unit)), up.Add(a, down).times(a, half)
	switch one := s.constant(a, scalar.Int(1)); name {
	case "sin":
		return sin
	case "cos":
		return cos
	case "tan":
		return c.div(sin, cos)
	case "cot":
		return c.div(cos, sin)
	case "sec":
		return c.div(one, cos)
	case "csc":
		return c.div(one, sin)
	}
	panic("expand: no function " + name)
}

// Pow returns the principal value of s^p.
func (s *Series) Pow(a *scalar.Algebra, p scalar.Scalar) *Series {
	return onSeries(a, "the power "+a.Brief(p)+" of ", s, func(c *calculus) *Series {
		if q, ok := p.Rat(); ok {
			return c.pow(s, q)
		}
		return c.exp(c.log(s).MulScalar(a, p))
	})
}

// PowSeries returns the principal value of s^u.
func (s *Series) PowSeries(a *scalar.Algebra, u *Series) *Series {
	return s.Apply(a, "log").Mul(a, u).Apply(a, "exp")
}

// Exponentiate returns the principal value of base^s.
func (s *Series) Exponentiate(a *scalar.Algebra, base scalar.Scalar) *Series {
	return s.MulScalar(a, a.Apply("log", base)).Apply(a, "exp")
}
