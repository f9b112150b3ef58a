package claim

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Part is a result, or a field or an item of one. Reading it as what it is not fails.
type Part struct {
	*audit
	path  string // as the user would write it after the result: .blocks[2].size
	value value.Value
	own   []value.Proviso // those that it is shown with
}

// Value returns the value without its dress.
func (p Part) Value() value.Value { return value.Bare(p.value) }

// Fail rejects the result. The message completes a sentence whose subject is the part.
func (p Part) Fail(format string, args ...any) {
	work.Fail("%s %s", p.name(), fmt.Sprintf(format, args...))
}

func (p Part) name() string {
	if p.path != "" && p.path[0] == '.' {
		return p.path
	}
	return "the result" + p.path
}

// As returns the value of a part, which must be a T.
func As[T any](p Part) T {
	x, ok := p.Value().(T)
	if !ok {
		p.Fail("should not be %s", value.Describe(p.value))
	}
	return x
}

// Has reports whether a record has a field.
func (p Part) Has(name string) bool { return slices.Contains(As[*value.Record](p).Names(), name) }

// Field returns a part of a record, and counts it as checked.
func (p Part) Field(name string) Part {
	r, mark := As[*value.Record](p), p.c.Mark()
	field := Part{audit: p.audit, path: p.path + "." + name, value: p.c.Field(r, name)}
	added := p.c.Take(mark)
	field.own = slices.Concat(value.Needed(p.own, p.value, name), added)
	if !p.seen[field.path] {
		p.seen[field.path] = true
		p.read, p.records, p.provisos = append(p.read, field), append(p.records, p), append(p.provisos, added...)
	}
	return field
}

// Try is Field for a lazy part that may refuse to be computed. Such a part claims nothing.
func (p Part) Try(name string) (field Part, ok bool) {
	err := work.Catch(func() { field = p.Field(name) })
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	p.seen[p.path+"."+name] = true
	return field, err == nil
}

// Items returns those of a list.
func (p Part) Items() []Part {
	list := As[value.List](p)
	items := make([]Part, len(list))
	for i, item := range list {
		items[i] = Part{p.audit, fmt.Sprintf("%s[%d]", p.path, i+1), item, value.Needed(p.own, p.value, i)}
		// An item that is shown with fewer provisos than its list must do with those.
		if len(items[i].own) < len(p.own) && !p.seen[items[i].path] {
			p.seen[items[i].path], p.read = true, append(p.read, items[i])
		}
	}
	return items
}

// Exactly returns the items of a list that must have n of them.
func (p Part) Exactly(n int) []Part {
	items := p.Items()
	if len(items) != n {
		p.Fail("has %d items, but should have %d", len(items), n)
	}
	return items
}

// Is fails unless the part equals value.Of(x).
func (p Part) Is(x any) {
	if want := value.Of(x); !p.c.Equal(p.value, want) {
		p.Fail("is %s, but should be %s", p.c.Brief(p.value), p.c.Brief(want))
	}
}

// IsCopyOf is Is for a part that may be approximate, which has to show the same digits.
func (p Part) IsCopyOf(v value.Value) {
	bare := func(v value.Value) string { return p.c.Plain(value.Map(v, value.Bare)) }
	if value.Digits(p.value, v) == 0 {
		p.Is(v)
	} else if bare(p.value) != bare(v) {
		p.Fail("is %s, but should be %s", p.c.Brief(p.value), p.c.Brief(v))
	}
}

// With returns a witness that stands in the place of the part.
func (p Part) With(witness value.Value) Part {
	p.value = witness
	return p
}

// Scalar returns an exact scalar.
func (p Part) Scalar() scalar.Scalar { return As[scalar.Scalar](p) }

// Series returns an exact series.
func (p Part) Series() *expand.Series { return As[*expand.Series](p) }

// Rat returns a rational number.
func (p Part) Rat() number.Rat {
	q, ok := value.AsRat(p.value)
	if !ok {
		p.Fail("should be a rational number")
	}
	return q
}

// Int returns an integer.
func (p Part) Int() int {
	n, ok := value.AsInt(p.value)
	if !ok {
		p.Fail("should be an integer")
	}
	return n
}

// List reads each item of a list, as in List(p, Part.Rat).
func List[T any](p Part, read func(Part) T) []T { return seq.Map(p.Items(), read) }

// Table reads each entry of a matrix that must have a shape.
func Table[T any](p Part, rows, cols int, read func(Part) T) [][]T {
	return seq.Map(p.Exactly(rows), func(row Part) []T { return seq.Map(row.Exactly(cols), read) })
}

// Matrix returns a matrix of scalars that must have a shape.
func (p Part) Matrix(rows, cols int) [][]scalar.Scalar { return Table(p, rows, cols, Part.Scalar) }

// SeriesMatrix returns a matrix of series that must have a shape.
func (p Part) SeriesMatrix(rows, cols int) [][]*expand.Series {
	return Table(p, rows, cols, Part.Series)
}

// Signs returns the expressions that the provisos of a part take to be positive.
func (p Part) Signs() (positive []scalar.Scalar) {
	for _, proviso := range p.own {
		if proviso.Positive {
			positive = append(positive, proviso.Expr)
		}
	}
	return positive
}
