package poly

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A part is the nonzero coefficient of one power of a variable.
type part struct {
	exp   int
	coeff *Poly
}

// split returns the nonzero coefficients of p in v, the highest power first.
func (p *Poly) split(v string) []part {
	at := slices.Index(p.vars, v)
	if at < 0 {
		return []part{{0, p}}[:min(p.len(), 1)]
	}
	s := p.slot(at)
	powers, space := make([]uint64, p.len()), make([]entry, 2*p.len())
	for i := range powers {
		powers[i] = uint64(s.get(p.monomial(i)))
	}
	order := fallingOrder(powers, 1, space[:p.len()], space[p.len():])
	l := newLayout(slices.Concat(p.vars[:at], p.vars[at+1:]), largest(p.degrees))
	rest := p.as(l)
	var parts []part
	for len(order) > 0 {
		n := 1
		for n < len(order) && order[n].key == order[0].key {
			n++
		}
		pollIfLong(p.len())
		t := l.empty(n)
		for _, e := range order[:n] {
			t.push(rest.monomial(int(e.number-1)), &p.coeffs, int(e.number-1))
		}
		parts, order = append(parts, part{int(powers[order[0].number-1]), t.times(p.content)}), order[n:]
	}
	return parts
}

// join returns the polynomial with the given coefficients in v, which may themselves hold v.
func join(m *work.Meter, v string, parts []part) *Poly {
	powers, coeffs := make([]*Poly, len(parts)), make([]*Poly, len(parts))
	for i, p := range parts {
		powers[i], coeffs[i] = varPower(v, p.exp), p.coeff
	}
	return Dot(m, powers, coeffs)
}

// Coeffs returns the coefficients of v^0, v^1, ... up to the degree. For 0 there are none.
func (p *Poly) Coeffs(v string) []*Poly {
	cs := slices.Repeat([]*Poly{zero}, p.Degree(v)+1)
	for _, part := range p.split(v) {
		cs[part.exp] = part.coeff
	}
	return cs
}

// Coeff returns the coefficient of v^n.
func (p *Poly) Coeff(v string, n int) *Poly {
	at := slices.Index(p.vars, v)
	if at < 0 {
		if n == 0 {
			return p
		}
		return zero
	}
	s, t := p.slot(at), terms{layout: p.layout}
	for i := range p.len() {
		if s.get(p.monomial(i)) == n {
			t.push(p.monomial(i), &p.coeffs, i)
			s.add(t.monomial(t.len()-1), -n)
		}
	}
	return t.times(p.content)
}

// FromCoeffs returns the sum of cs[i]*v^i.
func FromCoeffs(v string, cs []*Poly) *Poly {
	var parts []part
	for i, c := range slices.Backward(cs) {
		if !c.IsZero() {
			parts = append(parts, part{i, c})
		}
	}
	return join(unlimited, v, parts)
}

// Diff returns the derivative with respect to v.
func (p *Poly) Diff(v string) *Poly {
	at := slices.Index(p.vars, v)
	if at < 0 {
		return zero
	}
	s, t := p.slot(at), p.empty(p.len())
	var w view
	var z, factor big.Int
	for i, cell := range p.coeffs.cells {
		e := int64(s.get(p.monomial(i)))
		switch {
		case e == 0:
			continue
		case isSmall(cell):
			t.coeffs.pushWide(mulWide(cell, e))
		default:
			t.coeffs.pushBig(z.Mul(w.of(&p.coeffs, i), factor.SetInt64(e)))
		}
		t.pushMonomial(p.monomial(i))
		s.add(t.monomial(t.len()-1), -1)
	}
	return t.times(p.content)
}

// A Builder collects terms in any order. Like terms are added.
type Builder struct {
	vars   []string
	exps   []int
	coeffs []number.Rat
}

// NewBuilder returns an empty builder. The variables may be in any order.
func NewBuilder(vars []string) *Builder { return &Builder{vars: vars} }

// Add adds a term, whose exponents follow the builder's variables. It does not keep the slice.
func (b *Builder) Add(exps []int, c number.Rat) {
	if !c.IsZero() {
		b.exps, b.coeffs = append(b.exps, exps[:len(b.vars)]...), append(b.coeffs, c)
	}
}

// Poly returns the sum of the terms so far.
func (b *Builder) Poly() *Poly {
	n := len(b.coeffs)
	if n == 0 {
		return zero
	}
	l, monomials := b.pack()
	coeffs, space := slices.Clone(b.coeffs), make([]entry, 2*n)
	content, t := commonFactor(coeffs), l.empty(n)
	monomial := func(e entry) []uint64 { return monomials[int(e.number-1)*l.words:][:l.words] }
	order := fallingOrder(monomials, l.words, space[:n], space[n:])
	var sum number.Rat
	for i, e := range order {
		sum = sum.Add(coeffs[e.number-1])
		if !sum.IsZero() && (i == n-1 || !slices.Equal(monomial(e), monomial(order[i+1]))) {
			t.pushMonomial(monomial(e))
			t.coeffs.pushRat(sum)
			sum = number.Rat{}
		}
	}
	return t.times(content)
}

// pack returns the monomials in sorted variables. A repeated name is one variable.
func (b *Builder) pack() (layout, []uint64) {
	vars := slices.Compact(slices.Sorted(slices.Values(b.vars)))
	degree := largest(b.exps) * (len(b.vars) - len(vars) + 1)
	checkDegree(unlimited, float64(degree))
	l := newLayout(vars, degree)
	monomials := make([]uint64, len(b.coeffs)*l.words)
	for k, v := range b.vars {
		s := l.slot(slices.Index(vars, v))
		for i := range b.coeffs {
			s.add(monomials[i*l.words:], b.exps[i*len(b.vars)+k])
		}
	}
	return l, monomials
}
