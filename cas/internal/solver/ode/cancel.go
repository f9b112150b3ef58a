package ode

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A canceller has the scratch space for gcds of long integers with short ones.
type canceller struct{ quo, rem, square big.Int }

func (c *canceller) gcd(long, short *big.Int) *big.Int {
	if short.BitLen() == 1 {
		return number.GCD(short, short)
	}
	c.quo.QuoRem(long, short, &c.rem)
	return number.GCD(short, &c.rem)
}

// cancel divides v by its common factor with d, and returns the positive rest of d.
func (c *canceller) cancel(v []*big.Int, d *big.Int) *big.Int {
	g := new(big.Int).Abs(d)
	for _, x := range v {
		g = c.gcd(x, g)
	}
	if d.Sign() < 0 {
		g = new(big.Int).Neg(g)
	}
	for _, x := range v {
		x.QuoRem(x, g, &c.rem)
	}
	return new(big.Int).Quo(d, g)
}

// lowestTerms returns v/den, given a divisor of den that has all its primes. The common factors are
// usually short, so finding them from there upwards is far quicker than a gcd with den.
func (c *canceller) lowestTerms(v []*big.Int, den, base *big.Int) []number.Rat {
	product := big.NewInt(1)
	for _, x := range v {
		if x.Sign() != 0 {
			c.quo.QuoRem(x, base, &c.rem)
			c.quo.QuoRem(c.square.Mul(product, &c.rem), base, product)
		}
	}
	shared, qs := number.GCD(product, base), make([]number.Rat, len(v))
	for i, x := range v {
		if x.Sign() == 0 {
			continue
		}
		num, rest := x, den
		for g := c.gcd(num, shared); g.BitLen() > 1; {
			if num == x {
				num, rest = new(big.Int).Set(x), new(big.Int).Set(den)
			}
			num.QuoRem(num, g, &c.rem)
			rest.QuoRem(rest, g, &c.rem)
			g = c.gcd(rest, c.gcd(num, c.square.Mul(g, g)))
		}
		qs[i] = number.Coprime(num, rest)
	}
	return qs
}
