package factor

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// factorCyclotomic factors x^n - 1, the product of the cyclotomic polynomials of the divisors of
// n, and x^n + 1, which is (x^2n - 1)/(x^n - 1). It reports whether f is one of these.
func factorCyclotomic(m *work.Meter, f zx.Poly) ([]zx.Poly, bool) {
	n := f.Degree()
	if f[0].BitLen() != 1 || f[n].BitLen() != 1 ||
		slices.ContainsFunc(f[1:n], func(c *big.Int) bool { return c.Sign() != 0 }) {
		return nil, false
	}
	var factors []zx.Poly
	for d := 1; d <= 2*n; d++ {
		if 2*n%d == 0 && (n%d == 0) == (f[0].Sign() < 0) {
			factors = append(factors, cyclotomic(m, d))
		}
	}
	return factors, true
}

// cyclotomic returns the minimal polynomial of a primitive n-th root of unity. For n > 1 it is the
// product of (1 - x^(n/d))^mu(d) over the divisors d, taken here as a power series.
func cyclotomic(m *work.Meter, n int) zx.Poly {
	if n == 1 {
		return zx.Poly{big.NewInt(-1), one}
	}
	primes, degree := primeDivisors(n), n
	for _, p := range primes {
		degree -= degree / p
	}
	f := zx.Zeros(degree + 1).Apply((*big.Int).Set)
	f[0].SetInt64(1)
	for subset := range uint(1) << len(primes) {
		m.Check()
		step := n
		for i, p := range primes {
			if subset>>i&1 == 1 {
				step /= p
			}
		}
		if bits.OnesCount(subset)%2 == 0 {
			for i := degree; i >= step; i-- {
				f[i].Sub(f[i], f[i-step])
			}
			continue
		}
		for i := step; i <= degree; i++ {
			f[i].Add(f[i], f[i-step])
		}
	}
	return f
}

// primeDivisors returns the distinct primes that divide a small n, in ascending order.
func primeDivisors(n int) []int {
	var primes []int
	for p := 2; p*p <= n; p++ {
		if n%p == 0 {
			primes = append(primes, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}
