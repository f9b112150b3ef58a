package differential

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// EquivalenceCommands give the transformation behind equivalent.
var EquivalenceCommands = []command.Command{{
	Usage: "equivalence(eq1: equation, eq2: equation, order?=2: order, at=0: point)",
	Help: "The transformation behind `equivalent`: an invertible matrix `.T` of Laurent series, through the power " +
		"`order`, for which `gauge(eq1, T)` is `eq2`. It is an error if there is none.",
	Example: "equivalence(ode([[1]], x), ode([[1/x]], x)).T",
	Output:  "[[1/x + 1 + x/2 + x^2/6 + O(x^3)]]",
	Run:     odeEquivalence,
}}

func odeEquivalence(c *command.Call) value.Value {
	order, points := c.Order("order"), twoEquations(c)
	NoteHomogeneous(c, "eq1")
	NoteHomogeneous(c, "eq2")
	from, to := points[0], points[1]
	n := len(from.Rows)
	if n != len(to.Rows) {
		c.Blame("eq2", "the equations have the sizes %d and %d, so they are not equivalent", n, len(to.Rows))
	}
	e := equation.FindEquivalence(c.Alg, from.near.Eq, to.near.Eq, c.Point("at"))
	forms := seq.Map(points, (*singularPoint).normalForm)
	if e == nil {
		refuseEquivalence(c, forms)
	}
	last := equation.WholePowers(order) - 1
	c.Nonzero(e.Frame.OutAll(e.Provisos.Union(e.T.Below(last + 1).Defined(last)).In(e.Frame.Field()))...)
	for _, form := range forms {
		c.Tacitly(scalar.NotWhole, form.near.Resonances(form.families)...)
	}
	witness := func(order number.Rat) [][]*expand.Series { return e.Through(e.T, order) }
	return claim.Record(c, c.Result().Set("T", witness(order)), func(v claim.Part) {
		v.Place(from.Place).Equivalence(from.Rows, to.Rows, v.Field("T").SeriesMatrix(n, n), order, witness)
		// No number of terms shows that T goes on. The normal forms do.
		claims := seq.Map(forms, func(form *normalForm) *verify.NormalForm { return form.provedForm() })
		if !from.SameBlocks(claims[0], claims[1]) {
			v.Fail("joins equations that are not equivalent")
		}
	})
}

func refuseEquivalence(c *command.Call, forms []*normalForm) {
	if equation.Equivalent(c.Alg, forms[0].classes, forms[1].classes) {
		work.FailAs(work.ErrUndecided, "the equations are equivalent, but their normal forms are written in "+
			"different bases. Use .T of rational_normal_form for each")
	}
	advice := "Compare their rational_normal_form"
	if len(forms[0].parameters(forms)) > 0 {
		advice = "They may be at special values of the parameters: substitute those first"
	}
	work.Fail("the equations are not equivalent, so there is no transformation. %s", advice)
}
