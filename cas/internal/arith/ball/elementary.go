package ball

import (
	"math"
	"math/big"
)

// reduction is the r for which arguments are brought below 2^-r before a Taylor series is summed.
// The r steps of reduction and the bits/r terms then cost about the same.
func (c Context) reduction() int { return int(math.Sqrt(float64(c.bits)))/2 + 2 }

// Pi returns π, from the Chudnovskys' series 426880√10005/π = Σ (13591409 + 545140134k) a(k).
// The series alternates, and its k-th term is less than 2^(32-46k).
func (c Context) Pi() Complex {
	wide := c.guarded(16)
	terms := wide.bits/46 + 2
	_, q, t := c.chudnovsky(0, int64(terms))
	sum := wide.div(wide.round(dyadic(t, 0)), wide.round(dyadic(q, 0))).widen(pow2(32 - 46*terms))
	return Complex{Re: c.div(wide.mul(integer(426880), wide.sqrt(integer(10005))), sum)}
}

// chudnovsky splits the terms from ≤ k < to in halves. It returns p/q = a(to-1)/a(from-1), and their
// sum as t/q times a(from-1).
func (c Context) chudnovsky(from, to int64) (p, q, t *big.Int) {
	c.meter.Check()
	if to-from > 1 {
		p, q, t = c.chudnovsky(from, (from+to)/2)
		p2, q2, t2 := c.chudnovsky((from+to)/2, to)
		t.Mul(t, q2).Add(t, t2.Mul(t2, p))
		return p.Mul(p, p2), q.Mul(q, q2), t
	}
	p, q = big.NewInt(1), big.NewInt(1)
	if k := from; k > 0 {
		p.Mul(big.NewInt((5-6*k)*(2*k-1)), big.NewInt(6*k-1))
		q.Exp(big.NewInt(640320*k), big.NewInt(3), nil).Quo(q, big.NewInt(24))
	}
	return p, q, new(big.Int).Mul(p, big.NewInt(13591409+545140134*from))
}

// Exp returns e^z.
func (c Context) Exp(z Complex) Complex {
	if !z.IsFinite() {
		return wholePlane
	}
	if z.IsReal() {
		return Complex{Re: c.expReal(z.Re)}
	}
	return c.Mul(Complex{Re: c.expReal(z.Re)}, c.turn(z.Im))
}

func (c Context) expReal(x Real) Real {
	const huge = 40
	switch {
	case x.Sign() < 0 && pow2(huge-1).less(x.lower()):
		return Real{rad: pow2(-1 << (huge - 1))}
	case !x.Below(huge):
		return wholeLine
	case pow2(0).less(x.rad):
		return Real{rad: c.expReal(c.guarded(huge).add(x.mid(), x.rad.exact()).mid()).upper().shift(1)}
	}
	y := c.expSeries(Complex{Re: x.mid()}).Re
	return y.widen(y.upper().mul(x.rad.shift(1))) // e^r - 1 ≤ 2r for r ≤ 1
}

// turn returns e^(iy).
func (c Context) turn(y Real) Complex {
	if pow2(0).less(y.rad) || !y.Below(2*c.bits) {
		return Complex{}.widen(pow2(0), false)
	}
	if !y.Below(3) {
		wide := c.guarded(y.top() + 8)
		period := wide.Pi().Re.shift(1)
		if turns := wide.div(y, period); turns.n != nil {
			y = wide.sub(y, wide.mul(period, dyadic(shifted(turns.n, turns.e), 0)))
		}
	}
	return c.expSeries(Complex{Im: y.mid()}).widen(y.rad, false)
}

// expSeries sums the series of exp(z/2^k) and squares it k times.
func (c Context) expSeries(z Complex) Complex {
	if z.IsZero() {
		return Int(1)
	}
	k := max(0, z.upper().e+c.reduction())
	wide := c.guarded(2*k + 24)
	z = z.shift(-k)
	enough := z.upper().shift(-wide.bits)
	sum, term := Int(1), z
	for n := 2; enough.less(term.upper()) && term.upper().e > -maxExponent/2; n++ {
		sum = wide.Add(sum, term)
		term = wide.Div(wide.Mul(term, z), Int(n))
	}
	sum = sum.widen(term.upper().shift(1), z.IsReal())
	for range k {
		sum = wide.Mul(sum, sum)
	}
	return c.roundParts(sum)
}

// Sin returns sin z.
func (c Context) Sin(z Complex) Complex {
	t, cosh, sinh := c.circular(z)
	return Complex{c.mul(t.Im, cosh), c.mul(t.Re, sinh)}
}

// Cos returns cos z.
func (c Context) Cos(z Complex) Complex {
	t, cosh, sinh := c.circular(z)
	return Complex{c.mul(t.Re, cosh), c.mul(t.Im, sinh).neg()}
}

// circular returns e^(ix), cosh y and sinh y, for z = x + iy.
func (c Context) circular(z Complex) (t Complex, cosh, sinh Real) {
	up, down := c.expReal(z.Im), c.expReal(z.Im.neg())
	return c.turn(z.Re), c.add(up, down).shift(-1), c.sub(up, down).shift(-1)
}

// Log returns the principal logarithm, whose imaginary part lies in (-π, π].
func (c Context) Log(z Complex) Complex {
	if z.HasZero() || !z.IsFinite() {
		return wholePlane
	}
	return Complex{c.logReal(c.guarded(8).Abs(z).Re), c.Arg(z).Re}
}

// Arg returns the argument in (-π, π], which is real.
func (c Context) Arg(z Complex) Complex {
	wide := c.guarded(8)
	switch {
	case z.Re.Sign() > 0:
		return Complex{Re: c.atanReal(wide.div(z.Im, z.Re))}
	case z.Re.Sign() < 0 && z.IsReal():
		return c.Pi()
	case z.Im.Sign() > 0:
		return Complex{Re: c.sub(wide.Pi().Re.shift(-1), wide.atanReal(wide.div(z.Re, z.Im)))}
	case z.Im.Sign() < 0:
		return c.Arg(z.Conj()).Neg()
	}
	return Complex{Re: Real{rad: pow2(2)}}
}

// logReal takes square roots until y is near 1, where log y = 2 atanh((y - 1)/(y + 1)).
func (c Context) logReal(x Real) Real {
	if x.Sign() <= 0 {
		return wholeLine
	}
	r := c.reduction() / 2
	wide, y, k := c.guarded(r+24), x.mid(), 1
	for ; !wide.sub(y, integer(1)).Below(-r); k++ {
		y = wide.sqrt(y)
	}
	t := wide.div(wide.sub(y, integer(1)), wide.add(y, integer(1)))
	return c.round(wide.oddSeries(t, wide.mul(t, t)).shift(k).widen(x.rad.div(x.lower())))
}

// atanReal halves the angle until its tangent is small.
func (c Context) atanReal(x Real) Real {
	if !x.IsFinite() {
		return Real{rad: pow2(1)}
	}
	r := c.reduction() / 2
	wide, t, k := c.guarded(2*r+24), x.mid(), 0
	if !t.Below(4 * wide.bits) {
		// Beyond that, atan is within 1/|x| of ±π/2, and the square of x might overflow.
		return c.mul(wide.Pi().Re, integer(t.n.Sign())).shift(-1).widen(smaller(pow2(0).div(x.lower()), pow2(2)))
	}
	for ; !t.Below(-r); k++ {
		t = wide.div(t, wide.add(integer(1), wide.sqrt(wide.add(integer(1), wide.mul(t, t)))))
	}
	slope := larger(pow2(0), x.lower().mulBelow(x.lower()))
	return c.round(wide.oddSeries(t, wide.mul(t, t).neg()).shift(k).widen(x.rad.div(slope)))
}

// oddSeries returns t(1 + u/3 + u²/5 + ...) for |u| ≤ 1/2.
func (c Context) oddSeries(t, u Real) Real {
	sum, power := integer(1), u
	for n := 3; !power.Below(-c.bits); n += 2 {
		sum = c.add(sum, c.div(power, integer(n)))
		power = c.mul(power, u)
	}
	return c.mul(t, sum.widen(power.upper()))
}

// Atan returns the principal arctangent, i(log(1 - iz) - log(1 + iz))/2.
func (c Context) Atan(z Complex) Complex {
	if z.IsReal() && z.IsFinite() {
		return Complex{Re: c.atanReal(z.Re)}
	}
	iz := z.timesI()
	return c.Sub(c.Log(c.Sub(Int(1), iz)), c.Log(c.Add(Int(1), iz))).timesI().shift(-1)
}

// Asin returns the principal arcsine, -i log(iz + sqrt(1 - z²)), by the half-angle formula.
func (c Context) Asin(z Complex) Complex {
	wide := c.guarded(8)
	cos := wide.Sqrt(wide.Mul(wide.Sub(Int(1), z), wide.Add(Int(1), z)))
	return c.Atan(wide.Div(z, wide.Add(Int(1), cos))).shift(1)
}
