package ball

// A nearlyDiagonal is a basis in which a matrix is Λ + E, with Λ diagonal and exact, and E small.
type nearlyDiagonal struct {
	values      []Complex
	right, left *Matrix // the basis, which is exact, and its inverse
	rest        bound   // on the sums of moduli in the rows of E, and in its columns
	// rests has the same for each state, over only the states that are coupled to it.
	rests []bound
}

// diagonalise finds such a basis, with E as small as the precision allows. It reports false if the
// eigenvectors are too nearly parallel for that, as they are in a Jordan block.
func (c Context) diagonalise(a *Matrix) (*nearlyDiagonal, bool) {
	n := a.Rows
	d := &nearlyDiagonal{values: make([]Complex, n), rests: make([]bound, n), right: ZeroMatrix(n, n), left: ZeroMatrix(n, n)}
	for _, states := range a.components() {
		block := a.Select(states, states)
		weights := balance(block)
		part, ok := c.iterate(NewMatrix(block.Rows, block.Rows, func(i, j int) Complex {
			return block.At(i, j).shift(weights[j] - weights[i])
		}))
		if !ok {
			return nil, false
		}
		for i, row := range states {
			d.values[row], d.rests[row] = part.values[i], part.rest
			for j, col := range states {
				d.right.Set(row, col, part.right.At(i, j).shift(weights[i]))
				d.left.Set(row, col, part.left.At(i, j).shift(-weights[j]))
			}
		}
		d.rest = larger(d.rest, part.rest)
	}
	return d, true
}

// balance returns powers of 2 for the basis vectors, which give each row about the size of its
// column (Osborne 1960). Floats then lose fewer of the small entries.
func balance(a *Matrix) []int {
	const mostSweeps, none = 20, -maxExponent * 4
	n, sizes := a.Rows, make([]int, len(a.Data))
	for k, z := range a.Data {
		sizes[k] = none
		if !z.HasZero() {
			sizes[k] = exponentOf(z)
		}
	}
	weights := make([]int, n)
	for sweep, changed := 0, true; changed && sweep < mostSweeps; sweep++ {
		changed = false
		for i := range n {
			row, col := none, none
			for j := range n {
				row, col = max(row, sizes[i*n+j]+weights[j]-weights[i]), max(col, sizes[j*n+i]+weights[i]-weights[j])
			}
			if step := (row - col) / 2; min(row, col) > none/2 && max(step, -step) > 1 {
				weights[i], changed = weights[i]+step, true
			}
		}
	}
	return weights
}

// iterate improves the basis until E is no more than the rounding errors. The precision grows with
// the accuracy, as in any Newton iteration.
func (c Context) iterate(a *Matrix) (*nearlyDiagonal, bool) {
	n := a.Rows
	basis, inverse, b := Identity(n), Identity(n), a
	previous, stalls := infinite, 0
	for step := (Context{c.meter, min(c.bits, 64)}); ; {
		off, noise := b.offDiagonal()
		if step.bits == c.bits && !off.less(previous.shift(-2)) {
			stalls++
		}
		settled := !larger(noise, pow2(exponentOf(b.Data...)-c.bits)).shift(6).less(off)
		if off.isZero() && b == a || step.bits == c.bits && settled {
			return newNearlyDiagonal(b, basis, inverse), true
		}
		change, ok := step.improve(b, off, noise)
		if !ok || stalls > 8 {
			return nil, false
		}
		step.bits, previous = min(c.bits, 2*step.bits), off
		basis = basis.Mul(step, change).mid().withUnitColumns()
		inverse, ok = step.inverseNear(basis, inverse)
		if !ok || exponentOf(inverse.Data...) > c.bits/3 {
			return nil, false
		}
		b = inverse.Mul(step, a.Mul(step, basis))
	}
}

// inverseNear inverts a basis, given the inverse of the one before it. If that was badly conditioned,
// only the change between them is inverted, which floats can start.
func (c Context) inverseNear(basis, earlier *Matrix) (*Matrix, bool) {
	const wellConditioned = 16 // bits
	if exponentOf(earlier.Data...) < wellConditioned {
		return basis.Inverse(c)
	}
	earlier = earlier.mid()
	back, ok := earlier.Mul(c, basis).Inverse(c)
	if !ok {
		return nil, false
	}
	return back.Mul(c, earlier), true
}

// offDiagonal returns the greatest midpoint off the diagonal, and the greatest radius anywhere.
func (a *Matrix) offDiagonal() (off, noise bound) {
	for k, z := range a.Data {
		noise = larger(noise, z.radius())
		if k/a.Cols != k%a.Cols {
			off = larger(off, z.mid().reach())
		}
	}
	return off, noise
}

func (a *Matrix) withUnitColumns() *Matrix {
	columns, sizes := a.Transpose(), make([]int, a.Cols)
	for j := range sizes {
		sizes[j] = exponentOf(columns.Row(j)...)
	}
	return NewMatrix(a.Rows, a.Cols, func(i, j int) Complex { return a.At(i, j).shift(-sizes[j]) })
}

func (a *Matrix) diagonal() []Complex {
	values := make([]Complex, a.Rows)
	for i := range values {
		values[i] = a.At(i, i).mid()
	}
	return values
}

func newNearlyDiagonal(b, basis, inverse *Matrix) *nearlyDiagonal {
	d, e := &nearlyDiagonal{values: b.diagonal(), right: basis, left: inverse}, b.Select(nil, nil)
	for i := range b.Rows {
		e.Set(i, i, Complex{}.widen(b.At(i, i).radius(), true))
	}
	d.rest = larger(e.norm(), e.Transpose().norm())
	return d
}

// closeClasses groups the values that chains of steps of at most the given length join.
func (c Context) closeClasses(values []Complex, length bound) [][]int {
	// Floats settle all the pairs that are far apart.
	e, short := exponentOf(values...), Context{c.meter, 64}
	coarse, far := make([]complex128, len(values)), 4*length.float(e)+0x1p-40
	for i, z := range values {
		coarse[i] = complex(z.Re.scaled(e), z.Im.scaled(e))
	}
	return Classes(len(values), func(i, j int) bool {
		c.meter.Check()
		if largestFloat([]complex128{coarse[i] - coarse[j]}) > far {
			return false
		}
		difference := Context{c.meter, c.bits + 64}.Sub(values[i], values[j])
		return !length.less(short.Abs(difference).lower())
	})
}

func labels(classes [][]int, n int) []int {
	label := make([]int, n)
	for k, class := range classes {
		for _, i := range class {
			label[i] = k
		}
	}
	return label
}

// improve returns a change of basis that brings b nearer to a diagonal matrix. Levels that are far
// apart, for their coupling, are decoupled to first order. Each cluster of the others is magnified,
// and diagonalised in floats.
func (c Context) improve(b *Matrix, off, noise bound) (*Matrix, bool) {
	n, values := b.Rows, b.diagonal()
	clusters := c.closeClasses(values, larger(off, noise).times(64*n))
	label := labels(clusters, n)
	change := c.Fill(n, n, func(i, j int) Complex {
		if label[i] == label[j] {
			return Complex{}
		}
		return c.Div(b.At(i, j).mid(), c.Sub(values[j], values[i]).mid()).mid()
	})
	// The decoupling changes the clusters at second order, and what is below that means nothing yet.
	blur := noise.add(largest(change.Data).mul(off).times(n)).shift(4)
	change = change.AddScalar(c, Int(1))
	for _, states := range clusters {
		block := b.Select(states, states)
		if inner, _ := block.offDiagonal(); !blur.less(inner) {
			continue
		}
		wide := Context{c.meter, max(c.bits, block.Data[0].Re.bitLen(), block.Data[0].Im.bitLen()) + 64}
		block = block.AddScalar(wide, wide.mean(block.diagonal()).Neg()).mid()
		f, _ := floatsOf(block, exponentOf(block.Data...))
		s, ok := f.spectrum()
		if !ok {
			return nil, false
		}
		change.Place(span(n), states, change.Select(nil, states).Mul(c, s.right.exact(0)))
	}
	return change, true
}

func (x Real) bitLen() int {
	if x.n == nil {
		return 0
	}
	return x.n.BitLen()
}

func (c Context) mean(zs []Complex) (sum Complex) {
	if len(zs) == 1 {
		return zs[0]
	}
	for _, z := range zs {
		sum = c.Add(sum, z)
	}
	return c.Div(sum, Int(len(zs)))
}
