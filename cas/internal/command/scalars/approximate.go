package scalars

import (
	"cmp"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// ApproximateCommands make approximate numbers, and read their bounds.
var ApproximateCommands = []command.Command{
	{
		Usage: "approx(v: each entry, digits?: integer, error=: rational)",
		Help: "`v` with approximate numbers, each a centre with a proved bound on its error. Arithmetic carries " +
			"the bounds, and only proved digits are shown: `digits` of them, 15 by default, or fewer if the bound " +
			"allows no more. `error=` states the bound of a measured number; that of a complex one holds for each " +
			"part.",
		Example: "v = approx(sqrt(2), 20)\n[v, v - 1.414213562, approx(9.81, error=0.02)^2]",
		Output:  "[1.4142135623730950488, 3.730950488017e-10, approx(96.2, error=0.43)]",
		Run:     approximate,
	},
	{
		Usage: "uncertainty(v: each entry)",
		Help: "A rational that the error of an approximate number does not pass, or 0 for an exact value. " +
			"In a series or an expression with symbols, it is the largest bound of any number.",
		Example: "uncertainty([1/3, approx(2, error=1/4)])",
		Output:  "[0, 1/4]",
		Run:     func(c *command.Call) value.Value { return c.Entry(c.Value("v")).Uncertainty() },
	},
}

const usualDigits = 15

func approximate(c *command.Call) value.Value {
	v := c.Value("v")
	digits := cmp.Or(value.Digits(v), usualDigits)
	if c.Has("digits") {
		digits = c.Digits("digits")
	}
	if !c.Has("error") {
		return c.Approx(v, digits)
	}
	bound := c.Rat("error")
	if bound.Sign() < 0 {
		c.Blame("error", "the error cannot be negative, and it is %v", bound)
	}
	if !value.IsScalar(v) || len(c.Entry(v).(value.Scalar).Symbols()) > 0 {
		c.Blame("v", "error= is for a number, and this is %s. "+
			"State it for each coefficient, as in approx(1.5, error=0.01)*x", c.Brief(v))
	}
	if q, ok := value.AsRat(v); ok && !c.Has("digits") && !q.IsZero() && !bound.IsZero() {
		// Every digit that the bound supports is kept.
		ratio := q.Div(bound)
		digits = max(digits, int(float64(ratio.Num().BitLen()-ratio.Den().BitLen())*math.Log10(2)))
	}
	return c.Measured(v, bound, digits)
}

func approximateRoots(c *command.Call) value.Value {
	p, x := c.Scalar("p"), c.Symbol("x")
	if others := slices.DeleteFunc(c.Alg.Symbols(p), func(name string) bool { return name == x }); len(others) > 0 {
		c.Blame("p", "%s has no value, and digits= needs numbers. Give it one, as in subs(p, %[1]s=1)",
			scalar.UsersName(others[0]))
	}
	return approx.Roots(c.Alg, p, x, c.Digits("digits"))
}
