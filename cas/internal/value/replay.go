package value

import (
	"maps"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A replay repeats derivations in a literal algebra, each of them once.
type replay struct {
	witness *scalar.Witness
	done    map[*derivation]*outcome
}

// An outcome is the literal result of a derivation, with the provisos that even it needs.
type outcome struct {
	value    Value
	provisos []Proviso
}

// Literal returns an Env that takes no sign for granted, with an empty ledger. It shows no warnings: a
// proviso that fails in it is reported when its result is used.
func (e *Env) Literal() *Env { return e.literal(scalar.NewWitness()) }

func (e *Env) literal(w *scalar.Witness) *Env {
	l := *e
	l.Alg, l.Warn, l.ledger = e.Alg.Literal(w), func(string) {}, nil
	l.replay = &replay{w, map[*derivation]*outcome{}}
	return &l
}

// Reread returns v as it was written, in a literal Env, and assumes its provisos.
func (e *Env) Reread(v Value) Value { return e.reread(v, map[*derivation]bool{}) }

// RereadFor is Reread of a value whose symbols are about to be given values.
func (e *Env) RereadFor(v Value, values map[string]Value) Value {
	outer := e.replay.witness.Values
	known := maps.Clone(outer)
	for name, x := range ExactValues(values) {
		known[name] = x
		work.Try(work.ErrDivisionByZero, func() { known[name] = e.Alg.Aside().Subs(x, outer) })
	}
	return e.rereadKnowing(v, known)
}

// RereadBound is Reread of a value in which a symbol varies, whatever value it is given later.
func (e *Env) RereadBound(v Value, symbol string) Value {
	known := maps.Clone(e.replay.witness.Values)
	delete(known, symbol)
	return e.rereadKnowing(v, known)
}

func (e *Env) rereadKnowing(v Value, known map[string]scalar.Scalar) Value {
	inner := e.literal(e.replay.witness.With(known))
	v = inner.Reread(v)
	e.Assume(inner.Take(0)...)
	return v
}

func (e *Env) reread(v Value, assumed map[*derivation]bool) Value {
	e.Meter().Check()
	w := writtenOf(v)
	if w == nil {
		if isSparse(v) {
			return Map(v, func(item Value) Value { return e.reread(item, assumed) })
		}
		if list, ok := AsList(v); ok {
			return ListOf(list, func(item Value) Value { return e.reread(item, assumed) })
		}
		return e.mapScalars(v, e.Alg.Hold)
	}
	found := e.repeat(w.from)
	if !assumed[w.from] {
		assumed[w.from] = true
		e.Assume(found.provisos...)
	}
	v = found.value
	for k, i := range w.path {
		if s, ok := AsSparse(v); ok && k+2 == len(w.path) && i < s.base.Rows && w.path[k+1] < s.base.Cols {
			return s.At(i, w.path[k+1])
		}
		list, _ := AsList(v)
		if i >= len(list) {
			work.FailAs(work.ErrUndecided, "cannot decide: this is an item of a list that was computed "+
				"for other signs, and that is shorter for these. Substitute first and compute afterwards")
		}
		v = list[i]
	}
	return v
}

func (e *Env) repeat(d *derivation) *outcome {
	if d.settled != nil {
		return d.settled
	}
	witness := e.replay.witness
	if found, ok := e.replay.done[d]; ok {
		witness.Ask()
		return found
	}
	mark, asked := e.Mark(), witness.Asked()
	found := &outcome{value: d.recipe(e, d.operands)}
	found.provisos = e.Take(mark)
	if witness.Asked() == asked {
		d.settled = found
	} else {
		e.replay.done[d] = found
	}
	return found
}

// AsWritten returns v with no sign taken for granted in the parts that depend on some symbols.
func (e *Env) AsWritten(v Value, symbols ...string) Value {
	return e.Resolve(func(l *Env) Value { return l.Reread(v) }, symbols...)
}

// Resolve computes in a literal Env, assumes what that did, and simplifies the result as far as it does
// not depend on some symbols.
func (e *Env) Resolve(compute func(literal *Env) Value, except ...string) Value {
	l := e.Literal()
	v := compute(l)
	for _, p := range l.Take(0) {
		if p.Broken {
			e.warnBroken(p, "fails")
		}
		if x := e.Alg.Aside().Release(p.Expr, except...); !e.Alg.IsConstant(x) {
			p = e.Restated(p, x)
		}
		e.Assume(p)
	}
	return e.Release(e.Alg, v, except...)
}

// Release simplifies in some algebra what a literal one has held, unless it depends on some symbols.
func (e *Env) Release(a *scalar.Algebra, v Value, except ...string) Value {
	return Map(v, func(item Value) Value {
		return e.mapScalars(item, func(x scalar.Scalar) scalar.Scalar { return a.Release(x, except...) })
	})
}

// mapScalars applies f to the scalars that an exact entry or an equation is made of.
func (e *Env) mapScalars(v Value, f func(scalar.Scalar) scalar.Scalar) Value {
	switch v := Bare(v).(type) {
	case scalar.Scalar:
		return f(v)
	case *expand.Series:
		return v.Map(e.Alg, f)
	case *expand.Sum:
		return v.Map(e.Alg, f)
	case *multi.Series:
		return v.Map(e.Alg, f)
	case *operator.Operator:
		return e.OfOperator(e.Operators().Map(v, f))
	case *OperatorSeries:
		return e.OperatorSeries(e.Operators().Map(v.known, f), v.rest)
	case *Record:
		if v.Remake != nil {
			return v.Remake(e, f)
		}
	}
	return v
}
