package command

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var equationCommands = []Command{
	{
		Usage: "ode(equation: relation, y: symbol, x: symbol)",
		Help: "A linear homogeneous equation for the function `y` of `x`, written with primes, as `lhs == rhs` or as an expression that is zero. " +
			"Its `.matrix` is that of the system for `[y, y', ...]`.",
		Example: "ode(y'' == x*y, y, x).matrix",
		Output:  "[[0, 1], [x, 0]]",
		Run:     func(c *Call) value.Value { return c.equationRecord(c.scalarEquation()) },
	},
	{
		Usage:   "ode(M: matrix, x: symbol)",
		Help:    "The system `F' = M*F`. Its `.matrix` is `M`.",
		Example: "ode([[0, 1], [1/x, 0]], x)",
		Output:  "ode([[0, 1], [1/x, 0]], x)",
		Run: func(c *Call) value.Value {
			return c.equationRecord(&equation{symbol: c.Symbol("x"), rows: c.systemMatrix("M")})
		},
	},
	{
		Usage:   "operator(A: matrix, x: symbol)",
		Help:    "The operator `x d/dx + A`, which is the system `ode(-A/x, x)`.",
		Example: "operator([[1, x], [0, 2]], x).matrix",
		Output:  "[[-1/x, -1], [0, -2/x]]",
		Run: func(c *Call) value.Value {
			x := c.Symbol("x")
			return c.equationRecord(&equation{symbol: x, rows: c.scaled(c.systemMatrix("A"), c.Alg.Neg(c.Alg.Inv(c.Alg.Symbol(x)))), isOperator: true})
		},
	},
	{
		Usage:   "gauge(eq: equation, T: matrix)",
		Help:    "The system for `G`, where `F = T*G`.",
		Example: "gauge(ode([[0, 1], [0, 0]], x), [[x, 0], [0, 1]]).matrix",
		Output:  "[[-1/x, 1/x], [0, 0]]",
		Run: func(c *Call) value.Value {
			return c.equationRecord(c.gauged(c.Equation("eq"), c.Matrix("T")))
		},
	},
}

// An equation is the system F' = rows*F. It is immutable.
type equation struct {
	symbol     string // the independent variable
	rows       [][]scalar.Scalar
	isOperator bool // shown as x d/dx + A

	// A scalar equation also has an unknown y, and the sum of coeffs[i] times its i-th derivative
	// is zero. F is then [y, y', ...].
	unknown string
	coeffs  []scalar.Scalar
}

func (e *equation) isScalar() bool { return e.coeffs != nil }

// withMatrix returns another system in the same variable, which is shown in the same way.
func (e *equation) withMatrix(rows [][]scalar.Scalar) *equation {
	return &equation{symbol: e.symbol, rows: rows, isOperator: e.isOperator}
}

// Equation returns an argument that is an equation.
func (c *Call) Equation(name string) *equation { return c.Record(name).Data.(*equation) }

// equationRecord returns an equation as a value.
func (c *Call) equationRecord(e *equation) *value.Record {
	r := value.NewRecord("equation").Set("matrix", e.rows)
	r.Data, r.ReadsBack, r.Show = e, true, func() render.Node { return c.showEquation(e) }
	return r
}

// companionEquation returns the scalar equation with these coefficients, the last not zero.
func (c *Call) companionEquation(coeffs []scalar.Scalar, unknown, symbol string) *equation {
	n := len(coeffs) - 1
	c.Allow(float64(n) * float64(n))
	rows := make([][]scalar.Scalar, n)
	for i := range n - 1 {
		rows[i] = make([]scalar.Scalar, n)
		rows[i][i+1] = scalar.Int(1)
	}
	factor := c.Alg.Neg(c.Alg.Inv(coeffs[n]))
	rows[n-1] = mapSlice(coeffs[:n], func(a scalar.Scalar) scalar.Scalar { return c.Alg.Mul(a, factor) })
	return &equation{symbol: symbol, rows: rows, unknown: unknown, coeffs: coeffs}
}

func derivativeName(y string, order int) string { return y + strings.Repeat("'", order) }

// scalarEquation reads the arguments of ode(equation, y, x).
func (c *Call) scalarEquation() *equation {
	f, y, x := c.Scalar("equation"), c.Symbol("y"), c.Symbol("x")
	if y == x {
		c.Blame("x", "the unknown and the variable are both %s. Write ode(equation, unknown, variable)", x)
	}
	order, zeros := 0, map[string]scalar.Scalar{}
	for _, name := range c.Alg.Symbols(f) {
		if stem := strings.TrimRight(name, "'"); stem == y {
			order, zeros[name] = max(order, len(name)-len(stem)), scalar.Scalar{}
		} else if stem != name {
			c.Blame("equation", "%s is a derivative of %s, but the unknown is %s. For a known function write diff(...), and for several unknowns ode(M, %s)", name, stem, y, x)
		}
	}
	if order == 0 {
		c.Blame("equation", "%s has no derivative of %s. Write them with primes, as in %[2]s'' + %s*%[2]s", c.Brief(f), y, x)
	}
	coeffs := make([]scalar.Scalar, order+1)
	for i := range slices.Backward(coeffs) {
		coeffs[i] = c.linearCoeff(f, derivativeName(y, i), zeros)
	}
	if rest := c.Alg.Subs(f, zeros); !c.Alg.IsZero(rest) {
		c.Blame("equation", "the equation is not homogeneous: the term %s has no %s. Drop it, or divide by it and differentiate once", c.Brief(rest), y)
	}
	return c.companionEquation(coeffs, y, x)
}

// linearCoeff returns the coefficient in f of one of the unknowns, and fails unless it holds none of them.
func (c *Call) linearCoeff(f scalar.Scalar, name string, unknowns map[string]scalar.Scalar) scalar.Scalar {
	holdsUnknown := func(g scalar.Scalar) bool {
		return slices.ContainsFunc(c.Alg.Symbols(g), func(s string) bool { _, ok := unknowns[s]; return ok })
	}
	refuse := func(term scalar.Scalar) {
		c.Blame("equation", "the equation is not linear, because of the term %s. Only linear equations can be solved: linearise it about a known solution", c.Brief(term))
	}
	byPower, ok := c.Alg.Coeffs(f, name)
	if !ok {
		refuse(c.nonPolynomialPart(f, name))
	}
	if degree := len(byPower) - 1; degree < 1 {
		return scalar.Scalar{}
	} else if degree > 1 {
		refuse(c.Alg.Mul(byPower[degree], c.Alg.PowInt(c.Alg.Symbol(name), degree)))
	}
	if holdsUnknown(byPower[1]) {
		part := byPower[1]
		for _, other := range c.Alg.Symbols(part) {
			if _, unknown := unknowns[other]; unknown {
				if terms, ok := c.Alg.Coeffs(part, other); ok {
					part = c.Alg.Sub(part, terms[0])
				}
				break
			}
		}
		refuse(c.Alg.Mul(part, c.Alg.Symbol(name)))
	}
	return byPower[1]
}

// nonPolynomialPart returns what is left of f without its terms in the other derivatives, as far
// as it is linear in them.
func (c *Call) nonPolynomialPart(f scalar.Scalar, name string) scalar.Scalar {
	for _, other := range c.Alg.Symbols(f) {
		if terms, ok := c.Alg.Coeffs(f, other); ok && len(terms) > 1 && strings.TrimRight(other, "'") == strings.TrimRight(name, "'") &&
			!c.Alg.IsPolynomial(terms[0], name) {
			f = terms[0]
		}
	}
	return f
}

// systemMatrix returns an argument that must be the matrix of a system.
func (c *Call) systemMatrix(param string) [][]scalar.Scalar {
	rows := c.Matrix(param)
	if len(rows) != len(rows[0]) {
		c.Blame(param, "%s is %s, but a system needs a square matrix: one row and one column for each unknown", param, value.Describe(c.Value(param)))
	}
	return rows
}

func (c *Call) scaled(rows [][]scalar.Scalar, factor scalar.Scalar) [][]scalar.Scalar {
	return mapRows(rows, func(x scalar.Scalar) scalar.Scalar { return c.Alg.Mul(x, factor) })
}

// operatorMatrix returns the A of x d/dx + A.
func (c *Call) operatorMatrix(e *equation) [][]scalar.Scalar {
	return c.scaled(e.rows, c.Alg.Neg(c.Alg.Symbol(e.symbol)))
}

// gauged returns the system for G, where F = T G. Its matrix is T⁻¹(M T - T').
// Factors of det T that hold its variable, or one of the others, give no proviso.
func (c *Call) gauged(e *equation, rows [][]scalar.Scalar, others ...string) *equation {
	if n := len(e.rows); len(rows) != n || len(rows[0]) != n {
		c.Blame("T", "T is a %dx%d matrix, but the system has size %d. It must be %[3]dx%[3]d", len(rows), len(rows[0]), n)
	}
	frame := c.Frame(e.rows, rows)
	k, m, t := frame.Field(), value.MatrixIn(frame, e.rows), value.MatrixIn(frame, rows)
	det := t.Det()
	if !field.Nonzero(k, det) {
		c.Blame("T", "T is singular: it takes %s to zero. A gauge transformation must be invertible", c.Brief(frame.OutAll(t.Kernel().Col(0))))
	}
	c.nonzeroBesides(frame.Out(det), append(others, e.symbol)...)
	result, _ := t.Solve(m.Mul(t).Sub(t.Map(k, frame.Derivation(e.symbol))))
	return e.withMatrix(value.MatrixOut(frame, result))
}

// nonzeroBesides notes the factors of f that are free of some variables.
func (c *Call) nonzeroBesides(f scalar.Scalar, variables ...string) {
	isVariable := func(name string) bool { return slices.Contains(variables, name) }
	if len(slices.DeleteFunc(c.Alg.Symbols(f), isVariable)) > 0 {
		c.Nonzero(slices.DeleteFunc(c.Alg.Provisos(f), func(p scalar.Scalar) bool { return slices.ContainsFunc(c.Alg.Symbols(p), isVariable) })...)
	}
}

// showEquation typesets an equation as mathematics. Its plain form is the call that makes it.
func (c *Call) showEquation(e *equation) render.Node {
	x := render.Symbol(e.symbol)
	derivative := func(of ...render.Node) render.Node {
		return render.Quotient(render.Phrase(render.Text("d"), render.Phrase(of...)), render.Phrase(render.Text("d"), x))
	}
	switch {
	case e.isScalar():
		var terms []render.Node
		for i, a := range slices.Backward(e.coeffs) {
			terms = append(terms, render.Product(c.Display(a), render.Symbol(derivativeName(e.unknown, i))))
		}
		sum := render.Sum(terms...)
		return render.Alternative(render.Call("ode", sum, render.Symbol(e.unknown), x), render.Relation(sum, "=", render.Int(0)))
	case e.isOperator:
		a := c.Display(c.operatorMatrix(e))
		return render.Alternative(render.Call("operator", a, x), render.Phrase(x, render.Sum(derivative(), a)))
	}
	m := c.Display(e.rows)
	return render.Alternative(render.Call("ode", m, x), render.Relation(derivative(render.Symbol("F")), "=", render.Product(m, render.Symbol("F"))))
}
