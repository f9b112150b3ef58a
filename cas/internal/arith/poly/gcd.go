package poly

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// GCD returns the greatest common divisor of a and b, primitive and with a positive leading
// coefficient. It is 0 only if both are.
func GCD(m *work.Meter, a, b *Poly) *Poly {
	a, b = a.primitivePart(), b.primitivePart()
	switch {
	case a.IsZero():
		return b
	case b.IsZero() || associates(a, b):
		return a
	}
	vars := slices.DeleteFunc(slices.Clone(a.vars), func(v string) bool { return b.Degree(v) == 0 })
	if len(vars) == 0 {
		return one
	}
	if x, y := a.minima(), b.minima(); largest(x) > 0 || largest(y) > 0 {
		exps := make([]int, len(vars))
		for i, v := range vars {
			exps[i] = min(x[slices.Index(a.vars, v)], y[slices.Index(b.vars, v)])
		}
		return Mul(m, monomial(vars, exps), GCD(m, quotient(m, a, monomial(a.vars, x)), quotient(m, b, monomial(b.vars, y))))
	}
	for _, v := range vars {
		if step := b.exponentGCD(v, a.exponentGCD(v, 0)); step > 1 {
			return GCD(m, a.stretch(v, 1, step), b.stretch(v, 1, step)).stretch(v, step, 1)
		}
	}
	return gcdWithin(m, a, b, gcdDegrees(m, a, b, vars))
}

// gcdWithin finds the gcd, given upper bounds on its degrees.
func gcdWithin(m *work.Meter, a, b *Poly, bounds map[string]int) *Poly {
	if len(bounds) == 0 {
		return one
	}
	for _, p := range [][2]*Poly{{a, b}, {b, a}} {
		if p[0].reaches(bounds) {
			if _, ok := DivExact(m, p[1], p[0]); ok {
				return p[0]
			}
		}
	}
	for _, v := range union(a.vars, b.vars) {
		if bounds[v] == 0 {
			return Content(m, v, a, b)
		}
	}
	v := mainVariable(a, b, bounds)
	g, restA, restB := gcdByInterpolation(m, a, b, v, bounds)
	if g.reaches(bounds) {
		return g
	}
	return Mul(m, g, Content(m, v, restA, restB))
}

// reaches reports whether the degrees of p are exactly those given.
func (p *Poly) reaches(degrees map[string]int) bool {
	for i, v := range p.vars {
		if p.degrees[i] != degrees[v] {
			return false
		}
	}
	return len(p.vars) == len(degrees)
}

// Content returns the GCD of all the coefficients of ps as polynomials in v.
func Content(m *work.Meter, v string, ps ...*Poly) *Poly {
	var parts []part
	for _, p := range ps {
		parts = append(parts, p.split(v)...)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return a.coeff.len() - b.coeff.len() })
	g := zero
	for _, p := range parts {
		m.Check()
		if g = GCD(m, g, p.coeff); len(g.vars) == 0 {
			break
		}
	}
	return g
}

// exponentGCD returns the gcd of g and the exponents of v, which must occur.
func (p *Poly) exponentGCD(v string, g int) int {
	s := p.slot(slices.Index(p.vars, v))
	for i := p.len() - 1; i >= 0 && g != 1; i-- {
		g = number.GCDInt(g, s.get(p.monomial(i)))
	}
	return g
}

// stretch multiplies the exponents of v by num/den.
func (p *Poly) stretch(v string, num, den int) *Poly {
	at := slices.Index(p.vars, v)
	if at < 0 {
		return p
	}
	t := p.as(newLayout(p.vars, max(largest(p.degrees), p.degrees[at]*num)))
	t.exps = slices.Clone(t.exps)
	s := t.slot(at)
	for i := range t.len() {
		e := s.get(t.monomial(i))
		s.add(t.monomial(i), e*num/den-e)
	}
	return t.times(p.content)
}

// gcdDegrees bounds the degree of the gcd in each of vars, and leaves out the zeros. An image in
// one variable modulo a prime that keeps the degree of a keeps that of every factor of a. So the
// bounds are certain, and almost always they are exact.
func gcdDegrees(m *work.Meter, a, b *Poly, vars []string) map[string]int {
	bounds := map[string]int{}
	for try := 0; len(vars) > 0; try++ {
		ring, rng := zp.Over(m, number.Prime(try)), rand.New(rand.NewPCG(uint64(try), 0))
		x, y := a.residues(ring.Mod), b.residues(ring.Mod)
		for _, v := range union(a.vars, b.vars) {
			m.Check()
			point := rng.Uint64N(ring.Mod.P)
			a.multiplyPowersOf(ring.Mod, x, v, point)
			b.multiplyPowersOf(ring.Mod, y, v, point)
		}
		vars = slices.DeleteFunc(vars, func(v string) bool {
			m.Check()
			f, g := a.image(ring.Mod, x, v), b.image(ring.Mod, y, v)
			if len(f) <= a.Degree(v) && len(g) <= b.Degree(v) {
				return false
			}
			if d := len(ring.GCD(f, g)) - 1; d > 0 {
				bounds[v] = d
			}
			return true
		})
	}
	return bounds
}

// mainVariable prefers a short leading coefficient, which the interpolation has to carry, and then
// a high degree, which it is spared.
func mainVariable(a, b *Poly, bounds map[string]int) (best string) {
	var least []int
	for _, v := range a.vars {
		x, y := a.leading(v), b.leading(v)
		cost := []int{min(x.len(), y.len()), -bounds[v], min(x.content.BitLen(), y.content.BitLen())}
		if least == nil || slices.Compare(cost, least) < 0 {
			best, least = v, cost
		}
	}
	return best
}

func (p *Poly) leading(v string) *Poly { return p.Coeff(v, p.Degree(v)) }
