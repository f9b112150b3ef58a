package scalar

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Printer writes a value of an algebra in plain form. Only messages use it, never arithmetic.
type Printer func(a *Algebra, v any) string

// SetPrinter gives the algebra the printer for its messages, before it is first used. Without one
// they quote normal forms.
func (a *Algebra) SetPrinter(p Printer) { a.printer = p }

// Quote returns the plain form of a scalar, a generator or a series, cut short after so many characters.
func (a *Algebra) Quote(v any, most int) string {
	var text []rune
	if a.printer != nil {
		text = []rune(a.printer(a, v))
	} else if x, ok := v.(Scalar); ok {
		text = []rune(x.key())
	} else {
		text = []rune(fmt.Sprint(v))
	}
	if len(text) > most {
		return string(text[:most]) + "..."
	}
	return string(text)
}

// Brief returns x for a message.
func (a *Algebra) Brief(x Scalar) string {
	if x.Size() > SearchSize {
		return "an expression of " + number.Int(x.Size()).String() + " terms"
	}
	return a.Quote(x, 160)
}
