package ball

import "slices"

// Discs locate all the eigenvalues of a matrix, at the cost and to the precision of floats.
type Discs struct {
	// Values hold the eigenvalues: a connected set of m of them holds exactly m.
	Values []Complex

	vectors floatMatrix
}

// Locate applies Gershgorin's theorem to X⁻¹AX = Λ + X⁻¹(AX - XΛ), for approximate eigenvectors X.
// It reports false if floats cannot prove those independent.
func Locate(a *Matrix) (*Discs, bool) {
	e := exponentOf(a.Data...)
	f, lost := floatsOf(a, e)
	s, ok := f.spectrum()
	if !ok {
		return nil, false
	}
	x := s.right
	delta := s.left.distance(x, kronecker)
	// The last term is for the rounding of XΛ, whose eigenvalues are at most about the norm.
	residual := f.distance(x, func(i, j int) complex128 { return x.at(i, j) * s.values[j] }) +
		x.norm()*(lost+4*unit*largestFloat(s.values))
	radius := 2 * s.left.norm() * residual
	if !(delta < 0.25 && radius < 1) {
		return nil, false
	}
	d := &Discs{vectors: x}
	for _, z := range s.values {
		d.Values = append(d.Values, exactComplex(z, e).widen(above(radius, e), false))
	}
	return d, true
}

func largestFloat(zs []complex128) (size float64) {
	for _, z := range zs {
		size = max(size, max(real(z), -real(z))+max(imag(z), -imag(z)))
	}
	return size
}

// Vector returns the approximate eigenvector of a disc, as a column.
func (d *Discs) Vector(j int) *Matrix {
	return NewMatrix(d.vectors.n, 1, func(i, _ int) Complex { return exactComplex(d.vectors.at(i, j), 0) })
}

// An Eigenpair is a simple eigenvalue with its vector, both proved. One component of the vector is exactly 1.
type Eigenpair struct {
	Value  Complex
	Vector *Matrix

	a       *Operator
	pivot   int // the component that is 1
	scale   int // the size of a, as a power of 2
	refiner refiner
	onAxis  bool
}

// Eigenpair refines an approximate eigenvalue, and its vector, which may be nil. It reports false
// unless it proves a simple eigenvalue nearby. The caller must check that it is the one wanted.
func (op *Operator) Eigenpair(value Complex, vector *Matrix) (*Eigenpair, bool) {
	if vector != nil {
		return op.refinePair(value.mid(), vector)
	}
	// Every large column of a nearly singular inverse is near the kernel.
	shifted := op.AddScalar(op.c, value.Neg())
	f, _ := floatsOf(shifted, exponentOf(shifted.Data...))
	if r, ok := f.inverse(); ok {
		if p, ok := op.refinePair(value.mid(), r.exact(0).largestColumn()); ok && p.Value.Overlaps(value) {
			return p, true
		}
	}
	return op.refinePair(value.mid(), op.c.eliminate(shifted).largestColumn())
}

// placeOfLargest returns the index of an entry of the greatest modulus.
func placeOfLargest(zs []Complex) int {
	size := largest(zs)
	return slices.IndexFunc(zs, func(z Complex) bool { return !z.reach().less(size) })
}

func (a *Matrix) largestColumn() *Matrix {
	return a.Select(nil, []int{placeOfLargest(a.Data) % a.Cols})
}

// refinePair applies Newton's method, with a fixed derivative, to (Av - λv)/2^scale = 0. The unknown
// is v, with λ/2^scale in the place of its pivot.
func (op *Operator) refinePair(value Complex, vector *Matrix) (*Eigenpair, bool) {
	c := op.c
	p := &Eigenpair{a: op, pivot: placeOfLargest(vector.Data), scale: exponentOf(op.Data...)}
	start := vector.Scale(c, c.Inv(vector.Data[p.pivot])).mid()
	start.Data[p.pivot] = value.shift(-p.scale)
	p.Vector, p.Value = p.unpack(start, Int(1))
	derivative := view{op.Rows, func(i, j int) Complex {
		switch j {
		case p.pivot:
			return p.Vector.Data[i].Neg()
		case i:
			return c.Sub(op.At(i, i), value).shift(-p.scale)
		}
		return op.At(i, j).shift(-p.scale)
	}}
	survey := derivative.survey()
	pre, ok := c.precondition(derivative, survey)
	if !ok {
		return nil, false
	}
	p.refiner, p.onAxis = c.newRefiner(pre), survey.isReal
	x, step := p.refiner.refine(start, func(x *Matrix) *Matrix { return p.shiftedProduct(p.unpack(x, Int(1))) })
	// Within 2*step of x the derivative differs from the first by at most twice the distance from
	// the start. If the iteration still contracts by half, the solution is there.
	reach := largest(x.Sub(c, start).Data).add(step.shift(1))
	p.refiner.delta = pre.delta.add(pre.norm().mul(reach.shift(1)))
	if !p.refiner.delta.less(pow2(-1)) {
		return nil, false
	}
	p.Vector, p.Value = p.unpack(p.refiner.enclose(x, step, p.onAxis), Int(1))
	return p, true
}

// unpack takes the eigenvalue out of an unknown, and puts the pivot's own value in its place.
func (p *Eigenpair) unpack(x *Matrix, pivot Complex) (vector *Matrix, value Complex) {
	vector = x.Select(nil, nil)
	vector.Data[p.pivot] = pivot
	return vector, x.Data[p.pivot].shift(p.scale)
}

// shiftedProduct returns (Av - λv)/2^scale.
func (p *Eigenpair) shiftedProduct(v *Matrix, value Complex) *Matrix {
	c := p.a.c
	return p.a.Apply(v).Sub(c, v.Scale(c, value)).Map(func(z Complex) Complex { return z.shift(-p.scale) })
}

// Solve returns the column u, which is 0 at the pivot, and the μ with (A - λ)u - μv + r = 0.
// Each order of perturbation theory is such an equation.
func (p *Eigenpair) Solve(r *Matrix) (u *Matrix, mu Complex) {
	c := p.a.c
	x, step := p.refiner.refine(ZeroMatrix(r.Rows, 1), func(x *Matrix) *Matrix {
		u, mu := p.unpack(x, Complex{})
		rest := r.Sub(c, p.Vector.Scale(c, mu)).Map(func(z Complex) Complex { return z.shift(-p.scale) })
		return p.shiftedProduct(u, p.Value).Add(c, rest)
	})
	return p.unpack(p.refiner.enclose(x, step, p.onAxis && r.IsReal()), Complex{})
}
