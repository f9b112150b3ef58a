package summation

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Rays are the angles, from the direction of z, of the paths of the two lateral sums. If both are 0, the paths
// part only to pass the poles on that line.
type Rays struct{ Above, Below float64 }

// angle returns that of a pole from the direction of z. It is exactly 0 on that line.
func (p Pole) angle(c ball.Context, z ball.Complex) float64 {
	const angleBits = 64
	u := c.Div(p.At, z).Midpoint()
	if u.Re.Sign() > 0 && u.Im.Below(u.Log2()-angleBits) {
		return 0
	}
	return cmplx.Phase(u.Scaled(-u.Log2()).Complex128())
}

// chooseRays turns the paths as far from the singularities as they can go without crossing one.
//
// An approximant draws a cut as a string of poles, and scatters others beside it. A path between those does not
// converge. So only the poles that an approximant of fewer terms has too count as singularities, and the nearest.
func chooseRays(c ball.Context, z ball.Complex, t, shorter *Transform) Rays {
	const near = 0.1
	ahead := slices.DeleteFunc(slices.Clone(t.Poles), func(p Pole) bool {
		return p.Spurious || math.Abs(p.angle(c, z)) >= math.Pi/2
	})
	slices.SortStableFunc(ahead, func(p, q Pole) int { return c.Sub(c.Abs(p.At), c.Abs(q.At)).Re.Sign() })
	up, down, blocked := math.Pi/2, -math.Pi/2, false
	for _, p := range ahead {
		angle := p.angle(c, z)
		isSettled := slices.ContainsFunc(shorter.Poles, func(q Pole) bool {
			return cmplx.Abs(c.Div(q.At, p.At).Complex128()-1) < near &&
				math.Abs(q.angle(c, z)-angle) <= near*math.Abs(angle)
		})
		switch {
		case !isSettled && cmplx.Abs(c.Div(p.At, ahead[0].At).Complex128()) > 1+near:
		case angle == 0:
			blocked = true
		case angle > 0:
			up = min(up, angle)
		default:
			down = max(down, angle)
		}
	}
	if blocked {
		return Rays{up / 2, down / 2}
	}
	// The wedge of a real series at a real point is symmetric, but for rounding.
	if middle := (up + down) / 2; math.Abs(middle) > 1e-9*(up-down) {
		return Rays{middle, middle}
	}
	return Rays{}
}

// halfTurns returns how often a path winds clockwise round a pole, in halves and beyond the principal value on the line.
// The side is that on which it passes a pole that is in its way.
func halfTurns(angle, ray float64, side int) int {
	switch {
	case angle == 0 && ray == 0:
		return side
	case angle == 0:
		return int(math.Copysign(1, ray))
	case 0 < angle && angle < ray:
		return 2
	case ray < angle && angle < 0:
		return -2
	}
	return 0
}
