// Package groebner computes Gröbner bases of ideals of polynomials over Q, by Buchberger's
// algorithm. Pairs are taken in the order of their sugar, and pruned by the criteria of Gebauer
// and Möller.
package groebner

import (
	"cmp"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Order ranks monomials by blocks of variables, the greatest block first, and within a block by
// degree and then reverse lexicographically. It must name every variable that occurs.
type Order [][]string

// Basis returns the reduced Gröbner basis, by ascending leading monomials. Its elements are primitive.
func Basis(m *work.Meter, order Order, generators []*poly.Poly) []*poly.Poly {
	basis, _ := BasisWithin(m, order, generators, math.MaxInt)
	return basis
}

// BasisWithin is Basis for a caller that can do without. It gives up after writing about as many
// words as effort.
func BasisWithin(m *work.Meter, order Order, generators []*poly.Poly, effort int) ([]*poly.Poly, bool) {
	b := &builder{ring: newRing(m, order)}
	for _, p := range generators {
		if !p.IsZero() {
			f := b.in(p)
			b.pairs = append(b.pairs, pair{f: f, lcm: f.lead(), sugar: f.sugar})
		}
	}
	for len(b.pairs) > 0 {
		if b.effort > effort {
			return nil, false
		}
		if f := b.reduce(b.next(), 0); len(f.terms) > 0 {
			b.insert(f)
		}
	}
	slices.SortFunc(b.basis, func(f, g *element) int { return slices.Compare(f.lead(), g.lead()) })
	basis := make([]*poly.Poly, len(b.basis))
	for i, f := range b.basis {
		basis[i] = b.out(f)
	}
	return basis, true
}

// A pair stands for the S-polynomial of f and g, or if g is nil for the generator f.
type pair struct {
	f, g  *element
	lcm   monomial
	sugar int32
}

type builder struct {
	*ring
	basis []*element
	pairs []pair
}

func (b *builder) next() *element {
	best := 0
	for i, p := range b.pairs {
		if cmp.Or(cmp.Compare(p.sugar, b.pairs[best].sugar), slices.Compare(p.lcm, b.pairs[best].lcm)) < 0 {
			best = i
		}
	}
	p := b.pairs[best]
	b.pairs = slices.Delete(b.pairs, best, best+1)
	if p.g == nil {
		return p.f
	}
	return b.cancel(b.shifted(p.f, p.lcm.combine(-1, p.f.lead())), 0, p.g)
}

// contentEvery is the number of steps of a reduction between two removals of the content.
const contentEvery = 8

// reduce cancels all that the basis can of the terms of f from the given one on.
func (b *builder) reduce(f *element, from int) *element {
	for i, steps := from, 0; i < len(f.terms); {
		var shortest *element
		for _, g := range b.basis {
			if b.divides(g.lead(), f.terms[i].m) && (shortest == nil || len(g.terms) < len(shortest.terms)) {
				shortest = g
			}
		}
		if shortest == nil {
			i++
			continue
		}
		f = b.cancel(f, i, shortest)
		if steps++; steps%contentEvery == 0 && len(f.terms) > 0 {
			f.removeContent()
		}
	}
	if len(f.terms) > 0 {
		f.removeContent()
	}
	return f
}

// insert adds a reduced element, and keeps the basis reduced.
func (b *builder) insert(f *element) {
	b.pairs = slices.DeleteFunc(b.pairs, func(p pair) bool {
		return b.degree(f.lead()) == 0 || p.g != nil && b.divides(f.lead(), p.lcm) &&
			!slices.Equal(b.lcm(p.f.lead(), f.lead()), p.lcm) && !slices.Equal(b.lcm(p.g.lead(), f.lead()), p.lcm)
	})
	b.pairs = append(b.pairs, b.pairsWith(f)...)
	b.basis = append(slices.DeleteFunc(b.basis, func(g *element) bool { return b.divides(f.lead(), g.lead()) }), f)
	for _, g := range b.basis {
		if g != f && slices.ContainsFunc(g.terms, func(t term) bool { return b.divides(f.lead(), t.m) }) {
			g.terms = b.reduce(g, 1).terms
		}
	}
}

// pairsWith leaves out a pair whose lcm is a multiple of another's, and then those with coprime
// leading monomials.
func (b *builder) pairsWith(f *element) []pair {
	var waiting, kept []pair
	for _, g := range b.basis {
		lcm := b.lcm(f.lead(), g.lead())
		waiting = append(waiting, pair{f, g, lcm, b.degree(lcm) + max(f.sugar-b.degree(f.lead()), g.sugar-b.degree(g.lead()))})
	}
	coprime := func(p pair) bool { return slices.Equal(p.lcm, p.f.lead().combine(1, p.g.lead())) }
	for i, p := range waiting {
		below := func(q pair) bool { return b.divides(q.lcm, p.lcm) }
		if coprime(p) || !slices.ContainsFunc(waiting[i+1:], below) && !slices.ContainsFunc(kept, below) {
			kept = append(kept, p)
		}
	}
	return slices.DeleteFunc(kept, coprime)
}

// Dimension takes a Gröbner basis in the order, and returns the dimension of its set of zeros, or
// -1 if that is empty. It is the most variables of which no leading monomial is made.
func Dimension(order Order, basis []*poly.Poly) int {
	r := newRing(nil, order)
	leads := make([]monomial, len(basis))
	for i, p := range basis {
		leads[i] = r.in(p).lead()
	}
	return len(r.vars) - r.fewestCovering(leads, len(r.vars)+1)
}

// fewestCovering returns the fewest variables such that each monomial has one, or limit if it is less.
func (r *ring) fewestCovering(ms []monomial, limit int) int {
	if len(ms) == 0 {
		return 0
	}
	for _, slot := range r.slots {
		if limit > 1 && ms[0][slot] != 0 {
			rest := slices.DeleteFunc(slices.Clone(ms), func(m monomial) bool { return m[slot] != 0 })
			limit = 1 + r.fewestCovering(rest, limit-1)
		}
	}
	return limit
}

// Saturate returns the basis of the polynomials that some power of f multiplies into the ideal.
// Their zeros are the closure of the zeros of the ideal outside those of f. It gives up as
// BasisWithin does.
func Saturate(m *work.Meter, order Order, generators []*poly.Poly, f *poly.Poly, effort int) ([]*poly.Poly, bool) {
	const inverse = "\x00inverse"
	relation := poly.Sub(poly.Mul(m, f, poly.Var(inverse)), poly.Const(number.Int(1)))
	basis, ok := BasisWithin(m, append(Order{{inverse}}, order...), append(slices.Clone(generators), relation), effort)
	return slices.DeleteFunc(basis, func(p *poly.Poly) bool { return p.Degree(inverse) > 0 }), ok
}
