package figure

import "slices"

// NewtonPolygon draws points and their lower hull, whose vertices go from left to right. The edge from
// vertices[i] to vertices[i+1] is labelled with slopes[i].
func NewtonPolygon(xLabel, yLabel Label, points, vertices []Point, slopes []Label) *Figure {
	hull := Layer{Hull: vertices, Points: vertices}
	for i := 1; i < len(vertices) && i <= len(slopes); i++ {
		label := slopes[i-1]
		if len(vertices) <= 6 { // there is room for a word
			label = Join(Text("slope "), label)
		}
		hull.Edges = append(hull.Edges, Edge{vertices[i-1], vertices[i], label})
	}
	all := slices.Concat(points, vertices)
	return &Figure{
		X:      latticeAxis(xLabel, all, func(p Point) float64 { return p.X }),
		Y:      latticeAxis(yLabel, all, func(p Point) float64 { return p.Y }),
		Layers: []Layer{{Points: points, Ink: GreyInk}, hull},
	}
}

// latticeAxis spans the points, with room around them for labels.
func latticeAxis(label Label, points []Point, coordinate func(Point) float64) Axis {
	low, high := 0.0, 0.0
	for _, p := range points {
		low, high = min(low, coordinate(p)), max(high, coordinate(p))
	}
	high = max(high, low+1)
	room := (high - low) / 7
	return Axis{Label: label, Min: At(low - room), Max: At(high + room), Whole: true}
}
