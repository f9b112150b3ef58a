package poly

import (
	"math/bits"
	"slices"
)

// A table numbers monomials from 1 in the order of their arrival, by open addressing.
type table struct {
	entries   []entry // a power of two of them, at most half in use
	monomials []uint64
	words     int
	spare     []entry
}

// An entry's key is the monomial itself if that is one word, and otherwise its hash.
type entry struct{ key, number uint64 }

const goldenRatio = 0x9e3779b97f4a7c15

func (t *table) reset(words, room int) {
	t.words, t.monomials, t.entries = words, t.monomials[:0], t.entries[:0]
	t.reserve(room)
}

func (t *table) len() int { return len(t.monomials) / t.words }

func (t *table) monomial(number uint64) []uint64 {
	return t.monomials[int(number-1)*t.words:][:t.words]
}

func home(key uint64, size int) uint64 {
	at, _ := bits.Mul64((key^key>>32)*goldenRatio, uint64(size))
	return at
}

// reserve makes room for n more monomials, and reports whether the table grew.
func (t *table) reserve(n int) bool {
	need := 2 * (t.len() + n)
	if need <= len(t.entries) {
		return false
	}
	size := 1 << bits.Len(uint(need))
	old := t.entries
	t.entries, t.spare = extend(t.spare[:cap(t.spare)], size)[:size], old
	clear(t.entries)
	for _, e := range old {
		if e.number != 0 {
			at := home(e.key, size)
			for t.entries[at].number != 0 {
				at = (at + 1) & uint64(size-1)
			}
			t.entries[at] = e
		}
	}
	return true
}

// locate sets offsets[k] to stride times the index of the product of x and the k-th of ys.
func (t *table) locate(offsets, x, ys []uint64, stride uint64) {
	if t.words > 1 {
		t.locateLong(offsets, x, ys, stride)
		return
	}
	entries, first := t.entries, x[0]
	for k, y := range ys[:len(offsets)] {
		key := first + y
		at := home(key, len(entries))
		for entries[at].key != key && entries[at].number != 0 {
			at = (at + 1) & uint64(len(entries)-1)
		}
		if entries[at].number == 0 {
			t.monomials = append(t.monomials, key)
			entries[at] = entry{key, uint64(len(t.monomials))}
		}
		offsets[k] = (entries[at].number - 1) * stride
	}
}

func (t *table) locateLong(offsets, x, ys []uint64, stride uint64) {
	for k := range offsets {
		var key uint64
		end := len(t.monomials)
		for w, e := range x {
			e += ys[k*t.words+w]
			t.monomials = append(t.monomials, e)
			key = (key ^ key>>29 + e ^ e>>32) * goldenRatio
		}
		at := home(key, len(t.entries))
		for e := t.entries[at]; e.number != 0; e = t.entries[at] {
			if e.key == key && slices.Equal(t.monomial(e.number), t.monomials[end:]) {
				t.monomials = t.monomials[:end]
				break
			}
			at = (at + 1) & uint64(len(t.entries)-1)
		}
		if t.entries[at].number == 0 {
			t.entries[at] = entry{key, uint64(t.len())}
		}
		offsets[k] = (t.entries[at].number - 1) * stride
	}
}

// sorted returns the entries in falling order of their monomials. The table must then be reset.
func (t *table) sorted() []entry {
	n := t.len()
	return fallingOrder(t.monomials, t.words, t.entries[:n], t.entries[n:2*n])
}
