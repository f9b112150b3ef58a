package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Known value is that of an entry of the state at a point, or its limit there.
type Known struct {
	At    expand.Point
	Entry int
	Value scalar.Scalar
}

func (s *Solution) known(i int, at expand.Point) *Known {
	for k, known := range s.Known {
		if known.Entry == i && s.Path == nil && known.At.Infinite == at.Infinite &&
			(at.Infinite && at.Sign() == known.At.Sign() || !at.Infinite && s.Alg.Same(at.Value, known.At.Value)) {
			return &s.Known[k]
		}
	}
	return nil
}

// A Shooting is a solution that conditions fix, as a combination of some that start at one of their points.
type Shooting struct {
	Members []*Solution
	Weights []scalar.Scalar
	Det     scalar.Scalar // of the conditions
	// Whole is that combination as one solution, if the weights are numbers.
	Whole Definition
}

// Shoot solves conditions at several points, or at a singular one. The points are numbers, and are joined by straight
// lines. The problem is homogeneous, or else plain is its homogeneous part.
func (p *Problem) Shoot(plain *Problem, conditions []equation.Condition,
	names func(*Problem, Definition) Names) *Shooting {
	a, f := p.Alg, &fit{a: p.Alg}
	points := equation.Points(a, conditions)
	start := p.startAmong(points)
	for _, at := range points {
		p.requireJoined(start, at)
	}
	shot := &Shooting{}
	add := func(q *Problem, d Definition) {
		d = q.Aimed(d)
		shot.Members = append(shot.Members, q.Solution(d, names(q, d)))
	}
	if p.isEnd(start) {
		for _, unit := range linear.Identity(p.size()) {
			add(p, Definition{At: start, Coefficients: unit})
		}
		add(p, Definition{At: start, Coefficients: make([]scalar.Scalar, p.size())})
		f.rows = p.local(start).driverEquations()
	} else {
		for _, unit := range linear.Identity(p.order()) {
			add(plain, plain.Starting(start.Value, unit))
		}
		add(p, p.Starting(start.Value, make([]scalar.Scalar, p.order())))
	}
	for _, c := range conditions {
		f.impose(c, shot.read)
	}
	shot.Weights, shot.Det = f.solve()
	shot.Weights = append(shot.Weights, scalar.Int(1))

	if n := len(shot.Members) - 1; p.isEnd(start) {
		shot.Whole = p.Aimed(Definition{At: start, Coefficients: shot.Weights[:n], Driven: p.Drivers != nil})
		// The conjugate of the only solution of a real problem is a solution too.
		shot.Whole.Real = start.Infinite && p.form.functions == nil && areReal(a, conditions)
	} else {
		shot.Whole = p.Starting(start.Value, shot.Weights[:n])
	}
	for _, c := range conditions {
		for _, t := range c.Terms {
			shot.settle(p, t)
		}
	}
	return shot
}

// startAmong prefers a singular point, since only there can it be exact in which terms cancel. Of two ordinary ones it
// takes that from which the Wronskian shrinks, as it does away from a boundary layer. The other way, digits cancel.
func (p *Problem) startAmong(points []expand.Point) expand.Point {
	if i := slices.IndexFunc(points, p.isEnd); i >= 0 {
		return points[i]
	}
	a, first, last := p.Alg, points[0], points[len(points)-1]
	var trace scalar.Scalar
	for i, row := range p.Eq.Rows[:p.order()] {
		trace = a.Add(trace, row[i])
	}
	c, middle := p.context(64), p.rough(a.Add(first.Value, last.Value)).Scaled(-1)
	rate := a.Enclose(trace, map[string]ball.Complex{p.Eq.Symbol: middle}, 0, 64)
	if rate.IsFinite() && c.Mul(rate, p.rough(a.Sub(last.Value, first.Value))).Re.Sign() > 0 {
		return last
	}
	return first
}

func areReal(a *scalar.Algebra, conditions []equation.Condition) bool {
	all := true
	for _, c := range conditions {
		c.Map(func(x scalar.Scalar) scalar.Scalar {
			all = all && a.IsConstant(x) && a.MayBeReal(x)
			return x
		})
	}
	return all
}

// requireJoined fails if a singular point lies between two points of conditions.
func (p *Problem) requireJoined(from, to expand.Point) {
	var met []*obstacle
	switch {
	case !to.Infinite:
		met = p.between(from, to.Value)
	case !from.Infinite:
		met = p.between(to, from.Value)
	}
	for _, o := range met {
		if !o.removable() {
			work.Fail("the singular point %s lies between the conditions at %s and %s, so they are not on one solution",
				p.Alg.Brief(o.point), p.describe(from), p.describe(to))
		}
	}
}

// isEnd reports whether a condition at a point is one on limits.
func (p *Problem) isEnd(at expand.Point) bool { return at.Infinite || !p.IsRegular(at.Value) }

// Aimed gives a solution a direction beside the real axis, if its Borel sum differs on the two sides of that. The
// conditions make up for the difference.
func (p *Problem) Aimed(d Definition) Definition {
	r, s := p.irregularAt(d.At), &Solution{Problem: p, Definition: d}
	if r != nil && !work.Succeeds(func() { s.aim(d.At) }) {
		after, _ := r.beside(scalar.Scalar{})
		d.Direction = &after
	}
	return d
}

// read returns the behaviour of an entry of each member at a point.
func (shot *Shooting) read(at expand.Point, entry int) table {
	return seq.Map(shot.Members, func(s *Solution) behaviour {
		switch {
		case s.IsZero():
			return behaviour{}
		case !s.isEnd(at):
			return constantly(s.value(s.Alg, entry, at.Value))
		}
		side, direction := s.arrival(at)
		return s.local(side).growths(entry, direction).combined(s.Alg, s.partsAt(side))
	})
}

// partsAt is asymptoticParts, but keeps the sums that the solution starts with.
func (s *Solution) partsAt(at expand.Point) []scalar.Scalar {
	if s.startsAt(at) {
		return s.Coefficients
	}
	return s.asymptoticParts(at)
}

// settle records the value of a term of a condition, which the members give exactly. At a singular point that is also
// the proof that the growing solutions have cancelled, of which only the first terms were imposed.
func (shot *Shooting) settle(p *Problem, t equation.Term) {
	a := p.Alg
	known := Known{At: t.At, Entry: t.Entry}
	if !p.isEnd(t.At) {
		known.Value = shot.read(t.At, t.Entry).combined(a, shot.Weights).limit(a, "")
	} else {
		side, direction := shot.Members[0].arrival(t.At)
		parts := make([]scalar.Scalar, p.size())
		for k, s := range shot.Members {
			for j, x := range s.partsAt(side) {
				parts[j] = a.Add(parts[j], a.Mul(shot.Weights[k], x))
			}
		}
		known.Value = p.local(side).growths(t.Entry, direction).combined(a, parts).limit(a, p.describe(t.At))
	}
	shot.Whole.Known = append(shot.Whole.Known, known)
}
