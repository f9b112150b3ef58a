// Package command says how a command of the language is declared, and binds arguments to it. The commands
// themselves are in the packages below, one for each chapter of the manual, and package table lists them.
//
// A command is declared once, and its argument checks, completion, help, reference entry and test
// all come from that declaration:
//
//	{
//		Usage:   "diff(f: each scalar, x: symbol, n?=1: natural)",
//		Help:    "The n-th derivative of f.",
//		Example: "diff(x^3, x)",
//		Output:  "3*x^2",
//		Run:     func(c *Call) value.Value { ... c.Scalar("f"), c.Symbol("x"), c.Int("n") ... },
//	}
//
// A parameter in a Usage has one of these forms, then optionally a colon and its kinds, joined by |:
//
//	x         required; by position or by name
//	x?        optional; by position or by name. x?=1 has a default
//	x=        optional; by name only. x=1 has a default
//	xs...     all further arguments without a name
//	x=...     all further arguments with a name, as in subs(f, a=1)
//
// The kinds are listed in kinds.go. With "each" before them, the command maps over a list or matrix
// given for that parameter. Several declarations may share a name, even in different files: a call
// runs the first whose parameters it fits.
package command

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// A Command is one form of a command.
type Command struct {
	Usage string
	Help  string // sentences; code goes in backquotes
	// Example is run in an empty workspace and directory, and must show Output in plain form.
	Example, Output string
	Files           map[string]string // put in that directory first, by name
	// Elementary marks a function that other systems apply to a square matrix as a whole. A note says that we do not.
	Elementary bool
	// KeepsRemainders is set for a command that reads those of a value.Abridged.
	KeepsRemainders bool
	// Exact marks a command whose result is no decimal, whatever its input was: a count, say, or an exponent.
	Exact bool
	// Carries marks a command that only passes on values, so that they keep their own recipes.
	Carries bool
	// Substitutes marks one that puts the values of its last parameter into its first, as subs does.
	Substitutes bool
	// Sharpens marks one that expands an entry in a symbol. Each item of a list then has its own provisos, and
	// one is dropped if the command gives the same result where it fails.
	Sharpens bool
	// Reads marks one that expands its input or solves with it, and so may read a truncated polynomial beyond its end.
	Reads bool
	// ReadsOneTerm says that it reads only the term that it is asked for, of its first argument.
	ReadsOneTerm bool
	// TakesSeries lets series stand for the scalars of the problem. Package partial sets it.
	TakesSeries bool
	// Prepare may replace the arguments by what was written, where they assumed a sign that is wrong for the
	// command. It is run only if they have provisos, or if Calls says that it finds them by calling a function.
	Prepare func(c *Call)
	Calls   bool
	// Run fails by work.Fail, whose message gets the command's name and place. Its result passes
	// through value.Of, so it may be an int, a number.Rat, a [][]scalar.Scalar and so on.
	Run func(c *Call) value.Value
	// OnInts, if set, is tried first for two integers that fit a word. It spares a loop the cost of binding them.
	OnInts func(a, b int) (result int, ok bool)

	Name   string // read from Usage by Install
	params []param
}

type param struct {
	name     string
	kinds    []string                 // empty for any value
	accepts  []func(value.Value) bool // one for each kind
	passing  Passing
	each     bool
	optional bool
	named    bool // never by position
	rest     bool
	fallback string
}

// parseUsage fills in the name and the parameters. A bad Usage is a bug, and panics.
func (c *Command) parseUsage() {
	name, list, _ := strings.Cut(strings.TrimSuffix(c.Usage, ")"), "(")
	c.Name, c.params = name, nil
	for text := range strings.SplitSeq(list, ",") {
		head, kindList, _ := strings.Cut(text, ":")
		var p param
		if head, p.rest = strings.CutSuffix(strings.TrimSpace(head), "..."); head == "" {
			continue
		}
		head, p.fallback, p.named = strings.Cut(head, "=")
		p.name, p.optional = strings.CutSuffix(head, "?")
		p.named = p.named && !p.optional
		p.optional = p.optional || p.named || p.rest
		kindList, p.each = strings.CutPrefix(strings.TrimSpace(kindList), "each")
		p.kinds = strings.Fields(strings.ReplaceAll(kindList, "|", " "))
		for _, k := range p.kinds {
			if _, ok := kinds[k]; !ok {
				panic(fmt.Sprintf("%s: unknown kind %q", c.Usage, k))
			}
			p.accepts, p.passing = append(p.accepts, kinds[k].accepts), cmp.Or(p.passing, kinds[k].passing)
		}
		c.params = append(c.params, p)
	}
}

// defaultValue reads a default: an integer, a string, a truth value, [] or a symbol.
func (p *param) defaultValue(env *value.Env) value.Value {
	if n, err := strconv.Atoi(p.fallback); err == nil {
		return value.Of(n)
	}
	if text, err := strconv.Unquote(p.fallback); err == nil {
		return text
	}
	switch p.fallback {
	case "true", "false":
		return p.fallback == "true"
	case "1/2":
		return value.Of(number.Frac(1, 2))
	case "[]":
		return value.List{}
	}
	return env.Alg.Symbol(syntax.Canonical(p.fallback))
}

// Signature writes the command's form as a user would call it.
func (c *Command) Signature() string {
	parts := make([]string, len(c.params))
	for i, p := range c.params {
		switch parts[i] = p.name; {
		case p.rest && p.named:
			parts[i] += "=value, ..."
		case p.rest:
			parts[i] += ", ..."
		case p.optional:
			parts[i] += "=" + p.fallback
		}
	}
	return c.Name + "(" + strings.Join(parts, ", ") + ")"
}

// Forms are the declarations that share a name.
type Forms []*Command

// Keywords lists the optional parameters of the forms.
func (forms Forms) Keywords() []string {
	var names []string
	for _, c := range forms {
		for _, p := range c.params {
			if p.optional && !p.rest && !slices.Contains(names, p.name) {
				names = append(names, p.name)
			}
		}
	}
	return names
}

// OnlySelects reports whether an option only chooses among results, so that its digits are in none of them.
func (forms Forms) OnlySelects(keyword string) bool {
	return (keyword == "near" || keyword == "tolerance") && slices.Contains(forms.Keywords(), keyword)
}

// A Passing says how an argument is to be evaluated.
type Passing int

// The ways of passing an argument.
const (
	ByValue      Passing = iota
	ByName               // a bare name is not looked up
	ByCall               // a call of a command is bound, but not run
	ByDifference         // lhs == rhs becomes lhs - rhs
	ByComparison         // a < b is not decided, and becomes a []scalar.Fact
	BySides              // lhs == rhs becomes [lhs, rhs], or the named argument lhs=rhs for a symbol
	ByConditions         // y(0) == 1 is not decided, and a list of such becomes Conditions
	BySymbols            // every name is a symbol, whatever value it has
	ByTiming             // it is timed, and becomes a Timing
)

// A Timing is the value of an argument, which may be nil, with the time that it took.
type Timing struct {
	Value   value.Value
	Elapsed time.Duration
}

// Passing says how the argument at a position is to be evaluated.
func (forms Forms) Passing(position int) Passing {
	for _, c := range forms {
		if i := c.positional(position); i >= 0 && c.params[i].passing != ByValue {
			return c.params[i].passing
		}
	}
	return ByValue
}

// positional returns the index of the parameter that takes the argument at a position, or -1.
func (c *Command) positional(position int) int {
	for i := range c.params {
		if p := &c.params[i]; !p.named && (i == position || p.rest && i < position) {
			return i
		}
	}
	return -1
}

// keyword returns the index of the parameter that takes an argument with a name, or -1.
func (c *Command) keyword(name string) int {
	own := slices.IndexFunc(c.params, func(p param) bool { return !p.rest && syntax.Canonical(p.name) == name })
	rest := slices.IndexFunc(c.params, func(p param) bool { return p.rest && p.named })
	if rest >= 0 && (own < 0 || !c.params[own].named) {
		return rest // so that subs(f, f=1) is about a symbol f
	}
	return own
}
