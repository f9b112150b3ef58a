package scalars

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// The commands of this file give the value that they were given, with another display.

// displayWith shows an exact scalar in some form, or a series or an operator with its coefficients in that form.
func displayWith(c *command.Call, f value.Value, form func(scalar.Scalar) render.Node) render.Node {
	switch f := f.(type) {
	case scalar.Scalar:
		return form(f)
	case *expand.Series:
		return display.SeriesWith(c.Alg, f, form)
	case *expand.Sum:
		return display.PrefactoredWith(c.Alg, f, form)
	case *multi.Series:
		return display.MultiWith(c.Alg, f, form)
	case *operator.Operator, *value.OperatorSeries:
		return c.DisplayOperator(f, form)
	}
	return c.Display(f)
}

func dressed(f value.Value, shown render.Node) value.Value {
	return &value.Dressed{Value: f, Show: func() render.Node { return shown }}
}

func showFactored(c *command.Call) value.Value {
	f := value.Bare(c.Value("f"))
	return dressed(f, displayWith(c, f, func(x scalar.Scalar) render.Node {
		if !command.Is[scalar.Scalar](f) && c.Alg.IsConstant(x) {
			return display.Scalar(c.Alg, x)
		}
		return display.Factored(c.Alg, x)
	}))
}

func showExpanded(c *command.Call) value.Value {
	f := value.Bare(c.Value("f"))
	if _, isNumber := value.AsRat(f); isNumber || value.Digits(f) > 0 {
		return f
	}
	return adapt.ShownAs(c, f, func() render.Node {
		return displayWith(c, f, func(x scalar.Scalar) render.Node { return display.Expanded(c.Alg, x) })
	})
}

func showCollected(c *command.Call) value.Value {
	p, symbols := c.Scalar("p"), c.Symbols("x")
	for _, name := range symbols {
		c.Alg.Degree(p, name) // which fails unless p is a polynomial in it
	}
	return adapt.ShownAs(c, p, func() render.Node { return display.Collected(c.Alg, p, symbols) })
}

func showApart(c *command.Call) value.Value {
	f := value.Bare(c.Value("f"))
	return dressed(f, displayWith(c, f, func(x scalar.Scalar) render.Node {
		if c.Has("x") {
			return partialFractions(c, x, c.Symbol("x"))
		}
		if symbol, ok := soleVariableBelow(c.Alg, x); ok {
			return partialFractions(c, x, symbol)
		}
		return display.Apart(c.Alg, x)
	}))
}

// soleVariableBelow returns the symbol in the denominator of x, if there is no other and x is rational in it.
func soleVariableBelow(a *scalar.Algebra, x scalar.Scalar) (string, bool) {
	var names []string
	_, den := x.View()
	for _, d := range den {
		names = append(names, d.Base.Vars()...)
	}
	if names = slices.Compact(names); len(names) != 1 || a.Generator(names[0]).Kind != scalar.KindSymbol {
		return "", false
	}
	return names[0], a.IsRational(x, names[0])
}

// partialFractions assumes that the poles are distinct, as far as the form needs it and x itself does not.
func partialFractions(c *command.Call, x scalar.Scalar, symbol string) render.Node {
	a := c.Alg.Aside()
	whole, parts := a.PartialFractions(x, symbol)
	coeffs := slices.Clone(whole)
	for _, part := range parts {
		coeffs = append(coeffs, part.Above...)
	}
	own := a.Provisos(a.Denom(x))
	for _, coeff := range coeffs {
		for _, divisor := range a.Provisos(a.Denom(coeff)) {
			if !slices.ContainsFunc(own, func(y scalar.Scalar) bool { return a.Same(y, divisor) }) {
				c.Nonzero(divisor)
			}
		}
	}
	return display.PartialFractions(a, whole, parts, symbol)
}
