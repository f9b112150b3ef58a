package sheets

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Route is a choice of paths. Every route gives the same radii.
type Route int

// The routes. The second comes to each point from its other side, and goes round it even where that is not needed.
const (
	Direct Route = iota
	Roundabout
)

// Radii returns the radius of convergence of each germ.
func (v *Cover) Radii(germs Germs, route Route) []*Radius {
	known, starts := map[*ball.Root]*Radius{}, v.starts(germs)
	radii := make([]*Radius, len(starts))
	for i, st := range starts {
		if known[st.root()] == nil {
			v.a.Meter().Report("radii", i, len(starts))
			st.holdsLevel = true
			// The sheets of a cycle are one series in a root of u.
			cycle := st.cycle()
			r := st.radius(cycle, route)
			for _, index := range cycle {
				known[&st.fibre[index]] = r
			}
		}
		radii[i] = known[st.root()]
	}
	return radii
}

// A station is a point inside the disc of convergence, with the sheets of a cycle over it.
type station struct {
	u      ball.Complex
	sheets []ball.Sheet
}

func (s *surface) context() ball.Context { return ball.New(s.a.Meter(), s.bits+64) }

func (st start) radius(cycle []int, route Route) *Radius {
	for {
		if nearest, ok := st.nearestSingular(cycle, route); ok {
			return &Radius{chart: st.chart, nearest: nearest}
		}
		st.locate()
	}
}

// nearestSingular returns the singular points that may be the nearest. It reports false if it needs more bits.
//
// Within the disc all paths give the same sheets, so each point is approached from the nearest station so far.
func (st start) nearestSingular(cycle []int, route Route) (nearest []*point, ok bool) {
	c, stations := st.context(), []station{{st.u, seq.Map(cycle, st.sheet)}}
	for i, p := range st.points {
		if p.size.Re.Float64() > st.horizon || nearest != nil && c.Sub(p.size, nearest[0].size).Re.Sign() > 0 {
			break
		}
		room := st.clearance(c, p.u, p)
		if slices.ContainsFunc(st.points, func(q *point) bool {
			return (q == p || q.size.Overlaps(p.size)) && !q.size.Re.Radius().Below(room-24)
		}) {
			return nil, false
		}
		singular := st.degree() == 1
		if !singular {
			from := slices.MinFunc(stations, func(x, y station) int {
				return compareCentres(c, c.Abs(c.Sub(x.u, p.u)), c.Abs(c.Sub(y.u, p.u)))
			})
			here := st.travel(c, from, approach(c, p, room-2, i, route), room-12)
			stations = append(stations, here)
			singular = slices.ContainsFunc(here.sheets, func(y ball.Sheet) bool { return st.isSingular(y, p, route) })
		}
		if singular {
			nearest = append(nearest, p)
			if p.kind == Meeting {
				p.kind = Branch
			}
		}
	}
	return nearest, true
}

// clearance returns an e for which the centre, and every point but one, is farther than 2^e from u. In so small
// a disc the chart is close to linear.
func (s *surface) clearance(c ball.Context, u ball.Complex, but *point) int {
	e := u.Log2() - 2
	if s.isPeriodic() {
		e = min(e, -s.scale()-2)
	}
	for _, q := range s.points {
		if q != but {
			e = min(e, c.Sub(q.u, u).Log2()-2)
		}
	}
	return e
}

// approach returns a u at the distance 2^e from a point, and nearer to the centre. Its direction follows no
// symmetry, so that the line to it misses the other points.
func approach(c ball.Context, p *point, e, count int, route Route) ball.Complex {
	_, spread := math.Modf(float64(count+1) * math.Phi)
	slope := number.Frac(int(256*(1+spread)), 1024)
	if route == Roundabout {
		slope = slope.Neg()
	}
	direction := c.Mul(c.Div(p.u, p.size), c.Add(ball.Int(1), c.Mul(ball.I(), c.Rat(slope))))
	return c.Sub(p.u, direction.Scaled(e))
}

// travel continues the sheets of a station along a straight line, to within 2^e of a point.
func (s *surface) travel(c ball.Context, from station, to ball.Complex, e int) station {
	move := func(u ball.Complex, e int) {
		t := s.toCurve(c, u, e)
		from = station{u, seq.Map(from.sheets, func(y ball.Sheet) ball.Sheet { return y.MoveTo(t) })}
	}
	// The image of the line is curved, and a chord can stand for it only where no point is near.
	for s.isPeriodic() {
		rest, room := c.Sub(to, from.u), s.clearance(c, from.u, nil)
		if rest.Log2() < room {
			break
		}
		move(c.Add(from.u, rest.Scaled(room-1-rest.Log2())).Midpoint(), min(e, room-12))
	}
	move(to, e)
	return from
}

// isSingular takes a sheet so near to a point that a circle through it holds no other.
func (s *surface) isSingular(y ball.Sheet, p *point, route Route) bool {
	const halvings = 4
	c := s.context()
	for i := 0; route == Direct && i < halvings; i++ {
		if y.Reaches(p.t) {
			return false
		}
		y = towards(c, y, p.t)
	}
	centre := p.t.OnGrid(c.Sub(y.At, p.t).Log2() - 10)
	return !turned(c, y, centre).Value().Overlaps(y.Value()) || p.bounded < s.degree() && s.isUnbounded(y, p)
}

// towards moves a sheet half the way to t.
func towards(c ball.Context, y ball.Sheet, t ball.Complex) ball.Sheet {
	half := c.Sub(t, y.At).Scaled(-1)
	return y.MoveTo(c.Add(y.At, half).OnGrid(half.Log2() - 10))
}

// turned continues a sheet once round a square about an exact point.
func turned(c ball.Context, y ball.Sheet, centre ball.Complex) ball.Sheet {
	home, arm := y.At, c.Sub(y.At, centre)
	for range 3 {
		arm = c.Mul(arm, ball.I())
		y = y.MoveTo(c.Add(centre, arm).OnGrid(arm.Log2() - 12))
	}
	return y.MoveTo(home)
}

// isUnbounded decides whether a sheet that does not branch at a point has a pole there.
//
// Close to the point, the first coefficient that does not vanish at it outweighs the others on a circle |λ| = M. The
// sheets that stay finite are then inside that circle, and the others are outside (Rouché).
func (s *surface) isUnbounded(y ball.Sheet, p *point) bool {
	if p.bounded == 0 {
		return true
	}
	for bits := s.bits; ; bits *= 2 {
		c, t := ball.New(s.a.Meter(), bits+64), p.Ball(bits)
		coeffs, circle := s.over(c, t), ball.Int(1)
		for _, z := range coeffs[:p.bounded] {
			circle = c.Add(circle, c.Abs(c.Div(z, coeffs[p.bounded])).Scaled(1))
		}
		circle = ball.Int(1).Scaled(circle.Log2())
		for !coeffs[p.bounded].HasZero() && c.Sub(y.At, t).Accuracy() > 16 && c.Sub(y.At, t).Log2() > -bits {
			sizes := seq.Map(s.over(c, c.Add(t, ball.Disc(c.Sub(y.At, t)))), c.Abs)
			sizes[p.bounded] = sizes[p.bounded].Neg()
			if side := c.Sub(c.Abs(y.Value()), circle).Re.Sign(); side != 0 && c.Eval(sizes, circle).Re.Sign() < 0 {
				return side > 0
			}
			y = towards(c, y, t)
		}
	}
}
