package continuation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// A term has the coefficient of t^(λ+n) in Y_0, ..., Y_r. Each is flat: by the power k of log^k/k!, then by the
// component, then by the solution.
type term [][]ball.Complex

// An errorSum bounds a sum of errors by their number times the largest, which is a power of two.
type errorSum struct{ largest, count int }

func (s *errorSum) add(e int) {
	if s.count == 0 || e > s.largest {
		s.largest = e
	}
	s.count++
}

func (s errorSum) log2() int {
	if s.count == 0 {
		return ball.Negligible
	}
	return s.largest + log2(s.count)
}

// A summation sums the series of some solutions with one exponent, whose first terms are of about the size 1.
//
// The terms below the N of the majorant are true enclosures. Each later one is replaced by its midpoint, since radii
// that pass through a recurrence grow much faster than its solutions do. What that changes goes into the residual.
type summation struct {
	*operator
	majorant
	exponent   Number
	logs, cols int
	// goal is the number of bits after the binary point that the sums should have.
	goal int
	// keep says that every term is wanted, and not only the sum.
	keep bool
	// rest is a power of two that bounds what the operator leaves out of an analytic coefficient.
	rest int

	lambda ball.Complex
	free   int   // the N of the majorant
	norms  []int // suffixNorms
	terms  []term
	sizes  []int // a power of two that bounds each term
	sums   term
	// defects is where the earlier terms are added up, for one power of the logarithm.
	defects []ball.Sum

	residual errorSum
	// rounding has the errors of the sums that their radii lack.
	rounding errorSum
	onAxis   bool
}

// weight is the power of two by which a change in term n can be multiplied in the residual.
func (s *summation) weight(n int) int {
	return s.norms[0] + s.order*log2(n+len(s.powers)+s.free+s.order+1)
}

// unit is the power of two to which terms are rounded.
func (s *summation) unit() int {
	expected := 4*s.goal + 4*s.free
	return -s.goal - max(s.gain+s.weight(expected), 0) - log2(expected) - 8
}

// run finds the terms after the seeds, which are the first of Y_0, and the sums.
func (s *summation) run(seeds [][]ball.Complex) {
	s.free = max(s.firstFree(s.exponent.Ball(s.context(64))), len(seeds), s.order)
	work.Within(float64(s.free), s.meter.Limits().Order, "order", "the number of terms before the series converges")
	s.norms = s.suffixNorms()
	unit := s.unit()
	full := s.context(3*s.free - unit)
	s.lambda = s.exponent.Ball(full)
	s.onAxis = s.lambda.IsReal() && s.all(ball.Complex.IsReal) &&
		!slices.ContainsFunc(slices.Concat(seeds...), func(z ball.Complex) bool { return !z.IsReal() })
	s.sums, s.defects = s.newTerm(), make([]ball.Sum, s.size*s.cols)
	for n := 0; ; n++ {
		if n < len(seeds) {
			y := s.newTerm()
			copy(y[0], seeds[n])
			s.record(full, full, y)
			continue
		}
		if n < s.free {
			s.record(full, full, s.next(full, n))
			continue
		}
		tail := s.tail(n)
		if tail+s.gain <= -s.goal || tail > ball.Boundless/2 {
			s.residual.add(tail)
			break
		}
		if n == s.free && s.suitsIntegers() {
			s.finishInIntegers()
			break
		}
		c := s.context(max(tail-s.lead.Exponent()-unit, 0) + 32)
		y, radius := s.next(c, n), ball.Negligible
		for i, z := range y[0] {
			y[0][i], radius = z.Midpoint(), max(radius, z.RadiusExponent())
		}
		s.residual.add(radius + s.weight(n))
		s.record(c, full, y)
	}
	if s.functions != nil {
		s.residual.add(s.rest + slices.Max(s.sizes) + log2(len(s.sizes)*(s.states()+1)))
	}
}

// err returns a power of two that bounds the error of the sums, and of the terms summed anywhere in the unit disc.
func (s *summation) err() int { return max(s.residual.log2()+s.gain, s.rounding.log2()) + 1 }

// tail bounds the residual that is left if the series ends before term n.
func (s *summation) tail(n int) int {
	size := ball.Negligible
	for j := 1; j <= min(n, len(s.powers)-1); j++ {
		size = max(size, s.sizes[n-j]+s.norms[j])
	}
	return size + log2(len(s.powers))
}

func (s *summation) newTerm() term {
	width := s.logs * s.size * s.cols
	all, y := make([]ball.Complex, (s.order+1)*width), make(term, s.order+1)
	for d := range y {
		y[d] = all[d*width : (d+1)*width]
	}
	return y
}

// record completes a term of which Y_0 is known, and adds it to the sums.
func (s *summation) record(c, full ball.Context, y term) {
	n, size := len(s.terms), ball.Negligible
	for k := s.logs - 1; k >= 0; k-- {
		s.derive(c, y, n, k)
	}
	for d, part := range y {
		for i, z := range part {
			if z.IsZero() {
				continue
			}
			size = max(size, z.Exponent())
			if d < s.order && !s.keep {
				s.sums[d][i] = full.Add(s.sums[d][i], z)
			}
		}
	}
	s.terms, s.sizes = append(s.terms, y), append(s.sizes, size)
	if old := n - len(s.powers); old >= 0 && !s.keep {
		s.terms[old] = nil
	}
}

// derive fills in Y_1, ..., Y_r for one power of the logarithm, given the higher powers.
func (s *summation) derive(c ball.Context, y term, n, k int) {
	width := s.size * s.cols
	for d := range s.order {
		factor := c.Add(s.lambda, ball.Int(n-d))
		for i := k * width; i < (k+1)*width; i++ {
			var higher ball.Complex
			if k+1 < s.logs {
				higher = y[d][i+width]
			}
			y[d+1][i] = c.AddProduct(higher, factor, y[d][i])
		}
	}
}

// apply adds to the defects what some entries make of one power of the logarithm in a term.
func (s *summation) apply(c ball.Context, entries []entry, y term, k int) {
	for _, x := range entries {
		from, to := y[x.d][(k*s.size+x.col)*s.cols:], s.defects[x.row*s.cols:]
		for col := range s.cols {
			to[col].AddProduct(c, x.value, from[col])
		}
	}
}

// next returns term n, with only its Y_0 complete.
func (s *summation) next(c ball.Context, n int) term {
	s.meter.Check()
	y, width, solve := s.newTerm(), s.size*s.cols, s.indicial(c, n)
	for k := s.logs - 1; k >= 0; k-- {
		for j := 1; j <= min(n, len(s.powers)-1); j++ {
			s.apply(c, s.powers[j], s.terms[n-j], k)
		}
		if k+1 < s.logs { // the higher powers of the logarithm in this same term act too
			s.derive(c, y, n, k+1)
			s.derive(c, y, n, k)
			s.apply(c, s.powers[0], y, k)
		}
		defect := y[0][k*width : (k+1)*width]
		for i := range defect {
			defect[i] = s.defects[i].Take(c)
		}
		copy(defect, solve(defect))
	}
	return y
}

// indicial returns the function that cancels a defect at order n: it divides by minus the indicial polynomial.
func (s *summation) indicial(c ball.Context, n int) func(defect []ball.Complex) []ball.Complex {
	falling := []ball.Complex{ball.Int(-1)}
	for d := range s.order {
		falling = append(falling, c.Mul(falling[d], c.Add(s.lambda, ball.Int(n-d))))
	}
	p := ball.ZeroMatrix(s.size, s.size)
	for _, x := range s.powers[0] {
		p.Set(x.row, x.col, c.AddProduct(p.At(x.row, x.col), x.value, falling[x.d]))
	}
	if s.hasScalarIndicial() {
		return func(defect []ball.Complex) []ball.Complex {
			for i, z := range defect {
				defect[i] = c.Div(z, p.Data[0])
			}
			return defect
		}
	}
	inverse, ok := p.Inverse(c)
	if !ok {
		inverse = ball.UnboundedMatrix(s.size, s.size)
	}
	return func(defect []ball.Complex) []ball.Complex {
		return inverse.Mul(c, &ball.Matrix{Rows: s.size, Cols: s.cols, Data: defect}).Data
	}
}
