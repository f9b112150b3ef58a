package number

import (
	"math"
	"math/big"
	"math/bits"
)

func abs64(a int64) uint64 {
	if a < 0 {
		return -uint64(a)
	}
	return uint64(a)
}

// add64 and mul64 report whether the result has at most 63 bits, so that it can be negated.
func add64(a, b int64) (int64, bool) {
	s := a + b
	return s, (a^s)&(b^s) >= 0 && s != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(abs64(a), abs64(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

// AddInts returns a + b, and whether it has at most 63 bits.
func AddInts(a, b int) (int, bool) {
	n, ok := add64(int64(a), int64(b))
	return int(n), ok
}

// MulInts returns a*b, and whether it has at most 63 bits.
func MulInts(a, b int) (int, bool) {
	n, ok := mul64(int64(a), int64(b))
	return int(n), ok
}

// gcd64 is the binary algorithm, after one division that evens out the sizes.
func gcd64(x, y int64) int64 {
	a, b := max(abs64(x), abs64(y)), min(abs64(x), abs64(y))
	switch b {
	case 0:
		return int64(a)
	case 1:
		return 1
	}
	if a %= b; a == 0 {
		return int64(b)
	}
	shift := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return int64(a << shift)
}

// GCDInt returns the greatest common divisor of two ints, which is never negative.
func GCDInt(a, b int) int { return int(gcd64(int64(a), int64(b))) }

// LCMInt returns the least common multiple of two positive ints.
func LCMInt(a, b int) int { return a / GCDInt(a, b) * b }

func isUnit(a *big.Int) bool { return len(a.Bits()) == 1 && a.Bits()[0] == 1 }

func isOne(a *big.Int) bool { return isUnit(a) && a.Sign() > 0 }

// GCD returns the greatest common divisor of a and b. The caller must not change it.
func GCD(a, b *big.Int) *big.Int {
	switch {
	case isUnit(a) || isUnit(b):
		return bigOne
	case a.BitLen() < 64 && b.BitLen() < 64:
		return big.NewInt(gcd64(a.Int64(), b.Int64()))
	}
	return Apply(setGCD, a, b)
}

// LCM returns the least common multiple of positive a and b. The caller must not change it.
func LCM(a, b *big.Int) *big.Int {
	if order := a.Cmp(b); order == 0 || order > 0 && len(b.Bits()) > 1 && Apply((*big.Int).Rem, a, b).Sign() == 0 {
		return a
	}
	return mul(a, quo(b, GCD(a, b)))
}

// mul and quo may return an operand.
func mul(a, b *big.Int) *big.Int {
	switch {
	case isOne(b):
		return a
	case isOne(a):
		return b
	}
	return Apply((*big.Int).Mul, a, b)
}

func quo(a, b *big.Int) *big.Int {
	if isOne(b) {
		return a
	}
	return Apply((*big.Int).Quo, a, b)
}
