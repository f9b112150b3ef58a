package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var PolynomialCommands = []command.Command{
	{
		Usage: "factor(f: each scalar|series|several|operators)",
		Help: "The same value, shown as a product of irreducible factors over the algebraic numbers in it. " +
			"A series is shown with its coefficients factored, and a rational with the primes that a short search finds.",
		Example: "factor(x^3 - x*y^2)",
		Output:  "x*(x - y)*(x + y)",
		Run:     showFactored,
	},
	{
		Usage: "factors(p: scalar)",
		Help: "The irreducible factors of `p` that are not constant, as records with `.factor` and `.multiplicity`. " +
			"Those of a denominator have a negative multiplicity.",
		Example: "[[f.factor, f.multiplicity] for f in factors(2*x^3 - 2*x^2)]",
		Output:  "[[x, 2], [x - 1, 1]]",
		Run:     listFactors,
	},
	{
		Usage: "expand(f: each entry)",
		Help: "The same value in its normal form: one fraction, with polynomials multiplied out. " +
			"It undoes the display of `factor`, `collect`, `apart` and `float`.",
		Example: "expand((x + 1)^2)",
		Output:  "x^2 + 2*x + 1",
		Run:     showExpanded,
	},
	{
		Usage: "collect(p: each scalar, x: symbols)",
		Help: "The same polynomial, shown by falling powers of `x`. " +
			"With a list of symbols, each monomial in them stands once.",
		Example: "collect((x - a)*(x - b), x)\ncollect((a*x + y)*(x + b*y), [x, y])",
		Output:  "x^2 - (a + b)*x + a*b\na*x^2 + (a*b + 1)*x*y + b*y^2",
		Run:     showCollected,
	},
	{
		Usage: "apart(f: each scalar|series|several|operators, x?: symbol)",
		Help: "The same value, shown in partial fractions in `x`. " +
			"With no variable it is a sum over its denominators, and no new one enters. " +
			"A series or an operator is shown with its coefficients in that form.",
		Example: "apart(x^3/(x^2 - 1), x)\napart(g^2*alpha/(Delta*(Delta + alpha)))",
		Output:  "x + 1/(2*(x - 1)) + 1/(2*(x + 1))\ng^2/Delta - g^2/(Delta + alpha)",
		Run:     showApart,
	},
	{
		Usage:   "numer(f: each scalar)",
		Help:    "The numerator of `f` in lowest terms, with integer coefficients.",
		Example: "numer(1/x + 1/2)",
		Output:  "x + 2",
		Exact:   true,
		Run:     func(c *command.Call) value.Value { return c.Alg.Numer(c.Scalar("f")) },
	},
	{
		Usage:   "denom(f: each scalar)",
		Help:    "The denominator of `f` in lowest terms, so that `f == numer(f)/denom(f)`.",
		Example: "denom(1/x + 1/2)",
		Output:  "2*x",
		Exact:   true,
		Run:     func(c *command.Call) value.Value { return c.Alg.Denom(c.Scalar("f")) },
	},
	{
		Usage: "gcd(p: each scalar, others...: scalar, var=: symbol)",
		Help: "The greatest common divisor of integers or of polynomials, over the algebraic numbers in them. " +
			"With `var=` it is monic in that symbol, and the others are parameters, with provisos.",
		Example: "gcd(x^2 - 1, x^2 + 2*x + 1)",
		Output:  "x + 1",
		Run:     gcd,
	},
	{
		Usage:   "lcm(p: each scalar, others...: scalar)",
		Help:    "The least common multiple of integers or of polynomials.",
		Example: "lcm(4, 6, 10)",
		Output:  "60",
		Run:     func(c *command.Call) value.Value { return foldScalars(c, c.Alg.LCM) },
	},
	{
		Usage:   "degree(p: each anyscalar, x: symbol)",
		Help:    "The degree of the polynomial `p` in `x`; `-inf` for 0.",
		Example: "degree(a*x^3 + x, x)",
		Output:  "3  # for a != 0",
		Exact:   true,
		Run: func(c *command.Call) value.Value {
			if command.Is[scalar.Scalar](c.Value("p")) {
				assumeDegree(c)
			}
			if n := c.AnyScalar("p").Degree(c.Symbol("x")); n >= 0 {
				return n
			}
			return value.Inf(-1)
		},
	},
	{
		Usage:   "resultant(p: scalar, q: scalar, x: symbol)",
		Help:    "The resultant of two polynomials in `x`, which is 0 where they have a common root.",
		Example: "resultant(x^2 - a, x - b, x)",
		Output:  "b^2 - a",
		Run:     resultant,
	},
	{
		Usage:   "discriminant(p: each scalar, x: symbol)",
		Help:    "The discriminant of a polynomial in `x`, which is 0 where it has a multiple root.",
		Example: "discriminant(x^3 + p*x + q, x)",
		Output:  "-4*p^3 - 27*q^2",
		Run: func(c *command.Call) value.Value {
			assumeDegree(c)
			return c.Alg.Discriminant(c.Scalar("p"), c.Symbol("x"))
		},
	},
	{
		Usage: "roots(p: relation, x: symbol, digits=: integer)",
		Help: "All the roots of a polynomial in `x`, repeated by multiplicity, by real and then imaginary part. " +
			"They are in radicals where those are short, and are written `root(p, x, i)` otherwise. " +
			"With `digits=` they are approximate numbers, which is quick at any degree.",
		Example: "roots(x^3 - 2*x, x)",
		Output:  "[-sqrt(2), 0, sqrt(2)]",
		Run: func(c *command.Call) value.Value {
			if c.Has("digits") {
				return checkedRoots(c, approximateRoots(c))
			}
			assumeDegree(c)
			return checkedRoots(c, c.Alg.Roots(c.Scalar("p"), c.Symbol("x")))
		},
	},
	{
		Usage: "root(p: relation, x: symbol, i: integer)",
		Help: "Root number `i` of a polynomial in `x`, by real and then imaginary part and counting multiplicity. " +
			"With parameters, it is the `i`-th at each of their values.",
		Example: "float(root(x^5 - x - 1, x, 5), 10)",
		Output:  "1.167303978",
		Run: func(c *command.Call) value.Value {
			assumeDegree(c)
			return checkedRoots(c, c.Alg.Root(c.Scalar("p"), c.Symbol("x"), c.Int("i")))
		},
	},
	{
		Usage:   "minpoly(a: each scalar, x: symbol)",
		Help:    "The monic minimal polynomial of `a` over the rationals, or over the rational functions of its symbols.",
		Example: "minpoly(sqrt(2) + sqrt(3), x)",
		Output:  "x^4 - 10*x^2 + 1",
		Run: func(c *command.Call) value.Value {
			x := c.Symbol("x")
			return adapt.Collected(c, c.Alg.NeedCoeffs(c.Alg.Minpoly(c.Scalar("a"), x), x), x)
		},
	},
}

// checkedRoots warns of a root at which p is not what was written, as -1 is for sqrt(x^2) + 1.
func checkedRoots(c *command.Call, roots any) value.Value {
	result := value.Of(roots)
	value.Map(result, func(root value.Value) value.Value {
		adapt.CheckFound(c, c.Symbol("x"), root)
		return root
	})
	return result
}

// assumeDegree attaches the proviso that the leading coefficient of p is not zero.
func assumeDegree(c *command.Call) {
	if coeffs := c.Alg.NeedCoeffs(c.Scalar("p"), c.Symbol("x")); len(coeffs) > 0 {
		c.Nonzero(coeffs[len(coeffs)-1])
	}
}

// resultant assumes the degrees where they matter. If that of q falls, the determinant is the true
// resultant times a power of the leading coefficient of p, and the other way round but for a sign.
func resultant(c *command.Call) value.Value {
	a, x := c.Alg, c.Symbol("x")
	p, q := a.NeedCoeffs(c.Scalar("p"), x), a.NeedCoeffs(c.Scalar("q"), x)
	if len(p) > 0 && len(q) > 0 {
		for _, pair := range []struct {
			own    []scalar.Scalar
			factor scalar.Scalar
		}{{q, p[len(p)-1]}, {p, a.Mul(q[len(q)-1], scalar.Int(2*(len(q)%2)-1))}} {
			if len(pair.own) > 1 && !a.Same(pair.factor, scalar.Int(1)) {
				c.Nonzero(pair.own[len(pair.own)-1])
			}
		}
	}
	return a.Resultant(c.Scalar("p"), c.Scalar("q"), x)
}

func foldScalars(c *command.Call, op func(x, y scalar.Scalar) scalar.Scalar) value.Value {
	if !c.Has("others") {
		work.Fail("an argument is missing. Write %s(p, q)", c.Name())
	}
	result := c.Scalar("p")
	for _, v := range c.Values("others") {
		y, _ := value.AsScalar(v)
		result = op(result, y)
	}
	return result
}

func listFactors(c *command.Call) value.Value {
	if c.Alg.IsZero(c.Scalar("p")) {
		c.Blame("p", "0 has no factorisation")
	}
	_, powers := c.Alg.Factors(c.Scalar("p"))
	return value.ListOf(powers, func(p scalar.Power) value.Value {
		return value.NewRecord("factor").Set("factor", p.Base).Set("multiplicity", p.Exp)
	})
}
