package wkb

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Profile is the Height of the Balance of a system as a function of ρ, where x = w t^ρ.
//
// It is piecewise linear, and has a corner just where the size of an exponent, or of a difference
// of two, changes its law. Between the scales at which the system has singular points it is convex:
// the sizes are the visible radii of convergence of a differential module on an annulus, whose
// logarithms have convex partial sums.
type Profile struct {
	// Measure gives the height at ρ and the slopes on either side. Pairs whose exponents agree at
	// ρ may be left out, since the lines then still lie below the graph.
	Measure func(rho number.Rat) (height, left, right number.Rat)
	// Singular are the positive scales of singular points, ascending.
	Singular []number.Rat
	// Final is the slope for large ρ.
	Final number.Rat
}

// A tangent touches the profile from below.
type tangent struct{ at, height, slope number.Rat }

func (l tangent) value(rho number.Rat) number.Rat { return l.height.Add(l.slope.Mul(rho.Sub(l.at))) }

// farthest bounds the search for the last corner.
const farthest = 1 << 12

// Stretchings returns the positive corners and the singular scales, ascending.
func (p Profile) Stretchings() []number.Rat {
	height, _, right := p.Measure(number.Rat{})
	from := tangent{height: height, slope: right}
	var found []number.Rat
	for _, rho := range p.Singular {
		height, left, right := p.Measure(rho)
		found = append(append(found, p.corners(from, tangent{rho, height, left})...), rho)
		from = tangent{rho, height, right}
	}
	for !from.slope.Equal(p.Final) {
		rho := from.at.Floor().Mul(number.Int(2)).Add(number.Int(1))
		if rho.Cmp(number.Int(farthest)) > 0 {
			work.FailAs(work.ErrUndecided, "cannot decide where the balance last changes: it is beyond the stretch %d", farthest)
		}
		to := p.touch(rho)
		found, from = append(found, p.corners(from, to)...), to
	}
	return slices.CompactFunc(slices.DeleteFunc(found, number.Rat.IsZero), number.Rat.Equal)
}

func (p Profile) touch(rho number.Rat) tangent {
	height, _, right := p.Measure(rho)
	return tangent{rho, height, right}
}

// corners returns those from one tangent to a later one. Where the two cross, either the graph has
// its only corner between them, or it lies above and gives a new tangent.
func (p Profile) corners(a, b tangent) []number.Rat {
	gap := a.height.Sub(b.value(a.at))
	if gap.Sign() < 0 || b.height.Cmp(a.value(b.at)) < 0 {
		work.FailAs(work.ErrUndecided, "cannot decide how the balance changes between the stretches %v and %v, where the coefficients are not regular", a.at, b.at)
	}
	if a.slope.Equal(b.slope) {
		return nil
	}
	rho := a.at.Add(gap.Div(b.slope.Sub(a.slope)))
	if rho.Equal(a.at) || rho.Equal(b.at) {
		return []number.Rat{rho}
	}
	middle := p.touch(rho)
	if middle.height.Equal(a.value(rho)) {
		return []number.Rat{rho}
	}
	return append(p.corners(a, middle), p.corners(middle, b)...)
}
