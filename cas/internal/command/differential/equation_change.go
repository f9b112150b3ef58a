package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Gauged returns the system for G, where F = T G. Its matrix is T⁻¹(M T - T').
// Factors of det T that hold its variable, or one of the others, give no proviso.
func Gauged(c *command.Call, e *Equation, rows [][]scalar.Scalar, others ...string) *Equation {
	if n := len(e.Rows); len(rows) != n || len(rows[0]) != n {
		c.Blame("T", "T is a %dx%d matrix, but the system has size %d. It must be %[3]dx%[3]d", len(rows), len(rows[0]), n)
	}
	frame := c.Frame(e.Rows, rows)
	k, m, t := frame.Field(), value.MatrixIn(frame, e.Rows), value.MatrixIn(frame, rows)
	det := t.Det()
	if !field.Nonzero(k, det) {
		c.Blame("T", "T is singular: it takes %s to zero. A gauge transformation must be invertible", c.Brief(frame.OutAll(t.Kernel().Col(0))))
	}
	adapt.NonzeroBesides(c, frame.Out(det), append(others, e.Symbol)...)
	result, _ := t.Solve(m.Mul(t).Sub(t.Map(k, frame.Derivation(e.Symbol))))
	return e.WithMatrix(value.MatrixOut(frame, result))
}

// rescaled returns the equation for u, where the unknown is f*u.
func rescaled(c *command.Call, e *Equation, f scalar.Scalar) *Equation {
	if c.Alg.IsZero(f) {
		c.Blame("T", "T is zero. A gauge transformation must be invertible")
	}
	if !e.IsScalar() {
		identity, _ := value.AsMatrix(value.Identity(len(e.Rows)))
		return Gauged(c, e, adapt.Scaled(c, identity, f))
	}
	return Companion(c, composed(c, e.Coeffs, scalar.Int(1), c.Alg.Div(c.Alg.Diff(f, e.Symbol), f), e.Symbol), e.Unknown, e.Symbol)
}

// composed puts scale*d/dx + shift for the derivative, in the operator with these coefficients.
func composed(c *command.Call, coeffs []scalar.Scalar, scale, shift scalar.Scalar, x string) []scalar.Scalar {
	a, result, power := c.Alg, make([]scalar.Scalar, len(coeffs)), []scalar.Scalar{scalar.Int(1)}
	for _, coeff := range coeffs {
		next := make([]scalar.Scalar, len(power)+1)
		for i, p := range power {
			result[i] = a.Add(result[i], a.Mul(coeff, p))
			next[i], next[i+1] = a.Sum([]scalar.Scalar{next[i], a.Mul(scale, a.Diff(p, x)), a.Mul(shift, p)}), a.Mul(scale, p)
		}
		power = next
	}
	return result
}

// Substituted puts values for the parameters of an equation. A value for its variable is a change
// of variable, by the chain rule.
func Substituted(c *command.Call, e *Equation, values map[string]scalar.Scalar) *Equation {
	subs := func(x scalar.Scalar) scalar.Scalar { return c.Alg.Subs(x, values) }
	x, speed := e.Symbol, scalar.Int(1)
	if old, changed := values[x]; changed {
		x = newVariable(c, e, old)
		speed = c.Alg.Diff(old, x)
	}
	if !e.IsScalar() {
		return &Equation{Symbol: x, Rows: adapt.Scaled(c, seq.MapRows(e.Rows, subs), speed), isOperator: e.isOperator}
	}
	coeffs := composed(c, seq.Map(e.Coeffs, subs), c.Alg.Inv(speed), scalar.Scalar{}, x)
	for len(coeffs) > 0 && c.Alg.IsZero(coeffs[len(coeffs)-1]) {
		coeffs = coeffs[:len(coeffs)-1]
	}
	if len(coeffs) < 2 {
		work.Fail("no derivative of %s is left in the equation at these values", e.Unknown)
	}
	if _, given := values[e.Unknown]; given || x == e.Unknown || slices.ContainsFunc(coeffs, func(a scalar.Scalar) bool { return c.Alg.Depends(a, e.Unknown) }) {
		work.Fail("%s is the unknown of the equation, so subs cannot use it. For %[1]s = f*u write gauge(eq, f)", e.Unknown)
	}
	return Companion(c, coeffs, e.Unknown, x)
}

// newVariable returns the variable in the value of the old one: the same, or else the only new symbol.
func newVariable(c *command.Call, e *Equation, old scalar.Scalar) string {
	if c.Alg.Depends(old, e.Symbol) {
		return e.Symbol
	}
	fresh := slices.DeleteFunc(c.Alg.Symbols(old), func(name string) bool {
		return slices.ContainsFunc(slices.Concat(slices.Concat(e.Rows...), e.Coeffs), func(a scalar.Scalar) bool { return c.Alg.Depends(a, name) })
	})
	if len(fresh) != 1 {
		work.Fail("%s is the variable of the equation, so its value must hold either %[1]s or just one new symbol, as in %[1]s=1/t. For the matrix at a point, use .matrix", e.Symbol)
	}
	return fresh[0]
}
