package continuation

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A gaussian is a Gaussian integer that is changed in place. A part that is zero costs nothing.
type gaussian struct{ re, im big.Int }

func (z *gaussian) isZero() bool       { return z.re.Sign() == 0 && z.im.Sign() == 0 }
func (z *gaussian) bitLen() int        { return max(z.re.BitLen(), z.im.BitLen()) }
func (z *gaussian) ball() ball.Complex { return ball.GaussianInteger(&z.re, &z.im) }
func (z *gaussian) parts() [2]*big.Int { return [2]*big.Int{&z.re, &z.im} }

func (z *gaussian) setInt(n int) {
	z.re.SetInt64(int64(n))
	z.im.SetInt64(0)
}

func (z *gaussian) set(x *gaussian) {
	z.re.Set(&x.re)
	z.im.Set(&x.im)
}

func (z *gaussian) add(x *gaussian) {
	z.re.Add(&z.re, &x.re)
	if x.im.Sign() != 0 {
		z.im.Add(&z.im, &x.im)
	}
}

// subtractFrom sets z to x - z.
func (z *gaussian) subtractFrom(x *gaussian) {
	z.re.Sub(&x.re, &z.re)
	z.im.Sub(&x.im, &z.im)
}

// setNearest rounds the midpoint of a ball.
func (z *gaussian) setNearest(x ball.Complex) {
	re, im := x.Nearest()
	z.re.Set(re)
	z.im.Set(im)
}

// shiftDown divides by 2^k, and rounds down.
func (z *gaussian) shiftDown(k int) {
	z.re.Rsh(&z.re, uint(k))
	z.im.Rsh(&z.im, uint(k))
}

// A multiplier has the scratch space of products.
type multiplier struct {
	product big.Int
	spare   gaussian
}

// addProduct adds x*y to z, which is neither of them.
func (m *multiplier) addProduct(z, x, y *gaussian) {
	m.accumulate(&z.re, &x.re, &y.re, false)
	if x.im.Sign() != 0 || y.im.Sign() != 0 {
		m.accumulate(&z.re, &x.im, &y.im, true)
		m.accumulate(&z.im, &x.re, &y.im, false)
		m.accumulate(&z.im, &x.im, &y.re, false)
	}
}

// longWords is the length from which a product must be open to interrupts.
const longWords = 1 << 14

func (m *multiplier) accumulate(sum, x, y *big.Int, subtract bool) {
	shorter, product := min(len(x.Bits()), len(y.Bits())), &m.product
	switch {
	case shorter == 0:
		return
	case shorter >= longWords:
		product = number.Apply((*big.Int).Mul, x, y)
	case sum.Sign() == 0 && !subtract:
		sum.Mul(x, y)
		return
	default:
		product.Mul(x, y)
	}
	if subtract {
		sum.Sub(sum, product)
	} else {
		sum.Add(sum, product)
	}
}

// scale multiplies z by x.
func (m *multiplier) scale(z, x *gaussian) {
	m.spare.setInt(0)
	m.addProduct(&m.spare, z, x)
	*z, m.spare = m.spare, *z
}
