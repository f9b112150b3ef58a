package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// rootName is the unknown of the polynomial that defines a root. No user can write it.
const rootName = "root#"

// root expands a root of a polynomial that depends on the variable.
func (x *expander) root(g *scalar.Generator) *Series {
	a := x.a
	coeffs := make([]*Series, len(g.Coeffs))
	for i, c := range g.Coeffs {
		coeffs[i] = x.scalar(c)
	}
	x.about(a.Variable(g.Name))
	if g.Path != nil {
		return x.continuedRoot(g, coeffs)
	}
	var limit scalar.Scalar
	for _, c := range slices.Backward(coeffs) {
		if c.hasPole() {
			return x.meetingRoot(g, coeffs, "its polynomial has a pole")
		}
		limit = a.Add(a.Mul(limit, a.Symbol(rootName)), x.constantTerm(c))
	}
	first := a.Root(limit, rootName, g.Index)
	if a.IsZero(a.Subs(a.Diff(limit, rootName), map[string]scalar.Scalar{rootName: first})) {
		return x.meetingRoot(g, coeffs, "it meets another root")
	}
	if !x.hasSteadyIndex(g, a.Roots(limit, rootName), first) {
		return x.meetingRoot(g, coeffs, "its place in the order of the roots may change")
	}
	return x.newton(coeffs, x.made(first))
}

func (x *expander) failRoot(reason string) {
	work.Fail("cannot expand %s at %s, where %s. Use puiseux, which gives the series of every root",
		x.subject(), x.describePoint(x.a), reason)
}

// hasSteadyIndex reports whether first keeps its place among the roots on leaving the point. It does, if
// it shares its real part with no other root, or only with its conjugate in a real polynomial.
func (x *expander) hasSteadyIndex(g *scalar.Generator, roots []scalar.Scalar, first scalar.Scalar) bool {
	a := x.a
	if slices.ContainsFunc(roots, func(r scalar.Scalar) bool { return !a.IsConstant(r) }) {
		return true
	}
	const bits = 256
	z, ties := a.Ball(first, bits), 0
	for _, r := range roots {
		if a.Ball(r, bits).Re.Overlaps(z.Re) {
			ties++
		}
	}
	return ties == 1 || ties == 2 && z.Im.Sign() != 0 && x.hasRealPolynomial(g)
}

func (x *expander) hasRealPolynomial(g *scalar.Generator) bool {
	return !slices.ContainsFunc(g.Coeffs, func(c scalar.Scalar) bool { return !x.isReal(c) })
}

// newton lifts a simple root of the constant terms of a polynomial. Each step doubles the number of
// right terms, as far as the coefficients are known.
func (x *expander) newton(coeffs []*Series, first scalar.Scalar) *Series {
	a, y := x.a, x.constant(x.a, first)
	for _, c := range coeffs {
		y, _ = align(a, y, c)
	}
	for right := 1; ; {
		goal := min(2*right, x.limit(y))
		y = y.with(y.inT.Polynomial().Truncate(goal))
		value := x.constant(a, scalar.Scalar{})
		slope := value
		for _, c := range slices.Backward(coeffs) {
			slope, value = slope.Mul(a, y).Add(a, value), value.Mul(a, y).Add(a, c)
		}
		y = y.Sub(a, x.div(value, slope))
		if right = y.inT.Prec; right < goal || goal == x.limit(y) {
			return y
		}
	}
}
