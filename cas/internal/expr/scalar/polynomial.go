package scalar

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Power is a factor with its multiplicity.
type Power struct {
	Base Scalar
	Exp  int
}

// coeffsIn returns the coefficients of x in a variable that is not in its denominator.
func (a *Algebra) coeffsIn(x Scalar, name string) []Scalar {
	num, den := x.View()
	ps := num.Coeffs(name)
	coeffs := make([]Scalar, len(ps))
	for i, p := range ps {
		a.meter.Check()
		coeffs[i] = a.deflate(a.wrap(a.free.Over(p, den)))
	}
	return coeffs
}

// Coeffs returns the coefficients of x, lowest first, if it is a polynomial in the symbol. Zero has none.
func (a *Algebra) Coeffs(x Scalar, symbol string) ([]Scalar, bool) {
	if !a.IsPolynomial(x, symbol) {
		return nil, false
	}
	return a.coeffsIn(x, symbol), true
}

// NeedCoeffs is Coeffs, and fails as Degree does.
func (a *Algebra) NeedCoeffs(p Scalar, symbol string) []Scalar {
	a.Degree(p, symbol)
	return a.coeffsIn(p, symbol)
}

// Degree returns that of a polynomial in the symbol, which is -1 for 0. It fails if p is not one,
// or if its leading coefficient may be zero.
func (a *Algebra) Degree(p Scalar, symbol string) int {
	if !a.IsPolynomial(p, symbol) {
		work.Fail("%s is not a polynomial in %s", a.Brief(p), symbol)
	}
	num, _ := p.View()
	n := num.Degree(symbol)
	if !p.IsPlain() {
		a.proveNonzero(num.Coeff(symbol, n))
	}
	return n
}

// IsPolynomial reports whether x is a polynomial in the symbol.
func (a *Algebra) IsPolynomial(x Scalar, symbol string) bool {
	_, den := x.View()
	return !slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Degree(symbol) > 0 }) &&
		a.IsRational(x, symbol)
}

// FromCoeffs returns the polynomial in a symbol with the given coefficients, lowest first.
func (a *Algebra) FromCoeffs(coeffs []Scalar, symbol string) Scalar {
	return a.Dot(coeffs, a.powers(a.Symbol(symbol), len(coeffs)))
}

// Denom returns the denominator of x as it is written, with the least integer that clears the
// numerator of fractions. That of tan(t) is cos(t), and that of 1/sqrt(t + 1) is the root.
func (a *Algebra) Denom(x Scalar) Scalar {
	rest, outside := a.pullRadicals(x)
	num, den := a.readable(rest)
	result := Int(1)
	for _, name := range slices.Sorted(maps.Keys(outside)) {
		result = a.Mul(result, a.PowInt(a.Variable(name), max(0, -outside[name])))
	}
	for _, d := range den {
		if d.Base.Len() > 1 || !a.isCircular(d.Base.Vars()[0]) {
			result = a.Mul(result, a.PowInt(a.FromPoly(d.Base), d.Exp))
		}
	}
	content, _ := num.Primitive()
	if a.HasExponential(x) {
		result = a.centred(result)
		content = a.content(a.Mul(x, result))
	}
	return a.Mul(result, FromRat(number.FromInt(content.Den())))
}

// Numer returns x*Denom(x).
func (a *Algebra) Numer(x Scalar) Scalar { return a.Mul(x, a.Denom(x)) }

// formFactors factors the form of a nonzero x, as if its generators were free.
func (a *Algebra) formFactors(x Scalar) (unit number.Rat, powers []Power) {
	num, den := x.View()
	unit, factors := factor.Complete(a.meter, num)
	for _, f := range factors {
		powers = append(powers, Power{a.FromPoly(f.Base), f.Exp})
	}
	for _, d := range den {
		powers = append(powers, Power{a.FromPoly(d.Base), -d.Exp})
	}
	return unit, powers
}

// Provisos returns the distinct irreducible factors of the numerators and denominators of some
// nonzero scalars, in a fixed order. Numbers and exponentials, which cannot vanish, are left out.
func (a *Algebra) Provisos(nonzero ...Scalar) (provisos []Scalar) {
	a = a.Aside()
	seen := map[string]bool{}
	for _, x := range nonzero {
		if a.IsConstant(x) {
			continue
		}
		num, den := a.readable(x)
		for _, d := range append([]factor.Power{{Base: num}}, den...) {
			if _, p := d.Base.Primitive(); !seen[p.Key()] {
				seen[p.Key()] = true
				provisos = append(provisos, a.vanishingFactors(p)...)
			}
		}
	}
	slices.SortFunc(provisos, a.compareForms)
	return slices.CompactFunc(provisos, a.Same)
}

// Coeff returns one of the Coeffs of a polynomial in the symbol, and spares the others.
func (a *Algebra) Coeff(x Scalar, symbol string, n int) Scalar {
	num, den := x.View()
	return a.deflate(a.wrap(a.free.Over(num.Coeff(symbol, n), den)))
}
