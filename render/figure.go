package render

import (
	"bytes"
	"errors"
	"image/color"
	"image/png"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A Figure is a picture that is drawn on demand.
type Figure struct {
	paint func(draw.Canvas) error
}

// A Point is a place in a figure.
type Point struct{ X, Y float64 }

// The size of every figure.
const (
	figureWidth  = 6 * vg.Inch
	figureHeight = 4 * vg.Inch
	figureDPI    = 120
	margin       = 9 // points
)

// PNG draws the figure on white, which keeps it legible in a dark theme. The
// same figure always gives the same bytes.
func (f Figure) PNG() ([]byte, error) {
	if f.paint == nil {
		return nil, errors.New("the figure is empty")
	}
	canvas := vgimg.NewWith(vgimg.UseWH(figureWidth, figureHeight), vgimg.UseDPI(figureDPI), vgimg.UseBackgroundColor(color.White))
	if err := f.paint(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin)); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err := png.Encode(&out, canvas.Image())
	return out.Bytes(), err
}

// palette stays distinct under the common kinds of colour blindness.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x5d, 0x3a, 0x9b, 0xff}, {0x44, 0x44, 0x44, 0xff},
}

func lettering(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Serif", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

// newFrame is an empty plot on the unit square, with a grid. Figures map their
// data to it themselves, since the plot package fails on extreme ranges.
func newFrame(x, y Axis) (*plot.Plot, error) {
	if !x.valid() || !y.valid() {
		return nil, errors.New("the range of the figure is empty, or beyond floating point")
	}
	p := plot.New()
	x.apply(&p.X)
	y.apply(&p.Y)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xe4}, color.Gray{Y: 0xe4}
	p.Add(grid)
	return p, nil
}

// A painter draws on the data area of a plot.
type painter func(draw.Canvas)

// Plot implements plot.Plotter.
func (f painter) Plot(c draw.Canvas, _ *plot.Plot) { f(c) }

// place is where a point falls on the data area. What is far outside comes
// nearer, which changes a line within the area by less than a pixel.
func place(c draw.Canvas, x, y Axis, p Point) vg.Point {
	const far = 1e4
	unit := func(a Axis, v float64) float64 { return math.Max(-far, math.Min(far, a.unit(v))) }
	return vg.Point{X: c.X(unit(x, p.X)), Y: c.Y(unit(y, p.Y))}
}

// caption writes n with the letters and signs that the font of figures has.
func caption(n Node) string {
	w := &linear{dialect: func(w *linear, n Node) bool {
		switch {
		case n.kind == symbol:
			w.put(captionName(n.text))
		case n.kind == constant && n.text == "pi":
			w.put("π")
		case n.kind == power && (n.args[1].is("2") || n.args[1].is("3")):
			w.operand(n.args[0], atomic)
			w.put(map[string]string{"2": "²", "3": "³"}[n.args[1].text])
		default:
			return false
		}
		return true
	}}
	w.node(n)
	text := w.String()
	if n.kind != prose {
		text = strings.NewReplacer("-", "−", "*", "·").Replace(text)
	}
	return strings.Map(drawable, text)
}

func captionName(name string) string {
	stem, _, _ := splitName(name)
	if l, ok := findLetter(stem); ok && drawable(l.glyph) == l.glyph {
		return string(l.glyph) + name[len(stem):]
	}
	return name
}

// drawable replaces a character that the font would drop in silence.
func drawable(r rune) rune {
	face := font.DefaultCache.Lookup(lettering(1).Font, 1)
	if index, err := face.Face.GlyphIndex(nil, r); err != nil || index == 0 || r < ' ' {
		return '?'
	}
	return r
}
