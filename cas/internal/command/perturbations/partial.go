package perturbations

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/partial"
)

// SeriesRules say how these commands take series. Those that share their names with the commands for a singular
// point have the rules of those.
var SeriesRules = map[string]partial.Rules{
	"outer_solutions": lowering(), "inner_solutions": lowering(), "resolve_turning_point": differential.OnSeries,
	"turning_points": differential.OnSeries, "stretchings": differential.OnSeries,
}

// lowering returns rules that lower the order if the coefficients are series in the small parameter alone.
func lowering() partial.Rules {
	rules := differential.OnSeries
	rules.Lowers = func(in *partial.Input) bool { return !slices.Contains(in.Symbols, in.Independent()) }
	return rules
}
