package number

import (
	"math/big"
	"slices"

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

// smallPrimes is the product of those up to 47.
var smallPrimes = big.NewInt(614889782588491410)

// OverPower returns each of as divided by base^exponent, for a positive base and exponent. What cancels
// is much the same for all, and far shorter than the power. So the gcds are taken with a probe: a
// divisor of the power that has what cancels from the first, and a few more factors of each prime.
func OverPower(m *work.Meter, as []Rat, base *big.Int, exponent int) []Rat {
	qs, first := make([]Rat, len(as)), slices.IndexFunc(as, func(a Rat) bool { return !a.IsZero() })
	if first < 0 {
		return qs
	}
	power, spare := FromInt(base).Pow(m, exponent).Num(), GCD(base, smallPrimes)
	for range 3 {
		spare = mul(spare, spare)
	}
	num, rest := cancelFrom(as[first].Num(), power, GCD(as[first].Num(), base))
	if len(as) == 1 {
		return []Rat{Coprime(num, mul(rest, as[0].Den()))}
	}
	probe, residues := GCD(power, mul(quo(power, rest), mul(base, spare))), make([]*big.Int, len(as))
	for i, a := range as {
		m.Check()
		if residues[i] = Apply((*big.Int).Mod, a.Num(), probe); residues[i].Sign() == 0 && !a.IsZero() {
			residues[i] = probe
		}
	}
	shared, denominators := sharedPart(residues, probe), map[string]*big.Int{}
	for i, a := range as {
		if a.IsZero() {
			continue
		}
		m.Check()
		g := GCD(residues[i], shared)
		key := string(g.Bytes())
		// If the rest of the probe still has every prime of g, nothing more can cancel.
		if denominators[key] == nil && hasPrimesOf(quo(probe, g), g) {
			denominators[key] = quo(power, g)
		}
		n, d := a.Num(), denominators[key]
		if d != nil {
			n = quo(n, g)
		} else {
			n, d = cancelFrom(n, power, g)
		}
		qs[i] = Coprime(n, mul(d, a.Den()))
	}
	return qs
}

// cancelFrom returns n/d in lowest terms, given a common divisor that has every prime they share.
func cancelFrom(n, d, g *big.Int) (num, den *big.Int) {
	for ; !isOne(g); g = GCD(d, GCD(n, mul(g, g))) {
		n, d = quo(n, g), quo(d, g)
	}
	return n, d
}

// hasPrimesOf reports whether every prime that divides g divides n.
func hasPrimesOf(n, g *big.Int) bool {
	for common := GCD(n, g); !isOne(common); common = GCD(g, mul(common, common)) {
		g = quo(g, common)
	}
	return isOne(g)
}
