// Package differential declares differential equations, and the commands that study one near a point.
package differential

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var EquationCommands = []command.Command{
	{
		Usage: "ode(equation: relation, y: symbol, x: symbol)",
		Help: "A linear equation for the function `y` of `x`, written with primes, as `lhs == rhs` or " +
			"as an expression that is zero. " +
			"Its `.coefficients` are those of `[y, y', ...]`, and its `.matrix` is that of the system for them. " +
			"With a term that has no `y`, it also has that as its `.right` side, the `.forcing` of the system, " +
			"and its `.homogeneous` part.",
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
		Usage:   "ode(M: matrix, x: symbol, forcing=: row)",
		Help:    "The system `F' = M*F`, or `F' = M*F + forcing`. Its `.matrix` is `M`.",
		Example: "ode([[0, 1], [1/x, 0]], x)",
		Output:  "ode([[0, 1], [1/x, 0]], x)",
		Run:     matrixEquation,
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
			return Record(c, Gauged(c, Forced(c, "eq"), c.Matrix("T")))
		},
	},
	{
		Usage:   "gauge(eq: equation, T: scalar)",
		Help:    "Takes the factor `T` out of the unknown. A scalar equation stays scalar.",
		Example: "gauge(ode(y'' + (1 - x^2)*y, y, x), exp(-x^2/2))",
		Output:  "ode(y'' - 2*x*y', y, x)",
		Run: func(c *command.Call) value.Value {
			return Record(c, rescaled(c, Forced(c, "eq"), c.Scalar("T")))
		},
	},
}

func matrixEquation(c *command.Call) value.Value {
	e := &equation.Equation{Symbol: c.Symbol("x"), Rows: systemMatrix(c, "M")}
	if !c.Has("forcing") {
		return Record(c, e)
	}
	forcing := c.Vector("forcing")
	if len(forcing) != len(e.Rows) {
		c.Blame("forcing", "forcing must have one entry for each of the %d unknowns, not %d", len(e.Rows), len(forcing))
	}
	return Record(c, e.WithForcing(forcing))
}

// Forced returns an argument that is an equation, for a command that handles its right-hand side.
func Forced(c *command.Call, name string) *equation.Equation {
	return c.Record(name).Data.(*equation.Equation)
}

// Classified returns its homogeneous part, for a command whose answer is a property of that.
func Classified(c *command.Call, name string) *equation.Equation {
	return Forced(c, name).Homogeneous()
}

// NoteHomogeneous is for a result about the homogeneous part that could be taken for one about the whole equation.
func NoteHomogeneous(c *command.Call, name string) {
	if Forced(c, name).IsForced() {
		c.Warn(c.Name() + " is for the homogeneous part of the equation, and leaves out its right-hand side")
	}
}

// Argument returns an equation that must have no right-hand side.
func Argument(c *command.Call, name string) *equation.Equation {
	e := Forced(c, name)
	if e.IsForced() {
		c.Blame(name, "the equation has a right-hand side, but these solutions are a basis for one without. "+
			"Give its .homogeneous part, or give conditions to asymptotic_solution")
	}
	return e
}

// Record returns an equation as a value.
func Record(c *command.Call, e *equation.Equation) *value.Record {
	r := value.NewRecord("equation").Set("matrix", e.Rows).Set("variable", c.Alg.Symbol(e.Symbol))
	if e.IsScalar() {
		r.Set("coefficients", e.Coeffs)
	}
	if e.IsForced() {
		r.Set("forcing", e.Forcing).OnRequest("homogeneous", func() value.Value { return Record(c, e.Homogeneous()) })
		if e.IsScalar() {
			r.Set("right", e.Right)
		}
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
		return showSystem(c, e, func(f scalar.Scalar) value.Value { return f })
	}
	return showRelation(e, display.Linear(c.Alg, e.Coeffs, func(i int) render.Node {
		return render.Symbol(derivativeName(e.Unknown, i))
	}), c.Display(e.Right))
}

func showRelation(e *equation.Equation, sum, right render.Node) render.Node {
	written := sum
	if e.IsForced() {
		written = render.Relation(sum, "==", right)
	}
	return render.Alternative(render.Call("ode", written, render.Symbol(e.Unknown), render.Symbol(e.Symbol)),
		render.Relation(sum, "=", right))
}

// showSystem shows for each entry what known makes of it.
func showSystem(c *command.Call, e *equation.Equation, known func(scalar.Scalar) value.Value) render.Node {
	x := render.Symbol(e.Symbol)
	derivative := func(of ...render.Node) render.Node {
		return render.Quotient(render.Phrase(render.Text("d"), render.Phrase(of...)),
			render.Phrase(render.Text("d"), x))
	}
	if e.IsOperator && !e.IsForced() {
		a := c.Display(seq.MapRows(e.OperatorMatrix(c.Alg), known))
		return render.Alternative(render.Call("operator", a, x), render.Phrase(x, render.Sum(derivative(), a)))
	}
	m := c.Display(seq.MapRows(e.Rows, known))
	args, right := []render.Node{m, x}, render.Product(m, render.Symbol("F"))
	if e.IsForced() {
		forcing := seq.Map(e.Forcing, func(f scalar.Scalar) render.Node { return c.Display(known(f)) })
		args = append(args, render.Phrase(render.Text("forcing="), render.List(forcing...)))
		right = render.Sum(right, render.Column(forcing...))
	}
	return render.Alternative(render.Call("ode", args...), render.Relation(derivative(render.Symbol("F")), "=", right))
}
