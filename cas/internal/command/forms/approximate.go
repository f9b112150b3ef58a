package forms

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// solveApproximately is linsolve for approximate numbers, whose bounds can prove only a unique solution.
func solveApproximately(c *command.Call) value.Value {
	a, b := c.List("A"), c.List("b")
	if rows, cols, _ := value.Shape(a); rows != cols {
		c.Blame("A", "error bounds cannot decide whether a system that is not square has a solution. "+
			"Use exact values, as from float(...)")
	}
	if len(a) != len(b) {
		c.Blame("b", "A has %d rows, so b must have as many, but it has %d", len(a), len(b))
	}
	x := c.Mul(c.Inverse(a), b)
	return c.Result().Set("consistent", true).Set("x", x).Set("kernel", value.List{}).Set("rank", len(a))
}
