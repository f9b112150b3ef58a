package figure

import (
	"image/color"
	"slices"
)

// mostKeys is how many layers a legend explains. With more, the colours repeat too often to tell them apart.
const mostKeys = 16

// A key is one line of a legend: a sample of a layer, and its label.
type key struct {
	label  Label
	ink    color.NRGBA
	line   pen // of no width if the sample has none
	marker []Marker
	tinted bool
}

type legend struct {
	keys   []key
	labels []box
	zoom   float64
	size   Point
}

// Lengths in a legend, in points.
const (
	sampleWidth   = 18
	legendPadding = 4
	keyGap        = 2
)

func (fr *frame) keys() (keys []key) {
	inks := fr.inks()
	for i, layer := range fr.Layers {
		k := key{label: layer.Label, ink: inks[i], tinted: len(layer.Bands)+len(layer.Circles) > 0}
		switch {
		case len(layer.Line)+len(layer.Hull) > 0:
			k.line = fr.pen(k.ink, curveWidth)
		case len(layer.Marks) > 0:
			k.line = fr.dashed(k.ink, thinWidth)
		case len(layer.Hatch) > 0:
			k.line = fr.pen(k.ink, hatchWidth)
		}
		if len(layer.Points) > 0 {
			k.marker = []Marker{layer.Marker}
		}
		if !layer.Label.isEmpty() {
			keys = append(keys, k)
		}
	}
	// A lone curve is named by the vertical axis.
	if len(keys) > mostKeys || len(keys) == 1 && len(fr.Layers) == 1 && (!keys[0].label.given ||
		keys[0].label.equal(fr.Y.Label)) {
		keys = nil
	}
	return append(keys, fr.keysOfParts()...)
}

// keysOfParts tell real parts from imaginary ones.
func (fr *frame) keysOfParts() []key {
	ink := black
	if len(fr.Layers) == 1 {
		ink = fr.inks()[0]
	}
	re, im := key{label: Text("real part"), ink: ink}, key{label: Text("imaginary part"), ink: ink}
	if slices.ContainsFunc(fr.Layers, func(l Layer) bool { return len(l.Imaginary) > 0 }) {
		re.line, im.line = fr.pen(ink, curveWidth), fr.dashed(ink, curveWidth)
	}
	if slices.ContainsFunc(fr.Layers, func(l Layer) bool { return len(l.ImaginaryPoints) > 0 }) {
		re.marker, im.marker = []Marker{Dot}, []Marker{Ring}
	}
	if re.marker == nil && re.line.width == 0 {
		return nil
	}
	return []key{re, im}
}

// newLegend sets the keys, in smaller letters if they would not fit the page.
func (fr *frame) newLegend(room rect) *legend {
	l := &legend{keys: fr.keys()}
	for l.zoom = fr.zoom; len(l.keys) > 0; l.zoom *= 0.9 {
		l.labels, l.size = nil, Point{0, (2*legendPadding - keyGap) * l.zoom}
		for _, k := range l.keys {
			label := k.label.set(legendSize*l.zoom, 0.3*room.width(), false)
			l.labels = append(l.labels, label)
			l.size.X = max(l.size.X, label.width+(sampleWidth+3*legendPadding)*l.zoom)
			l.size.Y += label.height() + keyGap*l.zoom
		}
		if l.size.Y <= room.height() {
			break
		}
	}
	return l
}

// freePlace finds a place along the frame where the legend hides nothing, and returns its lower left corner.
func (l *legend) freePlace(area rect, shapes []*shape) (corner Point, found bool) {
	area = area.grown(-(tickLength + 2) * l.zoom)
	spare := Point{area.width() - l.size.X, area.height() - l.size.Y}
	for _, at := range []Point{{1, 1}, {0, 1}, {1, 0}, {0, 0}, {0.5, 1}, {0.5, 0}, {1, 0.5}, {0, 0.5}} {
		corner = area.min.plus(Point{at.X * spare.X, at.Y * spare.Y})
		covered := rect{corner, corner.plus(l.size)}.grown(2)
		hidden := func(s *shape) bool { return s.meets(covered) }
		if spare.X >= 0 && spare.Y >= 0 && !slices.ContainsFunc(shapes, hidden) {
			return corner, true
		}
	}
	return Point{}, len(l.keys) == 0
}

func (l *legend) paint(c canvas, corner Point, framed bool) {
	if outline := (rect{corner, corner.plus(l.size)}).corners(); framed && len(l.keys) > 0 {
		c.fill(outline, white)
		c.stroke(append(outline, corner), pen{ink: gridGrey, width: 0.6 * l.zoom})
	}
	left, top := corner.X+legendPadding*l.zoom, corner.Y+l.size.Y-legendPadding*l.zoom
	for i, k := range l.keys {
		baseline := top - l.labels[i].ascent
		from := Point{left, baseline + mathAxis*legendSize*l.zoom}
		to := from.plus(Point{sampleWidth * l.zoom, 0})
		if k.tinted {
			c.fill(rect{from.plus(Point{0, -4 * l.zoom}), to.plus(Point{0, 4 * l.zoom})}.corners(), tint(k.ink))
		}
		if k.line.width > 0 {
			c.stroke([]Point{from, to}, k.line)
		}
		for _, kind := range k.marker {
			marker{from.towards(to, 0.5), kind, markerRadius * l.zoom}.paint(c, k.ink)
		}
		l.labels[i].paint(c, Point{to.X + legendPadding*l.zoom, baseline}, false, black)
		top -= l.labels[i].height() + keyGap*l.zoom
	}
}
