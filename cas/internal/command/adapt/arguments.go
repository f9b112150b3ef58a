package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solve"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// RequireFresh fails if the symbol that a parameter gives for a result's variable occurs in the input.
func RequireFresh(c *command.Call, param, symbol string, input ...[]scalar.Scalar) {
	if slices.ContainsFunc(slices.Concat(input...), func(x scalar.Scalar) bool { return c.Alg.Depends(x, symbol) }) {
		c.Blame(param, "%s occurs in the input, so it cannot be the variable of the result too. Name another with %s=",
			symbol, param)
	}
}

// Curve returns the coefficients in y of the argument p.
func Curve(c *command.Call) []scalar.Scalar {
	y := c.Symbol("y")
	if y == c.Symbol("x") {
		c.Blame("x", "the unknown and the small parameter are both %s. They must be different symbols", y)
	}
	coeffs, ok := c.Alg.Coeffs(c.Scalar("p"), y)
	if !ok || len(coeffs) < 2 {
		var kind error
		if ok {
			kind = ErrNoUnknown
		}
		c.BlameAs(kind, "p", "%s is not a polynomial in %s of degree at least 1", c.Brief(c.Scalar("p")), y)
	}
	return coeffs
}

// Equations returns the argument equations as scalars that are to vanish. It may be one, or a list.
func Equations(c *command.Call) []scalar.Scalar {
	if command.Is[scalar.Scalar](c.Value("equations")) {
		return []scalar.Scalar{c.Scalar("equations")}
	}
	for i, item := range c.List("equations") {
		if command.Is[bool](item) {
			c.Blame("equations", "equation %d was already decided, since == compares wherever it is not written "+
				"inside the call. Keep it as lhs - rhs", i+1)
		} else if !command.Is[scalar.Scalar](item) {
			c.Blame("equations", "equation %d must be between exact scalars, but it is %s", i+1, value.Describe(item))
		}
	}
	equations := c.Vector("equations")
	if len(equations) == 0 {
		c.Blame("equations", "the list of equations is empty")
	}
	return equations
}

// Problem returns the arguments of a call of solve.
func Problem(c *command.Call) solve.Problem {
	return solve.Problem{Equations: Equations(c), Unknowns: c.Symbols("unknowns"), Real: c.Bool("real")}
}
