package adapt

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/value"
)

// Truncation returns the small parameters that an argument lists, with the argument order.
func Truncation(c *command.Call, name string) value.Truncation {
	t := value.Truncation{Symbols: c.Symbols(name)}
	if t.Orders = Orders(c, len(t.Symbols)); len(t.Symbols) == 1 {
		t.Orders.Each = nil
	}
	return t
}

// Within returns the terms that separate orders ask for, of polynomials that go through the sum of those.
func Within(c *command.Call, polynomials value.Value, t value.Truncation) value.Value {
	if t.Orders.Each == nil {
		return polynomials
	}
	return value.Map(c.WithRemainder(polynomials, t), func(v value.Value) value.Value {
		s, _ := c.AsSeries(v)
		return s.Truncate()
	})
}

// SetTruncated gives a record a part that remembers where it ends, and the part .series, which has its remainder too.
func SetTruncated(c *command.Call, r *value.Record, name string, polynomials value.Value, t value.Truncation) {
	r.Set(name, polynomials).Lazy(name, func() value.Value { return c.Truncated(polynomials, t) })
	r.Lazy("series", func() value.Value { return c.WithRemainder(polynomials, t) })
}

// Completed returns a part for a check by total degree. With separate orders that is a witness through their sum,
// which must give the part when it is cut.
func Completed(part claim.Part, t value.Truncation, witness, cut func() value.Value) claim.Part {
	if t.Orders.Each == nil {
		return part
	}
	part.IsCopyOf(cut())
	return part.With(witness())
}

// CheckSeries fails unless .series is a part with its remainder. Where there is no such series, it claims nothing.
func CheckSeries(c *command.Call, v claim.Part, name string, t value.Truncation) {
	if series, ok := v.Try("series"); ok {
		series.IsCopyOf(c.WithRemainder(v.Field(name).Value(), t))
	}
}
