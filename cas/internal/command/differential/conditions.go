package differential

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
)

// Conditions reads an argument of the kind initial, which must have as many conditions as the equation has solutions.
// Their coefficients, values and points may hold parameters.
func Conditions(c *command.Call, param string, eq *equation.Equation) []equation.Condition {
	conditions := readConditions(c, param, eq)
	requireCount(c, param, eq, conditions)
	return conditions
}

func requireCount(c *command.Call, param string, eq *equation.Equation, conditions []equation.Condition) {
	if n := len(eq.Rows); len(conditions) != n {
		fault := "few"
		if len(conditions) > n {
			fault = "many"
		}
		c.Blame(param, "too %s conditions: there must be as many as the order, which is %d, not %d", fault, n,
			len(conditions))
	}
}

// readConditions is Conditions for any number of them.
func readConditions(c *command.Call, param string, eq *equation.Equation) []equation.Condition {
	a := c.Alg
	differences, unknowns := c.InitialConditions(param)
	isUnknown := func(symbol string) bool { return unknowns[symbol].At != nil }
	constant := func(x scalar.Scalar) scalar.Scalar {
		if a.Depends(x, eq.Symbol) {
			c.Blame(param, "%s depends on the variable %s, but the solution is fixed by constants",
				c.Brief(x), eq.Symbol)
		}
		return x
	}
	conditions := make([]equation.Condition, len(differences))
	for i, f := range differences {
		for _, name := range slices.Sorted(maps.Keys(unknowns)) {
			if !a.Depends(f, name) {
				continue
			}
			line, ok := a.Coeffs(f, name)
			if !ok || len(line) != 2 || slices.ContainsFunc(a.Symbols(line[1]), isUnknown) {
				c.Blame(param, "the conditions must be linear in %s", name)
			}
			at := conditionPoint(c, param, unknowns[name].At)
			constant(at.Value)
			conditions[i].Terms = append(conditions[i].Terms,
				equation.Term{At: at, Entry: placeInState(c, param, eq, unknowns[name]), Coeff: constant(line[1])})
			f = line[0]
		}
		if conditions[i].Terms == nil {
			c.Blame(param, "condition %d holds no value of %s. Write one as in %s(0) == 1", i+1,
				strings.Join(stateNames(eq), " or "), stateNames(eq)[0])
		}
		conditions[i].Value = constant(a.Neg(f))
	}
	return conditions
}

// conditionPoint is pointOf that also takes symbols.
func conditionPoint(c *command.Call, param string, v value.Value) expand.Point {
	if x, ok := value.AsScalar(v); ok {
		return expand.Point{Value: x}
	}
	return pointOf(c, param, v)
}

// stateNames returns the names of the entries of F, or only F if they have none.
func stateNames(eq *equation.Equation) []string {
	switch {
	case eq.IsScalar():
		return seq.Map(matrix.Span(0, len(eq.Rows)), func(i int) string { return derivativeName(eq.Unknown, i) })
	case eq.States != nil:
		return eq.States
	}
	return []string{"F"}
}

func placeInState(c *command.Call, param string, eq *equation.Equation, unknown command.UnknownValue) int {
	names, named := stateNames(eq), eq.IsScalar() || eq.States != nil
	if i := slices.Index(names, unknown.Name); named && i >= 0 && unknown.Index == 0 {
		return i
	}
	// A system that has lost the names of its unknowns, as a saved one has, calls them F1, F2 and so on.
	index := unknown.Index
	if digits, numbered := strings.CutPrefix(unknown.Name, "F"); numbered && index == 0 {
		index, _ = strconv.Atoi(digits)
	}
	if !eq.IsScalar() && index > 0 && stem(unknown.Name) == unknown.Name {
		if index > len(eq.Rows) {
			c.Blame(param, "the system has %d unknowns, so there is none with the number %d", len(eq.Rows), index)
		}
		return index - 1
	}
	if !named {
		c.Blame(param, "the unknowns of this system have no names. "+
			"Give them all as a list, as in [F(0) == [1, 0]], or by their numbers, as in F2(1) == 0")
	}
	c.Blame(param, "the conditions must give values of %s, not of %s", strings.Join(names, ", "), unknown.Name)
	return 0
}
