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
	if path.Conjugated {
		return call("conj", integral)
	}
	return integral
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
