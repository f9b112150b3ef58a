package render

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// NewtonPolygon draws points and their lower hull, whose vertices go from left
// to right. The edge from vertices[i] to vertices[i+1] is labelled with slopes[i].
func NewtonPolygon(xLabel, yLabel Node, points, vertices []Point, slopes []Node) Figure {
	return Figure{func(c draw.Canvas) error {
		all := slices.Concat(points, vertices)
		x := latticeAxis(xLabel, all, func(p Point) float64 { return p.X })
		y := latticeAxis(yLabel, all, func(p Point) float64 { return p.Y })
		p, err := newFrame(x, y)
		if err != nil {
			return err
		}
		p.Add(painter(func(c draw.Canvas) {
			hull := make([]vg.Point, len(vertices))
			for i, v := range vertices {
				hull[i] = place(c, x, y, v)
			}
			drawHull(c, hull)
			for _, point := range points {
				c.DrawGlyph(dot(color.Gray{Y: 0x40}, 3), place(c, x, y, point))
			}
			for i, corner := range hull {
				c.DrawGlyph(dot(palette[0], 4), corner)
				if i > 0 && i <= len(slopes) {
					labelEdge(c, hull[i-1], corner, caption(slopes[i-1]), len(hull) <= 6)
				}
			}
		}))
		p.Draw(c)
		return nil
	}}
}

// latticeAxis spans the points, with room around them for labels.
func latticeAxis(label Node, points []Point, coordinate func(Point) float64) Axis {
	low, high := 0.0, 0.0
	for _, p := range points {
		low, high = math.Min(low, coordinate(p)), math.Max(high, coordinate(p))
	}
	high = math.Max(high, low+1)
	room := (high - low) / 8
	return Axis{Label: label, Min: low - room, Max: high + room, whole: true}
}

func dot(ink color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: ink, Radius: radius, Shape: draw.CircleGlyph{}}
}

// drawHull draws the edges, and tints the region above them.
func drawHull(c draw.Canvas, hull []vg.Point) {
	if len(hull) < 2 {
		return
	}
	top := []vg.Point{{X: hull[len(hull)-1].X, Y: c.Max.Y}, {X: hull[0].X, Y: c.Max.Y}}
	c.FillPolygon(color.NRGBA{R: palette[0].R, G: palette[0].G, B: palette[0].B, A: 0x1c}, slices.Concat(hull, top))
	c.StrokeLines(draw.LineStyle{Color: palette[0], Width: 2}, hull)
}

// labelEdge writes a slope under the middle of its edge, where there are no points.
func labelEdge(c draw.Canvas, from, to vg.Point, slope string, roomy bool) {
	if roomy {
		slope = "slope " + slope
	}
	style := lettering(12)
	style.Color, style.XAlign, style.YAlign = palette[1], text.XCenter, text.YCenter
	angle := math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X))
	outward := vg.Point{X: vg.Length(math.Sin(angle)), Y: vg.Length(-math.Cos(angle))}
	// The label's box reaches this far towards the edge.
	reach := (max(outward.X, -outward.X)*style.Width(slope) + max(outward.Y, -outward.Y)*style.Height(slope)) / 2
	c.FillText(style, from.Add(to).Scale(0.5).Add(outward.Scale(reach+4)), slope)
}
