package interp

import (
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// An Output is one thing that a cell shows. Package cas describes its fields.
type Output struct {
	Plain, LaTeX     string
	PNG              []byte
	Printed, Warning bool
}

// Print shows a text as it is.
func (in *Interp) Print(text string) { in.emit(Output{Plain: text, Printed: true}) }

// warn shows a note, once in a cell.
func (in *Interp) warn(message string) {
	if !in.warned[message] {
		in.warned[message] = true
		in.emit(Output{Plain: "note: " + message, Printed: true, Warning: true})
	}
}

// show displays a value with the provisos written since a mark, and makes it the value of _.
func (in *Interp) show(v value.Value, mark value.Mark) {
	if figure, ok := v.(*value.Figure); ok {
		in.emit(Output{Plain: figure.Caption, PNG: in.env.PNG(figure)})
		in.pending[lastShown] = &value.Variable{Name: lastShown, Value: v, Provisos: in.env.Take(mark)}
		return
	}
	in.drawFigures(v)
	node, elided := in.env.Abridged(v)
	in.env.Assume(in.guards...)
	provisos := in.env.Take(mark)
	if conditions := append(in.env.Conditions(provisos), in.env.Orders(v)...); len(conditions) > 0 {
		node = render.Provided(node, conditions...)
	}
	out := Output{Plain: render.Lines(node)}
	switch value.Bare(v).(type) {
	case string, *value.Function:
	default:
		out.LaTeX = render.Typeset(node)
	}
	in.meter.Check()
	in.emit(out)
	if elided {
		in.Print("Shortened. print(_) shows all of it.")
	}
	in.pending[lastShown] = &value.Variable{Name: lastShown, Value: v, Provisos: provisos}
}

// drawFigures shows the pictures that belong to a value or to the items of a list.
func (in *Interp) drawFigures(v value.Value) {
	switch v := v.(type) {
	case *value.Figure:
		in.emit(Output{Plain: v.Caption, PNG: in.env.PNG(v)})
	case *value.Record:
		if v.Draw != nil {
			in.drawFigures(v.Draw())
		}
	case value.List:
		for _, item := range v {
			in.drawFigures(item)
		}
	}
}
