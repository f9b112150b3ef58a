// Package phases draws the cases of one or two real parameters as a phase diagram.
//
// With two, a case is a tint, curves or dots in their plane. With one, each case has a height of its own over the
// line of that parameter. Which points there are is exact; where they are drawn is found in floating point.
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

// A Phase is a row of the table of cases.
type Phase struct {
	Label figure.Label
	// Number is that of its first case.
	Number int
	Set    variety.Set
	// Family has members of an infinite family of sets, which do not widen the diagram.
	Family variety.Set
}

// A Diagram is the cases of a space whose parameters are all real.
type Diagram struct {
	Meter  *work.Meter
	Space  *variety.Space
	Phases []Phase
	// Excluded is the set on which the input is not defined, or that the user ruled out.
	Excluded variety.Set

	bounds []bound
}

// A bound is an inequality that was assumed.
type bound struct {
	at    func(x float64) func(y float64) float64
	signs inequality.Signs
}

// Draw gives a figure its layers, and the ends that are not fixed yet.
func (d Diagram) Draw(f *figure.Figure) {
	for _, c := range d.Space.Conditions() {
		d.bounds = append(d.bounds, bound{d.floats(c.P), c.Signs})
	}
	marks := d.landmarks(d.Excluded)
	for _, phase := range d.Phases {
		marks = append(marks, d.landmarks(phase.Set)...)
	}
	w := figure.Window{X: d.span(&f.X, 0, marks)}
	if len(d.Space.Parameters()) == 1 {
		d.drawLine(f, w.X)
		return
	}
	w.Y = d.span(&f.Y, 1, marks)
	if hatch := figure.Hatch(func(p figure.Point) bool { return !d.allows(p) }, w); slices.ContainsFunc(hatch, isPlace) {
		f.Layers = append(f.Layers, figure.Layer{Label: figure.Text("ruled out"), Ink: figure.GreyInk, Hatch: hatch})
	}
	for _, phase := range d.Phases {
		f.Layers = append(f.Layers, d.layer(phase.Label, slices.Concat(phase.Set, phase.Family), w))
	}
	if len(d.Excluded) > 0 {
		layer := d.layer(figure.Text("no case"), d.Excluded, w)
		layer.Ink, layer.Marker = figure.GreyInk, figure.Cross
		f.Layers = append(f.Layers, layer)
	}
}

func isPlace(p figure.Point) bool { return !math.IsNaN(p.X) }

// layer draws a set in the plane.
func (d Diagram) layer(label figure.Label, set variety.Set, w figure.Window) figure.Layer {
	layer := figure.Layer{Label: label.Given()}
	for _, v := range set {
		d.Meter.Check()
		switch v.Dimension() {
		case 2:
			layer.Bands = []figure.Interval{{From: math.Inf(-1), To: math.Inf(1)}}
		case 1:
			line := figure.Contour(d.floats(v.Equations()[0]), w)
			for i, p := range line {
				if isPlace(p) && !d.nearlyAllows(p, w) {
					line[i] = figure.Gap
				}
			}
			// A real curve may have isolated points, and ovals that are too small for the grid.
			lone := slices.DeleteFunc(d.landmarks(variety.Set{v}), func(p figure.Point) bool {
				return !holds(w, p) || slices.ContainsFunc(line, func(q figure.Point) bool { return near(p, q, w) })
			})
			layer.Line, layer.Points = append(layer.Line, line...), append(layer.Points, lone...)
		default:
			layer.Points = append(layer.Points, d.points(v)...)
		}
	}
	return layer
}

// drawLine draws the cases of one parameter. The generic one has a ring wherever another holds.
func (d Diagram) drawLine(f *figure.Figure, x figure.Interval) {
	gaps := d.landmarks(d.Excluded)
	for _, phase := range d.Phases {
		gaps = append(gaps, d.landmarks(slices.Concat(phase.Set, phase.Family))...)
	}
	for _, phase := range d.Phases {
		layer := figure.Layer{Label: phase.Label.Given(), Points: d.landmarks(slices.Concat(phase.Set, phase.Family))}
		if len(phase.Set) > 0 && phase.Set[0].Dimension() == 1 {
			layer.Points, layer.Marker = slices.Clone(gaps), figure.Ring
			for step := range figure.ContourSteps + 1 {
				p := figure.Window{X: x}.At(float64(step)/figure.ContourSteps, 0)
				if !d.allows(p) {
					p = figure.Gap
				}
				layer.Line = append(layer.Line, p)
			}
		}
		for _, points := range [][]figure.Point{layer.Points, layer.Line} {
			for i := range points {
				points[i].Y = float64(phase.Number)
			}
		}
		f.Layers = append(f.Layers, layer)
	}
	f.Y.Min, f.Y.Max, f.Y.Whole = figure.At(0.5), figure.At(float64(d.Phases[len(d.Phases)-1].Number)+0.5), true
}

// floats returns a real polynomial as a function of the two parameters.
func (d Diagram) floats(p *poly.Poly) func(x float64) func(y float64) float64 {
	names := append(slices.Clone(d.Space.Parameters()), "")
	var coeffs [][]float64
	for _, row := range p.Coeffs(names[1]) {
		var floats []float64
		for _, c := range row.Coeffs(names[0]) {
			floats = append(floats, d.Space.Float(c))
		}
		coeffs = append(coeffs, floats)
	}
	return func(x float64) func(float64) float64 {
		inY := make([]float64, len(coeffs))
		for i, row := range coeffs {
			inY[i] = horner(row, x)
		}
		return func(y float64) float64 { return horner(inY, y) }
	}
}

func horner(coeffs []float64, x float64) (value float64) {
	for _, c := range slices.Backward(coeffs) {
		value = value*x + c
	}
	return value
}

// allows reports whether a point meets the inequalities that were assumed.
func (d Diagram) allows(p figure.Point) bool {
	return !slices.ContainsFunc(d.bounds, func(b bound) bool {
		value := b.at(p.X)(p.Y)
		return value < 0 && b.signs&inequality.Negative == 0 || value > 0 && b.signs&inequality.Positive == 0
	})
}

// nearlyAllows is allows for a point of a curve, which may run along the edge of what is allowed.
func (d Diagram) nearlyAllows(p figure.Point, w figure.Window) bool {
	dx, dy := (w.X.To-w.X.From)/figure.ContourSteps, (w.Y.To-w.Y.From)/figure.ContourSteps
	return slices.ContainsFunc([]figure.Point{{X: dx}, {X: -dx}, {Y: dy}, {Y: -dy}}, func(step figure.Point) bool {
		return d.allows(figure.Point{X: p.X + step.X, Y: p.Y + step.Y})
	})
}
