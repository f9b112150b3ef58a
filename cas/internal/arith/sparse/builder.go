package sparse

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Ring is what building a matrix needs to know of its entries. They need not commute.
type Ring[T any] interface {
	Meter() *work.Meter
	// Key returns something comparable, which only equal entries share.
	Key(x T) any
	// IsZero reports whether x need not be stored.
	IsZero(x T) bool
	Zero() T
	Add(x, y T) T
	// Dot returns the sum of x[i]*y[i].
	Dot(x, y []T) T
}

// mostRemembered bounds the maps that spare repeated work. They are of no use where nearly all entries differ.
const mostRemembered = 1 << 18

func remember[K comparable](known map[K]Ref, key K, ref Ref) Ref {
	if len(known) >= mostRemembered {
		clear(known)
	}
	known[key] = ref
	return ref
}

// A Builder makes a matrix row by row, and fails as soon as that passes the limits.
type Builder[T any] struct {
	ring    Ring[T]
	pattern *Pattern
	table   []T
	known   map[any]Ref
	sums    map[[2]Ref]Ref
	open    page // the rows since the last full page, and then the cells of the current row
	done    int  // rows
}

// NewBuilder starts a matrix at its first row.
func NewBuilder[T any](ring Ring[T], rows, cols int) *Builder[T] {
	Allow(ring.Meter(), float64(rows), float64(cols), 0)
	return &Builder[T]{ring: ring, pattern: &Pattern{Rows: rows, Cols: cols}, open: page{start: []int{0}},
		known: map[any]Ref{}, sums: map[[2]Ref]Ref{}}
}

// Intern returns the place of x in the table. A caller that has x many times keeps it for PutRef.
func (b *Builder[T]) Intern(x T) Ref {
	b.ring.Meter().Check()
	if b.ring.IsZero(x) {
		return Zero
	}
	key := b.ring.Key(x)
	if ref, ok := b.known[key]; ok {
		return ref
	}
	b.table = append(b.table, x)
	return remember(b.known, key, Ref(len(b.table)-1))
}

// InternAll is Intern for each item of a table.
func (b *Builder[T]) InternAll(table []T) []Ref {
	refs := make([]Ref, len(table))
	for i, x := range table {
		refs[i] = b.Intern(x)
	}
	return refs
}

// Put adds x to the current row, at a column counted from 0. Columns may come in any order, and more than once.
func (b *Builder[T]) Put(col int, x T) { b.PutRef(col, b.Intern(x)) }

// PutRef is Put for a result of Intern.
func (b *Builder[T]) PutRef(col int, ref Ref) {
	if ref != Zero {
		b.open.cells = append(b.open.cells, Cell{int32(col), ref})
	}
}

// PutRow puts a row of another matrix from a column on. The refs are InternAll of that matrix's table.
func (b *Builder[T]) PutRow(left int, row []Cell, refs []Ref) {
	for _, c := range row {
		b.PutRef(left+int(c.Col), refs[c.Ref])
	}
}

// EndRow goes on to the next row.
func (b *Builder[T]) EndRow() {
	m, p, first := b.ring.Meter(), b.pattern, b.open.start[len(b.open.start)-1]
	m.Check()
	row := b.ordered(b.open.cells[first:])
	b.open.cells = b.open.cells[:first+len(row)]
	b.open.start = append(b.open.start, len(b.open.cells))
	b.done++
	p.stored += len(row)
	closes := b.done%pageRows == 0 || b.done == p.Rows
	if closes || len(b.open.cells) > mostRemembered {
		Allow(m, float64(p.Rows), float64(p.Cols), float64(p.stored))
	}
	if closes {
		var full page
		if len(b.open.cells) > 0 {
			full = page{slices.Clone(b.open.start), slices.Clone(b.open.cells)}
		}
		p.pages, b.open = append(p.pages, full), page{b.open.start[:1], b.open.cells[:0]}
	}
}

// ordered sorts a row in place, and adds up the cells of each column.
func (b *Builder[T]) ordered(row []Cell) []Cell {
	k := 1
	for k < len(row) && row[k-1].Col < row[k].Col {
		k++
	}
	if k >= len(row) {
		return row
	}
	slices.SortFunc(row, func(x, y Cell) int { return cmp.Compare(x.Col, y.Col) })
	kept := row[:0]
	for _, c := range row {
		if last := len(kept) - 1; last >= 0 && kept[last].Col == c.Col {
			c.Ref, kept = b.sum(kept[last].Ref, c.Ref), kept[:last]
		}
		if c.Ref != Zero {
			kept = append(kept, c)
		}
	}
	return kept
}

func (b *Builder[T]) sum(x, y Ref) Ref {
	if ref, ok := b.sums[[2]Ref{x, y}]; ok {
		return ref
	}
	return remember(b.sums, [2]Ref{x, y}, b.Intern(b.ring.Add(b.table[x], b.table[y])))
}

// Matrix ends the rows that are left, and returns the result. The builder must not be used again.
func (b *Builder[T]) Matrix() Matrix[T] {
	for b.done < b.pattern.Rows {
		b.EndRow()
	}
	// Partial sums, and entries that were never put, leave the table.
	var table []T
	moved := slices.Repeat([]Ref{Zero}, len(b.table))
	for _, page := range b.pattern.pages {
		b.ring.Meter().Check()
		for k := range page.cells {
			c := &page.cells[k]
			if moved[c.Ref] == Zero {
				moved[c.Ref], table = Ref(len(table)), append(table, b.table[c.Ref])
			}
			c.Ref = moved[c.Ref]
		}
	}
	return Matrix[T]{b.pattern, table}
}

// A Scatter makes a matrix from entries that come in any order. Those for one place add up.
type Scatter[T any] struct {
	builder *Builder[T]
	pages   [][]placedCell
	count   int
}

type placedCell struct {
	row int32
	Cell
}

// NewScatter starts a matrix of zeros.
func NewScatter[T any](ring Ring[T], rows, cols int) *Scatter[T] {
	b := NewBuilder(ring, rows, cols)
	return &Scatter[T]{builder: b, pages: make([][]placedCell, (rows+pageRows-1)/pageRows)}
}

// Put adds x at a place counted from 0.
func (s *Scatter[T]) Put(i, j int, x T) {
	ref, p := s.builder.Intern(x), s.builder.pattern
	if ref == Zero {
		return
	}
	s.pages[i/pageRows] = append(s.pages[i/pageRows], placedCell{int32(i), Cell{int32(j), ref}})
	s.count++
	if s.count%pageRows == 0 {
		Allow(s.builder.ring.Meter(), float64(p.Rows), float64(p.Cols), float64(s.count))
	}
}

// Matrix returns the result. The scatter must not be used again.
func (s *Scatter[T]) Matrix() Matrix[T] {
	b := s.builder
	for k, cells := range s.pages {
		slices.SortFunc(cells, func(x, y placedCell) int { return cmp.Compare(x.row, y.row) })
		for _, c := range cells {
			for b.done < int(c.row) {
				b.EndRow()
			}
			b.PutRef(int(c.Col), c.Ref)
		}
		s.pages[k] = nil
	}
	return b.Matrix()
}
