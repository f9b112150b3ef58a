package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// isSimpleNumber reports whether a variable is I or a root of an integer.
func (a *Algebra) isSimpleNumber(name string) bool {
	return !isSymbol(name) && a.Generator(name).numeric && a.Generator(name).role == kummer
}

// RepeatedFactors writes a polynomial in symbols, I and square roots of integers as a number times powers, if one is
// repeated: (kx + I*ky)^2. A repeated factor lies in the field of the coefficients, so no new number enters.
func (a *Algebra) RepeatedFactors(f *poly.Poly) (unit *poly.Poly, powers []factor.Power) {
	const mostTerms, mostNumbers = 40, 2
	symbols := slices.DeleteFunc(slices.Clone(f.Vars()), a.isSimpleNumber)
	numbers := len(f.Vars()) - len(symbols)
	if numbers == 0 || numbers > mostNumbers || len(symbols) == 0 || f.Len() > mostTerms ||
		slices.ContainsFunc(symbols, func(name string) bool {
			return !isSymbol(name) || a.IsBulky(name) || f.Degree(name) < 2 || f.Degree(name) > mostTerms
		}) {
		return nil, nil
	}
	t := a.numberField(f.Vars())
	if !a.mayRepeat(t, f, symbols) {
		return nil, nil
	}
	// Musser's algorithm: distinct has each factor whose multiplicity is at least exp, and repeats their other powers.
	repeats := t.gcd(f, f.Diff(symbols[0]))
	if repeats.Degree(symbols[0]) == 0 {
		return nil, nil
	}
	distinct, unit := t.quotient(f, repeats), f
	add := func(base *poly.Poly, exp int) {
		if _, varies := a.mainVariable(base); varies {
			base = a.leadingWithOne(t, base)
			powers = append(powers, factor.Power{Base: base, Exp: exp})
			unit = t.quotient(unit, numerator(t.pow(a.free.FromPoly(base), exp)))
		}
	}
	for exp := 1; distinct.Degree(symbols[0]) > 0; exp++ {
		higher := t.gcd(distinct, repeats)
		add(t.quotient(distinct, higher), exp)
		distinct, repeats = higher, t.quotient(repeats, higher)
	}
	add(repeats, 1)
	return unit, powers
}

// mayRepeat is a quick test for a repeated factor in the first of the symbols of f. With numbers for the others, the
// norm of f must have one.
func (a *Algebra) mayRepeat(t *tower, f *poly.Poly, symbols []string) bool {
	point := map[string]*poly.Poly{}
	for i, name := range symbols[1:] {
		point[name] = poly.Const(number.Int(3 + 4*i*i))
	}
	norm := poly.Subs(a.meter, f, point)
	for _, name := range f.Vars()[:len(f.Vars())-len(symbols)] { // the numbers sort first
		if name != nameI && a.Generator(name).Index != 2 {
			return false
		}
		conjugate := poly.Subs(a.meter, norm, map[string]*poly.Poly{name: poly.Neg(poly.Var(name))})
		norm = numerator(t.mul(a.free.FromPoly(norm), a.free.FromPoly(conjugate)))
	}
	_, powers := factor.SquareFree(a.meter, norm)
	return slices.ContainsFunc(powers, func(p factor.Power) bool { return p.Exp > 1 })
}

// leadingWithOne scales f so that its first term in the alphabet has a positive integer: kx + I*ky.
func (a *Algebra) leadingWithOne(t *tower, f *poly.Poly) *poly.Poly {
	lead := f
	for _, name := range slices.DeleteFunc(slices.Clone(f.Vars()), a.isSimpleNumber) {
		lead = lead.Coeff(name, lead.Degree(name))
	}
	f = t.quotient(f, lead)
	return poly.Scale(f, poly.CommonContent(f).Inv())
}

// Summands splits a polynomial in symbols and their inverses into its terms, each with all of its number. It reports
// false for any other scalar.
func (a *Algebra) Summands(x Scalar) (terms []Scalar, ok bool) {
	num, den := x.View()
	isOther := func(name string) bool { return !isSymbol(name) && !a.isSimpleNumber(name) }
	if !monomials(den) || slices.ContainsFunc(x.Variables(), isOther) {
		return nil, false
	}
	for _, part := range splitByOthers(num, a.isSimpleNumber) {
		terms = append(terms, a.wrap(a.free.Over(part, den)))
	}
	return terms, true
}

// A Class is some scalars whose ratios are numbers.
type Class struct {
	Places []int
	Ratios []Scalar // to the first
}

// Proportional sorts nonzero scalars into classes, in the order of their first members.
func (a *Algebra) Proportional(xs []Scalar) (classes []Class) {
	places := map[string]int{}
	var firsts []Scalar
	for i, x := range xs {
		a.meter.Check()
		num, den := x.View()
		scale, rest := a.splitNumber(num)
		key := rest.Key()
		for _, d := range den {
			key += "/" + d.Base.Key() + "^" + number.Int(d.Exp).String()
		}
		at, seen := places[key]
		if !seen {
			at, places[key] = len(classes), len(classes)
			classes, firsts = append(classes, Class{}), append(firsts, scale)
		}
		classes[at].Places = append(classes[at].Places, i)
		classes[at].Ratios = append(classes[at].Ratios, a.Div(scale, firsts[at]))
	}
	return classes
}

// splitNumber writes f as a number, times a polynomial that is the same for its multiples by rationals, I and roots of
// integers.
func (a *Algebra) splitNumber(f *poly.Poly) (scale Scalar, rest *poly.Poly) {
	scale = Int(1)
	for _, name := range poly.CommonMonomial(f).Vars() {
		if a.isSimpleNumber(name) {
			f, _ = poly.DivExact(a.meter, f, poly.Var(name))
			scale = a.Mul(scale, a.Variable(name))
		}
	}
	if f.Degree(nameI) > 0 {
		re, im := f.Coeff(nameI, 0), f.Coeff(nameI, 1)
		x, p := re.Primitive()
		y, q := im.Primitive()
		switch order := poly.Compare(p, q); {
		case order == 0:
			f, scale = p, a.Mul(scale, a.FromGaussian(x, y))
		case order < 0:
			f, scale = poly.Sub(im, poly.Mul(a.meter, poly.Var(nameI), re)), a.Mul(scale, a.I())
		}
	}
	content, rest := f.Primitive()
	return a.Mul(scale, FromRat(content)), rest
}

// CommonFactor writes nonzero scalars as one factor times the rest of each. A long factor of a denominator, such as a
// determinant, is taken out if most of them have it, and a short one if all do. Unless it is to be thorough, it leaves
// the short ones, which may be energy denominators of some terms only, and the sums that divide the numerators.
func (a *Algebra) CommonFactor(xs []Scalar, thorough bool) (common Scalar, rest []Scalar) {
	nums, dens := make([]*poly.Poly, len(xs)), make([][]factor.Power, len(xs))
	sign := -1
	for i, x := range xs {
		nums[i], dens[i] = x.View()
		if sign < 0 && !a.LeadsWithMinus(x) {
			sign = 1
		}
	}
	above := poly.CommonMonomial(nums...)
	if thorough {
		_, above = nums[0].Primitive()
		for _, num := range nums[1:] {
			above = poly.GCD(a.meter, above, num)
		}
	}
	above = poly.Scale(above, poly.CommonContent(nums...).Mul(number.Int(sign)))
	below := commonDenominator(dens, thorough)
	multiplier := a.FromPoly(a.free.Expand(below))
	for i, num := range nums {
		num, _ = poly.DivExact(a.meter, num, above)
		rest = append(rest, a.Mul(a.FromForm(Form{Num: num, Den: dens[i]}), multiplier))
	}
	return a.FromForm(Form{Num: above, Den: below}), rest
}

func commonDenominator(dens [][]factor.Power, withShort bool) (common []factor.Power) {
	all := slices.Concat(dens...)
	slices.SortFunc(all, func(p, q factor.Power) int {
		if order := poly.Compare(p.Base, q.Base); order != 0 {
			return order
		}
		return q.Exp - p.Exp
	})
	for len(all) > 0 {
		base, n := all[0].Base, 1
		for n < len(all) && poly.Equal(all[n].Base, base) {
			n++
		}
		switch long := base.Len() > 1 && base.TotalDegree() > 1; {
		case long && 2*n > len(dens):
			common = append(common, all[len(dens)/2])
		case withShort && n == len(dens):
			common = append(common, all[n-1])
		}
		all = all[n:]
	}
	return common
}
