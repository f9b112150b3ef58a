// Package results declares the commands on records and provisos, and verify.
package results

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

var Commands = []command.Command{
	{
		Usage: "verify(result)",
		Help: "Proves a solver's result from its defining equation, with none of the solver's code: " +
			"each part, that no item is missing or repeated, and the provisos. " +
			"Gives `true`, or an error that names what is wrong. " +
			"A note names any part that it cannot check.",
		Example: "verify(eigen([[1, k], [k, 0]], k, order=4))",
		Output:  "true",
		Run:     verifyResult,
	},
	{
		Usage: "provisos(v)",
		Help: "The expressions that were taken to be nonzero, or positive, in computing `v`, without those that the facts " +
			"or the others settle. That `d` is no integer is listed as `sin(pi*d)`.",
		Example: "provisos([[a, 0], [0, 1]]^-1)",
		Output:  "[a]",
		Run: func(c *command.Call) value.Value {
			return value.ListOf(c.TakeProvisos(), func(p value.Proviso) value.Value {
				if p.Tacit == scalar.NotWhole {
					a := c.Alg.Literal(scalar.NewWitness()) // where no fact makes it 0
					return a.Apply("sin", a.Mul(a.Pi(), p.Expr))
				}
				return c.OfCondition(p.Expr)
			})
		},
	},
	{
		Usage: "provided(v, nonzero=[]: conditions, positive=[]: conditions, real=[]: conditions, offcut=[]: conditions, written=, " +
			"nonnegative=[]: conditions, integer=[]: conditions, noninteger=[]: conditions, series=)",
		Help: "`v`, with these provisos in place of its own. `provided(v)` has none. " +
			"Saved files also say what was taken to be `real`, or off the negative axis, " +
			"how `v` was `written` before its signs were assumed, and the `series` that a truncated polynomial stands for.",
		Example: "provided(1/a, nonzero=[a])",
		Output:  "1/a  # for a != 0",
		Run:     provided,
	},
	{
		Usage:   "record(part=...)",
		Help:    "A record with the given parts.",
		Example: "r = record(gap=3/2, bands=[1, 2])\nr.gap",
		Output:  "3/2",
		Carries: true,
		Run:     newRecord,
	},
}

func provided(c *command.Call) value.Value {
	if c.Has("series") {
		return c.StandingFor(c.Value("v"), c.Value("series"))
	}
	if c.Has("written") && c.Alg.IsLiteral() && !c.IsPrecise() {
		return c.Value("written")
	}
	// A tacit proviso that a recipe covers never shows, and is what tells subs to use the recipe.
	c.Assume(slices.DeleteFunc(c.TakeAll(), func(p value.Proviso) bool {
		return !p.Kept || p.Tacit == 0 || p.Tacit.IsShown()
	})...)
	c.Nonzero(c.Expressions("nonzero")...)
	c.Positive(c.Expressions("positive")...)
	c.Tacitly(scalar.SelfConjugate, c.Expressions("real")...)
	c.Tacitly(scalar.OffCut, c.Expressions("offcut")...)
	c.Tacitly(scalar.NotNegative, c.Expressions("nonnegative")...)
	c.Tacitly(scalar.Whole, c.Expressions("integer")...)
	c.Tacitly(scalar.NotWhole, c.Expressions("noninteger")...)
	return c.Value("v")
}

func verifyResult(c *command.Call) value.Value {
	if !runVerify(c.Value("result"), c.TakeAll()) {
		if _, ok := value.Bare(c.Value("result")).(*value.Record); ok {
			c.Blame("result", "this record has no defining equation. Give a solver's own result: one that was loaded from a file has only its parts")
		}
		c.Blame("result", "this is %s with no defining equation. Give the whole result of a solver, as in r = eigen(A, k); verify(r)",
			value.Describe(c.Value("result")))
	}
	c.TakeAll()
	return true
}

// runVerify checks a result, or each of a list of results, and reports whether all had a check.
func runVerify(v value.Value, given []value.Proviso) bool {
	switch v := v.(type) {
	case *value.Record:
		if v.Verify != nil {
			v.Verify(given)
		}
		return v.Verify != nil
	case *value.Function:
		if v.Verify != nil {
			v.Verify(given)
		}
		return v.Verify != nil
	case *value.Dressed:
		if v.Verify == nil {
			return runVerify(v.Value, given)
		}
		v.Verify(given)
		return true
	case value.List:
		if whole := wholeOf(v); whole != nil {
			return runVerify(whole, given)
		}
		for _, item := range v {
			if !runVerify(item, given) {
				return false
			}
		}
		return len(v) > 0
	}
	return false
}

// A member is the Data of a record that makes a claim together with others, as cases do that cover everything.
type member interface {
	// Together returns a list of such records with the check of that claim, or nil if they do not belong together.
	Together(value.List) *value.Dressed
}

func wholeOf(list value.List) *value.Dressed {
	if len(list) == 0 {
		return nil
	}
	if r, ok := value.Bare(list[0]).(*value.Record); ok {
		if m, ok := r.Data.(member); ok {
			return m.Together(list)
		}
	}
	return nil
}

func newRecord(c *command.Call) value.Value {
	c.Admit(c.Values("part"))
	r := c.Result()
	for _, arg := range c.Rest("part") {
		if arg.Keyword != value.ProvisosField {
			r.Set(arg.Keyword, arg.Value)
		} else if nonzero, ok := value.AsConditions(arg.Value); ok {
			c.Nonzero(nonzero...)
		} else {
			c.Blame("part", "provisos= must be a list of the scalars taken to be nonzero")
		}
	}
	return r
}
