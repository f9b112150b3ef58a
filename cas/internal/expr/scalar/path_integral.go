package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A ClosedForm evaluates the integral along a path, if it can.
type ClosedForm func(a *Algebra, p Path) (Scalar, bool)

// SetClosedForm gives the algebra, before it is first used, what to try on an integrand that a
// substitution or a derivative has changed.
func (a *Algebra) SetClosedForm(f ClosedForm) { a.paths.closedForm = f }

// Integral returns the integral along a path as itself. Factors that are free of the variable go in front.
func (a *Algebra) Integral(p Path) Scalar { return a.integralOf(p, false) }

// Evaluated returns the integral along a path in closed form, if one is found that needs no new proviso.
func (a *Algebra) Evaluated(p Path) Scalar { return a.integralOf(p, true) }

func (a *Algebra) integralOf(p Path, isNew bool) Scalar {
	f := p.Body[0]
	if f.IsPlainZero() || p.Infinite == 0 && a.Same(p.From, p.To) {
		return Scalar{}
	}
	if isNew && a.paths.closedForm != nil {
		if value, ok := a.paths.closedForm(a, p); ok {
			return value
		}
	}
	scale, rest := a.separateFrom(f, p.Var)
	if a.HasExponential(scale) && a.mirrorOf(rest).sign == 0 && a.mirrorOf(f).sign != 0 {
		scale, rest = Int(1), f // the factor is part of a cosine
	}
	if a.holds(rest, func(g *Generator) bool { return g.Kind == KindExp }) {
		unit := a.readableUnit(rest)
		scale, rest = a.Mul(scale, unit), a.Div(rest, unit)
	}
	from, rational := p.From.Rat()
	if to, both := p.To.Rat(); rational && both && to.Cmp(from) < 0 && !p.Principal {
		p.From, p.To, scale = p.To, p.From, a.Neg(scale)
	}
	p.Body, p.level = []Scalar{rest}, 0
	return a.Mul(scale, a.integralAtom(p))
}

// readableUnit returns the number that the normal form of sines and cosines has left in front of f.
func (a *Algebra) readableUnit(f Scalar) Scalar {
	unit := Int(1)
	if a.mirrorOf(f).sign < 0 {
		unit = a.I()
	}
	forms := a.Aside().Forms(a.Div(f, unit), true)
	content, _ := slices.MinFunc(forms, func(x, y Form) int { return x.Num.Len() - y.Num.Len() }).Num.Primitive()
	return a.Mul(unit, FromRat(content))
}

func (a *Algebra) integralAtom(p Path) Scalar {
	symbols, name := a.bind(&p), "integral("
	if p.Conjugated {
		name = "integral*("
	}
	if p.Principal {
		name += "logs;"
	}
	return a.intern(name+p.route()+")", Generator{Kind: KindIntegral, Arg: p.To, Path: &p, Symbols: symbols})
}

// separateFrom writes f as a factor that is free of the symbol, times the rest.
func (a *Algebra) separateFrom(f Scalar, symbol string) (scale, rest Scalar) {
	moves := func(name string) bool { return a.Generator(name).Depends(symbol) }
	num, den := f.View()
	content := num
	for _, name := range num.Vars() {
		if moves(name) {
			content = poly.Content(a.meter, name, content)
		}
	}
	_, content = content.Primitive()
	num, _ = poly.DivExact(a.meter, num, content)
	unit, num := num.Primitive()
	var fixed, moving []factor.Power
	for _, d := range den {
		if slices.ContainsFunc(d.Base.Vars(), moves) {
			moving = append(moving, d)
		} else {
			fixed = append(fixed, d)
		}
	}
	return a.deflate(a.wrap(a.free.Over(poly.Scale(content, unit), fixed))), a.deflate(a.wrap(a.free.Over(num, moving)))
}

// endTerms returns the part of the derivative of an integral that comes from the motion of its ends.
func (a *Algebra) endTerms(p *Path, symbol string) (sum Scalar) {
	if a.Depends(p.From, symbol) {
		sum = a.Neg(a.Mul(p.At(a, p.From)[0], a.Diff(p.From, symbol)))
	}
	if p.Infinite == 0 && a.Depends(p.To, symbol) {
		sum = a.Add(sum, a.Mul(p.At(a, p.To)[0], a.Diff(p.To, symbol)))
	}
	return sum
}

// integralDerivative is Leibniz's rule.
func (a *Algebra) integralDerivative(g *Generator, symbol string) Scalar {
	p := *g.Path
	// A jump that moves along the line adds a term that the rule lacks.
	for _, c := range a.Critical(p.Body[0], p.Var) {
		if a.Depends(c, symbol) && a.mayJumpAt(p.Body[0], c) && !a.ApartAlong(c, &p) {
			work.FailAs(work.ErrUndecided, "cannot differentiate %s by %s: the integrand may jump at a point that "+
				"moves with it. Split the integral there", a.Brief(a.Variable(g.Name)), symbol)
		}
	}
	ends := a.endTerms(&p, symbol)
	p.Body, p.Conjugated = []Scalar{a.Diff(p.Body[0], symbol)}, false
	derivative := a.Add(ends, a.integralOf(p, true))
	if !g.Path.Conjugated {
		return derivative
	}
	if a.IsComplex(symbol) {
		work.Fail("%s is not analytic in the complex symbol %s", a.Brief(a.Variable(g.Name)), symbol)
	}
	return a.Conj(derivative)
}

// mayJumpAt reports whether f may be bounded and not continuous at a zero of c: as abs(c)/c and atan(1/c) are, and
// as the imaginary part of log(c) is.
func (a *Algebra) mayJumpAt(f, c Scalar) bool {
	divides := func(x Scalar) bool {
		_, den := x.View()
		return slices.ContainsFunc(den, func(d factor.Power) bool { return a.Same(a.FromPoly(d.Base), c) })
	}
	return a.holds(f, func(g *Generator) bool {
		return g.Kind == KindAbs && divides(f) || g.Kind == KindFunction && divides(g.Arg)
	})
}

// integralVariables returns the generators that the derivatives of an integral need.
func (a *Algebra) integralVariables(g *Generator) []string {
	return remembered(a, "variables of "+g.Name, func() (names []string) {
		for _, symbol := range g.Symbols {
			work.Try(work.ErrDivisionByZero, func() {
				names = append(names, a.Aside().endTerms(g.Path, symbol).Variables()...)
			})
		}
		return slices.Clip(names)
	})
}

// conjugateAlong returns the conjugate of a path, if what that assumes of the variable holds along it.
func (a *Algebra) conjugateAlong(p *Path) (conjugate Path, ok bool) {
	aside := a.Aside()
	conjugate = Path{Var: p.Var, Infinite: p.Infinite, From: a.Conj(p.From), To: a.Conj(p.To)}
	if a.IsComplex(p.Var) || !a.Same(conjugate.From, p.From) || !a.Same(conjugate.To, p.To) {
		// Off the real axis, only a function without cuts is sure to mirror itself.
		for _, f := range p.Body {
			if a.IsComplex(p.Var) || a.holds(f, func(g *Generator) bool {
				return g.Depends(p.Var) && g.Kind != KindSymbol && g.Kind != KindExp
			}) {
				return conjugate, false
			}
		}
	}
	if !work.Try(work.ErrUndecided, func() { conjugate.Body = mapScalars(p.Body, aside.Conj) }) {
		return conjugate, false
	}
	var others []Scalar
	for _, x := range aside.TakeAssumptions() {
		if !a.Depends(x, p.Var) {
			others = append(others, x)
		} else if !a.PositiveAlong(x, p) {
			return conjugate, false
		}
	}
	a.note(others...)
	return conjugate, true
}

// conjugateIntegral returns the complex conjugate of an integral.
func (a *Algebra) conjugateIntegral(g *Generator) Scalar {
	self, p := a.Variable(g.Name), *g.Path
	if !p.Conjugated {
		if conjugate, ok := a.conjugateAlong(&p); ok && (!p.Principal || a.passesNoPole(&p)) {
			conjugate.Principal = p.Principal
			return a.Integral(conjugate)
		}
		if len(g.Symbols) == 0 {
			if z := a.at(0, 64).variable(g.Name); z.IsReal() {
				return self
			} else if z.Re.IsZero() {
				return a.Neg(self)
			}
		}
	}
	p.Conjugated, p.level = !p.Conjugated, 0
	return a.integralAtom(p)
}
