package sparse

import (
	"encoding/binary"

	"github.com/laurent/laurent/cas/internal/work"
)

// Blocks is a partition of the states of a square matrix. Blocks are numbered by their first states.
type Blocks struct {
	of     []int32 // the block of each state
	place  []int32 // of each state in its block
	start  []int32 // of each block in states, and then their end
	states []int
}

// Components returns the connected components of the graph whose edges are the cells, in either direction.
// If links is not nil, it says which items of the table count. The states that are joined count as coupled too.
func Components(m *work.Meter, p *Pattern, links []bool, joined ...int) *Blocks {
	// In this union-find forest, the root of a tree is its least state.
	parent := make([]int32, p.Rows)
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	join := func(i, j int32) {
		x, y := root(i), root(j)
		parent[max(x, y)] = min(x, y)
	}
	for _, i := range joined {
		join(int32(joined[0]), int32(i))
	}
	for i := range p.Rows {
		m.Check()
		for _, c := range p.Row(i) {
			if links == nil || links[c.Ref] {
				join(int32(i), c.Col)
			}
		}
	}
	b := &Blocks{of: make([]int32, p.Rows), place: make([]int32, p.Rows), start: []int32{0},
		states: make([]int, p.Rows)}
	for i := range b.of {
		if first := root(int32(i)); int(first) < i {
			b.of[i] = b.of[first]
		} else {
			b.of[i], b.start = int32(len(b.start)-1), append(b.start, 0)
		}
		b.place[i] = b.start[b.of[i]+1]
		b.start[b.of[i]+1]++
	}
	for k := 1; k < len(b.start); k++ {
		b.start[k] += b.start[k-1]
	}
	for i := range b.of {
		b.states[b.start[b.of[i]]+b.place[i]] = i
	}
	return b
}

// Len returns the number of blocks.
func (b *Blocks) Len() int { return len(b.start) - 1 }

// Of returns the block of a state, and its place there.
func (b *Blocks) Of(state int) (block, place int) { return int(b.of[state]), int(b.place[state]) }

// States returns those of a block, ascending. The caller must not change them.
func (b *Blocks) States(block int) []int {
	return b.states[b.start[block]:b.start[block+1]:b.start[block+1]]
}

// Key returns a string that only equal blocks share. If classes is not nil, it replaces each item of the table,
// and those that it replaces by Zero are left out.
func (b *Blocks) Key(p *Pattern, block int, classes []Ref) string {
	var room [32]byte
	key := room[:0]
	for _, i := range b.States(block) {
		for _, c := range p.Row(i) {
			if classes != nil {
				c.Ref = classes[c.Ref]
			}
			if c.Ref != Zero {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(b.place[c.Col])+1), uint64(c.Ref))
			}
		}
		key = append(key, 0)
	}
	return string(key)
}
