package differential

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Gauged returns the system for G, where F = T G.
// Factors of det T that hold its variable, or one of the others, give no proviso.
func Gauged(c *command.Call, e *equation.Equation, rows [][]scalar.Scalar, others ...string) *equation.Equation {
	if n := len(e.Rows); len(rows) != n || len(rows[0]) != n {
		c.Blame("T", "T is a %dx%d matrix, but the system has size %d. It must be %[3]dx%[3]d", len(rows),
			len(rows[0]), n)
	}
	gauged, det := e.Gauged(c.Alg, rows)
	if gauged == nil {
		frame := c.Frame(rows)
		c.Blame("T", "T is singular: it takes %s to zero. A gauge transformation must be invertible",
			c.Brief(frame.OutAll(frame.InRows(rows).Kernel().Col(0))))
	}
	c.Nonzero(equation.FactorsBesides(c.Alg, det, append(others, e.Symbol)...)...)
	return gauged
}

// rescaled returns the equation for u, where the unknown is f*u.
func rescaled(c *command.Call, e *equation.Equation, f scalar.Scalar) *equation.Equation {
	if c.Alg.IsZero(f) {
		c.Blame("T", "T is zero. A gauge transformation must be invertible")
	}
	if !e.IsScalar() {
		return Gauged(c, e, linear.Scaled(c.Alg, linear.Identity(len(e.Rows)), f))
	}
	return e.Rescaled(c.Alg, f)
}
