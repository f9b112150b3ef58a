package command

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// Conditions are equations for values of an unknown function, such as y(0) + y'(0) == 1. An argument of the kind
// initial is the list of their differences, dressed with this.
type Conditions struct {
	// Values has the value for which each of some symbols stands.
	Values map[string]UnknownValue
}

// An UnknownValue is a function at a point. For F(0) == [1, 0] each entry has its own, with an Index from 1.
type UnknownValue struct {
	Name  string
	At    value.Value
	Index int
}

func isConditions(v value.Value) bool {
	d, ok := v.(*value.Dressed)
	if ok {
		_, ok = d.Data.(*Conditions)
	}
	return ok
}

// InitialConditions returns an argument of the kind initial: the scalars that are to vanish, and the values in them.
func (c *Call) InitialConditions(name string) ([]scalar.Scalar, map[string]UnknownValue) {
	d := c.Value(name).(*value.Dressed)
	differences, ok := value.AsVector(d.Value)
	if !ok {
		c.Blame(name, "each condition must equate exact scalars, as y(0) == 1 does. "+
			"Round an approximate number with float(...)")
	}
	return differences, d.Data.(*Conditions).Values
}
