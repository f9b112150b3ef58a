package figure

import (
	"fmt"
	"math"
	"slices"
)

// A ruler is an axis with its range settled. On a logarithmic one, min and max are logarithms to base 10.
type ruler struct {
	min, max   float64
	log, whole bool
}

// coordinate is v in the units of min and max.
func (r ruler) coordinate(v float64) float64 {
	if r.log {
		return math.Log10(v)
	}
	return v
}

// shows reports whether v has a place on the axis, if that were long enough.
func (r ruler) shows(v float64) bool { return math.Abs(r.coordinate(v)) <= math.MaxFloat64 }

// unit maps the range to [0, 1].
func (r ruler) unit(v float64) float64 { return (r.coordinate(v) - r.min) / (r.max - r.min) }

// valid reports whether floating point can tell the ticks apart.
func (r ruler) valid() bool {
	size := max(math.Abs(r.min), math.Abs(r.max))
	if r.log {
		return size < 400 && r.max-r.min > 1e-13*max(size, 1)
	}
	return size < 1e305 && r.max-r.min > max(1e-14*size, 1e-305)
}

// An extent gathers what an axis must span.
type extent struct {
	ruler
	flush, roomy Interval // of what may touch the frame, and of what needs a margin
}

func newExtent(a Axis) *extent {
	empty := Interval{math.Inf(1), math.Inf(-1)}
	return &extent{ruler{log: a.Scale == Log, whole: a.Whole}, empty, empty}
}

func (e *extent) include(in *Interval, values ...float64) {
	for _, v := range values {
		if e.shows(v) {
			in.From, in.To = min(in.From, e.coordinate(v)), max(in.To, e.coordinate(v))
		}
	}
}

// ranges settles the two axes.
func (f *Figure) ranges() (across, up ruler, err error) {
	x, y := newExtent(f.X), newExtent(f.Y)
	for _, layer := range f.Layers {
		for _, p := range slices.Concat(layer.Line, layer.Imaginary) {
			x.include(&x.flush, p.X)
			if layer.Heights == nil && x.shows(p.X) {
				y.include(&y.roomy, p.Y)
			}
		}
		if layer.Heights != nil {
			y.include(&y.roomy, layer.Heights.From, layer.Heights.To)
		}
		for _, p := range slices.Concat(layer.Points, layer.ImaginaryPoints, layer.Hull) {
			x.include(&x.roomy, p.X)
			if x.shows(p.X) {
				y.include(&y.roomy, p.Y)
			}
		}
		for _, c := range layer.Circles {
			x.include(&x.roomy, c.Centre.X-c.Radius, c.Centre.X+c.Radius)
			y.include(&y.roomy, c.Centre.Y-c.Radius, c.Centre.Y+c.Radius)
		}
	}
	if f.isIsotropic() { // points on a line parallel to one axis take their room from the other
		x.widenIfFlat(y.roomy)
		y.widenIfFlat(x.roomy)
	}
	if across, err = x.settle(f.X, "horizontal", 'x'); err == nil {
		up, err = y.settle(f.Y, "vertical", 'y')
	}
	return across, up, err
}

func (f *Figure) isIsotropic() bool { return f.Plane && f.X.Scale != Log && f.Y.Scale != Log }

func (e *extent) widenIfFlat(other Interval) {
	if room := (other.To - other.From) / 20; e.roomy.To-e.roomy.From < room {
		e.roomy = Interval{e.roomy.From - room, e.roomy.To + room}
	}
}

func (e *extent) settle(a Axis, direction string, letter rune) (ruler, error) {
	r, bare := e.ruler, Interval{min(e.flush.From, e.roomy.From), max(e.flush.To, e.roomy.To)}
	switch {
	case r.log && bare.From > bare.To:
		return r, fmt.Errorf("the %s axis is logarithmic, but no value on it is positive. "+
			"Draw the abs of the values, or leave out %cscale=", direction, letter)
	case r.log && (a.Min.fixed && a.Min.value <= 0 || a.Max.fixed && a.Max.value <= 0):
		return r, fmt.Errorf("the %s axis is logarithmic, so %cmin= and %[2]cmax= must be positive", direction, letter)
	case bare.From > bare.To:
		bare, e.roomy = Interval{}, Interval{}
	}
	margin := e.margin(bare)
	r.min, r.max = min(e.flush.From, e.roomy.From-margin), max(e.flush.To, e.roomy.To+margin)
	if a.Min.fixed {
		r.min = r.coordinate(a.Min.value)
	}
	if a.Max.fixed {
		r.max = r.coordinate(a.Max.value)
	}
	switch {
	case r.min >= r.max && (a.Min.fixed || a.Max.fixed):
		if r.log {
			r.min, r.max = math.Pow(10, r.min), math.Pow(10, r.max)
		}
		return r, fmt.Errorf("the %s range, from %.6g to %.6g, is empty. Give %cmin= and a larger %[4]cmax=",
			direction, r.min, r.max, letter)
	case !r.valid():
		return r, ErrRange
	}
	return r, nil
}

// margin is the room to leave at each end of what an axis spans.
func (e *extent) margin(bare Interval) float64 {
	size, margin := max(-bare.From, bare.To), (bare.To-bare.From)/20
	switch {
	case e.log && margin < max(size, 1)/1e13:
		return 0.5
	case size == 0:
		return 1
	case margin < size/1e14: // a constant, as far as a picture can tell
		return size / 10
	}
	return margin
}
