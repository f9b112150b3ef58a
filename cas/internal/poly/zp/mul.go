package zp

// Mul returns a*b.
func (r Ring) Mul(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	return r.mulClassical(a, b, len(a)+len(b)-1)
}

// mulClassical returns the first n coefficients of a*b, each as one dot product.
func (r Ring) mulClassical(a, b []uint64, n int) []uint64 {
	c, back := make([]uint64, n), reversed(b)
	for k := range c {
		r.Meter.Check()
		lo, hi := max(0, k-len(b)+1), min(k+1, len(a))
		c[k] = r.Mod.Dot(a[lo:hi], back[len(b)-1-k+lo:])
	}
	return c
}
