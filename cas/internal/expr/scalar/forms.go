package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// The normal form serves arithmetic. This file and the other forms_ files find the equal forms that
// a person would write. They know no notation, and leave the choice to package display.

// SearchSize is the size of the largest scalar for which several ways to write it are compared.
const SearchSize = 400

// A Form is Outside*Num/Den. It is only to be read: its variables need not be independent, and some
// may be aliases.
type Form struct {
	Num     *poly.Poly
	Den     []factor.Power
	Outside Monomial
	// Below is zero, or a further divisor that holds a square root. Only the last of Forms can have one.
	Below Scalar
}

// Form returns the normal form of s.
func (s Scalar) Form() Form {
	num, den := s.View()
	return Form{Num: num, Den: den}
}

// FromForm returns the value of a form whose numerator is a part of a normal one.
func (a *Algebra) FromForm(f Form) Scalar { return a.deflate(a.wrap(a.free.Over(f.Num, f.Den))) }

// Forms returns ways to write x, the most usual first. With wholeAngles, 1 - cos(t) does not become
// 2*sin(t/2)^2.
func (a *Algebra) Forms(x Scalar, wholeAngles bool) (forms []Form) {
	x, outside := a.pullRadicals(x)
	num, den := a.readable(x)
	for _, y := range (restyler{a, wholeAngles}).trigForms(num, den) {
		num, den := a.readable(y)
		forms = append(forms, Form{Num: a.shortenNumbers(num), Den: den, Outside: outside})
	}
	forms = append(forms, Form{Num: a.shortenNumbers(num), Den: den, Outside: outside})
	if formNum, formDen := x.View(); !poly.Equal(num, formNum) && !slices.Contains(formNum.Vars(), nameI) {
		forms = append(forms, Form{Num: formNum, Den: formDen, Outside: outside})
	}
	if above, below, ok := a.overRadical(x); ok {
		num, den := above.View()
		forms = append(forms, Form{num, den, outside, below})
	}
	return forms
}

// pullRadicals takes a radical that is a factor of x outside, with all the powers of its radicand:
// the form sqrt(x + 1)/(x + 1)^2 is 1/(x + 1)^(3/2). An absolute value is the root of a square.
func (a *Algebra) pullRadicals(x Scalar) (Scalar, Monomial) {
	outside := Monomial{}
	for _, g := range a.generatorsOf(x) {
		e, radicand, index := a.soleExponent(x, g.Name), g.Arg, g.Index
		if e == 0 || g.Kind != KindAbs && (g.Kind != KindRadical || !g.IsAlgebraic() || g.numeric) {
			continue
		}
		if g.Kind == KindAbs {
			radicand, index = a.Mul(g.Arg, g.Arg), 2
		}
		x = a.deflate(a.wrap(a.free.Mul(a.fraction(x), a.freePower(g.Name, -e))))
		x, outside[g.Name] = a.pullRadicand(x, e, radicand, index)
	}
	return x, outside
}

// pullRadicand moves the powers of a radicand from x to e, in x times the power e of its root.
func (a *Algebra) pullRadicand(x Scalar, e int, radicand Scalar, index int) (Scalar, int) {
	for _, direction := range []int{-1, 1} {
		for x.Size() <= SearchSize && (direction < 0 || x.Size() >= radicand.Size()) && x.v != nil {
			y := a.Mul(x, a.PowInt(radicand, -direction))
			if bulk(y) >= bulk(x) {
				break
			}
			x, e = y, e+direction*index
		}
	}
	return x, e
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
func (a *Algebra) overRadical(x Scalar) (num, below Scalar, ok bool) {
	top, den := x.View()
	if len(den) == 0 || x.Size() > SearchSize/10 || a.HasExponential(x) {
		return num, below, false
	}
	t := a.join(x)
	rules := t.rulesIn(top, false)
	if len(rules) == 0 {
		return num, below, false
	}
	last := rules[len(rules)-1]
	if last.g.numeric || last.degree != 2 || len(last.tail) != 1 {
		return num, below, false
	}
	name := last.g.Name
	shared := poly.GCD(a.meter, top.Coeff(name, 0), top.Coeff(name, 1))
	top, _ = poly.DivExact(a.meter, top, shared)
	_, conjugate := poly.Subs(a.meter, top, map[string]*poly.Poly{name: poly.Neg(poly.Var(name))}).Primitive()
	below = a.FromPoly(conjugate)
	return a.Mul(x, below), below, true
}

// SplitByFunctions writes a fraction as a sum of several, one for each product of radicals and
// functions in its numerator: b + a/sqrt(a^2 + b^2). It returns nil unless that cancels something.
func (a *Algebra) SplitByFunctions(x Scalar) []Scalar {
	const mostParts = 12
	num, den := x.View()
	if monomials(den) || x.Size() > SearchSize {
		return nil
	}
	groups := splitByOthers(num, func(name string) bool {
		return a.isCircular(name) || !a.IsBulky(name) || a.Generator(name).numeric
	})
	if len(groups) < 2 || len(groups) > mostParts {
		return nil
	}
	slices.Reverse(groups)
	parts, saved := make([]Scalar, len(groups)), false
	for i, group := range groups {
		e := a.free.Over(group, den).(field.Fraction)
		parts[i], saved = a.deflate(a.wrap(e)), saved || !poly.Equal(e.Num(), group)
	}
	if !saved {
		return nil
	}
	return parts
}

// SplitByDenominators writes a plain fraction as one for each monomial in the symbols that its
// denominator lacks, as in a + P^2/E + Q^2/(E + D), or returns nil. Perturbation theory makes such
// sums, and most of the denominator cancels.
func (a *Algebra) SplitByDenominators(x Scalar) []Scalar {
	num, den := x.View()
	if num.Len() > SearchSize/4 || !slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Len() > 1 }) {
		return nil
	}
	below := variablesOfFactors(den)
	groups := splitByOthers(num, func(name string) bool { return slices.Contains(below, name) })
	if len(groups) < 2 {
		return nil
	}
	parts := make([]Scalar, len(groups))
	for i, group := range groups {
		parts[i] = a.wrap(a.free.Over(group, den))
	}
	depth := func(part Scalar) (terms int) {
		for _, d := range part.Form().Den {
			terms += d.Base.Len() * d.Exp
		}
		return terms
	}
	slices.SortStableFunc(parts, func(f, g Scalar) int { return depth(f) - depth(g) })
	return parts
}

// A GeneralPower is the argument of the logarithm Log, to the power Exponent.
type GeneralPower struct {
	Log      *Generator
	Exponent Scalar
}

// SplitExponent writes exp(u) as exp(rest) times a power x^c for each part c*log(x) of u.
func (a *Algebra) SplitExponent(u Scalar) (powers []GeneralPower, rest Scalar) {
	for _, g := range a.generatorsOf(u) {
		if g.Kind != KindLog {
			continue
		}
		c := a.deflate(a.wrap(a.free.Diff(a.fraction(u), g.Name)))
		if !slices.Contains(c.Variables(), g.Name) && !c.IsPlainZero() {
			powers, u = append(powers, GeneralPower{g, c}), a.Sub(u, a.Mul(c, a.Variable(g.Name)))
		}
	}
	return powers, u
}

// IsBaseOf reports whether exp(u) can be written with a power of the symbol.
func (a *Algebra) IsBaseOf(symbol string, u Scalar) bool {
	if u.v == nil {
		return false
	}
	log := a.log(a.Symbol(symbol)).Variables()[0]
	return u.v.Num().Degree(log) == 1 && a.soleExponent(a.wrap(a.free.Over(one, u.v.Den())), log) == 0
}
