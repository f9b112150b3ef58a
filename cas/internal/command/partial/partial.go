// Package partial lets the solvers take input that is known only in part: series in the place of scalars.
//
// Each remainder becomes an unknown symbol times its power (package unknown), and the solver runs as it always does.
// A term of the result that holds no unknown is right whatever the remainders are, unless the solver took something
// to be nonzero whose first term holds one. So a series ends at its first term with an unknown, and a part with
// such a proviso, or a number that holds an unknown, is refused as not decided.
package partial

import (
	"fmt"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
)

// Rules are what is special about one command. The zero value suits most.
type Rules struct {
	// Complete, if it is not nil, replaces Input.Complete for a whole argument.
	Complete func(in *Input, v value.Value) value.Value
	// Differentiates says that the solver takes derivatives of its input, so no constant can stand for a remainder.
	Differentiates bool
	// Ascends says that the order is raised only as long as some series in the result goes on. It spares the terms
	// that are polynomials of high degree in the unknowns. Uniform adds that no result is known further than all
	// the entries of the matrix are.
	Ascends, Uniform bool
	// Lowers, if it returns true, says that the result has polynomials, and is found to the highest known order.
	Lowers func(in *Input) bool
	// Digits returns the power below which a result with digits= is known. It may solve with the known terms.
	Digits func(in *Input) int
	// Ends, if it is not nil, says that the solver gets the known terms alone. It adds the remainders to the result.
	Ends func(in *Input, result value.Value) value.Value
	// Check, if it is not nil, is tried before the usual check, and reports whether it takes the place of that.
	Check func(in *Input, result value.Value) bool
	// Settle may change a result before it is converted. The rest are as in a Conversion.
	Settle                        func(in *Input, result value.Value)
	Amend                         func(in *Input, r *value.Record)
	Continuous, Subject, Optional string
}

// Install lets the commands that have rules take series.
func Install(areas []command.Area, tables ...map[string]Rules) []command.Area {
	all := map[string]Rules{}
	for _, table := range tables {
		maps.Copy(all, table)
	}
	for _, area := range areas {
		for i := range area.Commands {
			form := &area.Commands[i]
			if rules, ok := all[form.NameInUsage()]; ok {
				form.Run, form.TakesSeries = rules.around(form.Run), true
			}
		}
	}
	return areas
}

func (rules Rules) around(run func(*command.Call) value.Value) func(*command.Call) value.Value {
	return func(c *command.Call) value.Value {
		in := newInput(c, rules, run)
		if in == nil {
			return run(c)
		}
		in.complete()
		var result value.Value
		mark := c.Mark()
		unknown.Hide(WholeResult, func() { result = in.search(mark) })
		in.final.speak()
		Prove(c, result, c.Since(mark), func() (value.Value, func(value.Mark, value.Value) value.Value) {
			again := in.attempt(in.final.order)
			return in.Solve(again.order), again.convert
		})
		if check := CheckOf(result); check != nil && rules.Check != nil {
			usual := *check
			*check = func(given []value.Proviso) {
				if !rules.Check(in, result) {
					usual(given)
				}
			}
		}
		return result
	}
}

// Ceiling returns the last order at which a result can be known, if every entry is a series.
func (in *Input) Ceiling() (order number.Rat, ok bool) {
	if in.Several {
		return in.most.Sub(number.Int(1)), in.uniform && in.most.Sign() > 0
	}
	return in.most.Sub(number.Frac(1, finestStep)), in.uniform && in.most.Sign() > 0
}

// KnownTerms returns the input with 0 for the remainders.
func (in *Input) KnownTerms() *Input {
	known := *in
	known.Completed = in.Completed.Copy()
	for _, name := range in.Call.Inputs() {
		known.Completed.Replace(name, value.Map(in.Completed.Value(name), func(v value.Value) value.Value {
			return unknown.Without(in.Call.Alg, v.(scalar.Scalar))
		}))
	}
	return &known
}

// Beyond returns a whole power that is past all the known terms of the input.
func (in *Input) Beyond() number.Rat { return in.most.Abs().Floor().Add(number.Int(2)) }

// Horizon returns the order that was asked for, or a lower one beyond which a result that is analytic in the
// input has few known terms.
func (in *Input) Horizon() value.Value {
	far := in.Beyond()
	if asked, single := value.AsRat(in.Call.Value("order")); single && asked.Cmp(far.Add(far)) > 0 {
		return value.Of(far.Add(far))
	}
	return in.Call.Value("order")
}

// Solve runs the solver on the completed input, to an order unless that is nil, and without some arguments.
func (in *Input) Solve(order value.Value, without ...string) value.Value {
	c := in.Completed.Copy()
	if order != nil {
		c.Replace("order", order)
	}
	c.Remove(without...)
	warn := c.Warn
	defer func() { c.Warn = warn }()
	c.Warn = func(note string) {
		if !unknown.IsNamedIn(note) {
			warn(note)
		}
	}
	return c.RunWith(in.run)
}

// Aside is Solve for a result that the user does not get: it shows no note, and leaves no proviso.
func (in *Input) Aside(order value.Value, without ...string) value.Value {
	mark, warn := in.Call.Mark(), in.Call.Warn
	defer func() { in.Call.Warn = warn }()
	in.Call.Warn = func(string) {}
	result := in.Solve(order, without...)
	in.Call.Take(mark)
	return result
}

// search finds the order to solve to, and returns the result.
func (in *Input) search(mark value.Mark) value.Value {
	c := in.Call
	try := func(order value.Value) value.Value {
		c.Take(mark)
		in.final = in.attempt(order)
		return in.final.convert(mark, in.Solve(order))
	}
	if !c.Given("order") {
		return try(nil)
	}
	asked, single := value.AsRat(c.Value("order"))
	switch {
	case c.Given("digits"):
		return try(in.orderForDigits())
	case in.rules.Lowers != nil && in.rules.Lowers(in):
		return try(in.highestKnown())
	case !single || !in.rules.Ascends:
		return try(c.Value("order"))
	}
	if ceiling, ok := in.Ceiling(); ok && in.rules.Uniform && ceiling.Cmp(asked) < 0 {
		return try(value.Of(ceiling))
	}
	order := in.Least.Abs().Floor()
	for turn := 0; ; turn, order = turn+1, order.Add(number.Int(1<<(turn/2))) {
		if order.Cmp(asked) >= 0 {
			return try(value.Of(asked))
		}
		if result := try(value.Of(order)); !in.final.goesOn || in.Enough {
			return result
		}
	}
}

// finestStep is the denominator of the last power that is looked for below the precision of the input.
const finestStep = 60

// highestKnown returns the highest order, up to the one asked for, at which what is shown holds no unknown.
func (in *Input) highestKnown() value.Value {
	c := in.Call
	isKnown := func(order value.Value) (known bool) {
		mark := c.Mark()
		Succeeds(func() { known = !unknown.IsNamedIn(c.Plain(in.Aside(order))) })
		c.Take(mark)
		return known
	}
	asked, single := value.AsRat(c.Value("order"))
	if !single {
		order := c.Value("order")
		for ok := true; ok && !isKnown(order); {
			order, ok = lowered(order)
		}
		return order
	}
	order := number.Int(0)
	for next := number.Int(1); order.Cmp(asked) < 0; next = next.Add(number.Int(1)) {
		if next.Cmp(asked) > 0 {
			next = asked
		}
		if !isKnown(value.Of(next)) {
			return value.Of(order)
		}
		order = next
	}
	return c.Value("order")
}

// lowered takes 1 from the highest of a list of orders, unless they are all 0.
func lowered(orders value.Value) (value.Value, bool) {
	each := wholeOrders(orders)
	i := slices.Index(each, slices.Max(each))
	if each[i] <= 0 {
		return orders, false
	}
	each[i]--
	return value.Of(each), true
}

func wholeOrders(orders value.Value) (each []int) {
	value.Map(orders, func(v value.Value) value.Value {
		n, _ := value.AsInt(v)
		each = append(each, n)
		return v
	})
	return each
}

// orderForDigits lowers the order to what the rules prove to be known. Balls cannot carry unknowns.
func (in *Input) orderForDigits() value.Value {
	c := in.Call
	if in.rules.Digits == nil || !in.Least.IsInt() {
		c.Blame("digits", "digits= cannot be used with these series as input. Leave it out, or use truncate(...)")
	}
	known, order := in.rules.Digits(in), c.Value("order")
	if asked, single := value.AsRat(order); single {
		if asked.Cmp(number.Int(known-1)) <= 0 {
			return order
		}
		return value.Of(known - 1)
	}
	for ok := true; ok; order, ok = lowered(order) {
		total := 0
		for _, n := range wholeOrders(order) {
			total += n
		}
		if total < known {
			break
		}
	}
	return order
}

// An attempt is the conversion of one result.
type attempt struct {
	in    *Input
	order value.Value // or nil
	// goesOn is set if a series was not ended by an unknown, and short if one has fewer terms than were asked for.
	goesOn, short bool
	spoken        bool // once the user has the result
}

func (in *Input) attempt(order value.Value) *attempt { return &attempt{in: in, order: order} }

func (t *attempt) convert(mark value.Mark, raw value.Value) value.Value {
	in, rules := t.in, t.in.rules
	in.Order = t.order
	if rules.Ends != nil {
		raw = rules.Ends(in, raw)
	}
	if rules.Settle != nil {
		rules.Settle(in, raw)
	}
	if t.order != nil && (rules.Lowers != nil || in.Call.Given("digits")) {
		t.short = !in.Call.Equal(t.order, in.Call.Value("order"))
	}
	return t.conversion().Apply(mark, raw)
}

func (t *attempt) conversion() *Conversion {
	in, rules := t.in, t.in.rules
	k := &Conversion{Call: in.Call, Entry: t.entry, Proviso: in.proviso, Leaks: unknown.IsNamedIn,
		Continuous: rules.Continuous, Subject: rules.Subject, Optional: rules.Optional}
	if rules.Amend != nil {
		k.Amend = func(r *value.Record) { rules.Amend(in, r) }
	}
	return k
}

// speak gives the note for a result that falls short, and lets its lazy parts do so.
func (t *attempt) speak() {
	if t.spoken = true; t.short {
		c := t.in.Call
		c.FallsShort(fmt.Sprintf("the input is a series that ends in %s, so %s gives fewer terms than order=%s "+
			"asks for. Expand the input to a higher order for more",
			c.Brief(t.in.remainder), c.Name(), c.Brief(c.Value("order"))))
	}
}

func (t *attempt) entry(v value.Value, path string, owner *value.Record) value.Value {
	c, in := t.in.Call, t.in
	// A number that depends on the remainder is not known at all. An entry of a matrix of functions may be O(1).
	x, isScalar := v.(scalar.Scalar)
	inEquation := owner != nil && owner.Kind == "equation"
	if isScalar && in.atPoint && !inEquation && unknown.Holds(c.Alg, x) && !in.isFunction(x) {
		unknown.Fail(Name(path))
	}
	known := in.Known(v, Name(path))
	if known == nil && !value.IsSeries(v) {
		return nil
	}
	t.goesOn = t.goesOn || known == nil
	if known == nil {
		known = v
	}
	if t.order != nil && in.fallsShort(known) && !t.short {
		if t.short = true; t.spoken {
			t.speak()
		}
	}
	if known = in.onSide(known); known == v {
		return nil
	}
	return known
}

// Further converts a value that a later command computes from the result.
func (in *Input) Further(compute func() value.Value) (v value.Value) {
	unknown.Hide(WholeResult, func() {
		mark := in.Call.Mark()
		v = in.attempt(nil).conversion().Apply(mark, compute())
	})
	return v
}

// Like converts a value that was computed from the completed form of an argument, such as an equation.
func Like(c *command.Call, rules Rules, argument value.Value, compute func() value.Value) value.Value {
	in := &Input{Call: c, rules: rules}
	in.gather(argument)
	mark := c.Mark()
	return in.attempt(nil).conversion().Apply(mark, compute())
}
