package perturbations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// SeriesRules say how these commands take series. Those that share their names with the commands for a singular
// point have the rules of those.
var SeriesRules = map[string]partial.Rules{
	"outer_solutions": lowering(), "inner_solutions": stretching(), "resolve_turning_point": differential.OnSeries,
	"turning_points": differential.OnSeries, "stretchings": differential.OnSeries,
}

// stretching returns the rules for a command that gives each power of the variable one of the small parameter.
func stretching() partial.Rules {
	rules := differential.OnSeries
	rules.Lowers = func(*partial.Input) bool { return true }
	rules.Settle = func(in *partial.Input, _ value.Value) { in.Reframe(in.Call.Symbol("eps")) }
	return rules
}

// lowering returns rules that lower the order if the coefficients are series in the small parameter alone. If they
// are series in the variable, so are the solutions: an exact integral would need them away from their point.
func lowering() partial.Rules {
	rules := differential.OnSeries
	isLocal := func(in *partial.Input) bool { return slices.Contains(in.Symbols, in.Independent()) }
	rules.Lowers = func(in *partial.Input) bool { return !isLocal(in) }
	rules.Complete = func(in *partial.Input, v value.Value) value.Value {
		if isLocal(in) {
			in.Completed.Supply("xorder", value.Of(in.Beyond()))
		}
		return differential.OnSeries.Complete(in, v)
	}
	rules.Amend = func(in *partial.Input, r *value.Record) {
		if c := in.Call; r.Kind == "solution" && isLocal(in) {
			r.Show = func() render.Node {
				return render.Product(render.Call("exp", c.Display(c.Field(r, "Q"))), c.Display(c.Field(r, "amplitude")))
			}
		}
	}
	return rules
}
