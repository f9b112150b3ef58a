package number

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/work"
)

// CommonDenominator writes each of as as an integer over their least common denominator.
// The caller must not change the results.
func CommonDenominator(as []Rat) (nums []*big.Int, den *big.Int) {
	den = bigOne
	for _, a := range as {
		if !a.IsInt() {
			den = LCM(den, a.Den())
		}
	}
	nums = make([]*big.Int, len(as))
	for i, a := range as {
		nums[i] = a.Num()
		if d := a.Den(); !a.IsZero() && d.Cmp(den) != 0 {
			nums[i] = mul(nums[i], quo(den, d))
		}
	}
	return nums, den
}

// sharedPart returns a divisor of d that the gcd of d with each of nums divides. It is the gcd with
// their product, and so costs one gcd for them all. It is usually small.
func sharedPart(nums []*big.Int, d *big.Int) *big.Int {
	if len(nums) <= 2 || len(d.Bits()) <= 2 {
		return d
	}
	var quotient, residue, wide big.Int
	product := big.NewInt(1)
	for _, n := range nums {
		if n.Sign() != 0 {
			quotient.QuoRem(n, d, &residue)
			quotient.QuoRem(wide.Mul(product, &residue), d, product)
		}
	}
	return GCD(product, d)
}

// OverDenominator returns each of nums divided by the positive den.
func OverDenominator(nums []*big.Int, den *big.Int) []Rat {
	shared, qs := sharedPart(nums, den), make([]Rat, len(nums))
	for i, n := range nums {
		if n.Sign() != 0 {
			g := GCD(n, shared)
			qs[i] = Coprime(quo(n, g), quo(den, g))
		}
	}
	return qs
}

// OverPower returns each of as divided by base^exponent, for a positive base and exponent. It looks
// for common factors from base upwards, which is far quicker than a gcd with the power.
func OverPower(m *work.Meter, as []Rat, base *big.Int, exponent int) []Rat {
	power, nums := FromInt(base).Pow(m, exponent).Num(), make([]*big.Int, len(as))
	for i, a := range as {
		nums[i] = a.Num()
	}
	// A few factors of each small prime are likely to cancel, so the first probe has that many.
	probe := sharedPart(nums, base)
	for range 3 {
		if len(probe.Bits()) == 1 {
			probe = mul(probe, probe)
		}
	}
	probe = GCD(power, probe)
	qs := make([]Rat, len(as))
	for i, n := range nums {
		if n.Sign() == 0 {
			continue
		}
		m.Check()
		d, g := power, GCD(n, probe)
		// If the rest of the probe still has every prime of g, nothing more can cancel.
		last := isOne(g) || g.BitLen() < 64 && hasPrimesOf(quo(probe, g), g.Int64())
		for ; !isOne(g); g = GCD(d, GCD(n, mul(g, g))) {
			if n, d = quo(n, g), quo(d, g); last {
				break
			}
		}
		qs[i] = Coprime(n, mul(d, as[i].Den()))
	}
	return qs
}

// hasPrimesOf reports whether every prime that divides g divides n.
func hasPrimesOf(n *big.Int, g int64) bool {
	for common := GCD(n, big.NewInt(g)).Int64(); common > 1; common = gcd64(g, common) {
		g /= common
	}
	return g == 1
}
