// Package scalars declares the commands on scalars and polynomials, and the functions.
package scalars

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var Commands = slices.Concat(symbolCommands, functionCommands(true), numberCommands)

var symbolCommands = []command.Command{
	{
		Usage: "subs(f, x=...: entry)",
		Help: "Puts values for symbols, all at once, in a scalar, a series, or a list or matrix of them. A value may be a series. In a differential equation, a value for the variable is a change of variable. " +
			"A function that is not given takes a function, as in `V=sin` or `V=x -> x^2`.",
		Example:     "subs(x^2 + y, x=y, y=1)",
		Output:      "y^2 + 1",
		Substitutes: true,
		Run:         substitute,
	},
	replaceCommand,
	{
		Usage: "diff(f: each entry, x: symbol, more...: scalar)",
		Help: "The derivative of `f` by `x`. `diff(f, x, 3)` is the third, and `diff(f, x, 2, y)` is a mixed one. " +
			"A complex symbol and its conjugate count as independent.",
		Example: "diff(sin(x)^2, x)",
		Output:  "sin(2*x)",
		Prepare: adapt.BetweenIntegers,
		Run:     differentiate,
	},
	{
		Usage:   "complex(names...: name)",
		Help:    "Declares symbols complex, or functions that are not given. All others are real.",
		Example: "complex(P); conj(P + I*a)",
		Output:  "conj(P) - I*a",
		Run:     declareComplex,
	},
}

var numberCommands = []command.Command{
	{
		Usage:   "arg(x: each anyscalar)",
		Help:    "The argument, above `-pi` and at most `pi`. With symbols, the real part is taken to be positive.",
		Example: "arg([-1 + I, a + I*b])",
		Output:  "[3*pi/4, atan(b/a)]  # for a > 0",
		Run:     func(c *command.Call) value.Value { return c.AnyScalar("x").Arg() },
	},
	{
		Usage:   "sign(x: each anyscalar)",
		Help:    "The sign of a real number: -1, 0 or 1. With symbols, it must be the same at all values that the facts allow.",
		Example: "sign(pi - 22/7)",
		Output:  "-1",
		Exact:   true,
		Run:     func(c *command.Call) value.Value { return c.AnyScalar("x").Sign() },
	},
	{
		Usage:   "floor(x: each anyscalar)",
		Help:    "The greatest integer that is at most the real number `x`.",
		Example: "floor(100*sqrt(2))",
		Output:  "141",
		Exact:   true,
		Run:     func(c *command.Call) value.Value { return c.AnyScalar("x").Floor() },
	},
	{
		Usage:   "ceil(x: each anyscalar)",
		Help:    "The least integer that is at least the real number `x`.",
		Example: "ceil(-pi)",
		Output:  "-3",
		Exact:   true,
		Run:     func(c *command.Call) value.Value { return c.Neg(c.Entry(c.Neg(c.Value("x"))).(value.Scalar).Floor()) },
	},
	{
		Usage: "mod(q: each scalar, m: integer)",
		Help: "The residue of `q` modulo the positive integer `m`, from 0 to `m - 1`. " +
			"A fraction is its numerator times the inverse of its denominator, which must be prime to `m`.",
		Example: "mod([-1, 1/2], 7)",
		Output:  "[6, 4]",
		Run:     residueModulo,
		OnInts:  residueOfInts,
	},
	{
		Usage:   "factorial(n: each scalar)",
		Help:    "The product of the integers from 1 to `n`. If `n` has a symbol, it is `gamma(n + 1)`.",
		Example: "[factorial(10), factorial(n + 1)/factorial(n)]",
		Output:  "[3628800, n + 1]",
		Run:     factorial,
	},
	{
		Usage:   "binomial(n: each scalar, k: integer)",
		Help:    "The binomial coefficient `n*(n - 1)*...*(n - k + 1)/factorial(k)`, or 0 if `k` is negative.",
		Example: "binomial([6, 1/2], 2)",
		Output:  "[15, -1/8]",
		Run:     binomial,
	},
}

func substitute(c *command.Call) value.Value {
	values := c.Bindings("x")
	if len(values) != len(c.Rest("x")) {
		work.Fail("a symbol is given two values. Remove one")
	}
	if len(values) == 0 {
		work.Fail("no symbol is given a value. Write subs(f, x=1)")
	}
	c.Restate(values)
	result := value.Map(c.Value("f"), func(v value.Value) value.Value {
		c.Meter().Check()
		if value.IsEntry(v) {
			return c.Subs(v, values)
		}
		switch f := value.Bare(v).(type) {
		case value.Inf:
			return f
		case *value.Record:
			if _, ok := f.Data.(*equation.Equation); ok {
				exact := value.ExactValues(values)
				if len(exact) < len(values) {
					work.Fail("an equation must be exact, and a value is approximate or a series. Use float(...) or truncate(...)")
				}
				return differential.Substituted(c, f, exact)
			}
		}
		c.Blame("f", "f must be a scalar, a series or a list of such, not %s. For a record, name a part, as in r.values", value.Describe(v))
		return nil
	})
	return c.ItemByItem(result)
}

// A derivative is a symbol, and how often to differentiate by it.
type derivative struct {
	symbol string
	times  int
}

// derivatives reads the arguments of diff, in which a count may follow each symbol.
func derivatives(c *command.Call) []derivative {
	ds, counted := []derivative{{c.Symbol("x"), 1}}, false
	for _, v := range c.Values("more") {
		x, _ := value.AsScalar(v)
		if name, ok := x.Symbol(); ok {
			ds, counted = append(ds, derivative{name, 1}), false
		} else if n, ok := x.Int(); ok && n >= 0 && !counted {
			c.RequireOrder(float64(n))
			ds[len(ds)-1].times, counted = n, true
		} else {
			c.Blame("more", "%s is neither a symbol nor the order of a derivative. Write diff(f, x, 2) or diff(f, x, y)", c.Brief(v))
		}
	}
	return ds
}

func differentiate(c *command.Call) value.Value {
	f := c.Entry(c.Value("f"))
	for _, d := range derivatives(c) {
		for range d.times {
			c.Meter().Check()
			f = f.Diff(d.symbol)
		}
	}
	return f.Value()
}

func declareComplex(c *command.Call) value.Value {
	if !c.Has("names") {
		work.Fail("no symbol is named. Write complex(a, b)")
	}
	var names []string
	for _, v := range c.Values("names") {
		name, _ := command.As[string](v)
		if variable, _ := c.Session.Lookup(name); value.IsDeclaration(variable) {
			name = scalar.GenericSymbol(name)
		}
		names = append(names, name)
		if c.Alg.Facts().Mention(name) && !c.Alg.IsComplex(name) {
			work.Fail("there are assumptions about the real symbol %s. Run clear(%[1]s) before it is declared complex",
				scalar.UsersName(name))
		}
		if variable, assigned := c.Session.Lookup(name); assigned && !slices.Contains(c.Alg.ComplexSymbols(), name) {
			work.Fail("%s has the value %s, but only a symbol can be declared complex. Run clear(%[1]s).", name, c.Brief(variable.Value))
		}
	}
	for _, name := range names {
		c.Alg.DeclareComplex(name)
	}
	return nil
}

func factorial(c *command.Call) value.Value {
	x := c.Scalar("n")
	if !c.Alg.IsConstant(x) {
		return c.Alg.Apply("gamma", c.Alg.Add(x, scalar.Int(1)))
	}
	n, small := x.Int()
	if q, rational := x.Rat(); !rational || !q.IsInt() || q.Sign() < 0 {
		c.Blame("n", "n must be an integer that is not negative, not %s. For other numbers write gamma(n + 1)", c.Brief(x))
	} else if !small {
		c.Blame("n", "n is too large")
	}
	return fallingProduct(c, x, n)
}

func residueOfInts(n, modulus int) (int, bool) {
	if modulus <= 0 {
		return 0, false
	}
	residue := n % modulus
	if residue < 0 {
		residue += modulus
	}
	return residue, true
}

func residueModulo(c *command.Call) value.Value {
	q, m := c.Rat("q"), c.Rat("m")
	if m.Sign() <= 0 {
		c.Blame("m", "the modulus must be positive, not %v", m)
	}
	if n, ok := q.Int(); ok {
		if modulus, ok := m.Int(); ok {
			residue, _ := residueOfInts(n, modulus)
			return value.Int(residue)
		}
	}
	r := new(big.Int).ModInverse(q.Den(), m.Num())
	if r == nil {
		c.Blame("q", "%s has no residue modulo %v: its denominator shares a factor with the modulus", c.Brief(q), m)
	}
	return number.FromInt(r.Mod(r.Mul(r, q.Num()), m.Num()))
}

// fallingProduct returns x*(x - 1)*...*(x - n + 1).
func fallingProduct(c *command.Call, x scalar.Scalar, n int) scalar.Scalar {
	if q, ok := x.Rat(); ok {
		work.Within(float64(n)*float64(max(q.BitLen(), bits.Len(uint(n)))), c.Meter().Limits().Bits, "bits", "the size of the product, in bits,")
	} else {
		work.Within(float64(n), c.Meter().Limits().Degree, "degree", "the degree")
	}
	factors := make([]scalar.Scalar, n)
	for i := range factors {
		c.Meter().Check()
		factors[i] = c.Alg.Sub(x, scalar.Int(i))
	}
	return c.Alg.Product(factors...)
}

func binomial(c *command.Call) value.Value {
	k := c.Int("k")
	if n, ok := c.Scalar("n").Int(); ok && n >= 0 && k >= 0 {
		k = min(k, n-k)
	}
	if k < 0 {
		return 0
	}
	return c.Alg.Div(fallingProduct(c, c.Scalar("n"), k), fallingProduct(c, scalar.Int(k), k))
}
