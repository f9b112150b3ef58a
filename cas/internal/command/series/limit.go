package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

func limitAtPoint(c *command.Call) value.Value {
	sides := []int{1, -1}
	if c.Has("side") {
		if !slices.Contains(sides, c.Int("side")) {
			c.Blame("side", "side must be 1, for the limit from above, or -1")
		}
		sides = []int{c.Int("side")}
	}
	warnOfSigns(c)
	if givenPoint(c).Infinite {
		sides = []int{1}
	}
	if slices.Equal(sides, []int{1}) {
		c.Assume(slices.DeleteFunc(c.TakeProvisos(), func(p value.Proviso) bool {
			return p.Positive && slices.Equal(c.Alg.Symbols(p.Expr), []string{c.Symbol("x")}) && isNegativeBeside(c, c.Alg.Neg(p.Expr))
		})...)
	}
	first := limitFrom(c, sides[0])
	if len(sides) == 2 {
		if second := limitFrom(c, -1); !c.Equal(first, second) {
			work.Fail("the limit is %s from above and %s from below. Choose one with side=1 or side=-1", c.Brief(first), c.Brief(second))
		}
	}
	return first
}

// limitFrom returns the limit from above, or from below if side is negative.
func limitFrom(c *command.Call, side int) value.Value {
	limit := asymptotic.LimitFrom(c.Alg, c.Scalar("f"), c.Symbol("x"), givenPoint(c), side)
	c.Nonzero(limit.Nonzero...)
	c.Positive(limit.Positive...)
	if limit.Infinite != 0 {
		return value.Inf(limit.Infinite)
	}
	return limit.Value
}

func isNegativeBeside(c *command.Call, f scalar.Scalar) (negative bool) {
	x, at := c.Symbol("x"), pointValue(c)
	if value.Digits(at) == 0 {
		return asymptotic.IsNegativeBeside(c.Alg, f, x, givenPoint(c))
	}
	// The bounds of an approximate point must prove the sign, unless f has other symbols, which a proviso covers.
	there := c.Entry(c.Subs(f, map[string]value.Value{x: at})).(value.Scalar)
	return len(there.Symbols()) == 0 && there.Sign() < 0
}
