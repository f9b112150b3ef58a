package phases

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/figure"
)

// turnsUpTo is the degree of a curve up to which its turning points are worth finding.
const turnsUpTo = 6

// landmarks returns the points of a set that a diagram should show: all of a finite one, and of a curve those at
// which it meets an axis, turns or is singular.
func (d Diagram) landmarks(set variety.Set) (marks []figure.Point) {
	names := d.Space.Parameters()
	for _, v := range set {
		if v.Dimension() == 0 {
			marks = append(marks, d.points(v)...)
		}
		if v.Dimension() != 1 || len(names) != 2 {
			continue
		}
		p, cuts := v.Equations()[0], []*poly.Poly{poly.Var(names[0]), poly.Var(names[1])}
		if p.TotalDegree() <= turnsUpTo {
			cuts = append(cuts, p.Diff(names[0]), p.Diff(names[1]))
		}
		marks = append(marks, d.landmarks(variety.Set{v}.Cut(slices.DeleteFunc(cuts, v.Kills)...))...)
	}
	return marks
}

// points takes a variety with nothing free.
func (d Diagram) points(v *variety.Variety) (points []figure.Point) {
	names := append(slices.Clone(d.Space.Parameters()), "")
	for _, values := range v.RealPoints() {
		points = append(points, figure.Point{X: values[names[0]], Y: values[names[1]]})
	}
	return points
}

// span fixes the ends of the axis of the i-th parameter. It shows the origin and the landmarks with room around
// them, as far as the assumptions let the parameter go.
func (d Diagram) span(axis *figure.Axis, i int, marks []figure.Point) figure.Interval {
	least, most := d.limits(d.Space.Parameters()[i])
	var from, to, other float64
	for _, p := range marks {
		at := [2]float64{p.X, p.Y}
		from, to, other = min(from, at[i]), max(to, at[i]), max(other, math.Abs(at[1-i]))
	}
	if !math.IsInf(least, 0) {
		to = max(to, least)
	}
	if !math.IsInf(most, 0) {
		from = min(from, most)
	}
	room := (to - from) / 2
	if room == 0 {
		room = 2 * max(other, 1)
	}
	from, to = max(from-room, least), min(to+room, most)
	// What lies on the edge of the assumptions must not hide under the frame.
	from, to = from-(to-from)/40, to+(to-from)/40
	if v, fixed := axis.Min.Value(); fixed {
		from, to = v, max(to, v+room)
	}
	if v, fixed := axis.Max.Value(); fixed {
		if _, both := axis.Min.Value(); !both {
			from = min(from, v-room)
		}
		to = v
	}
	if from >= to {
		work.Fail("the range of %s is empty. Give the smaller end as the least", d.Space.Parameters()[i])
	}
	axis.Min, axis.Max = figure.At(from), figure.At(to)
	return figure.Interval{From: from, To: to}
}

// limits returns the bounds that the assumptions set on one parameter alone.
func (d Diagram) limits(name string) (least, most float64) {
	least, most = math.Inf(-1), math.Inf(1)
	for _, c := range d.Space.Conditions() {
		holdsOther := func(other string) bool { return other != name && c.P.Degree(other) > 0 }
		if c.Signs == inequality.Nonzero || c.P.Degree(name) != 1 || slices.ContainsFunc(d.Space.Parameters(), holdsOther) {
			continue
		}
		slope := d.Space.Float(c.P.Coeff(name, 1))
		if end := -d.Space.Float(c.P.Coeff(name, 0)) / slope; (slope > 0) == (c.Signs&inequality.Positive != 0) {
			least = max(least, end)
		} else {
			most = min(most, end)
		}
	}
	return least, most
}

func holds(w figure.Window, p figure.Point) bool {
	return w.X.From <= p.X && p.X <= w.X.To && w.Y.From <= p.Y && p.Y <= w.Y.To
}

// near reports whether two points are within a few squares of the grid of a contour.
func near(p, q figure.Point, w figure.Window) bool {
	const reach = 4.0 / figure.ContourSteps
	return math.Abs(p.X-q.X) < reach*(w.X.To-w.X.From) && math.Abs(p.Y-q.Y) < reach*(w.Y.To-w.Y.From)
}
