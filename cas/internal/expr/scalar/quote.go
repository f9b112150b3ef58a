package scalar

import (
	"fmt"
	"sync/atomic"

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

// A Rounding asks the printer for decimals. Arithmetic takes no notice of it.
type Rounding struct {
	Digits int // 0 leaves the numbers as they are
	// Lossless allows only decimals that are equal to their numbers, however many digits that takes.
	Lossless bool
	// Lost is set by the printer once it has rounded a number.
	Lost atomic.Bool
}

// Rounding returns the one in force, or nil.
func (a *Algebra) Rounding() *Rounding { return a.rounding.Load() }

// WithRounding runs a display under a Rounding, which may be nil. It reaches every copy of the algebra, since values
// that are shown in their own way keep theirs.
func (a *Algebra) WithRounding(r *Rounding, display func()) {
	defer a.rounding.Store(a.rounding.Swap(r))
	display()
}
