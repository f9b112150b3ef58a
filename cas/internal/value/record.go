package value

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Record is a value with named parts. Only the code that made it may change it.
// A new kind of value, such as an equation, is a Record with its own Kind, Show and Data.
type Record struct {
	Kind string // "equation", or the command that made it; a command's Usage can ask for it
	// Show replaces the usual display, which lists the parts by name. It may be nil.
	Show func() render.Node
	// ReadsBack says that the plain form of Show is code for an equal value, which save then uses.
	ReadsBack bool
	// Draw gives a figure to show before the rest. It may be nil.
	Draw func() *Figure
	// Verify fails unless the parts are right under the provisos that the record is given with. It may be nil.
	Verify func(given []Proviso)
	// Provisos are the expressions taken to be nonzero. Every record has them as .provisos.
	Provisos []scalar.Scalar
	// Later, if it is not nil, returns more of them, which the lazy parts need.
	Later func() []scalar.Scalar
	// Remake returns the record with f applied to its scalars. It is nil unless those define it, as for an equation.
	Remake func(e *Env, f func(scalar.Scalar) scalar.Scalar) *Record
	// Asked, if it is not nil, is told each time that the user names a part, and may give a note.
	Asked func(name string)
	// Data is for the commands that take the record back.
	Data any

	fields  []*part
	lacking map[string]string
	watch   func(name string, part Value)
}

type part struct {
	name     string
	shown    bool
	optional bool         // see OnRequest
	compute  func() Value // nil once the value is known
	value    Value
	provisos []Proviso
}

// ProvisosField is the part that every record has.
const ProvisosField = "provisos"

// NewRecord returns a record with no parts.
func NewRecord(kind string) *Record { return &Record{Kind: kind} }

// Set adds the part Of(v).
func (r *Record) Set(name string, v any) *Record {
	return r.add(&part{name: name, shown: true, value: Of(v)})
}

// add puts a part last, or in the place of one with its name.
func (r *Record) add(p *part) *Record {
	if i := slices.IndexFunc(r.fields, func(f *part) bool { return f.name == p.name }); i >= 0 {
		p.shown, r.fields[i] = r.fields[i].shown, p
	} else {
		r.fields = append(r.fields, p)
	}
	return r
}

// Lazy adds a part that is computed when first used. The usual display only names it.
func (r *Record) Lazy(name string, compute func() Value) *Record {
	return r.add(&part{name: name, compute: compute})
}

// OnRequest is Lazy for a part that may cost far more than the rest. Until the user asks for it, it is not among
// the Names, so that save, verify and the like do not compute it.
func (r *Record) OnRequest(name string, compute func() Value) *Record {
	return r.add(&part{name: name, optional: true, compute: compute})
}

// Lacks gives the reason why r has not a part that others of its kind have.
func (r *Record) Lacks(name, reason string) *Record {
	r.fields = slices.DeleteFunc(r.fields, func(f *part) bool { return f.name == name })
	if r.lacking == nil {
		r.lacking = map[string]string{}
	}
	r.lacking[name] = reason
	return r
}

// Watch has a function called each time that a part is read.
func (r *Record) Watch(read func(name string, part Value)) { r.watch = read }

// Showing chooses the parts that the usual display shows in full, lazy or not.
func (r *Record) Showing(names ...string) *Record {
	for _, f := range r.fields {
		f.shown = slices.Contains(names, f.name)
	}
	return r
}

// Names lists the parts in the order they were added, without .provisos.
func (r *Record) Names() []string {
	return r.names(func(f *part) bool { return f.name != ProvisosField && (!f.optional || f.compute == nil) })
}

// Offered lists all the parts that the user may ask for.
func (r *Record) Offered() []string {
	return append(r.names(func(f *part) bool { return f.name != ProvisosField }), ProvisosField)
}

func (r *Record) names(keep func(*part) bool) (names []string) {
	for _, f := range r.fields {
		if keep(f) {
			names = append(names, f.name)
		}
	}
	return names
}

// ShownNames lists the parts that the usual display shows in full.
func (r *Record) ShownNames() []string { return r.names(func(f *part) bool { return f.shown }) }

// Rework replaces each part by f of it, when it is first used. The function read gives the old part, with its provisos.
func (e *Env) Rework(r *Record, f func(name string, read func() Value) Value) {
	for i, old := range r.fields {
		r.fields[i] = &part{name: old.name, shown: old.shown, optional: old.optional, compute: func() Value {
			return f(old.name, func() Value { return e.valueOf(old) })
		}}
	}
}

// Field returns a part of r. If computing it fails, the next use tries again.
func (e *Env) Field(r *Record, name string) Value {
	if name != ProvisosField {
		return e.storedField(r, name)
	}
	return ListOf(e.leastNonzero(e.Divisors(r)), e.OfCondition)
}

// Divisors returns the .provisos of r, with those that the facts or the others now settle.
func (e *Env) Divisors(r *Record) []scalar.Scalar {
	nonzero, _ := AsVector(e.storedField(r, ProvisosField))
	if r.Later != nil {
		nonzero = e.Alg.Provisos(append(nonzero, r.Later()...)...)
	}
	return nonzero
}

func (e *Env) storedField(r *Record, name string) Value {
	i := slices.IndexFunc(r.fields, func(f *part) bool { return syntax.Canonical(f.name) == syntax.Canonical(name) })
	if i < 0 && name == ProvisosField {
		return Of(r.Provisos)
	}
	if reason, ok := r.lacking[name]; ok {
		work.Fail("%s", reason)
	}
	if i < 0 {
		names := r.Offered()
		work.Fail("%s has no part .%s.%s Its parts are .%s", Describe(r), name, syntax.Suggest(name, names),
			strings.Join(names, ", ."))
	}
	v := e.valueOf(r.fields[i])
	if r.watch != nil && name != ProvisosField {
		r.watch(r.fields[i].name, v)
	}
	return v
}

func (e *Env) valueOf(f *part) Value {
	if f.compute != nil {
		mark := e.Mark()
		f.value = Of(f.compute())
		f.provisos, f.compute = e.Take(mark), nil
	}
	e.Assume(f.provisos...)
	return f.value
}

func (e *Env) displayRecord(r *Record) render.Node {
	if r.Show != nil {
		return r.Show()
	}
	return e.DisplayParts(r)
}

// DisplayParts is the usual display of a record.
func (e *Env) DisplayParts(r *Record) render.Node {
	var names, others []string
	var parts []render.Node
	for _, f := range r.fields {
		if f.shown {
			names, parts = append(names, f.name), append(parts, e.Display(e.Field(r, f.name)))
		} else {
			others = append(others, "."+f.name)
		}
	}
	if others != nil {
		names, parts = append(names, "also"), append(parts, render.Text(strings.Join(others, ", ")))
	}
	return render.Record(names, parts)
}

// EquationEntries returns the parts of an equation as it was written: its coefficients or its matrix, and its
// right-hand side if it has one.
func (e *Env) EquationEntries(r *Record) Value {
	left, right := "matrix", "forcing"
	if slices.Contains(r.Names(), "coefficients") {
		left, right = "coefficients", "right"
	}
	if slices.Contains(r.Names(), right) {
		return List{e.Field(r, left), e.Field(r, right)}
	}
	return e.Field(r, left)
}
