package command

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/verify"
)

// A perturbed equation is one with a small parameter, in which it has been expanded.
type perturbed struct {
	*local
	eq      *equation
	problem wkb.Problem
}

// perturbedArguments returns the arguments eq and eps.
func (c *Call) perturbedArguments() (*equation, string) {
	eq, eps := c.Equation("eq"), c.Symbol("eps")
	if eps == eq.symbol {
		c.Blame("eps", "%s is the independent variable, so it cannot be the small parameter too. For the solutions near a point use formal_solutions", eps)
	}
	return eq, eps
}

// perturb expands an equation in the small parameter, and notes what that divided by.
func (c *Call) perturb(eq *equation, eps string) *perturbed {
	x := expand.Matrix(c.Alg, eq.rows, eps, expand.Point{}, c.Alg.Symbol(eq.symbol))
	p := &perturbed{local: &local{x, verify.Place{Alg: c.Alg, Symbol: eps}, c, eq.rows}, eq: eq}
	p.problem = wkb.Problem{
		K: x.Frame.Field(), Derivation: x.Frame.Derivation(eq.symbol), Size: len(eq.rows), M: x.Source.Cached(), Scalar: eq.isScalar(),
	}
	p.nonzero(x.Nonzero...)
	return p
}

// nonzero notes the factors of xs that are free of the variable and the small parameter. The others
// vanish at some points only, where the result shows its own singularity.
func (p *perturbed) nonzero(xs ...scalar.Scalar) {
	for _, x := range xs {
		p.c.nonzeroBesides(x, p.eq.symbol, p.Symbol)
	}
}

// assume attaches a solver's provisos to the result.
func (p *perturbed) assume(provisos ...field.Provisos) {
	for _, some := range provisos {
		p.nonzero(p.Frame.OutAll(some.In(p.problem.K))...)
	}
}

func (p *perturbed) checker() verify.Perturbed {
	return verify.Perturbed{Place: p.Place, X: p.eq.symbol, M: p.rows, Scalar: p.eq.isScalar()}
}

// pole returns the order of the pole of the matrix, in the user's small parameter.
func (p *perturbed) pole() number.Rat { return p.userPower(number.Int(-p.problem.M.Below(0).Val)) }

// pointOf returns the argument at, as a point for the variable of eq.
func (c *Call) pointOf(eq *equation, eps string) expand.Point {
	at := c.Point("at")
	for _, symbol := range []string{eq.symbol, eps} {
		if c.Alg.Depends(at.Value, symbol) {
			c.Blame("at", "the point must not depend on %s", symbol)
		}
	}
	return at
}

// changeVariable returns the equation in w, after x = f(w). A scalar equation stays one if f is linear.
func (c *Call) changeVariable(eq *equation, w string, f scalar.Scalar) *equation {
	a := c.Alg.Aside() // the small parameter is positive without a word
	put := func(g scalar.Scalar) scalar.Scalar { return a.Subs(g, map[string]scalar.Scalar{eq.symbol: f}) }
	speed := a.Diff(f, w)
	if eq.isScalar() && !a.Depends(speed, w) {
		coeffs := make([]scalar.Scalar, len(eq.coeffs))
		for i, coeff := range eq.coeffs {
			coeffs[i] = a.Mul(put(coeff), a.PowInt(speed, -i))
		}
		return c.companionEquation(coeffs, eq.unknown, w)
	}
	return &equation{symbol: w, rows: mapRows(eq.rows, func(g scalar.Scalar) scalar.Scalar { return a.Mul(put(g), speed) })}
}

// stretched returns the equation after x = a + w*eps^rho, or x = w/eps^rho at infinity.
func (c *Call) stretched(eq *equation, eps, w string, at expand.Point, rho number.Rat) *equation {
	if at.Infinite {
		rho = rho.Neg()
	}
	a := c.Alg.Aside()
	return c.changeVariable(eq, w, a.Add(at.Value, a.Mul(a.Symbol(w), a.PowRat(a.Symbol(eps), rho))))
}

// centred returns the equation with a point moved to 0.
func (c *Call) centred(eq *equation, at expand.Point) *equation {
	x := c.Alg.Symbol(eq.symbol)
	if at.Infinite {
		return c.changeVariable(eq, eq.symbol, c.Alg.Inv(x))
	}
	return c.changeVariable(eq, eq.symbol, c.Alg.Add(at.Value, x))
}
