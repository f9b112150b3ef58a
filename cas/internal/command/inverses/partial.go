package inverses

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
)

const pole = "the order of the pole"

// SeriesRules say how these commands take series.
var SeriesRules = map[string]partial.Rules{
	"laurent_inverse":       {Ascends: true, Digits: knownInverse, Complete: atOwnPoint, Subject: pole},
	"inverse_decomposition": {Subject: pole},
	"local_smith":           {Subject: "the partial multiplicities"},
}

func atOwnPoint(in *partial.Input, v value.Value) value.Value {
	if in.Call.Has("near") {
		in.Call.Blame("near", "a series says nothing of the zeros away from its point. "+
			"Leave near= out, or use truncate(...)")
	}
	return in.Complete(v)
}

// knownInverse uses the Neumann series: a remainder that is smaller than the inverse is large changes that by its own
// size times the square of the inverse.
func knownInverse(in *partial.Input) int {
	c := in.Completed
	rows, at := c.Matrix("F"), c.Point("at")
	ramification := enclose.New(c.Alg, rows, c.Symbol("z"), at).Ramification
	var exponents []int
	partial.Succeeds(func() { exponents = linear.LocalExponents(c.Alg, rows, c.Symbol("z"), at) })
	if len(exponents) < min(len(rows), len(rows[0])) {
		unknown.Fail("the rank")
	}
	depth := number.Frac(slices.Max(exponents), ramification)
	if depth.Cmp(in.Least) >= 0 {
		unknown.Fail(pole)
	}
	known, _ := in.Least.Sub(depth).Sub(depth).Floor().Int()
	return known
}
