package continuation

import (
	"fmt"
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// Blocked is the failure of a path that comes too near to a singular point to be told from one that meets it.
type Blocked struct{ Near ball.Complex }

func (b *Blocked) Error() string {
	return fmt.Sprintf("the path meets a singular point near %.6g", b.Near.Complex128())
}

// A walk covers straight lines with discs.
//
// The centres are short dyadic numbers beside the line. Each disc has a foot on the line, which lies in the disc
// before it too. So the line and the chain of centres pass every singular point on the same side.
type walk struct {
	*Equation
	limit float64 // on μ
	discs []*disc
}

// A line is the points from + s*(to - from).
type line struct{ from, to Number }

// ends returns the start and the direction, to a small part of the radius of a level if they allow it.
func (w *walk) ends(l line, level int) (c ball.Context, start, direction ball.Complex) {
	low := w.context(64)
	c = w.context(64 + max(l.from.Ball(low).Exponent(), l.to.Ball(low).Exponent(), level>>1) - level>>1)
	start = l.from.Ball(c)
	return c, start, c.Sub(l.to.Ball(c), start)
}

// point returns the point of an exact s.
func (w *walk) point(l line, s ball.Complex) Number {
	return Enclosed(func(c ball.Context) ball.Complex {
		c = w.context(c.Bits() + max(s.Exponent(), 0))
		start := l.from.Ball(c)
		return c.Add(start, c.Mul(s, c.Sub(l.to.Ball(c), start)))
	})
}

// locate encloses x to a small part of the radius of a level, if x allows it.
func (w *walk) locate(x Number, level int) ball.Complex {
	z := x.Ball(w.context(64))
	if lacking := z.RadiusExponent() - (level>>1 - 24); lacking > 0 && z.IsFinite() {
		return x.Ball(w.context(96 + lacking))
	}
	return z
}

func (w *walk) last() *disc { return w.discs[len(w.discs)-1] }

// depth is the number of halvings after which a disc is taken to be stuck at a singular point. The callers know the
// singular points of polynomials, and have kept clear of them.
func (w *walk) depth() int {
	if w.functions != nil {
		return 256
	}
	return 1 << 16
}

// add appends a disc with the given foot, which is within the last. Its level is at most top, where a line of the
// level of scale is being followed.
func (w *walk) add(foot Number, top, scale int) {
	work.Within(float64(len(w.discs)+1), w.meter.Limits().Order, "order", "the number of steps along the path")
	w.meter.Report("steps planned", len(w.discs), 0)
	var previous *disc
	guess, floor := top, min(scale, 0)-2*w.depth()
	if len(w.discs) > 0 {
		previous = w.last()
		guess = previous.level
	}
	for grid := guess>>1 - 1; ; grid-- {
		z := w.locate(foot, 2*grid)
		if z.RadiusExponent() > grid+2 || 2*grid < floor {
			work.Throw(&Blocked{z})
		}
		d := &disc{Equation: w.Equation, centre: z.OnGrid(grid), branch: w.functions}
		if previous != nil {
			if previous.distance(d.centre) > stretch {
				continue
			}
			if d.branch != nil {
				d.branch = previous.branch.Continued(w.context(64+2*length(d.centre)), d.centre)
			}
		}
		// A disc that is too small to hold its foot is of no use, so the search ends there.
		least := floor
		if !d.offset(z).IsZero() {
			least = max(floor, levelAbove(d.offset(z).Scaled(1)))
		}
		if least <= top && d.choose(guess, least, top, w.limit) {
			w.discs = append(w.discs, d)
			return
		}
		if least == floor {
			work.Throw(&Blocked{z})
		}
		guess, grid = min(guess, least), min(grid, least>>1-1)-(top>>1-grid)/8
	}
}

// forward returns the s of the point where a line leaves the last disc.
func (w *walk) forward(l line) ball.Complex {
	d := w.last()
	c, start, direction := w.ends(l, d.level)
	direction = direction.Midpoint()
	place := c.Div(c.Sub(d.centre, start.Midpoint()), direction)
	radius := c.Div(d.radius(), c.Abs(direction))
	aside := c.Div(ball.Complex{Re: place.Im}, radius).Re.Float64()
	ahead := ball.Int(int(1024 * math.Sqrt(max(1-aside*aside, 0.5)))).Scaled(-10)
	return c.Add(ball.Complex{Re: place.Re}, c.Mul(radius, ahead)).Midpoint()
}

// holds reports whether x is within the last disc, with room to spare for rounding it.
func (w *walk) holds(x Number) bool {
	return w.last().distance(w.locate(x, w.last().level)) <= (1+stretch)/2
}

// advance adds the next disc along a line, and returns the s of its foot.
func (w *walk) advance(l line, top, scale int) ball.Complex {
	s := w.forward(l)
	for range 3 { // a line whose end is a wide ball needs more room
		if foot := w.point(l, s); w.holds(foot) {
			w.add(foot, min(top, w.last().level+4), scale)
			return s
		}
		c, _, direction := w.ends(l, w.last().level)
		s = c.Sub(s, c.Div(w.last().radius(), c.Abs(direction.Midpoint())).Scaled(-3)).Midpoint()
	}
	work.Throw(&Blocked{w.last().centre})
	return s
}

// extent returns the level of the length of a line. One whose ends cannot be told apart counts as very short.
func (w *walk) extent(l line) int {
	for level := 0; ; level = 2*level - 64 {
		_, _, direction := w.ends(l, level)
		if direction.IsZero() {
			return 0
		}
		if !direction.IsFinite() {
			work.Throw(&Blocked{direction})
		}
		if !direction.HasZero() || level < -1000 {
			return levelAbove(direction)
		}
	}
}

// follow covers a line, which starts in the last disc if there is one.
func (w *walk) follow(l line) {
	scale := w.extent(l)
	if len(w.discs) == 0 {
		w.add(l.from, scale+1, scale)
	} else if !w.holds(l.to) {
		w.add(l.from, min(scale+1, w.last().level+4), scale)
	}
	for !w.holds(l.to) {
		if s := w.advance(l, scale+1, scale); s.Re.Float64() > 1 && !w.holds(l.to) {
			work.Throw(&Blocked{w.last().centre}) // the end is a ball that no disc holds
		}
	}
}

// step returns the transition matrix from the centre of a disc to the next.
func (w *walk) step(c ball.Context, i int) *ball.Matrix {
	return w.discs[i].step(c, exactly(w.meter, w.discs[i+1].centre))
}

// entry returns the transition matrix from a point of the first disc to its centre.
func (w *walk) entry(c ball.Context, x Number) *ball.Matrix {
	if inverse, ok := w.discs[0].reach(c, x).Inverse(c); ok {
		return inverse
	}
	return ball.UnboundedMatrix(w.states(), w.states())
}
