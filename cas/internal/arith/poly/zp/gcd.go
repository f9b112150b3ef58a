package zp

import "slices"

// GCD returns the monic greatest common divisor of a and b, or 0 if both are 0.
func (r Ring) GCD(a, b Poly) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 1 {
		a, b = b, r.reduceInPlace(a, b)
	}
	if len(b) == 1 {
		return Poly{1}
	}
	return r.Monic(a)
}

// reduceInPlace overwrites a with its remainder by b.
func (r Ring) reduceInPlace(a, b Poly) Poly {
	n := len(b) - 1
	scale := r.Mod.Neg(r.Mod.Inv(b[n]))
	for len(a) > n {
		r.Meter.Check()
		top := len(a) - 1
		r.Mod.AddMul(a[top-n:], b[:n], r.Mod.Mul(a[top], scale))
		a = Trim(a[:top])
	}
	return a
}

// XGCD returns the monic g = gcd(a, b), and s and t of least degree with s*a + t*b = g.
func (r Ring) XGCD(a, b Poly) (g, s, t Poly) {
	g, s = r.halfXGCD(a, b)
	if len(b) > 0 {
		t = r.Quo(r.Sub(g, r.Mul(s, a)), b)
	}
	return g, s, t
}

// InvMod returns the inverse of a modulo f, if they are coprime.
func (r Ring) InvMod(a, f Poly) (Poly, bool) {
	g, s := r.halfXGCD(a, f)
	return s, len(g) == 1
}

// halfXGCD returns the monic g = gcd(a, b), and s with s*a = g modulo b.
func (r Ring) halfXGCD(a, b Poly) (g, s Poly) {
	s = Poly{1}
	var next Poly
	for len(b) > 0 {
		q, rem := r.DivRem(a, b)
		a, b, s, next = b, rem, next, r.Sub(s, r.Mul(q, next))
	}
	if len(a) == 0 {
		return nil, nil
	}
	scale := r.Mod.Inv(a[len(a)-1])
	return r.Scale(a, scale), r.Scale(s, scale)
}

// Resultant returns the determinant of the Sylvester matrix of a and b, or 0 if either is 0.
// It follows Euclid's algorithm: if c is the remainder of a by b, then
// res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg c) res(b, c).
func (r Ring) Resultant(a, b Poly) uint64 {
	if len(a) == 0 {
		return 0
	}
	a, b = slices.Clone(a), slices.Clone(b)
	res := uint64(1)
	for len(b) > 1 {
		if len(a)%2 == 0 && len(b)%2 == 0 {
			res = r.Mod.Neg(res)
		}
		c := r.reduceInPlace(a, b)
		res = r.Mod.Mul(res, r.Mod.Pow(b[len(b)-1], uint64(len(a)-len(c))))
		a, b = b, c
	}
	if len(b) == 0 {
		return 0
	}
	return r.Mod.Mul(res, r.Mod.Pow(b[0], uint64(len(a)-1)))
}
