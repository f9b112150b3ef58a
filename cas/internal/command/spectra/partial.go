package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// SeriesRules say how these commands take series.
var SeriesRules = map[string]partial.Rules{
	"eigen": {
		Ascends: true, Uniform: true, Continuous: ".values", Settle: settleLevels, Digits: knownLevels,
		Subject: "which levels are finite", Check: checkUnresolved, Amend: withoutRadii,
	},
	"puiseux": {
		Ascends: true, Continuous: partial.WholeResult, Settle: settleLevels, Complete: partial.InPowersOfY,
	},
	"effective": {
		Lowers: func(*partial.Input) bool { return true }, Digits: knownBlock,
		Settle: lengthenSeries, Subject: "the gaps",
	},
	"transform": {},
	"qreduce":   {},
}

func withoutRadii(_ *partial.Input, r *value.Record) {
	if r.Kind == "eigen" {
		r.Lacks(radiiField, "the first terms of a matrix do not decide its radii. Give the whole matrix, or take "+
			"its known terms for that with truncate(...)")
	}
}

// lengthenSeries gives each entry of .series all its known terms, though .H ends where the first of them does.
// It also lets transform know of the remainders.
func lengthenSeries(in *partial.Input, result value.Value) {
	c, r := in.Call, result.(*value.Record)
	r.Data = partialFrame{r.Data.(Frame), in}
	if !c.Given("digits") && !c.Equal(in.Order, c.Value("order")) {
		r.Lazy("series", func() value.Value {
			var longer value.Value
			// Beyond the order a remainder may couple degenerate states.
			if !partial.Succeeds(func() { longer = in.Solve(in.Horizon()) }) {
				longer = in.Solve(in.Order)
			}
			return c.Field(longer.(*value.Record), "series")
		})
	}
}

// A partialFrame is that of an input with series among its entries.
type partialFrame struct {
	Frame
	in *partial.Input
}

func (f partialFrame) Transform(c *command.Call) value.Value {
	if x, ok := value.AsMatrix(c.Value("X")); ok && f.in.Call.Has("digits") && command.IsSquare(c.Value("X")) {
		asked := f.in.Completed
		if _, starts := newGrading(asked, asked.Symbols("k")).near(stack{{"X", x}}); starts[0] < 0 {
			c.Blame("X", "X has a pole, so it needs terms that the series in H do not have. Multiply it by a power "+
				"of the small parameter")
		}
	}
	return f.in.Further(func() value.Value { return f.Frame.Transform(c) })
}

// knownBlock allows for a pole of H, which multiplies the remainders of the overlap.
func knownBlock(in *partial.Input) int {
	known := knownRotation(in)
	if c := in.Completed; c.Has("overlap") && !in.Several {
		_, starts := newGrading(c, c.Symbols("k")).near(stack{{"H", c.Matrix("H")}})
		if known += starts[0]; known < 1 {
			unknown.Fail("the energies at order 0")
		}
	}
	return known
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
	if len(values) == 0 {
		return
	}
	if r, ok := result.(*value.Record); ok {
		defer guardVectors(in, r)
	}
	if in.Several { // the remainders in several parameters are bounded as the levels are found
		return
	}
	all := slices.Clone(allLevels(in, result))
	for i := range values {
		alike := 0
		for _, v := range all {
			if other := v.(*expand.Series); endsAlike(a, values[i].(*expand.Series), other) {
				values[i] = other
				alike++
			}
		}
		// The later terms of these lie in an extension of high degree, in all the unknowns.
		in.Enough = in.Enough || alike > 2
	}
}

// endsAlike reports whether the second series meets an unknown, and the first agrees with it up to there.
func endsAlike(a *scalar.Algebra, x, other *expand.Series) bool {
	first, found := unknown.First(a, other)
	return found && unknown.Cut(a, x, first.Power).Equal(a, unknown.Cut(a, other, first.Power))
}

// isUnresolved reports whether a level of the result agrees with another in all the terms that the input decides.
// It looks no further than the input does, since to part such levels by the unknowns would take very long.
func isUnresolved(in *partial.Input, order value.Value) bool {
	c := in.Call
	ceiling, uniform := in.Ceiling()
	reach, _ := value.AsRat(order)
	for reach = reach.Floor(); ; reach = reach.Add(number.Int(1)) {
		last := reach.Cmp(ceiling) >= 0
		if last && uniform {
			reach = ceiling
		}
		var all, chosen value.List
		if !partial.Succeeds(func() { all = levelsOf(in, in.Aside(value.Of(reach), "levels", "near")) }) {
			return false // they part, as in a cone
		}
		if chosen = all; c.Given("levels") || c.Given("near") {
			chosen = levelsOf(in, in.Aside(value.Of(reach)))
		}
		equal := false
		for _, x := range chosen {
			same, ended := 0, 0
			for _, other := range all {
				if !in.Several && endsAlike(c.Alg, x.(*expand.Series), other.(*expand.Series)) {
					ended++
				} else if c.Equal(x, other) {
					same++
				}
			}
			if ended > 0 && ended+same > 1 {
				return true
			}
			equal = equal || same > 1
		}
		if !equal || last {
			return equal && uniform
		}
	}
}

// guardVectors refuses the parts that need the levels to be told apart, where they cannot be.
func guardVectors(in *partial.Input, r *value.Record) {
	order := in.Order
	unresolved := field.Lazy(func() bool { return isUnresolved(in, order) })
	in.Call.Rework(r, func(name string, read func() value.Value) value.Value {
		switch {
		case name == "values" || !unresolved():
		case name == value.ProvisosField:
			return value.Of(r.Provisos)
		default:
			unknown.Fail("the vectors of levels that agree in all known terms")
		}
		return read()
	})
}

// checkUnresolved proves the values for the known terms alone, where the usual check would need their vectors.
func checkUnresolved(in *partial.Input, result value.Value) bool {
	c := in.Call
	if c.Given("digits") || !c.Given("order") || !isUnresolved(in, in.Order) {
		return false
	}
	mark := c.Mark()
	witness := in.KnownTerms().Solve(in.Order).(*value.Record)
	witness.Verify(c.Take(mark))
	proved, claimed := slices.Clone(levelsOf(in, witness)), levelsOf(in, result)
	if len(claimed) != len(proved) {
		work.Fail(".values has %d items, but should have %d", len(claimed), len(proved))
	}
	for _, x := range claimed {
		i := slices.IndexFunc(proved, func(y value.Value) bool {
			difference, isSeries := c.AsSeries(c.Sub(x, y))
			return isSeries && c.Equal(difference.Truncate(), value.Int(0))
		})
		if i < 0 {
			work.Fail(".values has %s, which is no level of the known terms", c.Brief(x))
		}
		proved = slices.Delete(proved, i, i+1)
	}
	c.Warn("verify did not check the values for other remainders than 0, since some levels agree in all known terms")
	return true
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
		together := slices.DeleteFunc(slices.Clone(all), func(y value.Value) bool { return differAt(in, x, y, 0) })
		most = max(most, len(together))
	}
	if known < most {
		work.FailAs(work.ErrUndecided, "%d levels start together, and with digits= the known terms of the series "+
			"prove nothing of them. Leave digits= out, or expand the input to a higher order", most)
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
