package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// An equation with series for coefficients keeps the unknowns in its Data, and shows only the series.

// OnSeries are the rules for a command that takes an equation, or makes one.
var OnSeries = partial.Rules{Differentiates: true, Complete: complete, Amend: amend}

// SeriesRules say how these commands take series.
var SeriesRules = map[string]partial.Rules{
	"ode": OnSeries, "operator": OnSeries, "gauge": OnSeries, "katz": OnSeries, "moser_reduce": OnSeries,
	"super_reduce": OnSeries, "split": OnSeries, "uncouple": OnSeries, "newton_polygon": OnSeries,
	"characteristic_class": OnSeries, "rational_normal_form": OnSeries,
	"equivalent":  {Differentiates: true, Complete: completeWithClass},
	"equivalence": {Differentiates: true, Complete: completeWithClass},
	"formal_solutions": {
		Differentiates: true, Ascends: true, Complete: complete, Amend: amend, Optional: "logs", Settle: settleLogs,
		Subject: "the exponential parts and the exponents",
	},
}

func complete(in *partial.Input, v value.Value) value.Value {
	c := in.Call
	switch r, isEquation := command.As[*value.Record](v); {
	case isEquation:
		return Record(c, r.Data.(*equation.Equation))
	case c.Takes("equation"):
		return completeRelation(in, v, c.Symbol("y"))
	case c.Takes("equations"):
		return value.ListOf(c.List("equations"), func(item value.Value) value.Value {
			return completeRelation(in, item, c.Symbols("unknowns")...)
		})
	case c.Name() == "newton_polygon":
		return partial.InPowersOfY(in, v)
	}
	return in.Complete(v)
}

// completeWithClass first makes sure that the known terms decide all that two equations can differ in.
func completeWithClass(in *partial.Input, v value.Value) value.Value {
	c := in.Call
	defer c.Take(c.Mark())
	args := []command.Arg{{Value: v}, {Value: value.Int(0)}, {Keyword: "at", Value: in.Completed.Value("at")}}
	solutions := command.Lookup("formal_solutions").Bind(c.Trial(func() {}), c.Session, 0, args).Run().(*value.Record)
	for _, s := range solutionsOf(c, solutions) {
		c.Field(s, "logs")
	}
	return complete(in, v)
}

// completeRelation gives each coefficient its own remainder. The sum of the terms has only one for all, so
// the relation is evaluated again for each derivative. If that cannot be done, each gets the remainder of the sum.
func completeRelation(in *partial.Input, v value.Value, unknowns ...string) value.Value {
	a := in.Call.Alg
	if !value.IsSeries(v) {
		return v
	}
	sum, written := in.Terms(v), command.RelationOf(v)
	names := a.Symbols(sum)
	if written != nil {
		names = append(names, written.Names...)
	}
	var derivatives []string
	for _, name := range names {
		for order := 0; slices.Contains(unknowns, stem(name)) && order <= len(name)-len(stem(name)); order++ {
			if lower := derivativeName(stem(name), order); !slices.Contains(derivatives, lower) {
				derivatives = append(derivatives, lower)
			}
		}
	}
	if coeffs := coefficientsAsWritten(in, v, derivatives); coeffs != nil {
		completed, _ := value.AsVector(in.Complete(coeffs))
		return a.Dot(completed, append(seq.Map(derivatives, a.Symbol), scalar.Int(1)))
	}
	zeros := map[string]scalar.Scalar{}
	for _, name := range derivatives {
		sum, zeros[name] = a.Add(sum, a.Mul(in.Remainder(v), a.Symbol(name))), scalar.Scalar{}
	}
	isForced := false
	partial.Succeeds(func() { isForced = !a.Subs(sum, zeros).IsPlainZero() })
	if isForced {
		sum = a.Add(sum, in.Remainder(v))
	}
	return sum
}

// coefficientsAsWritten returns those of the derivatives, and then the term without any. It returns nil unless the
// relation is written as a linear form.
func coefficientsAsWritten(in *partial.Input, v value.Value, derivatives []string) (coeffs value.List) {
	c, written := in.Call, command.RelationOf(v)
	at := func(one string) map[string]value.Value {
		values := map[string]value.Value{}
		for _, name := range derivatives {
			values[name] = value.Int(0)
		}
		values[one] = value.Int(1)
		return values
	}
	linear := false
	if written != nil {
		partial.Succeeds(func() {
			rest := value.Bare(written.With(at("")))
			sum := rest
			for _, name := range derivatives {
				coeffs = append(coeffs, value.Bare(c.Sub(written.Terms(at(name)), written.Terms(at("")))))
				sum = c.Add(sum, c.Mul(coeffs[len(coeffs)-1], c.Alg.Symbol(name)))
			}
			coeffs, linear = append(coeffs, rest), c.Equal(sum, v) && isRightSide(in, rest, derivatives)
		})
	}
	if !linear {
		return nil
	}
	return coeffs
}

// isRightSide reports whether the terms that are written without the unknowns are free of them. A variable may hold
// one, and then so may a bare remainder.
func isRightSide(in *partial.Input, rest value.Value, derivatives []string) bool {
	known, exact := value.AsScalar(rest)
	if !exact {
		known = in.Terms(rest)
	}
	return (exact || !known.IsPlainZero()) &&
		!slices.ContainsFunc(derivatives, func(name string) bool { return in.Call.Alg.Depends(known, name) })
}

// Substituted puts values into an equation.
func Substituted(c *command.Call, r *value.Record, values map[string]scalar.Scalar) value.Value {
	e := r.Data.(*equation.Equation)
	substitute := func() value.Value { return Record(c, e.Substituted(c.Alg, values)) }
	if !partial.Holds(c, r) {
		return substitute()
	}
	t, found := c.TruncationOf(c.Field(r, "matrix"))
	if !found && e.IsForced() {
		t, _ = c.TruncationOf(c.Field(r, "forcing"))
	}
	for name, x := range values {
		touched := func(s string) bool { return s == name || c.Alg.Depends(x, s) }
		if name == e.Symbol || slices.ContainsFunc(t.Symbols, touched) {
			work.Fail("the coefficients of this equation are series, so only its other parameters can be given " +
				"values. Substitute in the coefficients first")
		}
	}
	return partial.Like(c, OnSeries, r, substitute)
}

// amend mends the records whose display, or some part, is not made of their other parts.
func amend(in *partial.Input, r *value.Record) {
	switch {
	case r.Kind == "equation":
		r.Remake, r.Show = nil, func() render.Node { return showWithSeries(in, r.Data.(*equation.Equation)) }
	case r.Kind == "solution" && in.Call.Name() == "formal_solutions":
		amendSolution(in, r)
	}
}

func showWithSeries(in *partial.Input, e *equation.Equation) render.Node {
	c := in.Call
	known := func(f scalar.Scalar) value.Value {
		if s := in.Known(f, "a coefficient"); s != nil {
			return s
		}
		return f
	}
	defer c.Take(c.Mark())
	if !e.IsScalar() {
		return showSystem(c, e, known)
	}
	var terms []render.Node
	for i, f := range slices.Backward(e.Coeffs) {
		y := render.Symbol(derivativeName(e.Unknown, i))
		if s := known(f); value.IsSeries(s) {
			terms = append(terms, render.Product(c.Display(s), y))
		} else if !f.IsPlainZero() {
			terms = append(terms, display.Linear(c.Alg, []scalar.Scalar{f}, func(int) render.Node { return y }))
		}
	}
	return showRelation(e, render.Sum(terms...), c.Display(known(e.Right)))
}

func amendSolution(in *partial.Input, r *value.Record) {
	c, symbol, at := in.Call, in.Independent(), in.Completed.Point("at")
	part := func(name string) scalar.Scalar {
		x, ok := value.AsScalar(c.Field(r, name))
		if !ok {
			unknown.Fail("the part ." + name)
		}
		return x
	}
	r.Lazy("formula", func() value.Value {
		a := c.Alg.Aside()
		factor := a.Mul(a.Apply("exp", part("Q")), a.Pow(at.Base(a, symbol), part("exponent")))
		return value.Map(c.Field(r, "series"), func(v value.Value) value.Value {
			return a.Mul(factor, v.(*expand.Series).Truncate(a))
		})
	})
	r.Show = func() render.Node {
		var factors []render.Node
		if !part("Q").IsPlainZero() {
			factors = append(factors, render.Call("exp", c.Display(c.Field(r, "Q"))))
		}
		factors = append(factors, render.Power(display.Base(c.Alg, symbol, at), c.Display(part("exponent"))))
		terms := c.Field(r, "series")
		if list, isSystem := value.AsList(terms); isSystem {
			return render.Product(append(factors, render.Column(seq.Map(list, c.Display)...))...)
		}
		return render.Product(append(factors, c.Display(terms))...)
	}
}

func solutionsOf(c *command.Call, result value.Value) []*value.Record {
	defer c.Take(c.Mark())
	list, _ := value.AsList(c.Field(result.(*value.Record), "solutions"))
	return seq.Map(list, func(v value.Value) *value.Record { return value.Bare(v).(*value.Record) })
}

// settleLogs leaves .logs open unless the series is known as far as the last exponent that could bring a logarithm.
func settleLogs(in *partial.Input, result value.Value) {
	c := in.Call
	solutions := solutionsOf(c, result)
	for i, s := range solutions {
		var reach number.Rat
		for _, other := range solutions {
			d, rational := value.AsRat(c.Sub(c.Field(other, "exponent"), c.Field(s, "exponent")))
			if d = in.Completed.Point("at").Oriented(d); rational && d.Cmp(reach) > 0 && d.IsInt() &&
				c.Equal(c.Field(other, "Q"), c.Field(s, "Q")) {
				reach = d
			}
		}
		if reach.IsZero() {
			continue
		}
		c.Rework(s, func(name string, read func() value.Value) value.Value {
			if name == "logs" {
				longer := solutionsOf(c, in.Aside(value.Of(reach)))[i]
				value.Map(c.Field(longer, "series"), func(v value.Value) value.Value {
					if _, found := unknown.First(c.Alg, v.(*expand.Series)); found {
						unknown.Fail("whether the solution has a logarithm")
					}
					return v
				})
			}
			return read()
		})
	}
}
