package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// SeriesRules say how these commands take series.
var SeriesRules = map[string]partial.Rules{
	"eigen": {
		Ascends: true, Uniform: true, Continuous: ".values", Settle: settleLevels, Digits: knownLevels,
		Subject: "which levels are finite",
	},
	"puiseux": {
		Ascends: true, Continuous: partial.WholeResult, Settle: settleLevels, Complete: partial.InPowersOfY,
	},
	"effective": {
		Lowers: func(*partial.Input) bool { return true }, Digits: knownRotation,
		Settle: lengthenSeries, Subject: "the gaps",
	},
	"qreduce": {},
}

// lengthenSeries gives each entry of .series all its known terms, though .H ends where the first of them does.
func lengthenSeries(in *partial.Input, result value.Value) {
	c := in.Call
	if !c.Given("digits") && !c.Equal(in.Order, c.Value("order")) {
		result.(*value.Record).Lazy("series", func() value.Value {
			return c.Field(in.Solve(in.Horizon()).(*value.Record), "series")
		})
	}
}

// knownRotation uses that the rotation is analytic in H, once the gaps are known.
func knownRotation(in *partial.Input) int {
	known, _ := in.Least.Int()
	if known < 1 {
		unknown.Fail("the energies at order 0")
	}
	return known
}

// allLevels returns the values of a result, with those that levels= or near= left out.
func allLevels(in *partial.Input, result value.Value) value.List {
	c := in.Call
	if c.Given("levels") || c.Given("near") {
		result = in.Aside(in.Order, "levels", "near")
	}
	return levelsOf(in, result)
}

func levelsOf(in *partial.Input, result value.Value) value.List {
	if r, ok := result.(*value.Record); ok {
		defer in.Call.Take(in.Call.Mark())
		result = in.Call.Field(r, "values")
	}
	list, _ := value.AsList(result)
	return list
}

// settleLevels ends a level where another that agrees with it so far meets an unknown. The gap between them may
// close, and later terms divide by it. Up to there the levels are continuous in the remainders.
func settleLevels(in *partial.Input, result value.Value) {
	c, a := in.Call, in.Call.Alg
	if c.Given("digits") {
		settleVectors(in, result.(*value.Record))
		return
	}
	values := levelsOf(in, result)
	if len(values) == 0 || in.Several {
		return
	}
	all, unresolved := slices.Clone(allLevels(in, result)), false
	for i := range values {
		alike := 0
		for _, v := range all {
			x, other := values[i].(*expand.Series), v.(*expand.Series)
			if first, found := unknown.First(a, other); found {
				if unknown.Cut(a, x, first.Power).Equal(a, unknown.Cut(a, other, first.Power)) {
					values[i] = other
					alike++
				}
			} else if in.AtCeiling && x.Equal(a, other) {
				alike++
			}
		}
		unresolved = unresolved || alike > 1
	}
	if r, ok := result.(*value.Record); ok && unresolved {
		refuseVectors(r, "the vectors of levels that agree in all known terms")
	}
}

func refuseVectors(r *value.Record, what string) {
	for _, name := range []string{"vectors", "missing", "branches"} {
		if slices.Contains(r.Names(), name) {
			r.Lazy(name, func() value.Value {
				unknown.Fail(what)
				return nil
			})
		}
	}
	if slices.Contains(r.Names(), "branches") {
		r.Lazy(value.ProvisosField, func() value.Value { return r.Provisos })
	}
}

// knownLevels bounds the effect of the remainders on approximate levels. It is their own size if the known terms are
// Hermitian (Bauer and Fike), and otherwise its m-th root where m levels start together (Ostrowski).
func knownLevels(in *partial.Input) int {
	c := in.Call
	if c.Has("overlap") || c.Has("var") || in.Several {
		c.Blame("digits", "with series as entries, digits= takes only A*v == value*v in one small parameter. "+
			"Leave it out, or use truncate(...)")
	}
	for _, f := range slices.Concat(in.Completed.Matrix("A")...) {
		if lead, _ := expand.Leading(c.Alg.Aside(), f, in.Symbols[0], in.Completed.Point("at")); lead.Power.Sign() < 0 {
			c.Blame("digits", "with series as entries, digits= takes no pole. Multiply by a power of %s", in.Symbols[0])
		}
	}
	known := knownRotation(in)
	if isHermitianInput(in) {
		return known
	}
	all, most := levelsOf(in, in.Aside(value.Int(0), "levels", "near")), 1
	for _, x := range all {
		most = max(most, len(slices.DeleteFunc(slices.Clone(all), func(y value.Value) bool { return differAt(in, x, y, 0) })))
	}
	if known < most {
		work.FailAs(work.ErrUndecided, "%d levels start together, and with digits= the known terms of the series prove "+
			"nothing of them. Leave digits= out, or expand the input to a higher order", most)
	}
	return known / most
}

func isHermitianInput(in *partial.Input) bool {
	a := in.Call.Alg.Aside()
	return !a.IsComplex(in.Symbols[0]) && a.IsReal(in.Completed.Point("at").Value) &&
		linear.IsHermitian(a, in.Completed.Matrix("A"))
}

// differAt reports whether two approximate series are proved to differ in the coefficient of a power.
func differAt(in *partial.Input, x, y value.Value, power int) (differ bool) {
	c, k := in.Call, in.Completed.Point("at").Oriented(number.Int(power))
	partial.Succeeds(func() {
		differ = !c.Equal(c.Entry(x).Coeff(in.Symbols[0], nil, k), c.Entry(y).Coeff(in.Symbols[0], nil, k))
	})
	return differ
}

// settleVectors cuts approximate vectors, which divide the remainders by the gap to the nearest level.
func settleVectors(in *partial.Input, r *value.Record) {
	c := in.Call
	order, _ := value.AsRat(in.Order)
	last, _ := order.Floor().Int()
	known, _ := in.Least.Int()
	values, hermitian := levelsOf(in, r), isHermitianInput(in)
	if !hermitian {
		last = 0
	}
	c.Rework(r, func(name string, read func() value.Value) value.Value {
		if name != "vectors" && name != "missing" {
			return read()
		}
		all := levelsOf(in, in.Aside(value.Int(last), "levels", "near"))
		gaps := make([]int, len(values))
		for i, x := range values {
			near := slices.Clone(all)
			for power := 0; power <= last && len(near) > 1; power++ {
				gaps[i] = power
				near = slices.DeleteFunc(near, func(y value.Value) bool { return differAt(in, x, y, power) })
			}
			if len(near) > 1 {
				unknown.Fail("the vectors of levels that agree through this order")
			}
		}
		part := read()
		vectors, _ := value.AsList(part)
		if name == "missing" {
			return part
		}
		for i, vector := range vectors {
			entries, _ := value.AsList(vector)
			remainder := expand.Remainder(c.Alg, in.Symbols[0], in.Completed.Point("at"), number.Int(known-gaps[i]))
			for j := range entries {
				entries[j] = c.Add(entries[j], remainder)
			}
		}
		return part
	})
}
