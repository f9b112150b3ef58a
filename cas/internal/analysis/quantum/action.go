package quantum

import (
	"encoding/binary"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A state has a level for each mode in some list. Level 0 is an occupation that is chosen for the mode.
type state = []int

// A hop is some terms of an operator that shift the same modes alike, and depend on the same ones. A lattice has
// millions of states, but a hop sees few modes, so its amplitude is computed once for each of their occupations.
type hop struct {
	terms   []operator.Term
	factors []operator.Factor // the first term's, with their modes at places
	places  []int
	support []int // the places that the amplitude depends on
	odd     []int // the places of the fermions that it moves
	// flipped is the sign of applying its fermions in the order of the list of modes.
	flipped bool

	tabled []int32 // amplitudes from 1 on, if the support has only finite modes
	others map[string]int32
}

// An action applies an operator to states of some modes.
type action struct {
	ring  operator.Ring
	modes []*operator.Mode
	base  []scalar.Scalar // the occupations at level 0
	hops  []*hop
	// amplitude gives the place in a table of what a hop gives a state, or -1 for 0. The next place has its negative.
	amplitude func(h *hop, s state) int32

	anyOdd bool
	parity []bool
	key    []byte
}

// mostTabled bounds the occupations of a hop that get a slice, and not a map.
const mostTabled = 1 << 10

// newAction takes terms whose factors are all in the modes.
func newAction(r operator.Ring, terms []operator.Term, modes []*operator.Mode, base []scalar.Scalar) *action {
	x := &action{ring: r, modes: modes, base: base, parity: make([]bool, len(modes))}
	places, hops := map[string]int{}, map[string]*hop{}
	for i, m := range modes {
		places[m.Symbol] = i
	}
	for _, t := range terms {
		h := &hop{factors: t.Factors}
		for _, f := range t.Factors {
			place := places[f.Mode.Symbol]
			h.places = append(h.places, place)
			if f.Mode.Kind == operator.Fermion && f.Shift() != 0 {
				for _, later := range h.odd { // in the product, though this one acts first
					h.flipped = h.flipped != (place < later)
				}
				h.odd, x.anyOdd = append(h.odd, place), true
			}
		}
		h.support = slices.Clone(h.places)
		for _, symbol := range operator.Numbers(r.A, t.Coeff) {
			if place, listed := places[symbol]; listed {
				h.support = append(h.support, place)
			}
		}
		slices.Sort(h.support)
		h.support = slices.Compact(h.support)
		key := []byte(operator.ShiftKey(t.Factors))
		for _, place := range h.support {
			key = binary.AppendUvarint(append(key, 1), uint64(place))
		}
		if hops[string(key)] == nil {
			hops[string(key)], x.hops = h, append(x.hops, h)
			x.makeRoom(h)
		}
		hops[string(key)].terms = append(hops[string(key)].terms, t)
	}
	return x
}

// A finite mode is never further than its number of states from level 0, in either direction.
func (x *action) makeRoom(h *hop) {
	size := 1
	for _, place := range h.support {
		if size *= 2 * x.modes[place].States(); size == 0 || size > mostTabled {
			h.others = map[string]int32{}
			return
		}
	}
	h.tabled = make([]int32, size)
}

// value returns what a hop gives a state in the basis a†ⁿ|0>, apart from the sign of the fermions.
func (x *action) value(h *hop, s state) scalar.Scalar {
	a, at := x.ring.A, operator.Occupations{}
	for _, place := range h.support {
		at[x.modes[place].Symbol] = a.Add(x.base[place], scalar.Int(s[place]))
	}
	for i, f := range h.factors {
		if n := f.Mode.States(); n > 0 && max(s[h.places[i]]+f.Shift(), -s[h.places[i]]-f.Shift()) >= n {
			return scalar.Scalar{} // which only a symbolic occupation would not show
		}
	}
	parts := make([]scalar.Scalar, len(h.terms))
	for i, t := range h.terms {
		parts[i] = x.ring.Amplitude(t, at)
	}
	return a.Sum(parts)
}

func (x *action) cached(h *hop, s state) int32 {
	if h.tabled != nil {
		index := 0
		for _, place := range h.support {
			n := x.modes[place].States()
			index = index*2*n + s[place] + n
		}
		if h.tabled[index] == 0 {
			h.tabled[index] = x.amplitude(h, s) + 2
		}
		return h.tabled[index] - 2
	}
	x.key = x.key[:0]
	for _, place := range h.support {
		x.key = binary.AppendVarint(x.key, int64(s[place]))
	}
	ref, known := h.others[string(x.key)]
	if !known {
		ref = x.amplitude(h, s)
		h.others[string(x.key)] = ref
	}
	return ref
}

// each visits the hops that do not annihilate a state, with the places of their signed amplitudes.
//
// The signs count the levels of the fermions, and not their occupations. Where those differ, that changes the sign of
// some basis states.
func (x *action) each(s state, visit func(h *hop, ref int32)) {
	x.ring.A.Meter().Check()
	if x.anyOdd {
		odd := false
		for place, m := range x.modes {
			x.parity[place] = odd
			odd = odd != (m.Kind == operator.Fermion && s[place] != 0)
		}
	}
	for _, h := range x.hops {
		ref := x.cached(h, s)
		if ref < 0 {
			continue
		}
		negative := h.flipped
		for _, place := range h.odd {
			negative = negative != x.parity[place]
		}
		if negative {
			ref++
		}
		visit(h, ref)
	}
}

// move applies the shifts of a hop to a state, or undoes them if the direction is -1.
func (h *hop) move(s state, direction int) {
	for i, f := range h.factors {
		s[h.places[i]] += direction * f.Shift()
	}
}

// A table lists amplitudes, each followed by its negative.
type table struct {
	a      *scalar.Algebra
	items  []scalar.Scalar
	places map[string]int32
}

func (t *table) place(c scalar.Scalar) int32 {
	if t.a.IsZero(c) {
		return -1
	}
	key := c.Key()
	ref, known := t.places[key]
	if !known {
		if t.places == nil {
			t.places = map[string]int32{}
		}
		ref = int32(len(t.items))
		t.places[key], t.items = ref, append(t.items, c, t.a.Neg(c))
	}
	return ref
}
