package value

import (
	"cmp"
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// Equal decides whether two values are the same, or fails with work.ErrUndecided.
func (e *Env) Equal(a, b Value) bool {
	e.Meter().Check()
	a, b = Bare(a), Bare(b)
	if IsEntry(a) && IsEntry(b) {
		return commonKind(a, b).equal(e, a, b)
	}
	if isSparse(a) || isSparse(b) {
		return e.equalSparse(a, b)
	}
	switch a := a.(type) {
	case List:
		b, ok := b.(List)
		return ok && len(a) == len(b) && !decideAny(len(a), func(i int) bool { return !e.Equal(a[i], b[i]) })
	case *Record:
		b, ok := b.(*Record)
		return ok && e.equalRecords(a, b)
	case *Function:
		b, ok := b.(*Function)
		return ok && e.equalFunctions(a, b)
	}
	_, isList := b.(List)
	return !isList && a == b
}

// Contains decides whether an item of a list equals v.
func (e *Env) Contains(list, v Value) bool {
	length, item, _ := Items(list)
	return decideAny(length, func(i int) bool { return e.Equal(item(i), v) })
}

// decideAny reports whether one of n tests holds. A test that cannot be decided matters only if
// no other one holds.
func decideAny(n int, test func(i int) bool) bool {
	var undecided error
	for i := range n {
		holds := false
		switch err := work.Catch(func() { holds = test(i) }); {
		case holds:
			return true
		case errors.Is(err, work.ErrUndecided):
			undecided = cmp.Or(undecided, err)
		case err != nil:
			work.Throw(err)
		}
	}
	if undecided != nil {
		work.Throw(undecided)
	}
	return false
}

func (e *Env) equalRecords(a, b *Record) bool {
	if a == b {
		return true
	}
	if a.Kind == "equation" && b.Kind == "equation" { // however each was written
		forced := func(r *Record) bool { return slices.Contains(r.Names(), "forcing") }
		return e.Equal(e.Field(a, "variable"), e.Field(b, "variable")) &&
			e.Equal(e.Field(a, "matrix"), e.Field(b, "matrix")) && forced(a) == forced(b) &&
			(!forced(a) || e.Equal(e.Field(a, "forcing"), e.Field(b, "forcing")))
	}
	// A part that is found on request follows from the others, and only one of the two may have been asked for it.
	isOptional := func(f *part) bool { return f.optional }
	optional := slices.Concat(a.names(isOptional), b.names(isOptional))
	compared := func(f *part) bool { return f.name != ProvisosField && !slices.Contains(optional, f.name) }
	names := a.names(compared)
	return slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(b.names(compared)))) &&
		!decideAny(len(names), func(i int) bool { return !e.Equal(e.Field(a, names[i]), e.Field(b, names[i])) })
}

// equalFunctions compares definitions: whether two formulas always agree is not decidable.
func (e *Env) equalFunctions(f, g *Function) bool {
	ours, _ := f.Uses()
	theirs, _ := g.Uses()
	same := f == g || f.Arrow() == g.Arrow() &&
		slices.EqualFunc(ours, theirs, func(a, b Variable) bool {
			return a.Name == b.Name && e.Equal(a.Value, b.Value)
		})
	if !same {
		work.FailAs(work.ErrUndecided, "cannot decide whether functions with different definitions are equal. "+
			"Compare their values at a symbol, as in f(x) == g(x)")
	}
	return true
}

// Compare returns the sign of a - b, for real numbers and infinities.
func (e *Env) Compare(a, b Value) int {
	if p, ok := AsRat(a); ok {
		if q, ok := AsRat(b); ok {
			return p.Cmp(q)
		}
	}
	a, b = Bare(a), Bare(b)
	if IsEntry(a) && IsEntry(b) {
		return commonKind(a, b).compare(e, a, b)
	}
	return cmp.Compare(e.infinity(a), e.infinity(b))
}

// infinity returns the sign of an infinite v and 0 for a real scalar, and fails for the rest.
func (e *Env) infinity(v Value) Inf {
	if sign, ok := v.(Inf); ok {
		return sign
	}
	if !IsEntry(v) {
		failNotReal(v)
	}
	kindOf(v).compare(e, v, v) // fails unless v is real
	return 0
}

// Order is the order of sort: scalars by real and then imaginary part, strings and lists as in a
// dictionary.
func (e *Env) Order(a, b Value) int {
	e.Meter().Check()
	if IsEntry(a) && IsEntry(b) {
		return commonKind(a, b).order(e, Bare(a), Bare(b))
	}
	switch a := Bare(a).(type) {
	case string:
		if b, ok := Bare(b).(string); ok {
			return cmp.Compare(a, b)
		}
	case List, *Sparse:
		if b, ok := AsList(b); ok {
			list, _ := AsList(a)
			return slices.CompareFunc(list, b, e.Order)
		}
	}
	for _, v := range []Value{Bare(a), Bare(b)} {
		if _, infinite := v.(Inf); !infinite && !IsScalar(v) {
			failUnordered(a, b)
		}
	}
	return e.Compare(a, b)
}
