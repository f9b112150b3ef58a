package continuation

import (
	"cmp"
	"math"

	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// Thresholds in bits, as measured on equations of order 2 and 4 whose windows have 4 and 10 terms.
const (
	// splitFrom times the square of the height of the window is the precision from which binary splitting pays.
	splitFrom = 400
	// leafBits is the length of the denominator in a leaf of the tree of products.
	leafBits = 1500
	// transformFrom is the length of entries, times the number of columns up to 4, from which a transform pays.
	transformFrom = 30000
)

// A splitter multiplies the steps of a recurrence in a balanced tree, whose leaves are products of a fixed number of
// them.
type splitter struct {
	*recurrence

	// leafSteps is that number, and next the first step of the next leaf.
	leafSteps, next int
	// differences has the last leaf and its backward differences.
	differences []*block
	// growth is the number of bits that a step added to the last product.
	growth     float64
	transforms []*zp.IntegerTransform
}

// stretch takes the solutions through some steps from n, when their terms have still to shrink by so many bits.
// It returns them and the next n.
func (r *splitter) stretch(b *block, n, left int) (*block, int) {
	r.set(n)
	perStep, width := r.q.bitLen(), r.window*r.height()
	// A product of steps has a column for each row of the window, so it pays only when the numbers are long.
	if left < splitFrom*width*width {
		count := min(max(left/4, 2), 4+(256+left/16)/perStep)
		r.advance(b, n, n+count)
		return b, n + count
	}
	if r.next != n {
		r.next, r.differences = n, nil
		r.leafSteps = max(1, min(leafBits/perStep, int(math.Sqrt(float64(left)/float64(16*(r.degree(1)-r.degree(0)))))))
	}
	// A product that just fills a transform nearly fills those of its halves too.
	length := left
	if 2*left > transformFrom {
		room := r.transform(left + left/4).Bits()
		if length = room / 2; left+length > room {
			length /= 2
		}
		length = min(length, room-left) * 15 / 16
	}
	leaves := max(1, min(int(float64(length)/cmp.Or(r.growth, float64(perStep))), left/2)/r.leafSteps)
	r.meter.Reserve(float64(len(b.rows)*width) * float64(left))
	steps := r.product(leaves)
	r.growth = float64(max(longest(steps.rows), steps.q.bitLen())) / float64(r.next-n)
	return r.compose(steps, b), r.next
}

// product returns that of the next leaves.
func (r *splitter) product(leaves int) *block {
	r.meter.Check()
	if leaves == 1 {
		return r.leaf()
	}
	first := r.product(leaves / 2)
	return r.compose(r.product(leaves-leaves/2), first)
}

// degree bounds that of a product of so many steps, as a polynomial in the first n.
func (r *recurrence) degree(steps int) int {
	if r.ordinary { // coefficient j has the degree j, but its term took j steps to get there
		return steps + r.window + r.order
	}
	return steps*r.order*r.logs + r.order
}

// leaf returns the next one. Its entries are polynomials in n, so once there are enough leaves to fix them, the others
// follow from their differences, by additions alone.
func (r *splitter) leaf() *block {
	width := r.window * r.height()
	b := r.newBlock(width)
	if len(r.differences) > r.degree(r.leafSteps) {
		for i := len(r.differences) - 2; i >= 0; i-- {
			r.differences[i].with(r.differences[i+1], (*gaussian).add)
		}
	} else {
		latest := r.newBlock(width)
		for i := range width {
			latest.rows[i][i].setInt(1)
		}
		r.advance(latest, r.next, r.next+r.leafSteps)
		r.differences = append([]*block{latest}, r.differences...)
		for i, older := range r.differences[1:] {
			older.with(r.differences[i], (*gaussian).subtractFrom)
		}
	}
	r.next += r.leafSteps
	b.with(r.differences[0], (*gaussian).set)
	b.dropTwos()
	return b
}

// compose applies a product of steps to a block.
func (r *splitter) compose(steps, b *block) *block {
	width, result := r.window*r.height(), r.newBlock(len(b.rows[0]))
	left, right := max(longest(steps.rows), steps.q.bitLen()), longest(b.rows[:width])
	// Towards the end of a series the sums are much longer than the window, and would waste a transform on it.
	whole := max(right, longest(b.rows[width:]), b.q.bitLen())
	scaled := false
	if min(left, right)*min(len(b.rows[0]), 4) >= transformFrom {
		if scaled = whole < 2*right; scaled {
			right = whole
		}
		transformed(r.transform(left+right), result, steps, b, scaled)
	} else {
		for i, row := range result.rows {
			for k := range width {
				r.meter.Check()
				r.addRow(row, &steps.rows[i][k], b.rows[k])
			}
		}
	}
	if !scaled {
		for i := width; i < len(b.rows); i++ {
			r.addRow(result.rows[i], &steps.q, b.rows[i])
		}
		result.q.setInt(0)
		r.addProduct(&result.q, &steps.q, &b.q)
	}
	return result
}

// transform returns the shortest for products of so many bits.
func (r *splitter) transform(bits int) *zp.IntegerTransform {
	for _, t := range r.transforms {
		if t.Bits() >= bits && t.Bits() < 2*bits {
			return t
		}
	}
	r.transforms = append(r.transforms, zp.NewIntegerTransform(r.meter, 2*r.window*r.height()+2, bits))
	return r.transforms[len(r.transforms)-1]
}

// transformed is compose by a transform, into a result. Unless scaled is set, it leaves out what the denominator of
// the steps makes of the sums and the denominator of b.
func transformed(t *zp.IntegerTransform, result, steps, b *block, scaled bool) {
	type spectrum struct{ re, im zp.Spectrum }
	forward := func(row ...gaussian) []spectrum {
		spectra := make([]spectrum, len(row))
		for i := range row {
			spectra[i] = spectrum{t.Forward(&row[i].re), t.Forward(&row[i].im)}
		}
		return spectra
	}
	var re, im []zp.Product
	add := func(x, y spectrum) {
		re = append(re, zp.Product{X: x.re, Y: y.re}, zp.Product{X: x.im, Y: y.im, Subtract: true})
		im = append(im, zp.Product{X: x.re, Y: y.im}, zp.Product{X: x.im, Y: y.re})
	}
	take := func(z *gaussian) {
		t.Sum(&z.re, re)
		t.Sum(&z.im, im)
		re, im = re[:0], im[:0]
	}
	window := make([][]spectrum, len(steps.rows[0]))
	for k := range window {
		window[k] = forward(b.rows[k]...)
	}
	var q spectrum
	if scaled {
		q = forward(steps.q)[0]
		add(q, forward(b.q)[0])
		take(&result.q)
	}
	for i, row := range result.rows {
		factors := forward(steps.rows[i]...)
		for col := range row {
			for k, x := range factors {
				add(x, window[k][col])
			}
			if scaled && i >= len(window) {
				add(q, forward(b.rows[i][col])[0])
			}
			take(&row[col])
		}
	}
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

// with applies an operation to each entry, and that of another block.
func (b *block) with(other *block, operation func(z, x *gaussian)) {
	for i, row := range b.rows {
		for j := range row {
			operation(&row[j], &other.rows[i][j])
		}
	}
	operation(&b.q, &other.q)
}
