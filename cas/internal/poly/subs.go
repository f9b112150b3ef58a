package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Subs replaces variables by polynomials, all at the same time.
func Subs(m *work.Meter, p *Poly, values map[string]*Poly) *Poly {
	s := substitution{m, values, map[powerOf]*Poly{}}
	return s.apply(p)
}

type powerOf struct {
	v   string
	exp int
}

type substitution struct {
	m      *work.Meter
	values map[string]*Poly
	powers map[powerOf]*Poly
}

func (s *substitution) apply(p *Poly) *Poly {
	at := slices.IndexFunc(p.vars, func(v string) bool { return s.values[v] != nil })
	if at < 0 {
		return p
	}
	var coeffs, powers []*Poly
	v, power, exp := p.vars[at], one, 0
	for _, part := range slices.Backward(p.split(v)) {
		s.m.Check()
		key := powerOf{v, part.exp}
		if s.powers[key] == nil {
			s.powers[key] = Mul(s.m, power, Pow(s.m, s.values[v], part.exp-exp))
		}
		power, exp = s.powers[key], part.exp
		coeffs, powers = append(coeffs, s.apply(part.coeff)), append(powers, power)
	}
	return Dot(s.m, coeffs, powers)
}

// EvalMod returns the value of p modulo a prime, unless that divides a denominator.
func (p *Poly) EvalMod(mod number.Modulus, value func(v string) uint64) (uint64, bool) {
	content, ok := mod.Rat(p.content)
	if !ok {
		return 0, false
	}
	values := p.residues(mod)
	for i, v := range p.vars {
		p.multiplyPowers(mod, values, i, p.degrees[i], value(v)%mod.P)
	}
	var sum uint64
	for _, x := range values {
		sum = mod.Add(sum, x)
	}
	return mod.Mul(sum, content), true
}

func (t *terms) residues(mod number.Modulus) []uint64 {
	values := make([]uint64, t.len())
	for i := range values {
		values[i] = t.coeffs.mod(mod, i)
	}
	return values
}

// multiplyPowers multiplies the value of each term by x to the exponent of the v-th variable in it.
func (t *terms) multiplyPowers(mod number.Modulus, values []uint64, v, degree int, x uint64) {
	s := t.slot(v)
	if degree > 16*len(values) {
		for i := range values {
			values[i] = mod.Mul(values[i], mod.Pow(x, uint64(s.get(t.monomial(i)))))
		}
		return
	}
	powers := append(make([]uint64, 0, 64), 1)
	for e := range degree {
		powers = append(powers, mod.Mul(powers[e], x))
	}
	for i := range values {
		if e := s.get(t.exps[i*t.words:]); e > 0 {
			values[i] = mod.Mul(values[i], powers[e])
		}
	}
}
