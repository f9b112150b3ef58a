package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// AssumePositive notes that x > 0, unless that is evident.
func (a *Algebra) AssumePositive(x Scalar) {
	if a.IsConstant(x) {
		return
	}
	x = a.Div(x, FromRat(a.content(x)))
	for _, g := range a.generatorsOf(x) {
		if e := a.soleExponent(x, g.Name); e != 0 && len(g.Symbols) == 0 && a.positiveGenerator(g) {
			x = a.wrap(a.free.Mul(*x.v, a.freePower(g.Name, -e)))
		}
	}
	if g := a.asGenerator(x); g != nil && g.Kind == KindRadical {
		a.AssumePositive(g.Arg)
	} else if !a.positiveForm(x) {
		a.note(x)
	} else {
		a.AssumeReal(x)
	}
}

// assumeNonnegative is AssumePositive for a use that is also right at 0.
func (a *Algebra) assumeNonnegative(x Scalar) {
	if a.positiveForm(x) || !a.nonnegativeByFacts(x) {
		a.AssumePositive(x)
	}
}

// evidentlyPositive reports whether the form of x, or the facts, show that it is never negative.
func (a *Algebra) evidentlyPositive(x Scalar) bool {
	return a.positiveForm(x) || a.nonnegativeByFacts(x)
}

// positiveForm is evidentlyPositive without the facts.
func (a *Algebra) positiveForm(x Scalar) bool {
	num, den := x.View()
	for _, d := range den {
		if !a.positiveTerms(d.Base, d.Exp) && !a.positiveSquares(d.Base) {
			return false
		}
	}
	return a.positiveTerms(num, 1) || a.positiveSquares(num)
}

// positiveSquares tries to show that p is never negative by completing squares, as for
// (a - b)^2 + 4*c^2. If A > 0, then A*v^2 + B*v + C is never negative unless 4*A*C - B^2 is.
func (a *Algebra) positiveSquares(p *poly.Poly) bool {
	const mostTerms = 60
	for _, name := range p.Vars() {
		if p.Len() > mostTerms || !isSymbol(name) || a.IsComplex(name) || p.Degree(name) != 2 {
			continue
		}
		if cs := p.Coeffs(name); !cs[1].IsZero() && a.positiveTerms(cs[2], 1) && a.evidentlyReal(a.FromPoly(cs[1])) {
			rest := poly.Sub(poly.Scale(poly.Mul(a.meter, cs[2], cs[0]), number.Int(4)), poly.Mul(a.meter, cs[1], cs[1]))
			// Each step removes a variable from the form, though not from the functions in it.
			return a.positiveTerms(rest, 1) || a.positiveSquares(rest)
		}
	}
	return false
}

// positiveTerms reports whether p^power is a square of a real, or no term of p can be negative.
func (a *Algebra) positiveTerms(p *poly.Poly, power int) bool {
	names := p.Vars()
	if power%2 == 0 && !slices.ContainsFunc(names, func(name string) bool { return !a.evidentlyReal(a.Variable(name)) }) {
		return true
	}
	for exps, c := range p.Terms() {
		if c.Sign() < 0 {
			return false
		}
		for i, e := range exps {
			g := a.Generator(names[i])
			partner := slices.Index(names, conjugateName(g))
			switch {
			case e == 0, partner >= 0 && exps[partner] == e, e%2 == 0 && a.evidentlyReal(a.Variable(g.Name)), a.positiveGenerator(g):
			default:
				return false
			}
		}
	}
	return true
}

func conjugateName(g *Generator) string {
	if g.Kind == KindConj {
		return g.Symbols[0]
	}
	return string(mark) + "conj(" + g.Name + ")"
}

// evidentlyReal reports whether x has the form of its conjugate, with no assumption but the facts.
func (a *Algebra) evidentlyReal(x Scalar) bool {
	aside, same := a.Ordinary().Aside(), false
	work.Try(work.ErrUndecided, func() { same = a.Same(aside.Conj(x), x) })
	positive, tacit := aside.TakeAll()
	if !same || slices.ContainsFunc(positive, func(p Scalar) bool { return !a.nonnegativeByFacts(p) }) {
		return false
	}
	a.noteTacit(slices.DeleteFunc(tacit, func(t TacitNote) bool { return !t.Kind.IsShown() })...)
	return true
}

func (a *Algebra) positiveGenerator(g *Generator) bool {
	if len(g.Symbols) == 0 {
		z := a.at(0, 96).variable(g.Name)
		return z.IsReal() && z.Re.Sign() > 0
	}
	return (g.Kind == KindAbs || g.Kind == KindExp || g.Kind == KindRadical) && a.evidentlyReal(a.Variable(g.Name))
}
