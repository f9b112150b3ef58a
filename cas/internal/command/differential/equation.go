// Package differential declares differential equations, and the commands that study one near a point.
package differential

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var EquationCommands = []command.Command{
	{
		Usage: "ode(equation: relation, y: symbol, x: symbol)",
		Help: "A linear homogeneous equation for the function `y` of `x`, written with primes, as `lhs == rhs` or " +
			"as an expression that is zero. " +
			"Its `.coefficients` are those of `[y, y', ...]`, and its `.matrix` is that of the system for them.",
		Example: "ode(y'' == x*y, y, x).matrix",
		Output:  "[[0, 1], [x, 0]]",
		Run:     scalarEquation,
	},
	{
		Usage: "ode(equations: relations, unknowns: symbols, x: symbol)",
		Help: "The system for coupled equations of any order. " +
			"Its `F` has each unknown in turn, with its derivatives below the highest.",
		Example: "ode([u'' == x*v, v' == u], [u, v], x).matrix",
		Output:  "[[0, 1, 0], [0, 0, x], [1, 0, 0]]",
		Run:     coupledEquations,
	},
	{
		Usage:   "ode(M: matrix, x: symbol)",
		Help:    "The system `F' = M*F`. Its `.matrix` is `M`.",
		Example: "ode([[0, 1], [1/x, 0]], x)",
		Output:  "ode([[0, 1], [1/x, 0]], x)",
		Run: func(c *command.Call) value.Value {
			return Record(c, &equation.Equation{Symbol: c.Symbol("x"), Rows: systemMatrix(c, "M")})
		},
	},
	{
		Usage:   "operator(A: matrix, x: symbol)",
		Help:    "The operator `x d/dx + A`, which is the system `ode(-A/x, x)`.",
		Example: "operator([[1, x], [0, 2]], x).matrix",
		Output:  "[[-1/x, -1], [0, -2/x]]",
		Run: func(c *command.Call) value.Value {
			x := c.Symbol("x")
			return Record(c, &equation.Equation{Symbol: x,
				Rows:       linear.Scaled(c.Alg, systemMatrix(c, "A"), c.Alg.Neg(c.Alg.Inv(c.Alg.Symbol(x)))),
				IsOperator: true})
		},
	},
	{
		Usage:   "gauge(eq: equation, T: matrix)",
		Help:    "The system for `G`, where `F = T*G`.",
		Example: "gauge(ode([[0, 1], [0, 0]], x), [[x, 0], [0, 1]]).matrix",
		Output:  "[[-1/x, 1/x], [0, 0]]",
		Run: func(c *command.Call) value.Value {
			return Record(c, Gauged(c, Argument(c, "eq"), c.Matrix("T")))
		},
	},
	{
		Usage:   "gauge(eq: equation, T: scalar)",
		Help:    "Takes the factor `T` out of the unknown. A scalar equation stays scalar.",
		Example: "gauge(ode(y'' + (1 - x^2)*y, y, x), exp(-x^2/2))",
		Output:  "ode(y'' - 2*x*y', y, x)",
		Run: func(c *command.Call) value.Value {
			return Record(c, rescaled(c, Argument(c, "eq"), c.Scalar("T")))
		},
	},
}

// Argument returns an argument that is an equation.
func Argument(c *command.Call, name string) *equation.Equation {
	return c.Record(name).Data.(*equation.Equation)
}

// Record returns an equation as a value.
func Record(c *command.Call, e *equation.Equation) *value.Record {
	r := value.NewRecord("equation").Set("matrix", e.Rows).Set("variable", c.Alg.Symbol(e.Symbol))
	if e.IsScalar() {
		r.Set("coefficients", e.Coeffs)
	}
	r.Data, r.ReadsBack, r.Show = e, true, func() render.Node { return showEquation(c, e) }
	r.Remake = func(env *value.Env, f func(scalar.Scalar) scalar.Scalar) *value.Record {
		return Record(&command.Call{Env: env}, e.Map(f))
	}
	return r
}

// systemMatrix returns an argument that must be the matrix of a system.
func systemMatrix(c *command.Call, param string) [][]scalar.Scalar {
	rows := c.Matrix(param)
	if len(rows) != len(rows[0]) {
		c.Blame(param, "%s is %s, but a system needs a square matrix: one row and one column for each unknown", param,
			value.Describe(c.Value(param)))
	}
	return rows
}

// showEquation typesets an equation as mathematics. Its plain form is the call that makes it.
func showEquation(c *command.Call, e *equation.Equation) render.Node {
	if !e.IsScalar() {
		return showSystem(e, func(rows [][]scalar.Scalar) render.Node { return c.Display(rows) }, c.Alg)
	}
	return showRelation(e, display.Linear(c.Alg, e.Coeffs, func(i int) render.Node {
		return render.Symbol(derivativeName(e.Unknown, i))
	}))
}

func showRelation(e *equation.Equation, sum render.Node) render.Node {
	return render.Alternative(render.Call("ode", sum, render.Symbol(e.Unknown), render.Symbol(e.Symbol)),
		render.Relation(sum, "=", render.Int(0)))
}

func showSystem(e *equation.Equation, show func([][]scalar.Scalar) render.Node, alg *scalar.Algebra) render.Node {
	x := render.Symbol(e.Symbol)
	derivative := func(of ...render.Node) render.Node {
		return render.Quotient(render.Phrase(render.Text("d"), render.Phrase(of...)),
			render.Phrase(render.Text("d"), x))
	}
	if e.IsOperator {
		a := show(e.OperatorMatrix(alg))
		return render.Alternative(render.Call("operator", a, x), render.Phrase(x, render.Sum(derivative(), a)))
	}
	m := show(e.Rows)
	return render.Alternative(render.Call("ode", m, x),
		render.Relation(derivative(render.Symbol("F")), "=", render.Product(m, render.Symbol("F"))))
}
