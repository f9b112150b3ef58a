package ball

import (
	"math"
	"math/big"
)

// A Sum adds up products. It reuses its memory and rounds once, so it is several times quicker than AddProduct. The
// zero value is 0.
type Sum struct {
	re, im  realSum
	product big.Int
}

// A realSum is n*2^e, to within err*2^errExp. The rounding of that float is allowed for by the count of its terms.
type realSum struct {
	n             big.Int
	e             int
	err           float64
	errExp, count int
	unbounded     bool
}

// AddProduct adds z*w, which is unbounded if either is.
func (s *Sum) AddProduct(c Context, z, w Complex) {
	s.re.add(c, &s.product, &z.Re, &w.Re, false)
	if !z.IsReal() || !w.IsReal() {
		s.re.add(c, &s.product, &z.Im, &w.Im, true)
		s.im.add(c, &s.product, &z.Re, &w.Im, false)
		s.im.add(c, &s.product, &z.Im, &w.Re, false)
	}
}

// Take returns the sum, and starts again from 0.
func (s *Sum) Take(c Context) Complex {
	c.meter.Check()
	return Complex{s.re.take(c), s.im.take(c)}
}

// widen adds m*2^e to the error, for an m that is 0 or between 2^-4 and 2^300.
func (s *realSum) widen(m float64, e int) {
	power := func(e int) float64 { return math.Float64frombits(uint64(1023+max(e, -600)) << 52) }
	switch s.count++; {
	case m == 0:
	case s.err == 0:
		s.err, s.errExp = m, e
	case e <= s.errExp:
		s.err += float64(m * power(e-s.errExp))
	default:
		s.err, s.errExp = float64(s.err*power(s.errExp-e))+m, e
	}
}

func (s *realSum) add(c Context, product *big.Int, x, y *Real, subtract bool) {
	if x.rad.isInf() || y.rad.isInf() {
		s.unbounded = true
	}
	if s.unbounded || x.IsZero() || y.IsZero() {
		return
	}
	s.widen(x.rad.m*y.rad.m, x.rad.e+y.rad.e)
	if x.n != nil && !y.rad.isZero() {
		f, e := leading(x.n)
		s.widen(math.Abs(f)*y.rad.m, e+x.e+y.rad.e)
	}
	if y.n != nil && !x.rad.isZero() {
		f, e := leading(y.n)
		s.widen(math.Abs(f)*x.rad.m, e+y.e+x.rad.e)
	}
	if x.n == nil || y.n == nil {
		return
	}
	// Of two terms that are far apart in size, the smaller is only an error.
	top, e, own := x.top()+y.top(), x.e+y.e, s.e+s.n.BitLen()
	if s.n.Sign() != 0 && top < own-c.bits-8 {
		s.widen(1, top)
		return
	}
	if s.n.Sign() != 0 && own < top-c.bits-8 {
		s.widen(1, own)
		s.n.SetInt64(0)
	}
	switch product.Mul(x.n, y.n); {
	case s.n.Sign() == 0:
		s.e = e
	case e > s.e:
		product.Lsh(product, uint(e-s.e))
	case e < s.e:
		s.n.Lsh(&s.n, uint(s.e-e))
		s.e = e
	}
	if subtract {
		s.n.Sub(&s.n, product)
	} else {
		s.n.Add(&s.n, product)
	}
}

func (s *realSum) take(c Context) Real {
	x := wholeLine
	if !s.unbounded {
		x = Real{rad: above(s.err*(1+float64(s.count+2)*slack), s.errExp)}
		if s.n.Sign() != 0 {
			x.n, x.e = &s.n, s.e
		}
		if x = c.round(x); x.n == &s.n {
			x.n = new(big.Int).Set(x.n)
		}
	}
	s.n.SetInt64(0)
	s.err, s.count, s.unbounded = 0, 0, false
	return x
}
