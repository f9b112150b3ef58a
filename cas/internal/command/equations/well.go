package equations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/well"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

var WellCommands = []command.Command{
	{
		Usage: "well(V: scalar, x: symbol, hbar: parameter, n: scalar, order=2: order, at=0: scalar)",
		Help: "Level `n` of `-hbar^2/2*y'' + V*y` at a minimum of `V`, as a series in `hbar`. The lowest is 0, and " +
			"`n` may be a symbol. For a mass m, put `hbar/sqrt(m)` for `hbar` afterwards.",
		Example: "well(1 - cos(x), x, hbar, 0, order=3)",
		Output:  "hbar/2 - hbar^2/32 - hbar^3/512 + O(hbar^4)",
		Reads:   true,
		Prepare: func(c *command.Call) {
			region := adapt.Beside(c, c.Symbol("x"), expand.Point{Value: c.Scalar("at")}.Sides()...)
			region.Restore(c)
			region.Check(c, func(value.Proviso) bool { return false })
		},
		Run: runWell,
	},
}

func runWell(c *command.Call) value.Value {
	a, x, hbar, n, order := c.Alg, c.Symbol("x"), c.Symbol("hbar"), c.Scalar("n"), c.IntOrder("order")
	if x == hbar {
		c.Blame("hbar", "the coordinate and the small parameter are both %s. They must be different symbols", x)
	}
	if order < 0 {
		c.Blame("order", "order must not be negative")
	}
	if q, ok := n.Rat(); a.IsConstant(n) && (!ok || !q.IsInt() || q.Sign() < 0) {
		c.Blame("n", "n must be a symbol or one of 0, 1, 2, ..., not %s", c.Brief(n))
	}
	requireFree(c, "n", []scalar.Scalar{n}, []string{x, hbar})
	requireFree(c, "at", []scalar.Scalar{c.Scalar("at")}, []string{x, hbar})
	p := well.Expand(a, c.Scalar("V"), x, hbar, c.Scalar("at"), order)
	requireMinimum(c, p)
	c.Nonzero(p.Nonzero...)
	level := expand.FromCoeffs(a, p.Level(a, n, order), hbar, expand.Point{}, 1, 0)
	return claim.Value(c, level, func(v claim.Part) {
		s := v.Series()
		coeffs := seq.Map(matrix.Span(0, order+1), func(k int) scalar.Scalar { return s.Coeff(a, number.Int(k)) })
		v.Is(expand.FromCoeffs(a, coeffs, hbar, expand.Point{}, 1, 0))
		verify.Well(a, p.Terms, n, coeffs)
		v.Require("the minimum is degenerate", p.Curvature(a))
	})
}

// requireMinimum fails unless the potential can have a simple minimum at the point, and assumes that it has.
func requireMinimum(c *command.Call, p *well.Potential) {
	a, curvature := c.Alg, p.Curvature(c.Alg)
	place := c.Symbol("x") + " = " + c.Brief(c.Scalar("at"))
	if slope := p.Slope(); slices.ContainsFunc(a.Symbols(slope), scalar.IsGenericName) {
		c.Tacitly(scalar.NotNegative, slope, a.Neg(slope)) // of a function that is not given, that can only be assumed
	} else if !a.IsZero(slope) {
		c.Blame("at", "%s is no minimum: the slope of the potential is %s there. Give a minimum with at=; "+
			"solve(diff(V, %s), %[3]s, real=true) lists the candidates", place, c.Brief(slope), c.Symbol("x"))
	}
	switch {
	case a.IsZero(curvature):
		c.Blame("at", "the second derivative of the potential is 0 at %s, so that is a degenerate minimum or none. "+
			"The levels there are no series in whole powers of %s", place, c.Symbol("hbar"))
	case !a.MayBeReal(curvature), a.IsConstant(curvature) && a.Sign(curvature) < 0,
		a.Given(a.Facts()).Signs(curvature)&inequality.Positive == 0:
		c.Blame("at", "%s is no minimum: the second derivative of the potential is %s there, which is not positive",
			place, c.Brief(curvature))
	}
	a.AssumePositive(curvature)
	c.Nonzero(curvature)
}
