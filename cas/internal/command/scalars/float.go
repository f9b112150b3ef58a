package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var FloatCommands = []command.Command{{
	Usage: "float(v: each scalar|series, digits?=15: integer)",
	Help: "A number rounded correctly to that many significant digits. The result is the exact value of the decimal shown. " +
		"In a series or an expression with symbols, the coefficients are rounded.",
	Example: "float([pi, sqrt(-2)*x + 1/3], 6)",
	Output:  "[3.14159, 1.41421*I*x + 0.333333]",
	Run:     roundToDigits,
}}

func roundToDigits(c *command.Call) value.Value {
	digits := c.Int("digits")
	if digits < 1 {
		c.Blame("digits", "digits must be at least 1, not %d", digits)
	}
	work.Within(3.33*float64(digits), c.Meter().Limits().Bits, "bits", "the precision, in bits,")
	s, isSeries := command.As[*expand.Series](c.Value("v"))
	if !isSeries {
		rounded, shown := display.Round(c.Alg, c.Scalar("v"), digits)
		return &value.Dressed{Value: rounded, Show: func() render.Node { return shown }}
	}
	shown := display.SeriesWith(c.Alg, s, func(x scalar.Scalar) render.Node {
		_, shown := display.Round(c.Alg, x, digits)
		return shown
	})
	rounded := s.Map(c.Alg, func(x scalar.Scalar) scalar.Scalar {
		rounded, _ := display.Round(c.Alg, x, digits)
		return rounded
	})
	return &value.Dressed{Value: rounded, Show: func() render.Node { return shown }}
}
