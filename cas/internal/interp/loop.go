package interp

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// A sequence is what a loop runs over: a list, or a range whose items are made one at a time.
type sequence struct {
	length   int
	item     func(i int) value.Value
	list     value.Value // nil for a range
	provisos []value.Proviso
	decimals value.Decimals
}

// variable returns the i-th item, with the provisos that it needs.
func (seq *sequence) variable(name string, i int) value.Variable {
	v := value.Variable{Name: name, Value: seq.item(i), Decimals: seq.decimals}
	if seq.provisos != nil {
		v.Provisos = value.Needed(seq.provisos, seq.list, i)
	}
	return v
}

// shape returns the provisos under which there are as many items.
func (seq *sequence) shape() []value.Proviso {
	return value.Binding(value.Needed(seq.provisos, seq.list))
}

// span evaluates a..b to a, a + 1, ..., b. The ends may be fractions, as in -3/2..3/2.
func (in *Interp) span(x *syntax.Chain, s *scope) sequence {
	end := func(x syntax.Node) number.Rat {
		v := in.eval(x, s)
		q, ok := value.AsRat(v)
		if !ok {
			in.fail(x.Start(), "the ends of a range must be rational numbers, and this is %s", in.env.Misfit(v))
		}
		return q
	}
	first, last := end(x.First), end(x.Links[0].X)
	in.at(x.Links[0].At)
	count := last.Sub(first).Floor().Add(number.Int(1))
	length, fits := count.Int()
	if count.Sign() < 0 {
		length = 0
	} else if !fits {
		length = math.MaxInt // no loop gets that far
	}
	return sequence{length: length, item: func(i int) value.Value { return value.OfScalar(scalar.FromRat(first.Add(number.Int(i)))) }}
}

func (in *Interp) rangeList(x *syntax.Chain, s *scope) value.Value {
	span := in.span(x, s)
	in.env.Allow(float64(span.length))
	list := make(value.List, span.length)
	for i := range list {
		in.meter.Check()
		list[i] = span.item(i)
	}
	return list
}

func (in *Interp) sequence(x syntax.Node, s *scope) (seq sequence) {
	mark, outer := in.env.Mark(), in.env.SwapDecimals(value.Decimals{})
	if chain, ok := x.(*syntax.Chain); ok && chain.Links[0].Op == syntax.Range {
		seq = in.span(chain, s)
	} else {
		v := in.eval(x, s)
		length, item, ok := value.Items(v)
		if !ok {
			in.fail(x.Start(), "a loop runs over a list, such as 1..n, and this is %s", value.Describe(v))
		}
		seq = sequence{length: length, list: v, item: item}
	}
	seq.provisos, seq.decimals = in.env.Take(mark), in.env.SwapDecimals(outer)
	return seq
}

func (in *Interp) loop(x *syntax.For, s *scope) {
	in.descend()
	seq, outer := in.sequence(x.List, s), in.guards
	in.guards = slices.Concat(outer, seq.shape())
	turn := &scope{parent: s, locals: make([]value.Variable, 1)}
	for i := range seq.length {
		if in.meter.Check(); s == nil && i%(1+seq.length>>20) == 0 {
			in.meter.Report("loop", i, seq.length)
		}
		turn.locals[0] = seq.variable(x.Var, i)
		for _, statement := range x.Body {
			in.exec(statement, turn)
		}
	}
	in.guards = outer
	in.depth--
}

func (in *Interp) comprehension(x *syntax.Comprehension, s *scope) value.Value {
	return in.comprehensionOf(x, s, in.eval)
}

// comprehensionOf takes the way to evaluate the items.
func (in *Interp) comprehensionOf(x *syntax.Comprehension, s *scope, eval func(syntax.Node,
	*scope) value.Value) value.Value {
	list, entries, mark := value.List{}, 0, in.env.Mark()
	in.generate(x.Clauses, s, func(s *scope) {
		item := eval(x.Item, s)
		inner, _ := value.Len(item)
		if s, ok := value.AsSparse(item); ok {
			inner = max(inner, in.env.Stored(s).Stored())
		}
		list, entries = append(list, item), entries+max(1, inner)
		in.at(x.From)
		in.env.Allow(float64(entries))
		if len(list)%1024 == 0 { // each turn writes the same provisos again
			in.env.Assume(in.env.Take(mark)...)
		}
	})
	in.at(x.From)
	return in.env.Admit(list)
}

// generate calls yield in each scope that the clauses of a comprehension select.
func (in *Interp) generate(clauses []syntax.Clause, s *scope, yield func(*scope)) {
	if len(clauses) == 0 {
		yield(s)
		return
	}
	clause := clauses[0]
	if clause.Var == "" {
		if in.truth(clause.X, s) {
			in.generate(clauses[1:], s, yield)
		}
		return
	}
	seq := in.sequence(clause.X, s)
	if len(clauses) == 1 {
		in.env.Allow(float64(seq.length))
	}
	// The list's provisos pass through the variable, so that a subs inside can restate them.
	turn := &scope{parent: s, locals: make([]value.Variable, 1)}
	for i := range seq.length {
		in.meter.Check()
		in.env.Alg.Tidy()
		turn.locals[0] = seq.variable(clause.Var, i)
		in.generate(clauses[1:], turn, yield)
	}
	if !turn.wasRead {
		in.env.Assume(seq.shape()...)
	}
}
