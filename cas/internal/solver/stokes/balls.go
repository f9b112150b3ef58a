package stokes

import (
	"math"
	"math/cmplx"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// exact returns a float as a ball.
func exact(x float64) ball.Complex {
	fraction, e := math.Frexp(x)
	return ball.Int(int(math.Ldexp(fraction, 53))).Scaled(e - 53)
}

// power returns an exact ball near 2^x.
func power(x float64) ball.Complex {
	whole := math.Floor(x)
	return exact(math.Exp2(x - whole)).Scaled(int(whole))
}

// leading returns the midpoint, divided by a power of two so that a float can hold it.
func leading(z ball.Complex) complex128 { return z.Scaled(-z.Log2()).Complex128() }

// log2 returns about the binary logarithm of the largest modulus in z.
func log2(z ball.Complex) float64 {
	if !z.IsFinite() {
		return math.Inf(1)
	}
	z = upper(z)
	return float64(z.Log2()) + math.Log2(cmplx.Abs(leading(z)))
}

// upper returns a real ball that no modulus in z passes.
func upper(z ball.Complex) ball.Complex {
	if !z.IsFinite() {
		return z
	}
	return ball.Complex{Re: ball.Disc(z).Re.Magnitude()}
}

// below reports whether all of the real ball x is less than all of y.
func below(c ball.Context, x, y ball.Complex) bool { return c.Sub(y, x).Re.Sign() > 0 }

// greater returns an upper bound on two real balls that are not negative.
func greater(c ball.Context, x, y ball.Complex) ball.Complex {
	x, y = upper(x), upper(y)
	switch {
	case below(c, x, y):
		return y
	case below(c, y, x) || x.Same(y):
		return x
	}
	return c.Add(x, y)
}

func diagonal(entries []ball.Complex) *ball.Matrix {
	d := ball.ZeroMatrix(len(entries), len(entries))
	for i, z := range entries {
		d.Set(i, i, z)
	}
	return d
}

// inverse is unbounded if the matrix may be singular.
func inverse(c ball.Context, a *ball.Matrix) *ball.Matrix {
	if b, ok := a.Inverse(c); ok {
		return b
	}
	return a.Map(func(ball.Complex) ball.Complex { return ball.Unbounded() })
}

// norm bounds the greatest sum of the moduli in a row.
func norm(c ball.Context, a *ball.Matrix) (most ball.Complex) {
	for i := range a.Rows {
		var sum ball.Complex
		for _, z := range a.Row(i) {
			sum = c.Add(sum, upper(z))
		}
		most = greater(c, most, sum)
	}
	return most
}

// split writes the matrices in h as m*(1 + e), where m is exact.
func split(c ball.Context, h *ball.Matrix) (m, e *ball.Matrix) {
	m = h.Map(ball.Complex.Midpoint)
	return m, inverse(c, m).MulEntries(c, h.Sub(c, m))
}

// accuracy returns how many bits of the worst column are right, beside its largest entry.
func accuracy(a *ball.Matrix) int {
	if !a.IsFinite() {
		return 0
	}
	worst := math.MaxInt
	for j := range a.Cols {
		size, err := ball.Negligible, ball.Negligible
		for i := range a.Rows {
			size, err = max(size, a.At(i, j).Exponent()), max(err, a.At(i, j).RadiusExponent())
		}
		worst = min(worst, size-err)
	}
	return worst
}
