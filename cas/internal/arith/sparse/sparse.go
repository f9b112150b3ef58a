// Package sparse has matrices that are mostly zeros, with entries of any type.
//
// They are stored by compressed rows. The matrices of physics have millions of entries but few distinct ones, so
// an entry is an index into a table. Whatever acts entry by entry then acts on the table alone, and sums and
// products compute each combination of entries once.
package sparse

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A Ref is a place in a table of entries.
type Ref = int32

// Zero stands for the entries that are not stored.
const Zero Ref = -1

// A Cell is a stored entry of a row.
type Cell struct {
	Col int32
	Ref Ref
}

// pageRows is how many rows share an allocation. Pages let a matrix grow without ever being copied.
const pageRows = 1024

type page struct {
	start []int // of each row in cells, and then their end
	cells []Cell
}

// A Pattern is a matrix without its table. It is immutable, so matrices share it.
type Pattern struct {
	Rows, Cols int
	pages      []page
	stored     int
}

// A Matrix is immutable. Each item of its table is in use. Two of them may be equal.
type Matrix[T any] struct {
	*Pattern
	Table []T
}

// Stored returns the number of cells.
func (p *Pattern) Stored() int { return p.stored }

// Row returns the cells of a row by ascending column. The caller must not change them.
func (p *Pattern) Row(i int) []Cell {
	page, k := &p.pages[uint(i)/pageRows], uint(i)%pageRows
	if page.start == nil {
		return nil
	}
	return page.cells[page.start[k]:page.start[k+1]]
}

// Find returns the entry at a place, counted from 0.
func (p *Pattern) Find(i, j int) Ref {
	row := p.Row(i)
	k, found := slices.BinarySearchFunc(row, j, func(c Cell, j int) int { return int(c.Col) - j })
	if !found {
		return Zero
	}
	return row[k].Ref
}

// Allow fails unless a matrix with so many rows, columns and cells is within the limits. It counts as
// many entries as it has cells, and at least as many as one row and one column have.
func Allow(m *work.Meter, rows, cols, cells float64) {
	const bytesPerItem = 8
	work.Within(max(rows+cols-1, cells), m.Limits().Entries, "entries", "the number of entries")
	if max(rows, cols, cells) > math.MaxInt32 {
		work.FailAs(work.ErrLimit, "a matrix has at most %d rows, columns and nonzero entries", math.MaxInt32)
	}
	m.Reserve((rows + cells) * bytesPerItem)
}

// Transpose returns the transposed pattern, for the same table.
func (p *Pattern) Transpose(m *work.Meter) *Pattern {
	Allow(m, float64(p.Cols), float64(p.Rows), float64(p.stored))
	next := make([]int, p.Cols)
	for i := range p.Rows {
		for _, c := range p.Row(i) {
			next[c.Col]++
		}
	}
	t := &Pattern{Rows: p.Cols, Cols: p.Rows, stored: p.stored}
	for counts := range slices.Chunk(next, pageRows) {
		m.Check()
		start := make([]int, len(counts)+1)
		for k, n := range counts {
			start[k+1], counts[k] = start[k]+n, start[k]
		}
		t.pages = append(t.pages, page{start, make([]Cell, start[len(counts)])})
	}
	for i := range p.Rows {
		m.Check()
		for _, c := range p.Row(i) {
			t.pages[c.Col/pageRows].cells[next[c.Col]] = Cell{int32(i), c.Ref}
			next[c.Col]++
		}
	}
	return t
}

// Mirrors reports whether a square pattern is symmetric, and each entry on or above the diagonal matches its
// mirror image.
func (p *Pattern) Mirrors(m *work.Meter, match func(upper, lower Ref) bool) bool {
	// The cells of a row that lie below the diagonal are met in their order, as the rows above it go by.
	next := make([]int32, p.Rows)
	for i := range p.Rows {
		m.Check()
		for _, c := range p.Row(i)[next[i]:] {
			mirror, k := p.Row(int(c.Col)), next[c.Col]
			if int(c.Col) < i || int(k) == len(mirror) || int(mirror[k].Col) != i || !match(c.Ref, mirror[k].Ref) {
				return false
			}
			next[c.Col]++
		}
	}
	return true
}
