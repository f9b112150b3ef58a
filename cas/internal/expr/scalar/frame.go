package scalar

import (
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Frame is a field whose elements stand for scalars. Solvers work in the field, and the frame
// carries their input in and their results out. It is safe for concurrent use.
type Frame struct {
	a *Algebra
	k field.Field

	// A frame made by Algebra.Frame has a tower and its chain.
	tower *tower
	chain *chain

	// One made by Conjugates extends another by a root, and has its powers.
	below  *Frame
	powers func() []Scalar
}

// Frame returns a small field that holds xs and their derivatives: Q, the fractions, or a tower of
// extensions of either. Unless xs are all algebraic numbers, it holds every symbol too.
func (a *Algebra) Frame(xs ...Scalar) *Frame {
	names := variablesOf(xs...)
	for i := 0; i < len(names); i++ {
		for _, name := range a.derivativeVariables(a.Generator(names[i])) {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	numbers := !slices.ContainsFunc(names, func(name string) bool { return !a.Generator(name).numeric })
	t := a.towerOf(names)
	var c *chain
	if numbers {
		c = newChain(a, a.rationals, t.rules)
	} else {
		c = t.chain()
	}
	return &Frame{a: a, k: c.k, tower: t, chain: c}
}

// derivativeVariables returns the generators that the derivatives of g need.
func (a *Algebra) derivativeVariables(g *Generator) (names []string) {
	if g.Kind == KindSymbol || g.Kind == KindConj || len(g.Symbols) == 0 {
		return nil
	}
	if g.Kind == KindIntegral {
		return a.integralVariables(g)
	}
	// The derivatives of the others are rational in the argument and the value.
	if g.Kind == KindFunction && !g.isGeneric() && !a.IsConstant(g.Arg) {
		names = variablesOf(g.Function.Derivative(a.Aside(), g.Arg, a.Variable(g.Name)))
		// These are free, so the field takes them when they come.
		names = slices.DeleteFunc(names, func(name string) bool {
			f := a.Generator(name).Function
			return g.Function.Endless && f != nil && f.Endless
		})
	}
	return append(names, variablesOf(g.definition()...)...)
}

// Field returns the field.
func (f *Frame) Field() field.Field { return f.k }

// Algebra returns the algebra of the scalars.
func (f *Frame) Algebra() *Algebra { return f.a }

// In returns x as an element of the field. It fails unless x is made of the generators of the
// scalars that the frame was built from.
func (f *Frame) In(x Scalar) field.Elem {
	switch {
	case x.v == nil:
		return f.k.FromRat(x.q)
	case f.below != nil:
		return field.Embed(f.below.k, f.k, f.below.In(x))
	}
	e, ok := f.lift(x)
	if !ok {
		work.Fail("%s is outside the field of this computation", f.a.Brief(x))
	}
	return f.chain.in(e)
}

// lift also takes generators that the frame has not seen, if they leave its tower as it is.
func (f *Frame) lift(x Scalar) (field.Elem, bool) {
	t := f.tower
	if !x.IsPlain() {
		t = f.a.towerOf(append(x.Variables(), t.names...))
	}
	e := t.lift(x)
	for _, g := range f.a.generatorsOf(f.a.wrap(e)) {
		if !slices.Contains(f.tower.live, g) && (g.IsAlgebraic() || field.IsRationals(field.Ground(f.k))) {
			return nil, false
		}
	}
	return e, t == f.tower || !slices.ContainsFunc(f.tower.live, func(g *Generator) bool { return t.images[g.Name] != nil })
}

// InAll is In on each scalar.
func (f *Frame) InAll(xs []Scalar) []field.Elem {
	es := make([]field.Elem, len(xs))
	for i, x := range xs {
		es[i] = f.In(x)
	}
	return es
}

// Out returns the scalar that an element of the field stands for.
func (f *Frame) Out(e field.Elem) Scalar {
	if q, ok := f.k.Rat(e); ok {
		return FromRat(q)
	}
	if f.below == nil {
		return f.tower.scalar(f.tower.reduce(f.chain.out(e)))
	}
	coeffs := f.below.OutAll(e.(field.Poly))
	if len(coeffs) == 1 {
		return coeffs[0]
	}
	return f.a.Dot(coeffs, f.powers()[:len(coeffs)])
}

// OutAll is Out on each element.
func (f *Frame) OutAll(es []field.Elem) []Scalar {
	xs := make([]Scalar, len(es))
	for i, e := range es {
		xs[i] = f.Out(e)
	}
	return xs
}

// Conjugates takes a tower of extensions over the field of f, and returns one frame on it for each
// way to give its generators values. The order is that of Algebra.Order on the lowest generator,
// then on the next. No splitting field is built.
func (f *Frame) Conjugates(top field.Field) (frames []*Frame) {
	if len(field.Tower(top)) <= len(field.Tower(f.k)) {
		return []*Frame{f}
	}
	e := top.(*field.Extension)
	for _, below := range f.Conjugates(e.Base()) {
		for _, root := range f.a.sorted(f.a.conjugateRoots(below.OutAll(e.Minimal()))) {
			powers := field.Lazy(func() []Scalar { return f.a.powers(root, e.Degree()) })
			frames = append(frames, &Frame{a: f.a, k: top, below: below, powers: powers})
		}
	}
	return frames
}

// powers returns 1, x, ..., x^(n-1).
func (a *Algebra) powers(x Scalar, n int) []Scalar {
	ps := []Scalar{Int(1)}
	for len(ps) < n {
		ps = append(ps, a.Mul(ps[len(ps)-1], x))
	}
	return ps
}

// Derivation returns the derivative by a symbol, on the field.
func (f *Frame) Derivation(symbol string) field.Derivation {
	if f.below != nil {
		return field.ExtendDerivation(f.below.k, f.k, f.below.Derivation(symbol))
	}
	if field.IsRationals(field.Ground(f.k)) {
		return func(field.Elem) field.Elem { return f.k.Zero() }
	}
	if len(f.tower.names) == 0 {
		return func(e field.Elem) field.Elem { return f.a.free.Diff(e, symbol) }
	}
	var rates sync.Map // generator -> its derivative in the field
	return func(e field.Elem) field.Elem {
		flat := f.chain.out(e)
		var partials, speeds []field.Elem
		for _, g := range f.a.generatorsOf(f.a.wrap(flat)) {
			if !g.Depends(symbol) {
				continue
			}
			rate, ok := rates.Load(g)
			if !ok {
				rate, _ = rates.LoadOrStore(g, f.In(f.a.derivative(g, symbol)))
			}
			partials, speeds = append(partials, f.chain.in(f.a.free.Diff(flat, g.Name))), append(speeds, rate)
		}
		return f.k.Dot(partials, speeds)
	}
}
