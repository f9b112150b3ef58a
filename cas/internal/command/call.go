package command

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Session is what commands may do to the workspace. All of it is undone if the statement fails.
type Session interface {
	Print(text string)
	// Note shows a note each time, where Warn shows each once in a cell.
	Note(message string)
	Lookup(name string) (value.Variable, bool)
	Variables() []value.Variable // sorted by name
	Define(value.Variable)
	Clear(name string)
	Reset()
	SetLimits(work.Limits)
	Load(path string)
	// Evaluate returns the value of a formula given as text, such as an entry of a table. The text
	// may use the workspace's variables, but no statement and no command that acts on the workspace.
	Evaluate(text string) value.Value
	// Source is the cell or script that holds the call.
	Source() *syntax.Source
}

// A Call is a command with its arguments, which have been checked against its Usage.
// Lazy fields and Show functions may keep it and use it later.
type Call struct {
	*value.Env
	Session Session
	// Prepared is what Prepare leaves for Run.
	Prepared any

	source   *syntax.Source
	form     *Command
	args     [][]Arg  // for each parameter
	fewArgs  [2][]Arg // room for args, which saves an allocation in the calls that loops are made of
	mark     value.Mark
	restated bool
	nonzero  []scalar.Scalar
	result   *value.Record
}

// Name returns the command's name.
func (c *Call) Name() string { return c.form.Name }

// IsExact reports whether the command's result is no decimal, whatever its input was.
func (c *Call) IsExact() bool { return c.form.Exact }

// runEach runs the command, on each item of a list if it maps over one.
func (c *Call) runEach() value.Value {
	each := slices.IndexFunc(c.form.params, func(p param) bool { return p.each })
	if each < 0 || c.args[each] == nil {
		return c.runOnce()
	}
	whole := c.args[each][0]
	if _, single := whole.Value.(scalar.Scalar); single {
		return c.runOnce()
	}
	if rows, cols, ok := value.Shape(whole.Value); ok && rows == cols && rows > 1 && c.form.Elementary {
		c.Warn(c.Name() + " is applied to each entry: this is not the function of the matrix. See expm and funm")
	}
	all := c.args[each]
	defer func() { c.args[each] = all }()
	run := func(item value.Value) value.Value {
		c.Meter().Check()
		c.args[each] = []Arg{{Value: item, Node: whole.Node}}
		return c.runOnce()
	}
	if !c.form.KeepsRemainders {
		c.NoteAbridged(whole.Value)
	}
	var result value.Value
	if items, ok := As[value.List](whole.Value); ok && c.form.Sharpens {
		results := make(value.List, len(items))
		result = c.Itemise(results, nil, func(i int) { results[i] = value.MapAbridged(items[i], run) })
	} else {
		result = value.MapAbridged(whole.Value, run)
	}
	if c.othersAreLiteral(each) {
		return c.Itemwise(result, whole.Value)
	}
	return result
}

// ItemByItem says that each item of a result comes from that item of the first argument, and needs no other's provisos.
func (c *Call) ItemByItem(result value.Value) value.Value {
	if !c.othersAreLiteral(0) {
		return result
	}
	return c.Itemwise(result, c.args[0][0].Value)
}

// othersAreLiteral reports whether all arguments but one are symbols and numerals, which bring no proviso.
func (c *Call) othersAreLiteral(but int) bool {
	return !slices.ContainsFunc(slices.Concat(slices.Concat(c.args[:but], c.args[but+1:])...), func(arg Arg) bool {
		if x, ok := arg.Node.(*syntax.Name); ok {
			symbol, _ := value.AsSymbol(arg.Value)
			return symbol != x.Name
		}
		return arg.Node != nil && !isNumeral(arg.Node)
	})
}

// isNumeral reports whether x is a number, or arithmetic on numbers such as -1/2.
func isNumeral(x syntax.Node) bool {
	switch x := x.(type) {
	case *syntax.Number:
		return true
	case *syntax.Unary:
		return isNumeral(x.X)
	case *syntax.Chain:
		return isNumeral(x.First) && !slices.ContainsFunc(x.Links, func(l syntax.Link) bool { return !isNumeral(l.X) })
	}
	return false
}

func (c *Call) runOnce() value.Value {
	if c.form.Sharpens {
		return c.RunWith((*Call).runSharp)
	}
	return c.RunWith(c.form.Run)
}

// Result returns a new record for the command's result. Its .provisos will be all that Run passes
// to Nonzero, before or after this call.
func (c *Call) Result() *value.Record {
	c.result = value.NewRecord(c.Name())
	return c.result
}

// Nonzero attaches the proviso that xs, and their denominators, are not zero. Constants are ignored.
// Called from a lazy field, it attaches them to that field alone.
func (c *Call) Nonzero(xs ...scalar.Scalar) { c.nonzero = append(c.nonzero, c.Env.Nonzero(xs...)...) }

// Provisos returns the factors of all that Run has passed to Nonzero so far.
func (c *Call) Provisos() []scalar.Scalar { return c.Alg.Provisos(c.nonzero...) }

// Restate puts values for symbols into the provisos of the arguments, as subs must.
// Only its first use in a call counts, so a command that maps over a list may call it for each item.
func (c *Call) Restate(values map[string]value.Value) {
	if !c.restated {
		c.restated = true
		c.Env.Restate(c.mark, values)
	}
}

// Start returns the mark that precedes the provisos of the arguments.
func (c *Call) Start() value.Mark { return c.mark }

// TakeProvisos detaches and returns the provisos of the arguments and of the work so far.
func (c *Call) TakeProvisos() []value.Proviso { return c.Least(c.Take(c.mark)) }

// UseShape says that the command reads only the length of a list, and so needs no proviso of its items.
func (c *Call) UseShape(list value.Value) { c.Select(c.mark, list) }

// Blame fails like work.Fail, and points at the argument given for a parameter.
func (c *Call) Blame(param, format string, args ...any) { c.BlameAs(nil, param, format, args...) }

// BlameAs is Blame for a failure of a kind, as work.FailAs has.
func (c *Call) BlameAs(kind error, param, format string, args ...any) {
	err := &ArgError{Source: c.source, Message: fmt.Sprintf(format, args...), Kind: kind}
	if given := c.Rest(param); given != nil {
		err.Node = given[0].Node
	}
	work.Throw(err)
}
