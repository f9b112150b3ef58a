package value

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

// A Figure is a picture, with the text that stands for it in a terminal.
type Figure struct {
	Caption string
	Drawing *figure.Figure
	parts   int // of an overlay
}

// NewFigure fails if the drawing cannot be drawn, and notes what will be missing from it.
func (e *Env) NewFigure(caption string, drawing *figure.Figure) *Figure {
	e.check(drawing)
	for _, note := range drawing.Faults() {
		e.Warn(note)
	}
	return &Figure{Caption: caption, Drawing: drawing}
}

func (e *Env) check(drawing *figure.Figure) {
	notes, err := drawing.Check()
	if err != nil {
		work.Throw(err)
	}
	for _, note := range notes {
		e.Warn(note)
	}
}

// LabelOf typesets a display tree in a figure.
func LabelOf(n render.Node) figure.Label { return figure.Formula(render.LaTeX(n), render.Plain(n)) }

// AsFigure returns v if it is a figure, or the figure of a result that has one, such as a Newton polygon.
func AsFigure(v Value) (*Figure, bool) {
	if d, ok := v.(*Dressed); ok && d.Draw != nil {
		return d.Draw(&figure.Figure{}), true
	}
	if r, ok := Bare(v).(*Record); ok && r.Draw != nil {
		return r.Draw(), true
	}
	f, ok := Bare(v).(*Figure)
	return f, ok
}

// PNG draws a figure for a notebook.
func (e *Env) PNG(f *Figure) []byte {
	png, err := f.Drawing.PNG(figure.Page{Poll: e.Meter().Check})
	if err != nil {
		work.Throw(err)
	}
	return png
}

// overlay returns a + b, if both are figures.
func (e *Env) overlay(a, b Value) (*Figure, bool) {
	f, ok := AsFigure(a)
	if !ok {
		return nil, false
	}
	g, ok := AsFigure(b)
	if !ok {
		return nil, false
	}
	e.Allow(float64(len(f.Drawing.Layers) + len(g.Drawing.Layers)))
	drawing, err := figure.Overlay(f.Drawing, g.Drawing)
	if err != nil {
		work.Throw(err)
	}
	e.check(drawing)
	sum := &Figure{f.Caption + ", with " + g.Caption, drawing, max(f.parts, 1) + max(g.parts, 1)}
	if sum.parts > 3 {
		sum.Caption = fmt.Sprint(sum.parts, " figures laid over each other")
	}
	return sum, true
}
