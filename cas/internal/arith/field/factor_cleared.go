package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// By Gauss's lemma, a polynomial over Q or Q(parameters) has the same factors and common divisors
// as its multiple without denominators, a polynomial over Q in one more variable. This is the name
// of that variable. No parameter has it, and it sorts first.
const unknown = "\x00"

// factorCleared applies one of the decompositions of package factor to f.
func (r Polys) factorCleared(f Poly, split func(*work.Meter, *poly.Poly) (number.Rat, []factor.Power)) []PolyPower {
	m, p := r.K.Meter(), poly.FromCoeffs(unknown, r.cleared(f))
	if len(p.Vars()) > 1 {
		// The content is a unit here, so its factors are not wanted.
		p, _ = poly.DivExact(m, p, poly.Content(m, unknown, p))
	}
	_, powers := split(m, p)
	if len(powers) == 1 && powers[0].Exp == 1 {
		return []PolyPower{{r.Monic(f), 1}}
	}
	var factors []PolyPower
	for _, power := range powers {
		factors = append(factors, PolyPower{r.Monic(r.fromCleared(power.Base)), power.Exp})
	}
	return factors
}

// gcdCleared is GCD over Q or Q(parameters).
func (r Polys) gcdCleared(f, g Poly) Poly {
	gcd := poly.GCD(r.K.Meter(), poly.FromCoeffs(unknown, r.cleared(f)), poly.FromCoeffs(unknown, r.cleared(g)))
	if gcd.Degree(unknown) == 0 {
		return r.One()
	}
	return r.Monic(r.fromCleared(gcd))
}

// cleared returns the elements times their least common denominator.
func (r Polys) cleared(f []Elem) []*poly.Poly {
	coeffs := make([]*poly.Poly, len(f))
	if IsRationals(r.K) {
		for i, c := range f {
			coeffs[i] = poly.Const(rat(c))
		}
		return coeffs
	}
	var common []factor.Power
	index := func(powers []factor.Power, base *poly.Poly) int {
		return slices.IndexFunc(powers, func(p factor.Power) bool { return poly.Equal(p.Base, base) })
	}
	for _, c := range f {
		for _, p := range c.(Fraction).Den() {
			if i := index(common, p.Base); i >= 0 {
				common[i].Exp = max(common[i].Exp, p.Exp)
			} else {
				common = append(common, p)
			}
		}
	}
	m := r.K.Meter()
	for i, c := range f {
		coeffs[i] = c.(Fraction).Num()
		for _, p := range common {
			if j := index(c.(Fraction).Den(), p.Base); j >= 0 {
				p.Exp -= c.(Fraction).Den()[j].Exp
			}
			if p.Exp > 0 && !coeffs[i].IsZero() {
				coeffs[i] = poly.Mul(m, coeffs[i], poly.Pow(m, p.Base, p.Exp))
			}
		}
	}
	return coeffs
}

// fromCleared reads p as a polynomial in the unknown.
func (r Polys) fromCleared(p *poly.Poly) Poly {
	var f Poly
	for _, c := range p.Coeffs(unknown) {
		if q, constant := c.Constant(); constant {
			f = append(f, r.K.FromRat(q))
		} else {
			f = append(f, r.K.(*Fractions).FromPoly(c))
		}
	}
	return f
}
