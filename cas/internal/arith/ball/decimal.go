package ball

import (
	"math"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Decimal is ±d.ddd × 10^Exponent. The first of its Digits is not 0, unless they are just "0".
type Decimal struct {
	Negative bool
	Digits   string
	Exponent int
}

// BitsFor returns a precision that is usually enough to give that many decimal digits.
func BitsFor(digits int) int { return int(float64(digits)*math.Log2(10)) + 32 }

// Decimal rounds x to a positive number of significant digits. It reports false unless every point
// of x rounds to the same decimal, which more precision brings about for every irrational number.
func (x Real) Decimal(m *work.Meter, digits int) (Decimal, bool) {
	if x.Sign() == 0 {
		return Decimal{Digits: "0"}, x.IsZero()
	}
	// Taking out the power of ten in ball arithmetic keeps exp(10^9) cheap.
	c := New(m, max(x.n.BitLen(), BitsFor(digits))+64)
	tens := int(float64(x.top())*math.Log10(2)) - digits
	if scale := c.PowInt(Int(10), max(tens, -tens)).Re; tens > 0 {
		x = c.div(x, scale)
	} else {
		x = c.mul(x, scale)
	}
	lo, hi, ok := x.widen(pow2(-c.bits)).Bounds(m)
	if !ok {
		return Decimal{}, false
	}
	d := Round(m, lo, digits)
	ok = d == Round(m, hi, digits)
	d.Exponent += tens
	return d, ok
}

// Round rounds q to a positive number of significant digits, and a tie away from zero.
func Round(m *work.Meter, q number.Rat, digits int) Decimal {
	if q.IsZero() {
		return Decimal{Digits: "0"}
	}
	// The quotient has more digits than are wanted, so the first of the rest decides the rounding.
	tens := digits + 3 - int(float64(q.Num().BitLen()-q.Den().BitLen())*math.Log10(2))
	num, den := q.Abs().Num(), q.Den()
	if scale := number.Int(10).Pow(m, max(tens, -tens)); tens > 0 {
		num = number.FromInt(num).Mul(scale).Num()
	} else {
		den = number.FromInt(den).Mul(scale).Num()
	}
	quotient := shifted(num, 0)
	all := []byte(quotient.Quo(quotient, den).String())
	d := Decimal{Negative: q.Sign() < 0, Exponent: len(all) - 1 - tens}
	if all[digits] >= '5' {
		i := digits - 1
		for ; i >= 0 && all[i] == '9'; i-- {
			all[i] = '0'
		}
		if i < 0 {
			i, d.Exponent = 0, d.Exponent+1
		}
		all[i]++
	}
	d.Digits = string(all[:digits])
	return d
}

// String writes d in positional form if that needs few zeros and no unknown digit, and else as 1.5e-20.
func (d Decimal) String() string {
	sign, digits, point, suffix := "", d.Digits, d.Exponent+1, ""
	if d.Negative {
		sign = "-"
	}
	switch {
	case point > len(digits) || point < -4:
		point, suffix = 1, "e"+strconv.Itoa(d.Exponent)
	case point <= 0:
		digits, point = strings.Repeat("0", 1-point)+digits, 1
	}
	return sign + strings.TrimSuffix(digits[:point]+"."+digits[point:], ".") + suffix
}
