// Package integral finds antiderivatives: in closed form, and as series.
//
// The method for closed forms is the parallel one of Risch and Norman. The antiderivative is taken
// to be a polynomial in the generators of the integrand, over a known denominator, plus constant
// multiples of some logarithms and inverse tangents; linear algebra finds the coefficients. That
// is complete for rational functions, as far as the roots of their denominators can be handled,
// and a heuristic beyond them. Every answer is checked by differentiation.
package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An integrator works in one variable. Its algebra keeps the assumptions of failed attempts apart.
type integrator struct {
	*scalar.Algebra
	x string
	// short refuses a sum over indexed roots, which is too long to compute further with.
	short bool
}

// newVariable is the variable of a substitution. No user can write it.
const newVariable = "the new variable"

// Closed returns an antiderivative of f, if it finds one.
func Closed(a *scalar.Algebra, f scalar.Scalar, x string) (scalar.Scalar, bool) {
	return integrator{Algebra: a.Aside(), x: x}.closed(a, f, nil)
}

// closed tries each method, and checks its answer in the algebra a, which so learns what that assumes.
// The hints are functions whose logarithms are likely to be in the answer.
func (in integrator) closed(a *scalar.Algebra, f scalar.Scalar, hints []scalar.Scalar) (result scalar.Scalar, found bool) {
	if !a.Depends(f, in.x) {
		return a.Mul(f, a.Symbol(in.x)), true
	}
	for _, method := range []func() (scalar.Scalar, bool){
		func() (scalar.Scalar, bool) { return in.inPower(f) },
		func() (scalar.Scalar, bool) { return in.parallel(f, hints) },
		func() (scalar.Scalar, bool) { return in.inRadical(f) },
		func() (scalar.Scalar, bool) { return in.inExponential(f) },
	} {
		work.Try(work.ErrUndecided, func() {
			candidate, ok := method()
			result, found = candidate, ok && a.Equal(a.Diff(candidate, in.x), f)
		})
		if found {
			return result, true
		}
	}
	return scalar.Scalar{}, false
}

// generators returns those of f that depend on x.
func (in integrator) generators(f scalar.Scalar) (gs []*scalar.Generator) {
	for _, name := range f.Variables() {
		if g := in.Generator(name); g.Depends(in.x) {
			gs = append(gs, g)
		}
	}
	return gs
}

// substituted integrates f after the change of variable x = forward(z), z = back(x). It gives up
// if that leaves a radical of z itself.
func (in integrator) substituted(f, forward, back scalar.Scalar) (scalar.Scalar, bool) {
	inner := integrator{in.Algebra, newVariable, in.short}
	g := in.Mul(in.Subs(f, map[string]scalar.Scalar{in.x: forward}), in.Diff(forward, newVariable))
	if slices.ContainsFunc(inner.generators(g), func(g *scalar.Generator) bool {
		_, bare := g.Arg.Symbol()
		return g.Kind == scalar.KindRadical && bare
	}) {
		return scalar.Scalar{}, false
	}
	result, ok := inner.parallel(g, nil)
	return in.Subs(result, map[string]scalar.Scalar{newVariable: back}), ok
}

// inPower puts z = x^k, if that lowers the degree of a denominator or a radicand from above 2.
func (in integrator) inPower(f scalar.Scalar) (scalar.Scalar, bool) {
	parts := in.denominators(f)
	for _, g := range in.generators(f) {
		if g.Kind == scalar.KindRadical {
			parts = append(parts, g.Arg)
		} else if g.Kind != scalar.KindSymbol {
			return scalar.Scalar{}, false
		}
	}
	step, degree := 0, 0
	note := func(p scalar.Scalar, offset int) {
		num, _ := p.View()
		for i, c := range num.Coeffs(in.x) {
			if !c.IsZero() {
				step = number.GCDInt(step, i+offset)
			}
		}
	}
	for _, p := range parts {
		if num, _ := p.View(); num.Len() > 1 {
			note(p, 0)
			degree = max(degree, num.Degree(in.x))
		}
	}
	num, _ := in.Denom(f).View()
	if note(f, 1-num.Degree(in.x)); step < 2 || degree <= 2 {
		return scalar.Scalar{}, false
	}
	return in.substituted(f, in.PowRat(in.Symbol(newVariable), number.Frac(1, step)), in.PowInt(in.Symbol(in.x), step))
}

// inRadical takes a root of a linear polynomial as the variable.
func (in integrator) inRadical(f scalar.Scalar) (scalar.Scalar, bool) {
	for _, g := range in.generators(f) {
		if g.Kind != scalar.KindRadical {
			continue
		}
		if c, ok := in.Coeffs(g.Arg, in.x); ok && len(c) == 2 {
			forward := in.Div(in.Sub(in.PowInt(in.Symbol(newVariable), g.Index), c[0]), c[1])
			if result, ok := in.substituted(f, forward, in.Variable(g.Name)); ok {
				return result, true
			}
		}
	}
	return scalar.Scalar{}, false
}

// inExponential takes exp(c*x) as the variable.
func (in integrator) inExponential(f scalar.Scalar) (scalar.Scalar, bool) {
	gs := in.generators(f)
	for i := 0; i < len(gs); i++ {
		g := gs[i]
		if g.Kind == scalar.KindRadical {
			gs = append(gs, in.generators(g.Arg)...)
		} else if rate := in.Div(g.Arg, in.Symbol(in.x)); g.Kind == scalar.KindExp && !in.Depends(rate, in.x) {
			if result, ok := in.substituted(f, in.Div(in.Apply("log", in.Symbol(newVariable)), rate), in.Variable(g.Name)); ok {
				return result, true
			}
		}
	}
	return scalar.Scalar{}, false
}

// denominators returns the irreducible factors of the denominator of f that depend on x.
func (in integrator) denominators(f scalar.Scalar) (factors []scalar.Scalar) {
	_, den := f.View()
	for _, d := range den {
		if p := in.FromPoly(d.Base); in.Depends(p, in.x) {
			factors = append(factors, p)
		}
	}
	return factors
}
