package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
)

// A loop that sets entries one by one must not copy the matrix each time. So an assignment only adds to a log,
// which the old and the new value share: each knows how much of it is its own. The edits are worked into the
// compressed rows when the whole matrix is next read.

type editLog struct {
	ring  sparse.Ring[Value]
	edits []edit
	last  map[int]int // for a row, the place of its latest edit, from 1
}

type edit struct {
	col      int
	value    Value
	previous int // of the same row, from 1
}

// editsOf returns the edits of a row, oldest first.
func (s *Sparse) editsOf(row int) (edits []edit) {
	if s.log == nil {
		return nil
	}
	for k := s.log.last[row]; k > 0; k = s.log.edits[k-1].previous {
		if k <= s.edits {
			edits = append(edits, s.log.edits[k-1])
		}
	}
	slices.Reverse(edits)
	return edits
}

// At returns the entry at a place, counted from 0.
func (s *Sparse) At(i, j int) Value {
	if s.log != nil {
		for k := s.log.last[i]; k > 0; k = s.log.edits[k-1].previous {
			if edit := &s.log.edits[k-1]; k <= s.edits && edit.col == j {
				return edit.value
			}
		}
	}
	if ref := s.base.Find(i, j); ref != sparse.Zero {
		return s.base.Table[ref]
	}
	return Int(0)
}

// WithEntry returns the matrix with another entry at a place, counted from 0. It is a List if the entry keeps the
// way it was written, and the matrix is small enough for that.
func (e *Env) WithEntry(s *Sparse, i, j int, v Value) Value {
	if e.IsWritten(v) {
		if s.size() <= mostKept && s.fits() {
			rows := s.Dense()
			rows[i].(List)[j] = v
			return rows
		}
		e.Forget(0)
		v = Bare(v)
	}
	if isExactZero(v) && isExactZero(s.At(i, j)) {
		return s
	}
	// Another value may have gone on with the log. And one that is long would cost more than the rows do.
	room := min(s.base.Stored()+s.base.Rows, int(e.Meter().Limits().Entries)-s.base.Stored())
	if s.log != nil && (s.edits < len(s.log.edits) || s.edits >= room) {
		s.stored()
	}
	log := s.log
	if log == nil {
		log = &editLog{ring: e.EntryRing(), last: map[int]int{}}
	}
	log.edits = append(log.edits, edit{j, v, log.last[i]})
	log.last[i] = len(log.edits)
	return &Sparse{meter: s.meter, base: s.base, log: log, edits: len(log.edits)}
}

// stored returns the compressed rows, with the edits made.
func (s *Sparse) stored() Stored {
	if s.log == nil {
		return s.base
	}
	b := sparse.NewBuilder(s.log.ring, s.base.Rows, s.base.Cols)
	refs := b.InternAll(s.base.Table)
	for i := range s.base.Rows {
		var latest map[int]Value
		if edits := s.editsOf(i); edits != nil {
			latest = make(map[int]Value, len(edits))
			for _, edit := range slices.Backward(edits) {
				if latest[edit.col] == nil {
					latest[edit.col] = edit.value
					b.Put(edit.col, edit.value)
				}
			}
		}
		for _, c := range s.base.Row(i) {
			if latest[int(c.Col)] == nil {
				b.PutRef(int(c.Col), refs[c.Ref])
			}
		}
		b.EndRow()
	}
	s.base, s.log, s.edits = b.Matrix(), nil, 0
	return s.base
}
