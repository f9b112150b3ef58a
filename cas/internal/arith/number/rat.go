// Package number has exact rationals, arithmetic modulo word-sized primes, and the passage between
// them by Chinese remaindering and rational reconstruction.
package number

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Rat is an immutable rational in lowest terms. The zero value is 0.
// A value whose parts fit in 63 bits always uses the words, and never allocates.
type Rat struct {
	n     int64
	dLess int64 // the denominator less one
	large *largeRat
}

type largeRat struct{ n, d *big.Int }

var bigOne = big.NewInt(1)

// Int returns n as a rational.
func Int[T int | int64](n T) Rat {
	if int64(n) == math.MinInt64 {
		return FromInt(big.NewInt(int64(n)))
	}
	return Rat{n: int64(n)}
}

// Frac returns n/d.
func Frac[T int | int64](n, d T) Rat {
	if d <= 0 || int64(n) == math.MinInt64 {
		return Int(n).Div(Int(d))
	}
	g := gcd64(int64(n), int64(d))
	return Rat{n: int64(n) / g, dLess: int64(d)/g - 1}
}

// Decimal returns n/10^places, if its lowest terms fit in words. They need no gcd, since only 2 and 5 can cancel.
func Decimal(n int64, places int) (q Rat, ok bool) {
	if n == 0 || n == math.MinInt64 {
		return Rat{}, n == 0
	}
	twos := min(bits.TrailingZeros64(uint64(n)), places)
	n >>= twos
	fives := places
	for ; fives > 0 && n%5 == 0; fives-- {
		n /= 5
	}
	if places-twos > 62 {
		return Rat{}, false
	}
	d := int64(1) << (places - twos)
	for range fives {
		if d > math.MaxInt64/5 {
			return Rat{}, false
		}
		d *= 5
	}
	return Rat{n: n, dLess: d - 1}, true
}

// FromInt returns n, which the caller must not change afterwards.
func FromInt(n *big.Int) Rat { return Coprime(n, bigOne) }

// FromFrac returns n/d. The caller must not change them afterwards.
func FromFrac(n, d *big.Int) Rat {
	if d.Sign() == 0 {
		work.Throw(work.ErrDivisionByZero)
	}
	if d.Sign() < 0 {
		n, d = new(big.Int).Neg(n), new(big.Int).Neg(d)
	}
	return Coprime(cancel(n, d))
}

// Coprime returns n/d for d > 0 that the caller knows to be prime to n.
func Coprime(n, d *big.Int) Rat {
	if n.BitLen() < 64 && d.BitLen() < 64 {
		return Rat{n: n.Int64(), dLess: d.Int64() - 1}
	}
	return Rat{large: &largeRat{n, d}}
}

// Num returns the numerator, which the caller must not change.
func (a Rat) Num() *big.Int {
	if a.large != nil {
		return a.large.n
	}
	return big.NewInt(a.n)
}

// Den returns the positive denominator, which the caller must not change.
func (a Rat) Den() *big.Int {
	switch {
	case a.large != nil:
		return a.large.d
	case a.dLess == 0:
		return bigOne
	}
	return big.NewInt(a.dLess + 1)
}

// Words returns the numerator and denominator, if both fit in 63 bits.
func (a Rat) Words() (n, d int64, ok bool) { return a.n, a.dLess + 1, a.large == nil }

// Int returns a as an int, if it is one.
func (a Rat) Int() (int, bool) { return int(a.n), a.large == nil && a.dLess == 0 }

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.large == nil && a.n == 0 }

// IsOne reports whether a is 1.
func (a Rat) IsOne() bool { return a.n == 1 && a.dLess == 0 }

// IsInt reports whether a is an integer of any size.
func (a Rat) IsInt() bool {
	if a.large != nil {
		return isOne(a.large.d)
	}
	return a.dLess == 0
}

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int {
	if a.large != nil {
		return a.large.n.Sign()
	}
	return cmp.Compare(a.n, 0)
}

// BitLen returns the length of the longer of the numerator and the denominator.
func (a Rat) BitLen() int {
	if a.large != nil {
		return max(a.large.n.BitLen(), a.large.d.BitLen())
	}
	return bits.Len64(abs64(a.n) | uint64(a.dLess+1))
}

// Equal reports whether a and b are the same number.
func (a Rat) Equal(b Rat) bool {
	if a.large == nil || b.large == nil {
		return a == b
	}
	return a.large.n.Cmp(b.large.n) == 0 && a.large.d.Cmp(b.large.d) == 0
}

// Cmp returns the sign of a - b.
func (a Rat) Cmp(b Rat) int {
	if a.large == nil && b.large == nil {
		x, ok1 := mul64(a.n, b.dLess+1)
		y, ok2 := mul64(b.n, a.dLess+1)
		if ok1 && ok2 {
			return cmp.Compare(x, y)
		}
	}
	return mul(a.Num(), b.Den()).Cmp(mul(b.Num(), a.Den()))
}

// Float64 returns the nearest float, or an infinity.
func (a Rat) Float64() float64 {
	n, d := new(big.Float).SetInt(a.Num()), new(big.Float).SetInt(a.Den())
	f, _ := new(big.Float).SetPrec(53).Quo(n, d).Float64()
	return f
}

// String returns "n" or "n/d".
func (a Rat) String() string {
	switch {
	case a.large == nil && a.dLess == 0:
		return strconv.FormatInt(a.n, 10)
	case a.IsInt():
		return decimal(a.Num())
	}
	return decimal(a.Num()) + "/" + decimal(a.Den())
}
