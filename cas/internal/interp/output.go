package interp

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/value"
)

// An Output is one thing that a cell shows. Package cas describes its fields.
type Output struct {
	Plain, LaTeX     string
	PNG              []byte
	Printed, Warning bool
}

// Print shows a text as it is.
func (in *Interp) Print(text string) { in.emit(Output{Plain: text, Printed: true}) }

// Note shows a note.
func (in *Interp) Note(message string) {
	in.emit(Output{Plain: "note: " + message, Printed: true, Warning: true})
}

// warn shows a note, once in a cell.
func (in *Interp) warn(message string) {
	if !in.warned[message] {
		in.warned[message] = true
		in.Note(message)
	}
}

const shortened = "Shortened. print(_) shows all of it."

// show displays a value with the provisos written since a mark, and makes it the value of _.
func (in *Interp) show(v value.Value, mark value.Mark) {
	if in.withhold != nil {
		in.env.Assume(in.guards...)
		last := &value.Variable{Name: lastShown, Value: v, Provisos: in.env.Take(mark), Decimals: in.env.Decimals}
		in.pending[lastShown] = last
		in.withhold(last)
		return
	}
	if figure, ok := v.(*value.Figure); ok {
		in.emit(Output{Plain: figure.Caption, PNG: in.env.PNG(figure)})
		in.pending[lastShown] = &value.Variable{Name: lastShown, Value: v, Provisos: in.env.Take(mark)}
		return
	}
	in.drawFigures(v)
	var provisos []value.Proviso
	least := field.Lazy(func() []value.Proviso { // after the first display, which may add to them
		in.env.Assume(in.guards...)
		provisos = in.env.Take(mark)
		return in.env.Least(provisos)
	})
	plain, typeset := in.env.Views(func() (view value.View) {
		view.Node, view.Cut = in.env.Abridged(v)
		view.Conditions = append(in.env.Conditions(least()), in.env.Orders(v)...)
		return view
	})
	var out Output
	out.Plain, plain.Cut = plain.Lines()
	_, isText := value.Bare(v).(string)
	if f, isFunction := value.Bare(v).(*value.Function); !isText && (!isFunction || f.Show != nil) {
		out.LaTeX, typeset.Cut = typeset.Typeset()
	} else {
		typeset.Cut = plain.Cut
	}
	if plain.Cut && !typeset.Cut { // a notebook shows the decimals, and all of them
		out.Plain += "\n" + shortened
	}
	in.meter.Check()
	in.emit(out)
	if typeset.Cut {
		in.Print(shortened)
	}
	in.pending[lastShown] = &value.Variable{Name: lastShown, Value: v, Provisos: provisos, Decimals: in.env.Decimals}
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
	case *value.Dressed:
		if v.Draw != nil {
			f, _ := value.AsFigure(v)
			in.drawFigures(f)
		}
	case value.List:
		for _, item := range v {
			in.drawFigures(item)
		}
	}
}
