package zp

import (
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// DivRem returns the quotient and remainder of a by b.
func (r Ring) DivRem(a, b Poly) (quo, rem Poly) {
	quo = r.Quo(a, b)
	return quo, r.remainder(a, b, quo)
}

// remainder returns a - quo*b, which has a lower degree than b.
func (r Ring) remainder(a, b, quo Poly) Poly {
	if len(quo) == 0 {
		return a
	}
	rem := r.mulLow(quo, b, len(b)-1)
	for i, x := range rem {
		rem[i] = r.Mod.Sub(a[i], x)
	}
	return Trim(rem)
}

// Quo returns the quotient of a by b.
func (r Ring) Quo(a, b Poly) Poly {
	if len(b) == 0 {
		work.Throw(work.ErrDivisionByZero)
	}
	if len(a) < len(b) {
		return nil
	}
	n := len(b) - 1
	if r.transformPays(min(n, len(a)-n) / 4) {
		return r.quoByReciprocal(a, n, r.reciprocal(reversed(b), len(a)-n))
	}
	q, inverse := make(Poly, len(a)-n), r.Mod.Inv(b[n])
	back := reversed(b[max(0, n-len(q)):n])
	for k := len(q) - 1; k >= 0; k-- {
		r.Meter.Check()
		known := q[k+1 : min(len(q), k+1+n)]
		q[k] = r.Mod.Mul(r.Mod.Sub(a[k+n], r.Mod.Dot(known, back)), inverse)
	}
	return q
}

// Rem returns the remainder of a by b.
func (r Ring) Rem(a, b Poly) Poly { return r.remainder(a, b, r.Quo(a, b)) }

// quoByReciprocal divides by a polynomial of degree n, given the reciprocal of its reversal: read
// from the top down, a quotient of polynomials is a quotient of power series.
func (r Ring) quoByReciprocal(a Poly, n int, reciprocal []uint64) Poly {
	q := r.mulLow(reversed(a[n:]), reciprocal, len(a)-n)
	slices.Reverse(q)
	return q
}

// reciprocal returns n terms of the power series 1/a, by Newton's iteration g -> g(2 - ag).
func (r Ring) reciprocal(a []uint64, n int) []uint64 {
	if n == 1 {
		return []uint64{r.Mod.Inv(a[0])}
	}
	g := r.reciprocal(a, (n+1)/2)
	padded := make([]uint64, n)
	copy(padded, a)
	next := make([]uint64, n)
	copy(next, g)
	r.subFrom(next[len(g):], r.mulLow(r.mulLow(padded, g, n)[len(g):], g, n-len(g)))
	return next
}

// A Quotient is the ring of polynomials modulo a fixed one of positive degree.
type Quotient struct {
	ring       Ring
	f          Poly
	reciprocal []uint64
}

// Modulo prepares arithmetic modulo f.
func (r Ring) Modulo(f Poly) Quotient { return Quotient{r, f, r.reciprocal(reversed(f), len(f))} }

// Reduce returns the remainder of a.
func (q Quotient) Reduce(a Poly) Poly {
	switch {
	case len(a) < len(q.f):
		return a
	case len(a) >= 2*len(q.f):
		return q.ring.Rem(a, q.f)
	}
	return q.ring.remainder(a, q.f, q.ring.quoByReciprocal(a, len(q.f)-1, q.reciprocal))
}

// Mul returns the remainder of a*b.
func (q Quotient) Mul(a, b Poly) Poly { return q.Reduce(q.ring.Mul(a, b)) }

// Pow returns the remainder of a^e.
func (q Quotient) Pow(a Poly, e uint64) Poly {
	power := Poly{1}
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		if power = q.Mul(power, power); e>>i&1 == 1 {
			power = q.Mul(power, a)
		}
	}
	return power
}
