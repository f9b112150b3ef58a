package field

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// integerMulFrom is the length from which clearing denominators pays for itself.
const integerMulFrom = 4

// An integralPoly is a polynomial over Q as integers with one denominator. Products and remainders
// in this form take no gcd until the end.
type integralPoly struct {
	nums zx.Poly
	den  *big.Int
}

func clearPoly(f Poly) integralPoly {
	nums, den := number.CommonDenominator(Rats(f))
	return integralPoly{nums, den}
}

func (f integralPoly) poly(r Polys) Poly {
	coeffs := make(Poly, len(f.nums))
	for i, q := range number.OverDenominator(f.nums, f.den) {
		coeffs[i] = q
	}
	return r.New(coeffs...)
}

// integralDot returns the sum of fs[i]*gs[i] modulo t^n.
func integralDot(m *work.Meter, fs, gs []Poly, n int) integralPoly {
	left, right, den := make([]integralPoly, len(fs)), make([]integralPoly, len(fs)), big.NewInt(1)
	for i := range fs {
		m.Check()
		left[i], right[i] = clearPoly(fs[i]), clearPoly(gs[i])
		left[i].den = new(big.Int).Mul(left[i].den, right[i].den)
		den = number.LCM(den, left[i].den)
	}
	for i, f := range left {
		if f.den.Cmp(den) != 0 {
			left[i].nums = f.nums.Scale(new(big.Int).Quo(den, f.den))
		}
	}
	product := integralPoly{make(zx.Poly, n), den}
	var sum number.IntSum
	for d := range product.nums {
		for j, f := range left {
			zx.AddProductCoeff(m, &sum, f.nums, right[j].nums, d)
		}
		product.nums[d] = sum.Take()
	}
	return product
}

// rem returns the remainder of f, which it destroys, by a monic g.
func (f integralPoly) rem(m *work.Meter, g integralPoly) integralPoly {
	d := len(g.nums) - 1
	var term big.Int
	for len(f.nums) > d {
		m.Check()
		top := f.nums[len(f.nums)-1]
		if f.nums = f.nums[:len(f.nums)-1]; top.Sign() != 0 && g.den.BitLen() > 1 {
			f.nums = f.nums.Scale(g.den)
			f.den = new(big.Int).Mul(f.den, g.den)
		}
		for i, x := range f.nums[len(f.nums)-d:] {
			x.Sub(x, term.Mul(top, g.nums[i]))
		}
	}
	return f
}
