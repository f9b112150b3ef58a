package quantum

import (
	"encoding/binary"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A reach is H as a sparse matrix, on the states that the perturbation reaches from state 0. They come by the order
// at which they are first reached, which is their distance.
type reach struct {
	Start
	keys     []string
	distance []int
	// columns[n][j] has the cells of column j of the term of order n, which refer to tables[n].
	columns [][][]sparse.Cell
	tables  []*table
	// gaps has the distinct differences from the energy of state 0, and gapOf the place there for each state.
	gaps  []scalar.Scalar
	gapOf []int
	cut   bool // whether a state was left out
}

func pack(key []byte, s state) []byte {
	for _, level := range s {
		key = binary.AppendVarint(key, int64(level))
	}
	return key
}

// hashOf is linear in the level, so that a hop changes the hash of a state by a sum over its own few modes.
func hashOf(place, level int) uint64 {
	x := uint64(place+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return (x ^ x>>29) * uint64(level)
}

func (r *reach) unpack(s state, i int) state {
	key := []byte(r.keys[i])
	for s = s[:0]; len(key) > 0; {
		level, n := binary.Varint(key)
		s, key = append(s, int(level)), key[n:]
	}
	return s
}

func (p Start) action(n int) (*action, *table) {
	x, amplitudes := newAction(p.Ring, p.Terms[n].Terms, p.Modes, p.Occupations), &table{a: p.Ring.A}
	x.amplitude = func(h *hop, s state) int32 { return amplitudes.place(x.value(h, s)) }
	return x, amplitudes
}

// explore finds the states within some distance, and the couplings between them that act by the last order.
func (p Start) explore(depth int) *reach {
	meter, order := p.Ring.A.Meter(), len(p.Terms)-1
	r := &reach{Start: p, columns: make([][][]sparse.Cell, order+1)}
	actions := make([]*action, order+1)
	for n := range actions {
		x, amplitudes := p.action(n)
		actions[n], r.tables = x, append(r.tables, amplitudes)
	}
	// A state that is found may yet be found by a shorter way, so it waits by its distance.
	waiting := make([][]int32, depth+1)
	s, key, stored := make(state, len(p.Modes)), []byte(nil), 0
	places := map[uint64]int32{}
	find := func(hash uint64, distance int) int32 {
		i, known := places[hash]
		if known || distance <= depth { // most steps from the edge lead nowhere, and need no key
			key = pack(key[:0], s)
		}
		for known && r.keys[i] != string(key) {
			hash++
			i, known = places[hash]
		}
		switch {
		case known && r.distance[i] <= distance:
			return i
		case distance > depth:
			r.cut = true
			return -1
		case !known:
			i = int32(len(r.keys))
			work.Within(float64(i), meter.Limits().Entries, "entries", "the number of states that are reached")
			r.keys, r.distance = append(r.keys, string(key)), append(r.distance, 0)
			places[hash] = i
		}
		r.distance[i], waiting[distance] = distance, append(waiting[distance], i)
		return i
	}
	find(0, 0)
	var column []sparse.Cell
	// couple finds the columns of a state in the terms of some orders.
	couple := func(j int32, first, last int) {
		if first > last {
			return
		}
		s = r.unpack(s, int(j))
		var hash uint64
		for place, level := range s {
			hash += hashOf(place, level)
		}
		for n := first; n <= last; n++ {
			if actions[n].hops == nil {
				continue
			}
			column = column[:0]
			actions[n].each(s, func(h *hop, ref int32) {
				h.move(s, 1)
				moved := hash
				for k, f := range h.factors {
					moved += hashOf(h.places[k], f.Shift())
				}
				if i := find(moved, r.distance[j]+n); i >= 0 {
					column = append(column, sparse.Cell{Col: i, Ref: ref})
				}
				h.move(s, -1)
			})
			for len(r.columns[n]) <= int(j) {
				r.columns[n] = append(r.columns[n], nil)
			}
			r.columns[n][j], stored = slices.Clone(column), stored+len(column)
		}
		sparse.Allow(meter, 0, 0, float64(stored))
	}
	for distance := range waiting {
		for _, j := range waiting[distance] {
			if r.distance[j] == distance {
				couple(j, 1, depth-distance)
			}
		}
	}
	// A step that goes beyond the depth finds no state, but may end at one that a shorter way has found by now.
	for j, distance := range r.distance {
		couple(int32(j), depth-distance+1, order-distance)
	}
	r.findGaps(actions[0])
	return r
}

func (r *reach) findGaps(h0 *action) {
	a, known := r.Ring.A, map[string]int{}
	var s state
	var refs []int32
	var key []byte
	for i := range r.keys {
		s, refs, key = r.unpack(s, i), refs[:0], key[:0]
		h0.each(s, func(_ *hop, ref int32) { refs = append(refs, ref) })
		slices.Sort(refs)
		for _, ref := range refs {
			key = binary.AppendUvarint(key, uint64(ref))
		}
		place, seen := known[string(key)]
		if !seen {
			parts := []scalar.Scalar{a.Neg(r.Energy())}
			for _, ref := range refs {
				parts = append(parts, r.tables[0].items[ref])
			}
			gap := a.Sum(parts)
			if a.IsZero(gap) {
				gap = scalar.Scalar{}
			}
			place, r.gaps = len(r.gaps), append(r.gaps, gap)
			known[string(key)] = place
		}
		r.gapOf = append(r.gapOf, place)
	}
}

// rows returns the terms by their rows.
func (r *reach) rows() [][][]sparse.Cell {
	all := make([][][]sparse.Cell, len(r.columns))
	for n, columns := range r.columns {
		if columns == nil {
			continue
		}
		counts, total := make([]int, len(r.keys)), 0
		for _, column := range columns {
			for _, c := range column {
				counts[c.Col]++
			}
			total += len(column)
		}
		room := make([]sparse.Cell, total)
		for _, count := range counts {
			all[n], room = append(all[n], room[:0:count]), room[count:]
		}
		for j, column := range columns {
			r.Ring.A.Meter().Check()
			for _, c := range column {
				all[n][c.Col] = append(all[n][c.Col], sparse.Cell{Col: int32(j), Ref: c.Ref})
			}
		}
	}
	return all
}

// wayBack returns for each state the least order at which it acts on one with no gap. That is at most one more than
// the last order.
func (r *reach) wayBack(rows [][][]sparse.Cell) []int {
	order := len(rows) - 1
	back, waiting := make([]int, len(r.keys)), make([][]int32, order+1)
	for i := range back {
		back[i] = order + 1
		if r.gaps[r.gapOf[i]].IsPlainZero() {
			back[i], waiting[0] = 0, append(waiting[0], int32(i))
		}
	}
	for distance := range waiting {
		for _, i := range waiting[distance] {
			r.Ring.A.Meter().Check()
			for n := 1; n <= order-distance; n++ {
				if rows[n] == nil {
					continue
				}
				for _, c := range rows[n][i] {
					if distance+n < back[c.Col] {
						back[c.Col], waiting[distance+n] = distance+n, append(waiting[distance+n], c.Col)
					}
				}
			}
		}
	}
	return back
}

// occupations returns those of a state that differ from the start's.
func (r *reach) occupations(i int) operator.Occupations {
	at := operator.Occupations{}
	for place, level := range r.unpack(nil, i) {
		if level != 0 {
			at[r.Modes[place].Symbol] = r.Ring.A.Add(r.Occupations[place], scalar.Int(level))
		}
	}
	return at
}
