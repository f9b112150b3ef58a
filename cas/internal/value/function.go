package value

import (
	"cmp"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Function is one that the user defined.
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

	args []Variable // Call uses the same slice every time
}

// Call calls f with Of(x) for each argument x.
func (f *Function) Call(args ...any) Value {
	if len(args) != len(f.Params) {
		f.Refuse(len(args))
	}
	if f.args == nil {
		f.args = make([]Variable, len(args))
	}
	for i, x := range args {
		f.args[i] = Variable{Name: f.Params[i], Value: Of(x)}
		f.args[i].Provisos = truncationsOf(f.args[i].Value)
	}
	return f.Apply(f.args)
}

// Refuse fails because f was given the wrong number of arguments.
func (f *Function) Refuse(given int) {
	work.Fail("%s takes the arguments (%s), but was given %d", cmp.Or(f.Name, "the function"),
		strings.Join(f.Params, ", "), given)
}

// Arrow writes f as an expression.
func (f *Function) Arrow() string { return "(" + strings.Join(f.Params, ", ") + ") -> " + f.Body }
