package scalars

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var replaceCommand = command.Command{
	Usage: "subs(f, relations...: sides, x=...: entry)",
	Help: "Each relation `old == new` replaces an expression, wherever that removes it: also in its powers, " +
		"where it has been multiplied out, and inside functions. A note tells if a relation removes nothing.",
	Example: "subs(P^4/(kx^2 + ky^2) + u^2*v, P^2 == Ep, kx^2 + ky^2 == k^2, u*v == G)",
	Output:  "G*u + Ep^2/k^2",
	Run:     replace,
}

// replace gives each expression a symbol of its own. Putting values for those is an ordinary substitution, which
// takes every kind of entry and restates the provisos.
func replace(c *command.Call) value.Value {
	var all []scalar.Abbreviation
	args := slices.Concat([]command.Arg{{}}, c.Rest("x"))
	for _, arg := range c.Rest("relations") {
		sides, _ := value.AsList(arg.Value)
		b := scalar.Abbreviation{For: replaced(c, sides[0], arg)}
		// No user can write this name, and in a message it reads as the expression.
		b.Symbol = "(" + strings.ReplaceAll(c.Plain(b.For), " ", "") + ")"
		// Nothing may be assumed about the symbol, not even that it is real.
		c.Alg.DeclareComplex(b.Symbol)
		defer c.Alg.DeclareReal(b.Symbol)
		all, args = append(all, b), append(args, command.Arg{Keyword: b.Symbol, Value: sides[1], Node: arg.Node})
	}
	c.Forget(c.Start()) // the recipes of f do not have those symbols
	f, used := c.Abbreviate(c.Start(), c.Value("f"), all)
	args[0] = command.Arg{Value: f, Node: c.Rest("f")[0].Node}
	result := command.Lookup("subs").Bind(c.Env, c.Session, c.Start(), args).Run()
	for _, b := range all {
		if !used[b.Symbol] {
			c.Warn(fmt.Sprintf("%s does not occur, so its relation removed nothing%s", c.Brief(b.For), advice(c, b.For)))
		}
	}
	return value.Map(result, func(entry value.Value) value.Value { return entry })
}

// replaced returns the left side of a relation.
func replaced(c *command.Call, left value.Value, relation command.Arg) scalar.Scalar {
	refuse := func(format string, args ...any) {
		message := fmt.Sprintf(format, args...)
		work.Throw(&command.ArgError{Source: c.Session.Source(), Node: relation.Node, Message: message})
	}
	x, ok := value.AsScalar(left)
	if !ok {
		refuse("only an exact scalar can be replaced, and the left side is %s", value.Describe(left))
	}
	if c.Alg.IsConstant(x) {
		refuse("the left side is the number %s, which cannot be replaced. If a name in it has a value, clear it",
			c.Brief(x))
	}
	value.Map(c.Value("f"), func(v value.Value) value.Value {
		if r, ok := v.(*value.Record); ok {
			if eq, ok := r.Data.(*equation.Equation); ok && c.Alg.Depends(x, eq.Symbol) {
				refuse("%s is the variable of the equation. To change it, give its value, as in subs(eq, %[1]s=sqrt(t))",
					eq.Symbol)
			}
		}
		return v
	})
	return x
}

// advice gives the way out if an expression holds the variable of a series, which is in no coefficient.
func advice(c *command.Call, x scalar.Scalar) (text string) {
	value.Map(c.Value("f"), func(v value.Value) value.Value {
		if s, ok := c.AsSeries(v); ok {
			if slices.ContainsFunc(value.Variables(s), func(name string) bool { return c.Alg.Depends(x, name) }) {
				text = ". In a series only the coefficients are searched: " +
					"use truncate(...) first, or give the variable a value"
			}
		}
		return v
	})
	return text
}
