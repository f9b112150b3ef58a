package poly

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// ints is a list of integers of any size, with no pointers for the collector to follow.
// A cell below large in absolute value is the integer itself. Any other has the integer's sign, and
// exceeds large by the place in the pool of its length, which its words follow.
// The pool is in the order of the cells and has no gaps, so equal lists have equal words.
type ints struct {
	cells []int64
	pool  []big.Word
}

const large = 1 << 62

func isSmall(cell int64) bool { return uint64(cell+large-1) < 2*large-1 }

func magnitude(cell int64) uint64 { return uint64(max(cell, -cell)) }

func (v *ints) words(cell int64) []big.Word {
	at := magnitude(cell) - large + 1
	end := at + uint64(v.pool[at-1])
	return v.pool[at:end:end]
}

// A view reads entries as big integers without copying them.
type view struct {
	z    big.Int
	word [2]big.Word
}

// of returns the i-th entry, which is valid until the next call and must not be changed.
func (w *view) of(v *ints, i int) *big.Int {
	cell := v.cells[i]
	if isSmall(cell) {
		w.word[0] = big.Word(magnitude(cell))
		w.z.SetBits(w.word[:1])
	} else {
		w.z.SetBits(v.words(cell))
	}
	if cell < 0 {
		w.z.Neg(&w.z)
	}
	return &w.z
}

// ofWide returns x on the same terms.
func (w *view) ofWide(x wide) *big.Int {
	if int64(x.hi) < 0 {
		return w.z.Neg(w.ofWide(x.neg()))
	}
	w.word = [2]big.Word{big.Word(x.lo), big.Word(x.hi)}
	return w.z.SetBits(w.word[:])
}

func (v *ints) rat(i int) number.Rat {
	if isSmall(v.cells[i]) {
		return number.Int(v.cells[i])
	}
	return number.FromInt(new(big.Int).Set(new(view).of(v, i)))
}

func (v *ints) mod(p number.Modulus, i int) uint64 {
	cell := v.cells[i]
	if isSmall(cell) {
		return p.Int64(cell)
	}
	var r uint64
	for _, w := range slices.Backward(v.words(cell)) {
		r = p.Reduce(r, uint64(w))
	}
	if cell < 0 {
		return p.Neg(r)
	}
	return r
}

// pushWords appends the integer with the given sign and words, the lowest first.
func (v *ints) pushWords(negative bool, words ...big.Word) {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	var cell int64
	switch {
	case len(words) == 1 && words[0] < large:
		cell = int64(words[0])
	case len(words) > 0:
		cell = large + int64(len(v.pool))
		if need := len(words) + 1; cap(v.pool)-len(v.pool) < need {
			v.pool = slices.Grow(v.pool, max(len(v.pool), need*min(cap(v.cells)-len(v.cells), 16), need))
		}
		v.pool = append(append(v.pool, big.Word(len(words))), words...)
	}
	if negative {
		cell = -cell
	}
	v.cells = append(v.cells, cell)
}

func (v *ints) pushBig(z *big.Int) { v.pushWords(z.Sign() < 0, z.Bits()...) }

func (v *ints) pushWide(z wide) {
	if n := int64(z.lo); isSmall(n) && z.hi == uint64(n>>63) {
		v.cells = append(v.cells, n)
		return
	}
	negative := int64(z.hi) < 0
	if negative {
		z = z.neg()
	}
	v.pushWords(negative, big.Word(z.lo), big.Word(z.hi))
}

func (v *ints) pushInt(n int64) {
	if isSmall(n) {
		v.cells = append(v.cells, n)
	} else {
		v.pushWords(n < 0, big.Word(magnitude(n)))
	}
}

func (v *ints) pushRat(integer number.Rat) {
	if n, ok := integer.Int(); ok {
		v.pushInt(int64(n))
	} else {
		v.pushBig(integer.Num())
	}
}

func (v *ints) pushFrom(src *ints, i int) {
	if cell := src.cells[i]; isSmall(cell) {
		v.cells = append(v.cells, cell)
	} else {
		v.pushWords(cell < 0, src.words(cell)...)
	}
}

func (v *ints) pushAll(src *ints) {
	shift := int64(len(v.pool))
	v.pool = append(v.pool, src.pool...)
	for _, cell := range src.cells {
		switch {
		case cell >= large:
			cell += shift
		case cell <= -large:
			cell -= shift
		}
		v.cells = append(v.cells, cell)
	}
}

// dropZero removes the last entry if it is 0, and reports whether it did.
func (v *ints) dropZero() bool {
	last := len(v.cells) - 1
	if v.cells[last] != 0 {
		return false
	}
	v.cells = v.cells[:last]
	return true
}

func (v *ints) equal(w *ints) bool {
	return slices.Equal(v.cells, w.cells) && slices.Equal(v.pool, w.pool)
}

// bitLen returns the length of the largest entry.
func (v *ints) bitLen() (length int) {
	var all uint64
	for _, cell := range v.cells {
		all |= magnitude(cell)
	}
	for at := 0; at < len(v.pool); at++ {
		n := int(v.pool[at])
		at += n
		length = max(length, 64*(n-1)+bits.Len(uint(v.pool[at])))
	}
	return max(length, bits.Len64(all))
}

// scaled returns the entries times a nonzero integer.
func (v *ints) scaled(s number.Rat) ints {
	if s.IsOne() {
		return *v
	}
	out := ints{cells: make([]int64, 0, len(v.cells))}
	n, fits := s.Int()
	switch {
	case fits && n == -1:
		out.pool = v.pool
		for _, cell := range v.cells {
			out.cells = append(out.cells, -cell)
		}
	case fits && len(v.pool) == 0:
		for _, cell := range v.cells {
			out.pushWide(mulWide(cell, int64(n)))
		}
	default:
		var w view
		factor, z := s.Num(), new(big.Int)
		out.pool = make([]big.Word, 0, len(v.pool)+len(v.cells)*(len(factor.Bits())+1))
		for i := range v.cells {
			out.pushBig(z.Mul(w.of(v, i), factor))
		}
	}
	return out
}

// primitive splits off the gcd of the entries, with the sign of the first.
func (v *ints) primitive() (number.Rat, ints) {
	if len(v.cells) == 1 {
		return v.rat(0), one.coeffs
	}
	if len(v.pool) > 0 {
		return v.primitiveLarge()
	}
	g := int(v.cells[len(v.cells)-1])
	for i := 0; i < len(v.cells) && g != 1; i++ {
		g = number.GCDInt(g, int(v.cells[i]))
	}
	if v.cells[0] < 0 {
		g = -g
	}
	if g == 1 || g == -1 {
		return number.Int(g), v.scaled(number.Int(g))
	}
	out := ints{cells: make([]int64, len(v.cells))}
	for i, cell := range v.cells {
		out.cells[i] = cell / int64(g)
	}
	return number.Int(g), out
}

// primitiveLarge guesses the gcd from the two ends and divides by it. The rare entry that leaves a
// remainder corrects the guess.
func (v *ints) primitiveLarge() (number.Rat, ints) {
	var x, y view
	var q, r big.Int
	g := new(big.Int).GCD(nil, nil, x.of(v, 0), y.of(v, len(v.cells)-1))
	for i, stride := 1, 1+len(v.cells)/8; i < len(v.cells) && g.BitLen() > 1; i += stride {
		g.GCD(nil, nil, g, x.of(v, i))
	}
	var out ints
	for len(out.cells) < len(v.cells) {
		if (v.cells[0] < 0) != (g.Sign() < 0) {
			g.Neg(g)
		}
		if g.BitLen() == 1 {
			return number.FromInt(g), v.scaled(number.FromInt(g))
		}
		out.cells = slices.Grow(out.cells, len(v.cells)-len(out.cells))
		if q.QuoRem(x.of(v, len(out.cells)), g, &r); r.Sign() == 0 {
			out.pushBig(&q)
			continue
		}
		smaller := new(big.Int).GCD(nil, nil, g, &r)
		out, g = out.scaled(number.FromFrac(g, smaller).Abs()), smaller
	}
	return number.FromInt(g), out
}

// A wide is a signed integer of two words.
type wide struct{ lo, hi uint64 }

func mulWide(x, y int64) wide {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	return wide{lo, hi - uint64(x>>63&y) - uint64(y>>63&x)}
}

func (a wide) add(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return wide{lo, hi}
}

func (a wide) neg() wide { return wide{^a.lo, ^a.hi}.add(wide{lo: 1}) }
