// Package groebner computes Gröbner bases of ideals of polynomials over Q, by Buchberger's
// algorithm, with the criteria of Gebauer and Möller.
//
// The generators are first made homogeneous. The basis then grows degree by degree, and each of its
// coefficients is a minor of the input. Without that, a fall in degree can double their length.
package groebner

import (
	"cmp"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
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

// BasisWithin is Basis for a caller that can do without. It gives up after about as many operations
// on words as effort.
func BasisWithin(m *work.Meter, order Order, generators []*poly.Poly, effort int) ([]*poly.Poly, bool) {
	b := &builder{ring: newRing(m, append(slices.Clone(order), []string{homogenizer})), allowed: effort}
	for _, p := range generators {
		if !p.IsZero() {
			f := b.homogeneous(b.in(p))
			b.pairs = append(b.pairs, pair{f: f, lcm: f.lead()})
		}
	}
	for len(b.pairs) > 0 && b.effort <= effort {
		if f := b.reduce(b.next(), 0); len(f.terms) > 0 {
			b.updatePairs(f)
			b.insert(f)
		}
	}
	// With 1 for the homogenizer it is a basis of the ideal, but no longer a reduced one.
	found := b.basis
	for _, f := range found {
		b.dehomogenize(f)
	}
	slices.SortStableFunc(found, func(f, g *element) int { return slices.Compare(f.lead(), g.lead()) })
	var basis []*poly.Poly
	b.basis = nil
	for _, f := range found {
		if !slices.ContainsFunc(b.basis, func(g *element) bool { return b.divides(g.lead(), f.lead()) }) {
			f = b.reduce(f, 1)
			b.basis, basis = append(b.basis, f), append(basis, b.out(f))
		}
	}
	if b.effort > effort {
		return nil, false
	}
	return basis, true
}

// A pair stands for the S-polynomial of f and g, or if g is nil for the generator f.
type pair struct {
	f, g *element
	lcm  monomial
}

type builder struct {
	*ring
	basis []*element
	pairs []pair
	// allowed is the effort past which reductions stop short.
	allowed int
}

func (b *builder) next() *element {
	best := 0
	for i, p := range b.pairs {
		if cmp.Or(cmp.Compare(b.degree(p.lcm), b.degree(b.pairs[best].lcm)), slices.Compare(p.lcm, b.pairs[best].lcm)) < 0 {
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
	for i, steps := from, 0; i < len(f.terms) && b.effort <= b.allowed; {
		var shortest *element
		for _, g := range b.basis {
			if (shortest == nil || len(g.terms) < len(shortest.terms)) && b.divides(g.lead(), f.terms[i].m) {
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

// updatePairs is for an element that is about to be inserted. A power of the homogenizer ends the work.
func (b *builder) updatePairs(f *element) {
	if b.degree(f.lead()) == f.lead()[b.width-2] {
		b.pairs = nil
		return
	}
	b.pairs = slices.DeleteFunc(b.pairs, func(p pair) bool {
		return p.g != nil && b.divides(f.lead(), p.lcm) &&
			!slices.Equal(b.lcm(p.f.lead(), f.lead()), p.lcm) && !slices.Equal(b.lcm(p.g.lead(), f.lead()), p.lcm)
	})
	b.pairs = append(b.pairs, b.pairsWith(f)...)
}

// insert adds a reduced element of the greatest degree so far, and keeps the basis reduced.
func (b *builder) insert(f *element) {
	b.basis = append(b.basis, f)
	for _, g := range b.basis {
		if g != f && slices.ContainsFunc(g.terms, func(t term) bool { return slices.Equal(f.lead(), t.m) }) {
			g.terms = b.reduce(g, 1).terms
		}
	}
}

// pairsWith leaves out a pair whose lcm is a multiple of another's, and then those with coprime
// leading monomials.
func (b *builder) pairsWith(f *element) []pair {
	var waiting, kept []pair
	for _, g := range b.basis {
		waiting = append(waiting, pair{f, g, b.lcm(f.lead(), g.lead())})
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
