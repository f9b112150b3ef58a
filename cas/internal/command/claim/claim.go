// Package claim gives a result its check.
//
// A check sees what the user sees: it reads the parts that the result holds when verify is called, under
// the provisos that come with them. It may ask the solver for a witness, such as more terms or a
// transformation, but must prove that too. After the check, this package requires a proviso for each
// denominator in the parts, and names in a note every part that the check did not read.
//
//	claim.Record(c, r, func(v claim.Part) {
//		v.Place(place).Gauged(m, v.Field("T").Matrix(n, n), differential.System(v.Field("system"), eq))
//	})
package claim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

// Record gives a record its check, and returns it.
func Record(c *command.Call, r *value.Record, check func(Part)) *value.Record {
	c.Meter().Check()
	r.Verify = func(given []value.Proviso) { run(c, r, given, check) }
	return r
}

// Dressed gives a dressed value its check, and returns it.
func Dressed(c *command.Call, d *value.Dressed, check func(Part)) *value.Dressed {
	c.Meter().Check()
	d.Verify = func(given []value.Proviso) { run(c, d.Value, given, check) }
	return d
}

// Function gives a function its check, and returns it.
func Function(c *command.Call, f *value.Function, check func(Part)) *value.Function {
	c.Meter().Check()
	f.Verify = func(given []value.Proviso) { run(c, f, given, check) }
	return f
}

// Value returns value.Of(x) with a check.
func Value(c *command.Call, x any, check func(Part)) *value.Dressed {
	d := &value.Dressed{Value: value.Of(x)}
	d.Show = func() render.Node { return c.Display(d.Value) }
	return Dressed(c, d, check)
}

// An audit is one run of a check.
type audit struct {
	c     *command.Call
	whole Part
	// read has the parts that the check has read, and records those that it took them from.
	read    []Part
	seen    map[string]bool
	records []Part
	// provisos are those of the result and of all these parts.
	provisos []value.Proviso

	required       []requirement
	suspected      []scalar.Scalar
	invariants     []func(Part) value.Value
	selectors      []string
	provesProvisos bool
	isSet          bool
}

func run(c *command.Call, v value.Value, given []value.Proviso, check func(Part)) {
	a := &audit{c: c, seen: map[string]bool{}, provisos: slices.Clone(given)}
	a.whole = Part{audit: a, value: v, own: given}
	a.read = []Part{a.whole}
	// What the check itself assumes, or a witness does, is no proviso of the result.
	mark := c.Mark()
	check(a.whole)
	a.checkProvisos()
	a.noteUnread()
	c.Take(mark)
}

func (a *audit) noteUnread() {
	var unread []string
	for _, p := range a.records {
		for _, name := range value.Bare(p.value).(*value.Record).Names() {
			if path := p.path + "." + name; !a.seen[path] {
				a.seen[path], unread = true, append(unread, path)
			}
		}
	}
	if unread != nil {
		a.Unchecked("%s", strings.Join(unread, ", "))
	}
}

// Unchecked tells the user of something that is not proved.
func (a *audit) Unchecked(format string, args ...any) {
	a.c.Warn("verify did not check " + fmt.Sprintf(format, args...))
}

// Place returns a place whose checks report to this one.
func (a *audit) Place(p verify.Place) verify.Place {
	p.Audit = a
	return p
}
