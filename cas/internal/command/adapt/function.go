package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/primary"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// MatrixFunction returns the function of a call of expm, logm, sqrtm, matrix_power or funm, in some algebra.
func MatrixFunction(c *command.Call, a *scalar.Algebra) primary.Function {
	switch c.Name() {
	case "expm":
		return primary.Exp(a)
	case "logm":
		return primary.Log(a)
	case "sqrtm":
		return primary.Power(a, scalar.Frac(1, 2))
	case "matrix_power":
		return primary.Power(a, c.Scalar("p"))
	}
	variable := a.Dummy("x")
	formula := field.Lazy(func() scalar.Scalar { return Formula(c, variable) })
	return primary.Analytic(a, func(x scalar.Scalar) scalar.Scalar {
		if a.IsLiteral() && !a.IsConstant(x) { // the user's function would take signs for granted
			return a.Subs(formula(), map[string]scalar.Scalar{variable: x})
		}
		return functionValue(c, c.Function("f")(x))
	}, formula, variable)
}

// Formula returns the argument f at a symbol, which may have any sign and need not be real.
func Formula(c *command.Call, symbol string) scalar.Scalar {
	mark := c.Mark()
	v := c.Function("f")(c.Alg.Symbol(symbol))
	provisos := c.Take(mark)
	if c.IsWritten(v) {
		v = c.AsWritten(v, symbol)
	}
	c.Assume(slices.DeleteFunc(provisos, func(p value.Proviso) bool { return c.Alg.Depends(p.Expr, symbol) })...)
	return functionValue(c, v)
}

func functionValue(c *command.Call, v value.Value) scalar.Scalar {
	x, ok := value.AsScalar(v)
	if !ok {
		c.Blame("f", "f must give an exact scalar, and not %s", value.Describe(v))
	}
	return x
}
