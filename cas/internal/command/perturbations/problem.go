package perturbations

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/verify"
)

// A perturbed equation is one with a small parameter, in which it has been expanded.
type perturbed struct {
	*adapt.Local
	eq      *differential.Equation
	problem wkb.Problem
}

// perturbedArguments returns the arguments eq and eps.
func perturbedArguments(c *command.Call) (*differential.Equation, string) {
	eq, eps := differential.Argument(c, "eq"), c.Symbol("eps")
	if eps == eq.Symbol {
		c.Blame("eps", "%s is the independent variable, so it cannot be the small parameter too. For the solutions near a point use formal_solutions", eps)
	}
	return eq, eps
}

// perturb expands an equation in the small parameter, and notes what that divided by.
func perturb(c *command.Call, eq *differential.Equation, eps string) *perturbed {
	x := expand.Matrix(c.Alg, eq.Rows, eps, expand.Point{}, c.Alg.Symbol(eq.Symbol))
	p := &perturbed{Local: adapt.NewLocal(c, eq.Rows, x, eps, expand.Point{}), eq: eq}
	p.problem = wkb.Problem{
		K: x.Frame.Field(), Derivation: x.Frame.Derivation(eq.Symbol), Size: len(eq.Rows), M: x.Source.Cached(), Scalar: eq.IsScalar(),
	}
	p.nonzero(x.Nonzero...)
	return p
}

// nonzero notes the factors of xs that are free of the variable and the small parameter. The others
// vanish at some points only, where the result shows its own singularity.
func (p *perturbed) nonzero(xs ...scalar.Scalar) {
	for _, x := range xs {
		adapt.NonzeroBesides(p.Call, x, p.eq.Symbol, p.Symbol)
	}
}

// assume attaches a solver's provisos to the result.
func (p *perturbed) assume(provisos ...field.Provisos) {
	for _, some := range provisos {
		p.nonzero(p.Frame.OutAll(some.In(p.problem.K))...)
	}
}

func (p *perturbed) checker() verify.Perturbed {
	return verify.Perturbed{Place: p.Place, X: p.eq.Symbol, M: p.Rows, Scalar: p.eq.IsScalar()}
}

// pole returns the order of the pole of the matrix, in the user's small parameter.
func (p *perturbed) pole() number.Rat { return p.UserPower(number.Int(-p.problem.M.Below(0).Val)) }

// pointOf returns the argument at, as a point for the variable of eq.
func pointOf(c *command.Call, eq *differential.Equation, eps string) expand.Point {
	at := c.Point("at")
	for _, symbol := range []string{eq.Symbol, eps} {
		if c.Alg.Depends(at.Value, symbol) {
			c.Blame("at", "the point must not depend on %s", symbol)
		}
	}
	return at
}

// changeVariable returns the equation in w, after x = f(w). A scalar equation stays one if f is linear.
func changeVariable(c *command.Call, eq *differential.Equation, w string, f scalar.Scalar) *differential.Equation {
	a := c.Alg.Aside() // the small parameter is positive without a word
	put := func(g scalar.Scalar) scalar.Scalar { return a.Subs(g, map[string]scalar.Scalar{eq.Symbol: f}) }
	speed := a.Diff(f, w)
	if eq.IsScalar() && !a.Depends(speed, w) {
		coeffs := make([]scalar.Scalar, len(eq.Coeffs))
		for i, coeff := range eq.Coeffs {
			coeffs[i] = a.Mul(put(coeff), a.PowInt(speed, -i))
		}
		return differential.Companion(c, coeffs, eq.Unknown, w)
	}
	return &differential.Equation{Symbol: w, Rows: seq.MapRows(eq.Rows, func(g scalar.Scalar) scalar.Scalar { return a.Mul(put(g), speed) })}
}

// stretched returns the equation after x = a + w*eps^rho, or x = w/eps^rho at infinity.
func stretched(c *command.Call, eq *differential.Equation, eps, w string, at expand.Point, rho number.Rat) *differential.Equation {
	if at.Infinite {
		rho = rho.Neg()
	}
	a := c.Alg.Aside()
	return changeVariable(c, eq, w, a.Add(at.Value, a.Mul(a.Symbol(w), a.PowRat(a.Symbol(eps), rho))))
}

// centred returns the equation with a point moved to 0.
func centred(c *command.Call, eq *differential.Equation, at expand.Point) *differential.Equation {
	x := c.Alg.Symbol(eq.Symbol)
	if at.Infinite {
		return changeVariable(c, eq, eq.Symbol, c.Alg.Inv(x))
	}
	return changeVariable(c, eq, eq.Symbol, c.Alg.Add(at.Value, x))
}

// perturbArgument expands the argument eq in the argument eps.
func perturbArgument(c *command.Call) *perturbed {
	eq, eps := perturbedArguments(c)
	return perturb(c, eq, eps)
}
