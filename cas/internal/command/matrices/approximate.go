package matrices

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// ApproximateCommands are the forms for approximate matrices of commands that other chapters declare.
var ApproximateCommands = []command.Command{{
	Usage:   "linsolve(A: table, b: row|table)",
	Help:    "With approximate numbers in `A` or `b`, the matrix must be square, and its bounds must prove that it is not singular.",
	Example: "linsolve(approx([[1, 1/3], [1, -1]], 5), [3, 1]).x",
	Output:  "[2.5000, 1.5000]",
	Run:     solveApproximately,
}}

func solveApproximately(c *command.Call) value.Value {
	a, b := c.List("A"), c.List("b")
	if value.Digits(a, b) == 0 { // only series can have kept the exact form from fitting
		c.Matrix("A")
		c.Matrix("b")
	}
	if rows, cols, _ := value.Shape(a); rows != cols {
		c.Blame("A", "error bounds cannot decide whether a system that is not square has a solution. Use exact values, as from float(...)")
	}
	if len(a) != len(b) {
		c.Blame("b", "A has %d rows, so b must have as many, but it has %d", len(a), len(b))
	}
	x := c.Mul(c.Inverse(a), b)
	return c.Result().Set("consistent", true).Set("x", x).Set("kernel", value.List{}).Set("rank", len(a))
}
