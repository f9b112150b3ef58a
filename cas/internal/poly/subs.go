package poly

import (
	"slices"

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
