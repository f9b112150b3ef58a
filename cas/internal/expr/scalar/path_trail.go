package scalar

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A trail has the values at the points of the real axis that paths from one start have reached, so that a
// plot takes short steps from its earlier samples. A nil trail remembers nothing.
type trail struct {
	sync.Mutex
	start     float64
	marks     []trailMark
	low, high float64 // no path gets past these
}

type trailMark struct {
	place     float64
	at, value ball.Complex
}

// mostMarks bounds the memory of a trail.
const mostMarks = 2048

// trailOf returns the trail of a path at a precision, if its ends are real and only the last has symbols.
func (a *Algebra) trailOf(p *Path, from, to ball.Complex, bits int) *trail {
	free := func(name string) bool { return name != p.Var }
	if !from.IsReal() || !to.IsReal() || !to.IsFinite() || !a.IsConstant(p.From) || !a.IsConstant(p.Start) ||
		slices.ContainsFunc(p.Body, func(f Scalar) bool { return slices.ContainsFunc(a.Symbols(f), free) }) {
		return nil
	}
	key := fmt.Sprint(keyOf(p.Body), ";", p.From.key(), ";", p.Start.key(), ";", bits)
	t, _ := a.paths.trails.LoadOrStore(key, &trail{start: from.Re.Float64(), low: math.Inf(-1), high: math.Inf(1)})
	return t.(*trail)
}

// nearest returns the known point that is nearest to the goal, and its value. The start is the default.
func (t *trail) nearest(start, first, goal ball.Complex) (at, value ball.Complex) {
	if t == nil {
		return start, first
	}
	t.Lock()
	defer t.Unlock()
	best, place := trailMark{t.start, start, first}, goal.Re.Float64()
	for _, m := range t.marks {
		if math.Abs(m.place-place) < math.Abs(best.place-place) {
			best = m
		}
	}
	return best.at, best.value
}

func (t *trail) mark(at, value ball.Complex) {
	if t == nil {
		return
	}
	t.Lock()
	defer t.Unlock()
	if len(t.marks) == mostMarks {
		t.marks = t.marks[mostMarks/2:]
	}
	t.marks = append(t.marks, trailMark{at.Re.Float64(), at, value})
}

// bar notes a point that could not be passed. The margin lets a later path end there.
func (t *trail) bar(at ball.Complex) {
	if t == nil {
		return
	}
	t.Lock()
	defer t.Unlock()
	place := at.Re.Float64()
	if margin := 1e-9 * math.Abs(place); place > t.start {
		t.high = min(t.high, place+margin+1e-9)
	} else if place < t.start {
		t.low = max(t.low, place-margin-1e-9)
	}
}

func (t *trail) isBarred(goal ball.Complex) bool {
	if t == nil {
		return false
	}
	t.Lock()
	defer t.Unlock()
	return goal.Re.Float64() < t.low || goal.Re.Float64() > t.high
}
