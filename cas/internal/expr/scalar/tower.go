package scalar

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A tower is a set of generators, arranged so that they can be computed with. Each is either live
// or has an image in the live ones, as sqrt(2) is the square of 2^(1/4) when the two meet. Each live
// algebraic generator has a rule: its minimal polynomial over those before it.
//
// An element of a tower is a fraction in the live generators, reduced by the rules. Once built, a
// tower is immutable.
type tower struct {
	a        *Algebra
	names    []string // what it was built from
	live     []*Generator
	images   map[string]field.Elem
	rules    []*rule
	adjoined []*Generator // the general generators, live or not
	positive []Scalar     // what the images and rules take for granted
	tacit    []TacitNote
	chain    func() *chain
	specials int // how many of the live generators are values of special functions
}

// join returns the tower in which xs meet, and notes its assumptions.
func (a *Algebra) join(xs ...Scalar) *tower {
	var names []string
	for _, x := range xs {
		if !x.IsPlain() {
			names = append(names, x.Variables()...)
		}
	}
	return a.towerOf(names)
}

// towerOf is join for named generators. It consumes its argument.
func (a *Algebra) towerOf(names []string) *tower {
	names = sortedSet(slices.DeleteFunc(names, isSymbol))
	key := strings.Join(names, "\x00")
	cached, ok := a.towers.Load(key)
	if !ok {
		cached, _ = a.towers.LoadOrStore(key, (&Algebra{registry: a.registry, notes: &notes{}}).build(names))
	}
	t := cached.(*tower)
	a.note(t.positive...)
	a.noteTacit(t.tacit...)
	return t
}

// build first rewrites the generators until theory says that they are independent, or says nothing.
// Then it adjoins the algebraic ones in turn.
func (a *Algebra) build(names []string) *tower {
	t := &tower{a: a, names: names, images: map[string]field.Elem{}}
	t.admit(names)
	for {
		a.meter.Check()
		images := a.rewrite(t.live)
		if len(images) == 0 {
			break
		}
		for name, image := range images {
			t.replace(name, a.fraction(image))
		}
		t.admit(variablesOf(slices.Collect(maps.Values(images))...))
	}
	for _, g := range slices.Clone(t.live) {
		if g.IsAlgebraic() {
			t.adjoin(g)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(t.images)) {
		t.images[name] = t.settle(t.images[name])
	}
	t.specials = countSpecials(t.live)
	t.positive, t.tacit = a.TakeAll()
	t.chain = field.Lazy(func() *chain { return newChain(a, a.guarded, t.rules) })
	return t
}

// admit makes generators live, with those that their relations mention.
func (t *tower) admit(names []string) {
	for _, name := range names {
		g := t.a.Generator(name)
		at, present := slices.BinarySearchFunc(t.live, g, adjoiningOrder)
		if present || t.images[name] != nil {
			continue
		}
		t.live = slices.Insert(t.live, at, g)
		if g.IsAlgebraic() || g.Kind == KindRadical {
			t.admit(variablesOf(g.definition()...))
		}
	}
}

func (t *tower) replace(name string, image field.Elem) {
	t.images[name] = image
	t.live = slices.DeleteFunc(t.live, func(g *Generator) bool { return g.Name == name })
}

// adjoiningOrder puts numbers first, so that they are joined over Q; then those that theory
// handles; and every generator after those that define it. Of two roots of unity the one of higher
// order is first, since the other may be its power.
func adjoiningOrder(g, h *Generator) int {
	rank := func(g *Generator) int {
		switch {
		case g.Kind == KindI:
			return -1
		case g.numeric:
			return int(g.role)
		}
		return 4 + int(min(g.role, general))
	}
	return cmp.Or(rank(g)-rank(h), g.depth-h.depth, h.period()-g.period(), cmp.Compare(g.Name, h.Name))
}

// lift returns x as an element of t, which must have been built from its generators.
func (t *tower) lift(x Scalar) field.Elem { return t.settle(t.a.fraction(x)) }

// settle replaces the generators that are not live, and reduces.
func (t *tower) settle(e field.Elem) field.Elem {
	for len(t.images) > 0 && mentions(e.(field.Fraction), t.images) {
		e = t.substitute(e.(field.Fraction), t.images)
	}
	return t.reduce(e)
}

func mentions(f field.Fraction, images map[string]field.Elem) bool {
	for _, d := range f.Den() {
		if hasAny(d.Base, images) {
			return true
		}
	}
	return hasAny(f.Num(), images)
}

func hasAny(p *poly.Poly, images map[string]field.Elem) bool {
	return slices.ContainsFunc(p.Vars(), func(name string) bool { return images[name] != nil })
}

// scalar returns an element of t in normal form.
func (t *tower) scalar(e field.Elem) Scalar {
	x := t.a.deflate(t.a.wrap(e))
	if t.specials > 1 {
		return t.a.shortened(x)
	}
	return x
}
