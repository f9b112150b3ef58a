// Package ball computes with real and complex numbers that carry a rigorous bound on their error.
//
// A ball is a midpoint and a radius (van der Hoeven 2009; Johansson 2017). The result of every
// operation contains the exact result for every choice of points in the operands. Nothing fails for
// want of precision: a quotient by a ball that holds zero is the whole plane, and a ball that lies
// across a branch cut gives a result that covers both sides. The caller looks at the result, and
// repeats with more bits if it is too wide.
package ball

import (
	"fmt"
	"math"
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Real is an immutable interval of the real line. The zero value is exactly 0.
type Real struct {
	n   *big.Int // the midpoint is n*2^e; nil if that is 0
	e   int
	rad bound
}

// A Context rounds the results of arithmetic to a number of bits.
type Context struct {
	meter *work.Meter
	bits  int
}

// New returns a context that works to the given number of bits.
func New(m *work.Meter, bits int) Context {
	work.Within(float64(bits), m.Limits().Bits, "bits", "the working precision, in bits,")
	return Context{m, max(bits, 32)}
}

// Bits returns the precision.
func (c Context) Bits() int { return c.bits }

// Meter returns that which the arithmetic polls.
func (c Context) Meter() *work.Meter { return c.meter }

func (c Context) guarded(extra int) Context { return Context{c.meter, c.bits + extra} }

var wholeLine = Real{rad: infinite}

// dyadic returns exactly n*2^e, and keeps n.
func dyadic(n *big.Int, e int) Real {
	if n.Sign() == 0 {
		return Real{}
	}
	return Real{n: n, e: e}
}

func integer(n int) Real { return dyadic(big.NewInt(int64(n)), 0) }

// IsZero reports whether x is exactly 0.
func (x Real) IsZero() bool { return x.n == nil && x.rad.isZero() }

// IsFinite reports whether x is bounded.
func (x Real) IsFinite() bool { return !x.rad.isInf() }

// Sign returns 1 or -1 if all of x has that sign, and 0 if x may be zero.
func (x Real) Sign() int {
	if x.lower().isZero() {
		return 0
	}
	return x.n.Sign()
}

// Accuracy returns how many leading bits of x are right. It is not positive if x may be zero,
// except that it is math.MaxInt for every exact number.
func (x Real) Accuracy() int { return accuracy(x.size(), x.rad) }

func accuracy(size, rad bound) int {
	switch {
	case rad.isZero():
		return math.MaxInt
	case size.isZero() || rad.isInf():
		return 0
	}
	return size.e - rad.e - 1
}

// Below reports whether all of x is less than 2^e in absolute value.
func (x Real) Below(e int) bool { return x.upper().less(pow2(e)) }

// Overlaps reports whether x and y may have a point in common.
func (x Real) Overlaps(y Real) bool {
	// Bounds on the sizes part most pairs with no allocation.
	if x.IsFinite() && y.IsFinite() && (x.upper().less(y.lower()) || y.upper().less(x.lower())) {
		return false
	}
	return Context{bits: 64}.add(x, y.neg()).Sign() == 0
}

// Float64 returns the midpoint as a float: NaN if x is unbounded.
func (x Real) Float64() float64 {
	if !x.IsFinite() {
		return math.NaN()
	}
	if x.n == nil {
		return 0
	}
	f, e := leading(x.n)
	return ldexp(f, min(max(e+x.e, -2000), 2000))
}

// Bounds returns rationals with lo ≤ x ≤ hi, unless x is unbounded or they would pass the limit on
// the size of integers.
func (x Real) Bounds(m *work.Meter) (lo, hi number.Rat, ok bool) {
	limit := int(m.Limits().Bits)
	if !x.IsFinite() || max(x.e, -x.e, x.rad.e, -x.rad.e) > limit {
		return lo, hi, false
	}
	mid, rad := x.mid().rat(), x.rad.exact().rat()
	return mid.Sub(rad), mid.Add(rad), true
}

// LeastBits is about the fewest bits that the integer part of a number in x has.
func (x Real) LeastBits() float64 {
	if x.Sign() == 0 {
		return 0
	}
	return float64(x.lower().e)
}

// String is for tests and debugging.
func (x Real) String() string {
	return fmt.Sprintf("%g ± %g", x.mid().Float64(), math.Ldexp(x.rad.m, x.rad.e))
}

// rat returns the midpoint.
func (x Real) rat() number.Rat {
	if x.n == nil {
		return number.Rat{}
	}
	if twos := min(int(x.n.TrailingZeroBits()), -x.e); twos < -x.e {
		return number.Coprime(shifted(x.n, -twos), shifted(big.NewInt(1), -x.e-twos))
	}
	return number.FromInt(shifted(x.n, x.e))
}

// exact returns the finite bound a as a number.
func (a bound) exact() Real { return dyadic(big.NewInt(int64(math.Ldexp(a.m, 53))), a.e-53) }

// shifted returns the floor of n*2^e.
func shifted(n *big.Int, e int) *big.Int {
	if e < 0 {
		return new(big.Int).Rsh(n, uint(-e))
	}
	return new(big.Int).Lsh(n, uint(e))
}

func (x Real) mid() Real          { return Real{n: x.n, e: x.e} }
func (x Real) widen(r bound) Real { return Real{x.n, x.e, x.rad.add(r)} }
func (x Real) shift(e int) Real   { return Real{x.n, x.e + e, x.rad.shift(e)} }

func (x Real) neg() Real {
	if x.n != nil {
		x.n = new(big.Int).Neg(x.n)
	}
	return x
}

// top is the least t such that the nonzero midpoint is less than 2^t in absolute value.
func (x Real) top() int { return x.e + x.n.BitLen() }

// size bounds the absolute value of the midpoint from above.
func (x Real) size() bound {
	if x.n == nil {
		return bound{}
	}
	return sizeOf(x.n, x.e)
}

// upper and lower bound the absolute value of every point of x.
func (x Real) upper() bound { return x.size().add(x.rad) }
func (x Real) lower() bound {
	if x.n == nil {
		return bound{}
	}
	f, e := leading(x.n)
	return below(math.Abs(f), e+x.e).sub(x.rad)
}

// round shortens the midpoint, and keeps exponents in range.
func (c Context) round(x Real) Real {
	if x.rad.isInf() || x.rad.e > maxExponent || x.n != nil && x.e > maxExponent {
		return wholeLine
	}
	if x.n != nil && x.e < -maxExponent {
		x = Real{rad: x.upper()}
	}
	if x.rad.e < -maxExponent {
		x.rad = pow2(-maxExponent)
	}
	if x.n == nil {
		return Real{rad: x.rad}
	}
	if excess := x.n.BitLen() - c.bits; excess > 0 {
		if int(x.n.TrailingZeroBits()) < excess {
			x = x.widen(pow2(x.e + excess))
		}
		x.n, x.e = shifted(x.n, -excess), x.e+excess
	}
	return x
}

func (c Context) add(x, y Real) Real {
	if x.n == nil || y.n != nil && x.top() < y.top() {
		x, y = y, x
	}
	if y.n == nil || y.top() < x.top()-c.bits-2 {
		return c.round(x.widen(y.upper()))
	}
	if x.e < y.e {
		x, y = y, x
	}
	sum := shifted(x.n, x.e-y.e)
	return c.round(dyadic(sum.Add(sum, y.n), y.e).widen(x.rad.add(y.rad)))
}

func (c Context) sub(x, y Real) Real { return c.add(x, y.neg()) }

func (c Context) mul(x, y Real) Real {
	c.meter.Check()
	if !x.IsFinite() || !y.IsFinite() {
		return wholeLine
	}
	rad := x.upper().mul(y.rad).add(y.size().mul(x.rad))
	if x.n == nil || y.n == nil {
		return c.round(Real{rad: rad})
	}
	return c.round(Real{number.Apply((*big.Int).Mul, x.n, y.n), x.e + y.e, rad})
}

// div uses |(x+r)/(y+s) - x/y| ≤ (|r| + |x/y||s|)/|y+s|.
func (c Context) div(x, y Real) Real {
	c.meter.Check()
	if y.Sign() == 0 {
		return wholeLine
	}
	var q Real
	if x.n != nil {
		shift := max(0, c.bits+2+y.n.BitLen()-x.n.BitLen())
		n := shifted(x.n, shift)
		rest := new(big.Int)
		n = number.Apply(func(z, a, b *big.Int) *big.Int { z.QuoRem(a, b, rest); return z }, n, y.n)
		q = dyadic(n, x.e-y.e-shift)
		if rest.Sign() != 0 {
			q.rad = pow2(q.e)
		}
	}
	return c.round(q.widen(x.rad.add(q.upper().mul(y.rad)).div(y.lower())))
}

// sqrt is for an x that encloses a number known not to be negative.
func (c Context) sqrt(x Real) Real {
	c.meter.Check()
	if x.Sign() <= 0 {
		return Real{rad: x.upper().root(above)}
	}
	shift := max(0, 2*c.bits+4-x.n.BitLen())
	shift += (x.e - shift) & 1
	n := shifted(x.n, shift)
	root := dyadic(c.floorSqrt(n), (x.e-shift)/2)
	if new(big.Int).Mul(root.n, root.n).Cmp(n) != 0 {
		root.rad = pow2(root.e)
	}
	return c.round(root.widen(x.rad.div(x.lower().root(below).shift(1))))
}

// floorSqrt finds the root of the upper half of n first, so that one step of Newton's method at
// full length leaves an excess of at most a few units.
func (c Context) floorSqrt(n *big.Int) *big.Int {
	if n.BitLen() < 128 {
		return new(big.Int).Sqrt(n)
	}
	k := n.BitLen()/4 - 2
	r := shifted(c.floorSqrt(shifted(n, -2*k)), k)
	c.meter.Check()
	r.Add(r, number.Apply((*big.Int).Quo, n, r)).Rsh(r, 1)
	for new(big.Int).Mul(r, r).Cmp(n) > 0 {
		r.Sub(r, big.NewInt(1))
	}
	return r
}
