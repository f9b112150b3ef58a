package poly

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Pow returns a^n for n >= 0, after checking its size against the limits.
func Pow(m *work.Meter, a *Poly, n int) *Poly {
	switch {
	case n < 0:
		panic("poly: negative power")
	case n == 0:
		return one
	case n == 1 || a.IsZero():
		return a
	case len(a.vars) == 0:
		return Const(a.content.Pow(m, n))
	}
	checkDegree(m, float64(largest(a.degrees))*float64(n))
	content := a.content.Pow(m, n)
	if a.len() == 1 {
		return Scale(a.monomialPower(n), content)
	}
	size := a.powerTerms(n)
	bits := float64(n) * a.logNorm()
	work.Within(bits, m.Limits().Bits, "bits", "the number of bits in a coefficient of the power")
	m.Reserve(size * (16 + bits/8))
	return Scale(power(m, a.primitivePart(), n, size), content)
}

func (p *Poly) monomialPower(n int) *Poly {
	degrees := slices.Clone(p.degrees)
	for i := range degrees {
		degrees[i] *= n
	}
	return monomial(p.vars, degrees)
}

func monomial(vars []string, exps []int) *Poly {
	l := newLayout(vars, largest(exps))
	return terms{l, l.pack(nil, exps), one.coeffs}.times(one.content)
}

// logNorm returns about the base 2 logarithm of the sum of the absolute values of the coefficients.
func (p *primitive) logNorm() float64 {
	if len(p.coeffs.pool) > 0 {
		return float64(p.coeffs.bitLen()) + math.Log2(float64(p.len()))
	}
	sum := 0.0
	for _, cell := range p.coeffs.cells {
		sum += float64(magnitude(cell))
	}
	return math.Log2(sum)
}

// powerTerms bounds the number of terms of p^n: by the ways to choose n terms, by the total degree,
// and by the exponents that each variable can have. If p is homogeneous, those of one variable
// follow from the rest.
func (p *Poly) powerTerms(n int) float64 {
	least, total := p.minima(), p.TotalDegree()
	steps, free := make([]int, len(p.vars)), len(p.vars)-1
	var exps []int
	for i := range p.len() {
		sum := 0
		exps = p.unpack(exps[:0], p.monomial(i))
		for v, e := range exps {
			steps[v], sum = number.GCDInt(steps[v], e-least[v]), sum+e
		}
		if sum != total {
			free = len(p.vars)
		}
	}
	for v, step := range steps {
		steps[v] = n * (p.degrees[v] - least[v]) / max(step, 1)
	}
	return min(choose(n, p.len()-1), choose(n*total, free), boxSize(steps[:free]))
}

// choose returns (a+b)!/(a! b!).
func choose(a, b int) float64 {
	c := 1.0
	for i := 1; i <= min(a, b); i++ {
		c *= float64(max(a, b)+i) / float64(i)
	}
	return c
}

// power computes a^n, which has about the given number of terms, in the way that needs the fewest
// products of terms.
func power(m *work.Meter, a *Poly, n int, size float64) *Poly {
	if n == 1 {
		return a
	}
	if n > 4 {
		if p, ok := powerByRecurrence(m, a, n, size); ok {
			return p
		}
	}
	half, previous := a.powerTerms(n/2), a.powerTerms(n-1)
	if n%2 == 0 && half*half < float64(a.len())*previous*float64(n)/4 {
		root := power(m, a, n/2, half)
		return Mul(m, root, root)
	}
	return Mul(m, a, power(m, a, n-1, previous))
}

// powerByRecurrence is J. C. P. Miller's method. If a is the sum of a_i v^(d-i) and g = a^n that of
// g_k v^(nd-k), then a g' = n a' g gives
//
//	k a_0 g_k = sum over i > 0 of ((n+1) i - k) a_i g_(k-i),
//
// so the whole power costs about as much as one product by a. It declines if in every variable
// most of the g_k would be zero.
func powerByRecurrence(m *work.Meter, a *Poly, n int, size float64) (*Poly, bool) {
	for _, v := range a.vars {
		parts := a.split(v)
		top, step := parts[0].exp, 0
		for _, p := range parts {
			step = number.GCDInt(step, top-p.exp)
		}
		last := n * (top - parts[len(parts)-1].exp) / max(step, 1)
		if step == 0 || float64(last) > 4*size {
			continue
		}
		g := []*Poly{Pow(m, parts[0].coeff, n)}
		var as, gs []*Poly
		for k := 1; k <= last; k++ {
			m.Check()
			as, gs = as[:0], gs[:0]
			for _, p := range parts[1:] {
				if i := (top - p.exp) / step; i <= k {
					as, gs = append(as, Scale(p.coeff, number.Int((n+1)*i-k))), append(gs, g[k-i])
				}
			}
			g = append(g, quotient(m, Dot(m, as, gs), Scale(parts[0].coeff, number.Int(k))))
		}
		result := make([]part, len(g))
		for k, c := range g {
			result[k] = part{n*top - k*step, c}
		}
		return join(m, v, result), true
	}
	return nil, false
}
