package differential

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/solution"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// A spelling writes a solution. Its plain name is the call that makes it, so every value reads back. It is typeset as
// its unknown, with its coefficients below.
type spelling struct {
	c *command.Call
	p *solution.Problem
	d solution.Definition
}

// hasInitialValues reports whether the solution is written by its state at its start.
func (s *spelling) hasInitialValues() bool { return !s.d.At.Infinite && s.p.IsRegular(s.d.At.Value) }

// conditions returns the initial values as relations.
func (s *spelling) conditions(equals string) []render.Node {
	c, eq, state := s.c, s.p.Eq, s.p.ToState(s.d.Coefficients)
	at := func(name string) render.Node {
		return render.Notation{LaTeX: render.LaTeX(render.Symbol(name))}.Call(name, c.Display(s.d.At.Value))
	}
	if !eq.IsScalar() {
		return []render.Node{render.Relation(at("F"), equals, c.Display(state))}
	}
	conditions := make([]render.Node, len(state))
	for i, x := range state {
		conditions[i] = render.Relation(at(derivativeName(eq.Unknown, i)), equals, c.Display(x))
	}
	return conditions
}

// code returns the call that makes one entry of the state, or all of them for -1.
func (s *spelling) code(entry int) string {
	c, d := s.c, s.d
	args := []string{render.Plain(showEquation(c, s.p.Eq))}
	if s.hasInitialValues() {
		args = append(args, render.Plain(render.List(s.conditions("==")...)))
	} else {
		args = append(args, "at="+c.Plain(value.OfPoint(d.At)), "coefficients="+c.Plain(value.Of(d.Coefficients)))
		if d.Direction != nil {
			args = append(args, "direction="+c.Plain(*d.Direction))
		}
	}
	if d.Path != nil {
		args = append(args, "path="+c.Plain(value.Of(d.Path)))
	}
	if !s.p.Eq.IsScalar() && entry >= 0 {
		args = append(args, "component="+strconv.Itoa(entry+1))
	} else if entry > 0 {
		args = append(args, "derivative="+strconv.Itoa(entry))
	}
	return "solution(" + strings.Join(args, ", ") + ")"
}

func (s *spelling) connectionCode(at expand.Point, direction *scalar.Scalar) string {
	code := "connection(" + s.code(-1) + ", " + s.c.Plain(value.OfPoint(at))
	if at.Side == expand.Below && !at.Infinite {
		code += ", side=-1"
	}
	if direction != nil {
		code += ", direction=" + s.c.Plain(*direction)
	}
	return code + ")"
}

// typeset shows the equation, and what singles out the solution.
func (s *spelling) typeset() render.Node {
	c := s.c
	parts := []render.Node{render.Text("the solution of "), showEquation(c, s.p.Eq), render.Text(" with ")}
	if s.hasInitialValues() {
		for i, condition := range s.conditions("=") {
			if i > 0 {
				parts = append(parts, render.Text(", "))
			}
			parts = append(parts, condition)
		}
	} else {
		parts = append(parts, render.Text("the coefficients "), c.Display(s.d.Coefficients), render.Text(" at "),
			c.Display(value.OfPoint(s.d.At)))
		if s.d.Direction != nil {
			parts = append(parts, render.Text(", summed in the direction "), c.Display(*s.d.Direction))
		}
	}
	if s.d.Path != nil {
		parts = append(parts, render.Text(", continued through "), c.Display(s.d.Path))
	}
	return render.Phrase(parts...)
}

// subscript lists the coefficients, and the start unless that is 0.
func (s *spelling) subscript() string {
	latex := func(v value.Value) string { return render.LaTeX(s.c.Display(v)) }
	text := strings.Join(seq.Map(s.d.Coefficients, func(x scalar.Scalar) string { return latex(x) }), ",")
	if s.d.At.Infinite || !s.d.At.Value.IsPlainZero() {
		text += `;\,` + latex(value.OfPoint(s.d.At))
	}
	return "_{" + text + "}"
}

// undefined returns the spellings of a function that other systems do not know. It has its definition for a name.
func undefined(latex, code string) scalar.Notation {
	return scalar.Notation{LaTeX: latex, Python: "Function(" + strconv.Quote(code) + ")",
		Mathematica: "laurent`Solution[" + strconv.Quote(code) + "]", Maple: "`" + code + "`"}
}

// Component is that of solution.Names.
func (s *spelling) Component(i int) (string, scalar.Notation) {
	name, names := "F"+strconv.Itoa(i+1), stateNames(s.p.Eq)
	if len(names) == len(s.p.Eq.Rows) {
		name = names[i]
	}
	code := s.code(i)
	notation := undefined("{"+render.LaTeX(render.Symbol(name))+"}"+s.subscript()+`\!\left(@\right)`, code)
	if root, ok := s.differentialRoot(); ok && i > 0 {
		notation.Mathematica = fmt.Sprintf("Derivative[%d][%s]", i, root)
	} else if ok {
		notation.Mathematica = root
	}
	return code, notation
}

// Connection is that of solution.Names.
func (s *spelling) Connection(at expand.Point, direction *scalar.Scalar) (string, scalar.Notation) {
	code := s.connectionCode(at, direction)
	return code, undefined(`C_{@}^{\left(`+render.LaTeX(s.c.Display(value.OfPoint(at)))+`\right)}`, code)
}

// differentialRoot writes the solution in the Wolfram Language, which has those of scalar equations with polynomial
// coefficients and initial values.
func (s *spelling) differentialRoot() (string, bool) {
	a, eq := s.p.Alg, s.p.Eq
	if !eq.IsScalar() || !s.hasInitialValues() || s.d.Path != nil ||
		slices.ContainsFunc(eq.Coeffs, func(f scalar.Scalar) bool { return !a.IsPolynomial(f, eq.Symbol) }) {
		return "", false
	}
	ok := true
	write := func(n render.Node) string {
		text, err := render.Mathematica(n)
		ok = ok && err == nil && !strings.Contains(text, "(*")
		return text
	}
	y, x := write(render.Symbol(eq.Unknown)), render.Symbol(eq.Symbol)
	derivative := func(i int, at render.Node) render.Node {
		return render.Notation{Mathematica: fmt.Sprintf("Derivative[%d][%s]", i, y)}.Call(eq.Unknown, at)
	}
	sum := display.Linear(a, eq.Coeffs, func(i int) render.Node { return derivative(i, x) })
	relations := []string{write(sum) + " == 0"}
	for i, v := range s.p.ToState(s.d.Coefficients) {
		relations = append(relations, write(derivative(i, s.c.Display(s.d.At.Value)))+" == "+write(s.c.Display(v)))
	}
	return fmt.Sprintf("DifferentialRoot[Function[{%s, %s}, {%s}]]", y, write(x), strings.Join(relations, ", ")), ok
}
