package ball

// A Decomposition is a basis in which a matrix is block diagonal. Each block is a cluster of
// eigenvalues that the precision does not part, or that are closer than a tolerance.
type Decomposition struct {
	// Right has the basis as its columns, and Left is its inverse.
	Right, Left *Matrix
	// Clusters list the columns of each block, and Means hold the mean of its eigenvalues.
	Clusters [][]int
	Means    []Complex
	// Widths bound how far from that mean the eigenvalues are.
	Widths []Real
}

// Decompose splits a into blocks. Eigenvalues that are proved closer than the tolerance, which may
// be 0, are in one block. It reports false if the eigenvectors are too nearly parallel for the precision.
//
// In a basis where a is Λ + E, the blocks are D, with (Λ + E)(1 + W) = (1 + W)D and W zero inside them.
// Let ‖E‖ ≤ ε in the norm of column sums, and the gaps between clusters be at least g ≥ 8ε. Solving
// for W gives a map that takes ‖W‖ ≤ 2ε/g into itself, and there ‖D - Λ‖ ≤ 5ε/4.
func (a *Matrix) Decompose(c Context, tolerance Real) (*Decomposition, bool) {
	if !a.IsFinite() {
		return nil, false
	}
	near, ok := c.diagonalise(a)
	if !ok {
		return nil, false
	}
	n, eps, onAxis := a.Rows, near.rest, a.IsReal() && near.right.IsReal()
	// A pair at the tolerance itself, as far as can be told, is not closer than it.
	merged := tolerance.lower().mulBelow(below(1-0x1p-30, 0)).sub(eps.shift(2))
	d := &Decomposition{Right: near.right, Left: near.left, Clusters: c.closeClasses(near.values, larger(eps.shift(6), merged))}
	for _, cluster := range d.Clusters {
		values := (&Matrix{1, n, near.values}).Select(nil, cluster)
		mean := c.mean(values.Data)
		spread := largest(values.Map(func(z Complex) Complex { return c.Sub(z, mean) }).Data)
		var own bound
		for _, i := range cluster {
			own = larger(own, near.rests[i])
		}
		d.Means = append(d.Means, mean.widen(own.shift(1), onAxis))
		d.Widths = append(d.Widths, spread.add(own.shift(2)).exact())
	}
	w := eps.shift(1).div(c.leastGap(near.values, labels(d.Clusters, n)))
	// W couples only the states that a does, so exact zeros stay.
	for _, states := range a.components() {
		if len(states) > 1 {
			d.widen(states, w, onAxis)
		}
	}
	return d, true
}

// leastGap bounds from below the distance between values with different labels. It is huge if there are none.
func (c Context) leastGap(values []Complex, label []int) bound {
	gaps := make([]bound, len(values))
	c.meter.Share(len(values), len(values), func(i int) {
		gaps[i] = pow2(maxExponent / 2)
		for j, z := range values[:i] {
			if label[i] != label[j] {
				gaps[i] = smaller(gaps[i], c.Sub(values[i], z).lower())
			}
		}
	})
	for _, gap := range gaps {
		gaps[0] = smaller(gaps[0], gap)
	}
	return gaps[0]
}

// widen allows for the factor 1 + W on the given states, where ‖W‖ ≤ w ≤ 1/4.
func (d *Decomposition) widen(states []int, w bound, onAxis bool) {
	right, left := d.Right.Select(states, states), d.Left.Select(states, states).Transpose()
	for i, row := range states {
		across, down := largest(right.Row(i)).mul(w), total(left.Row(i)).mul(w.shift(1))
		for _, col := range states {
			d.Right.Set(row, col, d.Right.At(row, col).widen(across, onAxis))
			d.Left.Set(col, row, d.Left.At(col, row).widen(down, onAxis))
		}
	}
}

// A Sylvester solves AX - XB = C for many C.
type Sylvester func(c *Matrix) *Matrix

// NewSylvester reports false if a and b may have an eigenvalue in common.
func NewSylvester(c Context, a, b *Matrix) (Sylvester, bool) {
	if !a.IsFinite() || !b.IsFinite() {
		return nil, false
	}
	rows, okA := c.diagonalise(a)
	cols, okB := c.diagonalise(b)
	if !okA || !okB {
		return c.kroneckerSylvester(a, b)
	}
	inverseGaps := c.Fill(a.Rows, b.Rows, func(i, j int) Complex { return c.Inv(c.Sub(rows.values[i], cols.values[j])) })
	// In the two bases X = (C - EX + XF)/gaps, and the last two terms are at most a fraction of X.
	fraction := rows.rest.add(cols.rest).mul(largest(inverseGaps.Data))
	if !inverseGaps.IsFinite() || !fraction.less(pow2(-1)) {
		return nil, false
	}
	there, back := c.Prepare(rows.left), c.Prepare(rows.right)
	rowParts, colParts := a.components(), b.components()
	onAxis := a.IsReal() && b.IsReal() && rows.right.IsReal() && cols.right.IsReal()
	return func(rhs *Matrix) *Matrix {
		y := there.Apply(rhs).Mul(c, cols.right)
		x := c.Fill(a.Rows, b.Rows, func(i, j int) Complex { return c.Mul(y.At(i, j), inverseGaps.At(i, j)) })
		for _, down := range rowParts {
			for _, across := range colParts {
				block := x.Select(down, across)
				err, isReal := largest(block.Data).mul(fraction.shift(1)), onAxis && block.IsReal()
				x.Place(down, across, block.Map(func(z Complex) Complex { return z.widen(err, isReal) }))
			}
		}
		return realIf(a.IsReal() && b.IsReal() && rhs.IsReal(), back.Apply(x).Mul(c, cols.left))
	}, true
}

// realIf drops the imaginary parts of a matrix that is known to be real.
func realIf(known bool, a *Matrix) *Matrix {
	if !known {
		return a
	}
	return a.Map(func(z Complex) Complex { return Complex{Re: z.Re} })
}

// kroneckerSylvester takes the equation as one linear system in all the entries of X. It needs no eigenvectors.
func (c Context) kroneckerSylvester(a, b *Matrix) (Sylvester, bool) {
	n, m := a.Rows, b.Rows
	inverse, ok := c.Fill(n*m, n*m, func(row, col int) (z Complex) {
		if row%m == col%m {
			z = a.At(row/m, col/m)
		}
		if row/m == col/m {
			z = c.Sub(z, b.At(col%m, row%m))
		}
		return z
	}).Inverse(c)
	if !ok {
		return nil, false
	}
	op := c.Prepare(inverse)
	return func(rhs *Matrix) *Matrix { return &Matrix{n, m, op.Apply(&Matrix{n * m, 1, rhs.Data}).Data} }, true
}
