// Package workspace declares the commands that act on the workspace and on files.
package workspace

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/help"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/capacity"
	"github.com/laurent/laurent/render"
)

var Commands = []command.Command{
	{
		Usage: "print(values...)",
		Help: "Writes the values in full on one line, with spaces between. Scalars, series, lists and matrices read back as equal values. " +
			"Their provisos follow on standard error.",
		Example: `print("half is", 0.5)`,
		Output:  "half is 1/2",
		Run:     printValues,
	},
	{
		Usage:   "assert(condition: bool, message?: string)",
		Help:    "Does nothing if the condition is true, and otherwise fails, with the message if there is one.",
		Example: `assert((x + 1)^2 == x^2 + 2*x + 1); print("passed")`,
		Output:  "passed",
		Run:     assertTrue,
	},
	{
		Usage:   "vars()",
		Help:    "The names that have values, as a list of strings.",
		Example: "gap = 3/2; f(x) = x^2\nvars()",
		Output:  `["f", "gap"]`,
		Run: func(c *command.Call) value.Value {
			return value.ListOf(c.Session.Variables(), func(v value.Variable) string { return v.Name })
		},
	},
	{
		Usage: "clear(name: name, more...: name)",
		Help: "Makes each name a symbol again, and forgets the facts that mention it. " +
			"A name with no value that was declared complex becomes real.",
		Example: "k = 2\nclear(k)\nk",
		Output:  "k",
		Run: func(c *command.Call) value.Value {
			for _, name := range slices.Concat(c.Values("name"), c.Values("more")) {
				c.Session.Clear(syntax.Canonical(name.(string)))
			}
			return nil
		},
	},
	{
		Usage:   "reset()",
		Help:    "Forgets every variable, every fact, and every declaration of a complex symbol. The limits stay as they are.",
		Example: "k = 2\nreset()\nvars()",
		Output:  "[]",
		Run:     func(c *command.Call) value.Value { c.Session.Reset(); return nil },
	},
	{
		Usage:   "help(name?: name)",
		Help:    "Describes a command, as `?name` does, or lists all the commands.",
		Example: "help(prod)",
		Output:  "prod(list)\n  The product of the items in their order; 1 for an empty list.\n\n  > prod(1..10)\n  3628800",
		Run:     showHelp,
	},
	{
		Usage: "time(expression: timed)",
		Help: "The value of the expression, with a note of how long it took by the clock. " +
			"A part of a result that is computed on demand counts only if the expression reads it.",
		Example: "d = time(det([[2, 1], [1, 2]]))\nd",
		Output:  "note: det([[2, 1], [1, 2]]) took ... s\n3",
		Carries: true,
		Run:     timeExpression,
	},
	{
		Usage: "limits(nesting=: natural, recursion=: natural, bits=: natural, degree=: natural, entries=: natural, " +
			"order=: natural, terms=: natural, memory=: natural, file=: natural, cases=: natural)",
		Help:    "Without arguments, the limits in force, as a record. With arguments, sets those limits for what follows.",
		Example: "limits(recursion=10000)\nlimits().recursion",
		Output:  "10000",
		Run:     setLimits,
	},
}

func printValues(c *command.Call) value.Value {
	var words []string
	for _, v := range c.Values("values") {
		text, ok := command.As[string](v)
		if !ok {
			text = c.Plain(v)
		}
		words = append(words, text)
	}
	c.Session.Print(strings.Join(words, " "))
	if provisos := c.TakeProvisos(); len(provisos) > 0 {
		var conditions []string
		for _, node := range c.Conditions(provisos) {
			conditions = append(conditions, render.Plain(node))
		}
		c.Warn("that holds for " + strings.Join(conditions, ", "))
	}
	return nil
}

func assertTrue(c *command.Call) value.Value {
	switch written := c.Rest("condition")[0].Node; {
	case c.Bool("condition"):
	case c.Has("message"):
		work.Fail("%s", c.Text("message"))
	case written != nil:
		work.Fail("%s is false", c.Session.Source().Brief(written))
	default:
		work.Fail("the condition is false")
	}
	return nil
}

func timeExpression(c *command.Call) value.Value {
	arg := c.Rest("expression")[0]
	timing := arg.Value.(command.Timing)
	seconds := timing.Elapsed.Seconds()
	places := 2 - int(math.Floor(math.Log10(max(seconds, 1e-4)))) // for three digits
	c.Session.Note(fmt.Sprintf("%s took %.*f s", c.Session.Source().Brief(arg.Node), max(0, places), seconds))
	return timing.Value
}

func showHelp(c *command.Call) value.Value {
	if !c.Has("name") {
		c.Session.Print(help.Overview())
		return nil
	}
	name := c.Text("name")
	if forms := command.Lookup(name); forms != nil {
		c.Session.Print(help.Describe(forms))
	} else if v, ok := c.Session.Lookup(name); ok {
		c.Session.Print(help.DescribeVariable(v))
	} else {
		c.Blame("name", "%s", help.Unknown(name))
	}
	return nil
}

func setLimits(c *command.Call) value.Value {
	// The least values leave room for the call that raises them again. The parser recurses, so
	// nesting also has a greatest value, which the stack can hold.
	const most = 1 << 60
	l := c.Meter().Limits()
	shown, changed := value.NewRecord("limits"), false
	for _, limit := range []struct {
		name        string
		field       *int64
		least, most int
	}{
		{"nesting", &l.Nesting, 10, 20_000},
		{"recursion", &l.Recursion, 1, most},
		{"bits", &l.Bits, 64, most},
		{"degree", &l.Degree, 1, 1<<31 - 1},
		{"entries", &l.Entries, 10, most},
		{"order", &l.Order, 1, 1<<31 - 1},
		{"terms", &l.Terms, 1, 1<<31 - 1},
		{"memory", &l.Memory, work.LeastMemory, most},
		{"file", &l.File, 1, most},
		{"cases", &l.Cases, 1, most},
	} {
		if c.Has(limit.name) {
			n := c.Int(limit.name)
			if n < limit.least || n > limit.most {
				c.Blame(limit.name, "%s must be from %d to %d", limit.name, limit.least, limit.most)
			}
			*limit.field, changed = int64(n), true
		}
		shown.Set(limit.name, int(*limit.field))
	}
	if !changed {
		return shown
	}
	if most := capacity.Memory(); c.Has("memory") && l.Memory > most {
		c.Warn(fmt.Sprintf("the system leaves this process about %d bytes, and ends it if it takes more.", most))
	}
	c.Session.SetLimits(l)
	return nil
}
