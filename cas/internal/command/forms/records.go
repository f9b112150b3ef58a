package forms

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// factoredUpTo is the degree up to which an invariant is factored for display.
const factoredUpTo = 24

// invariantOut returns a monic polynomial that is shown factored, and by powers of its variable.
func (p *linearProblem) invariantOut(f field.Poly) value.Value {
	return &value.Dressed{Value: p.polyOut(f), Show: func() render.Node {
		if f.Degree() < 2 || f.Degree() > factoredUpTo {
			return p.polyNode(f, p.x)
		}
		var factors []render.Node
		for _, g := range field.Factor(p.frame.Field(), f) {
			factors = append(factors, render.Power(p.polyNode(g.Base, p.x), render.Int(g.Exp)))
		}
		return render.Product(factors...)
	}}
}

func (p *linearProblem) polyNode(f field.Poly, x string) render.Node {
	var terms []render.Node
	for power, c := range slices.Backward(f) {
		coeff := p.frame.Out(c)
		term := render.Product(p.c.Display(coeff), render.Power(render.Symbol(x), render.Int(power)))
		if negated := p.c.Alg.Neg(coeff); power > 0 && strings.HasPrefix(p.c.Plain(coeff), "-") {
			term = render.Neg(render.Product(p.c.Display(negated), render.Power(render.Symbol(x), render.Int(power))))
		}
		terms = append(terms, term)
	}
	return render.Sum(terms...)
}

func (p *linearProblem) hermiteRecord(r *value.Record, form *matrix.Poly, u func() *matrix.Poly) *value.Record {
	p.checked(r, nil)
	return r.Set("form", p.polysOut(form)).Lazy("U", func() value.Value { return p.polysOut(u()) })
}

// smithRecord serves smith and triangular_smith.
func (p *linearProblem) smithRecord(r *value.Record, invariants []field.Poly,
	e func() *canonical.Equivalence) *value.Record {
	shown := []string{"invariants", "form"}
	form := func() *matrix.Poly { return e().Form }
	if p.name == "smith" {
		shown = shown[:1]
		form = func() *matrix.Poly { return matrix.DiagonalPoly(p.frame.Field(), len(p.a), len(p.a[0]), invariants) }
	}
	p.checked(r, nil)
	return r.Set("invariants", value.ListOf(invariants, p.invariantOut)).
		Lazy("form", func() value.Value { return p.polysOut(form()) }).
		Lazy("U", func() value.Value { return p.polysOut(e().U()) }).
		Lazy("V", func() value.Value { return p.polysOut(e().V()) }).
		Showing(shown...)
}

func (p *linearProblem) frobeniusRecord(r *value.Record, invariants []field.Poly,
	t func() *matrix.Matrix) *value.Record {
	p.checked(r, nil)
	return r.Set("form", value.MatrixOut(p.frame, canonical.Companions(p.frame.Field(), invariants))).
		Lazy("invariants", func() value.Value {
			if slices.ContainsFunc(slices.Concat(p.a...),
				func(x scalar.Scalar) bool { return p.c.Alg.Depends(x, p.x) }) {
				work.Fail("the matrix holds %s, so the invariants need another variable. "+
					"Name one, as in frobenius(A, var=t)", p.x)
			}
			return value.ListOf(invariants, p.invariantOut)
		}).
		Lazy("T", func() value.Value { return value.MatrixOut(p.frame, t()) })
}

// solutionRecord takes a nil x for a system without solutions, whose record has no part .x.
func (p *linearProblem) solutionRecord(r *value.Record, x, kernel *matrix.Matrix) *value.Record {
	p.checked(r, nil)
	if r.Set("consistent", x != nil); x != nil {
		r.Set("x", p.solutionOut(x))
	} else {
		r.Lacks("x", "the system has no solution, so there is no .x. Test .consistent first")
	}
	return r.Set("kernel", value.MatrixOut(p.frame, kernel.Transpose())).Set("rank", kernel.Rows-kernel.Cols)
}

// solutionOut gives x the shape that b had.
func (p *linearProblem) solutionOut(x *matrix.Matrix) value.Value {
	if p.vector {
		return value.Of(value.VectorOut(p.frame, x.Data))
	}
	return value.Of(value.MatrixOut(p.frame, x))
}
