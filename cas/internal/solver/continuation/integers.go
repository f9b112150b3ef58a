package continuation

import (
	"math"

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
	r, n := s.newRecurrence(), len(s.terms)
	// stretched is the power of two by which a term can exceed what the window holds for it.
	stretched := func(n int) int {
		if r.ordinary {
			return (r.window - 1) * log2(n)
		}
		return 0
	}
	places := stretched(4*s.goal+n) - s.unit()
	b, radius := s.startBlock(r, places)
	s.residual.add(radius + stretched(n) + s.weight(n) + log2(r.window))
	window, sums := b.rows[:r.window*r.height()], b.rows[r.window*r.height():]
	for {
		s.meter.Check()
		// The larger part of the denominator is at least 2^scale.
		scale, reach := b.q.bitLen()-1, stretched(n)+s.weight(n)+log2(r.window)
		size := longest(window) + 1 - scale
		if size+reach+s.gain <= -s.goal || longest(window) <= 2 {
			s.residual.add(size + reach)
			break
		}
		b, n = r.stretch(s, b, n, size+reach+s.gain+s.goal)
		window, sums = b.rows[:len(window)], b.rows[len(window):]
		if excess := b.q.bitLen() - 1 - places; excess > 0 {
			// X/Q changes by at most √2 (1 + |X/Q|) over the new Q.
			change := func(rows [][]gaussian) int { return max(longest(rows)+2-b.q.bitLen(), 0) + 2 - (places - 1) }
			s.residual.add(change(window) + stretched(n) + s.weight(n) + log2(r.window))
			s.rounding.add(change(sums))
			b.shiftDown(excess)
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

// stretch takes the solutions through some steps from n, when their terms have still to shrink by so many bits.
// It returns them and the next n.
func (r *recurrence) stretch(s *summation, b *block, n, left int) (*block, int) {
	r.set(n)
	perStep, width := r.q.bitLen(), r.window*r.height()
	// A product of steps has a column for each row of the window, so it pays only when the numbers are long.
	ratio := float64(width) / float64(len(b.rows[0]))
	if float64(left) < splitFrom*math.Max(1, ratio*math.Sqrt(ratio)) {
		count := min(max(left/4, 2), 4+(256+left/16)/perStep)
		r.advance(b, n, n+count)
		return b, n + count
	}
	count := min(left/perStep+1, left/4)
	s.meter.Reserve(float64(len(b.rows)*width) * float64(left))
	return r.compose(s, r.product(s, n, n+count), b), n + count
}

// Thresholds of binary splitting, in bits, as measured on the benchmark and on an equation of order 4.
var (
	splitFrom = 1500.0
	leafBits  = 1000
)

// product returns that of the steps from ≤ n < to.
func (r *recurrence) product(s *summation, from, to int) *block {
	s.meter.Check()
	if to-from > 1 && (to-from)*r.q.bitLen() > leafBits {
		middle := (from + to) / 2
		first := r.product(s, from, middle)
		return r.compose(s, r.product(s, middle, to), first)
	}
	width := r.window * r.height()
	b := r.newBlock(width)
	for i := range width {
		b.rows[i][i].setInt(1)
	}
	r.advance(b, from, to)
	b.dropTwos()
	return b
}

// compose applies a product of steps to a block.
func (r *recurrence) compose(s *summation, steps, b *block) *block {
	width, result := r.window*r.height(), r.newBlock(len(b.rows[0]))
	for i, row := range result.rows {
		for k := range width {
			s.meter.Check()
			r.addRow(row, &steps.rows[i][k], b.rows[k])
		}
		if i >= width {
			r.addRow(row, &steps.q, b.rows[i])
		}
	}
	result.q.setInt(0)
	r.addProduct(&result.q, &steps.q, &b.q)
	return result
}

func longest(rows [][]gaussian) (length int) {
	for _, row := range rows {
		for i := range row {
			length = max(length, row[i].bitLen())
		}
	}
	return length
}

func (b *block) each(f func(*gaussian)) {
	for _, row := range b.rows {
		for i := range row {
			f(&row[i])
		}
	}
	f(&b.q)
}

func (b *block) shiftDown(k int) { b.each(func(z *gaussian) { z.shiftDown(k) }) }

// dropTwos cancels the power of two that dyadic steps leave in every entry.
func (b *block) dropTwos() {
	twos := math.MaxInt
	b.each(func(z *gaussian) {
		for _, x := range z.parts() {
			if x.Sign() != 0 {
				twos = min(twos, int(x.TrailingZeroBits()))
			}
		}
	})
	b.shiftDown(twos)
}
