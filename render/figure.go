package render

import (
	"errors"

	"github.com/laurent/laurent/internal/figure"
)

// A Figure is a picture that is drawn on demand.
type Figure struct {
	drawing *figure.Figure
}

// A Point is a place in a figure.
type Point struct{ X, Y float64 }

// An Axis is a labelled range, with Min < Max.
type Axis struct {
	Label    Node
	Min, Max float64
}

// A Curve is the graph of one function. A Y that is NaN or infinite is a gap.
type Curve struct {
	Label     Node
	Real      []Point // drawn solid
	Imaginary []Point // drawn dashed, in the same colour
}

// PNG draws the figure on white, which keeps it legible in a dark theme. The
// same figure always gives the same bytes.
func (f Figure) PNG() ([]byte, error) {
	if f.drawing == nil {
		return nil, errors.New("the figure is empty")
	}
	return f.drawing.PNG(figure.Page{})
}

// LinePlot draws curves within the ranges of the axes. A legend is added if
// there are several, or if any has an imaginary part.
func LinePlot(x, y Axis, curves []Curve) Figure {
	axis := func(a Axis) figure.Axis {
		return figure.Axis{Label: label(a.Label), Min: figure.At(a.Min), Max: figure.At(a.Max)}
	}
	f := &figure.Figure{X: axis(x), Y: axis(y)}
	for _, c := range curves {
		layer := figure.Layer{Label: label(c.Label), Line: places(c.Real), Imaginary: places(c.Imaginary)}
		f.Layers = append(f.Layers, layer)
	}
	return Figure{f}
}

// NewtonPolygon draws points and their lower hull, whose vertices go from left
// to right. The edge from vertices[i] to vertices[i+1] is labelled with slopes[i].
func NewtonPolygon(xLabel, yLabel Node, points, vertices []Point, slopes []Node) Figure {
	labels := make([]figure.Label, len(slopes))
	for i, slope := range slopes {
		labels[i] = label(slope)
	}
	return Figure{figure.NewtonPolygon(label(xLabel), label(yLabel), places(points), places(vertices), labels)}
}

func label(n Node) figure.Label {
	if n.kind == prose {
		return figure.Text(n.text)
	}
	return figure.Formula(LaTeX(n), Plain(n))
}

func places(points []Point) []figure.Point {
	out := make([]figure.Point, len(points))
	for i, p := range points {
		out[i] = figure.Point(p)
	}
	return out
}
