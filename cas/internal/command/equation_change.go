package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// gauged returns the system for G, where F = T G. Its matrix is T⁻¹(M T - T').
// Factors of det T that hold its variable, or one of the others, give no proviso.
func (c *Call) gauged(e *equation, rows [][]scalar.Scalar, others ...string) *equation {
	if n := len(e.rows); len(rows) != n || len(rows[0]) != n {
		c.Blame("T", "T is a %dx%d matrix, but the system has size %d. It must be %[3]dx%[3]d", len(rows), len(rows[0]), n)
	}
	frame := c.Frame(e.rows, rows)
	k, m, t := frame.Field(), value.MatrixIn(frame, e.rows), value.MatrixIn(frame, rows)
	det := t.Det()
	if !field.Nonzero(k, det) {
		c.Blame("T", "T is singular: it takes %s to zero. A gauge transformation must be invertible", c.Brief(frame.OutAll(t.Kernel().Col(0))))
	}
	c.nonzeroBesides(frame.Out(det), append(others, e.symbol)...)
	result, _ := t.Solve(m.Mul(t).Sub(t.Map(k, frame.Derivation(e.symbol))))
	return e.withMatrix(value.MatrixOut(frame, result))
}

// nonzeroBesides notes the factors of f that are free of some variables.
func (c *Call) nonzeroBesides(f scalar.Scalar, variables ...string) {
	isVariable := func(name string) bool { return slices.Contains(variables, name) }
	if len(slices.DeleteFunc(c.Alg.Symbols(f), isVariable)) > 0 {
		c.Nonzero(slices.DeleteFunc(c.Alg.Provisos(f), func(p scalar.Scalar) bool { return slices.ContainsFunc(c.Alg.Symbols(p), isVariable) })...)
	}
}

// rescaled returns the equation for u, where the unknown is f*u.
func (c *Call) rescaled(e *equation, f scalar.Scalar) *equation {
	if c.Alg.IsZero(f) {
		c.Blame("T", "T is zero. A gauge transformation must be invertible")
	}
	if !e.isScalar() {
		identity, _ := value.AsMatrix(value.Identity(len(e.rows)))
		return c.gauged(e, c.scaled(identity, f))
	}
	return c.companionEquation(c.composed(e.coeffs, scalar.Int(1), c.Alg.Div(c.Alg.Diff(f, e.symbol), f), e.symbol), e.unknown, e.symbol)
}

// composed puts scale*d/dx + shift for the derivative, in the operator with these coefficients.
func (c *Call) composed(coeffs []scalar.Scalar, scale, shift scalar.Scalar, x string) []scalar.Scalar {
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

// substituted puts values for the parameters of an equation. A value for its variable is a change
// of variable, by the chain rule.
func (c *Call) substituted(e *equation, values map[string]scalar.Scalar) *equation {
	subs := func(x scalar.Scalar) scalar.Scalar { return c.Alg.Subs(x, values) }
	x, speed := e.symbol, scalar.Int(1)
	if old, changed := values[x]; changed {
		x = c.newVariable(e, old)
		speed = c.Alg.Diff(old, x)
	}
	if !e.isScalar() {
		return &equation{symbol: x, rows: c.scaled(mapRows(e.rows, subs), speed), isOperator: e.isOperator}
	}
	coeffs := c.composed(mapSlice(e.coeffs, subs), c.Alg.Inv(speed), scalar.Scalar{}, x)
	for len(coeffs) > 0 && c.Alg.IsZero(coeffs[len(coeffs)-1]) {
		coeffs = coeffs[:len(coeffs)-1]
	}
	if len(coeffs) < 2 {
		work.Fail("no derivative of %s is left in the equation at these values", e.unknown)
	}
	if _, given := values[e.unknown]; given || x == e.unknown || slices.ContainsFunc(coeffs, func(a scalar.Scalar) bool { return c.Alg.Depends(a, e.unknown) }) {
		work.Fail("%s is the unknown of the equation, so subs cannot use it. For %[1]s = f*u write gauge(eq, f)", e.unknown)
	}
	return c.companionEquation(coeffs, e.unknown, x)
}

// newVariable returns the variable in the value of the old one: the same, or else the only new symbol.
func (c *Call) newVariable(e *equation, old scalar.Scalar) string {
	if c.Alg.Depends(old, e.symbol) {
		return e.symbol
	}
	fresh := slices.DeleteFunc(c.Alg.Symbols(old), func(name string) bool {
		return slices.ContainsFunc(slices.Concat(slices.Concat(e.rows...), e.coeffs), func(a scalar.Scalar) bool { return c.Alg.Depends(a, name) })
	})
	if len(fresh) != 1 {
		work.Fail("%s is the variable of the equation, so its value must hold either %[1]s or just one new symbol, as in %[1]s=1/t. For the matrix at a point, use .matrix", e.symbol)
	}
	return fresh[0]
}
