package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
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
