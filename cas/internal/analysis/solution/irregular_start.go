package solution

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// used says which formal solutions take part.
func (s *Solution) used() []bool {
	return seq.Map(s.Coefficients, func(c scalar.Scalar) bool { return !c.IsPlainZero() })
}

// aim returns the direction of the Borel sums at the start, moved aside if it is singular only for solutions that take
// no part. It is nil unless the start is irregular.
func (s *Solution) aim(start expand.Point) *scalar.Scalar {
	r := s.irregularAt(start)
	if r == nil {
		return nil
	}
	var angle scalar.Scalar
	if s.Direction != nil {
		angle = *s.Direction
	}
	angle = r.clear(angle, s.used())
	return &angle
}

// routeTo returns the route of the solution to a point, where the direction is as in End.
func (s *Solution) routeTo(at expand.Point, direction *scalar.Scalar) *route {
	path, aim := s.pathTo(at), s.Aim
	// Coefficients with a branch point may have other formal solutions on the side by which the path leaves.
	if aim != nil && s.form.functions != nil {
		if first, _, corners := s.corners(path); corners != nil {
			aim = s.aim(s.Facing(first, corners[0]))
		}
	}
	return s.route(path, aim, direction)
}

// keepsSums reports whether the solution has the coefficients that it was given in the sums of another direction too.
func (s *Solution) keepsSums(direction *scalar.Scalar) bool {
	r := s.irregularAt(s.At)
	if r == nil || direction == nil {
		return true
	}
	_, jumps := r.Jumps(r.gapOf(*s.Aim), r.gapOf(r.clear(*direction, s.used())), s.used())
	return !jumps
}

// redirected returns the coefficients of the solution in the sums of another direction at its start.
func (s *Solution) redirected(direction scalar.Scalar) func(ball.Context) *ball.Matrix {
	r := s.irregularAt(s.At)
	from, to := r.gapOf(*s.Aim), r.gapOf(direction)
	return func(c ball.Context) *ball.Matrix { return r.sums.Change(c, from, to).MulEntries(c, s.Column(c)) }
}

// asymptoticParts returns the coefficients of the solution in a basis that is asymptotic to the formal solutions at a
// point, on the line by which it arrives. If that is a singular direction, the sums on either side are.
func (s *Solution) asymptoticParts(at expand.Point) []scalar.Scalar {
	r := s.irregularAt(at)
	if r == nil || len(r.Directions) == 0 {
		return s.Connection(at, nil)
	}
	_, line := s.arrival(at)
	angle := s.Alg.Arg(line)
	if _, singular := r.locate(angle); singular {
		after, before := r.beside(angle)
		angle = after
		if s.startsAt(at) && s.keepsSums(&before) {
			angle = before
		}
	} else if !s.startsAt(at) {
		return s.Connection(at, nil)
	}
	return s.Connection(at, &angle)
}
