package sheets

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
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
func (r *Radius) Same(other *Radius) bool {
	return slices.EqualFunc(r.nearest, other.nearest, func(p, q *point) bool {
		return p.place == q.place && p.periods == q.periods
	})
}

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

// Exact returns a finite radius as an algebraic number, if it is one whose normal form is quick to find.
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
		x, ok := r.modulus(r.nearest[i].place)
		if !ok {
			return x, false
		}
		if !slices.ContainsFunc(tied, func(y scalar.Scalar) bool { return r.a.Same(x, y) }) {
			tied = append(tied, x)
		}
	}
	// To compare the moduli of unrelated roots would take the field of them all.
	if len(tied) > 1 && slices.ContainsFunc(tied, func(x scalar.Scalar) bool {
		return slices.ContainsFunc(r.a.Within(x), func(g *scalar.Generator) bool { return g.Kind == scalar.KindRoot })
	}) {
		return scalar.Scalar{}, false
	}
	return slices.MinFunc(tied, r.a.Compare), true
}
