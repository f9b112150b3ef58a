package operator

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// mayVanish reports false if the numerator of f is proved to be nonzero at every occupation, for general values of
// its other symbols.
func mayVanish(a *scalar.Algebra, f scalar.Scalar) bool {
	for _, factor := range factorsOf(a, f) {
		num, _ := factor.View()
		if !slices.ContainsFunc(byParameters(a, num), func(p *poly.Poly) bool { return isNeverZero(a, p) }) {
			return true
		}
	}
	return false
}

func factorsOf(a *scalar.Algebra, f scalar.Scalar) []scalar.Scalar {
	if f.IsPlainZero() {
		return []scalar.Scalar{f}
	}
	num, _ := f.View()
	return a.Provisos(a.FromPoly(num))
}

// IsNeverZero reports whether an irreducible f is proved to be nonzero at every occupation, whatever its parameters.
func IsNeverZero(a *scalar.Algebra, f scalar.Scalar) bool {
	num, _ := f.View()
	return isNeverZero(a, num)
}

// byParameters returns the coefficients of p as a polynomial in all that holds no number operator.
func byParameters(a *scalar.Algebra, p *poly.Poly) []*poly.Poly {
	parts := []*poly.Poly{p}
	for _, name := range p.Vars() {
		if slices.ContainsFunc(a.Generator(name).Symbols, IsNumber) {
			continue
		}
		var finer []*poly.Poly
		for _, q := range parts {
			finer = append(finer, q.Coeffs(name)...)
		}
		parts = slices.DeleteFunc(finer, (*poly.Poly).IsZero)
	}
	return parts
}

// isNeverZero tries three arguments on a polynomial in number operators: its signs, a common divisor of all terms but
// the constant, and that it has one variable and no linear factor.
func isNeverZero(a *scalar.Algebra, p *poly.Poly) bool {
	names := p.Vars()
	if p.IsZero() || slices.ContainsFunc(names, func(name string) bool { return !IsNumber(name) }) {
		return false
	}
	_, p = p.Primitive()
	var constant number.Rat
	divisor := new(big.Int)
	for exponents, c := range p.Terms() {
		if slices.ContainsFunc(exponents, func(e int) bool { return e > 0 }) {
			divisor = number.GCD(divisor, c.Num())
		} else {
			constant = c
		}
	}
	switch {
	case constant.IsZero():
		return false
	case divisor.BitLen() != 1 || isNonnegative(p):
		return true
	case len(names) > 1:
		return false
	}
	return !slices.ContainsFunc(a.Provisos(a.FromPoly(p)), func(f scalar.Scalar) bool { return zeroOf(a, f) != nil })
}

// isNonnegative reports whether each term of p is so at every occupation.
func isNonnegative(p *poly.Poly) bool {
	for exponents, c := range p.Terms() {
		for i, name := range p.Vars() {
			if !IsNumber(name) || exponents[i]%2 == 1 && ModeOf(name).Kind != Boson {
				return false
			}
		}
		if c.Sign() < 0 {
			return false
		}
	}
	return true
}

// IsNonnegative reports whether the form of f shows that it is so at every occupation.
func IsNonnegative(f scalar.Scalar) bool {
	num, den := f.View()
	for _, d := range den {
		if !isNonnegative(d.Base) {
			return false
		}
	}
	return isNonnegative(num)
}

// zeroOf returns occupations at which an irreducible f vanishes whatever its parameters, if it is plain to see: the
// root of a linear polynomial in one number, or the vacuum.
func zeroOf(a *scalar.Algebra, f scalar.Scalar) Occupations {
	numbers, at := Numbers(a, f), Occupations{}
	for _, symbol := range numbers {
		at[symbol] = scalar.Int(0)
	}
	if len(numbers) == 1 {
		if cs, ok := a.Coeffs(f, numbers[0]); ok && len(cs) == 2 {
			root := a.Neg(a.Div(cs[0], cs[1]))
			if q, ok := root.Rat(); ok && q.IsInt() && (q.Sign() > 0 || ModeOf(numbers[0]).Kind == Rotor) {
				at[numbers[0]] = root
			}
		}
	}
	zero := false
	if len(at) == 0 || refuses(func() { zero = a.Aside().Subs(f, at).IsPlainZero() }) || !zero {
		return nil
	}
	return at
}

// HasPlainPole reports whether Inverse would refuse a denominator of c.
func HasPlainPole(a *scalar.Algebra, c scalar.Scalar) bool {
	return slices.ContainsFunc(Poles(a, c), func(f scalar.Scalar) bool { return zeroOf(a, f) != nil })
}

// Describe writes occupations for a message.
func Describe(a *scalar.Algebra, at Occupations) (text string) {
	for _, symbol := range slices.Sorted(maps.Keys(at)) {
		if text != "" {
			text += ", "
		}
		text += fmt.Sprintf("%s = %s", a.Brief(a.Symbol(symbol)), a.Brief(at[symbol]))
	}
	return text
}
