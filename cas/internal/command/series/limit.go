package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

func limitAtPoint(c *command.Call) value.Value {
	at := sidedPoint(c)
	if at.Infinite || at.Side != expand.Both {
		return limitFrom(c, at)
	}
	above, below := limitFrom(c, at.From(expand.Above)), limitFrom(c, at.From(expand.Below))
	if first, second := witnessed(c, above), witnessed(c, below); !c.Equal(first, second) {
		work.Fail("the limit is %s from above and %s from below. Choose one with side=1 or side=-1",
			c.Brief(first), c.Brief(second))
	}
	return above
}

// witnessed returns a limit at the values that its parameters are about to be given, if they are known.
func witnessed(c *command.Call, limit value.Value) value.Value {
	if x, finite := value.AsScalar(limit); finite {
		return c.Alg.Witnessed(x)
	}
	return limit
}

// limitFrom returns the limit from the side of a point.
func limitFrom(c *command.Call, at expand.Point) value.Value {
	x, mark := c.Symbol("x"), c.Mark()
	limit, sign, nonzero := expand.Limit(c.Alg, c.Scalar("f"), x, at)
	c.Assume(slices.DeleteFunc(c.Take(mark), func(p value.Proviso) bool { return c.Alg.Depends(p.Expr, x) })...)
	c.Nonzero(nonzero...)
	if sign != 0 {
		return value.Inf(sign)
	}
	return limit
}
