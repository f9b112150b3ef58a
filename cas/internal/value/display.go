package value

import (
	"fmt"

	"github.com/laurent/laurent/render"
)

// Display returns the display tree of Of(v), without provisos.
func (e *Env) Display(v any) render.Node {
	e.Meter().Check()
	if kindOf(v) != nil {
		return e.Entry(v).Display()
	}
	switch v := v.(type) {
	case nil:
		return render.Node{}
	case bool:
		return render.Bool(v)
	case string:
		return render.String(v)
	case Inf:
		if v < 0 {
			return render.Neg(render.Infinity())
		}
		return render.Infinity()
	case List:
		return e.displayList(v)
	case *Sparse:
		return e.displaySparse(v)
	case *Record:
		return e.displayRecord(v)
	case *Function:
		if v.Show != nil {
			return v.Show()
		}
		return render.Text(v.Arrow())
	case *Figure:
		return render.Text(v.Caption)
	case *Dressed:
		return v.Show()
	}
	return e.Display(Of(v))
}

func (e *Env) displayList(list List) render.Node {
	items := func(list List) []render.Node {
		nodes := make([]render.Node, len(list))
		for i, item := range list {
			nodes[i] = e.Display(item)
		}
		return nodes
	}
	if _, _, ok := Shape(list); !ok {
		return render.List(items(list)...)
	}
	if factored, ok := e.withCommonFactor(list); ok {
		return factored
	}
	rows := make([][]render.Node, len(list))
	for i, item := range list {
		row, _ := AsList(item)
		rows[i] = items(row)
	}
	return render.Matrix(rows)
}

// Plain returns the plain form of Of(v), on one line.
func (e *Env) Plain(v any) string { return render.Plain(e.Display(v)) }

// Brief returns Of(v) for a message: its plain form, cut short if it is long.
func (e *Env) Brief(v any) string {
	const width = 60
	switch v := Of(v).(type) {
	case nil, *Sparse, *Record, *Figure:
		return Describe(v)
	case List:
		if entries, _ := measure(v, width); entries > width {
			return Describe(v)
		}
	}
	text := []rune(e.Plain(v))
	if len(text) > width {
		return string(text[:width]) + "..."
	}
	return string(text)
}

// Misfit is Brief for a message that asks for an exact number. It says so if v is approximate, which
// its digits may not show.
func (e *Env) Misfit(v Value) string {
	if IsEntry(v) && Digits(v) > 0 {
		return Describe(v) + ", " + e.Brief(v)
	}
	return e.Brief(v)
}

// Describe says what kind of value v is, as in "a 2x3 matrix".
func Describe(v Value) string {
	if k := kindOf(Bare(v)); k != nil {
		return k.describe(Bare(v))
	}
	switch v := Bare(v).(type) {
	case bool:
		return "a truth value"
	case string:
		return "a string"
	case Inf:
		return "infinity"
	case List:
		return describeList(v)
	case *Sparse:
		return fmt.Sprintf("a %dx%d matrix", v.base.Rows, v.base.Cols)
	case *Record:
		if v.Kind == "equation" {
			return "an equation"
		}
		return "a record"
	case *Function:
		return "a function"
	case *Figure:
		return "a figure"
	}
	return "nothing"
}

func describeList(list List) string {
	if rows, cols, ok := Shape(list); ok {
		return fmt.Sprintf("a %dx%d matrix", rows, cols)
	}
	if len(list) == 0 {
		return "an empty list"
	}
	if first, ok := Len(list[0]); ok {
		for i, item := range list {
			if row, ok := Len(item); ok && row != first {
				return fmt.Sprintf("a list whose row 1 has length %d and row %d length %d", first, i+1, row)
			}
		}
	}
	return fmt.Sprintf("a list of length %d", len(list))
}
