// Package figure lays out two-dimensional figures, and writes them as PNG, PDF or SVG. It knows no algebra.
//
// A [Figure] is a description: two axes, and layers of curves, points, circles and marks in the coordinates of
// those axes. One layout serves the three formats, which differ only in the canvas that it is drawn on.
package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Figure is a picture that is drawn on demand. It is not changed once it is made.
type Figure struct {
	Title Label
	X, Y  Axis
	// Plane gives a unit one length on both axes, as the complex plane needs, unless an axis is logarithmic.
	Plane  bool
	Layers []Layer
}

// An Axis spans what the layers hold, but for the ends that are fixed.
type Axis struct {
	Label    Label
	Scale    Scale
	Min, Max End
	Whole    bool // ticks are at integers
}

// A Scale says how an axis is divided.
type Scale int

// An axis with no stated scale is linear, and takes the scale of a figure that it is laid over.
const (
	Unstated Scale = iota
	Linear
	Log
)

// An End of an axis is free unless it comes from At.
type End struct {
	value float64
	fixed bool
}

// At fixes an end of an axis.
func At(v float64) End { return End{v, true} }

// A Point is a place in a figure. One that is NaN, infinite, or not positive on a logarithmic axis is left out.
type Point struct{ X, Y float64 }

// An Interval is a range of one coordinate.
type Interval struct{ From, To float64 }

// A Circle is drawn with its disc tinted.
type Circle struct {
	Centre Point
	Radius float64
}

// A Marker is the shape of a point.
type Marker int

// The markers.
const (
	Dot Marker = iota
	Ring
	Cross
)

// An Edge is a segment that has a label, which stands to the right of it as one goes along.
type Edge struct {
	From, To Point
	Label    Label
}

// An Ink says how a layer gets its colour.
type Ink int

// The inks.
const (
	NextInk Ink = iota // the next of the palette
	SameInk            // that of the layer before
	GreyInk
)

// A Layer is what has one colour, and one line in the legend if it has a label. Any of its parts may be empty.
type Layer struct {
	Label Label
	Ink   Ink

	Line []Point // solid; it breaks at a point that is left out
	// Imaginary goes with Line, and is dashed. The legend explains it.
	Imaginary []Point
	// Heights, if it is set, is the part of the lines that the vertical axis must span. It leaves out a pole.
	Heights *Interval

	Points []Point
	Marker Marker
	// ImaginaryPoints go with Points, and are rings. The legend explains them.
	ImaginaryPoints []Point

	Circles []Circle
	// Hatch is faint lines, which a legend may hide.
	Hatch []Point
	// Marks are dashed vertical lines at these x, and Bands are tinted from top to bottom between two x, which
	// may be infinite. Neither widens an axis.
	Marks []float64
	Bands []Interval
	// Hull is a heavy line from left to right, with all above it tinted.
	Hull  []Point
	Edges []Edge

	// Redraw, if it is set, makes the layer again for the axes of a figure that it is laid over.
	Redraw func(View) Layer
}

// A View is what a layer must know of the axes to choose its points.
type View struct{ LogX, LogY, Plane bool }

// View describes the figure's axes.
func (f *Figure) View() View { return View{f.X.Scale == Log, f.Y.Scale == Log, f.Plane} }

// Overlay lays g over f. Of two labels for one place, one that the user gave wins, and then the first.
func Overlay(f, g *Figure) (*Figure, error) {
	sum := &Figure{Title: f.Title, X: f.X.with(g.X), Y: f.Y.with(g.Y), Plane: f.Plane || g.Plane}
	if sum.Title.isEmpty() || g.Title.given && !f.Title.given {
		sum.Title = g.Title
	}
	for name, axes := range [][2]Axis{{f.X, g.X}, {f.Y, g.Y}} {
		if a, b := axes[0].Scale, axes[1].Scale; a != b && a != Unstated && b != Unstated {
			return nil, fmt.Errorf("one figure has a logarithmic %c axis and the other a linear one. "+
				"Give both the same %[1]cscale=", "xy"[name])
		}
	}
	if f.Plane != g.Plane { // the names of the real and imaginary axes hold for both
		plane := f
		if g.Plane {
			plane = g
		}
		sum.X.Label, sum.Y.Label = plane.X.with(sum.X).Label, plane.Y.with(sum.Y).Label
	} else if a, b := f.Y.Label, g.Y.Label; !a.given && !b.given && !a.isEmpty() && !b.isEmpty() && !a.equal(b) {
		sum.Y.Label = Text("value")
	}
	for _, part := range []*Figure{f, g} {
		for _, layer := range part.Layers {
			if layer.Redraw != nil && part.View() != sum.View() {
				layer = layer.Redraw(sum.View())
			}
			sum.Layers = append(sum.Layers, layer)
		}
	}
	return sum, nil
}

func (a Axis) with(b Axis) Axis {
	if a.Label.isEmpty() && !a.Label.given || b.Label.given && !a.Label.given {
		a.Label = b.Label
	}
	join := func(p, q End, outer func(float64, float64) float64) End {
		switch {
		case p.fixed && q.fixed:
			return At(outer(p.value, q.value))
		case p.fixed:
			return p
		}
		return q
	}
	return Axis{a.Label, max(a.Scale, b.Scale), join(a.Min, b.Min, math.Min), join(a.Max, b.Max, math.Max),
		a.Whole && b.Whole}
}

// Check reports why the figure cannot be drawn, or else what its axes leave out.
func (f *Figure) Check() (notes []string, err error) {
	if _, _, err := f.ranges(); err != nil {
		return nil, err
	}
	x, y := ruler{log: f.X.Scale == Log}, ruler{log: f.Y.Scale == Log}
	lost := 0
	for _, layer := range f.Layers {
		for _, p := range layer.Points {
			if !x.shows(p.X) || !y.shows(p.Y) {
				lost++
			}
		}
	}
	const why = " left out, since a logarithmic axis has only positive values."
	switch {
	case lost == 1:
		notes = []string{"1 point is" + why}
	case lost > 1:
		notes = []string{fmt.Sprint(lost, " points are", why)}
	}
	return notes, nil
}

// Faults says what of the labels is not drawn as it was meant.
func (f *Figure) Faults() []string {
	notes := slices.Concat(f.Title.faults(), f.X.Label.faults(), f.Y.Label.faults())
	for _, layer := range f.Layers {
		notes = append(notes, layer.Label.faults()...)
	}
	return notes
}

// A Page is what a figure is drawn on. The zero Page is that of a notebook.
type Page struct {
	Width, Height float64 // in inches
	DPI           float64 // of a PNG
	Poll          func()  // is called often, so that it may stop the drawing by a panic
}

// The size of a figure in a notebook, in inches.
const (
	Width  = 6.0
	Height = 4.0
)

const pointsPerInch = 72

func (p Page) orDefault() Page {
	if p.Width == 0 {
		p.Width, p.Height = Width, Height
	}
	if p.DPI == 0 {
		p.DPI = 120
	}
	if p.Poll == nil {
		p.Poll = func() {}
	}
	return p
}

// size is in points.
func (p Page) size() Point { return Point{p.Width * pointsPerInch, p.Height * pointsPerInch} }

// ErrRange is for an axis that cannot be divided.
var ErrRange = errors.New("the range of the figure is empty, or beyond floating point. Shift or scale the variables")
