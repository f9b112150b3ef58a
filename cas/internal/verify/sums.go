package verify

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Pade proves that p/q is the approximant [m/n] of the series with the coefficients f. Times the highest power of the
// variable that the degrees allow, q*f - p must start beyond the power m + n. Approximate terms must hold zero.
func Pade(e *value.Env, f, p, q value.List, m, n int) {
	mayBeZero := func(x value.Value) bool {
		if rough, ok := x.(*approx.Scalar); ok {
			z, _ := rough.Ball()
			return z.HasZero()
		}
		return e.Equal(x, value.Int(0))
	}
	spare := n + 1 - len(q)
	if len(p) > 0 {
		spare = min(spare, m+1-len(p))
	}
	if spare < 0 || mayBeZero(q[0]) {
		work.Fail("the approximant has not the degrees %d and %d", m, n)
	}
	for i := 0; i <= m+n-spare; i++ {
		e.Meter().Check()
		var products value.List
		for j, x := range q[:min(len(q), i+1)] {
			products = append(products, e.Mul(x, f[i-j]))
		}
		if i < len(p) {
			products = append(products, e.Neg(p[i]))
		}
		if residual := e.Sum(products); !mayBeZero(residual) {
			work.Fail("the approximant differs from the series in term %d, by %s", i+1, e.Brief(residual))
		}
	}
}

// Denominators returns those of some exact scalars.
func Denominators(a *scalar.Algebra, xs value.List) (below []scalar.Scalar) {
	scalars, _ := value.AsVector(xs)
	for _, x := range scalars {
		_, powers := x.View()
		for _, f := range powers {
			below = append(below, a.FromPoly(f.Base))
		}
	}
	return below
}

// A Strand is z^Power times a power series. P/Q stands for its Borel transform, and Q has the Poles.
type Strand struct {
	Power               number.Rat
	Coeffs, P, Q, Poles []ball.Complex
	// Rays are the angles from Z of the paths above and below.
	Rays [2]float64
}

// A BorelSum is that of some strands at Z.
type BorelSum struct {
	Audit   Audit
	Floats  ball.Context
	Strands []Strand
	Z       ball.Complex
}

// Check tests that each quotient has the terms of its Borel transform, and its Laplace transforms by quadrature.
// That gives some ten digits, beside the slack for rounding.
func (b BorelSum) Check(lateral []ball.Complex, slack ball.Complex) {
	c := b.Floats
	for _, s := range b.Strands {
		s.checkTerms(c)
	}
	for side, claimed := range lateral {
		scale := c.Add(c.Abs(claimed), slack).Log2()
		var sum complex128
		var size float64
		for _, s := range b.Strands {
			angle, ok := b.clearRay(s, side)
			if !ok {
				b.Audit.Unchecked("the sums, whose path runs too close between poles")
				return
			}
			own, modulus := b.integrate(s, angle, scale)
			sum, size = sum+own, size+modulus
		}
		if !(cmplx.Abs(sum-claimed.Scaled(-scale).Complex128()) <= 1e-10*size+slack.Scaled(-scale).Re.Float64()) {
			work.Fail(".lateral[%d] is %v, but quadrature gives %v", side+1, claimed.Complex128(),
				sum*complex(math.Ldexp(1, scale), 0))
		}
	}
}

// clearRay turns a path to the middle of the wedge between the poles on either side of it.
func (b BorelSum) clearRay(s Strand, side int) (angle float64, ok bool) {
	const narrowest, onPath, widest = 1e-5, 1e-19, 0.3
	ray := s.Rays[side]
	up, down := ray+widest, ray-widest
	for _, pole := range s.Poles {
		u := b.Floats.Div(pole, b.Z)
		angle := cmplx.Phase(u.Scaled(-u.Log2()).Complex128())
		if angle-ray > []float64{onPath, -onPath}[side] {
			up = min(up, angle)
		} else {
			down = max(down, angle)
		}
	}
	return (up + down) / 2, up-down > narrowest
}

// checkTerms also tests that Q is the product over its poles.
func (s Strand) checkTerms(c ball.Context) {
	const bits = 48
	transform, factorial := make([]ball.Complex, len(s.Coeffs)), ball.Int(1)
	for i, z := range s.Coeffs {
		transform[i], factorial = c.Div(z, factorial), c.Mul(factorial, ball.Int(i+1))
		var residual, size ball.Complex
		if i < len(s.P) {
			residual = s.P[i].Neg()
		}
		for j, q := range s.Q[:min(len(s.Q), i+1)] {
			term := c.Mul(q, transform[i-j])
			residual, size = c.Add(residual, term), c.Add(size, c.Abs(term))
		}
		if !c.Add(residual, ball.Disc(size.Scaled(-bits))).HasZero() {
			work.Fail("the approximant differs from the Borel transform in term %d", i+1)
		}
	}
	for _, pole := range s.Poles[:min(1, len(s.Poles))] {
		probe, product := c.Mul(pole, c.Add(c.Rat(number.Frac(3, 7)), ball.I())), s.Q[0]
		for _, p := range s.Poles {
			product = c.Mul(product, c.Sub(ball.Int(1), c.Div(probe, p)))
		}
		if !c.Add(product, ball.Disc(product.Scaled(-bits/2))).Overlaps(c.Eval(s.Q, probe)) {
			work.Fail(".poles are not those of the approximant")
		}
	}
}

// integrate returns the Laplace transform along a ray, and that of the modulus, both over 2^scale.
func (b BorelSum) integrate(s Strand, angle float64, scale int) (sum complex128, size float64) {
	const nodes, grid = 16, 1 << 52
	c, direction, factor := b.Floats, cmplx.Rect(1, angle), b.Floats.PowRat(b.Z, s.Power)
	exact := func(x float64) ball.Complex {
		m, e := math.Frexp(x)
		return ball.Int(int(m * grid)).Scaled(e - 52)
	}
	ray := c.Mul(b.Z, c.Add(exact(real(direction)), c.Mul(ball.I(), exact(imag(direction)))))
	xs, weights := make([]float64, nodes), make([]float64, nodes)
	rule := func(from, to float64) (sum complex128, size float64) {
		quad.Legendre{}.FixedLocations(xs, weights, from, to)
		for i, x := range xs {
			at := c.Mul(ray, exact(x))
			total := c.Mul(factor, c.Div(c.Eval(s.P, at), c.Eval(s.Q, at)))
			weight := complex(weights[i], 0) * direction * cmplx.Exp(-complex(x, 0)*direction)
			term := weight * total.Scaled(-scale).Complex128()
			sum, size = sum+term, size+cmplx.Abs(term)
		}
		return sum, size
	}
	var refine func(from, to float64, whole complex128, depth int)
	refine = func(from, to float64, whole complex128, depth int) {
		middle := (from + to) / 2
		left, leftSize := rule(from, middle)
		right, rightSize := rule(middle, to)
		if depth > 0 && cmplx.Abs(left+right-whole) > 1e-12*max(1, leftSize+rightSize) {
			refine(from, middle, left, depth-1)
			refine(middle, to, right, depth-1)
			return
		}
		sum, size = sum+left+right, size+leftSize+rightSize
	}
	end, nearest := (50+5*float64(max(0, len(s.P)-len(s.Q))))/real(direction), 0
	for _, pole := range s.Poles {
		nearest = min(nearest, c.Div(pole, b.Z).Log2())
	}
	for from, to := 0.0, math.Ldexp(1, max(nearest, -200)); from < end; from, to = to, 2*to {
		whole, _ := rule(from, to)
		refine(from, to, whole, 24)
	}
	return sum, size
}
