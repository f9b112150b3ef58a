package zp

import "github.com/laurent/laurent/cas/internal/work"

// DivRem returns the quotient and remainder of a by b.
func (r Ring) DivRem(a, b Poly) (quo, rem Poly) {
	quo = r.Quo(a, b)
	if len(quo) == 0 {
		return nil, a
	}
	rem = r.mulClassical(quo, b, len(b)-1)
	for i, x := range rem {
		rem[i] = r.Mod.Sub(a[i], x)
	}
	return quo, Trim(rem)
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
func (r Ring) Rem(a, b Poly) Poly {
	_, rem := r.DivRem(a, b)
	return rem
}
