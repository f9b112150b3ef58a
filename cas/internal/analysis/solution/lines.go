package solution

import (
	"fmt"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/work"
)

// lines has what a solution keeps between its values at balls, as a plot or a quadrature asks for them by the thousand.
type lines struct {
	mu       sync.Mutex
	stations map[string]*station
	// blocked are singular points that the solver has run into, and that no polynomial gives.
	blocked []ball.Complex

	// The entries of one state are asked for in turn.
	last      ball.Complex
	lastBits  int
	lastState *ball.Matrix
}

// A station is an ordinary point, from which rays run to the points that the same straight lines serve.
type station struct {
	point scalar.Scalar
	rays  map[int][]*continuation.Ray // by precision
}

// around encloses the state at every point of z. It is not finite if the line to one of them may be blocked, so it
// is finite only where the solution is analytic.
func (s *Solution) around(c ball.Context, z ball.Complex) *ball.Matrix {
	l := &s.lines
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lastState == nil || l.lastBits != c.Bits() || !l.last.Same(z) {
		state := unbounded(s.size(), 1)
		const grain = 32 // precisions that are close share their steps
		if blocked := catchBlocked(func() { state = s.reach(s.context((c.Bits()/grain+1)*grain), z) }); blocked != nil &&
			blocked.Near.Accuracy() > 128 && z.Accuracy() > 32 && !blocked.Near.Overlaps(z) {
			l.blocked = append(l.blocked, blocked.Near.WithError(blocked.Near.Exponent()-128, blocked.Near.IsReal()))
		}
		l.last, l.lastBits, l.lastState = z, c.Bits(), state
	}
	return l.lastState
}

func (s *Solution) reach(c ball.Context, z ball.Complex) *ball.Matrix {
	unknown, from := unbounded(s.size(), 1), s.origin()
	if !z.IsFinite() {
		return unknown
	}
	if z.IsExact() && !from.Infinite && s.ballOf(c, from.Value).Same(z) || s.isObstacle(c, z) {
		work.Succeeds(func() {
			x := s.midpoint(z)
			unknown = ball.NewMatrix(s.size(), 1, func(i, _ int) (value ball.Complex) {
				value = ball.Unbounded()
				work.Succeeds(func() { value = s.ballOf(c, s.value(s.Alg, i, x)) })
				return value
			})
		})
		return unknown
	}
	at := s.station(c, z)
	if at == nil {
		return unknown
	}
	var state *ball.Matrix
	if !work.Succeeds(func() { state = s.State(c, at.point) }) {
		return unknown
	}
	m, branch := s.follow(c, at, z)
	if m == nil {
		return unknown
	}
	if f, ok := branch.(*functions); ok && !f.branch.IsOffCuts() && f.differs(c, z, func(g scalar.Scalar) ball.Complex {
		return s.Alg.Enclose(g, map[string]ball.Complex{variable: z}, 0, c.Bits())
	}) != nil {
		return unknown
	}
	return m.Mul(c, state)
}

// isObstacle reports whether z is exactly a point that the solver cannot step to.
func (s *Solution) isObstacle(c ball.Context, z ball.Complex) bool {
	return z.IsExact() && slices.ContainsFunc(s.obstacles(), func(o *obstacle) bool { return o.ball(c).Same(z) })
}

// follow returns the transition matrix from a station to z, along one of its rays or a new one.
func (s *Solution) follow(c ball.Context, at *station, z ball.Complex) (*ball.Matrix, continuation.Functions) {
	rays := at.rays[c.Bits()]
	for _, ray := range rays {
		if m, branch := ray.To(z); m != nil {
			return m, branch
		}
	}
	ray := s.form.engine(at.point).Ray(c, numberOf(s.Alg, at.point), numberOf(s.Alg, s.midpoint(z)))
	const kept = 6
	if len(rays) == kept { // the first ones are likely to be the two halves of the real axis
		rays = slices.Delete(rays, 2, 3)
	}
	at.rays[c.Bits()] = append(rays, ray)
	return ray.To(z)
}

// station returns one from which z is reached as it is from the origin, or nil if the line may be blocked.
func (s *Solution) station(c ball.Context, z ball.Complex) *station {
	from, l := s.origin(), &s.lines
	start := s.ballOf(c, from.Value)
	onAxis, passed := z.IsReal() && start.IsReal(), 0
	for _, point := range l.blocked {
		if mayLieOn(c, from, placeOn(c, from, start, z, point)) && !c.Sub(z, start).HasZero() {
			return nil
		}
	}
	isOrdinary := s.IsOrdinary(from)
	for _, o := range s.obstacles() {
		if !isOrdinary && !from.Infinite && s.Alg.Equal(o.point, from.Value) || s.misses(c, from, start, z, o.ball(c)) {
			continue
		}
		if !o.removable() || o.ball(c).Overlaps(z) {
			return nil
		}
		passed++
	}
	key, point := "origin", from.Value
	if !isOrdinary || passed > 0 {
		offset := c.Sub(z, start)
		crossesCut := !from.Infinite && !isOrdinary && offset.Im.Sign() == 0 && offset.Re.Sign() <= 0 &&
			(!offset.IsReal() || offset.HasZero())
		if crossesCut || !onAxis && !s.knowsAll() && !s.isClearFan(c, z) {
			return nil
		}
		key, point = fmt.Sprint(passed, from.Infinite || offset.Re.Sign() > 0), s.midpoint(z)
		if !onAxis {
			return &station{point, map[int][]*continuation.Ray{}}
		}
	}
	if l.stations[key] == nil {
		if !work.Succeeds(func() { s.State(c, point) }) {
			return nil
		}
		if l.stations == nil {
			l.stations = map[string]*station{}
		}
		l.stations[key] = &station{point, map[int][]*continuation.Ray{}}
	}
	return l.stations[key]
}

// misses reports whether no line from the origin to a point of z passes through another ball.
func (s *Solution) misses(c ball.Context, from expand.Point, start, z, other ball.Complex) bool {
	if from.Infinite {
		return !mayLieOn(c, from, placeOn(c, from, start, z, other))
	}
	// Dividing by the distance of the obstacle keeps this finite where z holds the origin.
	beyond := placeOn(c, from, start, other, z)
	return beyond.Im.Sign() != 0 || c.Sub(beyond, ball.Int(1)).Re.Sign() < 0
}

// isClearFan reports whether the solver finds no singular point between the lines from the origin to the points of z.
func (s *Solution) isClearFan(c ball.Context, z ball.Complex) bool {
	from := s.origin()
	return work.Succeeds(func() {
		start, size := s.ballOf(c, from.Value), s.isolation(from)
		inner := c.Add(z, ball.Int(from.Sign()).Scaled(max(-size, z.Exponent())+1))
		if offset := c.Sub(z, start); !from.Infinite {
			inner = c.Add(start, offset.Scaled(min(size-offset.Exponent(), 0)))
		}
		constant := func(z ball.Complex) continuation.Number {
			return continuation.Enclosed(func(ball.Context) ball.Complex { return z })
		}
		s.form.engine(s.midpoint(inner)).Path([]continuation.Number{constant(inner), constant(z)}, 64)
	})
}
