package equations

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solve"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

var SeriesCommands = []command.Command{
	{
		Usage: "series_solve(equations: relation|list, unknowns: symbols, x: parameter, near=: scalar|vector, " +
			"order=2: order, at=0: point)",
		Help: "Every branch of the solutions of analytic equations that starts at `near`, as series in `x`. Their " +
			"powers may be fractional, and they are repeated by multiplicity. With a list of unknowns, `near` and " +
			"each branch are lists in their order. Without `near`, they start at all that `solve` finds at the point.",
		Example: "series_solve(y*exp(y) == x, y, x, near=0, order=3)",
		Output:  "[x - x^2 + 3*x^3/2 + O(x^4)]",
		Reads:   true,
		Prepare: restoreNearStart,
		Run:     runSeriesSolve,
	},
}

// restoreNearStart puts back what was written, unless each sign that it assumed holds at the start.
func restoreNearStart(c *command.Call) {
	unknowns, region := c.Symbols("unknowns"), adapt.Beside(c, c.Symbol("x"), c.Point("at"))
	if slices.ContainsFunc(c.Since(c.Start()), func(p value.Proviso) bool {
		return p.Kept && narrows(c, solve.Problem{Unknowns: unknowns}, p)
	}) {
		adapt.Restore(c, append(unknowns, c.Symbol("x"))...)
	}
	region.Restore(c)
}

func runSeriesSolve(c *command.Call) value.Value {
	equations, unknowns, x := adapt.Equations(c), c.Symbols("unknowns"), c.Symbol("x")
	switch {
	case slices.Contains(unknowns, x):
		c.Blame("x", "%s is an unknown, so it cannot be the small parameter too", x)
	case len(equations) < len(unknowns):
		c.Blame("equations", "there are fewer equations than unknowns, so no solution is isolated")
	case len(equations) > len(unknowns):
		c.Blame("equations", "there are more equations than unknowns. Leave out those that follow from the others")
	}
	requireFree(c, "at", []scalar.Scalar{c.Point("at").Value}, append(unknowns, x))
	given := takeProvisosOn(c, unknowns)
	starts := givenStart(c)
	if starts != nil && len(unknowns) == 1 {
		equations = []scalar.Scalar{solve.WithoutPole(c.Alg, equations[0], unknowns[0], starts[0][0])}
	}
	l := solve.NewLocal(c.Alg, equations, unknowns, x, c.Point("at"))
	if starts == nil {
		starts = allStarts(c, l)
	}
	expanded := func(order number.Rat) (branches [][]*expand.Series, nonzero []scalar.Scalar) {
		for _, start := range starts {
			found, assumed := l.Branches(start, order)
			branches, nonzero = append(branches, found...), append(nonzero, assumed...)
		}
		slices.SortStableFunc(branches, func(x, y []*expand.Series) int { return compare(c.Alg, x, y) })
		return branches, nonzero
	}
	branches, nonzero := expanded(c.Order("order"))
	takeProvisosOn(c, unknowns)
	c.Nonzero(nonzero...)
	for _, branch := range branches {
		mark := c.Mark()
		c.Assume(given...)
		c.Env.Restate(mark, bindings(unknowns, branch))
	}
	return claim.Dressed(c, shaped(c, branches), func(v claim.Part) {
		checkBranches(c, v, l, func(order number.Rat) [][]*expand.Series {
			longer, _ := expanded(order)
			return longer
		})
		v.Suspect(nonzero...)
		v.Invariants()
	})
}

func requireFree(c *command.Call, param string, xs []scalar.Scalar, symbols []string) {
	for _, name := range symbols {
		if slices.ContainsFunc(xs, func(x scalar.Scalar) bool { return c.Alg.Depends(x, name) }) {
			c.Blame(param, "%s must not depend on %s", param, name)
		}
	}
}

// givenStart returns near as the only start, if it is given.
func givenStart(c *command.Call) [][]scalar.Scalar {
	if !c.Has("near") {
		return nil
	}
	unknowns := c.Symbols("unknowns")
	start, isList := value.AsVector(c.Value("near"))
	if !isList {
		start = []scalar.Scalar{c.Scalar("near")}
	}
	if len(start) != len(unknowns) {
		c.Blame("near", "near must have a value for each unknown, which makes %d, but it has %d", len(unknowns),
			len(start))
	}
	requireFree(c, "near", start, append(unknowns, c.Symbol("x")))
	return [][]scalar.Scalar{start}
}

// allStarts returns the solutions at the point.
func allStarts(c *command.Call, l *solve.Local) (starts [][]scalar.Scalar) {
	var nonzero []scalar.Scalar
	err := work.Catch(func() {
		starts, nonzero = solve.Problem{Equations: l.Limits, Unknowns: l.Unknowns}.Solve(c.Alg)
	})
	if errors.Is(err, solve.ErrInfinite) {
		work.FailAs(solve.ErrInfinite, "at the point of %s the equations have infinitely many solutions. Choose a "+
			"start with near=", l.Symbol)
	} else if err != nil && work.IsRefusal(err) {
		work.FailAs(work.ErrUndecided, "cannot find all the solutions at the point of %s. Give a start with near=",
			l.Symbol)
	} else if err != nil {
		work.Throw(err)
	}
	c.Nonzero(nonzero...)
	return starts
}

// checkBranches proves longer branches, of which the result must be the beginning. Where the Jacobian vanishes, a
// wrong term would show in the residual only at a later power.
func checkBranches(c *command.Call, v claim.Part, l *solve.Local, longer func(number.Rat) [][]*expand.Series) {
	const attempts = 3
	a, order := c.Alg, c.Order("order")
	p := verify.Implicit{Place: v.Place(verify.Place{Alg: a, Symbol: l.Symbol, At: l.At}), Equations: l.Equations,
		Unknowns: l.Unknowns, Substitute: func(f scalar.Scalar, branch []*expand.Series) *expand.Series {
			result := value.Bare(c.Subs(f, bindings(l.Unknowns, branch)))
			if s, ok := result.(*expand.Series); ok {
				return s
			}
			prec, _ := branch[0].Precision()
			return expand.Scalar(a, result.(scalar.Scalar), l.Symbol, l.At, prec)
		}}
	claimed := read(c, v, claim.Part.Series)
	var witnesses [][]*expand.Series
	proved := false
	for attempt, extra := 0, 1; attempt < attempts && !proved; attempt, extra = attempt+1, 3*extra {
		witnesses, proved = longer(order.Abs().Add(number.Int(extra))), true
		for i, w := range witnesses {
			reach, ok := p.Branch(w)
			proved = proved && ok && reach.Cmp(order.Floor().Add(number.Int(1))) >= 0 &&
				!slices.ContainsFunc(witnesses[:i], func(other []*expand.Series) bool {
					return !p.Apart(w, other, reach)
				})
		}
	}
	v.Exactly(len(witnesses))
	for i, branch := range claimed {
		j := slices.IndexFunc(witnesses, func(w []*expand.Series) bool {
			return slices.EqualFunc(branch, w, func(s, u *expand.Series) bool { return begins(a, s, u, order) })
		})
		if j < 0 {
			v.Items()[i].Fail("is not the beginning of a branch, or is listed too often")
		}
		witnesses = slices.Delete(witnesses, j, j+1)
		if i > 0 && compare(a, claimed[i-1], branch) > 0 {
			v.Fail("is not in ascending order")
		}
	}
	if !proved {
		v.Unchecked("the last terms of a multiple branch, which substitution does not decide")
	}
}

// begins reports whether s has the first terms of u, through an order at least.
func begins(a *scalar.Algebra, s, u *expand.Series, order number.Rat) bool {
	prec, _ := s.Precision()
	if known, _ := u.Precision(); prec.Cmp(order) <= 0 || prec.Cmp(known) > 0 || s.Symbol() != u.Symbol() {
		return false
	}
	terms := slices.DeleteFunc(u.Terms(a), func(t expand.Term) bool { return t.Power.Cmp(prec) >= 0 })
	return slices.EqualFunc(s.Terms(a), terms, func(x, y expand.Term) bool {
		return x.Power.Equal(y.Power) && a.Equal(x.Coeff, y.Coeff)
	})
}

// compare orders branches by their first unknown, then by the next, each as eigenvalues are ordered.
func compare(a *scalar.Algebra, x, y []*expand.Series) int {
	return slices.CompareFunc(x, y, func(s, u *expand.Series) int { return expand.Compare(a.Aside(), s, u) })
}
