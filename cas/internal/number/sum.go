package number

import "math/big"

// Dot returns the sum of a(i)*b(i) for i below n. What overflows a word is summed over a common
// denominator, and reduced once at the end.
func Dot(n int, term func(i int) (a, b Rat)) Rat {
	var small Rat
	var large fractionSum
	for i := range n {
		a, b := term(i)
		if a.IsZero() || b.IsZero() {
			continue
		}
		if a.large == nil && b.large == nil {
			if product, ok := mulWords(a, b); ok {
				if sum, ok := addWords(small, product); ok {
					small = sum
					continue
				}
			}
		}
		large.add(large.product.Mul(a.Num(), b.Num()), mul(a.Den(), b.Den()))
	}
	if large.den == nil {
		return small
	}
	large.add(large.product.Set(small.Num()), small.Den())
	return FromFrac(new(big.Int).Set(&large.num), large.den)
}

// A fractionSum is a fraction that is not kept in lowest terms.
type fractionSum struct {
	num, product big.Int
	den          *big.Int
}

// add adds n/d, and may change n.
func (s *fractionSum) add(n, d *big.Int) {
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
