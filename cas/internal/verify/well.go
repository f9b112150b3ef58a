package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Well checks the coefficients of level n of -ħ²/2 d²/dx² + V in powers of ħ, where terms[b][m] multiplies ħ^b x^m in
// V. It solves for the wave function, by the recursion of Bender and Wu. That needs a number for n. But the coefficient
// of ħ^k is a polynomial of degree k in n, so a few levels give all the others.
func Well(a *scalar.Algebra, terms [][]scalar.Scalar, n scalar.Scalar, level []scalar.Scalar) {
	order := len(level) - 1
	omega := a.Sqrt(a.Mul(scalar.Int(2), terms[0][2]))
	// With x = g ξ and g² = ħ/ω, the perturbation at g^w has scaled[w][m] ξ^m.
	scaled := make([][]scalar.Scalar, max(0, 2*order-1))
	for w := range scaled {
		scaled[w] = make([]scalar.Scalar, w+3)
		for b := 0; 2*b <= w+2; b++ {
			if m := w + 2 - 2*b; w > 0 || b > 0 {
				scaled[w][m] = a.Mul(terms[b][m], a.PowInt(omega, b-2))
			}
		}
	}
	frame := a.Frame(slices.Concat(scaled...)...)
	perturbation := seq.Map(scaled, frame.InAll)
	nodes := matrix.Span(0, order+1)
	if whole, ok := n.Int(); ok && whole <= order {
		nodes = []int{whole}
	}
	want := make([]scalar.Scalar, order+1)
	want[0] = terms[0][0]
	for i, node := range nodes {
		a.Meter().Report("verify", i, len(nodes))
		weight := scalar.Int(1)
		for _, other := range nodes {
			if other != node {
				weight = a.Product(weight, a.Sub(n, scalar.Int(other)), scalar.Frac(1, node-other))
			}
		}
		for w, e := range oscillatorLevel(frame.Field(), perturbation, node) {
			if w%2 == 0 {
				want[w/2+1] = a.Add(want[w/2+1], a.Product(weight, frame.Out(e), a.PowInt(omega, 1-w/2)))
			}
		}
	}
	for k, c := range level {
		if !a.Equal(c, want[k]) {
			work.Fail("the term of order %d is %s, but the wave function needs %s", k, a.Brief(c), a.Brief(want[k]))
		}
	}
}

// oscillatorLevel returns the terms of level n of (p² + ξ²)/2 plus a series of polynomials, whose first is constant.
// Each term of the wave function is a polynomial times exp(-ξ²/2). On those the oscillator less its level takes ξ^m
// to (m - n) ξ^m - m (m - 1)/2 ξ^(m-2), which is solved from the top down.
func oscillatorLevel(k field.Field, perturbation [][]field.Elem, n int) (energies []field.Elem) {
	ring := field.PolysOver(k)
	// invert returns the polynomial with the given term in ξ^n that goes to f, and what is left over of f there.
	invert := func(f field.Poly, own field.Elem) (p field.Poly, left field.Elem) {
		p = field.Zeros(k, max(len(f), n+1)+2)
		for m := len(p) - 3; m >= 0; m-- {
			c := k.Add(ring.Coeff(f, m), k.Mul(field.Int(k, (m+2)*(m+1)/2), p[m+2]))
			if m == n {
				p[m], left = own, c
			} else {
				p[m] = k.Mul(c, k.FromRat(number.Frac(1, m-n)))
			}
		}
		return ring.New(p...), left
	}
	var waves, factors []field.Poly // factors[w] is the energy less the perturbation at order w
	for w, terms := range perturbation {
		if w == 0 {
			hermite, _ := invert(nil, k.One())
			waves, factors = []field.Poly{hermite}, []field.Poly{nil}
			energies = []field.Elem{k.Add(k.FromRat(number.Frac(2*n+1, 2)), terms[0])}
			continue
		}
		factors = append(factors, ring.Neg(ring.New(terms...)))
		earlier := slices.Clone(waves)
		slices.Reverse(earlier)
		f := ring.Dot(factors[1:], earlier)
		_, left := invert(f, k.Zero())
		energy := k.Neg(left)
		wave, _ := invert(ring.Add(f, ring.Scale(waves[0], energy)), k.Zero())
		waves, energies, factors[w] = append(waves, wave), append(energies, energy), ring.Add(factors[w],
			ring.New(energy))
	}
	return energies
}
