package poly

import (
	"math/big"
	"slices"
	"sort"

	"github.com/laurent/laurent/cas/internal/arith/number"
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
	if !slices.ContainsFunc(p.vars, func(v string) bool { return s.values[v] == nil || len(s.values[v].vars) > 0 }) {
		return Const(s.evaluate(p))
	}
	parts := p.split(p.vars[at])
	for i := range parts {
		s.m.Check()
		parts[i].coeff = s.apply(parts[i].coeff)
	}
	return s.combine(p.vars[at], parts, 0)
}

// combine returns the sum of each coefficient times the value of v to its exponent less low.
// It halves a long sum, so that few powers are needed and the products are balanced.
func (s *substitution) combine(v string, parts []part, low int) *Poly {
	if len(parts) > 16 {
		upper, lower := parts[:len(parts)/2], parts[len(parts)/2:]
		middle := upper[len(upper)-1].exp
		return Dot(s.m, []*Poly{s.combine(v, upper, middle), s.combine(v, lower, low)}, []*Poly{s.power(v, middle-low), one})
	}
	var coeffs, powers []*Poly
	for _, p := range slices.Backward(parts) {
		coeffs, powers = append(coeffs, p.coeff), append(powers, s.power(v, p.exp-low))
	}
	return Dot(s.m, coeffs, powers)
}

func (s *substitution) power(v string, n int) *Poly {
	key := powerOf{v, n}
	if s.powers[key] == nil {
		if previous := s.powers[powerOf{v, n - 1}]; previous != nil {
			s.powers[key] = Mul(s.m, previous, s.values[v])
		} else {
			s.powers[key] = Pow(s.m, s.values[v], n)
		}
	}
	return s.powers[key]
}

// evaluate needs a rational value for every variable of p. It clears their denominators, and
// reduces once at the end.
func (s *substitution) evaluate(p *Poly) number.Rat {
	e := evaluation{m: s.m, p: p, nums: make([]intPowers, len(p.vars)), dens: make([]intPowers, len(p.vars))}
	den, bits := big.NewInt(1), 0.0
	for i, v := range p.vars {
		value := s.values[v].content
		bits += float64(value.BitLen()-1) * float64(p.degrees[i])
		work.Within(bits, s.m.Limits().Bits, "bits", "the number of bits in the value")
		e.nums[i], e.dens[i] = intPowers{1: value.Num()}, intPowers{1: value.Den()}
		e.dens[i].multiply(den, p.degrees[i])
	}
	return number.FromFrac(e.sum(0, p.len(), 0, 0, p.degrees[0]), den).Mul(p.content)
}

type evaluation struct {
	m          *work.Meter
	p          *Poly
	nums, dens []intPowers
	view       view
}

// sum evaluates a run of terms that agree in the variables before the v-th, and leaves those out.
// The value n/d of the v-th enters a term of degree k as n^(k-low) d^(high-k).
func (e *evaluation) sum(from, to, v, low, high int) *big.Int {
	e.m.Check()
	s := e.p.slot(v)
	exp := func(i int) int { return s.get(e.p.monomial(i)) }
	first, last := exp(from), exp(to-1)
	var z *big.Int
	switch {
	case first > last:
		middle := (first + last) / 2
		cut := from + sort.Search(to-from, func(i int) bool { return exp(from+i) <= middle })
		z = e.sum(from, cut, v, last, first)
		z.Add(z, e.sum(cut, to, v, last, first))
	case v+1 < len(e.p.vars):
		z = e.sum(from, to, v+1, 0, e.p.degrees[v+1])
	default:
		z = new(big.Int).Set(e.view.of(&e.p.coeffs, from))
	}
	e.nums[v].multiply(z, last-low)
	e.dens[v].multiply(z, high-first)
	return z
}

// intPowers remembers the powers of the integer that it holds at 1.
type intPowers map[int]*big.Int

// multiply multiplies z by the n-th power.
func (p intPowers) multiply(z *big.Int, n int) {
	if n == 0 {
		return
	}
	if p[n] == nil {
		p[n] = new(big.Int).Exp(p[1], big.NewInt(int64(n)), nil)
	}
	z.Mul(z, p[n])
}
