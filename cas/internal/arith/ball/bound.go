package ball

import (
	"math"
	"math/big"
)

// A bound is the number m*2^e ≥ 0, with m in [1/2, 1), or zero or infinity. Its operations round
// outwards by slack, which is several times the error of one operation on floats. Explicit
// conversions keep the compiler from fusing operations, so that every machine gets the same bits.
type bound struct {
	m float64
	e int
}

const (
	slack = 0x1p-50
	// maxExponent keeps sums of exponents far from overflow.
	maxExponent = 1 << 50
)

var infinite = bound{m: math.Inf(1)}

func pow2(e int) bound { return bound{0.5, e + 1} }

func newBound(m float64, e int) bound {
	if m <= 0 {
		return bound{}
	}
	if math.IsInf(m, 0) {
		return infinite
	}
	// This is Frexp, which is slow for caring about numbers that are not normal.
	if word := math.Float64bits(m); 0 < word>>52 && word>>52 < 0x7ff {
		return bound{math.Float64frombits(word&(1<<52-1) | 1022<<52), e + int(word>>52) - 1022}
	}
	m, shift := math.Frexp(m)
	return bound{m, e + shift}
}

// ldexp is math.Ldexp, made quick for a power that is a float.
func ldexp(m float64, e int) float64 {
	if e < -1022 || e > 1023 {
		return math.Ldexp(m, e)
	}
	return float64(m * math.Float64frombits(uint64(e+1023)<<52))
}

func above(m float64, e int) bound { return newBound(float64(m)*(1+slack), e) }
func below(m float64, e int) bound { return newBound(float64(m)*(1-slack), e) }

// leading returns f and e such that f*2^e is n to within a relative error of 2^-52.
func leading(n *big.Int) (f float64, e int) {
	words := n.Bits()
	const wordBits = 32 << (^big.Word(0) >> 63)
	low := max(0, len(words)-128/wordBits)
	for i := len(words) - 1; i >= low; i-- {
		f = float64(f*(1<<wordBits)) + float64(words[i])
	}
	return f * float64(n.Sign()), low * wordBits
}

// sizeOf bounds |n|*2^e from above.
func sizeOf(n *big.Int, e int) bound {
	f, shift := leading(n)
	return above(math.Abs(f), e+shift)
}

func (a bound) isZero() bool { return a.m == 0 }
func (a bound) isInf() bool  { return a.m > 1 }

func (a bound) less(b bound) bool {
	if a.isZero() || b.isZero() || a.isInf() || b.isInf() || a.e == b.e {
		return a.m < b.m
	}
	return a.e < b.e
}

func larger(a, b bound) bound {
	if a.less(b) {
		return b
	}
	return a
}

func smaller(a, b bound) bound {
	if a.less(b) {
		return a
	}
	return b
}

func (a bound) shift(e int) bound { return newBound(a.m, a.e+e) }

// in returns a/2^e for a ≤ 2^e. What underflows is far below the slack.
func (a bound) in(e int) float64 { return ldexp(a.m, max(a.e-e, -200)) }

// add bounds a + b from above.
func (a bound) add(b bound) bound {
	if a.less(b) {
		a, b = b, a
	}
	if b.isZero() || a.isInf() {
		return a
	}
	return above(a.m+b.in(a.e), a.e)
}

// sub bounds max(a - b, 0) from below.
func (a bound) sub(b bound) bound {
	switch {
	case !b.less(a):
		return bound{}
	case b.isZero() || a.isInf():
		return a
	}
	return below(a.m-b.in(a.e), a.e)
}

// mul bounds a*b from above.
func (a bound) mul(b bound) bound {
	if a.isZero() || b.isZero() {
		return bound{}
	}
	return above(a.m*b.m, a.e+b.e)
}

func (a bound) times(n int) bound { return a.mul(above(float64(n), 0)) }

// mulBelow bounds a*b from below, for finite a and b.
func (a bound) mulBelow(b bound) bound { return below(a.m*b.m, a.e+b.e) }

// div bounds a/b from above, for finite b.
func (a bound) div(b bound) bound {
	if b.isZero() {
		return infinite
	}
	return above(a.m/b.m, a.e-b.e)
}

// root returns the square root, moved outwards by above or below.
func (a bound) root(round func(float64, int) bound) bound {
	return round(math.Sqrt(math.Ldexp(a.m, a.e&1)), a.e>>1)
}

// hypot bounds sqrt(a² + b²) from above.
func (a bound) hypot(b bound) bound { return a.mul(a).add(b.mul(b)).root(above) }
