package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Sparse is a large matrix that is mostly zeros. To the user it is the list of its rows, and AsList makes that
// list, within the limits. Code that can do without it asks for AsSparse, Items or Contents first.
//
// No entry of it keeps the way it was written, since equal entries share their storage.
type Sparse struct {
	meter *work.Meter
	base  Stored
	// The first so many edits of the log have been made to the base.
	log   *editLog
	edits int
}

// Stored is a matrix of entries, by compressed rows.
type Stored = sparse.Matrix[Value]

// mostDense is the number of entries up to which a matrix is always a List.
const mostDense = 4096

// entryRing is the arithmetic of entries, for package sparse.
type entryRing struct{ *Env }

// EntryRing returns the arithmetic of entries of any kind.
func (e *Env) EntryRing() sparse.Ring[Value] { return entryRing{e} }

func (entryRing) Zero() Value { return Int(0) }

func (entryRing) IsZero(v Value) bool { return isExactZero(v) && writtenOf(v) == nil }

func (entryRing) Key(v Value) any {
	x, ok := v.(scalar.Scalar)
	if !ok {
		return v // the other kinds are pointers
	}
	// A small rational is its own key, and a long expression is not worth writing out.
	if q, rational := x.Rat(); rational && (q.BitLen() < 63 || q.BitLen() > 1024) || x.Size() > 64 {
		return v
	}
	return x.Key()
}

func (r entryRing) Dot(u, v []Value) Value {
	if len(u) == 1 {
		return r.Mul(u[0], v[0])
	}
	xs, leftExact := AsVector(List(u))
	ys, rightExact := AsVector(List(v))
	if leftExact && rightExact {
		return OfScalar(r.bounded(r.Alg.Dot(xs, ys)))
	}
	return r.dot(u, v)
}

// NewMatrix starts a matrix whose entries are put row by row. Env.MatrixOf makes a value of the result:
//
//	b := e.NewMatrix(rows, cols)
//	for range rows { b.Put(col, entry); ...; b.EndRow() }
//	return e.MatrixOf(b.Matrix())
func (e *Env) NewMatrix(rows, cols int) *sparse.Builder[Value] {
	return sparse.NewBuilder(e.EntryRing(), rows, cols)
}

// MatrixOf returns a matrix as a value: a List if it is small or rather full, and otherwise a *Sparse.
func (e *Env) MatrixOf(m Stored) Value {
	s := &Sparse{meter: e.Meter(), base: m}
	anyWritten := slices.ContainsFunc(m.Table, e.IsWritten)
	if s.fits() && (!isMostlyZero(s.size(), m.Stored()) || anyWritten && s.size() <= mostKept) {
		return s.Dense()
	}
	if anyWritten {
		e.Forget(0)
		s.base = sparse.Map(e.EntryRing(), m, Bare)
	}
	return s
}

func isMostlyZero(size float64, stored int) bool {
	return size > mostDense && 4*float64(stored) <= size
}

// IsMostlyZero reports whether v is a matrix that is worth storing sparsely, whether it is or not.
func IsMostlyZero(v Value) bool {
	if isSparse(v) {
		return true
	}
	rows, cols, _ := Shape(v)
	stored := 0
	for i := range rows {
		for _, x := range Bare(Bare(v).(List)[i]).(List) {
			if !isExactZero(x) {
				stored++
			}
		}
	}
	return isMostlyZero(float64(rows)*float64(cols), stored)
}

// AsSparse returns v if it is stored sparsely.
func AsSparse(v Value) (*Sparse, bool) {
	s, ok := Bare(v).(*Sparse)
	return s, ok
}

// Stored returns a value that has a Shape by compressed rows, however it is kept.
func (e *Env) Stored(v Value) Stored {
	if s, ok := AsSparse(v); ok {
		return s.stored()
	}
	rows, cols, _ := Shape(v)
	b := e.NewMatrix(rows, cols)
	for _, row := range Bare(v).(List) {
		for j, x := range Bare(row).(List) {
			b.Put(j, x)
		}
		b.EndRow()
	}
	return b.Matrix()
}

// Blocks returns the matrix that is made of rows of blocks, whose sizes fit.
func (e *Env) Blocks(grid [][]Stored) Value {
	height, width := 0, 0
	for _, row := range grid {
		height += row[0].Rows
	}
	for _, part := range grid[0] {
		width += part.Cols
	}
	b := e.NewMatrix(height, width)
	for _, parts := range grid {
		refs := make([][]sparse.Ref, len(parts))
		for j, part := range parts {
			refs[j] = b.InternAll(part.Table)
		}
		for k := range parts[0].Rows {
			left := 0
			for j, part := range parts {
				b.PutRow(left, part.Row(k), refs[j])
				left += part.Cols
			}
			b.EndRow()
		}
	}
	return e.MatrixOf(b.Matrix())
}

// Eye returns the identity matrix.
func (e *Env) Eye(n int) Value {
	b := e.NewMatrix(n, n)
	one := b.Intern(Int(1))
	for i := range n {
		b.PutRef(i, one)
		b.EndRow()
	}
	return e.MatrixOf(b.Matrix())
}

func (s *Sparse) size() float64 { return float64(s.base.Rows) * float64(s.base.Cols) }

// fits reports whether the limits allow the matrix as a List.
func (s *Sparse) fits() bool {
	limits := s.meter.Limits()
	return s.size() <= float64(limits.Entries) && s.size()*bytesPerEntry <= float64(limits.Memory)
}

// Dense returns the rows, and fails if all their entries are more than the limits allow.
func (s *Sparse) Dense() List { return s.filled(Int(0)) }

func (s *Sparse) allowFilled() {
	work.Within(s.size(), s.meter.Limits().Entries, "entries",
		"this needs "+Describe(s)+" with all its zeros, so the number of entries")
	s.meter.Reserve(s.size() * bytesPerEntry)
}

// filled returns the rows, with a value for the entries that are not stored.
func (s *Sparse) filled(blank Value) List {
	s.allowFilled()
	rows := make(List, s.base.Rows)
	for i := range rows {
		s.meter.Check()
		rows[i] = s.row(i, blank)
	}
	return rows
}

// Row returns a row, counted from 0.
func (s *Sparse) Row(i int) List { return s.row(i, Int(0)) }

func (s *Sparse) row(i int, blank Value) List {
	row := slices.Repeat(List{blank}, s.base.Cols)
	for _, c := range s.base.Row(i) {
		row[c.Col] = s.base.Table[c.Ref]
	}
	for _, edit := range s.editsOf(i) {
		row[edit.col] = edit.value
	}
	return row
}

// IsList reports whether v is a list, or a matrix that stands for one.
func IsList(v Value) bool {
	switch Bare(v).(type) {
	case List, *Sparse:
		return true
	}
	return false
}

// Len returns the length of v if it is a list.
func Len(v Value) (int, bool) {
	if s, ok := AsSparse(v); ok {
		return s.base.Rows, true
	}
	list, ok := asDense(v)
	return len(list), ok
}

// Items is AsList for one item at a time, which never makes the whole of a sparse matrix.
func Items(v Value) (length int, item func(i int) Value, ok bool) {
	if s, ok := AsSparse(v); ok {
		return s.base.Rows, func(i int) Value { return s.Row(i) }, true
	}
	list, ok := Bare(v).(List)
	return len(list), func(i int) Value { return list[i] }, ok
}

// Contents is AsList for a search through nested lists. Of a sparse matrix it gives 0 and the distinct entries.
func Contents(v Value) (List, bool) {
	if s, ok := AsSparse(v); ok {
		return append(List{Int(0)}, s.stored().Table...), true
	}
	return asDense(v)
}

// asDense returns v if it is kept as a List.
func asDense(v Value) (List, bool) {
	list, ok := Bare(v).(List)
	return list, ok
}
