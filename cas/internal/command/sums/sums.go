// Package sums declares the commands that make a function or a number of the known terms of a series.
package sums

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// Commands are pade and borel_sum.
var Commands = []command.Command{
	{
		Usage: "pade(s: each entry, m: natural, n: natural)",
		Help: "The Padé approximant of a series, with a numerator of degree `m` and a denominator of degree `n` " +
			"at most. It uses `m + n + 1` terms, and a note says if it agrees with fewer. The degrees count powers " +
			"of `x - a`, or of `1/x` at infinity, or of the root of that which the series is in.",
		Example: "pade(series(exp(x), x, order=4), 2, 2)",
		Output:  "(1 + x/2 + x^2/12)/(1 - x/2 + x^2/12)",
		Run:     pade,
	},
	{
		Usage: "borel_sum(s: each entry, point: anyscalar, side=: integer, digits=30: integer)",
		Help: "The sum of a series, which may diverge, where its variable is `point`, by the method of Borel and " +
			"Padé. `.value` has at most `digits` digits. `.estimate` is how much it changes with fewer terms, " +
			"which is no bound on its error. `.poles` are those of the Borel transform. If one is on the path, " +
			"`.lateral` has the sums above and below it, and `side=1` or `side=-1` makes one the value.",
		Example: "borel_sum(sum([(-x)^n*factorial(n) for n in 0..9]) + O(x^10), 1, digits=8).value",
		Output:  "0.59634736",
		Run:     borelSum,
	},
}

// The terms of a series are the coefficients of the powers of t, the least root of its local variable that it needs.
type terms struct {
	c      *command.Call
	series value.Series
	at     approx.Point
	digits int // 0 for an exact series
	// t^ramification is the local variable. The coefficients are all the known ones, from t^first on.
	ramification, first int
	coeffs              value.List
}

// readTerms reads the argument s. A series with no remainder is given at least so many terms.
func readTerms(c *command.Call, least int) terms {
	if !command.Is[*expand.Series](c.Value("s")) && !command.Is[*approx.Series](c.Value("s")) {
		c.Blame("s", "s must be a series in one variable, but is %s. Expand it first, as in series(f, x, order=10)",
			value.Describe(c.Value("s")))
	}
	series, _ := c.AsSeries(c.Value("s"))
	s := terms{c: c, series: series, digits: value.Digits(c.Value("s")), ramification: 1}
	powers, coeffs := s.nonzeroTerms()
	for _, power := range powers {
		s.ramification = number.LCMInt(s.ramification, int(power.Den().Int64()))
	}
	inT := func(power number.Rat) int {
		n, _ := power.Mul(number.Int(s.ramification)).Ceil().Int()
		return n
	}
	end := least
	if prec, finite := series.Precision(); finite {
		end = inT(prec)
	} else if len(powers) > 0 {
		end += 2 * max(0, inT(powers[len(powers)-1]))
	}
	if s.first = end; len(powers) > 0 {
		s.first = inT(powers[0])
	}
	c.Allow(float64(end - s.first))
	s.coeffs = slices.Repeat(value.List{value.Int(0)}, end-s.first)
	for i, power := range powers {
		s.coeffs[inT(power)-s.first] = coeffs[i]
	}
	return s
}

// nonzeroTerms also sets the point.
func (s *terms) nonzeroTerms() (powers []number.Rat, coeffs value.List) {
	c, symbol := s.c, s.series.Symbol()
	if exact, ok := s.series.Value().(*expand.Series); ok {
		s.at = approx.Point{Exact: exact.Point()}
		for _, term := range exact.Terms(c.Alg) {
			if c.Alg.Depends(term.Coeff, symbol) {
				c.Blame("s", "the series has logarithms of %s. Give it the series that multiplies each power of "+
					"the logarithm in turn", symbol)
			}
			powers, coeffs = append(powers, term.Power), append(coeffs, term.Coeff)
		}
		return powers, coeffs
	}
	rough := s.series.Value().(*approx.Series)
	e, first, _, _, numbers := rough.Balls()
	if s.at = rough.Point(); !numbers {
		c.Blame("s", "the coefficients are approximate, so they must be numbers, with no symbol or logarithm. "+
			"Give each symbol a value with subs")
	}
	for i, x := range rough.Coefficients() {
		if !x.IsZero() {
			powers, coeffs = append(powers, number.Frac(first+i, e)), append(coeffs, x)
		}
	}
	return powers, coeffs
}

// power returns that of the local variable, for one of t.
func (s terms) power(n int) number.Rat { return number.Frac(n, s.ramification) }

// inBalls returns a number of either kind.
func inBalls(c *command.Call, x value.Value, bits int) ball.Complex {
	if exact, ok := value.Bare(x).(scalar.Scalar); ok {
		return c.Alg.Ball(exact, bits)
	}
	z, _ := value.Bare(x).(*approx.Scalar).Ball()
	return z
}
