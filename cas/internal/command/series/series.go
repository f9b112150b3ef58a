// Package series declares the commands on series and limits.
package series

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/perturbations"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

var Commands = []command.Command{
	{
		Usage: "series(f: each scalar|series, x: symbol, order?=5: order, at=: point)",
		Help: "The Laurent or Puiseux series of `f` through the power `order` of `x - at`, or of `1/x` if `at=inf`. " +
			"The point is 0 by default, and is approached from above. Coefficients may hold the logarithm of `x - at`.",
		Example: "series(1/(x - x^2), x, order=2)",
		Output:  "1/x + 1 + x + x^2 + O(x^3)",
		Run:     expandInSeries,
	},
	{
		Usage: "O(f: scalar, x?: symbol, at=: point)",
		Help: "An order term, which makes a series of whatever it is added to: `O(x^3)`, `O((x - 1)^3)`, `O(1/x^3, at=inf)`. " +
			"Name the variable where `f` does not show it, as in `O(1, x)`.",
		Example: "1/(1 - x) + O(x^3)",
		Output:  "1 + x + x^2 + O(x^3)",
		Run:     orderTerm,
	},
	{
		Usage: "coeff(s: each scalar|series, x: symbol, k?=1: order, at=: point)",
		Help: "The coefficient of `x^k` in a series, or of `(x - a)^k` in one at `a`. It is an error to ask beyond the precision. " +
			"A scalar is expanded at `at`, which is 0 by default.",
		Example: "coeff(series(1/(1 - x - x^2), x, order=10), x, 10)",
		Output:  "89",
		Run:     seriesCoefficient,
	},
	{
		Usage:   "truncate(s: each scalar|series, order?: order)",
		Help:    "The known terms of a series, as a scalar; with `order`, only those through that power.",
		Example: "truncate(series(1/(1 - x), x, order=2)) == 1 + x + x^2",
		Output:  "true",
		Run:     truncateSeries,
	},
	{
		Usage: "valuation(s: each scalar|series, x: symbol, at=: point)",
		Help: "The power of `x - a` in the leading term, or of `1/x` at infinity; `inf` for 0. " +
			"A scalar is expanded at `at`, which is 0 by default.",
		Example: "valuation(1/(1 - x^3) - 1, x)",
		Output:  "3",
		Run:     seriesValuation,
	},
	{
		Usage: "limit(f: each scalar, x: symbol, at?: point, side=: integer)",
		Help: "The limit of `f` as `x` tends to `at`, which is 0 by default. It is read from the series, so `f` must have one. " +
			"Both sides must agree, unless `side=1` asks for the limit from above or `side=-1` from below.",
		Example: "limit((1 + a/x)^x, x, inf)",
		Output:  "exp(a)",
		Run:     limitAtPoint,
	},
	{
		Usage:   "residue(f: each scalar|series, x: symbol, at=: point)",
		Help:    "The coefficient of `1/(x - at)` in the Laurent series of `f`, or minus that of `1/x` if `at=inf`. The point is 0 by default.",
		Example: "residue(1/(x^2 + 1)^2, x, at=I)",
		Output:  "-I/4",
		Run:     seriesResidue,
	},
}

// givenPoint returns at=, or 0 if there is none.
func givenPoint(c *command.Call) expand.Point {
	if !c.Has("at") {
		return expand.Point{}
	}
	return c.Point("at")
}

// givenSeries returns an argument if it is a series, which must agree with x and at=.
func givenSeries(c *command.Call, name string) (*expand.Series, bool) {
	s, ok := command.As[*expand.Series](c.Value(name))
	switch {
	case !ok:
	case s.Symbol() != c.Symbol("x"):
		c.Blame("x", "this is a series in %s, not in %s. Use truncate first", s.Symbol(), c.Symbol("x"))
	case c.Has("at") && !s.Point().Equal(c.Alg, c.Point("at")):
		c.Blame("at", "the series %s is at another point. Use truncate first", c.Brief(s))
	}
	return s, ok
}

// through cuts a series down to an order, which it must reach.
func through(c *command.Call, s *expand.Series) *expand.Series {
	order := c.Order("order")
	if prec, finite := s.Precision(); finite && prec.Cmp(order) <= 0 {
		c.Blame("order", "the order %v is beyond the precision of %s. Expand the original expression to a higher order", order, c.Brief(s))
	}
	return s.Through(order)
}

func expandInSeries(c *command.Call) value.Value {
	if s, ok := givenSeries(c, "f"); ok {
		return through(c, s)
	}
	warnOfSigns(c)
	return c.Noted(expand.Scalar(c.Alg, c.Scalar("f"), c.Symbol("x"), givenPoint(c), c.Order("order")))
}

// warnOfSigns tells the user if f was simplified by a sign that is wrong just beside the point, as
// in series(sqrt(x^2), x, at=-1).
func warnOfSigns(c *command.Call) {
	provisos, x := c.TakeProvisos(), c.Symbol("x")
	for i, p := range provisos {
		if !p.Positive || p.Broken || !c.Alg.Depends(p.Expr, x) {
			continue
		}
		if isNegativeBeside(c, p.Expr) {
			provisos[i].Broken = true
			c.Warn(fmt.Sprintf("the expression was simplified for %s > 0, which fails at this point, so the result may be wrong. "+
				"Write it in a new variable that is small and positive there, or use abs", c.Brief(p.Expr)))
		}
	}
	c.Assume(provisos...)
}

func orderTerm(c *command.Call) value.Value {
	f, x := c.Scalar("f"), orderVariable(c)
	at := givenPoint(c)
	if !c.Has("at") {
		at = expand.Centre(c.Alg, f, x)
	}
	lead, nonzero := expand.Leading(c.Alg, f, x, at)
	if !nonzero {
		c.Blame("f", "0 has no order. Write a power, as in O(%s^3)", x)
	}
	return expand.Remainder(c.Alg, x, at, lead.Power)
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
	of := func(f scalar.Scalar) scalar.Scalar {
		coeff, nonzero := expand.Coeff(c.Alg, f, x, givenPoint(c), k)
		c.Nonzero(nonzero...)
		return coeff
	}
	if coeff, ok := perturbations.AmplitudeCoefficient(c.Value("s"), x, k); ok {
		return coeff
	}
	if s, ok := command.As[*expand.Series](c.Value("s")); ok && s.Symbol() != x && !c.Alg.Depends(s.Point().Value, x) {
		return s.Map(c.Alg, of)
	}
	if s, ok := givenSeries(c, "s"); ok {
		return s.Coeff(c.Alg, k)
	}
	return of(c.Scalar("s"))
}

func truncateSeries(c *command.Call) value.Value {
	s, ok := command.As[*expand.Series](c.Value("s"))
	switch {
	case !ok && c.Has("order") && !c.Alg.IsConstant(c.Scalar("s")):
		c.Blame("s", "%s is not a series, so it has no order. Write truncate(series(f, x, order=%v))", c.Brief(c.Value("s")), c.Order("order"))
	case !ok:
		return c.Value("s")
	case c.Has("order"):
		s = through(c, s)
	}
	return adapt.Truncated(c, s)
}

func seriesValuation(c *command.Call) value.Value {
	var lead expand.Term
	var nonzero bool
	if s, ok := givenSeries(c, "s"); ok {
		lead, nonzero = s.Leading(c.Alg)
	} else {
		lead, nonzero = expand.Leading(c.Alg, c.Scalar("s"), c.Symbol("x"), givenPoint(c))
	}
	if !nonzero {
		return value.Inf(1)
	}
	c.Nonzero(slices.DeleteFunc(c.Alg.Provisos(lead.Coeff), func(f scalar.Scalar) bool { return c.Alg.Depends(f, c.Symbol("x")) })...)
	return lead.Power
}

func seriesResidue(c *command.Call) value.Value {
	if s, ok := givenSeries(c, "f"); ok {
		return s.Residue(c.Alg)
	}
	warnOfSigns(c)
	residue, nonzero := expand.Residue(c.Alg, c.Scalar("f"), c.Symbol("x"), givenPoint(c))
	c.Nonzero(nonzero...)
	return residue
}
