package ball

import "sync"

// Linear systems are solved approximately, and proved afterwards: if ‖1 - RA‖ ≤ δ < 1 for some R,
// then A is invertible and ‖A⁻¹r‖ ≤ ‖Rr‖/(1 - δ) (Rump, "Verification methods", 2010).

// A preconditioner is an exact matrix R near the inverse of A, with a bound δ on ‖1 - RA‖.
type preconditioner struct {
	// r is nil if R is floats*2^e, which is much quicker to apply.
	r      *Matrix
	floats floatMatrix
	e      int
	delta  bound
}

func (p preconditioner) matrix() *Matrix {
	if p.r == nil {
		return p.floats.exact(p.e)
	}
	return p.r
}

func (p preconditioner) norm() bound {
	if p.r == nil {
		return above(p.floats.norm(), p.e)
	}
	return p.r.norm()
}

// precondition tries floats, and then elimination at the full precision. It fails if a may be singular.
func (c Context) precondition(v view, s survey) (preconditioner, bool) {
	if !s.isFinite {
		return preconditioner{}, false
	}
	e := s.exponent
	f, lost := v.floats(e, s.isReal)
	stored := sync.OnceValue(func() *Matrix { return NewMatrix(v.n, v.n, v.at) })
	if r, ok := f.inverse(); ok {
		delta := r.distance(f, kronecker) + r.norm()*lost
		if delta < 0x1p-10 {
			return preconditioner{floats: r, e: -e, delta: above(delta, 0)}, true
		}
		// That bound is pessimistic, so an inverse that nearly meets it is measured properly.
		if delta < 0x1p10 {
			if p := c.measure(r.exact(-e), stored()); p.delta.less(pow2(-4)) {
				return p, true
			}
		}
	}
	p := c.measure(c.eliminate(stored()), stored())
	return p, p.delta.less(pow2(-2))
}

func (c Context) measure(r, a *Matrix) preconditioner {
	return preconditioner{r: r, delta: r.Mul(c, a).AddScalar(c, Int(-1)).norm()}
}

// eliminate inverts the midpoint of a by the method of Gauss and Jordan, with no bound. A pivot that
// is zero is replaced by a small number, so for a singular matrix the columns are near its kernel.
func (c Context) eliminate(a *Matrix) *Matrix {
	n, small := a.Rows, Complex{Re: pow2(exponentOf(a.Data...) - c.bits).exact()}
	w, order := a.mid(), span(n)
	for k := range n {
		p := k
		for i := k + 1; i < n; i++ {
			if w.At(p, k).reach().less(w.At(i, k).reach()) {
				p = i
			}
		}
		order[k], order[p] = order[p], order[k]
		for j := range n {
			w.Data[k*n+j], w.Data[p*n+j] = w.At(p, j), w.At(k, j)
		}
		// Column k is not needed again, and takes the column of the inverse that starts here.
		pivot := w.Row(k)
		if pivot[k].IsZero() {
			pivot[k] = small
		}
		scale := c.Inv(pivot[k]).mid()
		pivot[k] = Int(1)
		for j, z := range pivot {
			pivot[j] = c.Mul(z, scale).mid()
		}
		c.meter.Share(n, n, func(i int) {
			if row := w.Row(i); i != k && !row[k].IsZero() {
				factor := row[k].Neg()
				row[k] = Complex{}
				for j, z := range pivot {
					row[j] = c.mulAdd(factor, z, row[j]).mid()
				}
			}
		})
	}
	inverse := ZeroMatrix(n, n)
	inverse.Place(span(n), order, w)
	return inverse
}

// Inverse encloses the inverse of every matrix in a. It reports false if one of them may be singular.
func (a *Matrix) Inverse(c Context) (*Matrix, bool) {
	inverse := ZeroMatrix(a.Rows, a.Rows)
	for _, states := range a.components() {
		block, ok := c.invertBlock(a.Select(states, states))
		if !ok {
			return nil, false
		}
		inverse.Place(states, states, block)
	}
	return inverse, true
}

// invertBlock first scales the rows and the columns to one size, since its bounds are by norms.
func (c Context) invertBlock(a *Matrix) (*Matrix, bool) {
	n := a.Rows
	if n == 1 {
		inverse := a.Map(c.Inv)
		return inverse, inverse.IsFinite()
	}
	rows, cols := make([]int, n), make([]int, n)
	for i := range n {
		rows[i] = exponentOf(a.Row(i)...)
	}
	columns := NewMatrix(n, n, func(j, i int) Complex { return a.At(i, j).shift(-rows[i]) })
	for j := range n {
		cols[j] = exponentOf(columns.Row(j)...)
	}
	scaled := NewMatrix(n, n, func(i, j int) Complex { return columns.At(j, i).shift(-cols[j]) })
	p, ok := c.precondition(viewOf(scaled), viewOf(scaled).survey())
	if !ok {
		return nil, false
	}
	inverse := c.polish(scaled, p)
	return NewMatrix(n, n, func(i, j int) Complex { return inverse.At(i, j).shift(-cols[i] - rows[j]) }), true
}

// polish doubles the correct bits of an inverse by Newton's method. With E = 1 - RA, the inverse is
// R + ER + E²(1 - E)⁻¹R, so the last step also gives the bound.
func (c Context) polish(a *Matrix, p preconditioner) *Matrix {
	r, previous := p.matrix(), infinite
	lost := max(0, exponentOf(r.Data...)) + 2*bitsOf(a.Rows) // to the condition of a
	for correct := max(-p.delta.e, 8); ; {
		step := Context{c.meter, min(c.bits, 2*correct+lost+32)}
		e := Identity(a.Rows).Sub(step, r.Mul(step, a))
		delta, next := e.norm(), r.Add(step, e.Mul(step, r))
		stalled := !delta.less(previous.shift(-2))
		if step.bits == c.bits && (stalled || delta.mul(delta).less(pow2(lost-c.bits))) {
			tail, columns, onAxis := delta.mul(delta).div(pow2(0).sub(delta)), r.Transpose(), a.IsReal() && r.IsReal()
			for j := range a.Rows {
				err := tail.mul(largest(columns.Row(j)))
				for i := range a.Rows {
					next.Set(i, j, next.At(i, j).widen(err, onAxis))
				}
			}
			return next
		}
		if step.bits == c.bits {
			previous = delta
		}
		r, correct = next.mid(), max(-2*delta.e, correct+correct/2)
	}
}

// A refiner solves equations F(x) = 0 whose derivative has a preconditioner, by x → x - R F(x).
// Each step costs only products with vectors.
type refiner struct {
	c     Context
	apply func(column *Matrix) *Matrix // multiplies by R
	delta bound
}

func (c Context) newRefiner(p preconditioner) refiner {
	if p.r == nil {
		return refiner{c, p.floats.onColumns(p.e), p.delta}
	}
	return refiner{c, c.Prepare(p.r).Apply, p.delta}
}

// refine returns an exact column x, and a bound on R F(x).
func (s refiner) refine(x *Matrix, f func(x *Matrix) *Matrix) (*Matrix, bound) {
	var enough bound
	for previous := infinite; ; {
		step := s.apply(f(x))
		size := largest(step.Data)
		// The steps towards a component that is exactly 0 meet no rounding error, and would shrink for ever.
		if enough.isZero() {
			enough = size.shift(-2 * s.c.Bits())
		}
		if !size.less(previous.shift(-1)) || size.isZero() || size.less(enough) || step.HasZero() {
			return x, size
		}
		x, previous = x.Sub(s.c, step).mid(), size
	}
}

// enclose widens a column by the distance that a step of the given size leaves to the solution.
func (s refiner) enclose(x *Matrix, step bound, onAxis bool) *Matrix {
	err := step.div(pow2(0).sub(s.delta))
	return x.Map(func(z Complex) Complex { return z.widen(err, onAxis) })
}
