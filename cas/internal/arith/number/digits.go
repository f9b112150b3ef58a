package number

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// A dot product of long integers spends most of its time on carries and calls. So vectors that are
// used several times are cut into digits a little shorter than a word. Each place of the result is then
// one dot product of digits, which fits in two words, and carries pass once, at the end.
const (
	digitBits = 56
	// mostProducts is how many products of digits may be summed.
	mostProducts = 1 << (126 - 2*digitBits)
	// mostPlaces is the length of the shorter factors from which Karatsuba's method does better.
	mostPlaces = 64
)

// CutLeft prepares v to be the left factor of several dot products. It must come before any concurrent use.
func (v *Vector) CutLeft() { v.cut(true) }

// CutRight is CutLeft for the right factor.
func (v *Vector) CutRight() { v.cut(false) }

// CutIntegers returns a vector of integers that is cut as a left factor, or else as a right one. It keeps none of
// them, so the caller may use their memory again.
func CutIntegers(integers []*big.Int, left bool) *Vector {
	v := integerVector(integers)
	v.cut(left)
	switch {
	case v.large == nil:
	case v.digits == nil:
		v.large = make([]*big.Int, len(integers))
		for i, n := range integers {
			v.large[i] = new(big.Int).Set(n)
		}
	default:
		v.large, v.length = nil, len(integers)
		v.restore = sync.OnceValue(func() []*big.Int { return v.join(left) })
	}
	return v
}

// join undoes cut.
func (v *Vector) join(descending bool) []*big.Int {
	n := v.Len()
	integers, places := make([]*big.Int, n), make([]uint64, len(v.digits)/n)
	for i := range integers {
		negative := false
		for k := range places {
			digit := v.digits[k*n+i]
			places[k], negative = abs64(digit), negative || digit < 0
		}
		if descending {
			slices.Reverse(places)
		}
		integers[i] = fromDigits(places, 0)
		if negative {
			integers[i].Neg(integers[i])
		}
	}
	return integers
}

// cut leaves alone a vector whose digits would mostly be zeros.
func (v *Vector) cut(descending bool) {
	if v.Bits <= digitBits {
		v.digits = v.words
		return
	}
	n, places, used := v.Len(), (v.Bits-1)/digitBits+1, len(v.words)
	for _, x := range v.large {
		used += len(x.Bits())
	}
	if 6*used < n*places {
		return
	}
	v.digits = make([]int64, n*places)
	first, step := 0, n
	if descending {
		first, step = n*(places-1), -n
	}
	for i, x := range v.words {
		v.digits[first+i], v.digits[first+i+step] = x%(1<<digitBits), x/(1<<digitBits)
	}
	for i, x := range v.large {
		words, sign, length := x.Bits(), int64(x.Sign()), uint(x.BitLen())
		for place, at := first+i, uint(0); at < length; place, at = place+step, at+digitBits {
			digit := uint64(words[at/64]) >> (at % 64)
			if at/64+1 < uint(len(words)) {
				digit |= uint64(words[at/64+1]) << (64 - at%64)
			}
			v.digits[place] = sign * int64(digit&(1<<digitBits-1))
		}
	}
}

// convolve returns the dot product of two vectors of length n. The places of a descend and those of b
// ascend, so the digits that meet in one place of the result are a stretch of each.
func (m *Multiplier) convolve(a, b []int64, n int) *big.Int {
	m.places = m.places[:0]
	var hi, lo uint64
	for shift := len(a) - n; shift > -len(b); shift -= n {
		left, right := a[max(shift, 0):], b[max(-shift, 0):]
		h, l := dotWide(left[:min(len(left), len(right))], right)
		lo, l = bits.Add64(lo, l, 0)
		hi += h + l
		m.places = append(m.places, lo&(1<<digitBits-1))
		hi, lo = uint64(int64(hi)>>digitBits), hi<<(64-digitBits)|lo>>digitBits
	}
	m.places = append(m.places, lo&(1<<digitBits-1))
	return fromDigits(m.places, int64(hi<<(64-digitBits)|lo>>digitBits))
}

// dotWidePortable returns the sum of a[i]*b[i] in two's complement. b must be as long as a, or longer.
func dotWidePortable(a, b []int64) (hi, lo uint64) {
	for i, x := range a {
		y := b[i]
		h, l := bits.Mul64(uint64(x), uint64(y))
		lo, l = bits.Add64(lo, l, 0)
		hi += h + l - uint64(x>>63&y) - uint64(y>>63&x)
	}
	return hi, lo
}

// fromDigits returns the integer with these digits, which are not negative, under a signed top.
func fromDigits(places []uint64, top int64) *big.Int {
	words := make([]big.Word, len(places)*digitBits/64+3)
	put := func(at int, digit uint64) {
		words[at/64] |= big.Word(digit << (at % 64))
		words[at/64+1] |= big.Word(digit >> (64 - at%64))
	}
	for i, digit := range places {
		put(i*digitBits, digit)
	}
	end := len(places) * digitBits
	put(end, uint64(top))
	if top >= 0 {
		return new(big.Int).SetBits(words)
	}
	// Extend the sign, and negate the two's complement.
	words[end/64+1] |= big.Word(uint64(math.MaxUint64) << (end % 64))
	words[end/64+2] = math.MaxUint64
	var borrow uint64
	for i, w := range words {
		var negated uint64
		negated, borrow = bits.Sub64(0, uint64(w), borrow)
		words[i] = big.Word(negated)
	}
	n := new(big.Int).SetBits(words)
	return n.Neg(n)
}
