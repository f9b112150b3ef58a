package factor

import (
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

var one = big.NewInt(1)

// padic is the polynomials modulo a power of a prime. Its results may have leading zeros.
type padic struct {
	meter   *work.Meter
	modulus *big.Int
}

func padicRing(r zp.Ring, exponent int) padic {
	return padic{r.Meter, new(big.Int).Exp(new(big.Int).SetUint64(r.Mod.P), big.NewInt(int64(exponent)), nil)}
}

func (r padic) scale(f zx.Poly, by *big.Int) zx.Poly {
	return f.Apply(func(z, c *big.Int) *big.Int {
		r.meter.Check()
		return z.Mod(z.Mul(c, by), r.modulus)
	})
}

// signed returns the representatives of least absolute value of a reduced polynomial.
func (r padic) signed(f zx.Poly) zx.Poly {
	return f.Apply(func(z, c *big.Int) *big.Int {
		if z.Sub(c, r.modulus).CmpAbs(c) < 0 {
			return z
		}
		return c
	})
}

func (r padic) mul(f, g zx.Poly) zx.Poly {
	product := make(zx.Poly, len(f)+len(g)-1)
	for k := range product {
		c := zx.ProductCoeff(r.meter, f, g, k)
		product[k] = c.Mod(c, r.modulus)
	}
	return product
}

// divRem divides by a monic polynomial.
func (r padic) divRem(f, g zx.Poly) (quo, rem zx.Poly) {
	n := g.Degree()
	quo, rem = zx.Zeros(max(len(f)-n, 0)), zx.Zeros(n)
	for k := f.Degree(); k >= 0; k-- {
		r.meter.Check()
		c := zx.ProductCoeff(r.meter, quo, g, k)
		if c.Mod(c.Sub(f[k], c), r.modulus); k >= n {
			quo[k-n] = c
		} else {
			rem[k] = c
		}
	}
	return quo, rem
}

func (r padic) mulRem(f, g, modulo zx.Poly) zx.Poly {
	_, rem := r.divRem(r.mul(f, g), modulo)
	return rem
}

// A lifting is a polynomial with its monic factors modulo a power of a prime.
type lifting struct {
	padic
	residue zp.Ring
	f       zx.Poly
	factors []zx.Poly
}

// factorBits bounds the length of the coefficients of any factor of a polynomial, even when it is
// scaled to share its leading coefficient. They are at most 2^degrees times the Euclidean norm,
// where degrees is the sum of the degrees in each variable (Mignotte 1974).
func factorBits(coeffs []*big.Int, degrees int) int {
	longest := 0
	for _, c := range coeffs {
		longest = max(longest, c.BitLen())
	}
	return degrees + longest + (bits.Len(uint(len(coeffs)))+1)/2
}

// lift raises the coprime monic factors of f modulo a prime to a modulus of more than so many bits.
func lift(r zp.Ring, f zx.Poly, factors []zp.Poly, precision int) lifting {
	exponent := precision/(bits.Len64(r.Mod.P)-1) + 1
	ring := padicRing(r, exponent)
	monic := ring.scale(f, new(big.Int).ModInverse(f.Lead(), ring.modulus))
	return lifting{ring, r, f, liftAll(r, monic, factors, exponent)}
}

// liftAll lifts the product of half of the factors, and then recurs on it and on its cofactor.
func liftAll(r zp.Ring, f zx.Poly, factors []zp.Poly, exponent int) []zx.Poly {
	if len(factors) == 1 {
		return []zx.Poly{f}
	}
	half, product := len(factors)/2, zp.Poly{1}
	for _, g := range factors[:half] {
		product = r.Mul(product, g)
	}
	h, _ := liftDivisor(r, f, product, exponent)
	g, _ := padicRing(r, exponent).divRem(f, h)
	return append(liftAll(r, h, factors[:half], exponent), liftAll(r, g, factors[half:], exponent)...)
}

// liftDivisor returns the monic divisor h of f modulo p^exponent that lies over a given one, and
// the inverse of f/h modulo h to half of that precision. This is Newton's iteration: if
// f = g*h + e with e small, then h + (e/g mod h) is right to twice as many digits.
func liftDivisor(r zp.Ring, f zx.Poly, divisor zp.Poly, exponent int) (h, inverse zx.Poly) {
	if exponent == 1 {
		s, _ := r.InvMod(r.Quo(f.Residues(r.Mod), divisor), divisor)
		return zx.FromResidues(divisor), zx.FromResidues(s)
	}
	coarse, fine := padicRing(r, (exponent+1)/2), padicRing(r, exponent)
	h, inverse = liftDivisor(r, coarse.scale(f, one), divisor, (exponent+1)/2)
	g, e := fine.divRem(f, h)

	_, g = coarse.divRem(g, h)
	correction := coarse.mulRem(inverse, g, h).Apply((*big.Int).Neg)
	correction[0].Add(correction[0], big.NewInt(2))
	inverse = coarse.mulRem(inverse, correction, h)

	e = e.Apply(func(z, c *big.Int) *big.Int { return z.Quo(c, coarse.modulus) })
	step := fine.scale(coarse.mulRem(inverse, e, h), coarse.modulus)
	for i, c := range step {
		c.Add(c, h[i])
	}
	return append(step, one), inverse
}

// refined returns the same factors to twice the precision.
func (l lifting) refined() lifting {
	factors := make([]zp.Poly, len(l.factors))
	for i, g := range l.factors {
		factors[i] = g.Residues(l.residue.Mod)
	}
	return lift(l.residue, l.f, factors, 2*l.modulus.BitLen())
}
