package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// States returns a list of distinct rows of a matrix of some size, counted from 0. It is, or is part of, the argument
// for a parameter.
func States(c *command.Call, param string, v value.Value, size int) (states []int) {
	list, ok := value.AsList(v)
	if !ok || len(list) == 0 {
		c.Blame(param, "%s lists no state. Give their numbers, as in [1, 2]", c.Brief(v))
	}
	for _, item := range list {
		i, ok := value.AsInt(item)
		if !ok || i < 1 || i > size {
			c.Blame(param, "%s is not a state: the states of this matrix are numbered from 1 to %d", c.Brief(item), size)
		}
		if slices.Contains(states, i-1) {
			c.Blame(param, "state %d is listed twice. Remove one", i)
		}
		states = append(states, i-1)
	}
	return states
}
