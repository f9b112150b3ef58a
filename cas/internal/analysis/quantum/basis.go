package quantum

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Basis is the states of some modes, with the first mode slowest. Occupations rise, and Sz falls.
type Basis struct {
	Modes []*operator.Mode
	// low and size give the levels of each mode.
	low, size []int
	// particles is the number of bosons and fermions in each state, or -1 for any.
	particles int
	// count[i][p] is the number of states of the modes from i on, with p particles.
	count [][]float64
}

// NewBasis takes the highest occupation of each boson or rotor, and a number of particles or -1.
func NewBasis(m *work.Meter, modes []*operator.Mode, cutoffs []int, particles int) *Basis {
	b := &Basis{Modes: modes, particles: particles, low: make([]int, len(modes))}
	for i, mode := range modes {
		size := mode.States()
		if size == 0 {
			work.Within(float64(cutoffs[i]), m.Limits().Entries, "entries", "the cutoff")
			size = cutoffs[i] + 1
		}
		if mode.Kind == operator.Rotor {
			b.low[i], size = -cutoffs[i], 2*cutoffs[i]+1
		}
		b.size = append(b.size, size)
	}
	totals := max(particles, 0) + 1
	work.Within(float64(totals)*float64(len(modes)), m.Limits().Entries, "entries", "the number of particles")
	b.count = make([][]float64, len(modes)+1)
	b.count[len(modes)] = make([]float64, totals)
	b.count[len(modes)][0] = 1
	for i := len(modes) - 1; i >= 0; i-- {
		b.count[i] = make([]float64, totals)
		for p := range totals {
			m.Check()
			if !b.counts(i) {
				b.count[i][p] = float64(b.size[i]) * b.count[i+1][p]
				continue
			}
			for level := range min(p+1, b.size[i]) {
				b.count[i][p] += b.count[i+1][p-level]
			}
		}
	}
	n := math.Min(b.count[0][totals-1], math.MaxFloat64)
	sparse.Allow(m, n, n, 0)
	return b
}

// counts reports whether the quanta of a mode are among the particles that are counted.
func (b *Basis) counts(i int) bool {
	return b.particles >= 0 && (b.Modes[i].Kind == operator.Boson || b.Modes[i].Kind == operator.Fermion)
}

// Len returns the number of states.
func (b *Basis) Len() int { return int(b.count[0][max(b.particles, 0)]) }

// level returns the one that a mode has at some place in its order, and the other way round but for a rotor.
func (b *Basis) level(i, place int) int {
	if b.Modes[i].Kind == operator.Spin {
		return b.size[i] - 1 - place
	}
	return place + b.low[i]
}

// each visits the states in order. It reuses the slice.
func (b *Basis) each(visit func(s state)) {
	s := make(state, len(b.Modes))
	var fill func(i, left int)
	fill = func(i, left int) {
		if i == len(s) {
			visit(s)
			return
		}
		for place := range b.size[i] {
			rest := left
			if b.counts(i) {
				rest -= place
			}
			if rest < 0 {
				return
			}
			if b.count[i+1][rest] > 0 {
				s[i] = b.level(i, place)
				fill(i+1, rest)
			}
		}
	}
	fill(0, max(b.particles, 0))
}

// Occupations returns the distinct values that some number operators take together, as far as their modes are listed.
func (b *Basis) Occupations(m *work.Meter, numbers []string) (all []operator.Occupations) {
	var places []int
	for i, mode := range b.Modes {
		if slices.Contains(numbers, mode.Symbol) {
			places = append(places, i)
		}
	}
	seen, key := map[string]bool{}, []byte(nil)
	b.each(func(s state) {
		m.Check()
		key = key[:0]
		for _, i := range places {
			key = pack(key, s[i:i+1])
		}
		if !seen[string(key)] {
			at := operator.Occupations{}
			for _, i := range places {
				at[b.Modes[i].Symbol] = scalar.FromRat(b.Modes[i].Occupation(s[i]))
			}
			seen[string(key)], all = true, append(all, at)
		}
	})
	return all
}

// target returns the index of the state that a hop leads to from another, or -1 if that is not in the basis.
func (b *Basis) target(s state, index int, h *hop) int {
	gained := 0
	for k, f := range h.factors {
		i := h.places[k]
		if level := s[i] + f.Shift() - b.low[i]; level < 0 || level >= b.size[i] {
			return -1
		}
		if b.counts(i) {
			gained += f.Shift()
		}
		index += (b.level(i, f.Shift()) - b.level(i, 0)) * int(b.count[i+1][0])
	}
	switch {
	case gained != 0:
		return -1
	case b.particles < 0:
		return index
	}
	h.move(s, 1)
	defer h.move(s, -1)
	index, left := 0, b.particles
	for i, level := range s {
		if !b.counts(i) {
			index += b.level(i, level-2*b.low[i]) * int(b.count[i+1][left])
			continue
		}
		for lower := range level {
			index += int(b.count[i+1][left-lower])
		}
		left -= level
	}
	return index
}

// Columns calls visit with the elements in each column of a matrix in turn, as places in a table that only grows. The
// terms act on no other modes, but their coefficients may hold the numbers of others. A row may come more than once.
func (b *Basis) Columns(r operator.Ring, terms []operator.Term, visit func(cells []sparse.Cell, table []scalar.Scalar)) {
	base := make([]scalar.Scalar, len(b.Modes))
	for i, m := range b.Modes {
		base[i] = scalar.FromRat(m.Occupation(0))
	}
	x, amplitudes := newAction(r, slices.Clone(terms), b.Modes, base), &table{a: r.A}
	x.amplitude = func(h *hop, s state) int32 {
		weight := number.Int(1)
		for i, f := range h.factors {
			level := s[h.places[i]]
			if end := level + f.Shift() - b.low[h.places[i]]; end < 0 || end >= b.size[h.places[i]] {
				return -1
			}
			weight = weight.Mul(f.Weight(level))
		}
		return amplitudes.place(r.A.Mul(x.value(h, s), r.A.Sqrt(scalar.FromRat(weight))))
	}
	var cells []sparse.Cell
	index := 0
	b.each(func(s state) {
		cells = cells[:0]
		x.each(s, func(h *hop, ref int32) {
			if row := b.target(s, index, h); row >= 0 {
				cells = append(cells, sparse.Cell{Col: int32(row), Ref: ref})
			}
		})
		visit(cells, amplitudes.items)
		index++
	})
}
