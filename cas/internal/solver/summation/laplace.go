package summation

import (
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Transform is the rational function P/Q that stands for a Borel transform.
type Transform struct {
	P, Q  []ball.Complex
	Poles []Pole
	// whole is the polynomial that is left when the poles are taken out.
	whole []ball.Complex
}

// A Pole is a simple one. A multiple pole is a tight cluster of them.
type Pole struct {
	// At is the centre of its cluster.
	At ball.Complex
	// Spurious says that a zero all but cancels it, as in a doublet of Froissart.
	Spurious bool

	root, residue ball.Complex
}

// newTransform finds the partial fractions. Q is changed far below the digits that count, to part its multiple roots.
func newTransform(b summer, p, q []ball.Complex) *Transform {
	const clusterBits, doubletBits = 20, 33
	c, t := ball.New(b.meter, 2*b.c.Bits()), &Transform{P: p, Q: q}
	q = slices.Clone(q)
	q[0] = c.Add(q[0], ball.Int(1).Scaled(-3*b.c.Bits()/4))
	t.whole = quotient(c, p, q)
	roots := seq.Map(ball.Isolate(b.meter, func(int) []ball.Complex { return q }), func(r ball.Root) ball.Complex {
		return r.Refine(c.Bits() - b.c.Bits()/2).Midpoint()
	})
	clusters := ball.Classes(len(roots), func(i, j int) bool {
		return b.c.Sub(roots[i], roots[j]).Log2() < roots[i].Log2()-clusterBits
	})
	slopeOfP, slopeOfQ := derivative(c, p), derivative(c, q)
	for _, cluster := range clusters {
		var at ball.Complex
		for _, i := range cluster {
			at = c.Add(at, c.Div(roots[i], ball.Int(len(cluster)))).Midpoint()
		}
		for _, i := range cluster {
			top, slope := c.Eval(p, roots[i]), c.Mul(roots[i], c.Eval(slopeOfP, roots[i]))
			spurious := top.HasZero() || !slope.IsZero() && top.Log2() < slope.Log2()-doubletBits
			t.Poles = append(t.Poles, Pole{at, spurious, roots[i], c.Div(top, c.Eval(slopeOfQ, roots[i])).Midpoint()})
		}
	}
	return t
}

func quotient(c ball.Context, p, q []ball.Complex) []ball.Complex {
	rest, n := slices.Clone(p), len(q)-1
	for i := len(rest) - 1; i >= n; i-- {
		rest[i] = c.Div(rest[i], q[n]).Midpoint()
		for j, z := range q[:n] {
			rest[i-n+j] = c.AddProduct(rest[i-n+j], rest[i].Neg(), z)
		}
	}
	return rest[min(n, len(rest)):]
}

func derivative(c ball.Context, p []ball.Complex) (d []ball.Complex) {
	for i := 1; i < len(p); i++ {
		d = append(d, c.Mul(p[i], ball.Int(i)))
	}
	return d
}

// laplace integrates exp(-u) times the transform at z*u, over u > 0. A pole at u = p gives exp(-p) E1(-p).
func (t *Transform) laplace(b summer, z ball.Complex, rays Rays) (above, below ball.Complex) {
	c := ball.New(b.meter, 2*b.c.Bits())
	var mean ball.Complex
	for i, coeff := range slices.Backward(t.whole) {
		mean = c.AddProduct(coeff, mean, c.Mul(z, ball.Int(i+1)))
	}
	e := newExponentialIntegral(b, ball.BitsFor(b.digits)+48+t.cancellation())
	for _, pole := range t.Poles {
		p, at, weight := c.Div(pole.root, z).Midpoint(), c.Div(pole.At, z).Midpoint(), c.Div(pole.residue, z)
		angle := pole.angle(c, z)
		// The poles of a cluster are all on the side of its centre.
		logarithm := func(c ball.Context) ball.Complex {
			if angle == 0 {
				return c.Log(p)
			}
			return c.Add(c.Log(at.Neg()), c.Log(c.Div(p, at)))
		}
		mean = c.AddProduct(mean, weight, e.at(p.Neg(), logarithm))
		up, down := halfTurns(angle, rays.Above, 1), halfTurns(angle, rays.Below, -1)
		if (up != 0 || down != 0) && !e.isFar(ball.Complex{Re: p.Re}) {
			half := c.Mul(c.Mul(weight, b.c.Exp(p.Neg())), c.Mul(b.c.Pi(), ball.I()))
			above, below = c.AddProduct(above, half, ball.Int(-up)), c.AddProduct(below, half, ball.Int(-down))
		}
	}
	return c.Add(mean, above).Midpoint(), c.Add(mean, below).Midpoint()
}

// cancellation returns the bits by which the largest of the partial fractions exceeds their sum, at 0.
func (t *Transform) cancellation() (bits int) {
	first := slices.IndexFunc(t.P, func(z ball.Complex) bool { return !z.IsZero() })
	for _, p := range t.Poles {
		if !p.residue.IsZero() {
			bits = max(bits, p.residue.Log2()-p.root.Log2()-t.P[first].Log2())
		}
	}
	return bits
}

// An exponentialIntegral evaluates exp(w) E1(w) to some bits.
type exponentialIntegral struct {
	summer
	bits  int
	euler func() ball.Complex
}

func newExponentialIntegral(b summer, bits int) exponentialIntegral {
	e := exponentialIntegral{summer: b, bits: bits}
	// E1(w) = Ein(w) - log(w) - γ is less than exp(-w), so a large w gives Euler's constant.
	e.euler = field.Lazy(func() ball.Complex {
		w := ball.Int(2 * bits)
		c := ball.New(b.meter, 6*bits)
		return c.Sub(entirePart(c, w), c.Log(w))
	})
	return e
}

// isFar reports whether exp(-|w|) is below the last bit, and with it the least term of the asymptotic series.
func (e exponentialIntegral) isFar(w ball.Complex) bool {
	return cmplx.Abs(w.Complex128()) > 0.75*float64(e.bits)
}

// at takes the branch of the logarithm of w.
func (e exponentialIntegral) at(w ball.Complex, logarithm func(ball.Context) ball.Complex) (sum ball.Complex) {
	if e.isFar(w) {
		c := ball.New(e.meter, e.bits+16)
		ratio := c.Inv(w).Midpoint()
		for k, term := 1, ratio; term.Log2() > ratio.Log2()-e.bits && k < e.bits; k++ {
			sum, term = c.Add(sum, term), c.Mul(term, c.Mul(ratio, ball.Int(-k))).Midpoint()
		}
		return sum.Midpoint()
	}
	// The terms grow to exp(|w|), and their sum may be as small as exp(-|w|).
	c := ball.New(e.meter, e.bits+16+int(3*cmplx.Abs(w.Complex128())))
	return c.Mul(c.Exp(w), c.Sub(entirePart(c, w), c.Add(logarithm(c), e.euler()))).Midpoint()
}

// entirePart returns Ein(w), the sum of -(-w)^k/(k k!).
func entirePart(c ball.Context, w ball.Complex) (sum ball.Complex) {
	w = c.Mul(w, ball.Int(1)).Midpoint()
	for k, term := 1, w; k == 1 || term.Log2() > sum.Log2()-c.Bits(); k++ {
		sum = c.Add(sum, c.Div(term, ball.Int(k)))
		term = c.Div(c.Mul(term, w), ball.Int(-k-1)).Midpoint()
	}
	return sum.Midpoint()
}
