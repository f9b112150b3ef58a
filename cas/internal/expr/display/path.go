package display

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

var integralNotation = render.Notation{
	LaTeX: `\int`, Python: "Integral(@, (@, @, @))", Mathematica: "Integrate[@, {@, @, @}]", Maple: "Int(@, @ = @ .. @)",
}

// No other system has continued roots, so they go there as a function that is left undefined.
var continuedNotation = render.Notation{
	LaTeX: `\mathrm{root}`, Python: `Function("continued_root")`, Mathematica: "laurent`ContinuedRoot",
	Maple: "continued_root",
}

// path writes an integral or a continued root as the call that makes it.
func (p *printer) path(g *scalar.Generator) render.Node {
	a, path := p.a, g.Path
	variable := p.unusedLetter(g, "tsuv")
	body := path.Named(a, variable)
	line := []render.Node{render.Symbol(variable), p.scalar(path.From), p.scalar(path.To)}
	if path.Infinite > 0 {
		line[2] = render.Infinity()
	} else if path.Infinite < 0 {
		line[2] = render.Neg(render.Infinity())
	}
	defer func(outer bool) { p.inPath = outer }(p.inPath)
	p.inPath = true
	if g.Kind == scalar.KindRoot {
		unknown := p.unusedLetter(g, "zyw")
		f, _ := a.Coeffs(a.Numer(a.FromCoeffs(body, unknown)), unknown)
		head := []render.Node{Polynomial(a, f, unknown), render.Symbol(unknown), p.scalar(path.Start)}
		return continuedNotation.Call("continued_root", slices.Concat(head, line)...)
	}
	integral := integralNotation.Call("integrate", slices.Concat([]render.Node{p.scalar(body[0])}, line)...)
	if above, below, ok := a.OverRoots(path); ok && !a.IsSaving() {
		integral = p.logsOverRoots(g, above, below)
	} else if ok && path.Principal && path.Infinite == 0 && path.From.IsPlainZero() {
		// A symbol in the denominator keeps integrate from finding another antiderivative, with other cuts.
		c, t := p.unusedLetter(g, "c"), a.Symbol(variable)
		generic := a.Div(a.FromCoeffs(above, variable), a.Add(a.FromCoeffs(below, variable), a.Mul(a.Symbol(c), t)))
		integral = render.Call("subs", render.Call("integrate", p.scalar(generic), line[0]),
			render.Relation(render.Symbol(c), "=", render.Int(0)), render.Relation(line[0], "=", line[2]))
	}
	if path.Conjugated {
		return call("conj", integral)
	}
	return integral
}

// logsOverRoots writes the integral of a fraction as the sum of its residues times logarithms.
func (p *printer) logsOverRoots(g *scalar.Generator, above, below []scalar.Scalar) render.Node {
	a, path := p.a.Aside(), g.Path
	running, variable := p.unusedLetter(g, "r"), p.unusedLetter(g, "xzyw")
	for i := 1; a.Depends(p.whole, running); i++ {
		running = "r" + strconv.Itoa(i)
	}
	r := render.Symbol(running)
	from := func(end scalar.Scalar) render.Node { return render.Sum(p.scalar(end), render.Neg(r)) }
	var ratio render.Node
	switch {
	case path.Infinite != 0:
		ratio = render.Quotient(render.Int(path.Infinite), from(path.From))
	case path.From.IsPlainZero():
		ratio = render.Sum(render.Int(1), render.Neg(render.Quotient(p.scalar(path.To), r)))
	default:
		ratio = render.Quotient(from(path.To), from(path.From))
	}
	slope := a.Diff(a.FromCoeffs(below, running), running)
	log := Call(scalar.FunctionNamed("log"), ratio)
	term := render.Quotient(render.Product(p.scalar(a.FromCoeffs(above, running)), log), p.scalar(slope))
	return rootSumNotation.Call("sum", term, r, Polynomial(a, below, variable), render.Symbol(variable))
}

// unusedLetter names a variable that g binds. It must be real, so that the formula reads back as it is.
func (p *printer) unusedLetter(g *scalar.Generator, letters string) string {
	for i := 0; ; i++ {
		name := letters[:1] + strconv.Itoa(i)
		if i < len(letters) {
			name = letters[i : i+1]
		}
		if !g.Depends(name) && !p.a.IsComplex(name) {
			return name
		}
	}
}
