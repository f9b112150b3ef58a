package scalar

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// rewrite returns images for some generators that depend on others in a way that theory foresees,
// or nothing if there are none. What then remains is independent, by three theorems:
//
//   - Real radicals of coprime integers that are not powers, and radicals of coprime square-free
//     polynomials, have their full degree over one another (Besicovitch 1940; Kummer theory).
//   - Logarithms of coprime polynomials are algebraically independent.
//   - So are exponentials of functions that are linearly independent over Q (Ax 1971).
func (a *Algebra) rewrite(live []*Generator) map[string]Scalar {
	for _, step := range []func([]*Generator) map[string]Scalar{
		a.makeCoprime, a.shareScales, a.relateExponentials, a.relateSpecials,
	} {
		if images := step(live); len(images) > 0 {
			return images
		}
	}
	return nil
}

// makeCoprime splits two radicals, or two logarithms, whose arguments share a factor.
func (a *Algebra) makeCoprime(live []*Generator) map[string]Scalar {
	for i, g := range live {
		for _, h := range live[:i] {
			if !g.splits || !h.splits || g.Kind != h.Kind || a.Same(g.Arg, h.Arg) {
				continue
			}
			shared := a.sharedFactor(g.Arg, h.Arg)
			if shared.isOne() {
				continue
			}
			images := map[string]Scalar{}
			for _, g := range []*Generator{g, h} {
				if !a.Same(g.Arg, shared) {
					images[g.Name] = a.splitOff(g, shared)
				}
			}
			return images
		}
	}
	return nil
}

// sharedFactor returns the gcd of two integers or polynomials, with the sign that it is most
// likely to have.
func (a *Algebra) sharedFactor(x, y Scalar) Scalar {
	if x.v == nil && y.v == nil {
		return FromRat(number.FromInt(number.GCD(x.q.Num(), y.q.Num())))
	}
	d := a.wrap(a.free.FromPoly(poly.GCD(a.meter, a.fraction(x).Num(), a.fraction(y).Num())))
	if d.v == nil {
		return Int(1)
	}
	if d.v.Num().HasMixedSigns() && !a.Same(x, a.Neg(y)) {
		for _, z := range []Scalar{x, y} {
			if a.Same(z, d) || a.Same(z, a.Neg(d)) {
				return z
			}
		}
	}
	return a.Mul(d, Int(a.likelySign(d)))
}

// splitOff returns g in terms of a factor of its argument and the cofactor. One of the two must be
// positive.
func (a *Algebra) splitOff(g *Generator, part Scalar) Scalar {
	rest := a.Div(g.Arg, part)
	if !a.evidentlyPositive(rest) {
		a.AssumePositive(part)
	} else {
		a.AssumeReal(rest)
	}
	if g.Kind == KindLog {
		return a.Add(a.log(part), a.log(rest))
	}
	return a.Mul(a.root(part, g.Index), a.root(rest, g.Index))
}

// maxStretch bounds the power of a finer exponential that an exponential may become. Two that
// would pass it, like exp(1) and exp(0.1234567), stay unrelated, which costs no soundness.
const maxStretch = 100_000

// shareScales writes two powers of one thing, such as x^(1/2) and x^(1/3), as powers of a third.
func (a *Algebra) shareScales(live []*Generator) map[string]Scalar {
	for i, g := range live {
		for _, h := range live[:i] {
			if g.family == "" || g.family != h.family {
				continue
			}
			ratio := g.scale.Div(h.scale)
			m, n := number.FromInt(ratio.Num()), number.FromInt(ratio.Den())
			if limit := maxStretch; g.Kind == KindExp {
				if !m.IsOne() && !n.IsOne() {
					limit = maxIndex
				}
				if max(m.Float64(), n.Float64()) > float64(limit) {
					continue
				}
			}
			finer, images := a.rescaled(g, g.scale.Div(m)), map[string]Scalar{}
			for g, power := range map[*Generator]number.Rat{g: m, h: n} {
				if e, _ := power.Int(); e > 1 {
					images[g.Name] = a.wrap(a.freePower(finer, e))
				}
			}
			return images
		}
	}
	return nil
}

// rescaled returns the name of the member of the family of g that has the given scale.
func (a *Algebra) rescaled(g *Generator, scale number.Rat) string {
	var x Scalar
	switch n, _ := scale.Inv().Int(); {
	case g.Kind == KindExp:
		x = a.expAtom(a.Div(g.Arg, FromRat(g.scale)), scale)
	case n == 1:
		return g.family
	case g.Kind == KindRadical:
		x = a.radical(g.Arg, n, g.role)
	default:
		x = a.radical(a.Variable(g.Name), n, free)
	}
	return x.Variables()[0]
}

// freePower returns a power of a variable, with no reduction.
func (a *Algebra) freePower(name string, n int) field.Elem {
	if n < 0 {
		return a.free.Over(one, []factor.Power{{Base: poly.Var(name), Exp: -n}})
	}
	return a.free.FromPoly(poly.Pow(a.meter, poly.Var(name), n))
}

// relateExponentials finds an exponential whose argument is a rational combination of simpler
// ones, as exp(1/x + 1/(x + 1)) is. Distinct monomials need no search.
func (a *Algebra) relateExponentials(live []*Generator) map[string]Scalar {
	var gs []*Generator
	for _, g := range live {
		if g.Kind == KindExp && !slices.ContainsFunc(gs, func(h *Generator) bool { return h.family == g.family }) {
			gs = append(gs, g)
		}
	}
	if len(gs) < 2 || !slices.ContainsFunc(gs, a.compound) {
		return nil
	}
	slices.SortStableFunc(gs, func(g, h *Generator) int { return g.Arg.Size() - h.Arg.Size() })
	args := make([]Scalar, len(gs))
	for i, g := range gs {
		args[i] = g.Arg
	}
	relations := a.linearRelations(args)
	if len(relations) == 0 {
		return nil
	}
	relation := relations[0]
	for relation[len(relation)-1].IsZero() {
		relation = relation[:len(relation)-1]
	}
	last, image := len(relation)-1, a.free.One()
	for i, c := range relation[:last] {
		if g := gs[i]; !c.IsZero() {
			c = c.Div(relation[last]).Mul(g.scale)
			image = a.free.Mul(image, a.freePower(a.rescaled(g, c.Abs()), -c.Sign()))
		}
	}
	return map[string]Scalar{gs[last].Name: a.wrap(image)}
}

// compound reports whether the argument of an exponential may be a combination of others.
func (a *Algebra) compound(g *Generator) bool {
	return !isMonomial(g.Arg) || slices.ContainsFunc(a.generatorsOf(g.Arg), func(h *Generator) bool {
		return h.Kind > KindRadical || h.Kind == KindRadical && h.IsAlgebraic()
	})
}

func isMonomial(x Scalar) bool {
	num, den := x.View()
	return num.Len() == 1 && monomials(den)
}

func monomials(den []factor.Power) bool {
	return !slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Len() > 1 })
}

// linearRelations returns a basis of the rational vectors c with Σ c[i]*xs[i] = 0.
func (a *Algebra) linearRelations(xs []Scalar) (relations [][]number.Rat) {
	t := a.join(xs...)
	// In Σ marker^i * xs[i], over its common denominator, each monomial gives one equation.
	const marker = "\x00"
	lifted, markers := make([]field.Elem, len(xs)), make([]field.Elem, len(xs))
	for i, x := range xs {
		lifted[i], markers[i] = t.lift(x), a.freePower(marker, i+1)
	}
	var rows [][]field.Elem
	at := map[string]int{}
	for exps, c := range a.free.Dot(lifted, markers).(field.Fraction).Num().Terms() {
		key := fmt.Sprint(exps[1:])
		if _, seen := at[key]; !seen {
			at[key], rows = len(rows), append(rows, field.Zeros(a.rationals, len(xs)))
		}
		rows[at[key]][exps[0]-1] = c
	}
	kernel := matrix.FromColumns(a.rationals, len(xs), rows...).Transpose().Kernel()
	for j := range kernel.Cols {
		relations = append(relations, field.Rats(kernel.Col(j)))
	}
	return relations
}

// deflate undoes shareScales where it can: it replaces a generator by its k-th power, if x is a
// function of that. So sqrt(x)^2 is the symbol x, and exp(x)^2 is exp(2*x).
func (a *Algebra) deflate(x Scalar) Scalar {
	if x.IsPlain() {
		return x
	}
	for _, name := range x.Variables() {
		g := a.Generator(name)
		if g.held || g.Kind != KindExp && (g.Kind != KindRadical || g.Index == 2 && g.IsAlgebraic()) {
			continue
		}
		num, den := x.View()
		k := stride(g.Index, num, name)
		if k == 1 {
			continue
		}
		var kept, moved []factor.Power
		for _, d := range den {
			switch {
			case d.Base.Degree(name) == 0:
				kept = append(kept, d)
			case d.Base.Len() == 1:
				k = number.GCDInt(k, d.Exp)
			default:
				moved = append(moved, d)
			}
		}
		// Multiplying the generator by a k-th root of unity permutes the factors of each exponent.
		moved = a.byExponent(moved)
		for _, d := range moved {
			k = stride(k, d.Base, name)
		}
		if k == 1 {
			continue
		}
		coarser := a.rescaled(g, g.scale.Mul(number.Int(k)))
		if slices.Contains(x.Variables(), coarser) {
			continue
		}
		e := a.free.Over(compress(num, name, coarser, k), kept)
		for _, d := range den {
			if d.Base.Len() == 1 && d.Base.Degree(name) > 0 {
				e = a.free.Mul(e, a.freePower(coarser, -d.Exp/k))
			}
		}
		for _, d := range moved {
			e = a.free.Mul(e, field.Pow(a.free, a.free.FromPoly(compress(d.Base, name, coarser, k)), -d.Exp))
		}
		x = a.wrap(e)
	}
	return x
}

// stride returns the gcd of k and the exponents of a variable in p.
func stride(k int, p *poly.Poly, name string) int {
	if at, used := slices.BinarySearch(p.Vars(), name); used {
		for exps := range p.Terms() {
			if k = number.GCDInt(k, exps[at]); k == 1 {
				break
			}
		}
	}
	return k
}

// compress replaces from^k by the variable to.
func compress(p *poly.Poly, from, to string, k int) *poly.Poly {
	at, used := slices.BinarySearch(p.Vars(), from)
	if !used {
		return p
	}
	names := slices.Clone(p.Vars())
	names[at] = to
	b := poly.NewBuilder(names)
	for exps, c := range p.Terms() {
		exps[at] /= k
		b.Add(exps, c)
	}
	return b.Poly()
}
