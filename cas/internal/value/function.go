package value

import (
	"cmp"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Function is one that the user defined, or that a command made.
type Function struct {
	Name   string // empty for one written with an arrow
	Params []string
	Body   string // as written
	// Apply evaluates the body with one variable for each parameter. It empties the slice first.
	Apply func(args []Variable) Value
	// OnInts returns a quicker way to call a function whose body is only arithmetic on integers, or else nil. That
	// holds until a variable changes, may run on any goroutine, and gives nil for arguments that it leaves to Apply.
	OnInts func() func(args []int) Value
	// Uses lists the variables that the body mentions: those it captured, and the workspace's.
	Uses func() (captured, global []Variable)

	// The other fields are for a function that a command made, which has no Body.

	// Show gives its display, whose plain form is the call that makes it.
	Show func() render.Node
	// Optional is how many of the last parameters may be left out. Their values are then nil.
	Optional int
	// Verify and Data are as in a Record.
	Verify func(given []Proviso)
	Data   any

	args []Variable // Call uses the same slice every time
}

// Call calls f with Of(x) for each argument x.
func (f *Function) Call(args ...any) Value {
	if !f.Takes(len(args)) {
		f.Refuse(len(args))
	}
	if f.args == nil {
		f.args = make([]Variable, len(f.Params))
	}
	for i, x := range args {
		f.args[i] = Variable{Name: f.Params[i], Value: Of(x)}
		f.args[i].Provisos = truncationsOf(f.args[i].Value)
	}
	return f.Apply(f.args)
}

// Takes reports whether f may be given so many arguments.
func (f *Function) Takes(given int) bool {
	return len(f.Params)-f.Optional <= given && given <= len(f.Params)
}

// Refuse fails because f was given the wrong number of arguments.
func (f *Function) Refuse(given int) {
	work.Fail("%s takes the arguments (%s), but was given %d", cmp.Or(f.Name, "the function"),
		strings.Join(f.Params, ", "), given)
}

// Arrow writes f as an expression.
func (f *Function) Arrow() string {
	if f.Show != nil {
		return render.Plain(f.Show())
	}
	return "(" + strings.Join(f.Params, ", ") + ") -> " + f.Body
}
