package display

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// root writes an indexed root.
func (p *printer) root(g *scalar.Generator) render.Node {
	var near func() render.Node
	if len(g.Symbols) == 0 {
		near = func() render.Node { return approximation(p.a, g) }
	}
	f, variable := p.polynomialOf(g)
	return render.Root(f, variable, g.Index, near)
}

// polynomialOf writes that of an indexed root, in a variable that its coefficients do not use.
func (p *printer) polynomialOf(g *scalar.Generator) (f, variable render.Node) {
	a, name := p.a, "x"
	for i := 0; g.Depends(name) || p.inPath && name == "x"; i++ {
		name = "x" + number.Int(i).String()
		if i < 3 {
			name = "zyw"[i : i+1]
		}
	}
	key := pieceKey{name: g.Name, power: "in " + name}
	if _, known := p.written[key]; !known {
		coeffs, _ := a.Coeffs(a.Numer(a.FromCoeffs(g.Coeffs, name)), name)
		p.written[key] = piece{base: p.polynomial(coeffs, name)}
	}
	return p.written[key].base, render.Symbol(name)
}

// Package render spells a sum over roots in each language.
var rootSumNotation = render.Notation{LaTeX: `\sum`}

// withRoots writes x with its sums over all the roots of a polynomial, or over the derivative of the polynomial of its
// one root. It reports false if x has neither form.
func (p *printer) withRoots(x scalar.Scalar) (render.Node, bool) {
	a := p.a
	isRoot := func(name string) bool { return a.Generator(name).Kind == scalar.KindRoot }
	if p.expanded || p.digits > 0 || !slices.ContainsFunc(x.Variables(), isRoot) {
		return render.Node{}, false
	}
	running := "r"
	for i := 1; a.Depends(x, running); i++ {
		running = "r" + strconv.Itoa(i)
	}
	if sums, rest := a.RootSums(x, running); sums != nil {
		terms := []render.Node{p.scalar(rest)}
		for _, s := range sums {
			terms = append(terms, p.rootSum(s, running))
		}
		return render.Sum(terms...), true
	}
	if above, derivative, exp := a.OverDerivative(x); exp > 0 {
		return render.Quotient(p.withFunctions(above), power(p.withFunctions(derivative), number.Int(exp))), true
	}
	return render.Node{}, false
}

func (p *printer) rootSum(s scalar.RootSum, running string) render.Node {
	sign := 1
	if p.a.LeadsWithMinus(s.Above) {
		s.Above, sign = p.a.Neg(s.Above), -1
	}
	term := render.Quotient(render.Product(p.scalar(s.Above), Call(s.Function, p.scalar(s.Arg))), p.scalar(s.Below))
	f, variable := p.polynomialOf(s.Root)
	return render.Product(render.Int(sign), rootSumNotation.Call("sum", term, render.Symbol(running), f, variable))
}
