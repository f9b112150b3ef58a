package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Decimals says which decimals a value was computed from. That changes how it is shown, and never what it is.
//
// Like provisos they travel beside values: a numeral, a file or a variable adds its own to those of the Env, and an
// assignment or a display takes what has gathered there. The zero value is none.
type Decimals struct {
	// Digits is how many are typeset, or 0 if no input was a decimal.
	Digits uint8
	// Floats is set if some entry may be a float: the result of the command, or of arithmetic on one. Unlike an input
	// in decimals, that is known entry by entry, so that [q, float(q)] shows both.
	Floats bool
}

// And returns the decimals of what is computed from two values.
func (d Decimals) And(other Decimals) Decimals {
	return Decimals{max(d.Digits, other.Digits), d.Floats || other.Floats}
}

// The least and the most digits that are typeset for input in decimals.
const usualDigits, mostDigits = 6, 50

// NoteDecimal notes an input with so many significant digits.
func (e *Env) NoteDecimal(digits int) {
	e.Decimals.Digits = max(e.Decimals.Digits, uint8(min(max(digits, usualDigits), mostDigits)))
}

// SwapDecimals replaces the decimals that have gathered, and returns them.
func (e *Env) SwapDecimals(d Decimals) (old Decimals) {
	old, e.Decimals = e.Decimals, d
	return old
}

// A View is the display of a value, with the conditions under which it holds.
type View struct {
	Node       render.Node
	Conditions []render.Node
	// Rounded says that some number in the Node is.
	Rounded bool
	// Cut says that the Node leaves something out.
	Cut bool

	taken func() []string // lists the names that its long pieces cannot be given
}

// Views runs a display, and returns what it gives for the plain form and what is to be typeset. Those are the same,
// unless input in decimals has gathered: the display is then run once more.
func (e *Env) Views(display func() View) (plain, typeset View) {
	plain = e.rounding(0, display)
	if e.Decimals.Digits == 0 {
		return plain, plain
	}
	defer e.Take(e.Mark()) // the first run has assumed the same
	typeset = e.rounding(int(e.Decimals.Digits), display)
	typeset.Rounded = plain.Rounded || render.Plain(typeset.Node) != render.Plain(plain.Node)
	return plain, typeset
}

// rounding runs a display with numbers rounded to some digits. With 0 only floats are rounded, each to its own.
func (e *Env) rounding(digits int, display func() View) (v View) {
	style := &scalar.Rounding{Digits: digits}
	e.Alg.WithRounding(style, func() { v = display() })
	v.Rounded, v.taken = style.Lost.Load(), e.Names
	return v
}

// Formula returns the whole tree to typeset, with names for the long pieces that it repeats.
func (v View) Formula() render.Node {
	if v.Rounded {
		v.Node = render.Relation(render.Node{}, "≈", v.Node)
	}
	return render.Abbreviate(render.Provided(v.Node, v.Conditions...), true, v.taken)
}

// Typeset returns the Formula for a notebook, cut to what a reader can take in, and reports whether it was cut.
func (v View) Typeset() (text string, cut bool) {
	node, cut := render.Elide(v.Formula())
	return render.Typeset(node), cut || v.Cut
}

// Lines is Typeset for the plain form, in a terminal.
func (v View) Lines() (text string, cut bool) {
	node, cut := render.Elide(render.Abbreviate(render.Provided(v.Node, v.Conditions...), false, v.taken))
	if text = render.Lines(node); v.Rounded {
		text += "  # rounded"
	}
	return text, cut || v.Cut
}

// floatDigits is the Data of a Dressed entry that is a float.
type floatDigits int

// Float returns the exact value of the decimals that the numbers in an entry round to. It is shown as those, and so
// is whatever is computed from it.
func (e *Env) Float(v Value, digits int) Value {
	rounded := *e.Entry(v).Round(digits).(*Dressed)
	rounded.Data, e.Decimals.Floats = floatDigits(digits), true
	return &rounded
}

// digitsOfFloat returns those of the first float in v, or 0 if it has none.
func digitsOfFloat(v Value) int {
	for d, ok := v.(*Dressed); ok; d, ok = d.Value.(*Dressed) {
		if digits, isFloat := d.Data.(floatDigits); isFloat {
			return int(digits)
		}
	}
	items, _ := Contents(v)
	for _, item := range items {
		if digits := digitsOfFloat(item); digits > 0 {
			return digits
		}
	}
	return 0
}

// KeepFloats makes floats of the entries of a result, if one of its operands holds a float.
func (e *Env) KeepFloats(result Value, operands ...Value) Value {
	if !e.Decimals.Floats {
		return result
	}
	digits := 0
	for _, v := range operands {
		digits = max(digits, digitsOfFloat(v))
	}
	if digits == 0 || digitsOfFloat(result) > 0 { // then it has only passed on its operands, or rounded them anew
		return result
	}
	return e.asFloats(result, digits)
}

func (e *Env) asFloats(v Value, digits int) Value {
	each := func(item Value) Value { return e.asFloats(item, digits) }
	show := func() render.Node { return e.displayFloat(v, digits) }
	var inner Value
	switch bare := Bare(v).(type) {
	case *Record: // its parts are made later, so it counts as a result of input in decimals
		e.NoteDecimal(digits)
		return v
	case *Sparse:
		inner = bare.mapped(each)
	case List:
		items := make(List, len(bare))
		for i, item := range bare {
			items[i] = each(item)
		}
		inner = items
	default:
		if !IsEntry(v) || Digits(v) > 0 {
			return v
		}
		inner = &Dressed{Value: bare, Show: show, Data: floatDigits(digits)}
	}
	outer, dressed := v.(*Dressed)
	if !dressed {
		return inner
	}
	again := *outer // its recipe and its check must stay outermost
	again.Value, again.Show = inner, show
	return &again
}

// displayFloat shows v in decimals. Outside of Views a display must read back, and so keeps what has no end.
func (e *Env) displayFloat(v Value, digits int) (node render.Node) {
	outer := e.Alg.Rounding()
	own := &scalar.Rounding{Digits: digits, Lossless: outer == nil}
	e.Alg.WithRounding(own, func() { node = e.Display(v) })
	if outer != nil && own.Lost.Load() {
		outer.Lost.Store(true)
	}
	return node
}

// Exact returns v, to be shown in fractions even beside a value that is shown in decimals.
func (e *Env) Exact(v Value) Value {
	if digitsOfFloat(v) > 0 {
		v = Map(v, func(item Value) Value { return item })
	}
	items, _ := Contents(v)
	if !IsEntry(v) && !IsList(v) || slices.ContainsFunc(items, func(item Value) bool { return !CanKeep(item) }) {
		return v // a dress would hide the figures in it
	}
	return &Dressed{Value: v, Show: func() (node render.Node) {
		e.Alg.WithRounding(nil, func() { node = e.Display(v) })
		return node
	}}
}
