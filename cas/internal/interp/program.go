package interp

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// This file is for a program that drives a workspace, and wants values where a reader wants their display.

// A Given is a node of a formula that was not parsed from text. It stands for a value that a function makes.
type Given struct {
	syntax.Span
	Value func(c *command.Call) value.Value
}

// A Yielding says how a source is run for its value.
type Yielding struct {
	// All withholds every value from display, and Last that of the last statement.
	All, Last bool
	// Fixed are names that were given values, which a plain assignment would undo.
	Fixed []string
}

// Yield is Run, and returns the last value that it withheld, or nil.
func (in *Interp) Yield(src *syntax.Source, emit func(Output), how Yielding) (last *value.Variable, err error) {
	in.emit, in.warned = emit, map[string]bool{}
	defer func() { in.withhold = nil }()
	var program []syntax.Statement
	err = in.transact(site{src: src}, func() {
		program = in.parse(src)
		in.refuseToUndo(program, how.Fixed)
	})
	for i := 0; err == nil && i < len(program); i++ {
		if how.All || how.Last && i == len(program)-1 {
			in.withhold = func(v *value.Variable) { last = v }
		}
		err = in.transact(site{src: src, at: program[i].Start()}, func() { in.exec(program[i], nil) })
	}
	return last, err
}

func (in *Interp) refuseToUndo(program []syntax.Statement, fixed []string) {
	for _, statement := range program {
		if x, ok := statement.Node.(*syntax.Assign); ok && x.Indices == nil && slices.Contains(fixed, x.Name.Name) &&
			!syntax.Mentions(in.site.src.Of(x.X))[x.Name.Name] {
			in.fail(x.Start(), "this assigns %s, which would undo the value given for it. Remove it, "+
				"or in a notebook put it in a cell with the tag \"parameters\"", x.Name.Name)
		}
	}
}

// Act runs a function as one statement, which changes nothing unless it finishes.
func (in *Interp) Act(name string, emit func(Output), action func(c *command.Call)) error {
	in.emit, in.warned = emit, map[string]bool{}
	return in.transact(site{src: &syntax.Source{Name: name}}, func() { action(in.plainCall()) })
}

// plainCall gives the arithmetic and the session to code that is no command.
func (in *Interp) plainCall() *command.Call { return &command.Call{Env: in.env, Session: in} }

// Symbolic evaluates a formula within Act. Its names are symbols, whatever values they have.
func (in *Interp) Symbolic(x syntax.Node) value.Variable {
	mark, outer := in.env.Mark(), in.env.SwapDecimals(value.Decimals{})
	v := in.eval(x, &scope{symbolic: true})
	return value.Variable{Value: v, Provisos: in.env.Take(mark), Decimals: in.env.SwapDecimals(outer)}
}

// Show displays a value within Act, and leaves _ as it is.
func (in *Interp) Show(v value.Variable) {
	mark := in.env.Mark()
	in.env.Assume(v.Provisos...)
	in.env.Decimals = v.Decimals
	in.show(v.Value, mark)
	delete(in.pending, lastShown)
}

// SetHolding says whether values are held outside the variables, so that a reset must keep their algebra.
func (in *Interp) SetHolding(holding bool) { in.holding = holding }
