package differential

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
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
	c  *command.Call
	eq *equation.Equation // as the user has it
	p  *solution.Problem
	d  solution.Definition
	// conditions single it out. Without them it is written by its coefficients.
	conditions []equation.Condition
}

// newSpelling writes a solution by its state at its start, unless that is a singular point.
func newSpelling(c *command.Call, eq *equation.Equation, p *solution.Problem, d solution.Definition) *spelling {
	s := &spelling{c: c, eq: eq, p: p, d: d}
	if !d.At.Infinite && p.IsRegular(d.At.Value) {
		s.conditions = initialValues(d.At.Value, p.ToState(d.Coefficients)[:len(eq.Rows)])
	}
	return s
}

// initial returns the point and the state, if the conditions give just those.
func (s *spelling) initial() (at scalar.Scalar, state []scalar.Scalar) {
	for i, condition := range s.conditions {
		t := condition.Terms[0]
		if len(condition.Terms) > 1 || t.Entry != i || t.At.Infinite || !s.c.Alg.Same(t.Coeff, scalar.Int(1)) ||
			i > 0 && !s.c.Alg.Same(at, t.At.Value) || len(s.conditions) != len(s.eq.Rows) {
			return at, nil
		}
		at, state = t.At.Value, append(state, condition.Value)
	}
	return at, state
}

// relations returns the conditions. The unknowns of a system go by their numbers, since it is shown without names.
func (s *spelling) relations(equals string) []render.Node {
	c := s.c
	valueOf := func(name string, at value.Value) render.Node {
		return render.Notation{LaTeX: render.LaTeX(render.Symbol(name))}.Call(name, c.Display(at))
	}
	if at, state := s.initial(); state != nil && !s.eq.IsScalar() {
		return []render.Node{render.Relation(valueOf("F", at), equals, c.Display(state))}
	}
	return seq.Map(s.conditions, func(condition equation.Condition) render.Node {
		terms := slices.Clone(condition.Terms)
		slices.Reverse(terms)
		coeffs := seq.Map(terms, func(t equation.Term) scalar.Scalar { return t.Coeff })
		sum := display.Linear(c.Alg, coeffs, func(k int) render.Node {
			if s.eq.IsScalar() {
				return valueOf(derivativeName(s.eq.Unknown, terms[k].Entry), value.OfPoint(terms[k].At))
			}
			return valueOf("F"+strconv.Itoa(terms[k].Entry+1), value.OfPoint(terms[k].At))
		})
		return render.Relation(sum, equals, c.Display(condition.Value))
	})
}

// code returns the call that makes one entry of the state, or all of them for -1.
func (s *spelling) code(entry int) string {
	c, d := s.c, s.d
	args := []string{render.Plain(showEquation(c, s.eq))}
	if s.conditions != nil {
		args = append(args, render.Plain(render.List(s.relations("==")...)))
	} else {
		args = append(args, "at="+c.Plain(value.OfPoint(d.At)), "coefficients="+c.Plain(value.Of(d.Coefficients)))
		if d.Direction != nil {
			args = append(args, "direction="+c.Plain(*d.Direction))
		}
	}
	if d.Path != nil {
		args = append(args, "path="+c.Plain(value.Of(d.Path)))
	}
	if !s.eq.IsScalar() && entry >= 0 {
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
	parts := []render.Node{render.Text("the solution of "), showEquation(c, s.eq), render.Text(" with ")}
	if s.conditions != nil {
		for i, condition := range s.relations("=") {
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

// subscript lists the coefficients, and the start unless that is 0. For other conditions than initial ones it lists
// their values and their points.
func (s *spelling) subscript() string {
	latex := func(v value.Value) string { return render.LaTeX(s.c.Display(v)) }
	values, points := s.d.Coefficients[:len(s.eq.Rows)], []expand.Point{s.d.At}
	if s.d.Known != nil {
		values = seq.Map(s.conditions, func(c equation.Condition) scalar.Scalar { return c.Value })
		points = equation.Points(s.c.Alg, s.conditions)
	}
	text := strings.Join(seq.Map(values, func(x scalar.Scalar) string { return latex(x) }), ",")
	if len(points) > 1 || points[0].Infinite || !points[0].Value.IsPlainZero() {
		places := seq.Map(points, func(at expand.Point) string { return latex(value.OfPoint(at)) })
		text += `;\,` + strings.Join(places, ",")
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
	name, names := "F"+strconv.Itoa(i+1), stateNames(s.eq)
	if len(names) == len(s.eq.Rows) && i < len(names) {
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
	a, eq := s.p.Alg, s.eq
	at, state := s.initial()
	if !eq.IsScalar() || state == nil || !s.p.IsRegular(at) || !a.IsPolynomial(eq.Right, eq.Symbol) ||
		s.d.Path != nil ||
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
	relations := []string{write(sum) + " == " + write(s.c.Display(eq.Right))}
	for i, v := range state {
		relations = append(relations, write(derivative(i, s.c.Display(at)))+" == "+write(s.c.Display(v)))
	}
	return fmt.Sprintf("DifferentialRoot[Function[{%s, %s}, {%s}]]", y, write(x), strings.Join(relations, ", ")), ok
}
