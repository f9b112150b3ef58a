package interp

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// A selector is an evaluated index: a position, or a list of positions.
type selector struct {
	value value.Value
	at    syntax.Pos
}

func (in *Interp) selectors(indices []syntax.Node, s *scope) []selector {
	path, mark := make([]selector, len(indices)), in.env.Mark()
	for i, x := range indices {
		path[i] = selector{in.eval(x, s), x.Start()}
	}
	in.env.Assume(value.Binding(in.env.Take(mark))...)
	return path
}

func (in *Interp) index(x *syntax.Index, s *scope) value.Value {
	mark := in.env.Mark()
	v := in.eval(x.X, s)
	if !value.IsList(v) {
		in.refuseIndex(x.X, v)
	}
	if _, dressed := v.(*value.Dressed); !dressed {
		return in.selectFrom(v, in.selectors(x.Indices, s))
	}
	// The items may have provisos of their own.
	provisos, path := in.env.Take(mark), in.selectors(x.Indices, s)
	selected := in.selectFrom(v, path)
	var places []any
	value.Map(path[0].value, func(index value.Value) value.Value {
		i, _ := value.AsInt(index)
		places = append(places, i-1)
		return index
	})
	in.env.Assume(value.Needed(provisos, v, places...)...)
	return selected
}

// selectFrom follows a path into nested lists. A list of positions keeps its dimension.
func (in *Interp) selectFrom(v value.Value, path []selector) value.Value {
	if len(path) == 0 {
		return v
	}
	in.meter.Check()
	if s, ok := value.AsSparse(v); ok {
		return in.selectSparse(s, path)
	}
	list := in.indexed(v, path[0].at)
	positions, several := value.AsList(path[0].value)
	if !several {
		return in.selectFrom(list[in.position(path[0], len(list))], path[1:])
	}
	block := make(value.List, len(positions))
	for i, p := range positions {
		block[i] = in.selectFrom(list[in.position(selector{p, path[0].at}, len(list))], path[1:])
		if row, ok := block[i].(value.List); ok && i == 0 {
			in.at(path[0].at)
			in.env.Allow(float64(len(row)) * float64(len(positions)))
		}
	}
	return block
}

func (in *Interp) indexed(v value.Value, at syntax.Pos) value.List {
	list, ok := value.AsList(v)
	if !ok {
		in.fail(at, "there are too many indices: this one would select from %s", value.Describe(v))
	}
	return list
}

// position checks an index, and returns it counted from 0.
func (in *Interp) position(index selector, length int) int {
	i, fits := value.AsInt(index.value)
	if fits && 1 <= i && i <= length {
		return i - 1
	}
	switch q, ok := value.AsRat(index.value); {
	case !ok || !q.IsInt():
		in.fail(index.at, "an index must be an integer or a list of integers, not %s", in.env.Misfit(index.value))
	case q.Sign() == 0:
		in.fail(index.at, "there is no index 0: indices start at 1")
	case q.Sign() < 0:
		in.fail(index.at, "there is no index %s: indices start at 1, and the last item is v[len(v)]", in.env.Brief(q))
	}
	in.fail(index.at, "there is no index %s: the length is %d", in.env.Brief(index.value), length)
	return 0
}

// replaceEntry returns the value that A[i, j] = v gives to A.
func (in *Interp) replaceEntry(x *syntax.Assign, v value.Value, s *scope) value.Value {
	old := in.eval(x.Name, s)
	if !value.IsList(old) {
		in.fail(x.From, "%s is %s, so it has no entries to set. Start from a list, such as %[1]s = zeros(2, 2)", x.Name.Name, value.Describe(old))
	}
	result := in.replace(old, in.selectors(x.Indices, s), v)
	_, isScalar := value.AsScalar(v)
	if list, dense := result.(value.List); dense && !isScalar {
		in.at(x.From)
		in.env.Admit(list)
	}
	return result
}

func (in *Interp) replace(old value.Value, path []selector, v value.Value) value.Value {
	if len(path) == 0 {
		return v
	}
	in.meter.Check()
	if s, ok := value.AsSparse(old); ok {
		in.at(path[0].at)
		if result, ok := in.replaceSparse(s, path, v); ok {
			return result
		}
	}
	list := slices.Clone(in.indexed(old, path[0].at))
	positions, several := value.AsList(path[0].value)
	items := value.List{v}
	if several {
		items, _ = value.AsList(v)
	} else {
		positions = value.List{path[0].value}
	}
	if len(items) != len(positions) {
		in.refuseCount(path[0], len(positions), v)
	}
	for k, p := range positions {
		i := in.position(selector{p, path[0].at}, len(list))
		list[i] = in.replace(list[i], path[1:], items[k])
	}
	return list
}

func (in *Interp) refuseCount(index selector, places int, v value.Value) {
	in.fail(index.at, "this selects %d places, so it needs a list of that length, not %s", places, value.Describe(v))
}
