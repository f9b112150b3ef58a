package operators

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/quantum"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// SolverCommands do perturbation theory on operators.
var SolverCommands = []command.Command{
	{
		Usage: "effective(H: operators, k: parameter|symbols, order=2: order|vector, states=: vector, blocks=: list, " +
			"remove=: list, at=: point|vector)",
		Help: "The Schrieffer-Wolff Hamiltonian `.H` of an operator, or a matrix of them, with no cutoff. It removes " +
			"every term that changes the energy at order 0, where `H` must be a function of the number operators. " +
			"With `states`, `.H` is the block of those rows, whose couplings stay unless they change an occupation and " +
			"the energy. With `blocks`, only the couplings between blocks go. `remove` lists the only ones to go, as " +
			"pairs of rows or as operators such as `a^2`. The other parts are `.series`, `.U` and `.generator`.",
		Example: "a = boson(\"a\")\neffective(number(a) + g*(a + dagger(a))^3, g).H",
		Output:  "number(a) - (30*number(a)^2 + 30*number(a) + 11)*g^2  # for small g through order 2",
		Run:     effectiveOperator,
	},
	{
		Usage: "energy(H: entry, k: parameter|symbols, modes: entry|list, occupations: scalar|list, order=2: order|vector, " +
			"at=: point|vector)",
		Help: "The series of the level that starts from the state with these occupations, which may be symbols. It visits " +
			"only the states that the perturbation reaches, so it suits high orders and many modes.",
		Example: "a = boson(\"a\")\nenergy(number(a) + 1/2 + g*(a + dagger(a))^4/4, g, a, 0, order=3)",
		Output:  "1/2 + 3*g/4 - 21*g^2/8 + 333*g^3/16 + O(g^4)",
		Run:     levelEnergy,
	},
}

// A frame is a result of effective on operators.
type frame struct {
	*hamiltonian
	rotation *quantum.Rotation
	states   []int
}

func effectiveOperator(c *command.Call) value.Value {
	h := readHamiltonian(c)
	rule, states := readRule(c, h)
	problem := quantum.Problem{Ring: h.Ring, Terms: h.terms, Rule: rule}
	rotation, relative := problem.Rotation(states), h.Relative()
	block := func(n int) operator.Matrix { return rotation.K(n).Select(states) }
	series := h.series(h.Grading, block)
	h.assumeDefined(h.Grading, block)
	for n := 1; n < h.Len(); n++ {
		c.Nonzero(h.withoutGiven(rotation.Resonances(n))...)
	}

	whole := field.Lazy(func() *quantum.Rotation {
		if states == nil {
			return rotation
		}
		return problem.Rotation(nil)
	})
	u := func(n int) operator.Matrix { return whole().U(n) }
	generator := func(n int) operator.Matrix {
		whole().Generator(h.Len() - 1) // all terms at once
		return whole().Generator(n)
	}
	truncated := func(term func(n int) operator.Matrix) func() value.Value {
		return func() value.Value {
			h.assumeDefined(relative, term)
			series := h.series(relative, term)
			return c.StandingFor(h.polynomial(series), series)
		}
	}
	r, polynomial := c.Result(), h.polynomial(series)
	r.Set("H", polynomial).Lazy("H", func() value.Value { return c.StandingFor(polynomial, series) })
	r.Lazy("series", func() value.Value { return series })
	r.Lazy("U", truncated(u)).Lazy("generator", truncated(generator))
	r.Data = frame{h, rotation, states}
	return claim.Record(c, r, func(v claim.Part) {
		v.ProvesProvisos()
		checks := verify.OperatorChecks{Ring: h.Ring}
		k, rotated := h.read(v.Field("H"), h.Grading, block), h.read(v.Field("U"), relative, u)
		gaps := checks.Rotation(h.terms, k, rotated, states, rule)
		v.Field("series").Is(h.series(h.Grading, func(n int) operator.Matrix { return k[n] }))
		exponent := h.read(v.Field("generator"), relative, generator)
		checks.Exponential(exponent, rotated)
		h.require(v.Field("H"), append(gaps, h.ownDivisors(k...)...))
		h.require(v.Field("U"), h.ownDivisors(rotated...))
		h.require(v.Field("generator"), h.ownDivisors(exponent...))
	})
}

// Transform returns the argument X in the frame.
func (f frame) Transform(c *command.Call) value.Value {
	h, size := *f.hamiltonian, len(f.terms[0])
	h.c = c
	x, rest := h.split(c, "X")
	if value.IsEntry(c.Value("X")) {
		x = operator.NewMatrix(size, func(i, j int) *operator.Operator {
			if i != j {
				return operator.Zero
			}
			return x[0][0]
		})
	}
	if len(x) != size {
		c.Blame("X", "X is %s, but H has %d rows", value.Describe(c.Value("X")), size)
	}
	// The rotation has as many terms as H, and X may start at another power.
	g := *h.Relative()
	g.Ring, h.Grading = c.Operators(), &g
	step, length := g.Step, g.Last
	g.Fit(x)
	g.Step, g.Last = step, g.First.Add(length)
	if rest != nil {
		h.cutTo(rest, "X")
	}
	terms := g.Terms(x)
	if len(terms) == 0 {
		c.Blame("X", "no term of X is known")
	}
	terms = f.rotation.Transform(func(n int) operator.Matrix { return terms[n] }, len(terms)-1)
	block := func(n int) operator.Matrix { return terms[n].Select(f.states) }
	h.assumeDefined(&g, block)
	return h.series(&g, block)
}

// readRule returns what is to be removed, and the states of the block, or nil for all.
func readRule(c *command.Call, h *hamiltonian) (rule operator.Rule, states []int) {
	size := len(h.terms[0])
	given := slices.DeleteFunc([]string{"states", "blocks", "remove"}, func(name string) bool { return !c.Has(name) })
	if len(given) > 1 {
		c.Blame(given[1], "%s= and %s= both say what to remove. Leave one of them out", given[0], given[1])
	}
	switch {
	case c.Has("states"):
		states = adapt.States(c, "states", c.Value("states"), size)
		return func(i, j int, shifts []operator.Factor) operator.Fate {
			inside := slices.Contains(states, i)
			switch {
			case inside != slices.Contains(states, j):
				return operator.Remove
			case inside && operator.ShiftKey(shifts) != "":
				return operator.ByEnergy
			}
			return operator.Keep
		}, states
	case c.Has("blocks"):
		blockOf := make([]int, size) // the rows that are not listed are block 0
		for b, block := range c.List("blocks") {
			for _, i := range adapt.States(c, "blocks", block, size) {
				if blockOf[i] != 0 {
					c.Blame("blocks", "state %d is in two blocks. Remove it from one", i+1)
				}
				blockOf[i] = b + 1
			}
		}
		return removing(func(i, j int, _ []operator.Factor) bool { return blockOf[i] != blockOf[j] }), nil
	case c.Has("remove"):
		return readRemoved(c, h), nil
	}
	return func(int, int, []operator.Factor) operator.Fate { return operator.ByEnergy }, nil
}

func removing(goes func(i, j int, shifts []operator.Factor) bool) operator.Rule {
	return func(i, j int, shifts []operator.Factor) operator.Fate {
		if goes(i, j, shifts) {
			return operator.Remove
		}
		return operator.Keep
	}
}

// readRemoved takes pairs of rows, and operators. Each stands for its adjoint too.
func readRemoved(c *command.Call, h *hamiltonian) operator.Rule {
	pairs, shifts := map[[2]int]bool{}, map[string]bool{}
	for _, item := range c.List("remove") {
		x, isOperator := command.As[*operator.Operator](item)
		if !isOperator {
			pair := adapt.States(c, "remove", item, len(h.terms[0]))
			if len(pair) != 2 {
				c.Blame("remove", "%s is neither a pair of states nor an operator. Write remove=[[1, 3]] or remove=[a^2]",
					c.Brief(item))
			}
			pairs[[2]int(pair)], pairs[[2]int{pair[1], pair[0]}] = true, true
			continue
		}
		for _, t := range slices.Concat(x.Terms, h.Ring.Adjoint(x).Terms) {
			if !t.Shifts() {
				c.Blame("remove", "the term %s changes no occupation, so no rotation removes it", c.Brief(t.Operator()))
			}
			shifts[operator.ShiftKey(t.Factors)] = true
		}
	}
	return removing(func(i, j int, factors []operator.Factor) bool {
		return pairs[[2]int{i, j}] || shifts[operator.ShiftKey(factors)]
	})
}

func levelEnergy(c *command.Call) value.Value {
	h, modes := readHamiltonian(c), readModes(c)
	start := quantum.Start{Ring: h.Ring, Modes: modes, Occupations: readOccupations(c, modes)}
	for _, m := range h.terms {
		start.Terms = append(start.Terms, m[0][0])
	}
	at := map[string]value.Value{}
	for i, m := range modes {
		if at[m.Symbol] = start.Occupations[i]; h.Place.Holds(c.Alg, start.Occupations[i]) {
			c.Blame("occupations", "an occupation cannot depend on a small parameter")
		}
	}
	for _, m := range h.Ring.Modes(start.Terms...) {
		switch {
		case m.Kind == operator.Free:
			c.Blame("H", "%s has no occupations, so no state is a level of H. Use effective", modeName(c, m))
		case at[m.Symbol] == nil:
			c.Blame("modes", "H also acts on %s. List it, with its occupation", modeName(c, m))
		}
	}
	energies := start.Level()
	c.Restate(at)
	term := func(n int) operator.Matrix { return operator.Matrix{{operator.Constant(energies[n])}} }
	return claim.Value(c, h.series(h.Grading, term), func(v claim.Part) {
		v.ProvesProvisos()
		var shown, divisors []scalar.Scalar
		for _, m := range h.read(v, h.Grading, term) {
			x, ok := h.Ring.AsScalar(m[0][0])
			if !ok || !value.IsSeries(v.Value()) {
				v.Fail("should be a series of scalars")
			}
			shown = append(shown, x)
		}
		vector := start.Vector()
		verify.OperatorChecks{Ring: h.Ring}.Level(start.Terms, modes, start.Occupations, shown, vector)
		for _, component := range slices.Concat(vector...) {
			divisors = append(divisors, h.Ring.Divisors(operator.Constant(component.Value))...)
		}
		h.require(v, divisors)
	})
}
