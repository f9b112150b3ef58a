package operators

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/quantum"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// SolverCommands do perturbation theory on operators.
var SolverCommands = []command.Command{
	{
		Usage: "effective(H: operators, k: parameter|symbols, order=2: order|vector, states=: vector, " +
			"subspace=: matrix|vector, levels=: vector|scalar, near=: scalar, blocks=: list, remove=: list, at=: point|vector)",
		Help: "The Schrieffer-Wolff Hamiltonian `.H` of an operator, or a matrix of them, with no cutoff. It removes " +
			"every term that changes the energy at order 0, where `H` must be a function of the number operators. " +
			"With `states`, `subspace`, `levels` or `near`, `.H` is that block of a matrix, whose own couplings stay unless " +
			"they change an occupation and the energy. With `blocks`, only the couplings between blocks go. `remove` lists " +
			"the only ones to go, as pairs of rows or as operators such as `a^2`.",
		Example: "a = boson(\"a\")\neffective(number(a) + g*(a + dagger(a))^3, g).H",
		Output:  "number(a) + (-30*number(a)^2 - 30*number(a) - 11)*g^2  # for small g through order 2",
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
	selection
	rotation *quantum.Rotation
}

func effectiveOperator(c *command.Call) value.Value {
	h := readHamiltonian(c)
	s := readSelection(c, h)
	problem := quantum.Problem{Ring: h.Ring, Terms: seq.Map(h.terms, s.change.In), Rule: s.rule}
	rotation, relative := problem.Rotation(s.states), h.Relative()
	terms := make([]operator.Matrix, h.Len())
	for n := range terms {
		terms[n] = rotation.K(n)
		if n > 0 {
			c.Nonzero(h.withoutGiven(rotation.Resonances(n))...)
		}
	}
	block := func(n int) operator.Matrix { return terms[n] }
	series := h.series(h.Grading, block)
	h.assumeDefined(h.Grading, block)

	whole := field.Lazy(func() *quantum.Rotation {
		if s.states == nil {
			return rotation
		}
		return problem.Rotation(nil)
	})
	u := func(n int) operator.Matrix { return s.change.Out(whole().U(n)) }
	generator := func(n int) operator.Matrix { return s.change.Out(whole().Generator(n)) }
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
	if s.basis != nil {
		r.Set("basis", s.basis).Showing("H", "basis")
	}
	r.Data = frame{h, s, rotation}
	return claim.Record(c, r, func(v claim.Part) {
		v.ProvesProvisos()
		checks := verify.OperatorChecks{Ring: h.Ring}
		k, rotated := h.read(v.Field("H"), h.Grading, block), h.read(v.Field("U"), relative, u)
		if s.basis != nil {
			checks.Inverses(s.change.Left, s.change.Right)
			v.Field("basis").Is(s.basis)
		}
		gaps := checks.Rotation(problem.Terms, k, seq.Map(rotated, s.change.In), s.states, s.rule)
		checks.Unitary(h.terms, rotated)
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
	terms = f.rotation.Transform(seq.Map(terms, f.change.In))
	block := func(n int) operator.Matrix { return terms[n] }
	h.assumeDefined(&g, block)
	return h.series(&g, block)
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
