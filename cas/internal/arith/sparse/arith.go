package sparse

import (
	"encoding/binary"
	"iter"
	"slices"
)

// Entry returns what a ref of the matrix stands for.
func (a Matrix[T]) Entry(ring Ring[T], ref Ref) T {
	if ref == Zero {
		return ring.Zero()
	}
	return a.Table[ref]
}

// Map applies f to the stored entries. The pattern is shared unless some become zero.
func Map[T, U any](ring Ring[U], a Matrix[T], f func(T) U) Matrix[U] {
	table := make([]U, len(a.Table))
	for i, x := range a.Table {
		ring.Meter().Check()
		table[i] = f(x)
	}
	if !slices.ContainsFunc(table, ring.IsZero) {
		return Matrix[U]{a.Pattern, table}
	}
	b := NewBuilder(ring, a.Rows, a.Cols)
	refs := b.InternAll(table)
	for i := range a.Rows {
		b.PutRow(0, a.Row(i), refs)
		b.EndRow()
	}
	return b.Matrix()
}

// Zip yields each column in which one of two rows has a cell, with the entries of both.
func Zip(x, y []Cell) iter.Seq2[int, [2]Ref] {
	return func(yield func(int, [2]Ref) bool) {
		for len(x)+len(y) > 0 {
			var col int32
			refs := [2]Ref{Zero, Zero}
			switch {
			case len(y) == 0 || len(x) > 0 && x[0].Col < y[0].Col:
				col, refs[0], x = x[0].Col, x[0].Ref, x[1:]
			case len(x) == 0 || y[0].Col < x[0].Col:
				col, refs[1], y = y[0].Col, y[0].Ref, y[1:]
			default:
				col, refs, x, y = x[0].Col, [2]Ref{x[0].Ref, y[0].Ref}, x[1:], y[1:]
			}
			if !yield(int(col), refs) {
				return
			}
		}
	}
}

// pairwise returns a function that interns f of an entry of x and an entry of y, once for each pair.
func pairwise[T any](b *Builder[T], x, y Matrix[T], f func(x, y T) T) func([2]Ref) Ref {
	const unknown Ref = -2
	compute := func(refs [2]Ref) Ref { return b.Intern(f(x.Entry(b.ring, refs[0]), y.Entry(b.ring, refs[1]))) }
	width := len(y.Table) + 1
	if size := (len(x.Table) + 1) * width; size <= min(mostRemembered, 16*(x.stored+y.stored)) {
		grid := slices.Repeat([]Ref{unknown}, size)
		return func(refs [2]Ref) Ref {
			ref := &grid[int(refs[0]+1)*width+int(refs[1]+1)]
			if *ref == unknown {
				*ref = compute(refs)
			}
			return *ref
		}
	}
	known := map[[2]Ref]Ref{}
	return func(refs [2]Ref) Ref {
		if ref, ok := known[refs]; ok {
			return ref
		}
		return remember(known, refs, compute(refs))
	}
}

// Combine applies f to the entries at each place of two matrices of one size. f(0, 0) must be 0.
func Combine[T any](ring Ring[T], x, y Matrix[T], f func(x, y T) T) Matrix[T] {
	b := NewBuilder(ring, x.Rows, x.Cols)
	combined := pairwise(b, x, y, f)
	// Most places have an entry in one matrix only, and those are found without a call.
	const unknown Ref = -2
	left, right := slices.Repeat([]Ref{unknown}, len(x.Table)), slices.Repeat([]Ref{unknown}, len(y.Table))
	for i := range x.Rows {
		u, v := x.Row(i), y.Row(i)
		for len(u)+len(v) > 0 {
			var c Cell
			switch {
			case len(v) == 0 || len(u) > 0 && u[0].Col < v[0].Col:
				c, u = u[0], u[1:]
				if left[c.Ref] == unknown {
					left[c.Ref] = combined([2]Ref{c.Ref, Zero})
				}
				c.Ref = left[c.Ref]
			case len(u) == 0 || v[0].Col < u[0].Col:
				c, v = v[0], v[1:]
				if right[c.Ref] == unknown {
					right[c.Ref] = combined([2]Ref{Zero, c.Ref})
				}
				c.Ref = right[c.Ref]
			default:
				c, u, v = Cell{u[0].Col, combined([2]Ref{u[0].Ref, v[0].Ref})}, u[1:], v[1:]
			}
			if c.Ref != Zero {
				b.open.cells = append(b.open.cells, c)
			}
		}
		b.EndRow()
	}
	return b.Matrix()
}

// Kron returns the Kronecker product.
func Kron[T any](ring Ring[T], x, y Matrix[T], mul func(x, y T) T) Matrix[T] {
	times := func(m, n int) float64 { return float64(m) * float64(n) }
	Allow(ring.Meter(), times(x.Rows, y.Rows), times(x.Cols, y.Cols), times(x.stored, y.stored))
	b := NewBuilder(ring, x.Rows*y.Rows, x.Cols*y.Cols)
	product := pairwise(b, x, y, mul)
	for i := range x.Rows {
		outer := x.Row(i)
		for k := range y.Rows {
			inner := y.Row(k)
			for _, u := range outer {
				for _, v := range inner {
					b.PutRef(int(u.Col)*y.Cols+int(v.Col), product([2]Ref{u.Ref, v.Ref}))
				}
			}
			b.EndRow()
		}
	}
	return b.Matrix()
}

// Multiplications returns how many products of entries x*y takes.
func Multiplications(x, y *Pattern) (count float64) {
	for i := range x.Rows {
		for _, c := range x.Row(i) {
			count += float64(len(y.Row(int(c.Col))))
		}
	}
	return count
}

// Mul returns x*y, row by row (Gustavson 1978).
func Mul[T any](ring Ring[T], x, y Matrix[T]) Matrix[T] {
	b := NewBuilder(ring, x.Rows, y.Cols)
	dots := dotProducts[T]{b: b, x: x.Table, y: y.Table, known: map[string]Ref{}}
	slot := make([]int32, y.Cols) // of each column in cols, from 1
	var cols []int32
	var factors [][]byte // for each of cols, the refs of its pairs of factors
	for i := range x.Rows {
		for _, u := range x.Row(i) {
			ring.Meter().Check()
			for _, v := range y.Row(int(u.Col)) {
				if slot[v.Col] == 0 {
					cols = append(cols, v.Col)
					slot[v.Col] = int32(len(cols))
					if len(factors) < len(cols) {
						factors = append(factors, nil)
					}
				}
				pairs := &factors[slot[v.Col]-1]
				*pairs = binary.LittleEndian.AppendUint64(*pairs, uint64(u.Ref)<<32|uint64(v.Ref))
			}
		}
		slices.Sort(cols)
		for _, col := range cols {
			pairs := &factors[slot[col]-1]
			b.PutRef(int(col), dots.of(*pairs))
			*pairs, slot[col] = (*pairs)[:0], 0
		}
		cols = cols[:0]
		b.EndRow()
	}
	return b.Matrix()
}

// dotProducts sums products of entries, and remembers the short sums.
type dotProducts[T any] struct {
	b           *Builder[T]
	x, y        []T
	known       map[string]Ref
	left, right []T
}

func (d *dotProducts[T]) of(pairs []byte) Ref {
	const pairBytes, mostPairs = 8, 32
	if ref, ok := d.known[string(pairs)]; ok {
		return ref
	}
	d.left, d.right = d.left[:0], d.right[:0]
	for pair := range slices.Chunk(pairs, pairBytes) {
		refs := binary.LittleEndian.Uint64(pair)
		d.left, d.right = append(d.left, d.x[refs>>32]), append(d.right, d.y[uint32(refs)])
	}
	ref := d.b.Intern(d.b.ring.Dot(d.left, d.right))
	if len(d.left) <= mostPairs {
		remember(d.known, string(pairs), ref)
	}
	return ref
}

// Select returns the matrix of some rows and columns, which may repeat. A nil list stands for all of them.
func Select[T any](ring Ring[T], a Matrix[T], rows, cols []int) Matrix[T] {
	height, width := len(rows), len(cols)
	if rows == nil {
		height = a.Rows
	}
	if cols == nil {
		width = a.Cols
	}
	places := make(map[int32][]int, len(cols))
	for k, j := range cols {
		places[int32(j)] = append(places[int32(j)], k)
	}
	b, refs := NewBuilder(ring, height, width), map[Ref]Ref{}
	put := func(col int, old Ref) {
		ref, ok := refs[old]
		if !ok {
			ref = remember(refs, old, b.Intern(a.Table[old]))
		}
		b.PutRef(col, ref)
	}
	for i := range height {
		if rows != nil {
			i = rows[i]
		}
		for _, c := range a.Row(i) {
			if cols == nil {
				put(int(c.Col), c.Ref)
			}
			for _, k := range places[c.Col] {
				put(k, c.Ref)
			}
		}
		b.EndRow()
	}
	return b.Matrix()
}
