package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// Reading marks commands that read the terms of their input, and returns them.
func Reading(groups ...[]Command) []Command {
	commands := slices.Concat(groups...)
	for i := range commands {
		commands[i].Reads = true
	}
	return commands
}

// Copy returns a call with the same arguments, which can be replaced without changing those of c.
func (c *Call) Copy() *Call {
	return &Call{Env: c.Env, Session: c.Session, source: c.source, form: c.form, args: slices.Clone(c.args),
		mark: c.Mark()}
}

// DropTruncations forgets where the polynomials among the arguments end.
func (c *Call) DropTruncations() {
	c.Assume(slices.DeleteFunc(c.TakeAll(), value.Proviso.IsTruncation)...)
}

// noteReading gives a note if the result depends on terms that a truncated polynomial among the arguments lacks.
// It finds that out by running the call again, with the series in the place of the polynomial.
func (c *Call) noteReading(result value.Value, given []value.Proviso, args [][]Arg) {
	ends := slices.DeleteFunc(slices.Clone(given), func(p value.Proviso) bool { return !p.IsTruncation() })
	if len(ends) == 0 {
		return
	}
	_, variables := c.Arguments()
	r, isRecord := value.Bare(result).(*value.Record)
	if isRecord && value.CanKeep(result) {
		return // an equation passes the truncation on
	}
	if c.form.ReadsOneTerm && !c.Given("at") && c.EndsAtOrigin(args[0][0].Value, variables) {
		c.noteByOrder(ends, variables)
		return
	}
	short := false
	twin, ok := c.withSeries(args, func() { short = true })
	ok = ok && !slices.ContainsFunc(ends, func(p value.Proviso) bool { return !p.Kept })
	var small []string
	for _, p := range ends {
		small = append(small, p.Truncation.Symbols...)
	}
	if ok {
		others, _ := twin.Arguments()
		t, _ := c.TruncationOf(others)
		small = append(small, t.Symbols...)
	}
	isSmall := func(name string) bool { return slices.Contains(small, name) }
	if value.CanKeep(result) && variables != nil && !slices.ContainsFunc(variables, isSmall) {
		return // and so does an expansion in another symbol
	}
	if !ok {
		c.noteByOrder(ends, variables)
		return
	}
	var precise value.Value
	fails := func(try func() value.Value) bool {
		short = false
		err := work.Catch(func() { precise = try() })
		if err != nil && !work.IsRefusal(err) {
			work.Throw(err)
		}
		return err != nil || short
	}
	// A scalar in the place of a series claims all the later terms.
	claimsMore := func(v value.Value) bool { return value.HoldsSeries(precise) && !value.HoldsSeries(v) }
	switch {
	case fails(twin.runEach), claimsMore(result) && !value.CanKeep(result):
		c.NoteBeyond(ends[0].Truncation)
	case claimsMore(result):
		return // its recipe still knows that
	case isRecord:
		other := value.Bare(precise).(*value.Record)
		watch := func(name string, part value.Value) {
			if fails(func() value.Value { return twin.Field(other, name) }) ||
				claimsMore(part) && c.DerivedFrom(part) == nil {
				c.NoteBeyond(ends[0].Truncation)
			}
		}
		r.Watch(watch)
		if check := r.Verify; check != nil { // it proves the result for the polynomial, and shows no part
			r.Verify = func(given []value.Proviso) {
				r.Watch(nil)
				defer r.Watch(watch)
				check(given)
			}
		}
	}
	c.DropTruncations()
}

// withSeries returns a trial of the call in which series stand for the truncated polynomials, if it takes those.
func (c *Call) withSeries(args [][]Arg, short func()) (twin *Call, ok bool) {
	twin = &Call{Env: c.Trial(short), Session: c.Session, source: c.source, form: c.form, args: slices.Clone(args)}
	ok = true
	twin.Rewrite(func(v value.Value) value.Value {
		precise, found := c.Precise(v)
		ok = ok && found
		return precise
	})
	return twin, ok && twin.checkKinds() == nil
}

// noteByOrder is for arguments that have lost their recipes. It compares the order that is asked for.
func (c *Call) noteByOrder(ends []value.Proviso, variables []string) {
	var order number.Rat
	bounded := false
	for _, name := range c.Params("order", "natural", "vector") {
		if name == "order" || name == "k" {
			value.Map(c.Value(name), func(v value.Value) value.Value {
				power, _ := value.AsRat(v)
				order, bounded = order.Add(power), true
				return v
			})
		}
	}
	for _, p := range ends {
		if !bounded || !p.Truncation.Reaches(order, variables) {
			c.NoteBeyond(p.Truncation)
		}
	}
	c.DropTruncations()
}
