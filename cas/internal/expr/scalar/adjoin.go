package scalar

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// adjoin gives an algebraic generator its rule, or its image if the tower already holds its value.
func (t *tower) adjoin(g *Generator) {
	k := t.a.free
	switch {
	case g.Kind == KindI:
		t.addRule(g, 2, []field.Elem{field.Int(k, -1)})
	case g.role == kummer || g.held:
		t.addRule(g, g.Index, []field.Elem{t.lift(g.Arg)})
	case g.isParity():
		t.addRule(g, 2, []field.Elem{k.One()})
	case g.role == modulus:
		t.addRule(g, 2, []field.Elem{t.pow(t.lift(g.Arg), 2)})
	default:
		f := t.minimal(g)
		if tail := field.Map(f[:f.Degree()], k.Neg); len(tail) > 1 {
			t.addRule(g, len(tail), tail)
		} else {
			t.replace(g.Name, tail[0])
		}
		t.adjoined = append(t.adjoined, g)
	}
}

// minimal returns the minimal polynomial of g over the rules so far: that factor of its defining
// polynomial which ball arithmetic cannot tell from zero at g.
func (t *tower) minimal(g *Generator) field.Poly {
	a := t.a
	if image, ok := t.multipleAngle(g); ok {
		return field.PolysOver(a.free).Linear(image)
	}
	if g.Kind == KindUnity && len(t.rules) == 1 && t.rules[0].g.Kind == KindI {
		return t.cyclotomicOverI(g)
	}
	f := t.defining(g)
	if f.Degree() == 1 || g.Kind != KindRadical && len(t.rules) == 0 && len(t.images) == 0 {
		return f
	}
	if g.Kind == KindRadical && t.isPrime(f[0].(field.Fraction)) {
		return f
	}
	var ground field.Field = a.guarded
	if g.numeric {
		ground = a.rationals
	}
	c := newChain(a, ground, t.rules)
	powers := field.Factor(c.k, field.Map(f, c.in))
	if len(powers) == 1 && powers[0].Exp == 1 {
		return f
	}
	factors := make([]field.Poly, len(powers))
	for i, p := range powers {
		factors[i] = field.Map(p.Base, func(e field.Elem) field.Elem { return t.reduce(c.out(e)) })
	}
	f = t.vanishingAt(g, factors)
	if len(g.Symbols) > 0 && !t.continuesWith(g, f) {
		t.assumeBranch(g, f)
	}
	return f
}

// isPrime reports whether u is linear in a free generator that no rule holds. Any root of it is then new, by
// Eisenstein's criterion, which spares a factorisation over the whole tower.
func (t *tower) isPrime(u field.Fraction) bool {
	return slices.ContainsFunc(u.Num().Vars(), func(name string) bool {
		isBelow := func(f field.Fraction) bool {
			return slices.ContainsFunc(f.Den(), func(d factor.Power) bool { return d.Base.Degree(name) > 0 })
		}
		holds := func(c field.Elem) bool {
			return c.(field.Fraction).Num().Degree(name) > 0 || isBelow(c.(field.Fraction))
		}
		return u.Num().Degree(name) == 1 && !isBelow(u) && !t.a.Generator(name).IsAlgebraic() &&
			!slices.ContainsFunc(t.rules, func(r *rule) bool {
				return r.g.Name == name || slices.ContainsFunc(r.tail, holds)
			})
	})
}

// defining returns a monic polynomial with the root g, without the roots that the tower has.
func (t *tower) defining(g *Generator) field.Poly {
	k := t.a.free
	switch g.Kind {
	case KindRadical:
		return (&rule{degree: g.Index, tail: []field.Elem{t.lift(g.Arg)}}).minimal(k)
	case KindUnity:
		return field.EmbedAll(t.a.rationals, k, t.a.cyclotomic(g.period()))
	case KindCosine:
		return field.EmbedAll(t.a.rationals, k, t.a.cosinePolynomial(g.period()))
	}
	f := make(field.Poly, len(g.Coeffs))
	for i, c := range g.Coeffs {
		f[i] = t.lift(c)
	}
	for _, h := range t.adjoined {
		if t.a.siblings(g, h) {
			root := t.lift(t.a.Variable(h.Name))
			for i := len(f) - 2; i > 0; i-- {
				f[i] = k.Add(f[i], t.mul(root, f[i+1]))
			}
			f = f[1:]
		}
	}
	return f
}

// siblings reports whether g and h are indexed roots of one polynomial.
func (a *Algebra) siblings(g, h *Generator) bool {
	return g.Kind == KindRoot && slices.EqualFunc(g.Coeffs, h.Coeffs, a.Same) && g.Path.route() == h.Path.route()
}

func (t *tower) vanishingAt(g *Generator, factors []field.Poly) field.Poly {
	a, root := t.a, t.a.Variable(g.Name)
	for bits := range a.precisions(root, 96) {
		s := a.sampleFor(root, 0, bits)
		factors = slices.DeleteFunc(factors, func(f field.Poly) bool {
			value := s.scalar(Int(1))
			for _, c := range slices.Backward(f[:f.Degree()]) {
				value = s.c.Add(s.c.Mul(value, s.variable(g.Name)), s.scalar(a.wrap(c)))
			}
			return !value.HasZero()
		})
		if len(factors) == 1 {
			return factors[0]
		}
		if len(factors) == 0 || len(g.Symbols) > 0 && bits > a.patience(root) {
			break
		}
	}
	t.refuseBranch(g)
	return nil
}

// assumeBranch notes where f, which has the root g at the sample point, is sure to have it. If f is
// t^d - v then v is an (n/d)-th root of the radicand, and it must be the principal one.
func (t *tower) assumeBranch(g *Generator, f field.Poly) {
	a, d := t.a, f.Degree()
	if g.Kind != KindRadical || slices.ContainsFunc(f[1:d], func(c field.Elem) bool { return !a.free.IsZero(c) }) {
		t.refuseBranch(g)
	}
	v := t.scalar(a.free.Neg(f[0]))
	a.AssumeReal(v)
	if a.isPrincipalRoot(v, g.Index/d) {
		return
	}
	conj := a.Conj(v)
	switch square := g.Index == 2*d; {
	case a.Same(conj, v) && a.at(0, 96).scalar(v).Re.Sign() >= 0: // v may be imaginary at the sample
	case square && a.Same(conj, a.Neg(v)):
		v = a.Div(v, a.I())
	case square && !a.holds(v, func(h *Generator) bool { return h.role == general && !h.numeric }):
		v = a.Add(v, conj)
	default:
		t.refuseBranch(g)
	}
	a.AssumePositive(a.Div(v, FromRat(a.content(v))))
}

// isPrincipalRoot reports whether v is a positive number times a principal n-th root.
func (a *Algebra) isPrincipalRoot(v Scalar, n int) bool {
	for _, h := range a.generatorsOf(v) {
		if h.Kind == KindRadical && h.Index == n && len(h.Symbols) > 0 && a.soleExponent(v, h.Name) == 1 {
			if a.evidentlyPositive(a.wrap(a.free.Mul(*v.v, a.freePower(h.Name, -1)))) {
				return true
			}
		}
	}
	return false
}

func (t *tower) refuseBranch(g *Generator) {
	work.FailAs(work.ErrUndecided, "cannot decide how %s is related to the other roots here: that depends on the "+
		"values of the symbols. Give them values with subs first", t.a.Quote(g, math.MaxInt))
}
