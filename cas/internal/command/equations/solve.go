// Package equations declares the solvers of equations that are not differential, and the levels of a well.
package equations

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solve"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

var Commands = []command.Command{
	{
		Usage: "solve(equations: relation|list, unknowns: symbols, real=false: bool)",
		Help: "Every solution, once each and sorted like `roots`. With a list of unknowns, each is a list in their " +
			"order. The unknowns are complex, unless `real` is true or `assume` bounds them. It takes rational " +
			"equations and radicals, and one equation in exponentials, logarithms, powers, or trigonometric " +
			"functions and their inverses. Infinitely many solutions are an error.",
		Example: "solve([x^2 + y^2 == 5, x*y == 2], [x, y])",
		Output:  "[[-2, -1], [-1, -2], [1, 2], [2, 1]]",
		Prepare: restoreEquations,
		Run:     runSolve,
	},
}

// restoreEquations puts back what was written, if it was simplified for only some values of the unknowns.
func restoreEquations(c *command.Call) {
	p := adapt.Problem(c)
	if slices.ContainsFunc(c.Since(c.Start()), func(q value.Proviso) bool { return q.Kept && narrows(c, p, q) }) {
		adapt.Restore(c, p.Unknowns...)
	}
}

// narrows reports whether a proviso is a sign, or the like, that some values of the unknowns may break.
func narrows(c *command.Call, p solve.Problem, q value.Proviso) bool {
	if !q.Positive && q.Tacit == 0 || q.IsTruncation() {
		return false
	}
	return slices.ContainsFunc(p.Unknowns, func(name string) bool {
		switch {
		case !c.Alg.Depends(q.Expr, name):
			return false
		case q.Tacit == scalar.Real || q.Tacit == scalar.SelfConjugate:
			return !p.IsReal(c.Alg, name)
		}
		return !c.Implies(nil, q)
	})
}

func runSolve(c *command.Call) value.Value {
	p := adapt.Problem(c)
	given := takeProvisosOn(c, p.Unknowns)
	for _, q := range given {
		if !narrows(c, p, q) {
			continue
		}
		if q.Tacit == scalar.SelfConjugate {
			c.Blame("equations", "a modulus or a conjugate in the equations was simplified for %s. Add real=true. For "+
				"complex solutions, write the unknown as u + I*v, and solve the real and the imaginary part",
				c.Condition(q))
		}
		c.Warn(fmt.Sprintf("the equations hold only for %s, so solutions elsewhere may be missing", c.Condition(q)))
		c.Assume(q)
	}
	solutions, nonzero := p.Solve(c.Alg)
	takeProvisosOn(c, p.Unknowns)
	c.Nonzero(nonzero...)
	for _, x := range solutions {
		mark := c.Mark()
		c.Assume(given...)
		c.Env.Restate(mark, bindings(p.Unknowns, x))
	}
	hadFacts := c.Alg.Facts().Mention(p.Unknowns...)
	return claim.Dressed(c, shaped(c, solutions), func(v claim.Part) {
		points := read(c, v, claim.Part.Scalar)
		verify.Solutions(c.Alg, v, p.Equations, p.Unknowns, points)
		v.Exactly(len(solutions))
		if !p.Real && !hadFacts {
			if count, ok := verify.CountSolutions(c.Alg, p.Equations, p.Unknowns); ok {
				v.Exactly(count)
			}
		}
		v.Suspect(nonzero...)
		v.Invariants()
		v.AsSet()
	})
}

// takeProvisosOn detaches the provisos that are about some symbols.
func takeProvisosOn(c *command.Call, symbols []string) (taken []value.Proviso) {
	for _, p := range c.TakeAll() {
		if !p.IsTruncation() && slices.ContainsFunc(symbols, func(name string) bool {
			return c.Alg.Depends(p.Expr, name)
		}) {
			taken = append(taken, p)
		} else {
			c.Assume(p)
		}
	}
	return taken
}

func bindings[T any](names []string, xs []T) map[string]value.Value {
	values := map[string]value.Value{}
	for i, name := range names {
		values[name] = xs[i]
	}
	return values
}

func hasOneUnknown(c *command.Call) bool { return !value.IsList(c.Value("unknowns")) }

// shaped returns the solutions as lists, unless the one unknown was not given in a list.
func shaped[T any](c *command.Call, solutions [][]T) *value.Dressed {
	d := &value.Dressed{Value: value.ListOf(solutions, func(x []T) value.Value {
		if hasOneUnknown(c) {
			return value.Of(x[0])
		}
		return value.Of(x)
	})}
	// They have the shape of a matrix, but no factor is to be taken out of them all.
	d.Show = func() render.Node {
		items, _ := value.AsList(d.Value)
		return render.List(seq.Map(items, func(item value.Value) render.Node { return c.Display(item) })...)
	}
	return d
}

// read undoes shaped.
func read[T any](c *command.Call, v claim.Part, entry func(claim.Part) T) [][]T {
	return claim.List(v, func(solution claim.Part) []T {
		if hasOneUnknown(c) {
			return []T{entry(solution)}
		}
		return seq.Map(solution.Exactly(len(c.Symbols("unknowns"))), entry)
	})
}
