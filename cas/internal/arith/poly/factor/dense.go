package factor

import (
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A dense is an immutable polynomial in one variable over the integers, in ascending powers.
type dense []*big.Int

var zero, one = big.NewInt(0), big.NewInt(1)

func zeros(n int) dense {
	f := make(dense, n)
	for i := range f {
		f[i] = zero
	}
	return f
}

func fromResidues(a zp.Poly) dense {
	f := make(dense, len(a))
	for i, c := range a {
		f[i] = new(big.Int).SetUint64(c)
	}
	return f
}

func (f dense) degree() int    { return len(f) - 1 }
func (f dense) lead() *big.Int { return f[len(f)-1] }

func (f dense) apply(op func(z, c *big.Int) *big.Int) dense {
	g := make(dense, len(f))
	for i, c := range f {
		g[i] = op(new(big.Int), c)
	}
	return g
}

func (f dense) residues(p number.Modulus) zp.Poly {
	a := make(zp.Poly, len(f))
	for i, c := range f {
		a[i] = p.Big(c)
	}
	return zp.Trim(a)
}

func (f dense) diff() dense {
	d := make(dense, f.degree())
	for i := range d {
		d[i] = new(big.Int).Mul(f[i+1], big.NewInt(int64(i+1)))
	}
	return d
}

// content returns the gcd of the coefficients, with the sign of the leading one.
func (f dense) content(m *work.Meter) *big.Int {
	content := f.lead()
	for _, c := range f {
		m.Check()
		content = number.GCD(content, c)
	}
	if f.lead().Sign() < 0 {
		return new(big.Int).Neg(content)
	}
	return content
}

func (f dense) primitive(m *work.Meter) dense {
	content := f.content(m)
	return f.apply(func(z, c *big.Int) *big.Int { return z.Quo(c, content) })
}

// divide returns f/g if it has integer coefficients of at most maxBits.
func (f dense) divide(m *work.Meter, g dense, maxBits int) (dense, bool) {
	n := g.degree()
	q := zeros(len(f) - n)
	for k := f.degree(); k >= 0; k-- {
		c := productCoeff(m, q, g, k)
		if c.Sub(f[k], c); k >= n {
			q[k-n], c = new(big.Int).QuoRem(c, g.lead(), new(big.Int))
		}
		if c.Sign() != 0 || k >= n && q[k-n].BitLen() > maxBits {
			return nil, false
		}
	}
	return q, true
}

// productCoeff returns the coefficient of x^k in f*g.
func productCoeff(m *work.Meter, f, g dense, k int) *big.Int {
	sum := new(big.Int)
	var term big.Int
	for i := max(0, k-len(g)+1); i <= min(k, len(f)-1); i++ {
		m.Check()
		sum.Add(sum, term.Mul(f[i], g[k-i]))
	}
	return sum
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
