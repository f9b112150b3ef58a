package value

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// Some results are given as polynomials, though they are only the first terms of a series. Such a polynomial keeps
// a recipe, as a value that assumed a sign does (written.go), and so does whatever is computed from it. Repeated with
// the series in its place, the recipes tell exactly how far a value is right. A tacit proviso goes with them, and
// still has the order where a recipe is lost. None of this depends on the kind of the entries.

// A Truncation says where a polynomial in some small parameters ends.
type Truncation struct {
	Symbols []string
	Orders  multi.Orders
	// At has the point of each, or is nil if they are near 0. Only a single one may be infinite.
	At []expand.Point
}

// TruncationOf returns where a series ends, or the least of those in a list. It reports false if there is none.
func (e *Env) TruncationOf(v Value) (t Truncation, found bool) {
	Map(v, func(item Value) Value {
		s, ok := e.AsSeries(item)
		if !ok {
			return item
		}
		prec, finite := s.Precision()
		whole, _ := prec.Neg().Floor().Int()
		if last := -whole - 1; finite && (!found || last < t.Orders.Total) {
			t, found = Truncation{Variables(s), multi.Orders{Total: last}, pointsOf(s)}, true
			if m, several := orderTerm(item).(*multi.Series); several {
				t.Orders = m.Remainder.Orders()
			}
		}
		return item
	})
	return t, found
}

// pointsOf returns the At of a series.
func pointsOf(s Series) (at []expand.Point) {
	switch s := orderTerm(s.Value()).(type) {
	case *multi.Series:
		at = seq.Map(s.At, func(x scalar.Scalar) expand.Point { return expand.Point{Value: x} })
	case *expand.Series:
		at = []expand.Point{s.Point()}
	case *approx.Series:
		at = []expand.Point{s.Point().Exact}
	}
	if !slices.ContainsFunc(at, func(p expand.Point) bool { return p.Infinite || !p.Value.IsPlainZero() }) {
		return nil
	}
	return at
}

// Variables returns those of a series.
func Variables(s Series) []string {
	if m, several := orderTerm(s.Value()).(*multi.Series); several {
		return m.Symbols
	}
	return []string{s.Symbol()}
}

// HoldsSeries reports whether v is a series, or a list with one at any depth.
func HoldsSeries(v Value) bool {
	list, _ := Contents(v)
	return IsSeries(v) || slices.ContainsFunc(list, HoldsSeries)
}

func (t Truncation) String() string {
	order := fmt.Sprint(t.Orders.Total)
	if t.Orders.Each != nil {
		order = "[" + strings.Join(seq.Map(t.Orders.Each, func(n int) string { return fmt.Sprint(n) }), ", ") + "]"
	}
	return "order " + order + " in " + strings.Join(t.Symbols, ", ")
}

// Reaches reports whether the terms through an order, in some of the parameters together, are all known.
func (t Truncation) Reaches(order number.Rat, symbols []string) bool {
	known := t.Orders.Total
	for i, own := range t.Orders.Each {
		if slices.Contains(symbols, t.Symbols[i]) {
			known = min(known, own)
		}
	}
	return order.Cmp(number.Int(known)) <= 0
}

// WithRemainder adds the order term to each entry of a polynomial.
func (e *Env) WithRemainder(polynomial Value, t Truncation) Value {
	place := multi.Origin(t.Symbols...)
	for i, at := range t.At {
		place.At[i] = at.Value
	}
	remainder := e.OfMulti(place.Order(t.Orders.Beyond(e.Meter(), len(t.Symbols))))
	if len(t.At) == 1 {
		remainder = expand.Remainder(e.Alg, t.Symbols[0], t.At[0], number.Int(t.Orders.Total+1))
	}
	return Map(polynomial, func(v Value) Value { return e.Add(v, remainder) })
}

// Truncated returns a polynomial, or a list or a matrix of them, that remembers where it ends. It acts as it did, is
// shown with its order, and gives a note if a command reads it beyond that. In a record it must be a lazy part.
func (e *Env) Truncated(polynomial Value, t Truncation) Value {
	return e.truncated(t, polynomial, func(l *Env, v Value) Value { return l.WithRemainder(v, t) })
}

// StandingFor is Truncated for a value whose series is given.
func (e *Env) StandingFor(v, series Value) Value {
	t, ok := e.TruncationOf(series)
	if !ok {
		work.Fail("%s is no series", e.Brief(series))
	}
	return e.truncated(t, v, func(l *Env, _ Value) Value { return l.Reread(series) })
}

func (e *Env) truncated(t Truncation, v Value, series func(*Env, Value) Value) Value {
	if e.precise {
		return series(e, v)
	}
	mark, proviso := e.Mark(), t.proviso()
	e.Assume(proviso)
	kept := e.Keep(mark, v, func(l *Env, operands List) Value {
		l.replay.witness.Ask() // there are two outcomes, so none may be taken as settled
		if l.precise {
			return series(l, l.Reread(operands[0]))
		}
		l.Assume(proviso)
		return l.Reread(operands[0])
	}, v)
	eachWritten(kept, func(w *written) { w.ends, w.from.truncation = &t, &t })
	return kept
}

func (t Truncation) proviso() Proviso {
	return Proviso{Expr: scalar.Int(1), Tacit: scalar.Truncated, Truncation: &t, key: t.String()}
}

func eachWritten(v Value, visit func(*written)) {
	if w := writtenOf(v); w != nil {
		visit(w)
	}
	list, _ := asDense(v)
	for _, item := range list {
		eachWritten(item, visit)
	}
}

// IsTruncation reports whether p is no condition, but says where a polynomial ends.
func (p Proviso) IsTruncation() bool { return p.Truncation != nil }

// renamed assumes a truncation in the symbols of some values. Numbers for all its parameters end it.
func (e *Env) renamed(p Proviso, values map[string]Value) {
	t := Truncation{Orders: p.Truncation.Orders}
	for _, name := range p.Truncation.Symbols {
		if v, given := values[name]; !given {
			t.Symbols = append(t.Symbols, name)
		} else if s, ok := e.AsSeries(v); ok {
			t.Symbols = append(t.Symbols, Variables(s)...)
		} else if x, ok := e.Entry(v).(Scalar); ok {
			t.Symbols = append(t.Symbols, x.Symbols()...)
		}
	}
	if len(t.Symbols) == 0 {
		return
	}
	if !slices.Equal(t.Symbols, p.Truncation.Symbols) {
		if t.Orders.Each != nil {
			t.Orders = multi.Orders{Total: slices.Min(t.Orders.Each)}
		}
		t.Symbols = slices.Compact(slices.Sorted(slices.Values(t.Symbols)))
		p.Truncation = &t // the key stays, so that this is still known for the proviso that was given
	}
	e.Assume(p)
}

// DerivedFrom returns a truncated polynomial from which v was computed, as far as its recipes tell, or nil.
func (e *Env) DerivedFrom(v Value) *Truncation {
	if !e.anyWritten {
		return nil
	}
	return ancestorOf(v)
}

func ancestorOf(v Value) (t *Truncation) {
	eachWritten(v, func(w *written) { t = cmp.Or(t, w.from.truncation) })
	return t
}

// truncationsOf returns the proviso for a value that a command passes to a function without its own.
func truncationsOf(v Value) []Proviso {
	t := ancestorOf(v)
	if t == nil {
		return nil
	}
	p := t.proviso()
	p.Kept = true
	return []Proviso{p}
}

// EndsAtOrigin reports whether v is itself a truncated polynomial, or a list of them, in just one symbol near 0. Its
// order then tells which terms it has, with no replay.
func (e *Env) EndsAtOrigin(v Value, symbols []string) bool {
	if list, ok := asDense(v); ok {
		return !slices.ContainsFunc(list, func(item Value) bool { return !e.EndsAtOrigin(item, symbols) })
	}
	w := writtenOf(v)
	return w != nil && w.ends != nil && len(symbols) == 1 && slices.Equal(w.ends.Symbols, symbols) &&
		!slices.ContainsFunc(w.ends.At, func(at expand.Point) bool { return at.Infinite || !at.Value.IsPlainZero() })
}

// Precise returns v as it would be with a series in the place of each truncated polynomial. It reports false if
// something that was done to those cannot be done to a series.
func (e *Env) Precise(v Value) (precise Value, ok bool) {
	if e.DerivedFrom(v) == nil {
		return v, true
	}
	l := e.Literal()
	l.precise = true
	ok = proves(func() bool {
		precise = e.Release(e.Alg.Aside(), l.Reread(v))
		return true
	})
	return precise, ok
}

// IsPrecise reports whether e is at work for Precise.
func (e *Env) IsPrecise() bool { return e.precise }

// Trial returns an Env that shows nothing and leaves no proviso. It calls short in place of the note of FallsShort.
func (e *Env) Trial(short func()) *Env {
	trial := *e
	trial.Alg, trial.Warn, trial.ledger, trial.short = e.Alg.Aside(), func(string) {}, nil, short
	return &trial
}

// FallsShort notes that a result has fewer terms than were asked for, since its input has no more.
func (e *Env) FallsShort(note string) {
	if e.short != nil {
		e.short()
	}
	e.Warn(note)
}

// NoteBeyond tells the user that a polynomial was read beyond its end.
func (e *Env) NoteBeyond(t *Truncation) {
	e.Warn(fmt.Sprintf("the input comes from a polynomial that ends at %v, and this takes its later terms for 0. "+
		"Use .series for what follows from the known terms, raise the order, or accept this with truncate(...)", t))
}

// NoteLongerSeries checks a result in which a truncated polynomial has met a series.
func (e *Env) NoteLongerSeries(result Value) {
	t := e.DerivedFrom(result)
	if t == nil || !HoldsSeries(result) {
		return
	}
	if precise, ok := e.Precise(result); !ok || e.isLonger(result, precise) {
		e.NoteBeyond(t)
	}
}

// isLonger reports whether a series in v has another remainder than its counterpart.
func (e *Env) isLonger(v, other Value) bool {
	if list, ok := AsList(v); ok {
		others, _ := AsList(other)
		return !slices.EqualFunc(list, others, func(a, b Value) bool { return !e.isLonger(a, b) })
	}
	claimed, isSeries := e.TruncationOf(v)
	known, _ := e.TruncationOf(other)
	return isSeries && known.String() != claimed.String()
}

// Orders returns the words that are shown with a truncated polynomial, or with a record that shows one.
func (e *Env) Orders(v Value) (words []render.Node) {
	if r, ok := Bare(v).(*Record); ok {
		v = ListOf(r.fields, func(f *part) Value {
			if f.shown {
				return f.value
			}
			return nil
		})
	}
	var seen []string
	if e.anyWritten {
		eachWritten(v, func(w *written) {
			if w.ends != nil && !slices.Contains(seen, w.ends.String()) {
				seen = append(seen, w.ends.String())
				words = append(words, e.displayEnd(*w.ends))
			}
		})
	}
	return words
}

func (e *Env) displayEnd(t Truncation) render.Node {
	small := seq.Map(t.Symbols, render.Symbol)
	for i, at := range t.At {
		base := at.Base(e.Alg, t.Symbols[i])
		if at.Infinite {
			base = e.Alg.Inv(base)
		}
		small[i] = e.Display(base)
	}
	symbols, order := small[0], render.Int(t.Orders.Total)
	if len(t.Symbols) > 1 {
		symbols = render.List(small...)
	}
	if t.Orders.Each != nil && len(t.Symbols) > 1 {
		order = render.List(seq.Map(t.Orders.Each, func(n int) render.Node { return render.Int(n) })...)
	}
	return render.Phrase(render.Text("small "), symbols, render.Text(" through order "), order)
}
