package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// numberField returns the tower of the algebraic numbers among some live generators. Its arithmetic
// treats every other variable as free.
func (a *Algebra) numberField(names ...[]string) *tower {
	return a.towerOf(slices.DeleteFunc(slices.Concat(names...), func(name string) bool { return !a.Generator(name).numeric }))
}

// mainVariable returns a variable of p that is not an algebraic number.
func (a *Algebra) mainVariable(p *poly.Poly) (string, bool) {
	for _, name := range slices.Backward(p.Vars()) {
		if !a.Generator(name).numeric {
			return name, true
		}
	}
	return "", false
}

func numerator(e field.Elem) *poly.Poly { return e.(field.Fraction).Num() }

// quotient returns p/q, which must be a polynomial.
func (t *tower) quotient(p, q *poly.Poly) *poly.Poly {
	return numerator(t.mul(t.a.free.FromPoly(p), t.inv(t.a.free.FromPoly(q))))
}

// dense returns p as a polynomial in one variable, over the field of c.
func (c *chain) dense(p *poly.Poly, name string) (f field.Poly) {
	for _, coeff := range p.Coeffs(name) {
		f = append(f, c.in(c.a.free.FromPoly(coeff)))
	}
	return f
}

// primitive is the inverse of dense up to a factor free of the variable. The result has no content.
func (t *tower) primitive(c *chain, f field.Poly, name string) *poly.Poly {
	k := t.a.free
	p := numerator(field.PolysOver(k).Eval(field.Map(f, c.out), t.a.freePower(name, 1)))
	return t.normalized(t.quotient(p, t.gcdOf(p.Coeffs(name))))
}

// normalized scales p to integer coefficients, the leading one free of algebraic numbers.
func (t *tower) normalized(p *poly.Poly) *poly.Poly {
	lead := p
	for name, ok := t.a.mainVariable(lead); ok; name, ok = t.a.mainVariable(lead) {
		lead = lead.Coeff(name, lead.Degree(name))
	}
	_, p = t.quotient(p, lead).Primitive()
	return p
}

func (t *tower) gcdOf(ps []*poly.Poly) *poly.Poly {
	d := poly.Const(number.Rat{})
	for _, p := range slices.Backward(ps) {
		d = t.gcd(d, p)
	}
	return d
}

// gcd works over the algebraic numbers of t: by Gauss's lemma, it is the gcd in one variable times
// that of the contents.
func (t *tower) gcd(p, q *poly.Poly) *poly.Poly {
	a := t.a
	if p.IsZero() || q.IsZero() || len(t.rulesIn(p, false))+len(t.rulesIn(q, false)) == 0 {
		return poly.GCD(a.meter, p, q)
	}
	name, ok := a.mainVariable(p)
	if _, both := a.mainVariable(q); !ok || !both {
		return one
	}
	c := newChain(a, a.free, t.rules)
	d := t.primitive(c, field.PolysOver(c.k).GCD(c.dense(p, name), c.dense(q, name)), name)
	content := t.gcdOf(slices.Concat(p.Coeffs(name), q.Coeffs(name)))
	return t.normalized(numerator(t.mul(a.free.FromPoly(d), a.free.FromPoly(content))))
}

// GCD returns the greatest common divisor of two polynomials, over the algebraic numbers in them.
// It keeps the common integer factor of those with integer coefficients. For rationals and other
// fractions it is the gcd of the numerators over the lcm of the denominators.
func (a *Algebra) GCD(x, y Scalar) Scalar {
	if x.v == nil && y.v == nil {
		return FromRat(number.FromFrac(number.GCD(x.q.Num(), y.q.Num()), number.LCM(x.q.Den(), y.q.Den())))
	}
	t := a.join(x, y)
	f, g := t.lift(x).(field.Fraction), t.lift(y).(field.Fraction)
	d := a.numberField(f.Num().Vars(), g.Num().Vars()).gcd(f.Num(), g.Num())
	if len(t.rulesIn(d, false)) > 0 && a.LeadsWithMinus(a.FromPoly(d)) {
		d = poly.Neg(d)
	}
	c1, _ := f.Num().Primitive()
	c2, _ := g.Num().Primitive()
	if c1.IsInt() && c2.IsInt() {
		d = poly.Scale(d, number.FromInt(number.GCD(c1.Num(), c2.Num())))
	}
	result := a.free.Over(d, f.Den())
	for _, p := range g.Den() {
		if at := slices.IndexFunc(f.Den(), func(q factor.Power) bool { return poly.Equal(p.Base, q.Base) }); at >= 0 {
			p.Exp -= f.Den()[at].Exp
		}
		if p.Exp > 0 {
			result = a.free.Mul(result, a.free.Over(one, []factor.Power{p}))
		}
	}
	return t.scalar(result)
}

// LCM returns x*y/GCD(x, y), with a positive leading coefficient.
func (a *Algebra) LCM(x, y Scalar) Scalar {
	if x.IsPlainZero() || y.IsPlainZero() {
		return Scalar{}
	}
	m := a.Mul(x, a.Div(y, a.GCD(x, y)))
	return a.Mul(m, Int(a.signedContent(m).Sign()))
}

// readable returns x in lowest terms over its algebraic numbers, which the normal form keeps out of
// the denominator: 1/(x + I) and not (x - I)/(x^2 + 1).
func (a *Algebra) readable(x Scalar) (num *poly.Poly, den []factor.Power) {
	num, queue := x.View()
	if x.IsPlain() || monomials(queue) || x.Size() > SearchSize {
		return num, queue
	}
	t := a.numberField(num.Vars())
	for queue = slices.Clone(queue); len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		// An irreducible polynomial that is linear in a variable stays irreducible over any field.
		linear := len(t.rulesIn(d.Base, false)) == 0 && slices.ContainsFunc(d.Base.Vars(), func(name string) bool { return d.Base.Degree(name) == 1 })
		if !linear && len(t.rulesIn(num, false)) > 0 {
			if shared := t.gcd(d.Base, num); len(shared.Vars()) > 0 {
				num, d.Base = t.quotient(num, shared), t.quotient(d.Base, shared)
				if d.Exp > 1 {
					queue = append(queue, factor.Power{Base: shared, Exp: d.Exp - 1})
				}
			}
		}
		if num, d.Base = t.tidy(num, d); len(d.Base.Vars()) > 0 {
			den = append(den, d)
		}
	}
	return num, den
}

// tidy rescales a numerator and a factor of its denominator, which becomes primitive with few I.
func (t *tower) tidy(num *poly.Poly, d factor.Power) (newNum, base *poly.Poly) {
	if len(t.rulesIn(d.Base, false)) == 0 {
		content, base := d.Base.Primitive()
		return poly.Scale(num, content.Pow(t.a.meter, -d.Exp)), base
	}
	k := t.a.free
	scaled := func(base *poly.Poly) *poly.Poly {
		return numerator(t.mul(k.FromPoly(num), t.pow(k.FromPoly(t.quotient(base, d.Base)), d.Exp)))
	}
	base = t.normalized(d.Base)
	newNum = scaled(base)
	if base.Degree(nameI) > 0 {
		_, turned := numerator(t.mul(k.FromPoly(base), t.a.freePower(nameI, 1))).Primitive()
		weight := func(num, base *poly.Poly) int {
			return 2*base.Coeff(nameI, 1).Len()*num.Len() + num.Coeff(nameI, 1).Len()
		}
		if other := scaled(turned); weight(other, turned) < weight(newNum, base) {
			return other, turned
		}
	}
	return newNum, base
}
