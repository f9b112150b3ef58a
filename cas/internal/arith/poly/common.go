package poly

import (
	"encoding/binary"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// CommonMonomial returns the greatest monomial that divides some nonzero polynomials.
func CommonMonomial(ps ...*Poly) *Poly {
	var vars []string
	var exps []int
	for _, v := range ps[0].vars {
		least := ps[0].Degree(v)
		for _, p := range ps {
			least = min(least, p.valuation(v))
		}
		if least > 0 {
			vars, exps = append(vars, v), append(exps, least)
		}
	}
	return monomial(vars, exps)
}

// valuation returns the least exponent of v in a term.
func (p *Poly) valuation(v string) int {
	at := slices.Index(p.vars, v)
	if at < 0 {
		return 0
	}
	s, least := p.slot(at), p.degrees[at]
	for i := p.len() - 1; i >= 0 && least > 0; i-- {
		least = min(least, s.get(p.monomial(i)))
	}
	return least
}

// CommonContent returns the greatest rational that leaves integer coefficients in some nonzero polynomials.
func CommonContent(ps ...*Poly) number.Rat {
	top, bottom := ps[0].content.Abs().Num(), ps[0].content.Den()
	for _, p := range ps[1:] {
		top, bottom = number.GCD(top, p.content.Num()), number.LCM(bottom, p.content.Den())
	}
	return number.Coprime(top, bottom)
}

// Group splits p into parts, whose terms have the same monomial in the chosen variables. They come in the order of
// their first terms.
func Group(p *Poly, chosen func(v string) bool) (monomials, parts []*Poly) {
	var vars []string
	var places []int
	for i, v := range p.vars {
		if chosen(v) {
			vars, places = append(vars, v), append(places, i)
		}
	}
	var groups []terms
	seen, exps := map[string]int{}, make([]int, len(vars))
	var key []byte
	for i := range p.len() {
		key = key[:0]
		for j, at := range places {
			exps[j] = p.slot(at).get(p.monomial(i))
			key = binary.AppendUvarint(key, uint64(exps[j]))
		}
		at, found := seen[string(key)]
		if !found {
			at, seen[string(key)] = len(groups), len(groups)
			groups, monomials = append(groups, terms{layout: p.layout}), append(monomials, monomial(vars, exps))
		}
		groups[at].push(p.monomial(i), &p.coeffs, i)
	}
	for _, t := range groups {
		parts = append(parts, t.times(p.content))
	}
	return monomials, parts
}
