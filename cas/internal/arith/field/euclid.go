package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// DivRem returns q and rem with f = q*g + rem, and rem of lower degree than g.
func (r Polys) DivRem(f, g Poly) (q, rem Poly) {
	q = r.Quo(f, g)
	if len(q) == 0 {
		return nil, f
	}
	d := g.Degree()
	return q, r.Sub(r.New(f[:d]...), r.MulLow(q, g, d))
}

// Quo returns the quotient of f by g, and drops the remainder.
func (r Polys) Quo(f, g Poly) Poly {
	if len(g) == 0 {
		work.Throw(work.ErrDivisionByZero)
	}
	d := g.Degree()
	if len(f) <= d {
		return nil
	}
	inverse, below := r.K.Inv(g.Lead()), slices.Clone(g[:d])
	slices.Reverse(below)
	q := make(Poly, len(f)-d)
	for i := len(q) - 1; i >= 0; i-- {
		r.K.Meter().Check()
		n := min(d, len(q)-1-i)
		q[i] = r.K.Mul(r.K.Sub(f[i+d], r.K.Dot(q[i+1:i+1+n], below[:n])), inverse)
	}
	return q
}

// Rem returns the remainder of f by g.
func (r Polys) Rem(f, g Poly) Poly {
	_, rem := r.DivRem(f, g)
	return rem
}

// Monic returns f divided by its leading coefficient, and zero for zero.
func (r Polys) Monic(f Poly) Poly {
	if len(f) == 0 || IsOne(r.K, f.Lead()) {
		return f
	}
	return r.Scale(f, r.K.Inv(f.Lead()))
}

// XGCD returns the monic gcd d of f and g, and the s and t of least degree with s*f + t*g = d.
func (r Polys) XGCD(f, g Poly) (d, s, t Poly) {
	d, s = f, r.One()
	for next, nextS := g, Poly(nil); len(next) > 0; {
		unit := r.K.Inv(next.Lead())
		next, nextS = r.Scale(next, unit), r.Scale(nextS, unit)
		q, rem := r.DivRem(d, next)
		d, s, next, nextS = next, nextS, rem, r.Sub(s, r.Mul(q, nextS))
	}
	switch {
	case len(g) > 0:
		return d, s, r.Quo(r.Sub(d, r.Mul(s, f)), g)
	case len(f) > 0:
		return r.Monic(f), Poly{r.K.Inv(f.Lead())}, nil
	}
	return nil, nil, nil
}

// Resultant returns the resultant of f and g, and zero if either is zero.
func (r Polys) Resultant(f, g Poly) Elem {
	k := r.K
	result := k.One()
	for len(f) > 0 && len(g) > 0 {
		result = k.Mul(result, Pow(k, g.Lead(), f.Degree()))
		if g.Degree() == 0 {
			return result
		}
		if f.Degree()*g.Degree()%2 == 1 {
			result = k.Neg(result)
		}
		g = r.Monic(g)
		f, g = g, r.Rem(f, g)
	}
	return k.Zero()
}
