package forms

import (
	"errors"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/primary"
	"github.com/laurent/laurent/cas/internal/analysis/solve"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A generalRule is what cases knows of a command that is not a normal form. Without its functions, the whole result
// must hold throughout a case, and is shown in the table.
type generalRule struct {
	// heading is that of the answers in the table.
	heading string
	// admit refuses the arguments that cannot be split.
	admit func(c *command.Call)
	// essence returns the parts of a result that hold throughout its case. The others have provisos of their own.
	essence func(c *command.Call, result value.Value) value.Value
	show    func(c *command.Call, result value.Value) render.Node
	// formula writes the result of a call at a point in all the parameters, if lifting its scalars would not do.
	formula func(c *command.Call, lift func(scalar.Scalar) scalar.Scalar) value.Value
	// refused returns what must not vanish for a refusal to stand, if the call leaves no such provisos.
	refused func(c *command.Call) []scalar.Scalar
}

const generalNames = "eigen, effective, puiseux, laurent_inverse, local_smith, newton_polygon, katz, " +
	"formal_solutions, characteristic_class, outer_solutions, gcd, solve, expm, logm, sqrtm, matrix_power or funm"

func generalRules() map[string]generalRule {
	return map[string]generalRule{
		"eigen":                {heading: "values", admit: admitLevels, essence: eigenEssence, show: showEigen},
		"effective":            {heading: "H", admit: admitLevels, essence: effectiveEssence, show: showPart("H")},
		"puiseux":              {heading: "roots", essence: rootsEssence},
		"laurent_inverse":      {heading: "inverse", admit: refuseNear},
		"local_smith":          {heading: "exponents"},
		"newton_polygon":       {heading: "edges", essence: polygonEssence, show: showPolygon},
		"katz":                 {heading: "slope"},
		"formal_solutions":     {heading: "solutions", essence: formalEssence, show: showFormal},
		"characteristic_class": {heading: "class", essence: classEssence},
		"outer_solutions":      {heading: "solutions", essence: outerEssence, show: showPart("solutions")},
		"gcd":                  {heading: "gcd", admit: requireVariable},
		"solve":                solveRule(),
		"matrix_power":         functionRule("power"),
		"expm":                 functionRule("exponential"),
		"logm":                 functionRule("logarithm"),
		"sqrtm":                functionRule("root"),
		"funm":                 functionRule("function"),
	}
}

// otherParts are those of the results that are in no essence, and do not follow from one.
var otherParts = []string{"vectors", "missing", "branches", "radii", "U", "generator", "basis", "lowdin", "exact",
	"restraining_index"}

// undefined is the result where a denominator of the input vanishes for all values of the variables.
const undefined = "undefined"

// refusal returns the word for a failure that is an answer, as "singular" is for a matrix with no inverse.
func refusal(err error) (word string, isAnswer bool) {
	switch {
	case errors.Is(err, resolvent.ErrSingular):
		return singular, true
	case errors.Is(err, primary.ErrUndefined):
		return "none", true
	case errors.Is(err, solve.ErrInfinite):
		return "infinitely many", true
	case errors.As(err, new(*adapt.Degeneracy)):
		return "degenerate", true
	case errors.Is(err, equation.ErrNoDerivative), errors.Is(err, adapt.ErrNoUnknown):
		return "no equation", true
	}
	return "", false
}

// admitLevels refuses levels= unless the chosen levels are told from the others at order 0, by numbers.
func admitLevels(c *command.Call) {
	if !c.Has("levels") {
		return
	}
	a, apart := c.Alg.Aside(), false
	quietly(c, func() {
		work.Succeeds(func() {
			start := c.With(adapt.PointOfExpansion(c))
			inputs, variables := inputsOf(start)
			apart = !slices.ContainsFunc(slices.Concat(seq.Map(inputs, a.Symbols)...), func(name string) bool {
				return !slices.Contains(variables, name)
			}) && (c.Name() == "effective" || levelsApart(start))
		})
	})
	if !apart {
		c.Blame("levels", "which level is at a place depends on the signs of the parameters, so levels= cannot be "+
			"split here. Choose with near=, or leave it out")
	}
}

// levelsApart takes a call of eigen on numbers, and reports whether no other level has the real part of a chosen one.
func levelsApart(c *command.Call) bool {
	a, all := c.Alg.Aside(), c.Copy()
	all.Remove("levels")
	starts := seq.Map(itemsOf(partNamed("values")(c, all.Run())), func(v value.Value) scalar.Scalar {
		if s, isSeries := c.AsSeries(v); isSeries {
			v = s.Truncate()
		}
		x, _ := value.AsScalar(v)
		return a.Re(x)
	})
	chosen := adapt.Places(c, len(starts))
	for i, x := range starts {
		ties := func(j int) bool { return a.Equal(x, starts[j]) }
		if !slices.Contains(chosen, i) && slices.ContainsFunc(chosen, ties) {
			return false
		}
	}
	return true
}

func refuseNear(c *command.Call) {
	if c.Has("near") {
		c.Blame("near", "near= finds the point from numbers, so it cannot be split. Give the point with at=")
	}
}

// requireReal refuses the pseudo-inverse for complex parameters, since it holds their conjugates.
func (g *generalProblem) requireReal() {
	if c := g.call; c.Name() == "laurent_inverse" && !command.IsSquare(c.Value("F")) &&
		slices.ContainsFunc(g.space.Parameters(), func(name string) bool { return !g.space.IsReal(name) }) {
		c.Blame("F", "the pseudo-inverse of a matrix that is not square can be split only for real parameters. "+
			"Give real=true, and write a complex one as u + I*v")
	}
}

func requireVariable(c *command.Call) {
	if c.Scalar("p"); !c.Has("var") {
		work.Fail("gcd needs its variable here, since all other symbols are parameters. Write gcd(p, q, var=x)")
	}
}

func recordOf(v value.Value) *value.Record {
	r, ok := value.Bare(v).(*value.Record)
	if !ok {
		work.Fail("%s stands in the place of a record", value.Describe(v))
	}
	return r
}

func itemsOf(v value.Value) value.List {
	list, ok := value.AsList(v)
	if !ok {
		work.Fail("%s stands in the place of a list", value.Describe(v))
	}
	return list
}

func partNamed(name string) func(*command.Call, value.Value) value.Value {
	return func(c *command.Call, result value.Value) value.Value { return c.Field(recordOf(result), name) }
}

func showPart(name string) func(*command.Call, value.Value) render.Node {
	return func(c *command.Call, result value.Value) render.Node { return c.Display(partNamed(name)(c, result)) }
}

// partsOf returns some parts of a record, with nil for one that it lacks or refuses to compute.
func partsOf(c *command.Call, v value.Value, names ...string) value.List {
	r := recordOf(v)
	return seq.Map(names, func(name string) (part value.Value) {
		work.Succeeds(func() { part = c.Field(r, name) })
		return part
	})
}

// eigenEssence has the values. Without a small parameter those hold everywhere, and the defects decide.
func eigenEssence(c *command.Call, result value.Value) value.Value {
	values := itemsOf(partNamed("values")(c, result))
	if c.Takes("k") {
		return unordered(values)
	}
	var defective unordered
	for _, place := range itemsOf(partNamed("missing")(c, result)) {
		if i, _ := value.AsInt(place); 0 < i && i <= len(values) {
			defective = append(defective, values[i-1])
		}
	}
	return value.List{unordered(values), defective}
}

func showEigen(c *command.Call, result value.Value) render.Node {
	values := showPart("values")(c, result)
	if c.Takes("k") {
		return values
	}
	switch n := len(itemsOf(partNamed("missing")(c, result))); n {
	case 0:
		return values
	case 1:
		return render.Phrase(values, render.Text(", a vector missing"))
	default:
		return render.Phrase(values, render.Text(fmt.Sprintf(", %d vectors missing", n)))
	}
}

// effectiveEssence has H. A basis that the solver chooses is orthonormal only where the matrix is Hermitian.
func effectiveEssence(c *command.Call, result value.Value) value.Value {
	h := partNamed("H")(c, result)
	if !c.Has("near") && !c.Has("subspace") {
		return h
	}
	var diagonal value.List
	for i, row := range itemsOf(h) {
		if entries := itemsOf(row); i < len(entries) {
			diagonal = append(diagonal, entries[i])
		}
	}
	return value.List{value.Int(len(diagonal)), c.Sum(diagonal), choice{h}}
}

func rootsEssence(_ *command.Call, result value.Value) value.Value { return unordered(itemsOf(result)) }

func polygonEssence(c *command.Call, result value.Value) value.Value {
	parts := partsOf(c, result, "slopes", "vertices", "polynomials")
	if !c.Takes("eq") || isScalarEquation(c.Record("eq")) || !c.Contains(itemsOf(parts[0]), value.Int(0)) {
		return parts
	}
	// A system has its exponents only up to integers.
	polynomials := append(value.List{}, itemsOf(parts[2])...)
	polynomials[0] = class{value.List{polynomials[0], value.Int(0)}, c.Symbol("var"), adapt.OwnSymbol}
	return value.List{parts[0], parts[1], polynomials}
}

func isScalarEquation(r *value.Record) bool { return r.Data.(*equation.Equation).IsScalar() }

func showPolygon(c *command.Call, result value.Value) render.Node {
	parts := partsOf(c, result, "slopes", "polynomials")
	var edges []render.Node
	for i, slope := range itemsOf(parts[0]) {
		edges = append(edges,
			render.Phrase(render.Text("slope "), c.Display(slope), render.Text(": "), c.Display(itemsOf(parts[1])[i])))
	}
	if edges == nil {
		return render.Text("none")
	}
	return joinedBy(", ", edges)
}

func formalEssence(c *command.Call, result value.Value) value.Value {
	basis := unordered(seq.Map(itemsOf(partNamed("solutions")(c, result)), func(solution value.Value) value.Value {
		return partsOf(c, solution, "Q", "exponent", "logs", "series")
	}))
	if !hasParticular(result) {
		return basis
	}
	return value.List{basis, partNamed("particular")(c, result)}
}

func hasParticular(result value.Value) bool {
	r, ok := command.As[*value.Record](result)
	return ok && slices.Contains(r.Names(), "particular")
}

func showFormal(c *command.Call, result value.Value) render.Node {
	if !hasParticular(result) {
		return showBasis(c, result)
	}
	return render.Phrase(showBasis(c, result), render.Text(", particular "), showPart("particular")(c, result))
}

// showBasis names the logarithms too, since they may start beyond the order.
func showBasis(c *command.Call, result value.Value) render.Node {
	solutions := itemsOf(partNamed("solutions")(c, result))
	logs := seq.Map(solutions, func(solution value.Value) value.Value { return partsOf(c, solution, "logs")[0] })
	switch {
	case logs[0] == nil:
		return render.Phrase(c.Display(solutions), render.Text(", perhaps with later logarithms"))
	case c.Equal(c.Sum(logs), value.Int(0)):
		return c.Display(solutions)
	}
	return render.Phrase(c.Display(solutions), render.Text(", logs "), c.Display(value.List(logs)))
}

func classEssence(c *command.Call, result value.Value) value.Value {
	x, _ := value.AsSymbol(c.Field(c.Record("eq"), "variable"))
	return class{value.List{result, c.Value("at")}, c.Symbol("lambda"), x}
}

func outerEssence(c *command.Call, result value.Value) value.Value {
	return unordered(seq.Map(itemsOf(partNamed("solutions")(c, result)), func(solution value.Value) value.Value {
		return value.List{partsOf(c, solution, "dQ", "logderivative"), choice(partsOf(c, solution, "Q", "amplitude"))}
	}))
}
