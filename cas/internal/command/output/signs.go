package output

import (
	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// signSamples is the number of points in the range of a plot at which a proviso is tried.
const signSamples = 256

// asGiven has what the curves were before their series were summed, in the order of a plot.
type asGiven struct {
	items []value.Value
	spans []*span
}

// preparePlot makes the curves what was written, and warns where a sign that a solver assumed fails.
func preparePlot(c *command.Call) {
	x := c.Symbol("x")
	given := asGiven{spans: spansOf(c, c.Value("f"))}
	value.Map(c.Value("f"), func(item value.Value) value.Value {
		given.items = append(given.items, item)
		return item
	})
	c.Prepared = given
	c.Replace("f", curvesOf(c, c.Value("f"), x))
	from, to := realArgument(c, "a"), realArgument(c, "b")
	region := adapt.Region{Symbol: x, Where: "in part of this range"}
	region.Judge = func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
		if len(c.Alg.Symbols(p.Expr)) == 1 && failsBetween(c, p, x, from, to) {
			return asymptotic.Fails, p.Expr
		}
		if _, isSymbol := p.Expr.Symbol(); isSymbol { // its ends are among the samples
			return asymptotic.Holds, p.Expr
		}
		return asymptotic.Unknown, p.Expr
	}
	region.Restore(c)
	region.Check(c, func(value.Proviso) bool { return true })
}

// curvesOf calls the functions in v, and sums the known terms of its series.
func curvesOf(c *command.Call, v value.Value, x string) value.Value {
	if list, ok := value.AsList(v); ok {
		return value.ListOf(list, func(item value.Value) value.Value { return curvesOf(c, item, x) })
	}
	if function, ok := v.(*value.Function); ok {
		v = function.Call(c.Alg.Symbol(x))
	}
	if !value.IsSeries(v) && !command.Is[*expand.Sum](v) {
		return v
	}
	return c.Derive(func(e *value.Env, v value.Value) value.Value {
		if s, ok := command.As[*expand.Sum](v); ok {
			return e.TruncateSum(s)
		}
		s, _ := e.AsSeries(v)
		return s.Truncate()
	}, v)
}

func failsBetween(c *command.Call, p value.Proviso, x string, from, to number.Rat) bool {
	for i := range signSamples + 1 {
		c.Meter().Check()
		z := c.Alg.BallAt(p.Expr, x, from.Add(to.Sub(from).Mul(number.Frac(i, signSamples))), 64)
		switch {
		case !z.IsFinite():
		case p.Tacit == scalar.Whole,
			(p.Positive || p.Tacit == scalar.NotNegative) && (z.Re.Sign() < 0 || z.Im.Sign() != 0):
			return true
		case p.Tacit == scalar.OffCut && z.Re.Sign() < 0 && z.IsReal():
			return true
		case (p.Tacit == scalar.Real || p.Tacit == scalar.SelfConjugate) && z.Im.Sign() != 0:
			return true
		}
	}
	return false
}
