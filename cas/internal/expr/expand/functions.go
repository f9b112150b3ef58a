package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// onSeries computes a function of the user's series s, which cannot be given more terms.
func onSeries(a *scalar.Algebra, name string, s *Series, f func(*calculus) *Series) *Series {
	c := &calculus{a: a}
	var result *Series
	c.onGiven(name, func() string { return s.text(a) }, func() { result = f(c) })
	if c.sided && result.at.Side == Both {
		result = result.marked(Above)
	}
	return c.finish(result)
}

func (c *calculus) onGiven(name string, argument func() string, compute func()) {
	c.onAxis = func() bool { return !c.absorbed }
	c.subject = func() string { return name + "(" + argument() + ")" }
	if !work.Try(work.ErrPrecision, compute) {
		work.Fail("too few terms are known to find %s. Expand to a higher order", c.subject())
	}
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

// Apply returns a function of s. The name must be in the table of functions.
func (s *Series) Apply(a *scalar.Algebra, name string) *Series {
	return s.ApplyFunction(a, scalar.FunctionNamed(name))
}

// ApplyFunction is Apply for a function that need not be in the table.
func (s *Series) ApplyFunction(a *scalar.Algebra, f *scalar.Function) *Series {
	return onSeries(a, f.Name, s, func(c *calculus) *Series { return c.plain(c.apply(f, only(s))) })
}

// Pow returns the principal value of s^p.
func (s *Series) Pow(a *scalar.Algebra, p scalar.Scalar) *Series {
	return onSeries(a, "the power "+a.Brief(p)+" of ", s, func(c *calculus) *Series {
		if q, ok := p.Rat(); ok {
			return c.pow(s, q)
		}
		return c.plain(sum{c.exp(c.log(s).MulScalar(a, p))})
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
