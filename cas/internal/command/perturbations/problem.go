package perturbations

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/verify"
)

// perturbedArguments returns the homogeneous part of the argument eq, and the argument eps.
func perturbedArguments(c *command.Call) (*equation.Equation, string) {
	eq, eps := differential.Classified(c, "eq"), c.Symbol("eps")
	requireSmallParameter(c, eq, eps)
	return eq, eps
}

func requireSmallParameter(c *command.Call, eq *equation.Equation, eps string) {
	if eps == eq.Symbol {
		c.Blame("eps", "%s is the independent variable, so it cannot be the small parameter too. "+
			"For the solutions near a point use formal_solutions", eps)
	}
}

// pointOf returns the argument at, as a point for the variable of eq.
func pointOf(c *command.Call, eq *equation.Equation, eps string) expand.Point {
	at := c.Point("at")
	for _, symbol := range []string{eq.Symbol, eps} {
		if c.Alg.Depends(at.Value, symbol) {
			c.Blame("at", "the point must not depend on %s", symbol)
		}
	}
	return at
}

// perturbArgument expands the argument eq in the argument eps.
func perturbArgument(c *command.Call) *perturbation.Perturbed {
	eq, eps := perturbedArguments(c)
	return perturb(c, eq, eps)
}

// perturb expands an equation in the small parameter. What its steps divide by become the call's provisos.
func perturb(c *command.Call, eq *equation.Equation, eps string) *perturbation.Perturbed {
	return perturbation.New(c.Alg, eq, eps, c.Nonzero)
}

func checker(v claim.Part, p *perturbation.Perturbed) verify.Perturbed {
	return equationChecker(v, p.Alg, p.Eq, p.Eps)
}

func equationChecker(v claim.Part, a *scalar.Algebra, eq *equation.Equation, eps string) verify.Perturbed {
	place := v.Place(verify.Place{Alg: a, Symbol: eps})
	return verify.Perturbed{Place: place, X: eq.Symbol, M: eq.Rows, Scalar: eq.IsScalar()}
}
