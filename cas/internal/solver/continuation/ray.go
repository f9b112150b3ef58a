package continuation

import (
	"math"
	"sort"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A Ray gives the states of one solution at many points on or beside it, at one precision. It keeps its steps and
// their series, so a further entry of a state costs the value of one polynomial. It is for one goroutine.
type Ray struct {
	c     ball.Context
	line  line
	scale int
	start *ball.Matrix // the state there
	// scout goes ahead of the steps if the singular points are not known, as in Path.
	steps, scout rayWalk

	products   map[[2]int]*ball.Matrix
	expansions map[int]expansion
}

// A rayWalk is a walk along one line.
type rayWalk struct {
	walk
	// feet has the s of the foot of each disc.
	feet []ball.Complex
	// slopes has the tangent of the angle by which another line from the start may differ, and still pass through the
	// discs up to each.
	slopes []float64
}

// Ray returns that from an ordinary point through another, for the solution that has some state at the first.
func (e *Equation) Ray(c ball.Context, from, through Number, state *ball.Matrix) *Ray {
	r := &Ray{c: e.context(c.Bits() + 24), line: line{from, through}, start: state}
	r.products, r.expansions = map[[2]int]*ball.Matrix{}, map[int]expansion{}
	r.steps.walk, r.scout.walk = walk{Equation: e, limit: muFor(c.Bits())}, walk{Equation: e, limit: math.Inf(1)}
	r.scale = r.steps.extent(r.line)
	return r
}

// To returns the entries of the state that the straight line gives at every point of z, and the branch of analytic
// coefficients there. It returns nil if z is too far from the ray, and fails as Path does.
func (r *Ray) To(z ball.Complex) (state func(i int) ball.Complex, branch Functions) {
	if r.steps.functions != nil && r.scout.find(r, z) < 0 {
		return nil, nil
	}
	i := r.steps.find(r, z)
	if i < 0 {
		return nil, nil
	}
	d := r.steps.discs[i]
	if r.expansions[i] == nil {
		// An expansion has about as many terms as bits, so this keeps some tens of megabytes.
		if len(r.expansions)*d.states()*r.c.Bits() >= 1<<18 {
			clear(r.expansions)
		}
		r.expansions[i] = d.expand(r.c, r.product(0, i+1).Mul(r.c, r.start))
	}
	series := r.expansions[i]
	return func(i int) ball.Complex { return series(z, i, 0) }, d.branch
}

// product returns that of the factors from ≤ i < to, where factor i ends at the centre of disc i. It splits them at
// powers of two, so that the products for different points share their parts.
func (r *Ray) product(from, to int) *ball.Matrix {
	key := [2]int{from, to}
	switch {
	case r.products[key] != nil:
	case to == 1:
		r.products[key] = r.steps.entry(r.c, r.line.from)
	case to-from == 1:
		r.steps.meter.Report("steps along the path", from, len(r.steps.discs))
		r.products[key] = r.steps.step(r.c, from-1)
	default:
		middle := from + 1<<(log2(to-from)-1)
		first := r.product(from, middle)
		r.products[key] = r.product(middle, to).Mul(r.c, first)
	}
	return r.products[key]
}

// find returns the index of a disc that holds z, and through which the line to z can be taken, or -1.
func (w *rayWalk) find(r *Ray, z ball.Complex) int {
	if len(w.discs) == 0 {
		w.add(r.line.from, r.scale+8, r.scale)
		w.feet, w.slopes = []ball.Complex{{}}, []float64{math.Inf(1)}
	}
	if w.discs[0].distance(z) <= 1 {
		return 0
	}
	c, start, direction := w.ends(r.line, w.last().level)
	place := c.Div(c.Sub(z, start), direction)
	if place.Re.Sign() <= 0 {
		return -1
	}
	along := ball.Complex{Re: place.Re}
	slope := modulus(c.Div(ball.Complex{Re: place.Im}, along))
	isBeyond := func(i int) bool { return c.Sub(w.feet[i], along.Midpoint()).Re.Centre().Sign() > 0 }
	for last := len(w.discs) - 1; !isBeyond(last) && w.last().distance(z) > 1; last++ {
		if slope > w.slopes[last] || z.RadiusExponent() > w.last().level>>1 {
			return -1
		}
		foot := w.advance(r.line, w.last().level+4, r.scale)
		// The other line passes this foot within the smaller radius, which is well inside both clearances.
		room := c.Div(radiusOf(min(w.discs[last].level, w.last().level)), c.Mul(foot, direction))
		w.feet, w.slopes = append(w.feet, foot), append(w.slopes, min(w.slopes[last], 1/modulus(c.Inv(room))))
	}
	next := sort.Search(len(w.feet), isBeyond)
	for _, i := range []int{next - 1, next} {
		if i >= 0 && i < len(w.discs) && slope <= w.slopes[i] && w.discs[i].distance(z) <= (1+stretch)/2 {
			return i
		}
	}
	return -1
}
