package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// Factors writes a nonzero x as a unit times powers of distinct irreducible polynomials, over the
// algebraic numbers in x. Those of the denominator have negative exponents. Functions and radicals
// count as variables, and the unit holds the exponentials.
func (a *Algebra) Factors(x Scalar) (unit Scalar, powers []Power) {
	if x.IsPlain() {
		content, powers := a.formFactors(x)
		return FromRat(content), powers
	}
	unit, powers = x, a.irreduciblePowers(x)
	for _, p := range powers {
		unit = a.Mul(unit, a.PowInt(p.Base, -p.Exp))
	}
	return unit, powers
}

// irreduciblePowers is Factors without the unit, which takes divisions that are slow in a tall tower.
func (a *Algebra) irreduciblePowers(x Scalar) (powers []Power) {
	if x.IsPlain() {
		_, powers = a.formFactors(x)
		return powers
	}
	num, den := a.readable(x)
	t := a.numberField(num.Vars())
	_, flat := factor.Complete(a.meter, num)
	for _, d := range den {
		flat = append(flat, factor.Power{Base: d.Base, Exp: -d.Exp})
	}
	if a.HasExponential(x) {
		flat, t = a.mergeWaves(a.splitWaves(flat)), a.join()
	}
	for _, f := range flat {
		for _, g := range t.irreducibles(f.Base) {
			base := a.centred(a.FromPoly(g.Base))
			if h := a.asGenerator(base); a.IsConstant(base) || h != nil && h.Kind == KindExp {
				continue
			}
			if a.LeadsWithMinus(base) && !a.HasExponential(base) {
				base = a.Neg(base)
			}
			if at := slices.IndexFunc(powers, func(p Power) bool { return a.Same(p.Base, base) }); at >= 0 {
				powers[at].Exp += f.Exp * g.Exp
			} else {
				powers = append(powers, Power{base, f.Exp * g.Exp})
			}
		}
	}
	return slices.DeleteFunc(powers, func(p Power) bool { return p.Exp == 0 })
}

// PrimeFactors returns those of a nonzero rational in ascending order, as far as a short search finds them.
func (a *Algebra) PrimeFactors(q number.Rat) []Power {
	powers := a.primePowers(q, 1)
	slices.SortFunc(powers, func(p, q Power) int { return p.Base.q.Cmp(q.Base.q) })
	return powers
}

// irreducibles factors p, which is irreducible as a form, over the algebraic numbers of t.
func (t *tower) irreducibles(p *poly.Poly) (factors []factor.Power) {
	if len(t.rules) == 0 {
		return []factor.Power{{Base: p, Exp: 1}}
	}
	name, ok := t.a.mainVariable(p)
	if !ok {
		return nil
	}
	c := newChain(t.a, t.a.free, t.rules)
	factors = t.irreducibles(t.gcdOf(p.Coeffs(name)))
	for _, f := range field.Factor(c.k, c.dense(p, name)) {
		_, base := t.tidy(one, factor.Power{Base: t.primitive(c, f.Base, name), Exp: 1})
		factors = append(factors, factor.Power{Base: base, Exp: f.Exp})
	}
	return factors
}

// splitWaves factors further over Q(I) where a sine has hidden its I, as in a^2*sin(t)^2 - b^2. It
// keeps only a splitting into real factors, and does not try where the numbers have a high degree.
func (a *Algebra) splitWaves(factors []factor.Power) (split []factor.Power) {
	t := a.numberField(variablesOfFactors(factors), a.I().Variables())
	degree := 1
	for _, r := range t.rules {
		degree *= r.degree
	}
	if degree > 8 {
		return factors
	}
	for _, f := range factors {
		parts := []factor.Power{{Base: f.Base, Exp: 1}}
		if f.Base.Len() <= SearchSize && slices.ContainsFunc(f.Base.Vars(), a.isCircular) {
			finer := t.irreducibles(f.Base)
			if len(finer) > 0 && !slices.ContainsFunc(finer, func(g factor.Power) bool { return !a.evidentlyReal(a.centred(a.FromPoly(g.Base))) }) {
				parts = finer
			}
		}
		for _, part := range parts {
			split = append(split, factor.Power{Base: part.Base, Exp: part.Exp * f.Exp})
		}
	}
	return split
}

func (a *Algebra) isCircular(name string) bool {
	w, ok := a.wave(name)
	return ok && w.circular
}

// mergeWaves multiplies back together the factors in the same circular exponentials, since nobody
// wants sin(t) as 2*sin(t/2)*cos(t/2).
func (a *Algebra) mergeWaves(factors []factor.Power) (merged []factor.Power) {
	for _, f := range factors {
		at := slices.IndexFunc(merged, func(g factor.Power) bool {
			return g.Exp == f.Exp && min(f.Base.Len(), g.Base.Len()) > 1 && slices.Equal(g.Base.Vars(), f.Base.Vars())
		})
		if at >= 0 && slices.ContainsFunc(f.Base.Vars(), a.isCircular) && !slices.ContainsFunc(f.Base.Vars(), isSymbol) {
			merged[at].Base = poly.Mul(a.meter, merged[at].Base, f.Base)
		} else {
			merged = append(merged, f)
		}
	}
	return merged
}

// centred multiplies a polynomial in circular exponentials by a unit that makes it real, if there
// is one: exp(2*I*t) + 1 becomes cos(t).
func (a *Algebra) centred(x Scalar) Scalar {
	num, _ := x.View()
	var phase Scalar
	for _, name := range num.Vars() {
		if a.isCircular(name) && num.Len() > 1 {
			phase = a.Add(phase, a.Mul(a.Generator(name).Arg, Frac(-num.Degree(name), 2)))
		}
	}
	if phase.IsPlainZero() {
		return x
	}
	y := a.Mul(x, a.exp(phase))
	for _, unit := range []Scalar{Int(1), a.I()} {
		if z := a.Div(y, unit); a.evidentlyReal(z) {
			return a.Div(z, FromRat(a.signedContent(z)))
		}
	}
	return x
}

// vanishingFactors returns irreducible expressions with symbols, one of which vanishes where p does.
func (a *Algebra) vanishingFactors(p *poly.Poly) (factors []Scalar) {
	x := a.FromPoly(p)
	if a.IsConstant(x) {
		return nil
	}
	for _, f := range a.irreduciblePowers(x) {
		if g := a.asGenerator(f.Base); g != nil && (g.Kind == KindRadical || g.Kind == KindAbs || g.Kind == KindConj) {
			factors = append(factors, a.Provisos(g.Arg)...)
		} else {
			factors = append(factors, f.Base)
		}
	}
	return factors
}

// Resultant returns the determinant of the Sylvester matrix of two polynomials in the symbol.
func (a *Algebra) Resultant(x, y Scalar, symbol string) Scalar {
	m, n := a.Degree(x, symbol), a.Degree(y, symbol)
	if m < 0 || n < 0 {
		return Scalar{}
	}
	t := a.join(x, y)
	f, g := t.lift(x).(field.Fraction), t.lift(y).(field.Fraction)
	r := t.reduce(a.free.FromPoly(poly.Resultant(a.meter, f.Num(), g.Num(), symbol)))
	scale := a.free.Mul(t.pow(a.free.Over(one, f.Den()), n), t.pow(a.free.Over(one, g.Den()), m))
	return t.scalar(a.free.Mul(r, scale))
}

// Discriminant returns that of a polynomial of positive degree in the symbol.
func (a *Algebra) Discriminant(p Scalar, symbol string) Scalar {
	coeffs := a.NeedCoeffs(p, symbol)
	n := len(coeffs) - 1
	if n < 1 {
		work.Fail("%s does not depend on %s, so it has no discriminant", a.Brief(p), symbol)
	}
	sign := FromRat(number.Int(1 - n*(n-1)%4))
	return a.Div(a.Resultant(p, a.Diff(p, symbol), symbol), a.Mul(sign, coeffs[n]))
}
