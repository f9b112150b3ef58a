package partial

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Input is the arguments of a call that has series among them.
type Input struct {
	// Call is the user's, and Completed has scalars for the series: with unknowns or, for digits=, the known terms.
	Call, Completed *command.Call
	// Symbols are the variables of the series. If there are Several, precisions are total degrees.
	Symbols []string
	Several bool
	// Least is the first power that some series lacks.
	Least number.Rat
	// Order is that of the result at hand, and Settle sets Enough if a higher one would cost too much.
	Order  value.Value
	Enough bool

	rules     Rules
	run       func(*command.Call) value.Value
	series    value.List
	remainder value.Value    // the order term of the least
	model     *expand.Series // that again, unless there are several variables
	place     multi.Place    // if there are
	most      number.Rat     // from this power on, no series has a known term
	side      expand.Side
	uniform   bool // every entry of the first argument is a series
	atPoint   bool // the command expands its input
	final     *attempt
}

// newInput returns nil if no argument holds an exact series.
func newInput(c *command.Call, rules Rules, run func(*command.Call) value.Value) *Input {
	in := &Input{Call: c, rules: rules, run: run}
	inputs := c.Inputs()
	if !slices.ContainsFunc(inputs, func(name string) bool { return Holds(c, c.Value(name)) }) {
		return nil
	}
	var all value.List
	for _, name := range inputs {
		all = append(all, c.Value(name))
	}
	if value.Digits(all) > 0 {
		work.Fail("series as input must be exact, and cannot be mixed with approximate numbers. Use float(...)")
	}
	in.gather(all)
	in.uniform = !c.Given("overlap") && !c.Given("var")
	value.Map(all[0], func(v value.Value) value.Value {
		in.uniform = in.uniform && value.IsSeries(v)
		return v
	})
	return in
}

// Holds reports whether v has a series as an entry or, if it is an equation, as a coefficient.
func Holds(c *command.Call, v value.Value) bool { return value.HoldsSeries(entriesOf(c, v)) }

func entriesOf(c *command.Call, v value.Value) value.Value {
	r, ok := value.Bare(v).(*value.Record)
	if !ok || r.Kind != "equation" {
		return v
	}
	defer c.Take(c.Mark())
	return c.EquationEntries(r)
}

// gather finds the series in a value, and their place.
func (in *Input) gather(v value.Value) {
	c := in.Call
	value.Map(v, func(item value.Value) value.Value {
		value.Map(entriesOf(c, item), func(entry value.Value) value.Value {
			if s, ok := c.AsSeries(entry); ok {
				in.note(s)
			}
			return entry
		})
		return item
	})
	if in.Several = len(in.Symbols) > 1; in.Several {
		in.place = c.CommonPlace(multi.Place{}, in.series...)
		return
	}
	in.model = in.remainder.(*expand.Series)
	for _, s := range in.series {
		// The sum fails unless the two have one point and one side.
		own := s.(*expand.Series)
		in.model = in.model.Add(c.Alg, expand.Remainder(c.Alg, own.Symbol(), own.Point(), in.Least))
	}
	in.side = in.model.Point().Side
}

func (in *Input) note(s value.Series) {
	c := in.Call
	prec, _ := s.Precision()
	reach, first := prec, in.series == nil
	var remainder value.Value
	switch s := s.Value().(type) {
	case *multi.Series:
		remainder, reach = s.Order(s.Remainder), number.Int(s.Remainder.Reach(c.Meter())+1)
	case *expand.Series:
		remainder = expand.Remainder(c.Alg, s.Symbol(), s.Point(), prec)
	}
	if first || prec.Cmp(in.Least) < 0 {
		in.Least, in.remainder = prec, remainder
	}
	if first || reach.Cmp(in.most) > 0 {
		in.most = reach
	}
	for _, name := range value.Variables(s) {
		if !slices.Contains(in.Symbols, name) {
			in.Symbols = append(in.Symbols, name)
		}
	}
	in.series = append(in.series, s.Value())
}

// complete checks that the series are where the solver expands, and replaces them.
func (in *Input) complete() {
	in.Completed = in.Call.Copy()
	in.agreeOnPlace()
	for _, name := range in.Call.Inputs() {
		switch v := in.Call.Value(name); {
		case !Holds(in.Call, v):
		case in.rules.Complete != nil:
			in.Completed.Replace(name, in.rules.Complete(in, v))
		default:
			in.Completed.Replace(name, in.Complete(v))
		}
	}
}

// variables returns the one that at= is for, if any, and the small parameters besides.
func (in *Input) variables() (pointed string, small []string) {
	c := in.Call
	for _, name := range c.Params("parameter") {
		small = append(small, c.Symbols(name)...)
	}
	switch {
	case c.Params("equation") != nil:
		pointed = in.Independent()
	case c.Params("point") == nil, len(small) > 1:
	case small != nil:
		pointed, small = small[0], nil
	default:
		pointed = c.Symbol(c.Params("symbol")[0])
	}
	return pointed, small
}

// Independent returns the variable of a differential equation that is given, or is being made.
func (in *Input) Independent() string {
	c := in.Call
	if equations := c.Params("equation"); equations != nil {
		name, _ := value.AsSymbol(c.Field(c.Record(equations[0]), "variable"))
		return name
	}
	return c.Symbol("x")
}

func (in *Input) agreeOnPlace() {
	c := in.Call
	pointed, small := in.variables()
	if in.atPoint = c.Params("point", "parameter") != nil; !in.atPoint {
		if c.Takes("overlap") {
			work.Fail("the entries are series in %s, so the result is one too. Name that as the small parameter, "+
				"or use truncate(...)", strings.Join(in.Symbols, ", "))
		}
		return
	}
	for _, name := range in.Symbols {
		if name != pointed && !slices.Contains(small, name) {
			work.Fail("the input is a series in %s, in which %s does not expand here. Use truncate(...) to drop its "+
				"remainder", name, c.Name())
		}
	}
	if in.side == expand.Below && !in.model.Point().Infinite {
		work.Fail("the input holds only below its point, but %s expands from above. Change the sign of %s first",
			c.Name(), in.Symbols[0])
	}
	if len(small) > 1 && pointed == "" && !in.Several {
		in.Several, in.place, in.model = true, c.CommonPlace(multi.Place{}, in.series...), nil
	}
	for i, name := range in.Symbols {
		var own value.Value
		at := value.Int(0)
		if in.Several {
			own = in.place.At[i]
		} else {
			own = c.Entry(in.model).(value.Series).Point()
		}
		if j := slices.Index(small, name); j >= 0 && pointed == "" && c.Given("at") {
			if at = c.Value("at"); value.IsList(at) && j < len(c.List("at")) {
				at = c.List("at")[j]
			}
		} else if name == pointed && c.Params("point") != nil {
			if at = c.Value("at"); c.Rest("at")[0].Node == nil { // the default gives way to the point of the series
				at = own
				in.Completed.Replace("at", own)
			}
		}
		if !c.Equal(at, own) {
			work.Fail("the input is a series at %s = %s, but %s expands at %[1]s = %[4]s. "+
				"Use truncate(...) to drop its remainder", name, c.Brief(own), c.Name(), c.Brief(at))
		}
	}
}

// Reframe says that the result is a series in a small parameter, into whose powers the solver has moved the remainders.
func (in *Input) Reframe(symbol string) {
	in.Symbols, in.Several, in.side = []string{symbol}, false, expand.Both
	in.model = expand.Remainder(in.Call.Alg, symbol, expand.Point{}, number.Rat{})
}

// Complete returns v with a scalar in the place of each series.
func (in *Input) Complete(v value.Value) value.Value {
	a := in.Call.Alg
	if _, sparse := value.AsSparse(v); sparse { // equal entries have remainders of their own
		v, _ = value.AsList(v)
	}
	return value.Map(v, func(entry value.Value) value.Value {
		if !value.IsSeries(entry) {
			return entry
		}
		return a.Add(in.Terms(entry), in.Remainder(entry))
	})
}

// Terms returns the known terms of a series.
func (in *Input) Terms(series value.Value) scalar.Scalar {
	a := in.Call.Alg
	if s, several := command.As[*multi.Series](series); several {
		return s.Truncate(a)
	}
	s := value.Bare(series).(*expand.Series)
	if slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool { return a.Depends(t.Coeff, s.Symbol()) }) {
		work.Fail("%s has a logarithm, but a series in powers is needed", in.Call.Brief(s))
	}
	return s.Truncate(a)
}

// Remainder returns a new stand-in for the remainder of a series.
func (in *Input) Remainder(series value.Value) (sum scalar.Scalar) {
	a := in.Call.Alg
	if in.Call.Given("digits") || in.rules.Ends != nil {
		return sum
	}
	var x scalar.Scalar
	differentiates := in.rules.Differentiates && (in.Call.Params("equation") != nil || !in.atPoint)
	if differentiates {
		x = a.Symbol(in.Independent())
	}
	// Where derivatives are taken, the unknown has a second term: a constant may be what they remove.
	factor := func(local scalar.Scalar) scalar.Scalar {
		if !differentiates {
			return unknown.New(a)
		}
		return a.Add(unknown.New(a), a.Mul(unknown.New(a), local))
	}
	switch s := value.Bare(series).(type) {
	case *multi.Series:
		if name, _ := x.Symbol(); slices.Contains(s.Symbols, name) {
			x = a.Sub(x, s.At[slices.Index(s.Symbols, name)])
		}
		for _, m := range s.Remainder {
			sum = a.Add(sum, a.Mul(factor(x), s.Scalar(a, m)))
		}
	case *expand.Series:
		if a.Depends(x, s.Symbol()) {
			x = unknown.Local(a, s, number.Int(1))
		}
		prec, _ := s.Precision()
		sum = a.Mul(factor(x), unknown.Local(a, s, prec))
	}
	return sum
}

// InPowersOfY is Complete for a polynomial in the argument y. Its remainder is one too, of no higher degree.
func InPowersOfY(in *Input, v value.Value) value.Value {
	if !in.Call.Takes("y") {
		return in.Complete(v)
	}
	a, y := in.Call.Alg, in.Call.Symbol("y")
	coeffs, ok := a.Coeffs(in.Terms(v), y)
	if !ok || len(coeffs) < 2 {
		return in.Terms(v) // for the solver to refuse
	}
	for i := range coeffs {
		coeffs[i] = a.Add(coeffs[i], in.Remainder(v))
	}
	return a.FromCoeffs(coeffs, y)
}
