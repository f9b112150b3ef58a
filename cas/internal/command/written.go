package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Run runs the command. What it computes from a float is a float.
func (c *Call) Run() value.Value {
	result := c.runWritten()
	if !c.Decimals.Floats || c.form.Exact || c.form.Carries {
		return result
	}
	return c.KeepFloats(result, seq.Map(slices.Concat(c.args...), func(arg Arg) value.Value { return arg.Value })...)
}

// runWritten runs the command. If it assumes a sign, or an argument did, its result keeps the call as its recipe.
// The finished result of a solver cannot, and is left with provisos that warn where they fail.
func (c *Call) runWritten() value.Value {
	if c.form.Substitutes {
		c.CheckFacts(c.substitutions())
	}
	given := c.Since(c.mark)
	if given == nil && !c.form.Calls {
		// The arguments assumed nothing, so they will be as they are now.
		result := c.runEach()
		if c.Mark() <= c.mark {
			return result
		}
		return c.keep(result, nil, c.args)
	}
	args := slices.Clone(c.args)
	if c.form.Substitutes && given != nil {
		if result, ok := c.substituteAsWritten(given); ok {
			return c.keep(result, given, args)
		}
	}
	if c.form.Prepare != nil {
		c.form.Prepare(c)
	}
	result := c.runEach()
	if c.form.Reads {
		c.noteReading(result, given, args)
	}
	if result = c.keep(result, given, args); c.form.Substitutes {
		c.NoteLongerSeries(result)
	}
	return result
}

// keep gives a result its recipe, if it needs one and can have one.
func (c *Call) keep(result value.Value, given []value.Proviso, args [][]Arg) value.Value {
	if c.form.Carries {
		return result
	}
	// A sign that came with an argument, and that no recipe covers, cannot be mended by one here.
	mendable := func(p value.Proviso) bool {
		i := slices.IndexFunc(given, func(q value.Proviso) bool { return q.Kept && p.Is(q) })
		return p.NeedsRecipe() && (i >= 0 || !slices.ContainsFunc(given, p.Is))
	}
	if !slices.ContainsFunc(c.Since(c.mark), mendable) || !value.CanKeep(result) || !c.canRepeat(args) {
		c.Forget(c.mark)
		return result
	}
	recipe, operands := c.recipe(given, args)
	return c.Keep(c.mark, result, recipe, operands...)
}

// canRepeat reports whether the result follows from the arguments alone, and not from a file or a function.
func (c *Call) canRepeat(args [][]Arg) bool {
	return len(args) > 0 && !slices.ContainsFunc(slices.Concat(args...), func(arg Arg) bool {
		return !value.CanKeep(arg.Value) && !Is[bool](arg.Value)
	})
}

// recipe returns the call as a value.Recipe, with its operands.
func (c *Call) recipe(given []value.Proviso, args [][]Arg) (value.Recipe, value.List) {
	uncovered := slices.DeleteFunc(slices.Clone(given), func(p value.Proviso) bool { return p.Kept || p.Broken })
	var operands value.List
	blank := make([][]Arg, len(args))
	for i := range args {
		for _, arg := range args[i] {
			operands = append(operands, arg.Value)
			blank[i] = append(blank[i], Arg{Keyword: arg.Keyword, Node: arg.Node})
		}
	}
	session, source, form := c.Session, c.source, c.form
	return func(l *value.Env, operands value.List) value.Value {
		again := &Call{Env: l, Session: session, source: source, form: form, mark: l.Mark()}
		l.Assume(uncovered...)
		again.reread(blank, operands)
		if l.IsPrecise() && again.checkKinds() != nil {
			work.Fail("%s takes no series", form.Name)
		}
		if form.Prepare != nil {
			form.Prepare(again)
		}
		return again.runEach()
	}, operands
}

// reread fills in the arguments as they were written.
func (c *Call) reread(blank [][]Arg, operands value.List) {
	c.args = make([][]Arg, len(blank))
	for i := range blank {
		c.args[i] = slices.Clone(blank[i])
		for j := range c.args[i] {
			c.args[i][j].Value, operands = operands[0], operands[1:]
			if i > 0 {
				c.args[i][j].Value = c.Reread(c.args[i][j].Value)
			}
		}
	}
	// The other arguments may say what becomes of the symbols in the first.
	for j, arg := range c.args[0] {
		switch {
		case c.form.Substitutes:
			arg.Value = c.RereadFor(arg.Value, c.substitutions())
		case c.form.Prepare != nil && slices.Contains(c.Params("symbol"), "x"):
			arg.Value = c.RereadBound(arg.Value, c.Symbol("x"))
		default:
			arg.Value = c.Reread(arg.Value)
		}
		c.args[0][j] = arg
	}
}

func (c *Call) substitutions() map[string]value.Value {
	return c.Bindings(c.form.params[len(c.form.params)-1].name)
}

// substituteAsWritten runs the command on its arguments as they were written, if the values upset a sign.
func (c *Call) substituteAsWritten(given []value.Proviso) (result value.Value, ok bool) {
	broken, zero := c.Upsets(given, c.substitutions())
	if !broken && !zero || !c.canRepeat(c.args) {
		return nil, false
	}
	recipe, operands := c.recipe(given, c.args)
	resolve := func() {
		c.Take(c.mark)
		c.Assume(slices.DeleteFunc(slices.Clone(given), func(p value.Proviso) bool { return !p.Broken })...)
		result = c.Resolve(func(l *value.Env) value.Value { return recipe(l, operands) })
	}
	if broken {
		resolve()
		return result, true
	}
	// What was written may be 0/0 at the edge of its range, as sqrt(a^3)/a is. It then has its simplified value.
	if !work.Try(work.ErrDivisionByZero, resolve) {
		c.Take(c.mark)
		c.Assume(given...)
		return nil, false
	}
	return result, true
}

// Rewrite replaces the value of each argument by f of it.
func (c *Call) Rewrite(f func(value.Value) value.Value) {
	for i, args := range c.args {
		c.args[i] = slices.Clone(args)
		for j := range args {
			c.args[i][j].Value = f(args[j].Value)
		}
	}
}

// Replace gives a parameter another value.
func (c *Call) Replace(name string, v value.Value) {
	i := slices.IndexFunc(c.form.params, func(p param) bool { return p.name == name })
	c.args[i] = []Arg{{Keyword: c.args[i][0].Keyword, Value: v, Node: c.args[i][0].Node}}
}

// Given is Has for a parameter that only some commands have.
func (c *Call) Given(name string) bool {
	return slices.ContainsFunc(c.form.params, func(p param) bool { return p.name == name }) && c.Has(name)
}

// TakeAll is TakeProvisos with the tacit ones too.
func (c *Call) TakeAll() []value.Proviso { return c.Take(c.mark) }

// Params returns the names of the parameters that take one of some kinds, and were given.
func (c *Call) Params(kinds ...string) (names []string) {
	for i, p := range c.form.params {
		if c.args[i] != nil && slices.ContainsFunc(kinds, func(kind string) bool { return slices.Contains(p.kinds, kind) }) {
			names = append(names, p.name)
		}
	}
	return names
}
