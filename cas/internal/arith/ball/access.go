package ball

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// IsExact reports whether x is a single number.
func (x Real) IsExact() bool { return x.rad.isZero() }

// IsExact reports whether z is a single number.
func (z Complex) IsExact() bool { return z.Re.IsExact() && z.Im.IsExact() }

// Centre returns the midpoint, as an exact ball.
func (x Real) Centre() Real { return x.mid() }

// Radius returns the bound on the error of a finite x, as an exact ball.
func (x Real) Radius() Real { return x.rad.exact() }

// Magnitude returns an exact ball that no point of a finite x passes in absolute value.
func (x Real) Magnitude() Real { return x.upper().exact() }

// Dyadic returns the midpoint as n*2^e, where n is odd or 0.
func (x Real) Dyadic() (n *big.Int, e int) {
	if x.n == nil {
		return new(big.Int), 0
	}
	twos := int(x.n.TrailingZeroBits())
	return shifted(x.n, -twos), x.e + twos
}

// Same reports whether x and y have one midpoint and one radius.
func (x Real) Same(y Real) bool {
	m, e := x.Dyadic()
	n, f := y.Dyadic()
	return e == f && m.Cmp(n) == 0 && !x.rad.less(y.rad) && !y.rad.less(x.rad)
}

// Same reports whether z and w are one rectangle.
func (z Complex) Same(w Complex) bool { return z.Re.Same(w.Re) && z.Im.Same(w.Im) }

// Rat returns x as a rational, if it is exact and no longer than a few thousand bits.
func (x Real) Rat() (number.Rat, bool) {
	const longest = 1 << 14
	if !x.IsExact() || x.n != nil && max(x.top(), -x.e) > longest {
		return number.Rat{}, false
	}
	return x.rat(), true
}

// Plus returns x with a further error, of at most the absolute value of any point of r.
func (x Real) Plus(r Real) Real {
	if n, e := r.Dyadic(); r.IsExact() && n.BitLen() <= 53 { // a float holds it, so nothing is rounded
		return x.widen(newBound(float64(n.Abs(n).Int64()), e))
	}
	return x.widen(r.upper())
}

// Shortened returns z with midpoints of at most so many bits. A part that is exact stays as it is.
func (z Complex) Shortened(bits int) Complex {
	part := func(x Real) Real {
		if x.IsExact() {
			return x
		}
		return Context{bits: bits}.round(x)
	}
	return Complex{part(z.Re), part(z.Im)}
}

// IsOne reports whether z is exactly 1.
func (z Complex) IsOne() bool {
	x := z.Re
	return z.IsReal() && x.IsExact() && x.n != nil && x.n.Sign() > 0 && x.top() == 1 &&
		int(x.n.TrailingZeroBits()) == -x.e
}
