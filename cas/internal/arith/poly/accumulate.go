package poly

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// Coefficients of moderate size are cut into signed digits a little shorter than a word. Products
// of digits then add up in two words each with no carries between them, and one loop, addRow,
// serves every size. Carries are settled once for each term of the result.

// A radix describes the accumulator of one term.
type radix struct {
	bits   int // of a digit; 0 means that the accumulators are big integers
	places int // sums of digit products; 1 for big integers
	cost   int // word products in one product of coefficients, at most
}

// digits holds the k-th digit of the i-th of n coefficients at k*n + i.
type digits struct {
	bitLen int // of the largest coefficient
	count  int
	values []int64
}

// Beyond these sizes math/big is faster, or the accumulators waste memory.
const (
	maxDigitProducts = 100
	maxPlaces        = 32
)

// chooseRadix is given that each accumulator receives at most rows products.
func (j *job) chooseRadix(rows int) {
	width := 62
	if j.radix = j.radixOf(width); j.radix.places > 1 || j.sumBits > 127 {
		width = (126 - bits.Len(uint(rows*maxPlaces/2))) / 2
		j.radix = j.radixOf(width)
	}
	if j.radix.cost > maxDigitProducts || j.radix.places >= maxPlaces {
		j.radix.bits, j.radix.places = 0, 1
	}
}

func (j *job) radixOf(width int) radix {
	r := radix{bits: width}
	for i := range j.pairs {
		a, b := j.pairs[i].aDigits.needed(width), j.pairs[i].bDigits.needed(width)
		r.places, r.cost = max(r.places, a+b-1), max(r.cost, a*b)
	}
	return r
}

func (d *digits) needed(width int) int { return (d.bitLen + width - 1) / width }

func (j *job) cutDigits() {
	for i := 0; i < len(j.pairs) && j.radix.bits > 0; i++ {
		j.m.Check()
		p := &j.pairs[i]
		p.aDigits.cut(&p.a.coeffs, j.radix.bits)
		p.bDigits.cut(&p.b.coeffs, j.radix.bits)
	}
}

// slotWords returns the size of one accumulator.
func (j *job) slotWords() int {
	if j.radix.bits == 0 {
		return j.sumBits/64 + 8
	}
	return 2 * j.radix.places
}

func (d *digits) cut(v *ints, width int) {
	if d.count = d.needed(width); d.count == 1 {
		d.values = v.cells
		return
	}
	n := len(v.cells)
	d.values = make([]int64, n*d.count)
	for i, cell := range v.cells {
		words := []big.Word{big.Word(magnitude(cell))}
		if !isSmall(cell) {
			words = v.words(cell)
		}
		for k := range d.count {
			d.values[k*n+i] = int64(bitField(words, k*width, width)) * (cell>>63 | 1)
		}
	}
}

// bitField returns up to 63 bits of an integer, from the given one upwards.
func bitField(words []big.Word, from, width int) uint64 {
	at, shift := from/64, uint(from%64)
	var field big.Word
	if at < len(words) {
		field = words[at] >> shift
	}
	if at+1 < len(words) {
		field |= words[at+1] << (64 - shift)
	}
	return uint64(field) & (1<<width - 1)
}

// A workspace has the accumulators of one core. They are zero between uses.
type workspace struct {
	sums  []wide
	bigs  []big.Int
	words []big.Word
	slots []uint64
	table table
	arithmetic
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// reserve makes room for n accumulators.
func (w *workspace) reserve(r radix, n int) {
	if r.bits == 0 {
		w.bigs = extend(w.bigs, n)
	} else {
		w.sums = extend(w.sums, n*r.places)
	}
}

func extend[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	s = slices.Grow(s, n-len(s))
	return s[:cap(s)]
}

// addProducts multiplies the i-th coefficient of p.a by those of p.b from the given one onwards.
// The k-th product goes to the accumulator that starts at base + offsets[k].
func (w *workspace) addProducts(j *job, p *pair, i, from int, base uint64, offsets []uint64) {
	j.m.Check()
	if j.radix.bits == 0 {
		x := w.x.of(&p.a.coeffs, i)
		for k, offset := range offsets {
			j.m.Check()
			sum := &w.bigs[base+offset]
			sum.Add(sum, w.z.Mul(x, w.y.of(&p.b.coeffs, from+k)))
		}
		return
	}
	for k := range p.aDigits.count {
		if x := p.aDigits.values[k*p.a.len()+i]; x != 0 {
			for l := range p.bDigits.count {
				addRow(w.sums, base+uint64(k+l), offsets, x, p.bDigits.values[l*p.b.len()+from:][:len(offsets)])
			}
		}
	}
}

// addRowPortable adds x*ys[k] to sums[base+offsets[k]].
func addRowPortable(sums []wide, base uint64, offsets []uint64, x int64, ys []int64) {
	ys = ys[:len(offsets)]
	for k, offset := range offsets {
		sum := &sums[base+offset]
		*sum = sum.add(mulWide(x, ys[k]))
	}
}

// touched reports whether the n-th accumulator may be nonzero.
func (w *workspace) touched(r radix, n int) bool {
	if r.bits == 0 {
		return w.bigs[n].Sign() != 0
	}
	for _, sum := range w.sums[n*r.places : (n+1)*r.places] {
		if sum.lo|sum.hi != 0 {
			return true
		}
	}
	return false
}

// take clears the n-th accumulator. If it was not zero, take appends it to out and says so.
func (w *workspace) take(r radix, n int, out *ints) bool {
	switch {
	case r.bits == 0:
		out.pushBig(&w.bigs[n])
		w.bigs[n].SetInt64(0)
	case r.places == 1:
		out.pushWide(w.sums[n])
		w.sums[n] = wide{}
	default:
		sums := w.sums[n*r.places : (n+1)*r.places]
		w.words = out.pushCarried(sums, uint(r.bits), w.words)
		clear(sums)
	}
	return !out.dropZero()
}

// pushCarried appends the sum of sums[k] * 2^(k*width). It returns its scratch space.
func (v *ints) pushCarried(sums []wide, width uint, words []big.Word) []big.Word {
	words = append(words[:0], make([]big.Word, len(sums)*int(width)/64+4)...)
	var carry wide
	for k, at := 0, uint(0); at < 64*uint(len(words)); k, at = k+1, at+width {
		if k < len(sums) {
			carry = carry.add(sums[k])
		}
		digit := big.Word(carry.lo & (1<<width - 1))
		words[at/64] |= digit << (at % 64)
		if at/64+1 < uint(len(words)) {
			words[at/64+1] |= digit >> (64 - at%64)
		}
		carry = wide{carry.lo>>width | carry.hi<<(64-width), uint64(int64(carry.hi) >> width)}
	}
	// The words are now the two's complement of the sum.
	negative := int64(carry.hi) < 0
	if negative {
		var difference, borrow uint
		for i, word := range words {
			difference, borrow = bits.Sub(0, uint(word), borrow)
			words[i] = big.Word(difference)
		}
	}
	v.pushWords(negative, words...)
	return words
}
