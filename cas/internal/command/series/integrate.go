package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// IntegralCommands make the values that are defined along a line.
var IntegralCommands = []command.Command{
	{
		Usage: "integrate(f: each scalar|series|several, x: symbol, a?: point, b?: point)",
		Help: "The integral of `f` along the straight line from `a` to `b`, which may be complex, `inf` or `-inf`; " +
			"without them, an antiderivative. With no closed form it stays as it is: an exact value for " +
			"`diff`, `subs`, `series`, `float` and `plot`. A pole on the line, or any other divergence that is seen, " +
			"is an error. What the parameters must meet for it to converge is a proviso.",
		Example: "[integrate(x^3/(exp(x) - 1), x, 0, inf), float(integrate(exp(sin(x)), x, 0, 1), 10)]",
		Output:  "[pi^4/15, 1.631869608]",
		Prepare: prepareIntegral,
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

// prepareIntegral puts back what was written, unless each sign that it took for granted holds between the ends.
// The provisos on the variable then end here.
func prepareIntegral(c *command.Call) {
	if !c.Has("a") || !c.Has("b") {
		return
	}
	x := c.Symbol("x")
	region := adapt.Region{Symbol: x, Judge: func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
		for _, line := range lines(c, p.Expr) {
			isReal := !c.Alg.IsComplex(x) && c.Alg.MayBeReal(line.From) && c.Alg.MayBeReal(line.To)
			needsReal := p.Tacit == scalar.SelfConjugate || p.Tacit == scalar.Real
			needsSign := p.Tacit == 0 || p.Tacit == scalar.NotNegative
			if !(needsReal && isReal || needsSign && c.Alg.Aside().PositiveAlong(line.Body[0], &line.Path)) {
				return asymptotic.Fails, p.Expr
			}
		}
		return asymptotic.Holds, p.Expr
	}}
	region.Restore(c)
	for _, p := range c.TakeAll() {
		if !c.Alg.Depends(p.Expr, x) {
			c.Assume(p)
		} else if p.Positive && region.Concerns(c, p) {
			if verdict, _ := region.Judge(p); verdict == asymptotic.Fails {
				c.Blame("f", "the integrand was computed for %s, which may fail between the ends", c.Condition(p))
			}
		}
	}
}

func integrate(c *command.Call) value.Value {
	if c.Has("a") != c.Has("b") {
		work.Fail("give both ends, as in integrate(f, x, 0, 1), or neither")
	}
	if s, ok := command.As[*expand.Series](c.Value("f")); ok {
		return integrateSeries(c, s)
	}
	if s, ok := command.As[*multi.Series](c.Value("f")); ok {
		return integrateSeveral(c, s)
	}
	f, place := c.Scalar("f"), verify.Place{Alg: c.Alg, Symbol: c.Symbol("x")}
	if !c.Has("a") {
		result := claim.Value(c, antiderivative(c, f), func(v claim.Part) { place.Antiderivative(v.Scalar(), f) })
		result.Repeatable = true
		return result
	}
	result := claim.Value(c, definite(c, f), func(v claim.Part) {
		var unevaluated scalar.Scalar
		for _, line := range lines(c, f) {
			unevaluated = c.Alg.Add(unevaluated, c.Alg.Mul(line.sign, c.Alg.Integral(line.Path)))
		}
		v.Place(place).Quadrature(v.Scalar(), unevaluated, v.Signs())
	})
	result.Repeatable = true
	return result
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

// integrateSeveral integrates each coefficient of a series in several variables.
func integrateSeveral(c *command.Call, s *multi.Series) value.Value {
	x := c.Symbol("x")
	moves := func(point scalar.Scalar) bool { return c.Alg.Depends(point, x) }
	if slices.Contains(s.Symbols, x) || slices.ContainsFunc(s.At, moves) {
		c.Blame("f", "the remainder of a series in %s depends on %s. Use truncate first", s.Names(), x)
	}
	if !c.Has("a") {
		return s.Map(c.Alg, func(f scalar.Scalar) scalar.Scalar { return antiderivative(c, f) })
	}
	for _, name := range []string{"a", "b"} {
		if end, finite := value.AsScalar(c.Value(name)); finite && s.Holds(c.Alg, end) {
			c.Blame(name, "the end holds a variable of the series in %s. Use truncate first", s.Names())
		}
	}
	return s.Map(c.Alg, func(f scalar.Scalar) scalar.Scalar { return definite(c, f) })
}

func antiderivative(c *command.Call, f scalar.Scalar) scalar.Scalar {
	x := c.Symbol("x")
	if closed, found := integral.Closed(c.Alg, f, x); found {
		c.Nonzero(integral.ConstantDivisors(c.Alg, closed, x)...)
		c.Nonzero(integral.AtStart(c.Alg, closed)...)
		return closed
	}
	result := integral.Unevaluated(c.Alg, f, x, expand.Point{}, integral.Origin(c.Alg, x, expand.Point{}, f))
	c.Nonzero(integral.AtStart(c.Alg, result)...)
	return result
}

// A line is a path with a finite start, and the sign with which it counts.
type line struct {
	scalar.Path
	sign scalar.Scalar
}

// lines returns those that lead from a to b, with f as their body.
func lines(c *command.Call, f scalar.Scalar) []line {
	x := c.Symbol("x")
	from, fromIsFinite := value.AsScalar(c.Value("a"))
	to, toIsFinite := value.AsScalar(c.Value("b"))
	down, _ := command.As[value.Inf](c.Value("a"))
	up, _ := command.As[value.Inf](c.Value("b"))
	// The ends may hold the symbol itself, as in integrate(f, x, 0, x).
	dummy := c.Alg.Dummy(x)
	body := []scalar.Scalar{c.Alg.Renamed(f, x, dummy)}
	along := func(sign int, from, to scalar.Scalar, infinite value.Inf) line {
		return line{scalar.Path{Var: dummy, From: from, To: to, Infinite: int(infinite), Body: body}, scalar.Int(sign)}
	}
	var zero scalar.Scalar
	switch {
	case fromIsFinite && toIsFinite:
		return []line{along(1, from, to, 0)}
	case fromIsFinite:
		return []line{along(1, from, from, up)}
	case toIsFinite:
		return []line{along(-1, to, to, down)}
	case up == down:
		return nil
	}
	return []line{along(1, zero, zero, up), along(-1, zero, zero, down)}
}

func definite(c *command.Call, f scalar.Scalar) (sum scalar.Scalar) {
	all, evaluate := lines(c, f), integral.Definite
	if len(all) == 2 {
		all, evaluate = all[:1], integral.Whole
		all[0].sign = scalar.Int(all[0].Infinite)
	}
	for _, line := range all {
		requireAnalytic(c, &line.Path)
		mark := c.Mark()
		result, nonzero := evaluate(c.Alg, line.Path)
		c.Assume(slices.DeleteFunc(c.Take(mark), func(p value.Proviso) bool {
			return c.Alg.Depends(p.Expr, line.Var)
		})...)
		c.Nonzero(nonzero...)
		sum = c.Alg.Add(sum, c.Alg.Mul(line.sign, result))
	}
	return sum
}

// requireAnalytic refuses an integrand that was simplified for a real variable, on a line that is not real.
func requireAnalytic(c *command.Call, p *scalar.Path) {
	a := c.Alg.Aside()
	if a.IsComplex(p.Var) && a.HasComplexPart(p.Body[0], p.Var) {
		c.Blame("f", "the integrand is not analytic in the complex symbol %s. Write the line with a real parameter",
			c.Symbol("x"))
	}
	if a.HasComplexPart(p.Body[0], p.Var) && (!a.IsReal(p.From) || !a.IsReal(p.To)) {
		c.Blame("f", "the integrand takes %s to be real, but an end is not. Write the line with a real parameter",
			c.Symbol("x"))
	}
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
