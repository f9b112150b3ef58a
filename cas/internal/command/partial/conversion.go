package partial

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Conversion turns the result of a solver, which was given symbols of our own, into the user's. It works in
// place, so that the provisos of the parts stay with them, and a lazy part is converted when it is read.
type Conversion struct {
	Call *command.Call
	// Entry returns what to show for an entry, or nil to keep it. It is told the path to that, and its record.
	Entry func(v value.Value, path string, owner *value.Record) value.Value
	// Proviso returns what remains of one, and false if the result is not known to meet it.
	Proviso func(p value.Proviso, lazy bool) (remains []value.Proviso, decided bool)
	// Leaks reports whether a text has one of our symbols.
	Leaks func(text string) bool
	// Amend, if it is not nil, is given each record once its parts are converted.
	Amend func(r *value.Record)
	// Continuous is the path of a part that holds also where its own provisos fail.
	Continuous string
	// Subject, unless it is empty, is what a message says is not decided, if the command as a whole fails.
	Subject string
	// Optional is the name of a part that may be undecided, though the rest is known.
	Optional string

	done    map[*value.Record]bool
	applied bool
}

// Apply converts a result, whose provisos are those written since a mark.
func (k *Conversion) Apply(mark value.Mark, result value.Value) value.Value {
	k.done = map[*value.Record]bool{}
	result = k.convert(result, "", nil, k.restate(mark, false))
	k.force(result)
	k.applied = true
	return result
}

// restate converts the provisos written since a mark, and returns those that are open.
func (k *Conversion) restate(mark value.Mark, lazy bool) (open []value.Proviso) {
	for _, p := range k.Call.Take(mark) {
		remains, decided := k.Proviso(p, lazy)
		if k.Call.Assume(remains...); !decided {
			open = append(open, p)
		}
	}
	return open
}

// convert fails if some part of v that is not lazy needs an open proviso.
func (k *Conversion) convert(v value.Value, path string, owner *value.Record, open []value.Proviso) value.Value {
	k.Call.Meter().Check()
	if r, ok := value.Bare(v).(*value.Record); ok {
		k.record(r, path, open)
		return v
	}
	if list, ok := value.AsList(v); ok && len(list) > 0 {
		for i, item := range list {
			list[i] = k.convert(item, path, owner, k.needed(open, v, path, i))
		}
		if d, dressed := v.(*value.Dressed); dressed {
			d.Value, d.Show = list, k.mended(d.Show, func() render.Node { return k.Call.Display(d.Value) })
			return d
		}
		return list
	}
	if len(open) > 0 {
		if k.Subject != "" && !k.applied {
			unknown.Fail(k.Subject)
		}
		unknown.Fail(Name(path))
	}
	if !value.IsEntry(v) {
		return v
	}
	converted := k.Entry(value.Bare(v), path, owner)
	if converted == nil {
		return v
	}
	if d, ok := v.(*value.Dressed); ok && d.Verify != nil {
		d.Value, d.Show = converted, func() render.Node { return k.Call.Display(d.Value) }
		return d
	}
	return converted
}

// needed returns the open provisos of a whole that one of its parts needs.
func (k *Conversion) needed(open []value.Proviso, whole value.Value, path string, part any) []value.Proviso {
	if _, isItem := part.(int); isItem && path == "" && k.Continuous == WholeResult {
		return nil
	}
	if name, ok := part.(string); ok && path+"."+name == k.Continuous {
		return value.Needed(open, whole)
	}
	return value.Needed(open, whole, part)
}

// WholeResult stands in Continuous for a result that is a list.
const WholeResult = "the result"

// Name words a path for a message.
func Name(path string) string {
	if path == "" {
		return WholeResult
	}
	return "the part " + path
}

func (k *Conversion) record(r *value.Record, path string, open []value.Proviso) {
	if k.done[r] {
		return
	}
	k.done[r] = true
	c := k.Call
	c.Rework(r, func(name string, read func() value.Value) (part value.Value) {
		unknown.Hide(Name(path+"."+name), func() {
			mark := c.Mark()
			part = read()
			if name == value.ProvisosField {
				nonzero, _ := value.AsVector(part)
				c.Take(mark)
				part = value.Of(k.nonzero(nonzero))
				return
			}
			part = k.convert(part, path+"."+name, r, append(k.restate(mark, true), k.needed(open, r, path, name)...))
			k.force(part)
		})
		return part
	})
	r.Provisos = k.nonzero(r.Provisos)
	if later := r.Later; later != nil {
		r.Later = func() []scalar.Scalar { return k.nonzero(later()) }
	}
	if r.Show != nil {
		r.Show = k.mended(r.Show, func() render.Node { return c.DisplayParts(r) })
	}
	if k.Amend != nil {
		k.Amend(r)
	}
}

func (k *Conversion) nonzero(xs []scalar.Scalar) (kept []scalar.Scalar) {
	for _, x := range xs {
		remains, _ := k.Proviso(k.Call.Restated(value.Proviso{}, x), true)
		for _, p := range remains {
			kept = append(kept, p.Expr)
		}
	}
	return k.Call.Alg.Provisos(kept...)
}

// mended returns a display that falls back on another, if the solver's own would show one of our symbols.
func (k *Conversion) mended(show, plain func() render.Node) func() render.Node {
	return func() (shown render.Node) {
		mark := k.Call.Mark()
		unknown.Hide(WholeResult, func() { shown = show() })
		if k.Leaks(render.Plain(shown)) {
			k.Call.Take(mark)
			return plain()
		}
		if open := k.restate(mark, true); open != nil {
			unknown.Fail(WholeResult)
		}
		return shown
	}
}

// force converts the parts that were not lazy, so that the command fails if they are not decided.
func (k *Conversion) force(v value.Value) {
	switch v := value.Bare(v).(type) {
	case value.List:
		for _, item := range v {
			k.force(item)
		}
	case *value.Record:
		mark := k.Call.Mark()
		for _, name := range v.ShownNames() {
			if name != k.Optional {
				k.Call.Field(v, name)
			}
		}
		k.Call.Take(mark)
	}
}

// A Solver returns a result that is still in our symbols, and what converts it.
type Solver func() (raw value.Value, convert func(value.Mark, value.Value) value.Value)

// Prove gives a converted result its check, if the solver's had one. The problem is solved again. That result
// must pass the solver's check, and once converted must be what the user sees, with no more provisos.
func Prove(c *command.Call, result value.Value, provisos []value.Proviso, again Solver) {
	check := CheckOf(result)
	if check == nil {
		return
	}
	*check = func(given []value.Proviso) {
		mark, warn := c.Mark(), c.Warn
		defer func() { c.Warn = warn }()
		c.Warn = func(string) {}
		raw, convert := again()
		c.Warn = func(note string) {
			if !unknown.IsNamedIn(note) {
				warn(note)
			}
		}
		unknown.Hide("the check", func() { (*CheckOf(raw))(c.Since(mark)) })
		c.Warn = func(string) {}
		proved := convert(mark, raw)
		compare(c, "", result, proved, given, c.Take(mark))
	}
	// A part with a check of its own is proved with the whole.
	if r, ok := result.(*value.Record); ok {
		c.Rework(r, func(_ string, read func() value.Value) value.Value {
			part := read()
			list, _ := value.AsList(part)
			for _, item := range list {
				if own := CheckOf(item); own != nil {
					*own = func([]value.Proviso) { (*check)(provisos) }
				}
			}
			return part
		})
	}
}

// CheckOf returns the place of the check of a result, or nil if it has none.
func CheckOf(v value.Value) *func([]value.Proviso) {
	switch v := v.(type) {
	case *value.Record:
		if v.Verify != nil {
			return &v.Verify
		}
	case *value.Dressed:
		if v.Verify != nil {
			return &v.Verify
		}
	}
	return nil
}

// compare fails unless a part is the one that was proved, and has all the provisos of that.
func compare(c *command.Call, path string, shown, proved value.Value, given, needed []value.Proviso) {
	for _, p := range c.Least(needed) {
		if len(c.Least(append(slices.Clip(given), p))) > len(c.Least(given)) {
			work.Fail("%s lacks the proviso %s", Name(path), c.Condition(p))
		}
	}
	r, isRecord := value.Bare(proved).(*value.Record)
	list, isList := value.AsList(proved)
	switch other, _ := value.Bare(shown).(*value.Record); {
	case isRecord && other != nil:
		for _, name := range other.Names() {
			part, own, ok := read(c, other, name)
			if !ok { // it claims nothing
				continue
			}
			mark := c.Mark()
			right := c.Field(r, name)
			compare(c, path+"."+name, part, right, slices.Concat(given, own), c.Take(mark))
		}
	case isList:
		items, _ := value.AsList(shown)
		if len(items) != len(list) {
			work.Fail("%s has %d items, but should have %d", Name(path), len(items), len(list))
		}
		for i := range list {
			compare(c, path, items[i], list[i], given, nil)
		}
	case isRecord || c.Plain(value.Bare(shown)) != c.Plain(value.Bare(proved)):
		work.Fail("%s has %s in the place of %s", Name(path), c.Brief(shown), c.Brief(proved))
	}
}

// read returns a part with its provisos, unless it refuses to be computed.
func read(c *command.Call, r *value.Record, name string) (part value.Value, provisos []value.Proviso, ok bool) {
	mark := c.Mark()
	ok = Succeeds(func() { part = c.Field(r, name) })
	return part, c.Take(mark), ok
}

// Succeeds runs f, and reports false if that refuses its input.
func Succeeds(f func()) bool {
	err := work.Catch(f)
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	return err == nil
}
