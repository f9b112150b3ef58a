package scalar

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/render"
)

// spellings returns ways to write x, the most usual first.
func (p *printer) spellings(x Scalar) (nodes []render.Node) {
	a := p.a
	x, outside := p.pullRadicals(x)
	num, den := a.readable(x)
	for _, y := range p.waveForms(num, den) {
		num, den := a.readable(y)
		nodes = append(nodes, p.quotient(p.shortenAngles(num), den, outside))
	}
	nodes = append(nodes, p.quotient(p.shortenAngles(num), den, outside))
	if formNum, formDen := x.View(); !poly.Equal(num, formNum) && !slices.Contains(formNum.Vars(), nameI) {
		nodes = append(nodes, p.quotient(formNum, formDen, outside))
	}
	if num, below, ok := p.overRadical(x); ok {
		nodes = append(nodes, render.Quotient(p.quotient(numerator(num), num.Den(), outside), p.scalar(below)))
	}
	return nodes
}

// pullRadicals takes a radical that is a factor of x outside, with all the powers of its radicand:
// the form sqrt(x + 1)/(x + 1)^2 is 1/(x + 1)^(3/2).
func (p *printer) pullRadicals(x Scalar) (Scalar, monomial) {
	a, outside := p.a, monomial{}
	for _, g := range a.generatorsOf(x) {
		e := a.soleExponent(x, g.Name)
		if g.Kind != KindRadical || !g.IsAlgebraic() || g.numeric || e == 0 {
			continue
		}
		x = a.deflate(a.wrap(a.free.Mul(a.fraction(x), a.freePower(g.Name, -e))))
		for _, direction := range []int{-1, 1} {
			for x.Size() <= searchSize && (direction < 0 || x.Size() >= g.Arg.Size()) && x.v != nil {
				y := a.Mul(x, a.PowInt(g.Arg, -direction))
				if bulk(y) >= bulk(x) {
					break
				}
				x, e = y, e+direction*g.Index
			}
		}
		outside[g.Name] = e
	}
	return x, outside
}

// bulk measures x, so that it falls when a factor cancels.
func bulk(x Scalar) int {
	num, den := x.View()
	n := num.TotalDegree() + num.Len()
	for _, d := range den {
		n += d.Exp * (d.Base.TotalDegree() + d.Base.Len())
	}
	return n
}

// overRadical writes x with a square root in the denominator, if that cancels something:
// 1/(1 + sqrt(x + 1)) has the form (sqrt(x + 1) - 1)/x.
func (p *printer) overRadical(x Scalar) (num field.Fraction, below Scalar, ok bool) {
	a := p.a
	top, den := x.View()
	if len(den) == 0 || x.Size() > searchSize/10 || a.hasExponential(x) {
		return num, below, false
	}
	t := a.join(x)
	rules := t.rulesIn(top, false)
	if len(rules) == 0 || rules[len(rules)-1].g.numeric || rules[len(rules)-1].degree != 2 || len(rules[len(rules)-1].tail) != 1 {
		return num, below, false
	}
	name := rules[len(rules)-1].g.Name
	shared := poly.GCD(a.meter, top.Coeff(name, 0), top.Coeff(name, 1))
	top, _ = poly.DivExact(a.meter, top, shared)
	_, conjugate := poly.Subs(a.meter, top, map[string]*poly.Poly{name: poly.Neg(poly.Var(name))}).Primitive()
	below = a.FromPoly(conjugate)
	return a.fraction(a.Mul(x, below)), below, true
}

// maxTable bounds the order of the roots of unity that shortenAngles searches.
const maxTable = 360

// shortenAngles finds, in a polynomial in a root of unity or a cosine, the coefficients that are
// one multiple of its angle. Reduction had spread exp(8*pi*I/5) over the four lower powers.
func (p *printer) shortenAngles(f *poly.Poly) *poly.Poly {
	a, ring := p.a, field.PolysOver(p.a.rationals)
	for _, name := range f.Vars() {
		g := a.Generator(name)
		if g.period() == 0 || g.period() > maxTable || f.Degree(name) < 2 {
			continue
		}
		multiples := p.multiples(g)
		var parts []*poly.Poly
		for _, part := range splitByOthers(f, func(v string) bool { return v == name }) {
			coeffs := part.Coeffs(name)
			dense := make(field.Poly, len(coeffs))
			for i, c := range coeffs {
				dense[i], _ = c.Primitive()
			}
			monic := ring.Monic(dense)
			k := slices.IndexFunc(multiples, func(m field.Poly) bool { return len(m) == len(monic) && ring.Equal(ring.Monic(m), monic) })
			if k >= 0 && part.Len() > 1 {
				value := numerator(a.freePower(name, k))
				if g.Kind == KindCosine {
					value, _ = a.cosine(g.Arg.q.Mul(number.Int(k))).View()
				}
				part = poly.Mul(a.meter, value, poly.Scale(coeffs[len(coeffs)-1], multiples[k].Lead().(number.Rat).Inv()))
			}
			parts = append(parts, part)
		}
		f = poly.Sum(parts...)
	}
	return f
}

// multiples returns, for each k, the value of g at k times its angle, as a polynomial in g.
func (p *printer) multiples(g *Generator) []field.Poly {
	k, ring := p.a.rationals, field.PolysOver(p.a.rationals)
	x, minimal := ring.Monomial(k.One(), 1), p.a.cyclotomic(g.period())
	if g.Kind == KindCosine {
		minimal = p.a.cosinePolynomial(g.period())
	}
	table := []field.Poly{ring.One(), x}
	for n := 2; n < g.period(); n++ {
		next := ring.Mul(x, table[n-1])
		if g.Kind == KindCosine {
			next = ring.Sub(ring.Add(next, next), table[n-2])
		}
		table = append(table, ring.Rem(next, minimal))
	}
	return table
}

// splitByOthers groups the terms of f that differ only in the chosen variables.
func splitByOthers(f *poly.Poly, chosen func(string) bool) []*poly.Poly {
	var builders []*poly.Builder
	at := map[string]int{}
	for exps, c := range f.Terms() {
		others := slices.Clone(exps)
		for i, name := range f.Vars() {
			if chosen(name) {
				others[i] = 0
			}
		}
		key := fmt.Sprint(others)
		if _, seen := at[key]; !seen {
			at[key], builders = len(builders), append(builders, poly.NewBuilder(f.Vars()))
		}
		builders[at[key]].Add(exps, c)
	}
	parts := make([]*poly.Poly, len(builders))
	for i, b := range builders {
		parts[i] = b.Poly()
	}
	return parts
}

// DisplayFactored shows x as the product that Factors returns. For a rational it shows the primes,
// as far as a short search finds them.
func (a *Algebra) DisplayFactored(x Scalar) render.Node {
	if x.IsPlainZero() {
		return render.Int(0)
	}
	a = a.Aside()
	unit, powers := a.Factors(x)
	if x.v == nil {
		powers, unit = a.primePowers(unit.q, 1), Int(unit.q.Sign())
		slices.SortFunc(powers, func(p, q Power) int { return p.Base.q.Cmp(q.Base.q) })
	}
	above, below := []render.Node{a.Display(unit)}, []render.Node(nil)
	if unit.v == nil {
		above, below = []render.Node{a.Display(a.Numer(unit))}, []render.Node{a.Display(a.Denom(unit))}
	}
	for _, f := range powers {
		if f.Exp > 0 {
			above = append(above, power(a.Display(f.Base), number.Int(f.Exp)))
		} else {
			below = append(below, power(a.Display(f.Base), number.Int(-f.Exp)))
		}
	}
	return render.Quotient(render.Product(above...), render.Product(below...))
}
