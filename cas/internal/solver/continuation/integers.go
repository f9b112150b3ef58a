package continuation

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// suitsIntegers reports whether the rest of the series can be summed in integers.
func (s *summation) suitsIntegers() bool {
	return !s.keep && s.functions == nil && s.exponent.isGaussian() && s.hasScalarIndicial() &&
		s.all(ball.Complex.IsExact)
}

// finishInIntegers adds the remaining terms to the sums.
//
// The window and the sums are integers over one denominator, so nothing is divided until the end. They pass exactly
// through a stretch of steps, and are then rounded. That changes the terms from which the next stretch starts, so it
// goes into the residual. At high precision the steps of a stretch are first multiplied by binary splitting, until
// their product is as long as the terms, which shrink as the series converges.
func (s *summation) finishInIntegers() {
	r, n := &splitter{recurrence: s.newRecurrence()}, len(s.terms)
	places := r.stretched(r.window-1, 4*s.goal+n) - s.unit()
	b, radius := s.startBlock(r.recurrence, places)
	// spread turns the size of the largest change in a term of the window into that of the residual.
	spread := func() int { return s.weight(n) + log2(r.window) }
	s.residual.add(radius + r.stretched(r.window-1, n) + spread())
	window, sums := b.rows[:r.window*r.height()], b.rows[r.window*r.height():]
	for {
		s.meter.Check()
		tail := r.largestTerm(b, n) + spread()
		if tail+s.gain <= -s.goal {
			s.residual.add(tail)
			break
		}
		b, n = r.stretch(b, n, tail+s.gain+s.goal)
		window, sums = b.rows[:len(window)], b.rows[len(window):]
		// The last terms keep some bits, or their rounding errors would never let them vanish.
		if excess := min(b.q.bitLen()-places, longest(window)-r.stretched(r.window-1, n)-48); excess > 0 {
			// X/Q changes by at most √2 (1 + |X/Q|) over the new Q.
			b.shiftDown(excess)
			change := func(rows [][]gaussian) int { return max(longest(rows)+3-b.q.bitLen(), 0) + 4 - b.q.bitLen() }
			s.residual.add(change(window) + r.stretched(r.window-1, n) + spread())
			s.rounding.add(change(sums))
		}
	}
	c := s.context(max(longest(sums), places) + 8)
	inverse := c.Inv(b.q.ball())
	for d := range s.order {
		for i := range s.sums[d] {
			s.sums[d][i] = c.AddProduct(s.sums[d][i], sums[d*r.height()+i/s.cols][i%s.cols].ball(), inverse)
		}
		inverse = c.Div(inverse, r.den.ball())
	}
}

// stretched returns the power of two by which the term j places before n can exceed what the window holds for it.
func (r *recurrence) stretched(j, n int) int {
	if r.ordinary {
		return j * log2(n)
	}
	return 0
}

// largestTerm returns a power of two that bounds the terms in a window.
func (r *recurrence) largestTerm(b *block, n int) int {
	size := ball.Negligible
	for j := range r.window {
		if length := longest(b.rows[j*r.height() : (j+1)*r.height()]); length > 0 {
			size = max(size, length+r.stretched(j, n)+2-b.q.bitLen())
		}
	}
	return size
}

// startBlock returns the last terms as a window over 2^places, and a power of two that bounds their errors.
func (s *summation) startBlock(r *recurrence, places int) (b *block, radius int) {
	b, radius = r.newBlock(s.cols), -places
	b.q.re.Lsh(&b.q.re, uint(places))
	n := len(s.terms)
	c, divisor := s.context(places+2*s.free), ball.Int(1)
	for j := range min(r.window, n) {
		for i, z := range s.terms[n-1-j][0] {
			z = c.Div(z, divisor)
			b.rows[j*r.height()+i/s.cols][i%s.cols].setNearest(z.Scaled(places))
			radius = max(radius, z.RadiusExponent())
		}
		if r.ordinary {
			divisor = c.Mul(divisor, ball.Int(n-1-j))
		}
	}
	return b, radius + 1
}
