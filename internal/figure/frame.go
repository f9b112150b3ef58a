package figure

import (
	"errors"
	"image/color"
	"math"
	"slices"
)

// Sizes in points, on a page of the usual size.
const (
	titleSize  = 14
	labelSize  = 13
	tickSize   = 11
	legendSize = 11
	pageMargin = 9
	tickLength = 4
	spacing    = 4
)

// A frame is a figure that is laid out on a page.
type frame struct {
	*Figure
	poll func()
	// zoom shrinks letters and lines on a small page, though less than the page, so that they stay legible.
	zoom                  float64
	area                  rect // within the axes
	x, y                  ruler
	xTicks, yTicks        []tick
	title, xLabel, yLabel box
}

// draw lays out the figure on a page, and paints it.
func (f *Figure) draw(c canvas, page Page) error {
	size := page.size()
	fr := &frame{Figure: f, poll: page.Poll, zoom: max(0.72, min(1, page.Width/Width, page.Height/Height))}
	room := rect{max: size}.grown(-pageMargin * fr.zoom * fr.zoom)
	if err := fr.layOut(room); err != nil {
		return err
	}
	shapes := fr.shapes()
	legend := fr.newLegend(room)
	place, inside := legend.freePlace(fr.area, shapes)
	if !inside {
		room.max.X -= legend.size.X + spacing
		if err := fr.layOut(room); err != nil {
			return err
		}
		shapes = fr.shapes()
		top := max(fr.area.max.Y, room.min.Y+legend.size.Y)
		place = Point{fr.area.max.X + spacing, top - legend.size.Y}
	}
	c.fill(rect{max: size}.corners(), white)
	fr.paintGrid(c)
	for _, s := range shapes {
		fr.paintRegions(c, s)
	}
	fr.paintAxes(c)
	for _, s := range shapes {
		fr.paintShape(c, s)
	}
	legend.paint(c, place, inside)
	return nil
}

// layOut finds the area, the ranges and the ticks. Each depends on the others, and a few passes settle them.
func (fr *frame) layOut(room rect) error {
	x, y, err := fr.ranges()
	if err != nil {
		return err
	}
	gap := spacing * fr.zoom
	fr.area, fr.x, fr.y = room, x, y
	for range 3 {
		fr.chooseTicks()
		fr.title = fr.Title.set(titleSize*fr.zoom, fr.area.width(), true)
		fr.xLabel = fr.X.Label.set(labelSize*fr.zoom, fr.area.width(), true)
		fr.yLabel = fr.Y.Label.set(labelSize*fr.zoom, fr.area.height(), true)
		area := room
		area.min.X += fr.widest(fr.yTicks) + gap + fr.yLabel.thickness(gap)
		area.min.Y += fr.tickDepth() + fr.xLabel.thickness(gap)
		area.max.Y -= max(fr.title.thickness(1.5*gap), gap)
		overhang := 0.0 // of the last label on the horizontal axis
		for _, t := range fr.xTicks {
			overhang = max(overhang, fr.tickLabel(t).width/2-(1-t.at)*fr.area.width())
		}
		area.max.X -= overhang
		if area.width() < 20 || area.height() < 20 {
			return errors.New("the labels leave no room for the figure. Make it larger, or shorten them")
		}
		fr.area, fr.x, fr.y = area, x, y
		if fr.isIsotropic() {
			fr.equalise()
		}
	}
	if !fr.x.valid() || !fr.y.valid() {
		return ErrRange
	}
	fr.chooseTicks()
	return nil
}

// equalise gives a unit one length on both axes. It widens a range, or if that is fixed, narrows the area.
func (fr *frame) equalise() {
	perPoint := max((fr.x.max-fr.x.min)/fr.area.width(), (fr.y.max-fr.y.min)/fr.area.height())
	fit := func(a Axis, r *ruler, from, to *float64) {
		spare := (*to-*from)*perPoint - (r.max - r.min)
		switch {
		case a.Min.fixed && a.Max.fixed:
			*from, *to = *from+spare/perPoint/2, *to-spare/perPoint/2
		case a.Min.fixed:
			r.max += spare
		case a.Max.fixed:
			r.min -= spare
		default:
			r.min, r.max = r.min-spare/2, r.max+spare/2
		}
	}
	fit(fr.X, &fr.x, &fr.area.min.X, &fr.area.max.X)
	fit(fr.Y, &fr.y, &fr.area.min.Y, &fr.area.max.Y)
}

// chooseTicks takes as many as leave room between their labels, up to nine parts.
func (fr *frame) chooseTicks() {
	size := tickSize * fr.zoom
	fr.yTicks = fr.y.ticks(max(2.5, min(9, fr.area.height()/(2.2*size))))
	for parts := 9.0; parts >= 1; parts *= 0.8 {
		fr.xTicks = fr.x.ticks(parts)
		labelled := slices.DeleteFunc(slices.Clone(fr.xTicks), func(t tick) bool { return t.tex == "" })
		crowded, least := false, (fr.widest(labelled)+size)/fr.area.width()
		for i := 1; i < len(labelled); i++ {
			crowded = crowded || labelled[i].at-labelled[i-1].at < least
		}
		if !crowded {
			return
		}
	}
}

func (fr *frame) tickLabel(t tick) box {
	return Formula(t.tex, t.tex).set(tickSize*fr.zoom, math.Inf(1), false)
}

func (fr *frame) widest(ticks []tick) (width float64) {
	for _, t := range ticks {
		width = max(width, fr.tickLabel(t).width)
	}
	return width
}

// tickDepth is how far the baseline of the labels lies below the horizontal axis.
func (fr *frame) tickDepth() (depth float64) {
	for _, t := range fr.xTicks {
		depth = max(depth, fr.tickLabel(t).ascent)
	}
	return depth + spacing*fr.zoom
}

// place is where a point falls on the page, or NaN. What is far outside comes nearer, which changes a line
// within the area by less than a pixel.
func (fr *frame) place(p Point) Point {
	if !fr.x.shows(p.X) || !fr.y.shows(p.Y) {
		return Point{math.NaN(), math.NaN()}
	}
	const far = 1e6
	return fr.at(max(-far, min(far, fr.x.unit(p.X))), max(-far, min(far, fr.y.unit(p.Y))))
}

// at maps the unit square to the area.
func (fr *frame) at(u, v float64) Point {
	return fr.area.min.plus(Point{u * fr.area.width(), v * fr.area.height()})
}

func (fr *frame) pen(ink color.NRGBA, width float64) pen {
	return pen{ink: ink, width: width * fr.zoom}
}

func (fr *frame) paintGrid(c canvas) {
	for _, t := range fr.xTicks {
		if t.tex != "" {
			c.stroke([]Point{fr.at(t.at, 0), fr.at(t.at, 1)}, fr.pen(gridGrey, 0.6))
		}
	}
	for _, t := range fr.yTicks {
		if t.tex != "" {
			c.stroke([]Point{fr.at(0, t.at), fr.at(1, t.at)}, fr.pen(gridGrey, 0.6))
		}
	}
}

func (fr *frame) paintAxes(c canvas) {
	gap, rule, centre := spacing*fr.zoom, fr.pen(black, 0.7), fr.area.centre()
	c.stroke(append(fr.area.corners(), fr.area.min), rule)
	mark := func(t tick, from, to Point) {
		length := tickLength * fr.zoom / math.Hypot(to.X-from.X, to.Y-from.Y)
		if t.tex == "" {
			length /= 2
		}
		c.stroke([]Point{from, from.towards(to, length)}, rule)
		c.stroke([]Point{to, to.towards(from, length)}, rule)
	}
	baseline := fr.area.min.Y - fr.tickDepth()
	for _, t := range fr.xTicks {
		mark(t, fr.at(t.at, 0), fr.at(t.at, 1))
		label := fr.tickLabel(t)
		label.paint(c, Point{fr.at(t.at, 0).X - label.width/2, baseline}, false, black)
	}
	for _, t := range fr.yTicks {
		mark(t, fr.at(0, t.at), fr.at(1, t.at))
		label := fr.tickLabel(t)
		label.paint(c, fr.at(0, t.at).plus(Point{-gap - label.width, -tickSize * fr.zoom / 3}), false, black)
	}
	fr.xLabel.paint(c, Point{centre.X - fr.xLabel.width/2, baseline - gap - fr.xLabel.ascent}, false, black)
	left := fr.area.min.X - 2*gap - fr.widest(fr.yTicks) - fr.yLabel.descent
	fr.yLabel.paint(c, Point{left, centre.Y - fr.yLabel.width/2}, true, black)
	fr.title.paint(c, Point{centre.X - fr.title.width/2, fr.area.max.Y + 1.5*gap + fr.title.descent}, false, black)
}
