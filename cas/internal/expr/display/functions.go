package display

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

// function writes the value of a function, with its parameters.
func (p *printer) function(g *scalar.Generator) render.Node {
	f := *g.Function
	args := append(seq.Map(f.Params, p.parameter), p.show(g.Arg))
	switch {
	case f.Generic != nil:
		f.Notation = genericNotation(f.Generic, g.Arguments())
	case f.Name == scalar.HypergeometricName:
		last := len(f.Params)
		f.Notation.LaTeX = fmt.Sprintf("{}_{%d}F_{%d}", f.Upper, last-f.Upper) + f.Notation.LaTeX[len("F"):]
		args = []render.Node{render.List(args[:f.Upper]...), render.List(args[f.Upper:last]...), args[last]}
	}
	return Call(&f, args...)
}

// parameter is show, but leaves an integer as it is, since an order is no measured number.
func (p *printer) parameter(x scalar.Scalar) render.Node {
	if _, whole := x.Int(); whole {
		return p.scalar(x)
	}
	return p.show(x)
}

// isGeneric takes a generator, and reports whether it is the value of a function that is not given.
func isGeneric(a *scalar.Algebra, x scalar.Scalar) bool {
	f := a.Generator(x.Variables()[0]).Function
	return f != nil && f.Generic != nil
}

// genericOfModulus returns the value W(t) of a complex function that is not given, if x is W(t)*conj(W(t)).
func (p *printer) genericOfModulus(x scalar.Scalar) (w scalar.Scalar, ok bool) {
	names := x.Variables()
	if len(names) != 2 {
		return w, false
	}
	w, conj := p.a.Variable(names[1]), p.a.Generator(names[0])
	return w, isGeneric(p.a, w) && conj.Kind == scalar.KindFunction && conj.Function.Name == "conj" &&
		p.a.Same(conj.Arg, w) && p.a.Same(x, p.a.Mul(w, p.a.Variable(conj.Name)))
}

// genericNotation spells a function that is not given, for some arguments.
func genericNotation(v *scalar.Generic, args []scalar.Scalar) scalar.Notation {
	name := render.Symbol(v.Name)
	wolfram, _ := render.Mathematica(name)
	maple, _ := render.Maple(name)
	latex, python := render.LaTeX(name), "Function("+strconv.Quote(v.Name)+")"
	places := strings.TrimSuffix(strings.Repeat("@, ", len(args)), ", ")
	if slices.Max(v.Orders) > 0 {
		orders := strings.Join(seq.Map(v.Orders, strconv.Itoa), ", ")
		if strings.ContainsAny(latex, "_^") {
			latex = "{" + latex + "}"
		}
		if len(args) == 1 && v.Orders[0] <= 3 {
			latex += strings.Repeat("'", v.Orders[0])
		} else {
			latex += "^{(" + orders + ")}"
		}
		wolfram = "Derivative[" + orders + "][" + wolfram + "]"
		maple = mapleDerivative(maple, v.Orders)
		python = pythonDerivative(python, v.Orders, args, places)
	}
	return scalar.Notation{LaTeX: latex + `{\left(` + places + `\right)}`, Python: python, Mathematica: wolfram,
		Maple: maple}
}

func mapleDerivative(function string, orders []int) string {
	var by []string
	for i, n := range orders {
		by = append(by, slices.Repeat([]string{strconv.Itoa(i + 1)}, n)...)
	}
	return "D[" + strings.Join(by, ", ") + "](" + function + ")"
}

// pythonDerivative differentiates by the arguments if they are distinct symbols, and otherwise by bound ones.
func pythonDerivative(function string, orders []int, args []scalar.Scalar, places string) string {
	var names []string
	for _, x := range args {
		if symbol, ok := x.Symbol(); ok {
			if name, _ := render.Python(render.Symbol(symbol)); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	direct := len(names) == len(args)
	if !direct {
		names = nil
		for i := range args {
			names = append(names, fmt.Sprintf(`Symbol("xi_%d")`, i+1))
		}
	}
	by := ""
	for i, n := range orders {
		if n > 0 {
			by += fmt.Sprintf(", (%s, %d)", names[i], n)
		}
	}
	if direct {
		return "Derivative(" + function + "(" + places + ")" + by + ")"
	}
	bound := strings.Join(names, ", ")
	return "Subs(Derivative(" + function + "(" + bound + ")" + by + "), [" + bound + "], [" + places + "])"
}
