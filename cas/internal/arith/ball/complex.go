package ball

import (
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Complex is an immutable rectangle. A part that is exactly 0 stays so wherever the operation
// allows, so real numbers are computed as such and are known to be real. The zero value is 0.
type Complex struct{ Re, Im Real }

var wholePlane = Complex{wholeLine, wholeLine}

// Int returns exactly n.
func Int(n int) Complex { return Complex{Re: integer(n)} }

// I returns exactly the imaginary unit.
func I() Complex { return Complex{Im: integer(1)} }

// Rat returns a ball around q.
func (c Context) Rat(q number.Rat) Complex {
	if q.IsZero() {
		return Complex{}
	}
	if n, d, ok := q.Words(); ok && bits.UintSize == 64 {
		return Complex{Re: c.fraction(n, d)}
	}
	return Complex{Re: c.div(c.guarded(4).round(dyadic(q.Num(), 0)), c.guarded(4).round(dyadic(q.Den(), 0)))}
}

// fraction returns n/d by long division in words, for d > 0. Measured matrices are made of such numbers.
func (c Context) fraction(n, d int64) Real {
	if d&(d-1) == 0 {
		return dyadic(big.NewInt(n), 1-bits.Len64(uint64(d)))
	}
	size := uint64(max(n, -n))
	places := (c.bits + max(0, bits.Len64(uint64(d))-bits.Len64(size)) + 64) / 64
	words, rest := make([]big.Word, places+1), uint64(0)
	for i := places; i >= 0; i-- {
		var digit uint64
		digit, rest = bits.Div64(rest, size, uint64(d))
		words[i], size = big.Word(digit), 0
	}
	quotient := new(big.Int).SetBits(words)
	excess := max(0, quotient.BitLen()-c.bits)
	quotient.Rsh(quotient, uint(excess))
	if n < 0 {
		quotient.Neg(quotient)
	}
	return Real{quotient, excess - 64*places, pow2(excess - 64*places)}
}

// IsReal reports whether the imaginary part is exactly 0.
func (z Complex) IsReal() bool { return z.Im.IsZero() }

// IsZero reports whether z is exactly 0.
func (z Complex) IsZero() bool { return z.Re.IsZero() && z.Im.IsZero() }

// IsFinite reports whether z is bounded.
func (z Complex) IsFinite() bool { return z.Re.IsFinite() && z.Im.IsFinite() }

// HasZero reports whether z may be 0. If it does not, that is a proof.
func (z Complex) HasZero() bool { return z.Re.Sign() == 0 && z.Im.Sign() == 0 }

// Overlaps reports whether z and w may have a point in common.
func (z Complex) Overlaps(w Complex) bool { return z.Re.Overlaps(w.Re) && z.Im.Overlaps(w.Im) }

// Accuracy is that of Real, with the error taken relative to the larger part.
func (z Complex) Accuracy() int {
	return accuracy(larger(z.Re.size(), z.Im.size()), larger(z.Re.rad, z.Im.rad))
}

// Complex128 returns the midpoint.
func (z Complex) Complex128() complex128 { return complex(z.Re.Float64(), z.Im.Float64()) }

// String is for tests and debugging.
func (z Complex) String() string { return "(" + z.Re.String() + ") + (" + z.Im.String() + ")i" }

// Neg returns -z.
func (z Complex) Neg() Complex { return Complex{z.Re.neg(), z.Im.neg()} }

// Conj returns the complex conjugate.
func (z Complex) Conj() Complex { return Complex{z.Re, z.Im.neg()} }

func (z Complex) timesI() Complex     { return Complex{z.Im.neg(), z.Re} }
func (z Complex) mid() Complex        { return Complex{z.Re.mid(), z.Im.mid()} }
func (z Complex) shift(e int) Complex { return Complex{z.Re.shift(e), z.Im.shift(e)} }
func (z Complex) radius() bound       { return z.Re.rad.add(z.Im.rad) }
func (z Complex) upper() bound        { return z.Re.upper().hypot(z.Im.upper()) }
func (z Complex) lower() bound        { return larger(z.Re.lower(), z.Im.lower()) }

// widen allows for an error of modulus r, which is real if onAxis.
func (z Complex) widen(r bound, onAxis bool) Complex {
	if onAxis {
		return Complex{z.Re.widen(r), z.Im}
	}
	return Complex{z.Re.widen(r), z.Im.widen(r)}
}

func (c Context) roundParts(z Complex) Complex { return Complex{c.round(z.Re), c.round(z.Im)} }

// Add returns z + w.
func (c Context) Add(z, w Complex) Complex { return Complex{c.add(z.Re, w.Re), c.add(z.Im, w.Im)} }

// Sub returns z - w.
func (c Context) Sub(z, w Complex) Complex { return c.Add(z, w.Neg()) }

// Mul returns z*w.
func (c Context) Mul(z, w Complex) Complex {
	if z.IsReal() && w.IsReal() {
		return Complex{Re: c.mul(z.Re, w.Re)}
	}
	return Complex{
		c.sub(c.mul(z.Re, w.Re), c.mul(z.Im, w.Im)),
		c.add(c.mul(z.Re, w.Im), c.mul(z.Im, w.Re)),
	}
}

// Div returns z/w, which is unbounded if w may be 0.
func (c Context) Div(z, w Complex) Complex {
	if !w.IsReal() && !w.HasZero() && w.IsFinite() && w.Accuracy() < 4 {
		// The norm of a wide rectangle seems to reach 0. Instead, |1/w - 1/m| = |w - m|/|wm|.
		m := w.mid()
		return c.Mul(z, c.Inv(m).widen(w.Re.rad.hypot(w.Im.rad).div(w.lower()).div(m.lower()), false))
	}
	if !w.IsReal() {
		z, w = c.Mul(z, w.Conj()), Complex{Re: c.norm(w)}
	}
	return Complex{c.div(z.Re, w.Re), c.div(z.Im, w.Re)}
}

// Inv returns 1/z.
func (c Context) Inv(z Complex) Complex { return c.Div(Int(1), z) }

func (c Context) norm(z Complex) Real { return c.add(c.mul(z.Re, z.Re), c.mul(z.Im, z.Im)) }

// Abs returns |z|, which is real.
func (c Context) Abs(z Complex) Complex {
	if z.IsReal() && z.Re.Sign() < 0 {
		return z.Neg()
	} else if z.IsReal() && z.Re.Sign() > 0 {
		return z
	}
	return Complex{Re: c.sqrt(c.norm(z))}
}

// PowInt returns z^n.
func (c Context) PowInt(z Complex, n int) Complex {
	if n < 0 {
		return c.Inv(c.PowInt(z, -n))
	}
	length := bits.Len(uint(n))
	wide, power := c.guarded(2*length), Int(1)
	for i := length - 1; i >= 0; i-- {
		power = wide.Mul(power, power)
		if n>>i&1 == 1 {
			power = wide.Mul(power, z)
		}
	}
	return c.roundParts(power)
}

// Sqrt returns the principal square root: the root of a negative number is a positive multiple of i.
func (c Context) Sqrt(z Complex) Complex {
	// With w = u + iv, u² = (|z| + Re z)/2, v² = (|z| - Re z)/2 and 2uv = Im z. Only the square in
	// which nothing cancels is used.
	switch {
	case z.IsReal() && z.Re.Sign() > 0:
		return Complex{Re: c.sqrt(z.Re)}
	case z.IsReal() && z.Re.Sign() < 0:
		return Complex{Im: c.sqrt(z.Re.neg())}
	case z.Re.Sign() > 0:
		u := c.sqrt(c.add(c.Abs(z).Re, z.Re).shift(-1))
		return Complex{u, c.div(z.Im, u).shift(-1)}
	case z.Im.Sign() != 0:
		v := c.sqrt(c.sub(c.Abs(z).Re, z.Re).shift(-1))
		if z.Im.Sign() < 0 {
			v = v.neg()
		}
		return Complex{c.div(z.Im, v).shift(-1), v}
	}
	return Complex{}.widen(z.upper().root(above), false)
}

// PowRat returns the principal value of z^q.
func (c Context) PowRat(z Complex, q number.Rat) Complex {
	if n, ok := q.Int(); ok {
		return c.PowInt(z, n)
	}
	if n, ok := q.Add(q).Int(); ok {
		return c.PowInt(c.Sqrt(z), n)
	}
	return c.Pow(z, c.guarded(32).Rat(q))
}

// Pow returns the principal value exp(w log z).
func (c Context) Pow(z, w Complex) Complex {
	if z.HasZero() && z.IsFinite() && w.IsReal() && w.Re.Sign() > 0 {
		if z.IsZero() {
			return z
		}
		return Complex{}.widen(c.Pow(Complex{Re: z.upper().exact()}, w).upper(), false)
	}
	wide := c.guarded(32)
	return c.Exp(wide.Mul(w, wide.Log(z)))
}

// Eval returns the value at z of the polynomial with the given coefficients, lowest first.
func (c Context) Eval(coeffs []Complex, z Complex) Complex {
	// Horner's rule on rectangles would lose half a bit a step, so the error is kept as a disc.
	var sum Complex
	var err bound
	mid, reach, onAxis := z.mid(), z.upper(), z.IsReal()
	for i := len(coeffs) - 1; i >= 0; i-- {
		err = err.mul(reach).add(sum.upper().mul(z.radius()))
		sum = c.mulAdd(sum, mid, coeffs[i])
		err, sum = err.add(sum.radius()), sum.mid()
		onAxis = onAxis && coeffs[i].IsReal()
	}
	if err.isInf() {
		return wholePlane
	}
	return sum.widen(err, onAxis)
}

// mulAdd returns z*w + a for exact z and w.
func (c Context) mulAdd(z, w, a Complex) Complex {
	c.meter.Check()
	product := func(x, y Real) Real {
		if x.n == nil || y.n == nil {
			return Real{}
		}
		return Real{n: new(big.Int).Mul(x.n, y.n), e: x.e + y.e}
	}
	return Complex{
		c.add(c.sub(product(z.Re, w.Re), product(z.Im, w.Im)), a.Re),
		c.add(c.add(product(z.Re, w.Im), product(z.Im, w.Re)), a.Im),
	}
}
