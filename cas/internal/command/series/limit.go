package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/limit"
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
	if s, ok := command.As[*expand.Sum](c.Value("f")); ok {
		return limitOfSum(c, s)
	}
	f, at := limitOperand(c)
	return limitValue(c, limit.Of(c.Alg, f, c.Symbol("x"), at))
}

// limitValue returns a limit that exists, and fails for any other.
func limitValue(c *command.Call, r limit.Result) value.Value {
	if r.Err != nil {
		work.Throw(r.Err)
	}
	c.Nonzero(r.Nonzero...)
	if r.Kind == limit.Infinite {
		return value.Inf(r.Sign)
	}
	return r.Value
}

// ownPoint returns that of a series, from the side that is asked for.
func ownPoint(c *command.Call, s value.Value, own expand.Point) expand.Point {
	if at := sidedPoint(c); !own.Infinite {
		if own.Side != expand.Both && at.Side != own.Side {
			c.Blame("f", "the series %s holds on one side only. Ask for that limit with side=%d", c.Brief(s), own.Side)
		}
		own.Side = at.Side
	}
	return own
}

// limitOfSum returns the limit of the known terms of a series with prefactors, if no remainder can change it.
func limitOfSum(c *command.Call, s *expand.Sum) value.Value {
	a, x, parts := c.Alg.Aside().Holding(), c.Symbol("x"), s.Parts(c.Alg)
	requireSamePlace(c, c.Entry(parts[0].Series))
	at, known := ownPoint(c, s, s.Point()), s.Truncate(a)
	r := limit.Of(c.Alg, known, x, at)
	for _, p := range parts {
		prec, finite := p.Series.Precision()
		if !finite {
			continue
		}
		// A remainder may have any power of the logarithm, which a small power outgrows.
		bound := a.PowRat(a.Abs(s.Point().Base(a, x)), at.Oriented(prec.Sub(number.Frac(1, 12))))
		if bound = a.Mul(bound, p.Prefactor(a)); r.Kind == limit.Infinite {
			bound = a.Div(bound, known)
		}
		rest := limit.Of(c.Alg, bound, x, at)
		if rest.Kind != limit.Finite || !rest.Value.IsPlainZero() {
			unknown.Fail("the limit")
		}
		c.Nonzero(rest.Nonzero...)
	}
	return limitValue(c, r)
}

// limitOperand returns the argument f and the point. A series is at its own, and its known terms stand for it
// if they reach the power 0 or have a pole.
func limitOperand(c *command.Call) (scalar.Scalar, expand.Point) {
	s, isSeries := command.As[*expand.Series](c.Value("f"))
	if !isSeries {
		return c.Scalar("f"), sidedPoint(c)
	}
	requireSamePlace(c, c.Entry(s))
	own := ownPoint(c, s, s.Point())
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
