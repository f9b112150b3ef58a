package command

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/value"
)

// NameInUsage returns the name of a command that is not installed yet.
func (c *Command) NameInUsage() string {
	name, _, _ := strings.Cut(c.Usage, "(")
	return name
}

var inputKinds = []string{"scalar", "relation", "relations", "matrix", "square", "table", "row", "equation"}

// isInput reports whether a parameter takes the matrices, polynomials or equations of a problem.
func (p *param) isInput() bool {
	statesProblem := !p.optional || p.name == "overlap" || p.name == "forcing"
	return statesProblem && slices.ContainsFunc(p.kinds, func(kind string) bool {
		return slices.Contains(inputKinds, kind)
	})
}

// Inputs returns the names of the parameters that state the problem, and were given.
func (c *Call) Inputs() (names []string) {
	for i := range c.form.params {
		if p := &c.form.params[i]; p.isInput() && c.args[i] != nil {
			names = append(names, p.name)
		}
	}
	return names
}

// seen returns an argument as its kinds are to judge it: with a scalar for each series, if the command takes those.
func (c *Call) seen(p *param, v value.Value) value.Value {
	if !c.form.TakesSeries || !p.isInput() || !value.HoldsSeries(v) {
		return v
	}
	return value.Map(v, func(item value.Value) value.Value {
		if value.IsSeries(item) && value.Digits(item) == 0 {
			return value.Int(1)
		}
		return item
	})
}

// Supply gives a value to an optional parameter.
func (c *Call) Supply(name string, v value.Value) {
	i := slices.IndexFunc(c.form.params, func(p param) bool { return p.name == name })
	c.args[i] = []Arg{{Keyword: name, Value: v}}
}

// Remove takes some optional arguments away, if the command has them.
func (c *Call) Remove(names ...string) {
	for i, p := range c.form.params {
		if slices.Contains(names, p.name) {
			c.args[i] = nil
		}
	}
}

// RunWith runs a function in the place of the command's own.
func (c *Call) RunWith(run func(*Call) value.Value) value.Value {
	c.nonzero, c.result = nil, nil
	v := value.Of(run(c))
	if c.result != nil && c.nonzero != nil {
		c.result.Provisos = c.Provisos()
	}
	return v
}

// A Relation is the Data of an argument, written in place as lhs == rhs, whose value is a series.
type Relation struct {
	// Names are those that it is written with.
	Names []string
	// With evaluates it again, with values for some of them. It can be used only while the command runs.
	With func(values map[string]value.Value) value.Value
	// Terms is With for only those terms of its two sides that are written with one of those names.
	Terms func(values map[string]value.Value) value.Value
}

// RelationOf returns the way that such an argument was written, or nil.
func RelationOf(v value.Value) *Relation {
	d, ok := v.(*value.Dressed)
	if !ok {
		return nil
	}
	r, _ := d.Data.(*Relation)
	return r
}
