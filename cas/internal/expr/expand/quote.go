package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// longestQuote is the length that suits a part of a message.
const longestQuote = 120

// A LocalPower is a power of a local variable, as a message hands it to the printer.
type LocalPower struct {
	Symbol string
	At     Point
	Power  number.Rat
}

func (s *Series) text(a *scalar.Algebra) string { return a.Quote(s, longestQuote) }

func (s *Sum) text(a *scalar.Algebra) string { return a.Quote(s, longestQuote) }

// describe and describePoint complete the phrases "a series in" and "a pole at".
func (p place) describe(a *scalar.Algebra) string      { return p.symbol + " at " + p.at.text(a) }
func (p place) describePoint(a *scalar.Algebra) string { return p.symbol + " = " + p.at.text(a) }

func (p Point) text(a *scalar.Algebra) string {
	if p.Infinite && p.Side == Below {
		return "-inf"
	}
	if p.Infinite {
		return "inf"
	}
	return a.Quote(p.Value, longestQuote)
}
