package series

import (
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// IntegralCommands make the values that are defined along a line.
var IntegralCommands = []command.Command{
	{
		Usage: "integrate(f: each scalar|series, x: symbol, a?: point, b?: point)",
		Help: "The integral of `f` along the straight line from `a` to `b`, which may be complex, `inf` or `-inf`; " +
			"without them, an antiderivative. With no closed form it stays as it is: an exact value for `diff`, `subs`, " +
			"`series`, `float` and `plot`. It is an error if the integral is seen to diverge.",
		Example: "[integrate(1/(1 + x^2), x, 0, 1), float(integrate(exp(sin(x)), x, 0, 1), 10)]",
		Output:  "[pi/4, 1.631869608]",
		Run:     integrate,
	},
	{
		Usage: "continued_root(p: scalar, z: symbol, start: scalar, t: symbol, a: scalar, b: scalar)",
		Help: "The root of the polynomial `p` in `z` that is `start` at `t = a`, followed along the straight line to " +
			"`t = b`. Unlike `root` and `sqrt` it does not jump. WKB solutions use it.",
		Example: "continued_root(z^2 - exp(I*t), z, 1, t, 0, 2*pi)",
		Output:  "-1",
		Run:     continuedRoot,
	},
}

func integrate(c *command.Call) value.Value {
	if c.Has("a") != c.Has("b") {
		work.Fail("give both ends, as in integrate(f, x, 0, 1), or neither")
	}
	if s, ok := command.As[*expand.Series](c.Value("f")); ok {
		return integrateSeries(c, s)
	}
	if !c.Has("a") {
		return antiderivative(c, c.Scalar("f"))
	}
	return definite(c, c.Scalar("f"))
}

// integrateSeries integrates term by term.
func integrateSeries(c *command.Call, s *expand.Series) value.Value {
	x := c.Symbol("x")
	for _, name := range []string{"a", "b"} {
		if !c.Has(name) {
			continue
		}
		if end, finite := value.AsScalar(c.Value(name)); s.Symbol() == x || finite && c.Alg.Depends(end, s.Symbol()) {
			c.Blame("f", "the remainder of a series in %s is not known between two ends. Use truncate first", s.Symbol())
		}
	}
	switch {
	case s.Symbol() == x:
		return c.Noted(s.Antiderivative(c.Alg, scalar.Scalar{}))
	case c.Alg.Depends(s.Point().Value, x):
		c.Blame("x", "the point of the series depends on %s. Use truncate first", x)
	case c.Has("a"):
		return s.Map(c.Alg, func(f scalar.Scalar) scalar.Scalar { return definite(c, f) })
	}
	return s.Map(c.Alg, func(f scalar.Scalar) scalar.Scalar { return antiderivative(c, f) })
}

func antiderivative(c *command.Call, f scalar.Scalar) scalar.Scalar {
	x := c.Symbol("x")
	if closed, found := integral.Closed(c.Alg, f, x); found {
		c.Nonzero(integral.ConstantDivisors(c.Alg, closed, x)...)
		return closed
	}
	result, nonzero := integral.Unevaluated(c.Alg, f, x, expand.Point{}, integral.Origin(c.Alg, x, expand.Point{}, f))
	c.Nonzero(nonzero...)
	return result
}

func definite(c *command.Call, f scalar.Scalar) (sum scalar.Scalar) {
	a, x := c.Alg, c.Symbol("x")
	from, fromIsFinite := value.AsScalar(c.Value("a"))
	to, toIsFinite := value.AsScalar(c.Value("b"))
	down, _ := command.As[value.Inf](c.Value("a"))
	up, _ := command.As[value.Inf](c.Value("b"))
	// The ends may hold the symbol itself, as in integrate(f, x, 0, x).
	dummy, positive := a.Dummy(x), takeSignsOf(c, x)
	along := func(from, to scalar.Scalar, infinite value.Inf) scalar.Scalar {
		p := scalar.Path{Var: dummy, From: from, To: to, Infinite: int(infinite)}
		p.Body = []scalar.Scalar{a.Renamed(f, x, dummy)}
		requireAnalytic(c, &p)
		for _, y := range positive {
			if !a.PositiveAlong(a.Renamed(y, x, dummy), &p) {
				c.Blame("f", "the integrand was simplified for %s > 0, which may fail between the ends. Write it with abs", c.Brief(y))
			}
		}
		result, nonzero := integral.Definite(a, p)
		c.Nonzero(nonzero...)
		return result
	}
	switch {
	case fromIsFinite && toIsFinite:
		return along(from, to, 0)
	case fromIsFinite:
		return along(from, from, up)
	case toIsFinite:
		return a.Neg(along(to, to, down))
	case up == down:
		return sum
	}
	return a.Sub(along(sum, sum, up), along(sum, sum, down))
}

// requireAnalytic refuses an integrand that was simplified for a real variable, on a line that is not real.
func requireAnalytic(c *command.Call, p *scalar.Path) {
	a := c.Alg.Aside()
	if a.IsComplex(p.Var) && a.HasComplexPart(p.Body[0], p.Var) {
		c.Blame("f", "the integrand is not analytic in the complex symbol %s. Write the line with a real parameter", c.Symbol("x"))
	}
	if a.HasComplexPart(p.Body[0], p.Var) && (!a.IsReal(p.From) || !a.IsReal(p.To)) {
		c.Blame("f", "the integrand takes %s to be real, but an end is not. Write the line with a real parameter", c.Symbol("x"))
	}
}

// takeSignsOf removes the provisos on a variable of integration, and returns what they took to be positive.
func takeSignsOf(c *command.Call, x string) (positive []scalar.Scalar) {
	for _, p := range c.TakeProvisos() {
		if !c.Alg.Depends(p.Expr, x) {
			c.Assume(p)
		} else if p.Positive {
			positive = append(positive, p.Expr)
		}
	}
	return positive
}

func continuedRoot(c *command.Call) value.Value {
	a, z, t := c.Alg, c.Symbol("z"), c.Symbol("t")
	if z == t {
		c.Blame("t", "%s is the unknown, so it cannot run along the line too", t)
	}
	coeffs, dummy := a.NeedCoeffs(c.Scalar("p"), z), a.Dummy(t)
	if len(coeffs) < 2 {
		c.Blame("p", "%s does not depend on %s, so it has no roots", c.Brief(c.Value("p")), z)
	}
	for i, coeff := range coeffs {
		coeffs[i] = a.Renamed(a.Div(coeff, coeffs[len(coeffs)-1]), t, dummy)
	}
	return a.ContinuedRoot(coeffs, dummy, c.Scalar("a"), c.Scalar("b"), c.Scalar("start"))
}
