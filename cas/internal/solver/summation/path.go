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
// An approximant draws a cut as a string of poles, and scatters others beside it and round a strong branch point. A
// path between those does not converge. So only the poles that an approximant of fewer terms has too count as
// singularities, and the nearest ones.
func chooseRays(c ball.Context, z ball.Complex, t, shorter *Transform) Rays {
	const near, beside = 0.1, 0.25
	ahead := slices.DeleteFunc(slices.Clone(t.Poles), func(p Pole) bool {
		return p.Spurious || math.Abs(p.angle(c, z)) >= math.Pi/2
	})
	slices.SortStableFunc(ahead, func(p, q Pole) int { return c.Sub(c.Abs(p.At), c.Abs(q.At)).Re.Sign() })
	isReal := !slices.ContainsFunc(t.Q, func(x ball.Complex) bool { return !x.IsReal() })
	up, down, blocked, sideUnknown := math.Pi/2, -math.Pi/2, false, false
	for _, p := range ahead {
		angle, distance := p.angle(c, z), math.Abs(math.Sin(p.angle(c, z)))
		moved, isRadial := p.drift(c, z, shorter)
		// Poles slide along a cut that points at the origin. Any other must keep its distance from the path.
		isSettled := moved < near*distance || isRadial && (moved < near || angle != 0)
		if !isSettled && cmplx.Abs(c.Div(p.At, ahead[0].At).Complex128()) > 1+near {
			continue
		}
		isVague := !isSettled && distance < min(beside, moved/near)
		// The poles round a real branch point of a real series come in pairs, on either side of it.
		if axis := (Pole{At: ball.Complex{Re: p.At.Re}}).angle(c, z); isVague && isReal && math.Abs(axis) < beside {
			angle, isVague = axis, false
		}
		switch {
		case angle == 0:
			blocked = true
		case isVague:
			sideUnknown = true
		case angle > 0:
			up = min(up, angle)
		default:
			down = max(down, angle)
		}
	}
	if blocked || sideUnknown && min(up, -down) > beside {
		return Rays{up / 2, down / 2}
	}
	// The wedge of a real series at a real point is symmetric, but for rounding.
	if middle := (up + down) / 2; math.Abs(middle) > 1e-9*(up-down) {
		return Rays{middle, middle}
	}
	return Rays{}
}

// drift returns how far a pole is from the nearest of another approximant, relative to its modulus, and
// whether that has one in the same direction.
func (p Pole) drift(c ball.Context, z ball.Complex, other *Transform) (moved float64, isRadial bool) {
	moved = math.Inf(1)
	for _, q := range other.Poles {
		moved = min(moved, cmplx.Abs(c.Div(q.At, p.At).Complex128()-1))
		isRadial = isRadial || math.Abs(q.angle(c, z)-p.angle(c, z)) < 1e-9
	}
	return moved, isRadial
}

// cross reports whether a path has been turned past a pole.
func (r Rays) cross(c ball.Context, z ball.Complex, t *Transform) bool {
	return slices.ContainsFunc(t.Poles, func(p Pole) bool {
		angle := p.angle(c, z)
		return angle != 0 && min(r.Below, 0) < angle && angle < max(r.Above, 0)
	})
}

// halfTurns returns how often a path winds clockwise round a pole, in halves and beyond the principal value on the
// line. The side is that on which it passes a pole that is in its way.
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
