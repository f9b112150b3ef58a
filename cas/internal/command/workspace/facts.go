package workspace

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// FactCommands state and list facts about symbols.
var FactCommands = []command.Command{
	{
		Usage: "assume(fact: facts, more...: facts)",
		Help: "States facts about symbols, with `<`, `<=`, `>`, `>=` or `!=`. They settle signs, comparisons, provisos " +
			"and the order of levels, until `clear` or `reset` forgets them. Facts that contradict each other are an error.",
		Example: "assume(a < 0, 0 < b < 1)\n[sqrt(a^2), abs(b - 1), a < b]",
		Output:  "[-a, 1 - b, true]",
		Run:     assumeFacts,
	},
	{
		Usage:   "integer(name: name, more...: name)",
		Help:    "Declares symbols to be integers. `(-1)^n` is then written `cos(pi*n)`.",
		Example: "integer(n)\n[sin(pi*n), exp(2*pi*I*n), cos(pi*n)^2]",
		Output:  "[0, 1, 1]",
		Run:     declareIntegers,
	},
	{
		Usage:   "assumptions()",
		Help:    "The facts that `assume` and `integer` have stated, as a list of strings.",
		Example: "assume(0 < b < 1); integer(n)\nassumptions()",
		Output:  `["0 < b", "b < 1", "integer(n)"]`,
		Run:     func(c *command.Call) value.Value { return statedFacts(c, func(...string) bool { return true }) },
	},
}

// statedFacts returns, in plain form, the facts whose symbols pass a test.
func statedFacts(c *command.Call, chosen func(symbols ...string) bool) (stated []string) {
	for _, f := range c.Alg.Facts().List() {
		if chosen(symbolsOf(c, f)...) {
			stated = append(stated, render.Plain(c.DisplayFact(f)))
		}
	}
	for _, name := range c.Alg.Facts().Integers() {
		if chosen(name) {
			stated = append(stated, "integer("+name+")")
		}
	}
	return stated
}

func symbolsOf(c *command.Call, f scalar.Fact) []string {
	return slices.Concat(c.Alg.Symbols(f.Left), c.Alg.Symbols(f.Right))
}

// withRelated adds to some symbols those that facts relate to them.
func withRelated(c *command.Call, symbols map[string]bool) map[string]bool {
	for count := -1; count < len(symbols); {
		count = len(symbols)
		for _, f := range c.Alg.Facts().List() {
			if names := symbolsOf(c, f); slices.ContainsFunc(names, func(name string) bool { return symbols[name] }) {
				for _, name := range names {
					symbols[name] = true
				}
			}
		}
	}
	return symbols
}

func assumeFacts(c *command.Call) value.Value {
	for _, arg := range slices.Concat(c.Rest("fact"), c.Rest("more")) {
		for _, f := range arg.Value.([]scalar.Fact) {
			stated := render.Plain(c.DisplayFact(f))
			if symbolsOf(c, f) == nil {
				work.Throw(&command.ArgError{Source: c.Session.Source(), Node: arg.Node, Message: "this is " + stated +
					", which has no symbol. If a name in it has a value, clear it first"})
			}
			state(c, arg.Node, stated, symbolsOf(c, f), func() { c.Alg.Assume(f) })
		}
	}
	return nil
}

func declareIntegers(c *command.Call) value.Value {
	for _, arg := range slices.Concat(c.Rest("name"), c.Rest("more")) {
		name := syntax.Canonical(arg.Value.(string))
		variable, assigned := c.Session.Lookup(name)
		switch {
		case slices.Contains(syntax.Constants, name):
			work.Fail("%s is a constant, and only a symbol can be declared an integer", name)
		case assigned && !c.Alg.Facts().IsInteger(name):
			work.Fail("%s has the value %s, but only a symbol can be declared an integer. Run clear(%[1]s).",
				name, c.Brief(variable.Value))
		case c.Alg.IsComplex(name):
			work.Fail("%s is declared complex, so it cannot be an integer. Run clear(%[1]s).", name)
		}
		state(c, arg.Node, "integer("+name+")", []string{name}, func() { c.Alg.DeclareInteger(name) })
	}
	return nil
}

// state adds a fact about some symbols, and names the others if it does not fit them.
func state(c *command.Call, node syntax.Node, fact string, symbols []string, add func()) {
	err := work.Catch(add)
	if err == nil {
		return
	}
	related := map[string]bool{}
	for _, name := range symbols {
		related[name] = true
	}
	related = withRelated(c, related)
	others := strings.Join(statedFacts(c, func(names ...string) bool { return related[names[0]] }), ", ")
	message := ""
	switch {
	case errors.Is(err, scalar.ErrContradiction) && others == "":
		message = fact + " is contradictory: it holds for no value"
	case errors.Is(err, scalar.ErrContradiction):
		message = fact + " contradicts " + others + ". To start again, forget them with clear(" +
			scalar.UsersName(symbols[0]) + ")"
	case errors.Is(err, scalar.ErrNoRoom):
		message = "cannot find a range of values for which " + strings.TrimSuffix(fact+" and "+others, " and ") +
			". Either that is contradictory, or it fixes a value, which is better assigned"
	default:
		work.Throw(err)
	}
	work.Throw(&command.ArgError{Source: c.Session.Source(), Node: node, Message: message})
}

// facts writes the statements that restore the facts about the symbols that pass a test.
func (s *saver) facts(chosen func(name string) bool) (script string) {
	if names := slices.DeleteFunc(slices.Clone(s.Alg.Facts().Integers()), func(name string) bool {
		return !chosen(name)
	}); len(names) > 0 {
		script += "integer(" + strings.Join(names, ", ") + ")\n"
	}
	for _, f := range s.Alg.Facts().List() {
		if chosen(symbolsOf(s.Call, f)[0]) {
			sides := seq.Map([]scalar.Scalar{f.Left, f.Right}, func(x scalar.Scalar) string { return inSymbols(s.code(x)) })
			script += "assume(" + sides[0] + " " + value.Relation(f) + " " + sides[1] + ")\n"
		}
	}
	return script
}
