package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A NotGiven is a function that has only a name, or a derivative of one. It is the Data of a Function.
type NotGiven struct {
	Name string
	// Orders has that of the derivative for each argument. It is nil for the function itself, which takes any number.
	Orders []int
}

// AsNotGiven returns v if it is a function that is not given.
func AsNotGiven(v Value) (f *NotGiven, ok bool) {
	if function, isFunction := Bare(v).(*Function); isFunction {
		f, ok = function.Data.(*NotGiven)
	}
	return f, ok
}

// IsDeclaration reports whether a variable is what function(V) makes.
func IsDeclaration(v Variable) bool {
	f, ok := AsNotGiven(v.Value)
	return ok && f.Name == v.Name && f.Orders == nil
}

// Code returns a formula for f that needs no declaration.
func (f *NotGiven) Code() string {
	text := "derivative(" + f.Name
	for _, n := range f.Orders {
		text += fmt.Sprint(", ", n)
	}
	return text + ")"
}

// NotGivenFunction returns f as a value.
func (e *Env) NotGivenFunction(f *NotGiven) *Function {
	params := []string{"x", "y", "z", "t"}
	optional := len(params) - 1
	if f.Orders != nil {
		params, optional = make([]string, len(f.Orders)), 0
		for i := range params {
			params[i] = fmt.Sprint("x", i+1)
		}
	}
	return &Function{
		Name: f.Name, Params: params, Optional: optional, Data: f,
		Uses: func() (_, _ []Variable) { return nil, nil },
		Show: func() render.Node {
			if f.Orders == nil {
				return render.Symbol(f.Name)
			}
			return render.Text(f.Code())
		},
		Apply: func(args []Variable) Value {
			var values []Value
			for _, arg := range args {
				if arg.Value != nil {
					e.Assume(arg.Provisos...)
					values = append(values, arg.Value)
				}
			}
			clear(args)
			return e.ApplyNotGiven(f, values)
		},
	}
}

// ApplyNotGiven returns the value of f. With one argument, it maps over a list.
func (e *Env) ApplyNotGiven(f *NotGiven, args []Value) Value {
	v := &scalar.Generic{Name: f.Name, Orders: f.Orders}
	switch {
	case len(args) == 0:
		work.Fail("%s needs an argument, as in %[1]s(x)", f.Name)
	case f.Orders == nil:
		v.Orders = make([]int, len(args))
	case len(f.Orders) != len(args):
		work.Fail("%s has an order for each of %d arguments, but was given %d. Write derivative(%s%s)",
			v.Spelling(), len(f.Orders), len(args), f.Name, strings.Repeat(", n", len(args)))
	}
	last := len(args) - 1
	return Map(args[last], func(x Value) Value {
		for _, arg := range append(slices.Clone(args[:last]), x) {
			if !IsEntry(arg) {
				work.Fail("an argument of %s must be a scalar or a series, not %s", f.Name, Describe(arg))
			}
		}
		return e.ApplyWith(v.Function, args[:last], x)
	})
}

// ApplyWith applies the function that some parameters select to an entry. A parameter that is no exact scalar
// is put in afterwards, in the place of a symbol.
func (e *Env) ApplyWith(member func(params []scalar.Scalar) *scalar.Function, params []Value, x Value) Value {
	exact, later := make([]scalar.Scalar, len(params)), map[string]Value{}
	for i, p := range params {
		var ok bool
		if exact[i], ok = AsScalar(p); !ok {
			name := fmt.Sprint("parameter#", i+1)
			exact[i], later[name] = e.Alg.Symbol(name), Bare(p)
		}
	}
	if len(later) == 0 {
		return e.Entry(x).Apply(member(exact))
	}
	const argument = "parameter#0"
	later[argument] = Bare(x)
	return e.Subs(member(exact).Value(e.Alg, e.Alg.Symbol(argument)), later)
}
