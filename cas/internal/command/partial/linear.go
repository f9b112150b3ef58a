package partial

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// LinearRules are those of the commands that do not expand, and so would find rational functions of all the unknowns.
// They solve with the known terms. The same steps in the arithmetic of series tell where each entry then ends.
var LinearRules = map[string]Rules{
	"rank": {Ends: func(in *Input, result value.Value) value.Value {
		in.Call.SeriesRank(in.Call.List("A"), in.someSeries())
		return result
	}},
	"rref": {Ends: func(in *Input, result value.Value) value.Value {
		return in.endLike(result, value.Of(in.echelon(in.Call.List("A")).Decided().Rows))
	}},
	"kernel": {Ends: func(in *Input, result value.Value) value.Value {
		form := in.echelon(in.Call.List("A")).Decided()
		return in.endLike(result, form.Kernel(in.Call.Env, len(form.Rows[0])))
	}},
	"pinv": {Ends: func(in *Input, result value.Value) value.Value {
		return in.endLike(result, in.Call.SeriesPseudoinverse(in.Call.List("A"), in.someSeries()))
	}},
	"charpoly": {Ends: func(in *Input, result value.Value) value.Value {
		c := in.Call
		if slices.Contains(in.Symbols, c.Symbol("x")) {
			c.Blame("x", "the entries are series in %s, so that cannot be the variable too. Use another symbol",
				c.Symbol("x"))
		}
		defer c.Take(c.Mark()) // a polynomial needs no pivot
		a := in.Call.List("A")
		shifted, _ := value.AsList(c.Sub(c.Mul(c.Value("x"), c.Eye(len(a))), a))
		return in.endLike(result, c.Det(shifted))
	}},
	"linsolve": {Ends: endSolution},
}

func (in *Input) echelon(a value.List) *value.Echelon {
	return in.Call.SeriesEchelon(a, in.someSeries())
}

// someSeries returns one in all the variables.
func (in *Input) someSeries() value.Series {
	model, _ := in.Call.AsSeries(in.remainder)
	if in.Several {
		model, _ = in.Call.AsSeries(in.place.Order(nil))
	}
	return model
}

// endLike gives each entry of a result the remainder of that entry of another, in place.
func (in *Input) endLike(result, model value.Value) value.Value {
	list, isList := value.AsList(result)
	if !isList {
		if !value.IsSeries(model) {
			return result
		}
		return in.Call.Add(result, in.Call.Sub(model, model))
	}
	models, _ := value.AsList(model)
	for i := range list {
		list[i] = in.endLike(list[i], models[i])
	}
	if d, ok := result.(*value.Dressed); ok {
		d.Value = list
		return d
	}
	return list
}

func endSolution(in *Input, result value.Value) value.Value {
	c, r := in.Call, result.(*value.Record)
	a, b, several := in.Call.List("A"), in.Call.List("b"), command.IsTable(in.Call.Value("b"))
	_, n, _ := value.Shape(a)
	form := in.echelon(value.ListOf(matrix.Span(0, len(a)), func(i int) value.Value {
		left, _ := value.AsList(a[i])
		right := value.List{b[i]}
		if several {
			right, _ = value.AsList(b[i])
		}
		return slices.Concat(left, right)
	}))
	// One right side that is known to have no solution settles the others.
	if slices.ContainsFunc(form.Pivots, func(col int) bool { return col >= n }) {
		form = in.echelon(a)
	}
	form.Decided()
	r.Set("kernel", in.endLike(c.Field(r, "kernel"), form.Kernel(c.Env, n)))
	if width := len(form.Rows[0]); width > n {
		var x value.Value = form.Solution(n, n)
		if several {
			solve := func(col int) value.Value { return form.Solution(col, n) }
			x = value.Transpose(value.ListOf(matrix.Span(n, width), solve))
		}
		r.Set("x", in.endLike(c.Field(r, "x"), x))
	}
	return r
}
