// Package summation makes numbers and functions of the first terms of a power series.
//
// The Padé approximant [m/n] of f is the quotient P/Q, of degrees at most m and n, with Qf - P = O(t^(m+n+1)). In that
// form of Frobenius it always exists and is unique, though P and Q may share a power of t, and then it agrees with
// fewer terms of f. The Borel sum of a divergent series is the Laplace transform of its Borel transform, which is
// continued along the path of integration by its Padé approximant.
//
// Source: Baker and Graves-Morris, "Padé approximants", chapters 1 and 3.
package summation

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
)

// An Approximant is P/Q, where Q starts with 1. Coefficients come lowest first.
type Approximant[T any] struct {
	P, Q []T
	// Matched is the number of terms, up to m + n + 1, in which it agrees with the series.
	Matched int
}

// Pade returns [m/n] in lowest terms, from m + n + 1 coefficients. With parameters it is right at all their values at
// which its coefficients are defined, since the equations for them are linear.
func Pade(k field.Field, f []field.Elem, m, n int) Approximant[field.Elem] {
	ring := field.PolysOver(k)
	q := ring.One()
	if n > 0 {
		// The first vector of the kernel has the least degree, so it shares no factor with P but a power of t.
		equations := matrix.New(k, n, n+1, func(i, j int) field.Elem { return ring.Coeff(f, m+1+i-j) })
		q = ring.New(equations.Kernel().Col(0)...)
	}
	shared := ring.Valuation(q)
	q = ring.Scale(q[shared:], k.Inv(q[shared]))
	return Approximant[field.Elem]{ring.MulLow(q, ring.New(f...), m+1-shared), q, m + n + 1 - shared}
}

// PadeInBalls encloses [m/n]. Where the bounds allow the table to be degenerate, it goes up the diagonal to the first
// entry that they determine, and says by how many steps. It reports false unless that can be [m/n] too.
func PadeInBalls(c ball.Context, f []ball.Complex, m, n int) (r Approximant[ball.Complex], steps int, ok bool) {
	for steps <= min(m, n) {
		q, deficit := denominator(c, f, m-steps, n-steps)
		if q == nil {
			steps += max(1, deficit/2)
			continue
		}
		product := lowProduct(c, q, f[:m+n+1])
		r = Approximant[ball.Complex]{product[:m-steps+1], q, m + n + 1 - 2*steps}
		for r.Matched < len(product) && product[r.Matched].HasZero() {
			r.Matched++
		}
		return r, steps, r.Matched >= len(product)-steps
	}
	return r, steps, false
}

// denominator solves the Toeplitz system for Q. If that may be singular, it returns how much of its rank is in doubt.
func denominator(c ball.Context, f []ball.Complex, m, n int) (q []ball.Complex, deficit int) {
	q = []ball.Complex{ball.Int(1)}
	if n == 0 {
		return q, 0
	}
	system := ball.NewMatrix(n, n, func(i, j int) (z ball.Complex) {
		if m+i >= j {
			z = f[m+i-j]
		}
		return z
	})
	inverse, ok := system.Inverse(c)
	if !ok {
		return nil, len(system.Partition(c).OtherRows)
	}
	// The inverse is wide, so it only corrects the solution of the midpoints.
	right := ball.NewMatrix(n, 1, func(i, _ int) ball.Complex { return f[m+1+i].Neg() })
	guess := inverse.Mul(c, right).Map(ball.Complex.Midpoint)
	return append(q, guess.Add(c, inverse.Mul(c, right.Sub(c, system.Mul(c, guess)))).Data...), 0
}

// lowProduct returns as many terms of q*f as f has.
func lowProduct(c ball.Context, q, f []ball.Complex) []ball.Complex {
	product := make([]ball.Complex, len(f))
	for i := range product {
		for j, z := range q[:min(len(q), i+1)] {
			product[i] = c.AddProduct(product[i], z, f[i-j])
		}
	}
	return product
}

// likely returns the midpoint of z, or 0 if it may be that.
func likely(z ball.Complex) ball.Complex {
	if z.HasZero() {
		return ball.Complex{}
	}
	return z.Midpoint()
}

// trimmed returns the likely coefficients of a polynomial, with no zero at their end.
func trimmed(p []ball.Complex) []ball.Complex {
	p = seq.Map(p, likely)
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}
