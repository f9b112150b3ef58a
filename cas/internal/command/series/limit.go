package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

func limitAtPoint(c *command.Call) value.Value {
	if s, ok := command.As[*multi.Series](c.Value("f")); ok {
		return limitInSeveral(c, s)
	}
	f, at := limitOperand(c)
	if at.Infinite || at.Side != expand.Both {
		return limitFrom(c, f, at)
	}
	above, below := limitFrom(c, f, at.From(expand.Above)), limitFrom(c, f, at.From(expand.Below))
	if first, second := witnessed(c, above), witnessed(c, below); !c.Equal(first, second) {
		work.Fail("the limit is %s from above and %s from below. Choose one with side=1 or side=-1",
			c.Brief(first), c.Brief(second))
	}
	return above
}

// limitOperand returns the argument f and the point. A series is at its own, and its known terms stand for it
// if they reach the power 0 or have a pole.
func limitOperand(c *command.Call) (scalar.Scalar, expand.Point) {
	s, isSeries := command.As[*expand.Series](c.Value("f"))
	at := sidedPoint(c)
	if !isSeries {
		return c.Scalar("f"), at
	}
	requireSamePlace(c, c.Entry(s))
	own := s.Point()
	if !own.Infinite {
		if own.Side != expand.Both && at.Side != own.Side {
			c.Blame("f", "the series %s holds on one side only. Ask for that limit with side=%d", c.Brief(s), own.Side)
		}
		own.Side = at.Side
	}
	if prec, finite := s.Precision(); finite && prec.Sign() <= 0 {
		if s.IsZero() {
			unknown.Fail("the limit")
		}
		lead, _ := s.Leading(c.Alg)
		c.Nonzero(slices.DeleteFunc(c.Alg.Provisos(lead.Coeff), func(f scalar.Scalar) bool {
			return c.Alg.Depends(f, s.Symbol())
		})...)
	}
	// Later terms have no say in the limit, and may have no real value on the other side.
	return s.Through(number.Rat{}).Truncate(c.Alg.Holding()), own
}

// limitInSeveral lets one variable tend to its point, and leaves a series in the others.
func limitInSeveral(c *command.Call, s *multi.Series) value.Value {
	x := c.Symbol("x")
	i := slices.Index(s.Symbols, x)
	if i < 0 {
		c.Blame("x", "this is a series in %s, not in %s. Use truncate first", s.Names(), x)
	}
	if slices.ContainsFunc(s.Extent(c.Meter()), func(m multi.Monomial) bool { return m[i] < 0 }) {
		c.Blame("f", "the series has a pole in %s, whose sign depends on the other variables. "+
			"Substitute for those first", x)
	}
	return c.Entry(s).Coeff(x, pointValue(c), number.Rat{})
}

// witnessed returns a limit at the values that its parameters are about to be given, if they are known.
func witnessed(c *command.Call, limit value.Value) value.Value {
	if x, finite := value.AsScalar(limit); finite {
		return c.Alg.Witnessed(x)
	}
	return limit
}

// limitFrom returns the limit from the side of a point.
func limitFrom(c *command.Call, f scalar.Scalar, at expand.Point) value.Value {
	x, mark := c.Symbol("x"), c.Mark()
	limit, sign, nonzero := expand.Limit(c.Alg, f, x, at)
	c.Assume(slices.DeleteFunc(c.Take(mark), func(p value.Proviso) bool { return c.Alg.Depends(p.Expr, x) })...)
	c.Nonzero(nonzero...)
	if sign != 0 {
		return value.Inf(sign)
	}
	return limit
}
