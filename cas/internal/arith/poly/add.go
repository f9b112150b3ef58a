package poly

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// Scale returns c*a, in constant time.
func Scale(a *Poly, c number.Rat) *Poly {
	switch {
	case c.IsZero() || a.IsZero():
		return zero
	case c.IsOne():
		return a
	}
	return &Poly{a.content.Mul(c), a.primitive}
}

// Neg returns -a.
func Neg(a *Poly) *Poly { return &Poly{a.content.Neg(), a.primitive} }

// Sub returns a - b.
func Sub(a, b *Poly) *Poly { return Add(a, Neg(b)) }

// Add returns a + b.
func Add(a, b *Poly) *Poly {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case associates(a, b):
		return Scale(a.primitivePart(), a.content.Add(b.content))
	}
	return addUnlike(a, b)
}

// AddConstant returns a + c, and spares the caller a polynomial for c.
func AddConstant(a *Poly, c number.Rat) *Poly {
	if c.IsZero() || len(a.vars) == 0 {
		return Add(a, Const(c))
	}
	return addUnlike(a, &Poly{c, one.primitive})
}

// addUnlike adds polynomials that are neither zero nor multiples of each other.
func addUnlike(a, b *Poly) *Poly {
	l := newLayout(union(a.vars, b.vars), max(largest(a.degrees), largest(b.degrees)))
	sa, sb := lowestTerms(a.content.Div(b.content))
	content := b.content.Div(sb)
	if sum := addShort(l, a, b, sa, sb, content); sum != nil {
		return sum
	}
	x, y := terms{l, a.in(l), a.coeffs.scaled(sa)}, terms{l, b.in(l), b.coeffs.scaled(sb)}
	return merge(&x, &y).times(content)
}

// Sum returns the sum of ps.
func Sum(ps ...*Poly) *Poly {
	switch len(ps) {
	case 0:
		return zero
	case 1:
		return ps[0]
	}
	return Add(Sum(ps[:len(ps)/2]...), Sum(ps[len(ps)/2:]...))
}

// merge adds terms of the same layout.
func merge(a, b *terms) terms {
	n := a.len() + b.len()
	pollIfLong(n)
	sum := terms{a.layout, make([]uint64, 0, n*a.words), ints{make([]int64, 0, n), make([]big.Word, 0, len(a.coeffs.pool)+len(b.coeffs.pool))}}
	var scratch *arithmetic
	i, j := 0, 0
	for i < a.len() && j < b.len() {
		order := cmp.Compare(a.exps[i*a.words], b.exps[j*a.words])
		if order == 0 && a.words > 1 {
			order = slices.Compare(a.monomial(i), b.monomial(j))
		}
		switch {
		case order > 0:
			sum.push(a.monomial(i), &a.coeffs, i)
			i++
		case order < 0:
			sum.push(b.monomial(j), &b.coeffs, j)
			j++
		default:
			if x, y := a.coeffs.cells[i], b.coeffs.cells[j]; isSmall(x) && isSmall(y) {
				sum.coeffs.pushInt(x + y)
			} else {
				if scratch == nil {
					scratch = new(arithmetic)
				}
				sum.coeffs.pushBig(scratch.z.Add(scratch.x.of(&a.coeffs, i), scratch.y.of(&b.coeffs, j)))
			}
			if !sum.coeffs.dropZero() {
				sum.pushMonomial(a.monomial(i))
			}
			i, j = i+1, j+1
		}
	}
	for ; i < a.len(); i++ {
		sum.push(a.monomial(i), &a.coeffs, i)
	}
	for ; j < b.len(); j++ {
		sum.push(b.monomial(j), &b.coeffs, j)
	}
	return sum
}

// arithmetic is scratch space for an operation on two coefficients.
type arithmetic struct {
	x, y view
	z    big.Int
}

func lowestTerms(q number.Rat) (num, den number.Rat) {
	if n, d, ok := q.Words(); ok {
		return number.Int(n), number.Int(d)
	}
	return number.FromInt(q.Num()), number.FromInt(q.Den())
}

// commonFactor divides the nonzero cs by the rational that leaves coprime integers, and returns it.
func commonFactor(cs []number.Rat) number.Rat {
	g := cs[0].Abs()
	for _, c := range cs[1:] {
		_, den := lowestTerms(c.Div(g))
		g = g.Div(den)
	}
	for i, c := range cs {
		cs[i] = c.Div(g)
	}
	return g
}
