package adapt

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// DisplayEach returns the display of each item.
func DisplayEach(c *command.Call, list value.List) []render.Node {
	return seq.Map(list, func(v value.Value) render.Node { return c.Display(v) })
}

// ShownAs returns a value with another display.
func ShownAs(c *command.Call, x any, show func() render.Node) *value.Dressed {
	return &value.Dressed{Value: value.Of(x), Show: show}
}

// Collected returns the polynomial with the given coefficients, shown by falling powers of x.
func Collected(c *command.Call, coeffs []scalar.Scalar, x string) value.Value {
	a := c.Alg
	return &value.Dressed{Value: a.FromCoeffs(coeffs, x), Show: func() render.Node { return display.Polynomial(a, coeffs, x) }}
}
