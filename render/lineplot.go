package render

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Curve is the graph of one function. A Y that is NaN or infinite is a gap.
type Curve struct {
	Label     Node
	Real      []Point // drawn solid
	Imaginary []Point // drawn dashed, in the same colour
}

// LinePlot draws curves within the ranges of the axes. A legend is added if
// there are several, or if any has an imaginary part.
func LinePlot(x, y Axis, curves []Curve) Figure {
	return Figure{func(c draw.Canvas) error {
		p, err := newFrame(x, y)
		if err != nil {
			return err
		}
		p.Add(painter(func(c draw.Canvas) {
			for i, curve := range curves {
				ink := palette[i%len(palette)]
				c.StrokeLines(stroke(ink, false), c.ClipLinesXY(pieces(c, x, y, curve.Real)...)...)
				c.StrokeLines(stroke(ink, true), c.ClipLinesXY(pieces(c, x, y, curve.Imaginary)...)...)
			}
		}))
		p.Draw(drawLegend(c, legend(curves)))
		return nil
	}}
}

func stroke(ink color.Color, dashed bool) draw.LineStyle {
	style := draw.LineStyle{Color: ink, Width: 1.5}
	if dashed {
		style.Dashes = []vg.Length{5, 4}
	}
	return style
}

// pieces cuts a graph at its gaps.
func pieces(c draw.Canvas, x, y Axis, points []Point) [][]vg.Point {
	lines := [][]vg.Point{nil}
	for _, p := range points {
		if math.IsNaN(p.X+p.Y) || math.IsInf(p.Y, 0) {
			lines = append(lines, nil)
		} else {
			lines[len(lines)-1] = append(lines[len(lines)-1], place(c, x, y, p))
		}
	}
	return slices.DeleteFunc(lines, func(line []vg.Point) bool { return len(line) < 2 })
}

// A key is one line of a legend.
type key struct {
	label string
	style draw.LineStyle
}

// mostKeys is how many curves a legend has room for.
const mostKeys = 16

func legend(curves []Curve) []key {
	var keys []key
	if len(curves) > 1 && len(curves) <= mostKeys {
		for i, curve := range curves {
			keys = append(keys, key{shorten(caption(curve.Label), 24), stroke(palette[i%len(palette)], false)})
		}
	}
	if slices.ContainsFunc(curves, func(c Curve) bool { return len(c.Imaginary) > 0 }) {
		var ink color.Color = color.Black
		if len(curves) == 1 {
			ink = palette[0]
		}
		keys = append(keys, key{"real part", stroke(ink, false)}, key{"imaginary part", stroke(ink, true)})
	}
	return keys
}

// shorten cuts s to about the given number of characters, at a space if it can.
func shorten(s string, most int) string {
	runes := []rune(s)
	if len(runes) <= most {
		return s
	}
	for end := most; end > most/4; end-- {
		if runes[end-1] == ' ' {
			return string(runes[:end]) + "…"
		}
	}
	return string(runes[:most]) + "…"
}

// drawLegend puts the keys at the right, where they hide no curve, and returns the rest of c.
func drawLegend(c draw.Canvas, keys []key) draw.Canvas {
	if len(keys) == 0 {
		return c
	}
	const sample, space, leading = 15, 5, 14 // points
	style := lettering(10)
	style.YAlign = text.YCenter
	var widest vg.Length
	for _, k := range keys {
		widest = max(widest, style.Width(k.label))
	}
	left := c.Max.X - widest - space - sample
	for i, k := range keys {
		y := c.Max.Y - leading*(vg.Length(i)+0.5)
		c.StrokeLine2(k.style, left, y, left+sample, y)
		c.FillText(style, vg.Point{X: left + sample + space, Y: y}, k.label)
	}
	return draw.Crop(c, 0, left-c.Max.X-2*space, 0, 0)
}
