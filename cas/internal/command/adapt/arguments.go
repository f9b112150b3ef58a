package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/verify"
)

// Scaled multiplies each entry by a factor.
func Scaled(c *command.Call, rows [][]scalar.Scalar, factor scalar.Scalar) [][]scalar.Scalar {
	return seq.MapRows(rows, func(x scalar.Scalar) scalar.Scalar { return c.Alg.Mul(x, factor) })
}

// NonzeroBesides notes the factors of f that are free of some variables.
func NonzeroBesides(c *command.Call, f scalar.Scalar, variables ...string) {
	isVariable := func(name string) bool { return slices.Contains(variables, name) }
	if len(slices.DeleteFunc(c.Alg.Symbols(f), isVariable)) > 0 {
		c.Nonzero(slices.DeleteFunc(c.Alg.Provisos(f), func(p scalar.Scalar) bool { return slices.ContainsFunc(c.Alg.Symbols(p), isVariable) })...)
	}
}

// RequireFresh fails if the symbol that a parameter gives for a result's variable occurs in the input.
func RequireFresh(c *command.Call, param, symbol string, input ...[]scalar.Scalar) {
	if slices.ContainsFunc(slices.Concat(input...), func(x scalar.Scalar) bool { return c.Alg.Depends(x, symbol) }) {
		c.Blame(param, "%s occurs in the input, so it cannot be the variable of the result too. Name another with %s=", symbol, param)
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
		c.Blame("p", "%s is not a polynomial in %s of degree at least 1", c.Brief(c.Scalar("p")), y)
	}
	return coeffs
}

// LeadingTerms returns a point for each nonzero coefficient, the highest power at place 0.
func LeadingTerms(p verify.Place, coeffs []scalar.Scalar) (*scalar.Frame, []newton.Point) {
	var points []newton.Point
	var leads []scalar.Scalar
	for degree, f := range slices.Backward(coeffs) {
		if lead, nonzero := expand.Leading(p.Alg, f, p.Symbol, p.At); nonzero {
			points = append(points, newton.Point{X: len(coeffs) - 1 - degree, Y: lead.Power})
			leads = append(leads, lead.Coeff)
		}
	}
	frame := p.Alg.Frame(leads...)
	for i, lead := range leads {
		points[i].Coeff = frame.In(lead)
	}
	return frame, points
}
