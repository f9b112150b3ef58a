package verify

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// throughTurningPoint checks F*Y(Z), where Y solves a comparison equation. Its residual is F*(r0*Y + r1*Y'), and the
// orders of r0 and r1 are known exactly.
func (m Matched) throughTurningPoint() {
	a, t := m.Alg, m.Turning
	m.solvesComparison()
	coeffs := m.Eq.MonicCoeffs(a)
	p, q := coeffs[1], coeffs[0]
	atArgument := func(f scalar.Scalar) scalar.Scalar { return a.Subs(f, map[string]scalar.Scalar{m.W: t.Argument}) }
	rate, speed := a.Div(m.Slope(t.Factor), t.Factor), m.Slope(t.Argument)
	r0 := a.Sum([]scalar.Scalar{m.Slope(rate), a.Mul(rate, a.Add(rate, p)), q,
		a.Neg(a.Product(speed, speed, atArgument(t.Potential)))})
	r1 := a.Sum([]scalar.Scalar{m.Slope(speed), a.Mul(speed, a.Sum([]scalar.Scalar{rate, rate, p})),
		a.Neg(a.Product(speed, speed, atArgument(t.Drift)))})
	if t.IsAiry {
		// A derivative costs eps^(-s) outside the layer, and Y' is sqrt(Z) times Y there. Inside both residuals count
		// less.
		s := t.Stretch.Mul(number.Frac(3, 2))
		m.isSmall(r0, m.Remainder.Sub(s), "the equation")
		m.isSmall(r1, m.Remainder.Sub(t.Stretch), "the equation")
	} else {
		m.hermiteResiduals(r0, r1, p, q)
	}
	for i, c := range m.Conditions {
		m.meets(c, fmt.Sprint("condition ", i+1))
	}
}

// meets checks a condition on the form that the solution has at its end.
func (m Matched) meets(c equation.Condition, where string) {
	a, t, end := m.Alg, m.Turning, 0
	if !equation.SamePoint(a, c.Terms[0].At, m.Ends[0]) {
		end = 1
	}
	if t.IsAiry && m.Ends[end].Infinite && slices.ContainsFunc(a.Within(t.Body), func(g *scalar.Generator) bool {
		return g.Function != nil && g.Function.Name == "airy_bi" && g.Depends(m.W)
	}) {
		work.Fail("the solution grows towards infinity")
	}
	germ, residual := m.Germ(t.Near[end], m.Ends[end]), a.Neg(c.Value)
	for _, term := range c.Terms {
		residual = a.Add(residual, a.Mul(term.Coeff, germ[term.Entry]))
	}
	switch {
	case residual.IsPlainZero():
	case !t.IsAiry:
		if !m.isZero(residual, where) {
			work.Fail("the solution does not meet %s", where)
		}
	case len(a.Symbols(residual)) > 1:
		m.Unchecked("%s, which holds only to the leading order and has parameters", where)
	case !m.isRelativelySmall(residual, c, germ):
		work.Fail("the residual in %s is larger than the error", where)
	}
}

// isRelativelySmall compares the residual of a condition with the envelope of Airy's functions. It oscillates, and has
// no series, so this is done in ball arithmetic, at a value of the small parameter that tells the powers far apart.
func (m Matched) isRelativelySmall(residual scalar.Scalar, condition equation.Condition, germ [2]scalar.Scalar) bool {
	const bits = 256
	a := m.Alg
	c := ball.New(a.Meter(), bits)
	s := m.Turning.Stretch.Mul(number.Frac(3, 2))
	values := map[string]ball.Complex{m.Eps: a.Ball(a.PowRat(scalar.Frac(1, 1<<24), s.Inv()), bits)}
	size := func(f scalar.Scalar) ball.Complex { return c.Abs(a.Enclose(f, values, 0, bits)) }
	power := func(k number.Rat) ball.Complex { return size(a.PowRat(a.Symbol(m.Eps), k)) }
	var weight ball.Complex
	for _, term := range condition.Terms {
		weight = c.Add(weight, c.Mul(size(term.Coeff), power(s.Mul(number.Int(-term.Entry)))))
	}
	envelope := c.Mul(weight, c.Add(size(germ[0]), c.Mul(size(germ[1]), power(s))))
	return c.Sub(c.Mul(envelope, power(m.Remainder.Mul(number.Frac(3, 4)))), size(residual)).Re.Sign() > 0
}

// solvesComparison checks Y. Kummer's functions are checked by their series, if the normal form does not relate them.
func (m Matched) solvesComparison() {
	const terms = 12
	a, t := m.Alg, m.Turning
	slope := a.Diff(t.Body, m.W)
	residual := a.Sum([]scalar.Scalar{a.Diff(slope, m.W), a.Mul(t.Drift, slope), a.Mul(t.Potential, t.Body)})
	if residual.IsPlainZero() {
		return
	}
	if !expand.Scalar(a, residual, m.W, expand.Point{}, number.Int(terms)).IsZero() {
		work.Fail("the inner solution does not solve its equation")
	}
	m.Unchecked("the inner equation beyond the power %d of its variable", terms)
}

// isSmall fails unless a residual is at most of the order of a power of the small parameter.
func (m Matched) isSmall(residual scalar.Scalar, power number.Rat, where string) {
	a := m.Alg
	for _, term := range expand.Scalar(a, residual, m.Eps, expand.Point{}, power).Terms(a) {
		if term.Power.Cmp(power) < 0 && !m.isZero(term.Coeff, where) {
			work.Fail("the residual in %s has a term in %s^(%v)", where, m.Eps, term.Power)
		}
	}
}

// hermiteResiduals checks the layer at a zero of the coefficient of y', where the terms of the equation are eps^(-s).
func (m Matched) hermiteResiduals(r0, r1, p, q scalar.Scalar) {
	a, t := m.Alg, m.Turning
	s, thickness := t.Stretch.Add(t.Stretch), a.PowRat(a.Symbol(m.Eps), t.Stretch)
	inside := a.Add(t.At, a.Mul(a.Symbol(m.W), thickness))
	for _, r := range []scalar.Scalar{r0, r1} {
		m.isSmall(m.At(r, inside), m.Remainder.Sub(s), "the equation in the layer")
	}
	// Outside, Y is like Z^(-nu).
	nu := a.Div(a.Mul(t.Potential, a.Symbol(m.W)), t.Drift)
	m.isSmall(a.Sub(r0, a.Div(a.Mul(nu, r1), t.Argument)), m.Remainder.Sub(s), "the equation outside the layer")
	if m.Eq.IsForced() {
		size, _ := expand.Leading(a, m.Eq.Forcing[1], m.Eps, expand.Point{})
		residual := a.Dot([]scalar.Scalar{p, q, scalar.Int(-1)},
			[]scalar.Scalar{a.Diff(t.Particular, m.X), t.Particular, m.Eq.Forcing[1]})
		m.isSmall(residual, size.Power.Add(m.Remainder), "the equation outside the layer")
	}
	outer := t.Outer
	for end, at := range m.Ends {
		if !at.Infinite && a.Equal(at.Value, t.At) {
			continue
		}
		m.matches(a.Sub(outer[0], t.Particular), nu, 2*end-1)
		if rest := a.Sub(t.Near[end], outer[0]); !a.Equal(rest, t.Edge) {
			work.Fail("the conditions were not applied to the outer solution")
		}
		outer = outer[1:]
		if !t.Edge.IsPlainZero() {
			balance := a.Add(a.Div(a.Diff(t.Edge, m.X), t.Edge), m.At(p, at.Value))
			m.isSmall(balance, m.Remainder.Sub(s), "the equation in the layer at the far end")
		}
	}
}

// matches checks that the inner solution tends to an outer one on a side. Their ratio is 1 + O(1/Z^2), and the constant
// in it has gamma functions, so they are compared in ball arithmetic, at two values of Z.
func (m Matched) matches(outer, nu scalar.Scalar, side int) {
	const bits = 768 // Tricomi's function is a difference of two that are like exp(400)
	a, t := m.Alg, m.Turning
	inner := a.Sub(m.Sum(0), a.Add(t.Particular, t.Edge))
	if slices.ContainsFunc(a.Symbols(a.Add(nu, t.Drift)), func(name string) bool { return name != m.W }) ||
		!a.IsConstant(t.At) {
		m.Unchecked("that the inner solution tends to the outer one, since it has parameters")
		return
	}
	// At x0 + step, the small parameter is chosen for an exponent alpha*Z^2/2 of 100, and then of 400.
	step, alpha := scalar.Frac(side, 1024), a.Abs(a.Diff(t.Drift, m.W))
	var gaps [2]ball.Complex
	c := ball.New(a.Meter(), bits)
	for i, exponent := range []int{100, 400} {
		eps := a.PowRat(a.Product(alpha, step, step, scalar.Frac(1, 2*exponent)), t.Stretch.Add(t.Stretch).Inv())
		values := map[string]ball.Complex{m.X: a.Ball(a.Add(t.At, step), bits), m.Eps: a.Ball(eps, bits)}
		gaps[i] = c.Abs(a.Enclose(a.Sub(inner, outer), values, 0, bits))
		if !outer.IsPlainZero() {
			gaps[i] = c.Div(gaps[i], c.Abs(a.Enclose(outer, values, 0, bits)))
		}
	}
	if !gaps[1].IsFinite() || c.Sub(gaps[1], gaps[0].Scaled(-1)).Re.Sign() > 0 {
		work.Fail("the inner solution does not tend to the outer one")
	}
}
