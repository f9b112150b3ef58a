package command

import (
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Rest returns all the arguments given for a parameter: the way to read xs... and x=... .
func (c *Call) Rest(name string) []Arg {
	for i := range c.form.params {
		if c.form.params[i].name == name {
			return c.args[i]
		}
	}
	panic(c.form.Usage + " has no parameter " + name)
}

// Values returns the values of Rest.
func (c *Call) Values(name string) value.List {
	return value.ListOf(c.Rest(name), func(arg Arg) value.Value { return arg.Value })
}

// Bindings returns the arguments of a parameter "x=..." by name.
func (c *Call) Bindings(name string) map[string]value.Value {
	values := map[string]value.Value{}
	for _, arg := range c.Rest(name) {
		values[arg.Keyword] = value.Bare(arg.Value)
	}
	return values
}

// Has reports whether an optional parameter has a value.
func (c *Call) Has(name string) bool { return c.Rest(name) != nil }

// Takes reports whether the command has a parameter.
func (c *Call) Takes(name string) bool {
	return slices.ContainsFunc(c.form.params, func(p param) bool { return p.name == name })
}

// Value returns an argument as it was given, which may be Dressed. It fails if there is none.
func (c *Call) Value(name string) value.Value {
	given := c.Rest(name)
	if given == nil {
		work.Fail("%s= is needed here. Write %s", name, c.form.Signature())
	}
	return given[0].Value
}

// unpack returns an argument of a kind. It checks again, for parameters that take several kinds.
func unpack[T any](c *Call, name, kind string, as func(value.Value) (T, bool)) T {
	v := c.Value(name)
	x, ok := as(v)
	if !ok {
		c.Blame(name, "%s", c.explainKind(&param{name: name, kinds: []string{kind}}, c.Rest(name)[0], v))
	}
	return x
}

// As returns v, without its display, if it has the type T.
func As[T any](v value.Value) (T, bool) {
	x, ok := value.Bare(v).(T)
	return x, ok
}

// Scalar returns a scalar argument.
func (c *Call) Scalar(name string) scalar.Scalar { return unpack(c, name, "scalar", value.AsScalar) }

// AnyScalar returns a scalar argument that may be approximate.
func (c *Call) AnyScalar(name string) value.Scalar { return c.Entry(c.Value(name)).(value.Scalar) }

// Digits returns a number of digits, which is positive and within the limits.
func (c *Call) Digits(name string) int {
	digits := c.Int(name)
	if digits < 1 {
		c.Blame(name, "digits must be at least 1, not %d", digits)
	}
	work.Within(3.33*float64(digits), c.Meter().Limits().Bits, "bits", "the precision, in bits,")
	return digits
}

// Rat returns a rational argument.
func (c *Call) Rat(name string) number.Rat { return unpack(c, name, "rational", value.AsRat) }

// Int returns an integer argument.
func (c *Call) Int(name string) int {
	if _, fits := value.AsInt(c.Value(name)); !fits && isInteger(c.Value(name)) {
		c.Blame(name, "%s is too large: %s does not fit in 63 bits", name, c.Brief(c.Value(name)))
	}
	return unpack(c, name, "integer", value.AsInt)
}

// Order returns the order of a series, checked against the limit.
func (c *Call) Order(name string) number.Rat {
	q := c.Rat(name)
	c.RequireOrder(q.Float64())
	return q
}

// RequireOrder fails if an order is beyond the limit.
func (c *Call) RequireOrder(order float64) {
	work.Within(math.Abs(order), c.Meter().Limits().Order, "order", "the order")
}

// IntOrder is Order for a command that needs an integer.
func (c *Call) IntOrder(name string) int {
	c.Order(name)
	return c.Int(name)
}

// Symbol returns the name of an argument that is a symbol.
func (c *Call) Symbol(name string) string { return unpack(c, name, "symbol", value.AsSymbol) }

// Symbols returns the distinct names in an argument that is a symbol or a list of them.
func (c *Call) Symbols(name string) []string {
	var names []string
	value.Map(c.Value(name), func(v value.Value) value.Value {
		symbol, _ := value.AsSymbol(v)
		if slices.Contains(names, symbol) {
			c.Blame(name, "%s is listed twice. Remove one", symbol)
		}
		names = append(names, symbol)
		return v
	})
	return names
}

// Point returns an argument that is a scalar, inf or -inf.
func (c *Call) Point(name string) expand.Point {
	if sign, infinite := As[value.Inf](c.Value(name)); infinite {
		return expand.Point{Infinite: true, Side: min(expand.Both, expand.Side(sign))}
	}
	return expand.Point{Value: c.Scalar(name)}
}

// Series returns a series argument.
func (c *Call) Series(name string) *expand.Series {
	return unpack(c, name, "series", As[*expand.Series])
}

// List returns a list argument, whose items may be Dressed.
func (c *Call) List(name string) value.List { return unpack(c, name, "list", value.AsList) }

// Vector returns an argument that is a list of scalars.
func (c *Call) Vector(name string) []scalar.Scalar { return unpack(c, name, "vector", value.AsVector) }

// Matrix returns the rows of an argument that is a matrix of scalars. It has at least one entry.
func (c *Call) Matrix(name string) [][]scalar.Scalar {
	return unpack(c, name, "matrix", value.AsMatrix)
}

// Text returns a string argument, or the name given for a parameter of the kind name.
func (c *Call) Text(name string) string { return unpack(c, name, "string", As[string]) }

// Path returns a string argument as a path, starting from the script or notebook that gave it.
// As in a shell, ~/ is the user's home.
func (c *Call) Path(name string) string {
	path := c.Text(name)
	if len(path) > 1 && path[0] == '~' && os.IsPathSeparator(path[1]) {
		home, err := os.UserHomeDir()
		if err != nil {
			c.Blame(name, "the home folder is not known, so ~ has no meaning. Give the whole path")
		}
		return filepath.Join(home, path[2:])
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(c.Session.Source().Dir, path)
}

// Bool returns an argument that is true or false.
func (c *Call) Bool(name string) bool { return unpack(c, name, "bool", As[bool]) }

// Record returns an argument that is a record or an equation.
func (c *Call) Record(name string) *value.Record { return unpack(c, name, "record", As[*value.Record]) }

// Inner returns the argument of the kind call: its own arguments are evaluated, but it has not run.
func (c *Call) Inner(name string) *Call { return unpack(c, name, "call", As[*Call]) }

// Function returns an argument that is a function or the name of a command, ready to be called.
func (c *Call) Function(name string) func(args ...value.Value) value.Value {
	f, _ := As[*value.Function](c.Value(name))
	return func(args ...value.Value) (result value.Value) {
		if f != nil {
			result = f.Call(args...)
		} else {
			result = c.invoke(unpack(c, name, "function", value.AsSymbol), args)
		}
		if result == nil {
			c.Blame(name, "%s gives no value. If it has an if, add an else", name)
		}
		return result
	}
}

// invoke runs a command that the user passed as a function.
func (c *Call) invoke(name string, values []value.Value) value.Value {
	args := seq.Map(values, func(v value.Value) Arg { return Arg{Value: value.Of(v)} })
	return Lookup(name).Bind(c.Env, c.Session, c.Mark(), args).Run()
}

// Expressions returns an argument that lists those of provisos, which may be functions of number operators.
func (c *Call) Expressions(name string) []scalar.Scalar {
	xs, _ := value.AsConditions(c.Value(name))
	return xs
}
