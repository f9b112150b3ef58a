package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/work"
)

// corners checks a path, and returns its ordinary points with its two ends. Those have an ordinary neighbour.
func (p *Problem) corners(path []expand.Point) (first, last expand.Point, corners []scalar.Scalar) {
	a := p.Alg
	path = slices.CompactFunc(slices.Clone(path), func(x, y expand.Point) bool {
		return x.Equal(a, y) && (!x.Infinite || x.Side == y.Side)
	})
	first, last = path[0], path[len(path)-1]
	for i, at := range path {
		inner := i > 0 && i < len(path)-1
		switch {
		case inner && at.Infinite:
			work.Fail("only the ends of a path can be infinite. Put a large number in the place of %s", p.describe(at))
		case p.IsOrdinary(at):
			corners = append(corners, at.Value)
		case inner:
			p.refuseThrough(at.Value, true)
		}
	}
	for i, at := range path[1:] {
		switch from := path[i]; {
		case !at.Infinite:
			p.requireClear(from, at.Value)
		case !from.Infinite:
			p.requireClear(at, from.Value)
		default:
			p.requireClear(from, scalar.Scalar{})
			p.requireClear(at, scalar.Scalar{})
		}
	}
	// Between two singular ends, some point will do that is no removable one.
	for k := 2; corners == nil && len(path) > 1; k++ {
		var x scalar.Scalar
		switch {
		case first.Infinite && last.Infinite:
			x = scalar.Int(k - 2)
		case first.Infinite:
			x = a.Add(last.Value, scalar.Frac(2*first.Sign(), k))
		case last.Infinite:
			x = a.Add(first.Value, scalar.Frac(2*last.Sign(), k))
		default:
			x = a.Add(first.Value, a.Div(a.Sub(last.Value, first.Value), scalar.Int(k)))
		}
		if p.IsOrdinary(finite(x)) {
			corners = append(corners, x)
		} else if !p.isRemovable(x) {
			p.refuseThrough(x, true)
		}
	}
	return first, last, corners
}

// A route is a path between ordinary points, with the bases at its ends.
type route struct {
	first, last End
	line        []scalar.Scalar
}

// route returns nil for a path that stays at one singular point. The directions are for its two ends.
func (p *Problem) route(path []expand.Point, out, in *scalar.Scalar) *route {
	first, last, corners := p.corners(path)
	if corners == nil {
		return nil
	}
	r := &route{first: p.End(first, corners[0], out), last: p.End(last, corners[len(corners)-1], in)}
	back := append([]scalar.Scalar{r.last.Point}, r.last.Via...)
	slices.Reverse(back)
	r.line = slices.Concat([]scalar.Scalar{r.first.Point}, r.first.Via, corners, back)
	return r
}

// connect returns some combinations of the first basis, which are the columns of a matrix, in the last basis.
func (p *Problem) connect(c ball.Context, r *route, combinations *ball.Matrix) *ball.Matrix {
	if r == nil {
		return combinations
	}
	c = p.context(c.Bits() + 24)
	inverse, ok := r.last.invert(c)
	if !ok {
		return ball.UnboundedMatrix(combinations.Rows, combinations.Cols)
	}
	return inverse.Mul(c, p.Along(c, r.line).Mul(c, r.first.Values(c).MulEntries(c, combinations)))
}

// Transition returns the function that encloses the matrix whose column j is solution j of the first point of a path,
// in the basis of its last. Either may be singular. The direction is as in End.
func (p *Problem) Transition(path []expand.Point, direction *scalar.Scalar) func(ball.Context) *ball.Matrix {
	r := p.route(path, direction, direction)
	return func(c ball.Context) *ball.Matrix { return p.connect(c, r, ball.Identity(p.size())) }
}

// Loop returns the path that goes straight from a base to a small circle round a point, once round that anticlockwise,
// and back. The base may be the point itself. Round infinity the circle is anticlockwise in 1/x.
func (p *Problem) Loop(at, base expand.Point) []expand.Point {
	a, size := p.Alg, p.isolation(at)
	var spoke scalar.Scalar // from the centre to the circle
	turn := a.I()
	switch own := at.Equal(a, base); {
	case at.Infinite:
		// The sides of a square come nearer to the centre than its corners do.
		far := p.powerOfTwo(max(1-size, p.rough(base.Value).Exponent()+1))
		if own {
			at = base
		}
		spoke, turn = a.Add(base.Value, a.Mul(scalar.Int(at.Sign()), a.Mul(far, scalar.Frac(3, 2)))), a.Neg(turn)
	case own || base.Infinite:
		spoke = a.Mul(scalar.Int(base.Sign()), p.powerOfTwo(size))
	default:
		spoke = a.Sub(base.Value, at.Value)
		spoke = a.Mul(spoke, p.powerOfTwo(min(size-p.rough(spoke).Exponent(), 0)))
	}
	path := []expand.Point{base}
	for range 5 {
		path, spoke = append(path, finite(a.Add(at.Value, spoke))), a.Mul(spoke, turn)
	}
	return append(path, base)
}

// Narrow raises the precision until every entry has so many digits, or is 0 as far as can be told.
func Narrow(m *work.Meter, digits int, f func(ball.Context) *ball.Matrix) *ball.Matrix {
	// No entry is known to be 0, so a small one is looked at as closely as if the input had numbers of this length.
	const height = 128
	goal, spare := numeric.Goal{Digits: digits, Height: height}, 16
	const doubt = "the solutions cancel too much along the path"
	return numeric.Prove(m, goal, spare, doubt, func(a *numeric.Attempt) *ball.Matrix {
		result := f(a.Context)
		a.Require(0, result.Data...)
		return result
	})
}
