package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

var FloatCommands = []command.Command{{
	Usage: "float(v: each entry, digits?=15: integer)",
	Help: "A number rounded correctly to that many significant digits. " +
		"The result is the exact value of the decimal shown. " +
		"In a series or an expression with symbols, the coefficients are rounded.",
	Example: "float([pi, sqrt(-2)*x + 1/3], 6)",
	Output:  "[3.14159, 1.41421*I*x + 0.333333]",
	Run:     func(c *command.Call) value.Value { return c.Entry(c.Value("v")).Round(c.Digits("digits")) },
}}
