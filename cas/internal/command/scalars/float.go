package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

var FloatCommands = []command.Command{
	{
		Usage: "float(v: each entry|infinity, digits?=15: integer)",
		Help: "A number rounded correctly to that many significant digits. " +
			"The result is the exact value of the decimal shown, and arithmetic on it is shown in decimals too. " +
			"In a series or an expression with symbols, the coefficients are rounded.",
		Example: "float([pi, sqrt(-2)*x + 1/3], 6)",
		Output:  "[3.14159, 1.41421*I*x + 0.333333]",
		Run: func(c *command.Call) value.Value {
			if command.Is[value.Inf](c.Value("v")) {
				return c.Value("v")
			}
			return c.Float(c.Value("v"), c.Digits("digits"))
		},
	},
	{
		Usage: "exact(v)",
		Help: "`v`, shown in fractions. A result of input in decimals is otherwise typeset in decimals, " +
			"and a result of `float` is shown in them.",
		Example: "exact(float(pi, 5))",
		Output:  "3927/1250",
		Exact:   true,
		Run: func(c *command.Call) value.Value {
			if value.Digits(c.Value("v")) > 0 {
				c.Blame("v", "an approximate number has no exact value. For that of its digits, write exact(float(v))")
			}
			return c.Exact(c.Value("v"))
		},
	},
}
