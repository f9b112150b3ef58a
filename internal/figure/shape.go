package figure

import (
	"image/color"
	"math"
	"slices"
)

// Widths of lines, and the radius of a marker, in points.
const (
	curveWidth   = 1.5
	thinWidth    = 0.9
	hatchWidth   = 0.3
	hullWidth    = 2
	markerRadius = 2.8
)

// A shape is a layer on the page, cut to the area.
type shape struct {
	ink     color.NRGBA
	regions [][]Point
	hatch   [][]Point
	lines   []line
	markers []marker
	labels  []placedLabel
}

type line struct {
	points []Point
	pen    pen
}

type marker struct {
	at     Point
	kind   Marker
	radius float64
}

type placedLabel struct {
	box
	origin Point
}

// inks gives each layer its colour.
func (f *Figure) inks() []color.NRGBA {
	inks, used := make([]color.NRGBA, len(f.Layers)), 0
	for i, layer := range f.Layers {
		switch {
		case layer.Ink == GreyInk:
			inks[i] = grey
		case layer.Ink == SameInk && i > 0:
			inks[i] = inks[i-1]
		default:
			inks[i] = palette[used%len(palette)]
			used++
		}
	}
	return inks
}

func (fr *frame) shapes() []*shape {
	var shapes []*shape
	for i, ink := range fr.inks() {
		fr.poll()
		shapes = append(shapes, fr.shapeOf(fr.Layers[i], ink))
	}
	return shapes
}

func (fr *frame) dashed(ink color.NRGBA, width float64) pen {
	return pen{ink, width * fr.zoom, 4 * fr.zoom}
}

func (fr *frame) shapeOf(layer Layer, ink color.NRGBA) *shape {
	s := &shape{ink: ink}
	area := fr.area.grown(1e-6) // rounding must not lose what lies on the frame
	stroke := func(points []Point, p pen) {
		for _, piece := range area.clip(points) {
			s.lines = append(s.lines, line{piece, p})
		}
	}
	shade := func(polygon []Point) {
		if polygon = area.clipPolygon(polygon); len(polygon) > 2 {
			s.regions = append(s.regions, polygon)
		}
	}
	mark := func(points []Point, kind Marker) {
		// The markers of a crowd are smaller, so that they stay apart.
		radius := markerRadius * fr.zoom * max(0.4, min(1, math.Pow(100/float64(len(points)), 0.25)))
		for _, p := range fr.placeAll(points) {
			if area.holds(p) {
				s.markers = append(s.markers, marker{p, kind, radius})
			}
		}
	}
	for _, band := range layer.Bands {
		if from, to := fr.across(band.From), fr.across(band.To); from < to {
			shade(rect{fr.at(from, 0), fr.at(to, 1)}.corners())
		}
	}
	s.hatch = area.clip(fr.placeAll(layer.Hatch))
	for _, x := range layer.Marks {
		stroke([]Point{fr.at(fr.across(x), 0), fr.at(fr.across(x), 1)}, fr.dashed(ink, thinWidth))
	}
	for _, circle := range layer.Circles {
		outline := fr.placeAll(circle.outline())
		shade(outline)
		stroke(outline, fr.pen(ink, thinWidth))
	}
	if hull := fr.placeAll(layer.Hull); len(hull) > 1 {
		shade(slices.Concat(hull, []Point{{hull[len(hull)-1].X, area.max.Y}, {hull[0].X, area.max.Y}}))
		stroke(hull, fr.pen(ink, hullWidth))
	}
	stroke(fr.placeAll(layer.Line), fr.pen(ink, curveWidth))
	stroke(fr.placeAll(layer.Imaginary), fr.dashed(ink, curveWidth))
	mark(layer.ImaginaryPoints, Ring)
	mark(layer.Points, layer.Marker)
	for _, edge := range layer.Edges {
		if from, to := fr.place(edge.From), fr.place(edge.To); area.holds(from.towards(to, 0.5)) {
			s.labels = append(s.labels, fr.labelEdge(edge.Label, from, to))
		}
	}
	return s
}

// across is the place of any x on the horizontal axis: in [0, 1] within it, and -1 or 2 far outside.
func (fr *frame) across(x float64) float64 {
	if fr.x.log && x <= 0 {
		return -1
	}
	return max(-1, min(2, fr.x.unit(x)))
}

func (fr *frame) placeAll(points []Point) []Point {
	placed := make([]Point, len(points))
	for i, p := range points {
		placed[i] = fr.place(p)
	}
	return placed
}

// outline is a closed polygon, since a circle is none on axes of two scales.
func (c Circle) outline() []Point {
	const sides = 360
	points := make([]Point, sides+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		points[i] = c.Centre.plus(Point{c.Radius * cos, c.Radius * sin})
	}
	return points
}

// labelEdge puts a label beside the middle of an edge.
func (fr *frame) labelEdge(label Label, from, to Point) placedLabel {
	b := label.set(12*fr.zoom, fr.area.width()/2, false)
	sin, cos := math.Sincos(math.Atan2(to.Y-from.Y, to.X-from.X))
	// The label's box reaches this far towards the edge.
	reach := (math.Abs(sin)*b.width+math.Abs(cos)*b.height())/2 + spacing*fr.zoom
	centre := from.towards(to, 0.5).plus(Point{sin * reach, -cos * reach})
	return placedLabel{b, centre.plus(Point{-b.width / 2, (b.descent - b.ascent) / 2})}
}

func (fr *frame) paintRegions(c canvas, s *shape) {
	for _, region := range s.regions {
		fr.poll()
		c.fill(region, tint(s.ink))
	}
	for _, l := range s.hatch {
		c.stroke(l, fr.pen(s.ink, hatchWidth))
	}
}

func (fr *frame) paintShape(c canvas, s *shape) {
	for _, l := range s.lines {
		fr.poll()
		c.stroke(l.points, l.pen)
	}
	for _, m := range s.markers {
		fr.poll()
		m.paint(c, s.ink)
	}
	for _, label := range s.labels {
		label.paint(c, label.origin, false, s.ink)
	}
}

func (m marker) paint(c canvas, ink color.NRGBA) {
	outline, r := pen{ink: ink, width: 0.4 * m.radius}, m.radius
	switch m.kind {
	case Dot:
		c.disc(m.at, r, ink, pen{})
	case Ring:
		c.disc(m.at, r, white, outline)
	case Cross:
		c.stroke([]Point{m.at.plus(Point{-r, -r}), m.at.plus(Point{r, r})}, outline)
		c.stroke([]Point{m.at.plus(Point{-r, r}), m.at.plus(Point{r, -r})}, outline)
	}
}

// meets reports whether a rectangle would hide any of the shape. A tint may be hidden.
func (s *shape) meets(r rect) bool {
	return slices.ContainsFunc(s.lines, func(l line) bool { return r.clip(l.points) != nil }) ||
		slices.ContainsFunc(s.markers, func(m marker) bool { return r.grown(m.radius).holds(m.at) }) ||
		slices.ContainsFunc(s.labels, func(l placedLabel) bool { return r.grown(l.width).holds(l.origin) })
}
