package differential

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A linearReader reads expressions in unknown functions and their primed derivatives.
type linearReader struct {
	*command.Call
	param    string
	unknowns []string
	symbol   string
}

func newLinearReader(c *command.Call, param string, unknowns ...string) linearReader {
	x := c.Symbol("x")
	if slices.Contains(unknowns, x) {
		c.Blame("x", "%s is both an unknown and the variable. Write ode(equation, unknown, variable)", x)
	}
	for _, name := range append(unknowns, x) {
		if stem(name) != name {
			work.Fail("%s is a derivative, so it cannot be an unknown or the variable. Write %s", name, stem(name))
		}
	}
	return linearReader{c, param, unknowns, x}
}

func derivativeName(y string, order int) string { return y + strings.Repeat("'", order) }

// stem returns a name without its primes.
func stem(name string) string { return strings.TrimRight(name, "'") }

// derivativesIn returns the unknowns and their derivatives in f.
func (r linearReader) derivativesIn(f scalar.Scalar) []string {
	return slices.DeleteFunc(r.Alg.Symbols(f), func(name string) bool {
		return !slices.Contains(r.unknowns, stem(name))
	})
}

// rightSide is the key of the term without an unknown, once that is moved to the right.
const rightSide = "the right side"

// terms returns the coefficient of each derivative in f, which must be linear, and the right side.
func (r linearReader) terms(f scalar.Scalar) map[string]scalar.Scalar {
	for _, name := range r.Alg.Symbols(f) {
		if stem(name) != name && stem(name) == r.symbol {
			r.Blame("x", "%s is a derivative of %s, which is given as the variable. "+
				"Write ode(equation, unknown, variable)", name, r.symbol)
		}
		if stem(name) != name && !slices.Contains(r.unknowns, stem(name)) {
			r.Blame(r.param, "%s is a derivative of %s, which is not an unknown. "+
				"For a known function write diff(...), and for several unknowns ode([...], [%s, %[2]s], %[4]s)",
				name, stem(name), strings.Join(r.unknowns, ", "), r.symbol)
		}
	}
	terms, fault := map[string]scalar.Scalar{}, scalar.Scalar{}
	for _, name := range slices.Backward(r.derivativesIn(f)) {
		byPower, ok := r.Alg.Coeffs(f, name)
		if !ok || len(byPower) < 2 {
			continue
		}
		degree := len(byPower) - 1
		if part := r.dependentPart(byPower[degree]); degree == 1 && part.IsPlainZero() {
			terms[name], f = byPower[1], byPower[0]
		} else if degree == 1 {
			fault = r.Alg.Mul(part, r.Alg.Symbol(name))
		} else {
			fault = r.Alg.Mul(byPower[degree], r.Alg.PowInt(r.Alg.Symbol(name), degree))
		}
	}
	if len(r.derivativesIn(f)) > 0 {
		if fault.IsPlainZero() {
			fault = f
		}
		r.Blame(r.param, "the equation is not linear, because of the term %s. "+
			"Only linear equations can be solved: linearise it about a known solution", r.Brief(fault))
	}
	terms[rightSide] = r.Alg.Neg(f)
	return terms
}

// dependentPart returns f without its terms that plainly hold no unknown.
func (r linearReader) dependentPart(f scalar.Scalar) scalar.Scalar {
	free := f
	for _, name := range r.derivativesIn(f) {
		byPower, ok := r.Alg.Coeffs(free, name)
		if !ok || len(byPower) == 0 {
			return f
		}
		free = byPower[0]
	}
	return r.Alg.Sub(f, free)
}

// order returns that of the highest derivative of an unknown in some equations, which must have one.
func (r linearReader) order(y string, equations ...map[string]scalar.Scalar) (order int) {
	for _, terms := range equations {
		for name := range terms {
			if stem(name) == y {
				order = max(order, len(name)-len(y))
			}
		}
	}
	if order == 0 {
		r.Blame(r.param, "there is no derivative of %s. Write them with primes, as in %[1]s'' + %s*%[1]s", y, r.symbol)
	}
	return order
}

// scalarEquation reads the arguments of ode(equation, y, x).
func scalarEquation(c *command.Call) value.Value {
	y := c.Symbol("y")
	r := newLinearReader(c, "equation", y)
	terms := r.terms(c.Scalar("equation"))
	coeffs := seq.Map(matrix.Span(0, r.order(y, terms)+1), func(i int) scalar.Scalar {
		return terms[derivativeName(y, i)]
	})
	return Record(c, equation.Companion(c.Alg, coeffs, y, r.symbol).WithRight(c.Alg, terms[rightSide]))
}

// coupledEquations solves the equations for the highest derivatives. The lower ones make up F.
func coupledEquations(c *command.Call) value.Value {
	r := newLinearReader(c, "equations", c.Symbols("unknowns")...)
	equations := seq.Map(c.Vector("equations"), r.terms)
	if len(equations) != len(r.unknowns) {
		c.Blame("equations", "there must be one equation for each of the %d unknowns, not %d", len(r.unknowns),
			len(equations))
	}
	var states, highest []string
	for _, y := range r.unknowns {
		order := r.order(y, equations...)
		states = append(states, seq.Map(matrix.Span(0, order), func(i int) string { return derivativeName(y, i) })...)
		highest = append(highest, derivativeName(y, order))
	}
	c.Allow(float64(len(states)) * float64(len(states)))
	coefficients := func(names []string) [][]scalar.Scalar {
		return seq.Map(equations, func(terms map[string]scalar.Scalar) []scalar.Scalar {
			return seq.Map(names, func(name string) scalar.Scalar { return terms[name] })
		})
	}
	frame := c.Frame(coefficients(highest), coefficients(states))
	leading := value.MatrixIn(frame, coefficients(highest))
	if !field.Nonzero(frame.Field(), leading.Det()) {
		c.Blame("equations", "the equations cannot be solved for %s. Eliminate one of these between them first",
			strings.Join(highest, ", "))
	}
	inverse := leading.Inverse()
	solved := value.MatrixOut(frame, inverse.Mul(value.MatrixIn(frame, coefficients(states))).Neg())
	right := equation.Product(c.Alg, frame.OutRows(inverse), slices.Concat(coefficients([]string{rightSide})...))
	rows, forcing := make([][]scalar.Scalar, len(states)), make([]scalar.Scalar, len(states))
	for i, name := range states {
		if j := slices.Index(highest, name+"'"); j >= 0 {
			rows[i], forcing[i] = solved[j], right[j]
		} else {
			rows[i] = make([]scalar.Scalar, len(states))
			rows[i][i+1] = scalar.Int(1)
		}
	}
	return Record(c, (&equation.Equation{Symbol: r.symbol, Rows: rows, States: states}).WithForcing(forcing))
}
