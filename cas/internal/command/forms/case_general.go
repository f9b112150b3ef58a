package forms

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A generalProblem is a call that cases runs again on each special set, as the user would with subs. It knows the
// solver only by its results and their provisos.
type generalProblem struct {
	rule generalRule
	call *command.Call
	// variables are the symbols that are no parameters.
	variables []string
	// inputs are the scalars of the arguments.
	inputs []scalar.Scalar
	// facts are those under which the cases were made.
	facts *scalar.Facts

	space *locus.Space
	// checking is the same over the space of the checks.
	checking func() *locus.Space
}

func newGeneralProblem(call *command.Call, rule generalRule) *generalProblem {
	if call.Given("digits") {
		call.Blame("digits", "digits= is for numbers, and cases is exact. "+
			"Leave it out, and use approx on what pick gives")
	}
	if rule.admit != nil {
		rule.admit(call)
	}
	call.PrepareOnce()
	call.Rewrite(func(v value.Value) value.Value {
		if m, isSparse := value.AsSparse(v); isSparse { // the solvers of sparse matrices do not name all their gaps
			return m.Dense()
		}
		return v
	})
	g := &generalProblem{rule: rule, call: call, facts: call.Alg.Facts()}
	g.inputs, g.variables = inputsOf(call)
	return g
}

// inputsOf returns the scalars in the arguments of a call, and its variables.
func inputsOf(call *command.Call) (inputs []scalar.Scalar, variables []string) {
	arguments, variables := call.Arguments()
	var gather func(v value.Value) value.Value
	gather = func(v value.Value) value.Value {
		if r, isRecord := v.(*value.Record); isRecord {
			for _, name := range definingParts(r) {
				value.Map(call.Field(r, name), gather)
			}
		} else if x, exact := value.AsScalar(v); exact {
			inputs = append(inputs, x)
		} else if value.IsEntry(v) {
			work.Fail("only exact scalars can be split, and %s is %s. Use truncate(...) for a series, "+
				"or matrix_of(...) for operators", call.Brief(v), value.Describe(v))
		}
		return v
	}
	value.Map(arguments, gather)
	return inputs, variables
}

// definingParts leaves out the matrix of a scalar equation, which is not defined where the order drops.
func definingParts(equation *value.Record) []string {
	names := []string{"matrix", "forcing"}
	if isScalarEquation(equation) {
		names = []string{"coefficients", "right"}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(equation.Names(), name) })
}

func (g *generalProblem) isVariable(name string) bool { return slices.Contains(g.variables, name) }

// generators returns the parameters and the constants of the input. A function of the parameters is refused,
// unless its expansion is rational in them, as that of cos(a*k) is.
func (g *generalProblem) generators() (xs []scalar.Scalar) {
	a, seen := g.call.Alg.Aside(), map[string]bool{}
	var input scalar.Scalar
	var add func(x scalar.Scalar)
	add = func(x scalar.Scalar) {
		for _, name := range x.Variables() {
			if seen[name] || g.isVariable(name) {
				continue
			}
			seen[name] = true
			h := a.Generator(name)
			parameters := slices.DeleteFunc(slices.Clone(h.Symbols), g.isVariable)
			if len(parameters) == len(h.Symbols) {
				if h.Kind != scalar.KindSymbol && len(parameters) > 0 {
					refuseInside(a, parameters[0], input)
				}
				xs = append(xs, a.Variable(h.Name))
				continue
			}
			// The coefficients of a function hold its value at the point.
			start, regular := g.atThePoint(a.Variable(h.Name))
			if regular && a.IsConstant(start) {
				add(start)
			}
			if len(parameters) > 0 && (!regular || !g.isAnalytic(h, start)) {
				refuseInside(a, parameters[0], input)
			}
			add(h.Arg)
		}
	}
	for _, input = range g.inputs {
		add(input)
	}
	return xs
}

// isAnalytic reports whether a function, with some value at the point, is a power series there at all values of the
// parameters, with coefficients that are polynomials in them.
func (g *generalProblem) isAnalytic(h *scalar.Generator, start scalar.Scalar) bool {
	a := g.call.Alg.Aside()
	if !a.IsConstant(start) || h.Path != nil || h.Kind == scalar.KindRoot || h.Kind == scalar.KindAbs {
		return false
	}
	return h.Kind != scalar.KindRadical || !start.IsPlainZero()
}

// atThePoint puts the point of the expansion for the small variables, if that is finite and x is defined there.
func (g *generalProblem) atThePoint(x scalar.Scalar) (start scalar.Scalar, regular bool) {
	values := adapt.PointOfExpansion(g.call)
	regular = values != nil && work.Succeeds(func() { start = g.call.Alg.Aside().Subs(x, values) })
	return start, regular
}

// poles returns the factors of the denominators of the input that are free of the variables.
func (g *generalProblem) poles() (poles []*poly.Poly) {
	a := g.call.Alg.Aside()
	var visit func(x scalar.Scalar)
	visit = func(x scalar.Scalar) {
		_, den := x.View()
		for _, d := range den {
			if f := a.FromPoly(d.Base); slices.ContainsFunc(a.Symbols(f), g.isVariable) {
				x = a.Mul(x, a.PowInt(f, d.Exp))
			}
		}
		num, _ := x.View()
		for _, name := range num.Vars() {
			if h := a.Generator(name); h.Kind != scalar.KindSymbol {
				visit(h.Arg)
			}
		}
		if len(den) > 0 {
			poles = append(poles, g.space.Undefined(x)...)
		}
	}
	for _, x := range g.inputs {
		visit(x)
	}
	return poles
}

// at runs the call with values for some parameters, and leaves its provisos. A refusal that is an answer becomes a
// word, and the call is then nil if it could not even be posed.
func (g *generalProblem) at(values map[string]scalar.Scalar) (call *command.Call, result value.Value) {
	err := work.Catch(func() {
		call = g.call.With(values)
		result = call.Run()
	})
	if degeneracy := (*adapt.Degeneracy)(nil); errors.As(err, &degeneracy) {
		call.Nonzero(degeneracy.Nonzero...)
	}
	if word, isAnswer := refusal(err); isAnswer {
		return call, word
	}
	if call == nil && errors.Is(err, work.ErrDivisionByZero) {
		return nil, undefined
	}
	if err != nil {
		work.Throw(err)
	}
	return call, result
}

// quietly runs f without its notes, and returns its provisos in place of leaving them.
func quietly(c *command.Call, f func()) []value.Proviso {
	mark, warn := c.Mark(), c.Warn
	defer func() { c.Warn = warn }()
	c.Warn = func(string) {}
	f()
	return c.Take(mark)
}

// essenceOf returns the parts of a result that are to hold throughout a case, apart from the lists that it holds.
func (g *generalProblem) essenceOf(call *command.Call, result value.Value) value.Value {
	if _, isWord := value.Bare(result).(string); !isWord && g.rule.essence != nil {
		result = g.rule.essence(call, result)
	}
	return mapScalars(g.call.Alg.Aside(), result, func(x scalar.Scalar) scalar.Scalar { return x })
}

// where runs f, and adds the values of a point to the message if it refuses.
func (g *generalProblem) where(p *locus.Point, f func()) {
	err := work.Catch(f)
	if !work.IsRefusal(err) || len(p.Values) == 0 {
		if err != nil {
			work.Throw(err)
		}
		return
	}
	work.FailAs(err, "%s: %s. To leave those values out, use nonzero=", g.describe(p),
		strings.TrimSuffix(err.Error(), "."))
}

func (g *generalProblem) describe(p *locus.Point) string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(p.Values)) {
		values = append(values, name+" = "+g.call.Brief(p.Values[name]))
	}
	if values == nil {
		return "for general values"
	}
	return "where " + strings.Join(values, ", ")
}
