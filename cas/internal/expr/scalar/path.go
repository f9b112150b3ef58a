package scalar

import (
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Path defines a generator by a variable that runs along a straight line. The generator is the integral
// of its one Body, or a root of the polynomial with the coefficients Body that is followed from Start.
//
// The variable is bound: it is no symbol of the generator, and no user can write its name. That name depends
// only on how deeply paths nest in the body, so integrals that differ in the user's letter are one generator.
type Path struct {
	Var      string
	From, To Scalar
	// Infinite is 1 or -1 if the line runs from From parallel to the real axis, for ever. To is then From.
	Infinite int
	Body     []Scalar
	Start    Scalar
	// Conjugated marks the conjugate of an integral, where no rule can take it under the sign.
	Conjugated bool
	// Principal marks the antiderivative of a rational function, as a sum of logarithms over its poles. Its line starts
	// at 0 and may pass a pole, beyond which the logarithm is on its cut.
	Principal bool

	level int
}

// paths is what an algebra remembers about its paths.
type paths struct {
	closedForm ClosedForm
	trails     cache // a path without its end, and a precision -> *trail
	facts      cache // a question about a body -> its answer
	saving     atomic.Bool
}

// remembered computes a fact once. A computation that is interrupted leaves nothing behind.
func remembered[T any](a *Algebra, question string, compute func() T) T {
	answer, ok := a.paths.facts.Load(question)
	if !ok {
		answer, _ = a.paths.facts.LoadOrStore(question, compute())
	}
	return answer.(T)
}

// route is equal for two paths that have one body and one line.
func (p *Path) route() string {
	if p == nil {
		return ""
	}
	return fmt.Sprint(keyOf(p.Body), ";", p.Var, ";", p.From.key(), ";", p.To.key(), ";", p.Infinite)
}

// dummies counts the names given out by Dummy.
var dummies atomic.Int64

// Dummy returns a new symbol that no user can write. It is complex if the given symbol is.
func (a *Algebra) Dummy(like string) string {
	return a.boundName(like, "d"+strconv.FormatInt(dummies.Add(1), 10))
}

func (a *Algebra) boundName(like, suffix string) string {
	if a.IsComplex(like) {
		return complexPlaceholder + suffix
	}
	return "~" + suffix
}

// Renamed puts one symbol for another. That assumes nothing new, and what is held stays so.
func (a *Algebra) Renamed(x Scalar, old, name string) Scalar {
	aside := a.Aside()
	return aside.mapGenerators(x, func(g *Generator) (Scalar, bool) {
		switch {
		case !g.Depends(old):
			return Scalar{}, false
		case g.Kind == KindSymbol:
			return a.Symbol(name), true
		}
		in := aside.Ordinary()
		if g.held || a.IsLiteral() {
			in = aside.Holding()
		}
		return in.rebuild(g, func(y Scalar) Scalar { return a.Renamed(y, old, name) }), true
	})
}

// Named returns the body, with a symbol for the variable.
func (p *Path) Named(a *Algebra, name string) []Scalar {
	return mapScalars(p.Body, func(f Scalar) Scalar { return a.Renamed(f, p.Var, name) })
}

// At returns the body where the variable has a value.
func (p *Path) At(a *Algebra, value Scalar) []Scalar {
	return mapScalars(p.Body, func(f Scalar) Scalar { return a.Subs(f, map[string]Scalar{p.Var: value}) })
}

// bind gives the variable of p its bound name, and returns the symbols that p depends on.
func (a *Algebra) bind(p *Path) (symbols []string) {
	for _, f := range p.Body {
		symbols = append(symbols, a.Symbols(f)...)
		a.holds(f, func(g *Generator) bool {
			if g.Path != nil {
				p.level = max(p.level, g.Path.level)
			}
			return false
		})
	}
	symbols = slices.DeleteFunc(symbols, func(name string) bool { return name == p.Var })
	for _, f := range []Scalar{p.From, p.To, p.Start} {
		symbols = append(symbols, a.Symbols(f)...)
	}
	// While an outer path is rebuilt, its variable is free here, and must not be caught.
	old := p.Var
	for taken := true; taken; taken = slices.Contains(symbols, p.Var) {
		p.level++
		p.Var = a.boundName(old, "t"+strconv.Itoa(p.level))
	}
	p.Body = mapScalars(p.Body, func(f Scalar) Scalar { return a.Renamed(f, old, p.Var) })
	return symbols
}

// subsPath puts values for the symbols of a path. If the body then simplifies by a sign that may fail along the
// line, as sqrt(t^2 + c) does at c = 0, its roots are held instead.
func (a *Algebra) subsPath(g *Generator, values map[string]Scalar, subs func(Scalar) Scalar) Scalar {
	p := g.Path
	next := Path{Var: p.Var, From: subs(p.From), To: subs(p.To), Infinite: p.Infinite}
	body := func(in *Algebra) []Scalar {
		return mapScalars(p.Body, func(f Scalar) Scalar { return in.Subs(f, values) })
	}
	aside := a.Aside()
	next.Body = body(aside)
	if !work.Try(work.ErrUndecided, func() { aside.settleAlong(&next) }) {
		aside = a.Aside().Holding()
		next.Body = body(aside)
		aside.settleAlong(&next)
	}
	positive, tacit := aside.TakeAll()
	a.note(positive...)
	a.noteTacit(tacit...)
	return a.pathLike(g, next, subs)
}

// rebuildPath is rebuild for a generator with a path.
func (a *Algebra) rebuildPath(g *Generator, f func(Scalar) Scalar) Scalar {
	p := g.Path
	next := Path{Var: p.Var, From: f(p.From), To: f(p.To), Infinite: p.Infinite, Body: mapScalars(p.Body, f)}
	a.settleAlong(&next)
	return a.pathLike(g, next, f)
}

// pathLike returns a generator of the kind of g along another path. f changes the start of a root.
func (a *Algebra) pathLike(g *Generator, next Path, f func(Scalar) Scalar) Scalar {
	p := g.Path
	if g.Kind == KindRoot {
		return a.ContinuedRoot(next.Body, next.Var, next.From, next.To, f(p.Start))
	}
	next.Principal = p.Principal
	integral := a.integralOf(next, !a.Same(next.Body[0], p.Body[0]))
	if p.Conjugated {
		return a.Conj(integral)
	}
	return integral
}

// settleAlong removes the assumptions on the variable of a path, which must hold all along it.
func (a *Algebra) settleAlong(p *Path) {
	positive, tacit := a.TakeAll()
	a.noteTacit(slices.DeleteFunc(tacit, func(t TacitNote) bool { return a.Depends(t.Expr, p.Var) })...)
	for _, x := range positive {
		if !a.Depends(x, p.Var) {
			a.note(x)
		} else if !a.Aside().PositiveAlong(x, p) {
			work.FailAs(work.ErrUndecided, "the integrand simplifies only for %s > 0, where t is the variable of "+
				"integration, and that may fail between its ends. Give the values before integrating",
				a.Brief(a.Renamed(x, p.Var, "t")))
		}
	}
}

// HasPath reports whether x holds an integral or a continued root, at any depth.
func (a *Algebra) HasPath(x Scalar) bool {
	return a.holds(x, func(g *Generator) bool { return g.Path != nil })
}

// Critical returns the expressions in a symbol at whose zeros x may have a pole or a branch point.
func (a *Algebra) Critical(x Scalar, symbol string) (critical []Scalar) {
	add := func(xs ...Scalar) {
		for _, y := range xs {
			if a.Depends(y, symbol) && !slices.ContainsFunc(critical, func(z Scalar) bool { return a.Same(y, z) }) {
				critical = append(critical, y)
			}
		}
	}
	_, den := x.View()
	for _, d := range den {
		if base := a.FromPoly(d.Base); d.Base.Len() > 1 || !a.HasExponential(base) {
			add(base)
		}
	}
	for _, g := range a.generatorsOf(x) {
		if g.Kind == KindSymbol || !g.Depends(symbol) {
			continue
		}
		parts := g.definition()
		switch {
		case g.Kind == KindIntegral:
			parts = []Scalar{a.endTerms(g.Path, symbol)}
		case g.Kind == KindRoot:
			add(a.Numer(a.Discriminant(a.FromCoeffs(g.Coeffs, unknown), unknown)))
		case g.Kind == KindRadical:
			add(a.Numer(g.Arg))
		case g.Function.Singular != nil:
			add(a.Numer(g.Function.Singular(a, g.Arg)))
		}
		if g.ParamsDepend(symbol) && g.Function.Name == HypergeometricName {
			_, lower := g.Function.Lists()
			add(mapScalars(lower, func(b Scalar) Scalar { return a.Numer(atIntegers(a, b)) })...)
		}
		for _, part := range parts {
			add(a.Critical(part, symbol)...)
		}
	}
	return critical
}

// HasComplexPart reports whether x holds a modulus or a conjugate of something that depends on a symbol.
func (a *Algebra) HasComplexPart(x Scalar, symbol string) bool {
	return a.holds(x, func(g *Generator) bool { return g.Depends(symbol) && g.Function != nil && g.Function.ComplexPart })
}

// WithCuts calls visit for each generator within f that depends on x and has a cut. It passes the argument, turned
// so that the cut is on the real axis.
func (a *Algebra) WithCuts(f Scalar, x string, visit func(g *Generator, arg Scalar)) {
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if !g.Depends(x) || g.Kind == KindSymbol {
			continue
		}
		a.WithCuts(g.Arg, x, visit)
		if g.ParamsDepend(x) {
			for _, p := range g.Function.Params {
				a.WithCuts(p, x, visit)
			}
		}
		switch {
		case g.Function == nil || g.Function.Cuts == RealAxis || g.Function.Cuts == Rays:
			visit(g, g.Arg)
		case g.Function.Cuts == ImaginaryAxis:
			visit(g, a.Mul(g.Arg, a.I()))
		}
	}
}

// Within returns the generators of x, and those in their definitions, the innermost first. It does not enter
// the body of a path.
func (a *Algebra) Within(x Scalar) (gs []*Generator) {
	for _, g := range a.generatorsOf(x) {
		var inner []*Generator
		for _, y := range g.definition() {
			inner = append(inner, a.Within(y)...)
		}
		for _, h := range append(inner, g) {
			if !slices.Contains(gs, h) {
				gs = append(gs, h)
			}
		}
	}
	return gs
}

// Replace puts values for the generators of x for which image reports true.
func (a *Algebra) Replace(x Scalar, image func(*Generator) (Scalar, bool)) Scalar {
	return a.mapGenerators(x, image)
}

// Rebuild returns what a root or a function would be if its definition were changed by f.
func (a *Algebra) Rebuild(g *Generator, f func(Scalar) Scalar) Scalar { return a.rebuild(g, f) }
