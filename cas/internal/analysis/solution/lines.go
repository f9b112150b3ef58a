package solution

import (
	"fmt"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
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
	// rim bounds each entry of the state on a circle round a singular start, once that is needed.
	rim []int

	// The entries of one state are asked for in turn.
	last      ball.Complex
	lastBits  int
	lastState entries
}

// entries gives those of a state. It is nil if nothing is known of them.
type entries func(i int) ball.Complex

// A station is an ordinary point, from which rays run to the points that the same straight lines serve.
type station struct {
	point scalar.Scalar
	rays  map[int][]*continuation.Ray // by precision
}

// around encloses an entry of the state at every point of z. It is not finite if the line to one of them may be
// blocked, so it is finite only where the solution is analytic.
func (s *Solution) around(c ball.Context, z ball.Complex, i int) ball.Complex {
	l := &s.lines
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lastBits != c.Bits() || !l.last.Same(z) {
		const grain = 32 // precisions that are close share their steps
		var state entries
		blocked := catchBlocked(func() { state = s.reach(s.context((c.Bits()/grain+1)*grain), z) })
		if blocked != nil && blocked.Near.Accuracy() > 128 && z.Accuracy() > 32 && !blocked.Near.Overlaps(z) {
			l.blocked = append(l.blocked, blocked.Near.WithError(blocked.Near.Exponent()-128, blocked.Near.IsReal()))
		}
		l.last, l.lastBits, l.lastState = z, c.Bits(), state
	}
	if l.lastState == nil {
		return ball.Unbounded()
	}
	return l.lastState(i)
}

func (s *Solution) reach(c ball.Context, z ball.Complex) entries {
	from := s.origin()
	switch start := s.ballOf(c, from.Value); {
	case !z.IsFinite():
		return nil
	case z.IsExact() && !from.Infinite && start.Same(z) || s.isObstacle(c, z):
		return func(i int) ball.Complex {
			value := ball.Unbounded()
			work.Succeeds(func() { value = s.ballOf(c, s.value(s.Alg, i, s.midpoint(z))) })
			return value
		}
	case !from.Infinite && start.Overlaps(z) && !s.IsOrdinary(from):
		return s.overStart(c, z)
	}
	at := s.station(c, z)
	if at == nil {
		return nil
	}
	state, branch := s.follow(c, at, z)
	if f, ok := branch.(*functions); ok && !f.branch.IsOffCuts() && f.differs(c, z, func(g scalar.Scalar) ball.Complex {
		return s.Alg.Enclose(g, map[string]ball.Complex{variable: z}, 0, c.Bits())
	}) != nil {
		return nil
	}
	return state
}

// startsWhole reports whether the solution has only whole powers at its singular start, and so no cut there. With
// analytic, they must not be negative.
func (s *Solution) startsWhole(analytic bool) bool {
	l := s.local(s.At)
	for j, f := range l.first {
		n, whole := f.Exponent.Int()
		if !s.Coefficients[j].IsPlainZero() && (!whole || f.Logs > 0 || analytic && n < 0) {
			return false
		}
	}
	return l.near.Ramification == 1 && l.near.At.Side == expand.Both && !l.isIrregular()
}

// overStart encloses the state on a ball that holds a singular start, if the solution is analytic there. By Schwarz's
// lemma, it leaves its value there by at most 2M|z - a|/R, if it is at most M on the circle of radius R.
func (s *Solution) overStart(c ball.Context, z ball.Complex) entries {
	size, start := s.isolation(s.At), s.ballOf(c, s.At.Value)
	ratio := c.Sub(z, start).Exponent() - size
	if ratio > 0 || !s.startsWhole(true) {
		return nil
	}
	if s.lines.rim == nil {
		const arcs = 64 // each is within a sixteenth of the radius of its middle
		low, rim := s.context(64), slices.Repeat([]int{ball.Negligible}, s.size())
		for k := range arcs {
			turn := low.Exp(low.Mul(ball.I(), low.Mul(low.Pi(), low.Rat(number.Frac(2*k+1, arcs)))))
			state := s.reach(low, low.Add(start, turn.WithError(-4, false).Scaled(size)))
			if state == nil {
				return nil
			}
			for i := range rim {
				rim[i] = max(rim[i], state(i).Exponent())
			}
		}
		s.lines.rim = rim
	}
	rim := s.lines.rim
	return func(i int) ball.Complex {
		return s.ballOf(c, s.value(s.Alg, i, s.At.Value)).WithError(rim[i]+ratio+1, false)
	}
}

// isObstacle reports whether z is exactly a point that the solver cannot step to.
func (s *Solution) isObstacle(c ball.Context, z ball.Complex) bool {
	return z.IsExact() && slices.ContainsFunc(s.obstacles(), func(o *obstacle) bool { return o.ball(c).Same(z) })
}

// follow returns the state at z, by one of the rays of a station or a new one.
func (s *Solution) follow(c ball.Context, at *station, z ball.Complex) (entries, continuation.Functions) {
	rays := at.rays[c.Bits()]
	for _, ray := range rays {
		if state, branch := ray.To(z); state != nil {
			return state, branch
		}
	}
	var start *ball.Matrix
	if !work.Succeeds(func() { start = s.State(c, at.point) }) {
		return nil, nil
	}
	ray := s.form.engine(at.point).Ray(c, numberOf(s.Alg, at.point), numberOf(s.Alg, s.midpoint(z)), start)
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
			!offset.IsReal() && !s.startsWhole(false)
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
