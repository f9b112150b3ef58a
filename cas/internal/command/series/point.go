package series

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/value"
)

func expansionPoint(c *command.Call) value.Value {
	var point value.Value
	var visit func(v value.Value)
	visit = func(v value.Value) {
		if list, ok := value.Contents(v); ok {
			for _, item := range list {
				visit(item)
			}
			return
		}
		if s, ok := command.As[*expand.Sum](v); ok {
			v = s.Parts(c.Alg)[0].Series
		}
		if !value.IsSeries(v) {
			return
		}
		switch s := c.Entry(v).(value.Series); {
		case point == nil:
			point = s.Point()
		case !s.IsAt(point):
			c.Blame("s", "these series are taken at different points. Give one of them")
		}
	}
	visit(c.Value("s"))
	if point == nil {
		c.Blame("s", "this is %s, but a series is needed, or a list or a matrix of them", value.Describe(c.Value("s")))
	}
	return point
}
