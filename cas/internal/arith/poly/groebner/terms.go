package groebner

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// A monomial has, for each block of the order, its degree and then its negated exponents from the
// last variable to the first. Slices then compare as the order does, and add as monomials multiply.
type monomial []int32

type term struct {
	m monomial
	c *big.Int
}

// An element is a polynomial over Z, by descending terms.
type element struct{ terms []term }

func (f *element) lead() monomial { return f.terms[0].m }

type ring struct {
	meter  *work.Meter
	vars   []string
	slots  []int // where each variable has its exponent
	totals []int // where its block has its degree
	width  int
	// effort estimates the operations on words that reductions have taken.
	effort int
}

func newRing(m *work.Meter, order Order) *ring {
	r := &ring{meter: m}
	for _, block := range order {
		for i, v := range block {
			r.vars, r.slots, r.totals = append(r.vars, v), append(r.slots, r.width+len(block)-i), append(r.totals, r.width)
		}
		r.width += len(block) + 1
	}
	return r
}

func (r *ring) monomial(exponent func(v int) int32) monomial {
	m := make(monomial, r.width)
	for v, slot := range r.slots {
		m[slot] = -exponent(v)
		m[r.totals[v]] -= m[slot]
	}
	return m
}

func (r *ring) degree(m monomial) (degree int32) {
	for _, slot := range r.slots {
		degree -= m[slot]
	}
	return degree
}

func (r *ring) divides(a, b monomial) bool {
	for _, slot := range r.slots {
		if a[slot] < b[slot] {
			return false
		}
	}
	return true
}

func (r *ring) lcm(a, b monomial) monomial {
	return r.monomial(func(v int) int32 { return -min(a[r.slots[v]], b[r.slots[v]]) })
}

// combine returns a + sign*b: the product or the quotient of the monomials.
func (a monomial) combine(sign int32, b monomial) monomial {
	c := make(monomial, len(a))
	for i := range c {
		c[i] = a[i] + sign*b[i]
	}
	return c
}

func (r *ring) in(p *poly.Poly) *element {
	_, p = p.Primitive()
	f := &element{}
	for exps, c := range p.Terms() {
		f.terms = append(f.terms, term{r.monomial(func(v int) int32 {
			if i, found := slices.BinarySearch(p.Vars(), r.vars[v]); found {
				return int32(exps[i])
			}
			return 0
		}), c.Num()})
	}
	slices.SortFunc(f.terms, func(s, t term) int { return slices.Compare(t.m, s.m) })
	return f
}

func (r *ring) out(f *element) *poly.Poly {
	b, exps := poly.NewBuilder(r.vars), make([]int, len(r.vars))
	for _, t := range f.terms {
		for v, slot := range r.slots {
			exps[v] = int(-t.m[slot])
		}
		b.Add(exps, number.FromInt(t.c))
	}
	_, p := b.Poly().Primitive()
	return p
}

// homogenizer is the variable of the last block, which has it alone.
const homogenizer = "\x00homogenizer"

func (r *ring) homogeneous(f *element) *element {
	var top int32
	for _, t := range f.terms {
		top = max(top, r.degree(t.m))
	}
	for _, t := range f.terms {
		lack := top - r.degree(t.m)
		t.m[r.width-2], t.m[r.width-1] = lack, -lack
	}
	return f
}

func (r *ring) dehomogenize(f *element) {
	for i, t := range f.terms {
		f.terms[i].m = append(slices.Clone(t.m[:r.width-2]), 0, 0)
	}
}

func (r *ring) shifted(f *element, by monomial) *element {
	g, room := &element{make([]term, len(f.terms))}, make(monomial, len(f.terms)*r.width)
	for i, t := range f.terms {
		m := room[i*r.width : (i+1)*r.width : (i+1)*r.width]
		for j, e := range by {
			m[j] = t.m[j] + e
		}
		g.terms[i] = term{m, t.c}
	}
	return g
}

// times returns a product. Coefficients are never changed in place, so a factor of 1 needs no copy.
func times(a, b *big.Int) *big.Int {
	if a.IsInt64() && a.Int64() == 1 {
		return b
	}
	return new(big.Int).Mul(a, b)
}

// cancel removes term i of f by a multiple of g, without fractions.
func (r *ring) cancel(f *element, i int, g *element) *element {
	r.meter.Check()
	common := number.GCD(f.terms[i].c, g.terms[0].c)
	if g.terms[0].c.Sign() < 0 {
		common = new(big.Int).Neg(common)
	}
	a, b := new(big.Int).Quo(g.terms[0].c, common), new(big.Int).Quo(f.terms[i].c, common)
	b.Neg(b)
	g = r.shifted(g, f.terms[i].m.combine(-1, g.lead()))
	h := &element{make([]term, 0, len(f.terms)+len(g.terms))}
	for s, t := f.terms, g.terms; len(s)+len(t) > 0; {
		order := len(s) - len(t)
		if len(s) > 0 && len(t) > 0 {
			order = slices.Compare(s[0].m, t[0].m)
		}
		var next term
		switch {
		case order > 0:
			next, s = term{s[0].m, times(a, s[0].c)}, s[1:]
		case order < 0:
			next, t = term{t[0].m, times(b, t[0].c)}, t[1:]
		default:
			sum := new(big.Int).Mul(b, t[0].c)
			next, s, t = term{s[0].m, sum.Add(sum, times(a, s[0].c))}, s[1:], t[1:]
		}
		r.effort += 4 + len(next.c.Bits())*(1+len(a.Bits())/4)
		if next.c.Sign() != 0 {
			h.terms = append(h.terms, next)
		}
	}
	return h
}

// removeContent takes an element that is not zero.
func (f *element) removeContent() {
	content := f.terms[0].c
	for _, t := range f.terms {
		if content = number.GCD(content, t.c); content.BitLen() == 1 {
			return
		}
	}
	for i, t := range f.terms {
		f.terms[i].c = new(big.Int).Quo(t.c, content)
	}
}
