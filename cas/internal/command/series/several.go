package series

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// SeveralCommands are the forms for series in several variables.
var SeveralCommands = []command.Command{
	{
		Usage: "series(f: each entry, x: symbols, order?=5: order|vector, at=: vector|scalar)",
		Help: "The power series of `f` in a list of variables, through the total degree `order`. " +
			"A list of orders gives each variable its own, and a list for `at` its own point.",
		Example: "series(1/(1 - x - y), [x, y], order=2)",
		Output:  "1 + x + y + (x + y)^2 + O([x, y], 3)",
		Reads:   true,
		Prepare: asWrittenInSeveral("f"),
		Run:     expandInSeveral,

		Sharpens: true,
	},
	{
		Usage: "O(monomials: vector, n?=1: natural, var=: symbols, at=: vector|scalar)",
		Help: "An order term in several variables: the multiples of every product of `n` of the monomials. " +
			"`O([x, y], 3)` is all terms from the total degree 3 on, and `O([x^2, y^3])` those with `x^2` or `y^3`. " +
			"`var` names the variables where the monomials do not show them.",
		Example: "exp(x + y) + O([x^2, y^2])",
		Output:  "1 + x + y + x*y + O([x^2, y^2])",
		Run:     orderTermInSeveral,
	},
	{
		Usage:   "coeff(s: each entry, x: symbols, k: vector, at=: vector|scalar)",
		Help:    "The coefficient of the product of the powers `k` of the variables in the list `x`.",
		Example: "coeff(series(exp(x + y), [x, y], order=3), [x, y], [2, 1])",
		Output:  "1/2",
		Reads:   true,
		Prepare: asWrittenInSeveral("s"),
		Run: func(c *command.Call) value.Value {
			p := adapt.Place(c, "x")
			return coefficientOf(c, p, adapt.Powers(c, "k", len(p.Symbols)), c.Has("at"))
		},
	},
	{
		Usage:   "coeff(s: each entry, monomial: monomial)",
		Help:    "The coefficient of a product of powers. A variable of the series that is not in it stays a variable.",
		Example: "coeff(series(exp(x + y), [x, y], order=3), x^2*y)",
		Output:  "1/2",
		Reads:   true,
		Prepare: asWrittenInSeveral("s"),
		Run: func(c *command.Call) value.Value {
			p := multi.Origin(c.Alg.Symbols(c.Scalar("monomial"))...)
			return coefficientOf(c, p, monomialAt(c, "monomial", p, c.Scalar("monomial")), false)
		},
	},
	{
		Usage:   "truncate(s: each entry, order: vector)",
		Help:    "The known terms of a series in several variables, through its own order in each.",
		Example: "truncate(series(exp(x + y), [x, y], order=3), [1, 1])",
		Output:  "1 + x + y + x*y",
		Run: func(c *command.Call) value.Value {
			s, ok := c.AsMulti(c.Value("s"))
			if !ok {
				c.Blame("s", "%s is not a series, so it has no order. Write truncate(series(f, [x, y], order=%s))",
					c.Brief(c.Value("s")), c.Brief(c.Value("order")))
			}
			cut, _ := c.AsSeries(throughOrders(c, s, adapt.Orders(c, len(s.Symbols))))
			return cut.Truncate()
		},
	},
}

func expandInSeveral(c *command.Call) value.Value {
	return c.Termwise(c.Value("f"), func(f value.Value) value.Value { return inSeveral(c, f) })
}

func inSeveral(c *command.Call, f value.Value) value.Value {
	p := adapt.Place(c, "x")
	o := adapt.Orders(c, len(p.Symbols))
	s, isSeries := c.AsMulti(f)
	if x, _ := value.AsScalar(f); !isSeries {
		return c.OfMulti(c.Ring().Expand(p, x, o))
	}
	for j, name := range s.Symbols {
		i := slices.Index(p.Symbols, name)
		if i < 0 {
			c.Blame("x", "this is a series in %s too. List it, or use truncate first", name)
		}
		if !c.Has("at") {
			p.At[i] = s.At[j]
		}
	}
	if len(s.Symbols) < len(p.Symbols) {
		// Its coefficients are exact in the new variables, and are expanded as far as the order asks.
		known := c.Ring().Expand(p.Join(c.Alg, s.Place), s.Truncate(c.Alg), o)
		s = c.Ring().Add(known, s.Order(s.Remainder))
	}
	return throughOrders(c, c.Ring().In(p.Join(c.Alg, s.Place), s), o)
}

// throughOrders cuts a series down to some orders, which it must reach.
func throughOrders(c *command.Call, s *multi.Series, o multi.Orders) value.Value {
	cut, known := s.Through(c.Alg, o)
	if !known {
		c.Blame("order", "the order %s is beyond the precision of the series, which ends in %s. "+
			"Expand the original expression to a higher order",
			c.Brief(c.Value("order")), c.Brief(s.Order(s.Remainder)))
	}
	return c.OfMulti(cut)
}

func orderTermInSeveral(c *command.Call) value.Value {
	given := c.Vector("monomials")
	var p multi.Place
	switch {
	case len(given) == 0:
		c.Blame("monomials", "no monomial is listed. Write O([x, y], 3)")
	case c.Has("var"):
		p = adapt.Place(c, "var")
	case c.Has("at"):
		c.Blame("at", "at= needs the variables in the same order, as in var=[x, y]")
	default:
		for _, f := range given {
			p = p.Join(c.Alg, multi.Origin(c.Alg.Symbols(f)...))
		}
	}
	if len(p.Symbols) == 0 {
		c.Blame("monomials", "cannot tell the variables. Name them, as in var=[x, y]")
	}
	var monomials []multi.Monomial
	for _, f := range given {
		monomials = append(monomials, monomialAt(c, "monomials", p, f))
	}
	factor, product := multi.NewIdeal(c.Meter(), monomials), multi.Ideal{make(multi.Monomial, len(p.Symbols))}
	for range c.IntOrder("n") {
		product = product.Times(c.Meter(), factor)
	}
	return c.OfMulti(p.Order(product))
}

// monomialAt returns the exponents of f, which must be a product of powers.
func monomialAt(c *command.Call, param string, p multi.Place, f scalar.Scalar) multi.Monomial {
	s, ok := p.Polynomial(c.Alg, f)
	if !ok || len(s.Terms) != 1 || !c.Equal(s.Terms[0].Coeff, scalar.Int(1)) {
		c.Blame(param, "%s is not a product of whole powers of the variables, such as x^2*y", c.Brief(f))
	}
	return s.Terms[0].Monomial
}

// coefficientOf takes one variable after the other. The points of p count only if they were given.
func coefficientOf(c *command.Call, p multi.Place, powers multi.Monomial, pointed bool) value.Value {
	return c.Termwise(c.Value("s"), func(v value.Value) value.Value { return coefficientIn(c, v, p, powers, pointed) })
}

func coefficientIn(c *command.Call, v value.Value, p multi.Place, powers multi.Monomial, pointed bool) value.Value {
	if f, ok := value.AsScalar(v); ok && len(powers) > 1 {
		// Expanding in one variable after the other would hide that f is no series in them all.
		v = c.Ring().Expand(p, f, multi.Orders{Total: powers.Degree()})
	}
	if s, ok := command.As[*multi.Series](v); ok {
		whole := make(multi.Monomial, len(s.Symbols))
		for i, name := range p.Symbols {
			if j := slices.Index(s.Symbols, name); j >= 0 {
				whole[j] = powers[i]
			}
		}
		listed := !slices.ContainsFunc(s.Symbols, func(name string) bool { return !slices.Contains(p.Symbols, name) })
		if s.Remainder.Has(whole) {
			c.FailBeyond(s, whole)
		}
		if listed && len(s.Symbols) == len(p.Symbols) && !pointed {
			return s.Term(whole)
		}
	}
	for i, name := range p.Symbols {
		var at value.Value
		if pointed {
			at = p.At[i]
		}
		v = c.Entry(v).Coeff(name, at, number.Int(powers[i]))
	}
	return v
}
