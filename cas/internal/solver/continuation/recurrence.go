package continuation

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// A recurrence is that of an exact operator, in integers. It acts on a window of the last terms, and on the sums.
// For each n, over the denominator q:
//
//	the new term is Σ_j coeffs[j] times term j of the window, the latest first;
//	the other terms move down the window, times carry;
//	the sum of Y_d, times den^d, gains falling[d] times the new term.
//
// The coefficients are polynomials in the shift S of the powers of the logarithm, on which θ is λ + n + S.
//
// At an ordinary point the window holds its terms j places back divided by n(n-1)...(n-j+1). That is the recurrence
// of the derivatives, whose integers grow by one factor n in a step, and not by r of them.
type recurrence struct {
	multiplier
	meter                     *work.Meter
	size, order, logs, window int
	ordinary                  bool
	entries                   [][]integerEntry // for each power of t
	num, den                  gaussian         // of the exponent

	q, carry gaussian
	coeffs   []gaussian // by j, row, column and power of S
	falling  []gaussian // by d and power of S

	factor, small     gaussian
	indicial, inverse []gaussian
}

// An integerEntry is an entry of the operator, times den^(r-d). It is negated unless it is part of the indicial
// polynomial.
type integerEntry struct {
	d, place int
	value    gaussian
}

func (s *summation) newRecurrence() *recurrence {
	r := &recurrence{meter: s.meter, size: s.size, order: s.order, logs: s.logs, window: len(s.powers) - 1}
	r.ordinary = s.isOrdinary()
	num, den := s.exponent.fraction()
	r.num.setNearest(num)
	r.den.setNearest(den)
	lowest := ball.Boundless // the last bit of any entry
	s.all(func(z ball.Complex) bool {
		for _, x := range []ball.Real{z.Re, z.Im} {
			if _, e := x.Dyadic(); !x.IsZero() {
				lowest = min(lowest, e)
			}
		}
		return true
	})
	r.entries = make([][]integerEntry, len(s.powers))
	for j, entries := range s.powers {
		r.entries[j] = make([]integerEntry, 0, len(entries))
		for _, x := range entries {
			z := x.value.Scaled(-lowest)
			if j > 0 {
				z = z.Neg()
			} else if x.row > 0 {
				continue
			}
			r.entries[j] = append(r.entries[j], integerEntry{d: x.d, place: x.row*s.size + x.col})
			value := &r.entries[j][len(r.entries[j])-1].value
			value.setNearest(z)
			for range s.order - x.d {
				r.scale(value, &r.den)
			}
		}
	}
	r.coeffs = make([]gaussian, r.window*s.size*s.size*s.logs)
	r.falling = make([]gaussian, max((s.order+1)*s.logs, r.window+1))
	r.indicial, r.inverse = make([]gaussian, s.logs), make([]gaussian, s.logs)
	return r
}

// isOrdinary reports whether the operator is that of an ordinary point, and the series a Taylor series.
func (s *summation) isOrdinary() bool {
	for j, entries := range s.powers {
		for _, x := range entries {
			if j+x.d < s.order {
				return false
			}
		}
	}
	return s.logs == 1 && s.exponent.isZero()
}

// setFalling fills in the falling powers of λ + n + S up to the given one, each times that power of den.
func (r *recurrence) setFalling(n, last int) {
	for k := range r.logs {
		r.falling[k].setInt(0)
	}
	r.falling[0].setInt(1)
	for d := range last {
		r.small.setInt(n - d)
		factor := &r.small
		if !r.ordinary {
			factor = &r.factor
			factor.set(&r.num)
			r.addProduct(factor, &r.small, &r.den)
		}
		from, to := r.falling[d*r.logs:], r.falling[(d+1)*r.logs:]
		for k := range r.logs {
			to[k].setInt(0)
			r.addProduct(&to[k], &from[k], factor)
			if k > 0 {
				r.addProduct(&to[k], &from[k-1], &r.den)
			}
		}
	}
}

// set prepares the step that gives term n.
func (r *recurrence) set(n int) {
	for i := range r.coeffs {
		r.coeffs[i].setInt(0)
	}
	if r.ordinary {
		r.setOrdinary(n)
		return
	}
	block := r.size * r.size
	for j := 1; j <= r.window; j++ {
		r.setFalling(n-j, r.order)
		for i := range r.entries[j] {
			x := &r.entries[j][i]
			r.addEntry(r.coeffs[((j-1)*block+x.place)*r.logs:], x)
		}
	}
	r.setFalling(n, r.order)
	for k := range r.indicial {
		r.indicial[k].setInt(0)
	}
	for i := range r.entries[0] {
		r.addEntry(r.indicial, &r.entries[0][i])
	}
	r.divideByIndicial()
	r.carry.set(&r.q)
}

func (r *recurrence) addEntry(sum []gaussian, x *integerEntry) {
	for k := range r.logs {
		r.addProduct(&sum[k], &x.value, &r.falling[x.d*r.logs+k])
	}
}

func (r *recurrence) setOrdinary(n int) {
	r.setFalling(n-r.order, r.window)
	for j := 1; j <= r.window; j++ {
		for i := range r.entries[j] {
			x := &r.entries[j][i]
			r.addProduct(&r.coeffs[(j-1)*r.size*r.size+x.place], &x.value, &r.falling[j+x.d-r.order])
		}
	}
	r.carry.set(&r.entries[0][0].value)
	r.q.setInt(n)
	r.scale(&r.q, &r.carry)
	r.setFalling(n, r.order-1)
}

// divideByIndicial sets q to P(0)^logs, where P(S) is the indicial polynomial, and multiplies the coefficients by
// q/P(S). That is a polynomial over the integers, since S^logs is 0.
func (r *recurrence) divideByIndicial() {
	p := r.indicial
	r.q.set(&p[0])
	if r.logs == 1 {
		return
	}
	// After round k, inverse is q/P(S) through S^k, for q = P(0)^(k+1).
	r.inverse[0].setInt(1)
	r.small.setInt(-1)
	for k := 1; k < r.logs; k++ {
		r.inverse[k].setInt(0)
		for l := range k {
			r.addProduct(&r.inverse[k], &r.inverse[l], &p[k-l])
			r.scale(&r.inverse[l], &p[0])
		}
		r.scale(&r.inverse[k], &r.small)
		r.scale(&r.q, &p[0])
	}
	for at := 0; at < len(r.coeffs); at += r.logs {
		c := r.coeffs[at:]
		for k := r.logs - 1; k >= 0; k-- {
			r.scale(&c[k], &r.inverse[0])
			for l := range k {
				r.addProduct(&c[k], &c[l], &r.inverse[k-l])
			}
		}
	}
}

// A block is a matrix of integers over a denominator. Its rows are those of the window and then those of the sums,
// each by the power of the logarithm and then by the component. Its columns are solutions, or else the rows of an
// earlier window: it is then the product of some steps.
type block struct {
	rows [][]gaussian
	q    gaussian
}

func (r *recurrence) height() int { return r.logs * r.size }

func (r *recurrence) newBlock(cols int) *block {
	b := &block{rows: make([][]gaussian, (r.window+r.order)*r.height())}
	for i := range b.rows {
		b.rows[i] = make([]gaussian, cols)
	}
	b.q.setInt(1)
	return b
}

// advance takes a block through the steps from ≤ n < to.
func (r *recurrence) advance(b *block, from, to int) {
	height, cols := r.height(), len(b.rows[0])
	window, sums := b.rows[:r.window*height], b.rows[r.window*height:]
	fresh := make([][]gaussian, height)
	for i := range fresh {
		fresh[i] = make([]gaussian, cols)
	}
	for n := from; n < to; n++ {
		r.set(n)
		for i, row := range fresh {
			r.meter.Check()
			for col := range row {
				row[col].setInt(0)
			}
			k, component := i/r.size, i%r.size
			for j := range r.window {
				for other := range r.size {
					coeff := r.coeffs[((j*r.size+component)*r.size+other)*r.logs:]
					for l := range r.logs - k {
						r.addRow(row, &coeff[l], window[j*height+(k+l)*r.size+other])
					}
				}
			}
		}
		for i, row := range sums {
			r.scaleRow(row, &r.q)
			d, place := i/height, i%height
			for l := range r.logs - place/r.size {
				r.addRow(row, &r.falling[d*r.logs+l], fresh[place+l*r.size])
			}
		}
		// The oldest term leaves the window, and its memory takes the next.
		for i := range fresh {
			oldest := window[len(window)-height+i]
			for at := len(window) - height + i; at >= height; at -= height {
				window[at] = window[at-height]
				r.scaleRow(window[at], &r.carry)
			}
			window[i], fresh[i] = fresh[i], oldest
		}
		r.scale(&b.q, &r.q)
	}
}

func (m *multiplier) addRow(sum []gaussian, factor *gaussian, row []gaussian) {
	if factor.isZero() {
		return
	}
	for col := range row {
		m.addProduct(&sum[col], factor, &row[col])
	}
}

func (m *multiplier) scaleRow(row []gaussian, factor *gaussian) {
	for col := range row {
		m.scale(&row[col], factor)
	}
}
