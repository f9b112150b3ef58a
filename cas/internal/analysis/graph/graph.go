// Package graph samples complex functions of a real variable, for drawing.
//
// A function is sampled on a grid, and every interval over which it is not
// straight to the eye is split, again and again. An interval that never becomes
// straight holds a pole or a jump, and the graph is broken there.
package graph

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Sample is a value at a place T in [0, 1]. A value of NaN breaks the graph.
type Sample struct {
	T float64
	Y complex128
}

// A Graph is the samples of one function, in order.
type Graph struct {
	Samples []Sample
	// Low and High bound what is worth showing: every value, unless there is a pole.
	// If there is no value, Low > High.
	Low, High float64
	// Rough is set if the function turns too often to be followed everywhere.
	Rough bool
}

const (
	intervals   = 160   // of the first grid
	depth       = 24    // of splitting
	mostSamples = 12000 // for one function
	golden      = 0.6180339887498949
)

var gap = cmplx.NaN()

// Trace samples f on [0, 1]. Where f has no value it returns NaN or an infinity.
func Trace(m *work.Meter, f func(t float64) complex128) Graph {
	tr := &tracer{meter: m, f: f}
	grid := make([]float64, intervals+1)
	for i := 1; i < intervals; i++ {
		// An uneven grid cannot fall in step with a periodic function.
		_, shift := math.Modf(float64(float64(i) * golden))
		grid[i] = (float64(i) + (shift-0.5)/2) / intervals
	}
	grid[intervals] = 1
	tr.Samples = tr.sample(grid)
	tr.findBulk()
	var open []span
	for i := range intervals {
		open = append(open, span{tr.Samples[i], tr.Samples[i+1]})
	}
	for level := 0; level < depth && len(open) > 0; level++ {
		if tr.Rough = len(tr.Samples)+len(open) > mostSamples; tr.Rough {
			open = nil
		}
		open = tr.split(open)
	}
	tr.finish(open)
	return tr.Graph
}

type span struct{ left, right Sample }

type tracer struct {
	Graph
	meter     *work.Meter
	f         func(float64) complex128
	low, high float64 // hold the bulk of the values on the first grid
}

func (tr *tracer) sample(places []float64) []Sample {
	samples := make([]Sample, len(places))
	tr.meter.Parallel(len(places), func(i int) {
		tr.meter.Check()
		y := tr.f(places[i])
		if !(cmplx.Abs(y) < 1e300) {
			y = gap
		}
		samples[i] = Sample{places[i], y}
	})
	return samples
}

// values lists what is drawn of the samples: real parts, and imaginary parts that are not zero.
func values(samples []Sample) []float64 {
	var ys []float64
	for _, s := range samples {
		if cmplx.IsNaN(s.Y) {
			continue
		}
		if ys = append(ys, real(s.Y)); imag(s.Y) != 0 {
			ys = append(ys, imag(s.Y))
		}
	}
	slices.Sort(ys)
	return ys
}

func (tr *tracer) findBulk() {
	if ys := values(tr.Samples); len(ys) > 0 {
		tr.low, tr.high = ys[len(ys)/10], ys[len(ys)-1-len(ys)/10]
		room := (tr.high - tr.low) / 2
		if room == 0 {
			room = ys[len(ys)-1] - ys[0]
		}
		tr.low, tr.high = tr.low-room, tr.high+room
	}
}

// beyond is how far y lies outside the bulk.
func (tr *tracer) beyond(y complex128) float64 {
	distance := max(0, tr.low-real(y), real(y)-tr.high)
	if imag(y) != 0 {
		distance = max(distance, tr.low-imag(y), imag(y)-tr.high)
	}
	return distance
}

// split samples the middle of each span, and returns the halves of those that are not straight.
func (tr *tracer) split(spans []span) (open []span) {
	places := make([]float64, len(spans))
	for i, s := range spans {
		places[i] = (s.left.T + s.right.T) / 2
	}
	for i, middle := range tr.sample(places) {
		tr.Samples = append(tr.Samples, middle)
		if s := spans[i]; !tr.straight(s.left.Y, middle.Y, s.right.Y) {
			open = append(open, span{s.left, middle}, span{middle, s.right})
		}
	}
	return open
}

func (tr *tracer) straight(left, middle, right complex128) bool {
	if cmplx.IsNaN(left + middle + right) {
		return cmplx.IsNaN(left) && cmplx.IsNaN(middle) && cmplx.IsNaN(right)
	}
	// Far from the bulk, an error of half a percent will do. The last term allows for rounding.
	tolerance := (tr.high-tr.low)/2000 + tr.beyond(middle)/200 + cmplx.Abs(middle)/1e13
	return cmplx.Abs(middle-(left+right)/2) <= tolerance
}

// finish breaks the graph in the spans that never became straight, and sets its range.
func (tr *tracer) finish(broken []span) {
	pole := false
	for _, s := range broken {
		tr.Samples = append(tr.Samples, Sample{(s.left.T + s.right.T) / 2, gap})
		pole = pole || tr.beyond(s.left.Y) > tr.high-tr.low || tr.beyond(s.right.Y) > tr.high-tr.low
	}
	slices.SortStableFunc(tr.Samples, func(a, b Sample) int { return cmp.Compare(a.T, b.T) })
	tr.Low, tr.High = math.Inf(1), math.Inf(-1)
	if ys := values(tr.Samples); len(ys) > 0 {
		tr.Low, tr.High = ys[0], ys[len(ys)-1]
	}
	if pole && tr.low < tr.high {
		tr.Low, tr.High = max(tr.Low, tr.low), min(tr.High, tr.high)
	}
}
