package zp

// transformFrom is the length from which transforms beat dot products, for each transform prime
// that the product needs.
const transformFrom = 120

// Mul returns a*b.
func (r Ring) Mul(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	return r.mulLow(a, b, len(a)+len(b)-1)
}

// mulLow returns the first n coefficients of a*b, for n below len(a) + len(b), without trimming.
func (r Ring) mulLow(a, b []uint64, n int) []uint64 {
	a, b = a[:min(len(a), n)], b[:min(len(b), n)]
	if r.transformPays(min(len(a), len(b))) {
		return r.mulByTransforms(a, b)[:n]
	}
	return r.mulClassical(a, b, n)
}

func (r Ring) transformPays(length int) bool {
	return length >= transformFrom && length >= transformFrom*r.transformsNeeded(length)
}

// mulClassical finds each coefficient as one dot product.
func (r Ring) mulClassical(a, b []uint64, n int) []uint64 {
	c, back := make([]uint64, n), reversed(b)
	for k := range c {
		r.Meter.Check()
		lo, hi := max(0, k-len(b)+1), min(k+1, len(a))
		c[k] = r.Mod.Dot(a[lo:hi], back[len(b)-1-k+lo:])
	}
	return c
}
