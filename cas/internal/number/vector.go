package number

import (
	"math"
	"math/big"
	"math/bits"
)

// A Vector holds rationals as integers over their least common denominator.
type Vector struct {
	Den *big.Int
	// Bits is the length of the longest integer, and Nonzero the number that are not zero.
	Bits, Nonzero int

	words []int64    // the integers, if each fits
	large []*big.Int // otherwise
	// digits holds the integers in the base 2^width, with their signs, the lowest digits of all first.
	digits []int64
	width  int
}

// NewVector clears the denominators of qs, which it does not keep.
func NewVector(qs []Rat) *Vector {
	v := &Vector{Den: bigOne, words: make([]int64, len(qs))}
	var union uint64
	for i, q := range qs {
		if q.large != nil || q.dLess != 0 {
			return newLargeVector(qs)
		}
		if v.words[i], union = q.n, union|abs64(q.n); q.n != 0 {
			v.Nonzero++
		}
	}
	v.Bits = bits.Len64(union)
	return v
}

func newLargeVector(qs []Rat) *Vector {
	v := &Vector{}
	v.large, v.Den = CommonDenominator(qs)
	for _, n := range v.large {
		if n.Sign() != 0 {
			v.Bits, v.Nonzero = max(v.Bits, n.BitLen()), v.Nonzero+1
		}
	}
	if v.Bits < 64 {
		v.words = make([]int64, len(qs))
		for i, n := range v.large {
			v.words[i] = n.Int64()
		}
		v.large = nil
	}
	return v
}

// Len returns the number of entries.
func (v *Vector) Len() int { return len(v.words) + len(v.large) }

// AppendMod appends the residues of the integers.
func (v *Vector) AppendMod(residues []uint64, m Modulus) []uint64 {
	for _, n := range v.words {
		residues = append(residues, m.Int64(n))
	}
	for _, n := range v.large {
		residues = append(residues, m.Big(n))
	}
	return residues
}

// shortBits is the length up to which a factor leaves enough of a word for a useful digit.
const shortBits = 30

// IsShort reports whether v gains from meeting vectors that were Cut.
func (v *Vector) IsShort() bool { return v.Bits <= shortBits && 4*v.Nonzero >= v.Len() }

// Cut prepares v for dot products with short vectors of at most this many bits. It cuts the integers
// into digits so small that a dot product with any one place of them fits in a word. No carry is then
// needed until the end. It must come before any concurrent use.
func (v *Vector) Cut(factorBits int) {
	n, width := v.Len(), 61-factorBits-bits.Len(uint(v.Len()))
	if v.large == nil || width < shortBits/2 {
		return
	}
	v.width, v.digits = width, make([]int64, n*(v.Bits/width+1))
	for i, x := range v.large {
		words, sign := x.Bits(), int64(x.Sign())
		for place, at := i, 0; at < x.BitLen(); place, at = place+n, at+width {
			digit := uint64(words[at/64]) >> (at % 64)
			if at/64+1 < len(words) {
				digit |= uint64(words[at/64+1]) << (64 - at%64)
			}
			v.digits[place] = sign * int64(digit&(1<<width-1))
		}
	}
}

// A Multiplier takes dot products of vectors, and reuses its memory. The zero value is ready.
type Multiplier struct {
	sum    IntSum
	places []int64
}

// Dot returns the sum of a[i]*b[i].
func (m *Multiplier) Dot(a, b *Vector) Rat {
	if a.Bits > b.Bits {
		a, b = b, a
	}
	var sum *big.Int
	switch room := 62 - a.Bits - bits.Len(uint(a.Len())); {
	case a.Nonzero == 0:
		return Rat{}
	case b.Bits <= room:
		n := dotInt64(a.words, b.words)
		if isOne(a.Den) && isOne(b.Den) {
			return Rat{n: n}
		}
		sum = big.NewInt(n)
	case b.digits != nil && b.width < room && a.IsShort():
		m.places = m.places[:0]
		for rest := b.digits; len(rest) > 0; rest = rest[len(a.words):] {
			m.places = append(m.places, dotInt64(a.words, rest))
		}
		sum = fromPlaces(m.places, b.width)
	default:
		sum = m.dotWithCarries(a, b)
	}
	return FromFrac(sum, mul(a.Den, b.Den))
}

func (m *Multiplier) dotWithCarries(a, b *Vector) *big.Int {
	for i, x := range a.large {
		m.sum.AddProduct(x, b.large[i])
	}
	var word big.Int
	for i, x := range a.words {
		switch {
		case x == 0:
		case b.large != nil:
			m.sum.addWordProduct(abs64(x), x < 0, b.large[i])
		default:
			m.sum.addWordProduct(abs64(x), x < 0, word.SetInt64(b.words[i]))
		}
	}
	return m.sum.Take()
}

func dotInt64(a, b []int64) int64 {
	var s, t int64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s += a[0]*b[0] + a[1]*b[1]
		t += a[2]*b[2] + a[3]*b[3]
	}
	for i, x := range a {
		s += x * b[i]
	}
	return s + t
}

// fromPlaces returns the sum of places[i]*2^(width*i), for places below 2^62 in absolute value.
func fromPlaces(places []int64, width int) *big.Int {
	words := make([]big.Word, len(places)*width/64+3)
	put := func(at int, digit uint64) {
		words[at/64] |= big.Word(digit << (at % 64))
		words[at/64+1] |= big.Word(digit >> (64 - at%64))
	}
	var carry int64
	for i, place := range places {
		carry += place
		put(i*width, uint64(carry&(1<<width-1)))
		carry >>= width
	}
	end := len(places) * width
	put(end, uint64(carry))
	if carry >= 0 {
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
