package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// isVariable reports whether a parameter takes only the names of variables.
func (p *param) isVariable() bool {
	return len(p.kinds) > 0 && !slices.ContainsFunc(p.kinds, func(kind string) bool {
		return kind != "symbol" && kind != "symbols" && kind != "parameter"
	})
}

func (p *param) isFunction() bool { return slices.Equal(p.kinds, []string{"function"}) }

// Arguments returns the names that the call has as variables, with those of its equations, and its other arguments.
func (c *Call) Arguments() (others value.List, variables []string) {
	note := func(v value.Value) value.Value {
		name, _ := value.AsSymbol(v)
		variables = append(variables, name)
		return v
	}
	for i, args := range c.args {
		for _, arg := range args {
			if c.form.params[i].isVariable() {
				value.Map(arg.Value, note)
				continue
			}
			if c.form.params[i].isFunction() {
				continue
			}
			if inner, ok := arg.Value.(*Call); ok {
				values, names := inner.Arguments()
				others, variables = append(others, values...), append(variables, names...)
				continue
			}
			if r, ok := value.Bare(arg.Value).(*value.Record); ok && r.Kind == "equation" {
				note(c.Field(r, "variable"))
			}
			others = append(others, arg.Value)
		}
	}
	return others, variables
}

// At runs the call again, with values for some symbols in its arguments, and without some optional ones.
// It shows no note and leaves no proviso.
func (c *Call) At(values map[string]value.Value, without ...string) value.Value {
	mark, warn := c.Mark(), c.Warn
	c.Warn = func(string) {}
	defer func() { c.Warn = warn }()
	again := c.Copy()
	again.Remove(without...)
	result := again.With(value.ExactValues(values)).Run()
	c.Take(mark)
	return result
}

// With returns the call with values for some symbols in its arguments. It has not run.
func (c *Call) With(values map[string]scalar.Scalar) *Call {
	var bindings []Arg
	for name, v := range values {
		bindings = append(bindings, Arg{Keyword: name, Value: v})
	}
	again := c.Copy()
	for i, args := range c.args {
		again.args[i] = slices.Clone(args)
		for j, arg := range args {
			isText := Is[string](arg.Value) || Is[bool](arg.Value)
			_, isInfinite := arg.Value.(value.Inf)
			if bindings != nil && !isText && !isInfinite && !c.form.params[i].isVariable() &&
				!c.form.params[i].isFunction() {
				given := append([]Arg{{Value: arg.Value}}, bindings...)
				again.args[i][j].Value = Lookup("subs").Bind(c.Env, c.Session, c.Mark(), given).Run()
			}
		}
	}
	return again
}

// PrepareOnce does for the arguments what Run would, so that the calls that With makes of them need not.
func (c *Call) PrepareOnce() {
	if c.form.Prepare != nil && c.Since(c.mark) != nil {
		c.form.Prepare(c)
	}
}
