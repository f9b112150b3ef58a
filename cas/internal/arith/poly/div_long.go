package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// longDivisor is the number of terms from which the heap is slower than divideByCoefficients.
const longDivisor = 48

// divideByCoefficients is long division in the first variable of b, with one Dot for each step.
func divideByCoefficients(m *work.Meter, a, b *Poly) (*Poly, bool) {
	v := b.vars[0]
	as, bs := a.Coeffs(v), Neg(b).split(v)
	top, q := bs[0].exp, make([]*Poly, len(as)-bs[0].exp)
	var parts []part
	for n := len(as) - 1; n >= 0; n-- {
		m.Check()
		left, right := []*Poly{as[n]}, []*Poly{one}
		for _, p := range bs[1:] {
			if k := n - p.exp; k >= 0 && k < len(q) {
				left, right = append(left, p.coeff), append(right, q[k])
			}
		}
		c, ok := DivExact(m, Dot(m, left, right), Neg(bs[0].coeff))
		if !ok || !c.IsZero() && (n < top || !c.fitsQuotient(a, b)) {
			return zero, false
		}
		if n >= top {
			q[n-top], parts = c, append(parts, part{n - top, c})
		}
	}
	return join(m, v, parts), true
}

// fitsQuotient reports whether the degrees of p are within those that a/b would have.
func (p *Poly) fitsQuotient(a, b *Poly) bool {
	return !slices.ContainsFunc(p.vars, func(v string) bool { return p.Degree(v) > a.Degree(v)-b.Degree(v) })
}

// divideByHalves divides in one variable at the cost of a few long products.
func divideByHalves(m *work.Meter, a, b *Poly) (*Poly, bool) {
	q, ok := quotientFrom(m, a.primitivePart(), b.primitivePart(), 0)
	if !ok || !associates(Mul(m, q, b), a) {
		return zero, false
	}
	return Scale(q, a.content.Div(b.content)), true
}

// quotientFrom returns the terms of degree at least low in the Euclidean quotient of a by b, if they
// are integers. They depend only on as many leading coefficients of a and of b.
func quotientFrom(m *work.Meter, a, b *Poly, low int) (*Poly, bool) {
	v, d := b.vars[0], b.degrees[0]
	high := a.Degree(v) - d
	if high < low {
		return zero, true
	}
	a, b = a.from(low+d), b.from(d-(high-low))
	if high-low < longDivisor {
		x, y := a.integerTerms(), b.integerTerms()
		q, ok := divideByHeap(m, &x, &y, a.pack(nil, []int{high}), a.pack(nil, []int{low + d})[0])
		if !ok {
			return zero, false
		}
		return q.times(one.content), true
	}
	upper, ok := quotientFrom(m, a, b, (low+high)/2)
	if !ok {
		return zero, false
	}
	lower, ok := quotientFrom(m, Sub(a, Mul(m, upper, b)), b, low)
	return Add(upper, lower), ok
}

// from returns the terms of degree at least low, for p in one variable.
func (p *Poly) from(low int) *Poly {
	t := terms{layout: p.layout}
	for i := 0; i < p.len() && p.slot(0).get(p.monomial(i)) >= low; i++ {
		t.push(p.monomial(i), &p.coeffs, i)
	}
	return t.times(p.content)
}

// integerTerms multiplies in the content, which must be an integer.
func (p *Poly) integerTerms() terms { return terms{p.layout, p.exps, p.coeffs.scaled(p.content)} }
