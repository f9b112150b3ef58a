// Package series declares the commands on series and limits.
package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/perturbations"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var Commands = []command.Command{
	{
		Usage: "series(f: each entry, x: symbol, order?=5: order, at=: anypoint, side=: integer)",
		Help: "The Laurent or Puiseux series of `f` through the power `order` of `x - at`, " +
			"or of `1/x` if `at` is `inf` or `-inf`. " +
			"The point is 0 by default, and is approached from above unless `side=-1`. " +
			"A series that holds on one side only says so. " +
			"Coefficients may hold the logarithm of `x - at`. " +
			"An exponential, or a power that is not rational, is taken out and stands in front.",
		Example: "series(1/(x - x^2), x, order=2)",
		Output:  "1/x + 1 + x + x^2 + O(x^3)",
		Reads:   true,
		Prepare: asWritten("f"),
		Run:     expandInSeries,

		Sharpens: true,
	},
	{
		Usage: "O(f: scalar, x?: symbol, at=: point, side=: integer)",
		Help: "An order term, which makes a series of whatever it is added to: `O(x^3)`, `O((x - 1)^3)`, " +
			"`O(1/x^3, at=inf)`. Name the variable where `f` does not show it, as in `O(1, x)`. " +
			"With `side=1` or `side=-1`, the series holds on that side only.",
		Example: "1/(1 - x) + O(x^3)",
		Output:  "1 + x + x^2 + O(x^3)",
		Prepare: dropSigns,
		Run:     orderTerm,
	},
	{
		Usage: "coeff(s: each entry, x: symbol, k?=1: order, at=: anypoint, side=: integer)",
		Help: "The coefficient of `x^k` in a series, or of `(x - a)^k` in one at `a`. " +
			"It is an error to ask beyond the precision. " +
			"A scalar is expanded at `at`, which is 0 by default.",
		Example: "coeff(series(1/(1 - x - x^2), x, order=10), x, 10)",
		Output:  "89",
		Reads:   true,
		Prepare: asWritten("s"),
		Run:     seriesCoefficient,

		ReadsOneTerm: true, Sharpens: true, KeepsRemainders: true,
	},
	{
		Usage: "truncate(s: each entry, order?: order)",
		Help: "The known terms of a series, as a scalar; with `order`, only those through that power. " +
			"A polynomial from `effective` stays as it is, and forgets its order.",
		Example: "truncate(series(1/(1 - x), x, order=2)) == 1 + x + x^2",
		Output:  "true",
		Run:     truncateSeries,
	},
	{
		Usage: "valuation(s: each entry, x: symbol, at=: anypoint, side=: integer)",
		Help: "The power of `x - a` in the leading term, or of `1/x` at infinity; `inf` for 0. " +
			"A scalar is expanded at `at`, which is 0 by default.",
		Example: "valuation(1/(1 - x^3) - 1, x)",
		Output:  "3",
		Reads:   true,
		Prepare: asWritten("s"),
		Exact:   true,
		Run:     seriesValuation,

		Sharpens: true,
	},
	{
		Usage: "limit(f: each scalar|series|several|prefactor, x: symbol, at?: point, side=: integer)",
		Help: "The limit of `f` as `x` tends to `at`, which is 0 by default. " +
			"It takes exponentials, logarithms, any powers, special functions and bounded oscillation. " +
			"A sign of a parameter that it needs is a proviso. " +
			"Both sides must agree, unless `side=1` asks for the limit from above or `side=-1` from below.",
		Example: "limit((1 + a/x)^x, x, inf)",
		Output:  "exp(a)",
		Reads:   true,
		Prepare: asWritten("f"),
		Run:     limitAtPoint,

		Sharpens: true,
	},
	{
		Usage: "residue(f: each entry, x: symbol, at=: anypoint)",
		Help: "The coefficient of `1/(x - at)` in the Laurent series of `f`, or minus that of `1/x` if `at=inf`. " +
			"The point is 0 by default.",
		Example: "residue(1/(x^2 + 1)^2, x, at=I)",
		Output:  "-I/4",
		Reads:   true,
		Prepare: asWritten("f"),
		Run:     seriesResidue,

		Sharpens: true,
	},
	{
		Usage: "expansion_point(s)",
		Help: "The point at which a series is taken, or all the series in a list or a matrix. " +
			"It reads the pole that `laurent_inverse` has found with `near=`.",
		Example: "expansion_point(laurent_inverse([[z^2 - 2]], z, near=1))",
		Output:  "sqrt(2)",
		Run:     expansionPoint,
	},
}

// givenPoint returns at=, or 0 if there is none.
func givenPoint(c *command.Call) expand.Point {
	if !c.Has("at") {
		return expand.Point{}
	}
	return c.Point("at")
}

// pointValue returns at=, or nil if there is none.
func pointValue(c *command.Call) value.Value {
	if !c.Has("at") {
		return nil
	}
	return c.Value("at")
}

// given returns an argument, ready to be expanded at at=.
func given(c *command.Call, name string) value.Entry { return c.Entry(c.Value(name), pointValue(c)) }

// requireSamePlace fails if an entry is a series that does not agree with x and at=.
func requireSamePlace(c *command.Call, f value.Entry) {
	s, ok := f.(value.Series)
	switch {
	case !ok:
	case s.Symbol() != c.Symbol("x"):
		c.Blame("x", "this is a series in %s, not in %s. Use truncate first", s.Symbol(), c.Symbol("x"))
	case c.Has("at") && !s.IsAt(c.Value("at")):
		c.Blame("at", "the series %s is at another point. Use truncate first", c.Brief(s.Value()))
	}
}

// through cuts a series down to an order, which it must reach.
func through(c *command.Call, s value.Series) value.Value {
	order := c.Order("order")
	if prec, finite := s.Precision(); finite && prec.Cmp(order) <= 0 {
		c.Blame("order", "the order %v is beyond the precision of %s. Expand the original expression to a higher order",
			order, c.Brief(s.Value()))
	}
	var at value.Value
	if c.Given("side") {
		at = sidedValue(c)
	}
	return s.Expand(s.Symbol(), at, order)
}

func expandInSeries(c *command.Call) value.Value {
	f := given(c, "f")
	requireSamePlace(c, f)
	if s, ok := f.(value.Series); ok {
		return through(c, s)
	}
	if exact, ok := value.AsScalar(c.Value("f")); ok && value.Digits(pointValue(c)) == 0 {
		return c.OfSum(expand.Asymptotic(c.Alg, exact, c.Symbol("x"), sidedPoint(c), c.Order("order")))
	}
	return f.Expand(c.Symbol("x"), sidedValue(c), c.Order("order"))
}

func orderTerm(c *command.Call) value.Value {
	f, x := c.Scalar("f"), orderVariable(c)
	at := sidedPoint(c)
	if !c.Has("at") {
		at = expand.Centre(c.Alg, f, x).From(at.Side)
	}
	var lead expand.Term
	var nonzero bool
	if !work.Try(expand.ErrPrefactor, func() { lead, nonzero = expand.Leading(c.Alg, f, x, at) }) {
		c.Blame("f", "an order term takes a rational power. Put an exponential or any other power in front of it, "+
			"as in exp(-%[1]s)*O(1/%[1]s, at=inf)", x)
	}
	if !nonzero {
		c.Blame("f", "0 has no order. Write a power, as in O(%s^3)", x)
	}
	return expand.Remainder(c.Alg, x, at, lead.Power)
}

// dropSigns forgets the signs that were assumed for an order term, as for O((-x)^(3/2)). Only its size matters.
func dropSigns(c *command.Call) {
	c.Assume(slices.DeleteFunc(c.TakeAll(), func(p value.Proviso) bool { return p.Kept })...)
}

// orderVariable returns the variable of an order term: the one named, the only symbol, or the x of
// a power that is written (x - a)^n.
func orderVariable(c *command.Call) string {
	if c.Has("x") {
		return c.Symbol("x")
	}
	symbols := c.Alg.Symbols(c.Scalar("f"))
	if len(symbols) == 1 {
		return symbols[0]
	}
	node := c.Rest("f")[0].Node
	if power, ok := node.(*syntax.Chain); ok && power.Links[0].Op == syntax.Pow {
		node = power.First
	}
	if sum, ok := node.(*syntax.Chain); ok && (sum.Links[0].Op == syntax.Add || sum.Links[0].Op == syntax.Sub) {
		if name, ok := sum.First.(*syntax.Name); ok && slices.Contains(symbols, name.Name) {
			return name.Name
		}
	}
	c.Blame("f", "cannot tell the variable of O(%s). Name it, as in O(%[1]s, x)", c.Brief(c.Scalar("f")))
	return ""
}

func seriesCoefficient(c *command.Call) value.Value {
	x, k := c.Symbol("x"), c.Order("k")
	if coeff, ok := perturbations.AmplitudeCoefficient(c.Value("s"), x, k); ok {
		return coeff
	}
	f := given(c, "s")
	if s, ok := f.(value.Series); !ok || !s.HasParameter(x) {
		requireSamePlace(c, f)
	}
	return f.Coeff(x, sidedValue(c), k)
}

func truncateSeries(c *command.Call) value.Value {
	c.DropTruncations()
	if s, ok := command.As[*expand.Sum](c.Value("s")); ok {
		if c.Has("order") {
			s = c.Entry(s).Expand(s.Symbol(), nil, c.Order("order")).(*expand.Sum)
		}
		return c.TruncateSum(s)
	}
	s, ok := c.AsSeries(c.Value("s"))
	switch {
	case !ok && c.Has("order") && (value.IsOperator(c.Value("s")) || len(c.AnyScalar("s").Symbols()) > 0):
		c.Blame("s", "%s is not a series, so it has no order. Write truncate(series(f, x, order=%v))",
			c.Brief(c.Value("s")), c.Order("order"))
	case !ok:
		return c.Value("s")
	case c.Has("order"):
		s, _ = c.AsSeries(through(c, s))
	}
	return s.Truncate()
}

func seriesValuation(c *command.Call) value.Value {
	f := given(c, "s")
	requireSamePlace(c, f)
	power, nonzero := f.Valuation(c.Symbol("x"), sidedValue(c))
	if !nonzero {
		return value.Inf(1)
	}
	return power
}

func seriesResidue(c *command.Call) value.Value {
	f := given(c, "f")
	requireSamePlace(c, f)
	return f.Residue(c.Symbol("x"), pointValue(c))
}
