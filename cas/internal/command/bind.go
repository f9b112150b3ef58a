package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Arg is an evaluated argument.
type Arg struct {
	Keyword string // empty if it was given by position
	Value   value.Value
	Node    syntax.Node // as written; nil for a default or a computed argument
}

// An ArgError is a failure that one argument is to blame for.
type ArgError struct {
	Source  *syntax.Source // a lazy field may fail long after the cell that gave the argument
	Node    syntax.Node    // may be nil
	Message string
	Kind    error // may be nil
}

func (e *ArgError) Unwrap() error { return e.Kind }

func (e *ArgError) Error() string { return e.Message }

// A misfit is why a call does not fit a form. It is worded only if no form fits.
type misfit struct {
	fitted  int // how many arguments were accepted; negative if their number or names are wrong
	node    syntax.Node
	explain func() string
}

// Bind matches arguments to the first form that they fit. The mark precedes their evaluation.
func (forms Forms) Bind(env *value.Env, session Session, mark value.Mark, args []Arg) *Call {
	if forms[0].Substitutes {
		args = withFunctionsGiven(env, session, args)
	}
	var nearest *misfit
	for _, form := range forms {
		c := &Call{Env: env, Session: session, source: session.Source(), form: form, mark: mark}
		problem := c.assign(args)
		if problem == nil {
			problem = c.checkKinds()
		}
		if problem == nil {
			return c
		}
		if nearest == nil || problem.fitted > nearest.fitted {
			nearest = problem
		}
	}
	message := nearest.explain()
	if nearest.fitted < 0 || nearest.fitted == 0 && len(forms) > 1 {
		var signatures []string
		for i, form := range forms {
			sameNames := func(other *Command) bool {
				return slices.EqualFunc(form.params, other.params, func(p, q param) bool { return p.name == q.name })
			}
			if !slices.ContainsFunc(forms[:i], sameNames) {
				signatures = append(signatures, form.Signature())
			}
		}
		message = strings.TrimSuffix(message, ".")
		if !strings.HasSuffix(message, "?") {
			message += "."
		}
		message += " Write " + strings.Join(signatures, " or ")
	}
	work.Throw(&ArgError{Source: session.Source(), Node: nearest.node, Message: message})
	return nil
}

// assign gives each argument to its parameter.
func (c *Call) assign(args []Arg) *misfit {
	params := c.form.params
	c.args = slices.Grow(c.fewArgs[:0], len(params))[:len(params)]
	wrong := func(node syntax.Node, explain func() string) *misfit { return &misfit{-1, node, explain} }
	for position, arg := range args {
		i := c.form.positional(position)
		if arg.Keyword != "" {
			i = c.form.keyword(arg.Keyword)
		}
		switch {
		case i < 0 && arg.Keyword == "":
			return wrong(arg.Node, func() string { return "too many arguments without a name" })
		case i < 0:
			return wrong(arg.Node, func() string { return unknownKeyword(c.form.Name, arg.Keyword) })
		case params[i].rest:
			c.args[i] = append(c.args[i], arg)
		case c.args[i] != nil:
			return c.givenTwice(i, arg, args)
		default:
			c.args[i] = args[position : position+1]
		}
	}
	for i := range params {
		switch p := &params[i]; {
		case c.args[i] != nil:
		case p.fallback != "":
			c.args[i] = []Arg{{Value: p.defaultValue(c.Env)}}
		case !p.optional:
			return wrong(nil, func() string { return "an argument is missing: " + p.name })
		}
	}
	return nil
}

// givenTwice is the fault of a second argument for one parameter. If the first came by position, the cause is likely
// to be an earlier argument that has pushed it there.
func (c *Call) givenTwice(i int, second Arg, args []Arg) *misfit {
	name, first := c.form.params[i].name, c.args[i][0]
	if first.Keyword != "" {
		return &misfit{-1, second.Node, func() string { return name + " is given twice" }}
	}
	fitted, advice := -1, c.adviseName(args)
	if advice != "" { // it says more than the list of forms would
		fitted = i
	}
	return &misfit{fitted, first.Node, func() string {
		return fmt.Sprintf("argument %d, %s, stands in the place of %s, which is also given by name%s",
			i+1, c.written(first), name, advice)
	}}
}

// written returns an argument as the user wrote it.
func (c *Call) written(arg Arg) string {
	if arg.Node == nil {
		return c.Brief(arg.Value)
	}
	return c.source.Brief(arg.Node)
}

// adviseName looks for an argument that is not of the kind for its position, and for the one option that it fits, as
// S does in eigen(H, S, k).
func (c *Call) adviseName(args []Arg) string {
	for position, arg := range args {
		i := c.form.positional(position)
		if arg.Keyword != "" || i < 0 {
			break
		}
		if _, wrong := c.form.params[i].reject(arg.Value); !wrong {
			continue
		}
		var fitting []string
		for _, p := range c.form.params {
			if _, wrong := p.reject(arg.Value); p.named && !p.rest && !wrong {
				fitting = append(fitting, p.name)
			}
		}
		if len(fitting) == 1 && IsTable(arg.Value) {
			return fmt.Sprintf(". A further matrix is given by name, as in %s=%s", fitting[0], c.written(arg))
		}
	}
	return ""
}

func unknownKeyword(command, keyword string) string {
	if command == "assert" {
		return "= gives a value, and == compares"
	}
	return fmt.Sprintf("there is no argument %s=.%s", keyword, syntax.Suggest(keyword, Lookup(command).Keywords()))
}

func (c *Call) checkKinds() *misfit {
	fitted := 0
	for i := range c.form.params {
		p := &c.form.params[i]
		for _, arg := range c.args[i] {
			if bad, found := p.reject(c.seen(p, arg.Value)); found {
				return &misfit{fitted, arg.Node, func() string { return c.explainKind(p, arg, bad) }}
			}
			fitted++
		}
	}
	return nil
}

// reject returns the part of v that is not of the parameter's kinds, if there is one.
func (p *param) reject(v value.Value) (bad value.Value, found bool) {
	if p.each && value.IsList(v) {
		list, _ := value.Contents(v)
		for _, item := range list {
			if bad, found = p.reject(item); found {
				break
			}
		}
		return bad, found
	}
	for _, accepts := range p.accepts {
		if accepts(v) {
			return v, false
		}
	}
	return v, len(p.accepts) > 0
}

func (c *Call) explainKind(p *param, arg Arg, bad value.Value) string {
	phrases := make([]string, len(p.kinds))
	for i, k := range p.kinds {
		phrases[i] = kinds[k].phrase
	}
	if slices.Contains(p.kinds, "parameter") && slices.Contains(p.kinds, "symbols") {
		phrases = []string{kinds["symbols"].phrase}
	}
	role, wanted := p.name, strings.Join(phrases, " or ")
	if p.rest && arg.Keyword != "" {
		role = arg.Keyword
	} else if p.rest || slices.Contains(p.kinds, p.name) {
		role = "the argument"
	}
	if advice := c.adviseName(slices.Concat(c.args...)); advice != "" && IsTable(arg.Value) {
		return fmt.Sprintf("%s must be %s, not %s%s", role, wanted, value.Describe(arg.Value), advice)
	}
	if name, ok := c.assignedName(p, arg.Node); ok {
		if role = "the variable"; p.kinds[0] == "parameter" {
			role = "the small parameter"
		}
		v, _ := c.Session.Lookup(name)
		return fmt.Sprintf("%s has the value %s, but %s must be a symbol. Run clear(%[1]s).", name, c.Brief(v.Value), role)
	}
	if p.each {
		wanted += ", or a list of such"
	}
	if name, ok := value.AsSymbol(bad); ok {
		return fmt.Sprintf("%s must be %s, but %s has no value", role, wanted, name)
	}
	found := value.Describe(bad)
	if _, ok := value.AsScalar(bad); ok || Is[value.Inf](bad) {
		found = c.Brief(bad)
	}
	if x, ok := value.AsScalar(bad); ok && slices.Contains(p.kinds, "parameter") && c.Takes("at") && !x.IsPlainZero() {
		if name, isInverse := c.Alg.Aside().Inv(x).Symbol(); isInverse {
			found += fmt.Sprintf(". For a series in %s, give %s and at=inf", found, name)
		}
	}
	if value.Digits(bad) > 0 && slices.ContainsFunc(p.kinds, func(k string) bool { return kinds[k].accepts(asIfExact(bad)) }) {
		return fmt.Sprintf("%s must be exact, but it is %s. Compute with exact values and use approx(...) last, "+
			"or round to exact decimals with float(...)", role, describeApproximate(bad))
	}
	if value.HasOperator(bad) {
		if !value.IsEntry(bad) {
			found += " with operators"
		}
		return fmt.Sprintf("%s must be %s, not %s. Use matrix_of(...) or expect(...) first", role, wanted, found)
	}
	if value.HoldsSeries(bad) {
		return fmt.Sprintf("%s must be %s, not %s with a remainder O(...). Use truncate(...) to drop it", role, wanted, found)
	}
	return fmt.Sprintf("%s must be %s, not %s", role, wanted, found)
}

// asIfExact puts an exact number for each approximate scalar, to tell whether that is all that is wrong.
func asIfExact(v value.Value) value.Value {
	return value.Map(v, func(item value.Value) value.Value {
		if value.IsScalar(item) {
			return value.Int(1)
		}
		return item
	})
}

func describeApproximate(v value.Value) string {
	if value.IsEntry(v) {
		return value.Describe(v)
	}
	return value.Describe(v) + " with approximate numbers"
}

// assignedName finds a variable of the workspace that was written where a symbol is needed.
func (c *Call) assignedName(p *param, written syntax.Node) (string, bool) {
	switch x := written.(type) {
	case *syntax.Name:
		_, assigned := c.Session.Lookup(x.Name)
		return x.Name, assigned && slices.Contains([]string{"symbol", "symbols", "parameter"}, p.kinds[0])
	case *syntax.List:
		for _, item := range x.Items {
			if name, ok := c.assignedName(p, item); ok && p.kinds[0] == "symbols" {
				return name, true
			}
		}
	}
	return "", false
}
