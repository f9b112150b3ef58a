package perturbations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/value"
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

// lowering returns rules that lower the order if the coefficients are series in the small parameter alone.
func lowering() partial.Rules {
	rules := differential.OnSeries
	rules.Lowers = func(in *partial.Input) bool { return !slices.Contains(in.Symbols, in.Independent()) }
	return rules
}
