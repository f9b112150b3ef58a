package interp

import (
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/value"
)

// positions checks an index, and returns its places counted from 0.
func (in *Interp) positions(index selector, length int) (places []int, several bool) {
	list, several := value.AsList(index.value)
	if !several {
		return []int{in.position(index, length)}, false
	}
	places = make([]int, len(list))
	for k, p := range list {
		places[k] = in.position(selector{p, index.at}, length)
	}
	return places, true
}

// selectSparse is selectFrom for a sparse matrix, and a path that is not empty.
func (in *Interp) selectSparse(s *value.Sparse, path []selector) value.Value {
	height, width, _ := value.Shape(s)
	rows, severalRows := in.positions(path[0], height)
	if len(rows) == 0 {
		return value.List{}
	}
	var cols []int // nil for all
	severalCols := true
	if len(path) > 1 {
		cols, severalCols = in.positions(path[1], width)
	}
	if len(path) > 2 && len(cols) > 0 {
		in.indexed(s.At(rows[0], cols[0]), path[2].at)
	}
	if severalRows && severalCols && (cols == nil || len(cols) > 0) {
		in.at(path[0].at)
		return in.env.MatrixOf(sparse.Select(in.env.EntryRing(), in.env.Stored(s), rows, cols))
	}
	part := func(i int) value.Value {
		in.meter.Check()
		switch {
		case cols == nil:
			return s.Row(i)
		case !severalCols:
			return s.At(i, cols[0])
		}
		return value.ListOf(cols, func(j int) value.Value { return s.At(i, j) })
	}
	if !severalRows {
		return part(rows[0])
	}
	return value.ListOf(rows, part)
}

// replaceSparse is replace for a sparse matrix. It reports false unless entries take the places of entries.
func (in *Interp) replaceSparse(s *value.Sparse, path []selector, v value.Value) (value.Value, bool) {
	height, width, _ := value.Shape(s)
	rows, severalRows := in.positions(path[0], height)
	var cols []int // nil for all
	severalCols := true
	if len(path) > 1 {
		cols, severalCols = in.positions(path[1], width)
		width = len(cols)
	}
	if len(path) > 2 && len(cols) > 0 && len(rows) > 0 {
		in.indexed(s.At(rows[0], cols[0]), path[2].at)
	}
	items := func(v value.Value, several bool, count int, at selector) func(int) value.Value {
		if !several {
			return func(int) value.Value { return v }
		}
		length, item, _ := value.Items(v)
		if length != count {
			in.refuseCount(at, count, v)
		}
		return item
	}
	row := items(v, severalRows, len(rows), path[0])
	for k, i := range rows {
		given := row(k)
		if length, _ := value.Len(given); cols == nil && length != width {
			return nil, false
		}
		entry := items(given, severalCols, width, path[min(1, len(path)-1)])
		for l := range width {
			in.meter.Check()
			j, x := l, entry(l)
			if cols != nil {
				j = cols[l]
			}
			if !value.IsEntry(x) {
				return nil, false
			}
			next := in.env.WithEntry(s, i, j, x)
			var stillSparse bool
			if s, stillSparse = value.AsSparse(next); !stillSparse {
				return nil, false
			}
		}
	}
	return s, true
}
