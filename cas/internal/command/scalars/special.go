package scalars

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
)

// SpecialCommands declares the special functions of the table.
func SpecialCommands() []command.Command { return seq.Map(scalar.Specials(), special) }

func special(f *scalar.Function) command.Command {
	declared := function(f)
	switch {
	case f.Name == scalar.HypergeometricName:
		declared.Usage, declared.Run = f.Name+"(upper: row, lower: row, x: each entry)", hypergeometric
	case f.Parameters != nil:
		declared.Usage = f.Name + "(" + strings.Join(f.Parameters, ": anyscalar, ") + ": anyscalar, x: each entry)"
		declared.Run = func(c *command.Call) value.Value {
			member := func(params []scalar.Scalar) *scalar.Function { return c.Alg.Member(f.Name, params...) }
			return c.ApplyWith(member, seq.Map(f.Parameters, c.Value), c.Value("x"))
		}
	}
	return declared
}

func hypergeometric(c *command.Call) value.Value {
	upper := c.List("upper")
	member := func(params []scalar.Scalar) *scalar.Function {
		return c.Alg.HypergeometricMember(params[:len(upper)], params[len(upper):])
	}
	return c.ApplyWith(member, slices.Concat(upper, c.List("lower")), c.Value("x"))
}

// GenericCommands work with functions that are not given.
var GenericCommands = []command.Command{{
	Usage: "derivative(V, orders...: natural)",
	Help: "A derivative of a function that is not given, as a function, with one order for each argument. " +
		"With one argument, `V''(x)` says the same as `derivative(V, 2)(x)`.",
	Example: "function(V)\nderivative(V, 1, 2)(x, y) == diff(V(x, y), x, y, 2)",
	Output:  "true",
	Run:     derivativeOf,
}}

func derivativeOf(c *command.Call) value.Value {
	var f value.NotGiven
	// In symbolic(...) the name is a symbol.
	if name, isSymbol := value.AsSymbol(c.Value("V")); isSymbol && command.Lookup(name) == nil {
		f.Name = name
	} else if declared, ok := value.AsNotGiven(c.Value("V")); ok && declared.Orders == nil {
		f.Name = declared.Name
	} else {
		c.Blame("V", "V must be the name of a function that is not given. For any other derivative, write diff(f, x)")
	}
	for _, order := range c.Values("orders") {
		q, _ := value.AsRat(order)
		c.RequireOrder(q.Float64())
		n, _ := q.Int()
		f.Orders = append(f.Orders, n)
	}
	return c.NotGivenFunction(&f)
}
