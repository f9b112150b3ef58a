package special

import (
	"math/big"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// evenBernoulli holds B_2, B_4 and so on, as far as they have been needed.
var evenBernoulli atomic.Pointer[[]number.Rat]

// Bernoulli returns the Bernoulli number of an index that is not negative. That of 1 is -1/2.
func Bernoulli(m *work.Meter, n int) number.Rat {
	switch {
	case n == 0:
		return number.Int(1)
	case n == 1:
		return number.Frac(-1, 2)
	case n%2 == 1:
		return number.Rat{}
	}
	return bernoulliTable(m, n/2)[n/2-1]
}

// bernoulliTable returns at least so many of B_2, B_4 and so on. They come from the tangent numbers T_n, which need
// only small multipliers (Brent and Harvey 2011): B_2n = (-1)^(n-1) 2n T_n/(4^n (4^n - 1)).
func bernoulliTable(m *work.Meter, count int) []number.Rat {
	if known := evenBernoulli.Load(); known != nil {
		if len(*known) >= count {
			return *known
		}
		count = max(count, len(*known)*3/2)
	}
	count = max(count, 32)
	m.Reserve(8 * float64(count) * float64(count))
	tangent := make([]big.Int, count)
	var small, part big.Int
	tangent[0].SetInt64(1)
	for j := 1; j < count; j++ {
		m.Check()
		tangent[j].Mul(&tangent[j-1], small.SetInt64(int64(j)))
	}
	table := make([]number.Rat, count)
	for i := range count {
		for j := i; i > 0 && j < count; j++ {
			m.Check()
			part.Mul(&tangent[j-1], small.SetInt64(int64(j-i)))
			tangent[j].Mul(&tangent[j], small.SetInt64(int64(j-i+2))).Add(&tangent[j], &part)
		}
		table[i] = fromTangent(i+1, &tangent[i])
	}
	evenBernoulli.Store(&table)
	return table
}

// fromTangent returns B_2n. Its denominator is the product of the primes p for which p - 1 divides 2n (von Staudt and
// Clausen), which saves a long gcd.
func fromTangent(n int, tangent *big.Int) number.Rat {
	den := big.NewInt(1)
	for d := 1; d <= 2*n; d++ {
		if 2*n%d == 0 && number.IsPrime(uint64(d+1)) {
			den.Mul(den, big.NewInt(int64(d+1)))
		}
	}
	num := new(big.Int).Mul(tangent, big.NewInt(int64(2*n)))
	num.Mul(num, den).Rsh(num, uint(2*n))
	power := new(big.Int).Lsh(big.NewInt(1), uint(2*n))
	num.Quo(num, power.Sub(power, big.NewInt(1)))
	if n%2 == 0 {
		num.Neg(num)
	}
	return number.Coprime(num, den)
}
