package number

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Vector holds rationals as integers over their least common denominator.
type Vector struct {
	Den *big.Int
	// Bits is the length of the longest integer, and Nonzero the number that are not zero.
	Bits, Nonzero int

	words []int64    // the integers, if each fits
	large []*big.Int // otherwise
	// digits has the integers in the base 2^digitBits, with their signs: all the digits of one place,
	// then those of the next. It is nil unless v was cut.
	digits []int64
	// A vector that keeps only its digits has neither words nor large, but its length and a way back to the integers.
	length  int
	restore func() []*big.Int
}

// NewVector joins lists of Rat, and clears their denominators.
func NewVector[E any](parts ...[]E) *Vector {
	n := 0
	for _, part := range parts {
		n += len(part)
	}
	words, nonzero := make([]int64, 0, n), 0
	var union uint64
	for _, part := range parts {
		for _, e := range part {
			q := any(e).(Rat)
			if q.large != nil || q.dLess != 0 {
				qs := make([]Rat, n)
				for i, e := range slices.Concat(parts...) {
					qs[i] = any(e).(Rat)
				}
				return newLargeVector(qs)
			}
			if words, union = append(words, q.n), union|abs64(q.n); q.n != 0 {
				nonzero++
			}
		}
	}
	return &Vector{Den: bigOne, Bits: bits.Len64(union), Nonzero: nonzero, words: words}
}

func newLargeVector(qs []Rat) *Vector {
	integers, den := CommonDenominator(qs)
	v := integerVector(integers)
	v.Den = den
	return v
}

// integerVector returns a vector with the denominator 1, and keeps the slice.
func integerVector(integers []*big.Int) *Vector {
	v := &Vector{Den: bigOne, large: integers}
	for _, n := range v.large {
		if n.Sign() != 0 {
			v.Bits, v.Nonzero = max(v.Bits, n.BitLen()), v.Nonzero+1
		}
	}
	if v.Bits < 64 {
		v.words = make([]int64, len(integers))
		for i, n := range v.large {
			v.words[i] = n.Int64()
		}
		v.large = nil
	}
	return v
}

// Len returns the number of entries.
func (v *Vector) Len() int { return len(v.words) + len(v.large) + v.length }

// long returns the integers, unless they fit words.
func (v *Vector) long() []*big.Int {
	if v.restore != nil {
		return v.restore()
	}
	return v.large
}

// AppendMod appends the residues of the integers.
func (v *Vector) AppendMod(residues []uint64, m Modulus) []uint64 {
	for _, n := range v.words {
		residues = append(residues, m.Int64(n))
	}
	for _, n := range v.long() {
		residues = append(residues, m.Big(n))
	}
	return residues
}

// A Multiplier takes dot products of vectors, and reuses its memory. The zero value is ready.
type Multiplier struct {
	sum    IntSum
	places []uint64
}

// Dot returns the sum of a[i]*b[i]. If they were cut, a must be the left factor.
func (m *Multiplier) Dot(a, b *Vector) Rat {
	switch {
	case a.Nonzero == 0 || b.Nonzero == 0:
		return Rat{}
	case fitsWord(a, b) && isOne(a.Den) && isOne(b.Den):
		_, n := dotWide(a.words, b.words)
		return Rat{n: int64(n)}
	}
	return FromFrac(m.DotIntegers(a, b), mul(a.Den, b.Den))
}

func fitsWord(a, b *Vector) bool { return a.Bits+b.Bits+bits.Len(uint(a.Len())) < 63 }

// DotIntegers is Dot without the denominators.
func (m *Multiplier) DotIntegers(a, b *Vector) *big.Int {
	switch {
	case a.Nonzero == 0 || b.Nonzero == 0:
		return new(big.Int)
	case fitsWord(a, b):
		_, n := dotWide(a.words, b.words)
		return big.NewInt(int64(n))
	case a.digits != nil && b.digits != nil && min(len(a.digits), len(b.digits)) <= min(mostProducts, mostPlaces*a.Len()):
		return m.convolve(a.digits, b.digits, a.Len())
	case a.Bits > b.Bits:
		return m.dotWithCarries(b, a)
	}
	return m.dotWithCarries(a, b)
}

// dotWithCarries takes an a that is not longer than b.
func (m *Multiplier) dotWithCarries(a, b *Vector) *big.Int {
	long := b.long()
	for i, x := range a.long() {
		m.sum.AddProduct(x, long[i])
	}
	var word big.Int
	for i, x := range a.words {
		switch {
		case x == 0:
		case long != nil:
			m.sum.addWordProduct(abs64(x), x < 0, long[i])
		default:
			m.sum.addWordProduct(abs64(x), x < 0, word.SetInt64(b.words[i]))
		}
	}
	return m.sum.Take()
}
