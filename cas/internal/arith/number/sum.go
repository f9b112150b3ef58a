package number

import (
	"math/big"
	"math/bits"
)

// A Sum adds up products of rationals. It normalises once, when its value is taken.
// The zero value is an empty sum.
type Sum struct {
	small    Rat
	integers IntSum
	// The other terms, over a common denominator and not in lowest terms.
	num, scratch big.Int
	den          *big.Int
}

// AddProduct adds a*b.
func (s *Sum) AddProduct(a, b Rat) {
	if a.IsZero() || b.IsZero() {
		return
	}
	if a.large != nil {
		a, b = b, a
	}
	if b.large == nil {
		if product, ok := mulWords(a, b); ok {
			if sum, ok := addWords(s.small, product); ok {
				s.small = sum
				return
			}
		}
	}
	switch {
	case !a.IsInt() || !b.IsInt():
		s.addFraction(s.scratch.Mul(a.Num(), b.Num()), mul(a.Den(), b.Den()))
	case a.large == nil && b.large != nil:
		s.integers.addWordProduct(abs64(a.n), a.n < 0, b.large.n)
	default:
		s.integers.AddProduct(a.Num(), b.Num())
	}
}

// addFraction adds n/d, and may change n.
func (s *Sum) addFraction(n, d *big.Int) {
	switch {
	case s.den == nil:
		s.den = d
	case s.den.Cmp(d) != 0:
		g := GCD(s.den, d)
		growth := quo(d, g)
		n.Mul(n, quo(s.den, g))
		if !isOne(growth) {
			s.num.Mul(&s.num, growth)
			s.den = mul(s.den, growth)
		}
	}
	s.num.Add(&s.num, n)
}

// Take returns the sum, and empties s for another.
func (s *Sum) Take() Rat {
	sum := s.small
	if !s.integers.isEmpty() {
		sum = sum.Add(FromInt(s.integers.Take()))
	}
	if s.den != nil {
		sum = sum.Add(FromFrac(new(big.Int).Set(&s.num), s.den))
	}
	s.small, s.den = Rat{}, nil
	s.num.SetInt64(0)
	return sum
}

// An IntSum adds up products of integers without allocating. The zero value is an empty sum.
type IntSum struct {
	// The positive and the negative products are kept apart, so that no addition borrows.
	parts   [2][]big.Word
	scratch big.Int
}

// AddProduct adds a*b.
func (s *IntSum) AddProduct(a, b *big.Int) {
	if len(a.Bits()) > len(b.Bits()) {
		a, b = b, a
	}
	switch words := a.Bits(); len(words) {
	case 0:
	case 1:
		s.addWordProduct(uint64(words[0]), a.Sign() < 0, b)
	default:
		s.addWordProduct(1, false, s.scratch.Mul(a, b))
	}
}

func (s *IntSum) addWordProduct(w uint64, negative bool, b *big.Int) {
	part := &s.parts[0]
	if negative != (b.Sign() < 0) {
		part = &s.parts[1]
	}
	words := b.Bits()
	if len(*part) < len(words) {
		*part = append(*part, make([]big.Word, len(words)+1-len(*part))...)
	}
	sum := *part
	carry := addMulWords(sum[:len(words)], words, w)
	for i := len(words); carry != 0; i++ {
		if i == len(sum) {
			sum = append(sum, 0)
			*part = sum
		}
		var word uint64
		word, carry = bits.Add64(uint64(sum[i]), carry, 0)
		sum[i] = big.Word(word)
	}
}

func addMulWords(sum, words []big.Word, w uint64) (carry uint64) {
	sum = sum[:len(words)]
	for i, x := range words {
		hi, lo := bits.Mul64(uint64(x), w)
		lo, c := bits.Add64(lo, uint64(sum[i]), 0)
		hi, _ = bits.Add64(hi, 0, c)
		lo, c = bits.Add64(lo, carry, 0)
		carry, _ = bits.Add64(hi, 0, c)
		sum[i] = big.Word(lo)
	}
	return carry
}

func (s *IntSum) isEmpty() bool { return len(s.parts[0])+len(s.parts[1]) == 0 }

// Take returns the sum, and empties s for another.
func (s *IntSum) Take() *big.Int {
	var plus, minus big.Int
	sum := new(big.Int).Sub(plus.SetBits(s.parts[0]), minus.SetBits(s.parts[1]))
	s.parts[0], s.parts[1] = s.parts[0][:0], s.parts[1][:0]
	return sum
}
