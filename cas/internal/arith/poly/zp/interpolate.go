package zp

// FromRoots returns the product of x - root over the roots.
func (r Ring) FromRoots(roots []uint64) Poly {
	n := len(roots)
	p := make(Poly, n+1)
	p[n] = 1
	for i, root := range roots {
		r.Meter.Check()
		r.Mod.AddMul(p[n-i-1:], p[n-i:], r.Mod.Neg(root))
	}
	return p
}

// Interpolate returns the polynomial of least degree with the values ys at the distinct points xs.
func (r Ring) Interpolate(xs, ys []uint64) Poly {
	p := make(Poly, len(xs))
	r.lagrangeBasis(xs, func(i int, basis []uint64, weight uint64) {
		r.Mod.AddMul(p, basis, r.Mod.Mul(weight, ys[i]))
	})
	return Trim(p)
}

// InterpolationMatrix returns the inverse of the Vandermonde matrix of the distinct points xs:
// coefficient j of the polynomial with the values ys is the dot product of row j and ys.
func (r Ring) InterpolationMatrix(xs []uint64) [][]uint64 {
	r.Meter.Reserve(8 * float64(len(xs)) * float64(len(xs)))
	rows := make([][]uint64, len(xs))
	for j := range rows {
		rows[j] = make([]uint64, len(xs))
	}
	r.lagrangeBasis(xs, func(i int, basis []uint64, weight uint64) {
		for j, c := range basis {
			rows[j][i] = r.Mod.Mul(c, weight)
		}
	})
	return rows
}

// SolveVandermonde returns the c with sum over i of c[i]*xs[i]^j = sums[j], for j < len(xs).
// This is the system that sparse interpolation meets. The xs must be distinct.
func (r Ring) SolveVandermonde(xs, sums []uint64) []uint64 {
	return r.SolveVandermondes(xs, [][]uint64{sums})[0]
}

// SolveVandermondes is SolveVandermonde for several right-hand sides.
func (r Ring) SolveVandermondes(xs []uint64, sums [][]uint64) [][]uint64 {
	c := make([][]uint64, len(sums))
	for k := range c {
		c[k] = make([]uint64, len(xs))
	}
	r.lagrangeBasis(xs, func(i int, basis []uint64, weight uint64) {
		for k, s := range sums {
			c[k][i] = r.Mod.Mul(weight, r.Mod.Dot(basis, s))
		}
	})
	return c
}

// lagrangeBasis calls use with each weight*basis that is 1 at xs[i] and 0 at the other points.
func (r Ring) lagrangeBasis(xs []uint64, use func(i int, basis []uint64, weight uint64)) {
	product, basis := r.FromRoots(xs), make([]uint64, len(xs))
	for i, x := range xs {
		r.Meter.Check()
		var c, value uint64
		for j := len(xs); j > 0; j-- {
			c = r.Mod.Add(r.Mod.Mul(c, x), product[j])
			basis[j-1], value = c, r.Mod.Add(r.Mod.Mul(value, x), c)
		}
		use(i, basis, r.Mod.Inv(value))
	}
}
