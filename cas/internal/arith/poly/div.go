package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// DivExact returns a/b if that is a polynomial. Most non-divisors are rejected at little cost.
// It fails if b is 0.
func DivExact(m *work.Meter, a, b *Poly) (*Poly, bool) {
	switch {
	case b.IsZero():
		work.Throw(work.ErrDivisionByZero)
	case a.IsZero() || len(b.vars) == 0:
		return Scale(a, b.content.Inv()), true
	case associates(a, b):
		return Const(a.content.Div(b.content)), true
	case !subset(b.vars, a.vars) || a.len() == 1 && b.len() > 1:
		return zero, false
	}
	degrees := make([]int, len(a.vars))
	b.addDegrees(degrees, a.vars)
	for i, d := range a.degrees {
		if degrees[i] = d - degrees[i]; degrees[i] < 0 {
			return zero, false
		}
	}
	// By Gauss's lemma the quotient of the primitive parts has integer coefficients.
	divisor := b.as(a.layout)
	if !termDivides(&divisor, 0, &a.terms, 0) || !termDivides(&divisor, b.len()-1, &a.terms, a.len()-1) {
		return zero, false
	}
	var q terms
	var ok bool
	switch {
	case b.len() == 1:
		q, ok = a.overMonomial(divisor.exps)
	case !imageDivides(m, a, b):
	case len(a.vars) > 1 && b.len() >= longDivisor && a.len() >= 4*longDivisor && b.degrees[0] < b.len() && a.Degree(b.vars[0]) < a.len():
		return divideByCoefficients(m, a, b)
	case len(a.vars) == 1 && b.len() >= 2*longDivisor && degrees[0] >= 2*longDivisor && 4*a.len() > a.degrees[0]:
		return divideByHalves(m, a, b)
	default:
		q, ok = divideByHeap(m, &a.terms, &divisor, a.pack(nil, degrees), 0)
	}
	if !ok {
		return zero, false
	}
	return q.times(a.content.Div(b.content)), true
}

// quotient returns a/b, which is known to be a polynomial.
func quotient(m *work.Meter, a, b *Poly) *Poly {
	q, ok := DivExact(m, a, b)
	if !ok {
		panic("poly: inexact division")
	}
	return q
}

// monomialDivides reports whether no exponent of x exceeds that of y, which would borrow a guard.
func monomialDivides(x, y []uint64, guards uint64) bool {
	for w, e := range x {
		if (y[w]-e)&guards != 0 {
			return false
		}
	}
	return true
}

func termDivides(b *terms, j int, a *terms, i int) bool {
	if !monomialDivides(b.monomial(j), a.monomial(i), a.guards()) {
		return false
	}
	x, y := a.coeffs.cells[i], b.coeffs.cells[j]
	if magnitude(y) == 1 || isSmall(x) {
		return x%y == 0
	}
	var s arithmetic
	return s.z.Rem(s.x.of(&a.coeffs, i), s.y.of(&b.coeffs, j)).Sign() == 0
}

func (t terms) overMonomial(monomial []uint64) (terms, bool) {
	guards, inverse := t.guards(), make([]uint64, t.words)
	for i := t.len() - 1; i >= 0; i-- {
		if !monomialDivides(monomial, t.monomial(i), guards) {
			return t, false
		}
	}
	for w, e := range monomial {
		inverse[w] = -e
	}
	return t.shifted(inverse), true
}

// imageDivides tries the division in one variable modulo a prime. Failure there is a proof.
// It passes whatever is cheaper to divide outright.
func imageDivides(m *work.Meter, a, b *Poly) bool {
	at := slices.Index(b.degrees, slices.Min(b.degrees))
	v, degree := b.vars[at], b.degrees[at]
	if a.len()+a.Degree(v) < 24 || degree > 64 && a.Degree(v)*degree > 8*a.len()*b.len() {
		return true
	}
	if vanishes, tried := vanishesAtRoot(m, a, b); tried {
		return vanishes
	}
	ring := zp.Over(m, number.Prime(0))
	x, y := a.residues(ring.Mod), b.residues(ring.Mod)
	for i, other := range b.vars { // the variables that b lacks are set to 1
		if i != at {
			m.Check()
			point := uint64(i+1) * goldenRatio % ring.Mod.P
			a.multiplyPowersOf(ring.Mod, x, other, point)
			b.multiplyPowersOf(ring.Mod, y, other, point)
		}
	}
	divisor := b.image(ring.Mod, y, v)
	return len(divisor) == 0 || len(ring.Rem(a.image(ring.Mod, x, v), divisor)) == 0
}
