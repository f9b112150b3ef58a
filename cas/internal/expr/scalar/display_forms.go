package scalar

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/render"
)

// spellings returns ways to write x, the most usual first.
func (p *printer) spellings(x Scalar) []render.Node {
	a, nodes := p.a, p.byFunctions(x)
	x, outside := a.pullRadicals(x)
	num, den := a.readable(x)
	for _, y := range p.waveForms(num, den) {
		num, den := a.readable(y)
		nodes = append(nodes, p.quotient(p.shortenNumbers(num), den, outside))
	}
	nodes = append(nodes, p.quotient(p.shortenNumbers(num), den, outside))
	if formNum, formDen := x.View(); !poly.Equal(num, formNum) && !slices.Contains(formNum.Vars(), nameI) {
		nodes = append(nodes, p.quotient(formNum, formDen, outside))
	}
	if num, below, ok := p.overRadical(x); ok {
		// A root is welcome in a denominator only if that saves much.
		n := render.Quotient(p.quotient(numerator(num), num.Den(), outside), p.scalar(below))
		if 4*cost(n) <= 3*cost(shortest(nodes)) {
			return []render.Node{n}
		}
	}
	return nodes
}

// byFunctions writes a fraction as a sum of several, one for each product of radicals and functions
// in its numerator, if that cancels something: b + a/sqrt(a^2 + b^2).
func (p *printer) byFunctions(x Scalar) []render.Node {
	const mostParts = 12
	a := p.a
	num, den := x.View()
	if monomials(den) || x.Size() > searchSize {
		return nil
	}
	parts := splitByOthers(num, func(name string) bool { return a.isCircular(name) || !p.bulky(name) || a.Generator(name).numeric })
	if len(parts) < 2 || len(parts) > mostParts {
		return nil
	}
	slices.Reverse(parts)
	terms, saved := make([]render.Node, len(parts)), false
	for i, part := range parts {
		e := a.free.Over(part, den).(field.Fraction)
		terms[i], saved = p.scalar(a.deflate(a.wrap(e))), saved || !poly.Equal(e.Num(), part)
	}
	if !saved {
		return nil
	}
	return []render.Node{render.Sum(terms...)}
}

// pullRadicals takes a radical that is a factor of x outside, with all the powers of its radicand:
// the form sqrt(x + 1)/(x + 1)^2 is 1/(x + 1)^(3/2). An absolute value is the root of a square.
func (a *Algebra) pullRadicals(x Scalar) (Scalar, monomial) {
	outside := monomial{}
	for _, g := range a.generatorsOf(x) {
		e, radicand, index := a.soleExponent(x, g.Name), g.Arg, g.Index
		if e == 0 || g.Kind != KindAbs && (g.Kind != KindRadical || !g.IsAlgebraic() || g.numeric) {
			continue
		}
		if g.Kind == KindAbs {
			radicand, index = a.Mul(g.Arg, g.Arg), 2
		}
		x = a.deflate(a.wrap(a.free.Mul(a.fraction(x), a.freePower(g.Name, -e))))
		for _, direction := range []int{-1, 1} {
			for x.Size() <= searchSize && (direction < 0 || x.Size() >= radicand.Size()) && x.v != nil {
				y := a.Mul(x, a.PowInt(radicand, -direction))
				if bulk(y) >= bulk(x) {
					break
				}
				x, e = y, e+direction*index
			}
		}
		outside[g.Name] = e
	}
	return x, outside
}

// radicand writes what stands under a root, as a product or a sum of squares where that is shorter.
func (p *printer) radicand(x Scalar) render.Node {
	whole := *p
	whole.wholeAngles = true
	nodes := []render.Node{whole.scalar(x)}
	num, den := x.View()
	if len(den) > 0 || num.Len() < 2 || num.Len() > searchSize/10 || p.digits > 0 || p.a.hasExponential(x) {
		return nodes[0]
	}
	if shared, _ := common(termsOf(num, nil)); slices.Max(shared.exps) > 0 {
		nodes = []render.Node{p.product(termsOf(num, nil), nil), nodes[0]}
	}
	for _, name := range num.Vars() {
		cs := num.Coeffs(name)
		if len(cs) != 3 || cs[2].Len() != 1 || cs[1].IsZero() {
			continue
		}
		shift, ok := poly.DivExact(p.a.meter, cs[1], poly.Scale(cs[2], number.Int(2)))
		if !ok {
			continue
		}
		content, line := poly.Add(poly.Var(name), shift).Primitive()
		weight := poly.Scale(cs[2], content.Mul(content))
		rest := poly.Sub(num, poly.Mul(p.a.meter, weight, poly.Mul(p.a.meter, line, line)))
		if c, _ := weight.Primitive(); rest.Len() < cs[0].Len() && c.Sign() > 0 {
			square := p.term(termsOf(weight, nil)[0], []render.Node{power(p.sum(termsOf(line, nil)), number.Int(2))}, nil)
			nodes = append(nodes, render.Sum(square, p.radicand(p.a.wrap(p.a.free.FromPoly(rest)))))
		}
	}
	return shortest(nodes)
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

// overOwnGaps writes a fraction as one for each monomial in the symbols that its denominator lacks, as
// in a + P^2/E + Q^2/(E + D). Perturbation theory makes such sums, and most of the denominator cancels.
func (p *printer) overOwnGaps(num *poly.Poly, den []factor.Power) (render.Node, bool) {
	if num.Len() > searchSize/4 || !slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Len() > 1 }) {
		return render.Node{}, false
	}
	below := variablesOfFactors(den)
	groups := splitByOthers(num, func(name string) bool { return slices.Contains(below, name) })
	if len(groups) < 2 {
		return render.Node{}, false
	}
	parts := make([]field.Fraction, len(groups))
	for i, group := range groups {
		parts[i] = p.a.free.Over(group, den).(field.Fraction)
	}
	depth := func(f field.Fraction) (terms int) {
		for _, d := range f.Den() {
			terms += d.Base.Len() * d.Exp
		}
		return terms
	}
	slices.SortStableFunc(parts, func(f, g field.Fraction) int { return depth(f) - depth(g) })
	nodes := make([]render.Node, len(parts))
	for i, f := range parts {
		nodes[i] = p.quotient(f.Num(), f.Den(), nil)
	}
	return render.Sum(nodes...), true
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

// DisplayIn shows the polynomial in a symbol with the given coefficients, lowest first, by falling
// powers of that symbol.
func (a *Algebra) DisplayIn(coeffs []Scalar, symbol string) render.Node {
	if len(coeffs) == 0 {
		return render.Int(0)
	}
	powers := a.DisplayLinear(coeffs[1:], func(i int) render.Node { return render.Power(render.Symbol(symbol), render.Int(i+1)) })
	return render.Sum(powers, a.Display(coeffs[0]))
}

// DisplayLinear shows the sum of coeffs[i] times item(i), the last first.
func (a *Algebra) DisplayLinear(coeffs []Scalar, item func(i int) render.Node) render.Node {
	var terms []render.Node
	for i, c := range slices.Backward(coeffs) {
		x := item(i)
		if a.leadsWithMinus(c) {
			c, x = a.Neg(c), render.Neg(x)
		}
		terms = append(terms, render.Product(a.Display(c), x))
	}
	return render.Sum(terms...)
}

// leadsWithMinus reports whether the term of x that would be written first is negative.
func (a *Algebra) leadsWithMinus(x Scalar) bool {
	num, _ := x.View()
	if num.IsZero() || a.hasExponential(x) {
		return a.signedContent(x).Sign() < 0
	}
	return a.printer().arrange(termsOf(num, nil))[0].coeff.Sign() < 0
}
