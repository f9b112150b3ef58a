package bloch

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/work"
)

// Numbers is the arithmetic of the entries, which may be exact or balls.
type Numbers[C any] interface {
	Meter() *work.Meter
	FromRat(q number.Rat) C
	// IsZero reports whether x is plainly 0. It may overlook one that is.
	IsZero(x C) bool
	Conj(x C) C
	// Dot returns the sum of x[i]*y[i].
	Dot(x, y []C) C
}

// A Matrix is sparse, and kept by columns. So the Col of a cell is its row, and cells come in any order.
// A nil Matrix is zero.
type Matrix[C any] struct {
	Table   []C
	Columns map[int32][]sparse.Cell
	// Column, if it is set, stands for Columns in a matrix that is only ever a left factor. It may add to the
	// table, and its result holds until its next call.
	Column func(j int32) []sparse.Cell
}

// Put adds an entry at a new place.
func (a *Matrix[C]) Put(i, j int, x C) {
	a.PutRef(i, j, sparse.Ref(len(a.Table)))
	a.Table = append(a.Table, x)
}

// PutRef is Put for an item of the table.
func (a *Matrix[C]) PutRef(i, j int, ref sparse.Ref) {
	if a.Columns == nil {
		a.Columns = map[int32][]sparse.Cell{}
	}
	a.Columns[int32(j)] = append(a.Columns[int32(j)], sparse.Cell{Col: int32(i), Ref: ref})
}

// Each visits the entries by ascending column.
func (a *Matrix[C]) Each(visit func(i, j int, ref sparse.Ref)) {
	if a == nil {
		return
	}
	for _, j := range slices.Sorted(maps.Keys(a.Columns)) {
		for _, c := range a.Columns[j] {
			visit(int(c.Col), int(j), c.Ref)
		}
	}
}

// Transpose returns the transpose.
func (a *Matrix[C]) Transpose() *Matrix[C] {
	if a == nil {
		return nil
	}
	t := &Matrix[C]{Table: a.Table, Columns: map[int32][]sparse.Cell{}}
	a.Each(func(i, j int, ref sparse.Ref) {
		t.Columns[int32(i)] = append(t.Columns[int32(i)], sparse.Cell{Col: int32(j), Ref: ref})
	})
	return t
}

// Map applies f to the entries.
func Map[C, D any](m *work.Meter, a *Matrix[C], f func(C) D) *Matrix[D] {
	if a == nil {
		return nil
	}
	b := &Matrix[D]{Table: make([]D, len(a.Table)), Columns: a.Columns}
	for i, x := range a.Table {
		m.Check()
		b.Table[i] = f(x)
	}
	return b
}

// A Product is a term of a sum.
type Product[C any] struct{ Left, Right *Matrix[C] }

// An Algebra multiplies matrices of up to some number of rows. It belongs to one goroutine.
type Algebra[C any] struct {
	Numbers[C]
	// last has, for each row of the column that is being summed, its latest link, from 1.
	last  []int32
	links []link
}

// A link is a product of two entries, in the list of those that go to one row.
type link struct {
	right, left sparse.Ref // right counts through the tables of all the right factors
	previous    int32
}

// NewAlgebra returns one for matrices of at most so many rows.
func NewAlgebra[C any](numbers Numbers[C], rows int) *Algebra[C] {
	return &Algebra[C]{Numbers: numbers, last: make([]int32, rows)}
}

// Scale returns x*a.
func (al *Algebra[C]) Scale(a *Matrix[C], x C) *Matrix[C] {
	return Map(al.Meter(), a, func(y C) C { return al.Dot([]C{x}, []C{y}) })
}

// Adjoint returns the conjugate transpose.
func (al *Algebra[C]) Adjoint(a *Matrix[C]) *Matrix[C] {
	return Map(al.Meter(), a.Transpose(), al.Conj)
}

// Diagonal returns x times the identity, as a left factor.
func Diagonal[C any](x C) *Matrix[C] {
	var cell [1]sparse.Cell
	return &Matrix[C]{Table: []C{x}, Column: func(j int32) []sparse.Cell {
		cell[0].Col = j
		return cell[:]
	}}
}

// Sum returns a sum of products. If keep is not nil, it finds only the rows that it accepts.
//
// Two entries of the result that are made of the same factors are computed once, and share their place in the
// table. States that a symmetry of the problem exchanges then do so at every order, with no need to name it.
func (al *Algebra[C]) Sum(keep func(row int32) bool, terms ...Product[C]) *Matrix[C] {
	s := summation[C]{Algebra: al, result: &Matrix[C]{Columns: map[int32][]sparse.Cell{}},
		known: map[string]sparse.Ref{}}
	var columns []int32
	for _, t := range terms {
		if t.Left != nil && t.Right != nil {
			s.terms, s.first = append(s.terms, t), append(s.first, sparse.Ref(len(s.termOf)))
			s.termOf = append(s.termOf, slices.Repeat([]int32{int32(len(s.terms) - 1)}, len(t.Right.Table))...)
			columns = slices.AppendSeq(columns, maps.Keys(t.Right.Columns))
		}
	}
	// A sum that fails must leave the algebra fit for the next.
	defer func() {
		for _, row := range s.rows {
			al.last[row] = 0
		}
	}()
	slices.Sort(columns)
	stored := 0
	for _, j := range slices.Compact(columns) {
		s.gather(j, keep)
		if cells := s.settle(); len(cells) > 0 {
			s.result.Columns[j], stored = cells, stored+len(cells)
			sparse.Allow(al.Meter(), 0, 0, float64(stored))
		}
	}
	if stored == 0 {
		return nil
	}
	return s.result
}

// Mul returns a*b.
func (al *Algebra[C]) Mul(a, b *Matrix[C]) *Matrix[C] { return al.Sum(nil, Product[C]{a, b}) }

// A summation is a call of Sum.
type summation[C any] struct {
	*Algebra[C]
	terms  []Product[C]
	first  []sparse.Ref // of each term's right table, among all
	termOf []int32      // the inverse of first
	rows   []int32      // that the current column has
	result *Matrix[C]

	known       map[string]sparse.Ref
	pairs       []uint64
	key         []byte
	left, right []C
}

// gather lists, for each row of a column, the products that go to it.
func (s *summation[C]) gather(j int32, keep func(int32) bool) {
	const bytesPerLink = 32 // with room to grow
	meter, links := s.Meter(), s.links[:0]
	for k, t := range s.terms {
		for _, x := range t.Right.Columns[j] {
			meter.Check()
			column := t.Left.Columns[x.Col]
			if t.Left.Column != nil {
				column = t.Left.Column(x.Col)
			}
			if len(links)+len(column) > cap(links) {
				meter.Reserve(bytesPerLink * float64(len(links)))
				links = slices.Grow(links, len(links)+len(column))
			}
			for _, c := range column {
				if keep != nil && !keep(c.Col) {
					continue
				}
				if s.last[c.Col] == 0 {
					s.rows = append(s.rows, c.Col)
				}
				links = append(links, link{s.first[k] + x.Ref, c.Ref, s.last[c.Col]})
				s.last[c.Col] = int32(len(links))
			}
		}
	}
	s.links = links
}

// settle sums the products that were gathered.
func (s *summation[C]) settle() []sparse.Cell {
	cells := make([]sparse.Cell, 0, len(s.rows))
	for _, row := range s.rows {
		s.pairs = s.pairs[:0]
		for k := s.last[row]; k > 0; k = s.links[k-1].previous {
			s.pairs = append(s.pairs, uint64(s.links[k-1].right)<<32|uint64(s.links[k-1].left))
		}
		s.last[row] = 0
		if ref := s.entry(); ref != sparse.Zero {
			cells = append(cells, sparse.Cell{Col: row, Ref: ref})
		}
	}
	s.rows = s.rows[:0]
	return cells
}

// entry returns the place in the result's table of the sum over the current pairs.
func (s *summation[C]) entry() sparse.Ref {
	const mostKnown = 1 << 17
	s.Meter().Check()
	slices.Sort(s.pairs)
	s.key = s.key[:0]
	for _, pair := range s.pairs {
		s.key = binary.LittleEndian.AppendUint64(s.key, pair)
	}
	ref, ok := s.known[string(s.key)]
	if ok {
		return ref
	}
	s.left, s.right = s.left[:0], s.right[:0]
	for _, pair := range s.pairs {
		k := s.termOf[pair>>32]
		s.left = append(s.left, s.terms[k].Left.Table[uint32(pair)])
		s.right = append(s.right, s.terms[k].Right.Table[sparse.Ref(pair>>32)-s.first[k]])
	}
	ref = sparse.Zero
	if x := s.Dot(s.left, s.right); !s.IsZero(x) {
		ref, s.result.Table = sparse.Ref(len(s.result.Table)), append(s.result.Table, x)
	}
	if len(s.known) >= mostKnown {
		clear(s.known)
	}
	s.known[string(s.key)] = ref
	return ref
}
