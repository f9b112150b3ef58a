package number

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/work"
)

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.large != nil {
		return Rat{large: &largeRat{new(big.Int).Neg(a.large.n), a.large.d}}
	}
	return Rat{n: -a.n, dLess: a.dLess}
}

// Abs returns |a|.
func (a Rat) Abs() Rat {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b. Only a factor of the gcd of the denominators can cancel (Henrici 1956), so the
// second gcd is of small numbers.
func (a Rat) Add(b Rat) Rat {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.large == nil && b.large == nil:
		if sum, ok := addWords(a, b); ok {
			return sum
		}
	}
	g := GCD(a.Den(), b.Den())
	da, db := quo(a.Den(), g), quo(b.Den(), g)
	n := new(big.Int).Add(mul(a.Num(), db), mul(b.Num(), da))
	if n.Sign() == 0 {
		return Rat{}
	}
	g = GCD(n, g)
	return Coprime(quo(n, g), mul(da, quo(b.Den(), g)))
}

func addWords(a, b Rat) (Rat, bool) {
	if a.dLess|b.dLess == 0 {
		n, ok := add64(a.n, b.n)
		return Rat{n: n}, ok
	}
	da, db := a.dLess+1, b.dLess+1
	g := gcd64(da, db)
	x, ok1 := mul64(a.n, db/g)
	y, ok2 := mul64(b.n, da/g)
	n, ok3 := add64(x, y)
	h := gcd64(n, g)
	d, ok4 := mul64(da/g, db/h)
	return Rat{n: n / h, dLess: d - 1}, ok1 && ok2 && ok3 && ok4
}

// Sub returns a - b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Mul returns a*b.
func (a Rat) Mul(b Rat) Rat {
	switch {
	case a.IsZero() || b.IsOne():
		return a
	case b.IsZero() || a.IsOne():
		return b
	case a.large == nil && b.large == nil:
		if product, ok := mulWords(a, b); ok {
			return product
		}
	}
	an, ad, bn, bd := a.Num(), a.Den(), b.Num(), b.Den()
	an, bd = cancel(an, bd)
	bn, ad = cancel(bn, ad)
	return Coprime(mul(an, bn), mul(ad, bd))
}

// cancel divides n and the positive d by their gcd.
func cancel(n, d *big.Int) (*big.Int, *big.Int) {
	if isOne(d) {
		return n, d
	}
	rest := n
	if len(n.Bits()) > len(d.Bits()) {
		// The first step of the gcd may show that the quotient is an integer.
		var q *big.Int
		if q, rest = new(big.Int).QuoRem(n, d, new(big.Int)); rest.Sign() == 0 {
			return q, bigOne
		}
	}
	g := GCD(rest, d)
	return quo(n, g), quo(d, g)
}

func mulWords(a, b Rat) (Rat, bool) {
	if a.dLess|b.dLess == 0 {
		n, ok := mul64(a.n, b.n)
		return Rat{n: n}, ok
	}
	g, h := gcd64(a.n, b.dLess+1), gcd64(b.n, a.dLess+1)
	n, ok1 := mul64(a.n/g, b.n/h)
	d, ok2 := mul64((a.dLess+1)/h, (b.dLess+1)/g)
	return Rat{n: n, dLess: d - 1}, ok1 && ok2
}

// Inv returns 1/a, and fails if a is 0.
func (a Rat) Inv() Rat {
	switch {
	case a.IsZero():
		work.Throw(work.ErrDivisionByZero)
	case a.Sign() < 0:
		return a.Neg().Inv().Neg()
	case a.large != nil:
		return Rat{large: &largeRat{a.large.d, a.large.n}}
	}
	return Rat{n: a.dLess + 1, dLess: a.n - 1}
}

// Div returns a/b, and fails if b is 0.
func (a Rat) Div(b Rat) Rat { return a.Mul(b.Inv()) }

// Pow returns a^n, after checking its size against the limits.
func (a Rat) Pow(m *work.Meter, n int) Rat {
	if n < 0 {
		a = a.Inv()
	}
	e := abs64(int64(n))
	if e < 63 && a.BitLen()*int(e) < 63 {
		p := Rat{n: 1}
		for range e {
			p = Rat{n: p.n * a.n, dLess: (p.dLess+1)*(a.dLess+1) - 1}
		}
		return p
	}
	work.Within(float64(a.BitLen()-1)*float64(e), m.Limits().Bits, "bits", "the number of bits in the power")
	return Coprime(power(a.Num(), e), power(a.Den(), e))
}

// Floor returns the greatest integer that is at most a.
func (a Rat) Floor() Rat {
	if a.large != nil {
		return FromInt(Apply((*big.Int).Div, a.large.n, a.large.d))
	}
	q := a.n / (a.dLess + 1)
	if a.n < 0 && a.dLess != 0 {
		q--
	}
	return Rat{n: q}
}

// Ceil returns the least integer that is at least a.
func (a Rat) Ceil() Rat { return a.Neg().Floor().Neg() }
