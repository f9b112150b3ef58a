package adapt

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// perVariable returns an argument that has one item for each of n variables. A single value stands for all.
func perVariable(c *command.Call, name string, n int) value.List {
	list, isList := value.AsList(c.Value(name))
	for !isList && len(list) < n {
		list = append(list, c.Value(name))
	}
	if len(list) != n {
		c.Blame(name, "%s has %d items, but there are %d variables. Give one for each", name, len(list), n)
	}
	return list
}

// Place returns the variables that a parameter lists, at the points in at= if the command takes that.
func Place(c *command.Call, name string) multi.Place {
	p := multi.Origin(c.Symbols(name)...)
	if !c.Takes("at") || !c.Has("at") {
		return p
	}
	for i, v := range perVariable(c, "at", len(p.Symbols)) {
		at, ok := value.AsScalar(v)
		if !ok || p.Holds(c.Alg, at) {
			c.Blame("at", "each point must be finite and exact, and hold none of the variables. %s is not so", c.Brief(v))
		}
		p.At[i] = at
	}
	return p
}

// Powers returns an argument that has a whole power for each of n variables.
func Powers(c *command.Call, name string, n int) (powers []int) {
	for _, v := range perVariable(c, name, n) {
		power, whole := value.AsInt(v)
		if !whole {
			c.Blame(name, "a series in several variables has only whole powers, and not %s", c.Brief(v))
		}
		c.RequireOrder(float64(power))
		powers = append(powers, power)
	}
	return powers
}

// Orders returns the argument order: a total degree, or a list with a power for each of n variables.
func Orders(c *command.Call, n int) (o multi.Orders) {
	if command.Is[scalar.Scalar](c.Value("order")) {
		return multi.Orders{Total: Powers(c, "order", 1)[0]}
	}
	o.Each = Powers(c, "order", n)
	for _, power := range o.Each {
		if power < 0 {
			c.Blame("order", "the orders in a list must not be negative")
		}
		o.Total += power
	}
	return o
}
