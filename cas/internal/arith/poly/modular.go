package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// EvalMod returns the value of p modulo a prime, unless that divides a denominator.
func (p *Poly) EvalMod(mod number.Modulus, value func(v string) uint64) (uint64, bool) {
	content, ok := mod.Rat(p.content)
	if !ok {
		return 0, false
	}
	values := p.residues(mod)
	for _, v := range p.vars {
		p.multiplyPowersOf(mod, values, v, value(v)%mod.P)
	}
	var sum uint64
	for _, x := range values {
		sum = mod.Add(sum, x)
	}
	return mod.Mul(sum, content), true
}

// residues returns the coefficients modulo a prime.
func (t *terms) residues(mod number.Modulus) []uint64 {
	values := make([]uint64, t.len())
	for i := range values {
		values[i] = t.coeffs.mod(mod, i)
	}
	return values
}

// multiplyPowersOf multiplies the value of each term by x to the exponent of v in that term.
func (p *primitive) multiplyPowersOf(mod number.Modulus, values []uint64, v string, x uint64) {
	at := slices.Index(p.vars, v)
	if at < 0 {
		return
	}
	s := p.slot(at)
	if p.degrees[at] > 16*len(values) {
		for i := range values {
			values[i] = mod.Mul(values[i], mod.Pow(x, uint64(s.get(p.monomial(i)))))
		}
		return
	}
	powers := powersMod(mod, make([]uint64, 0, 64), x, p.degrees[at])
	for i := range values {
		if e := s.get(p.exps[i*p.words:]); e > 0 {
			values[i] = mod.Mul(values[i], powers[e])
		}
	}
}

// powersMod returns 1, x, ..., x^n, in the given space if they fit.
func powersMod(mod number.Modulus, space []uint64, x uint64, n int) []uint64 {
	powers := append(slices.Grow(space[:0], n+1), 1)
	for e := range n {
		powers = append(powers, mod.Mul(powers[e], x))
	}
	return powers
}

// image adds up the values of the terms by their exponent of v, which must occur.
func (p *primitive) image(mod number.Modulus, values []uint64, v string) zp.Poly {
	at := slices.Index(p.vars, v)
	s, image := p.slot(at), make(zp.Poly, p.degrees[at]+1)
	for i, x := range values {
		e := s.get(p.exps[i*p.words:])
		image[e] = mod.Add(image[e], x)
	}
	return zp.Trim(image)
}
