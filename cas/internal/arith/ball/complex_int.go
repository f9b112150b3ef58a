package ball

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/work"
)

// A complexInt is a Gaussian integer. Unlike a ball it is changed in place, by the code that made it.
type complexInt struct{ re, im *big.Int }

func newComplexInt() complexInt { return complexInt{new(big.Int), new(big.Int)} }

// complexIntOf returns the midpoint of z over 2^e, rounded down.
func complexIntOf(z Complex, e int) complexInt { return complexInt{z.Re.inUnits(e), z.Im.inUnits(e)} }

func (z complexInt) clone() complexInt {
	return complexInt{new(big.Int).Set(z.re), new(big.Int).Set(z.im)}
}

// times2To returns exactly z*2^e, for a z that will not change while that is in use.
func (z complexInt) times2To(e int) Complex { return Complex{dyadic(z.re, e), dyadic(z.im, e)} }

// upper and lower bound the modulus.
func (z complexInt) upper() bound { return z.times2To(0).upper() }
func (z complexInt) lower() bound {
	re, im := dyadic(z.re, 0).lower(), dyadic(z.im, 0).lower()
	size := re.hypot(im)
	return below(size.m*(1-0x1p-40), size.e) // which undoes the rounding of hypot
}

// addProduct adds v*w to z.
func (z complexInt) addProduct(v, w complexInt, scratch *big.Int) {
	z.re.Add(z.re, scratch.Mul(v.re, w.re))
	z.re.Sub(z.re, scratch.Mul(v.im, w.im))
	z.im.Add(z.im, scratch.Mul(v.re, w.im))
	z.im.Add(z.im, scratch.Mul(v.im, w.re))
}

// translate turns the coefficients of p(x), lowest first, into those of p(x + by).
func translate(m *work.Meter, p []complexInt, by complexInt) {
	var scratch big.Int
	for i := range p {
		m.Check()
		for j := len(p) - 2; j >= i; j-- {
			p[j].addProduct(p[j+1], by, &scratch)
		}
	}
}

// An intTable is a polynomial with the coefficient of y^j h^k at [j][k].
type intTable [][]complexInt

// substitute puts y + c*h^power for y.
func (g intTable) substitute(m *work.Meter, c complexInt, power int) {
	var scratch big.Int
	for i := range g {
		for j := len(g) - 2; j >= i; j-- {
			m.Check()
			for len(g[j]) < len(g[j+1])+power {
				g[j] = append(g[j], newComplexInt())
			}
			for k, z := range g[j+1] {
				g[j][k+power].addProduct(z, c, &scratch)
			}
		}
	}
}
