package scalar

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

const (
	trialBound = 1 << 12
	rhoSteps   = 1 << 14 // finds most prime factors below 10^8
	rhoBits    = 512     // of the largest number worth the search
)

// primePowers writes |q| as a product of powers of integers, which are prime as far as a short
// search can make them. None is a square, a cube or a k-th power for k dividing n. A hidden factor
// does no harm: two bases that share one are split by their gcd when they meet.
func (a *Algebra) primePowers(q number.Rat, n int) (powers []Power) {
	add := func(base *big.Int, exp int) {
		b := FromRat(number.FromInt(base))
		if at := slices.IndexFunc(powers, func(p Power) bool { return a.Same(p.Base, b) }); at >= 0 {
			powers[at].Exp += exp
		} else {
			powers = append(powers, Power{b, exp})
		}
	}
	for i, m := range []*big.Int{q.Abs().Num(), q.Den()} {
		sign := 1 - 2*i
		for d := int64(2); d < trialBound && (!m.IsInt64() || d*d <= m.Int64()); d += 1 + d&1 {
			var exp int
			if m, exp = a.removeFactor(m, big.NewInt(d)); exp > 0 {
				add(big.NewInt(d), sign*exp)
			}
		}
		a.splitLarge(m, sign, n, add)
	}
	return powers
}

// removeFactor divides m by the highest power of d that it can.
func (a *Algebra) removeFactor(m, d *big.Int) (*big.Int, int) {
	a.meter.Check()
	quo, rem := new(big.Int).QuoRem(m, d, new(big.Int))
	if rem.Sign() != 0 {
		return m, 0
	}
	rest, pairs := a.removeFactor(quo, new(big.Int).Mul(d, d))
	if quo, rem = new(big.Int).QuoRem(rest, d, rem); rem.Sign() == 0 {
		return quo, 2*pairs + 2
	}
	return rest, 2*pairs + 1
}

// splitLarge adds the factors of m^exp, where m has no small one.
func (a *Algebra) splitLarge(m *big.Int, exp, n int, add func(*big.Int, int)) {
	if m.BitLen() <= 1 {
		return
	}
	for k := 2; k <= max(n, 3) && k*12 <= m.BitLen(); k++ {
		if k <= 3 || n%k == 0 {
			if r, exact := a.integerRoot(m, k); exact {
				a.splitLarge(r, exp*k, n, add)
				return
			}
		}
	}
	if m.BitLen() <= rhoBits && !m.ProbablyPrime(0) {
		if d := a.rho(m); d != nil {
			a.splitLarge(d, exp, n, add)
			a.splitLarge(new(big.Int).Quo(m, d), exp, n, add)
			return
		}
	}
	add(m, exp)
}

// integerRoot returns the integer part of the k-th root of m, by Newton's method from above.
func (a *Algebra) integerRoot(m *big.Int, k int) (r *big.Int, exact bool) {
	r = new(big.Int).Lsh(big.NewInt(1), uint((m.BitLen()+k-1)/k))
	if half := m.BitLen() / (2 * k); half > 32 {
		r, _ = a.integerRoot(new(big.Int).Rsh(m, uint(half*k)), k)
		r.Lsh(r.Add(r, big.NewInt(1)), uint(half))
	}
	for {
		a.meter.Check()
		lower := new(big.Int).Exp(r, big.NewInt(int64(k-1)), nil)
		next := new(big.Int).Quo(m, lower)
		next.Add(next, new(big.Int).Mul(r, big.NewInt(int64(k-1)))).Quo(next, big.NewInt(int64(k)))
		if next.Cmp(r) >= 0 {
			return r, lower.Mul(lower, r).Cmp(m) == 0
		}
		r = next
	}
}

// rho looks for a proper factor of m by Pollard's method, with Floyd's search for a cycle.
func (a *Algebra) rho(m *big.Int) *big.Int {
	slow, fast, product, gap, unit := big.NewInt(2), big.NewInt(2), big.NewInt(1), new(big.Int), big.NewInt(1)
	step := func(x *big.Int) { x.Mod(gap.Add(gap.Mul(x, x), unit), m) }
	for i := 1; i <= rhoSteps; i++ {
		step(slow)
		step(fast)
		step(fast)
		product.Mod(product.Mul(product, gap.Sub(slow, fast)), m)
		if i < 256 || i%32 == 0 {
			a.meter.Check()
			if d := number.GCD(product, m); d.Cmp(m) == 0 {
				break
			} else if d.BitLen() > 1 {
				return new(big.Int).Set(d)
			}
		}
	}
	return nil
}
