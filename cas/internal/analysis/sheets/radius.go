package sheets

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Radius is the least modulus of some singular points.
type Radius struct {
	chart
	nearest []*point
}

// IsInfinite reports whether the series converges everywhere.
func (r *Radius) IsInfinite() bool { return len(r.nearest) == 0 }

// Same reports whether two radii are set by the same points.
func (r *Radius) Same(other *Radius) bool { return slices.Equal(r.nearest, other.nearest) }

// Points returns the singular points on the circle, and any that are too close to it to tell.
func (r *Radius) Points() []ball.Complex {
	return seq.Map(r.nearest, func(p *point) ball.Complex { return p.u })
}

// Float64 returns the radius roughly. It may be infinite.
func (r *Radius) Float64() float64 {
	if r.IsInfinite() {
		return math.Inf(1)
	}
	return r.nearest[0].size.Re.Float64()
}

// Ball encloses a finite radius to about so many bits.
func (r *Radius) Ball(bits int) ball.Complex {
	c, sizes := ball.New(r.a.Meter(), bits+16), r.sizes(bits)
	least := slices.MinFunc(sizes, func(x, y ball.Complex) int { return compareCentres(c, x, y) }).Re
	for _, size := range sizes {
		least = least.Plus(size.Re.Radius())
	}
	return ball.Complex{Re: least}
}

func (r *Radius) sizes(bits int) []ball.Complex {
	return seq.Map(r.nearest, func(p *point) ball.Complex {
		for more := bits + 8; ; more *= 2 {
			c := ball.New(r.a.Meter(), more+16)
			if size := c.Abs(r.fromCurve(c, p.Ball(more), p.periods)); size.Accuracy() > bits {
				return size
			}
		}
	})
}

// mostDegree is the highest degree of a singular point whose modulus is given exactly. That of the modulus is about
// its square, and to bring it to its normal form would soon cost more than all the rest.
const mostDegree = 60

// Exact returns a finite radius as an algebraic number, if it is one of moderate degree.
func (r *Radius) Exact() (scalar.Scalar, bool) {
	const bits = 256
	if r.isPeriodic() {
		return scalar.Scalar{}, false
	}
	var tied []scalar.Scalar
	least := r.Ball(bits)
	for i, size := range r.sizes(bits) {
		if !size.Overlaps(least) {
			continue
		}
		x, ok := modulus(r.a, r.nearest[i].place)
		if !ok {
			return x, false
		}
		if !slices.ContainsFunc(tied, func(y scalar.Scalar) bool { return r.a.Same(x, y) }) {
			tied = append(tied, x)
		}
	}
	return slices.MinFunc(tied, r.a.Compare), true
}

// modulus returns |t|. Where t is a root of f(t^step), it is taken from the root of f. That has a lower degree, and is
// the same for all the points that a symmetry of the matrix puts on one circle.
func modulus(a *scalar.Algebra, p place) (scalar.Scalar, bool) {
	coeffs, step := deflated(p.Factor)
	frame := a.Frame(coeffs...)
	power := func(c ball.Context) ball.Complex { return c.PowInt(p.Ball(c.Bits()), step) }
	factors := seq.Map(field.Factor(frame.Field(), frame.InAll(coeffs)), func(f field.PolyPower) []scalar.Scalar {
		return frame.OutAll(f.Base)
	})
	coeffs, more := deflated(only(a, factors, func(c ball.Context, f []scalar.Scalar) bool {
		return c.Eval(seq.Map(f, a.Encloser(c)), power(c)).HasZero()
	}))
	step *= more
	if degree := len(coeffs) - 1; degree > 2 && degree*step > mostDegree {
		return scalar.Scalar{}, false
	}
	known := map[int]ball.Complex{}
	root := only(a, a.Roots(a.FromCoeffs(coeffs, variable), variable), func(c ball.Context, x scalar.Scalar) bool {
		if _, ok := known[c.Bits()]; !ok {
			known[c.Bits()] = power(c)
		}
		return a.Encloser(c)(x).Overlaps(known[c.Bits()])
	})
	return a.PowRat(a.Abs(root), number.Frac(1, step)), true
}

// deflated writes a polynomial as f(t^step), with the greatest step.
func deflated(coeffs []scalar.Scalar) (f []scalar.Scalar, step int) {
	for i, c := range coeffs {
		if !c.IsPlainZero() {
			step = number.GCDInt(step, i)
		}
	}
	for i := 0; i < len(coeffs); i += step {
		f = append(f, coeffs[i])
	}
	return f, step
}

// only returns the one item that passes a test at every precision.
func only[T any](a *scalar.Algebra, items []T, test func(ball.Context, T) bool) T {
	for bits := 32; len(items) > 1; bits *= 2 {
		c := ball.New(a.Meter(), bits)
		items = slices.DeleteFunc(items, func(item T) bool { return !test(c, item) })
	}
	return items[0]
}
