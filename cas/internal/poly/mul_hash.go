package poly

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A sparse product finds the accumulator of each monomial in a hash table. The result is cut into
// ranges of the monomial order, each with a table of its own, for the cache and for the cores.

// rangeProducts is the number of products aimed at in one range.
const rangeProducts = 1 << 17

func (j *job) byHashing() terms {
	for i := range j.pairs {
		p := &j.pairs[i]
		p.aKeys, p.bKeys = p.a.firstWords(), p.b.firstWords()
	}
	lows := j.ranges()
	return j.inParts(len(lows), func(k int, w *workspace) terms {
		high := uint64(math.MaxUint64)
		if k > 0 {
			high = lows[k-1] - 1
		}
		w.table.reset(j.words, min(j.products/len(lows), 2*j.inputs, 1<<12))
		for n := range j.pairs {
			p := &j.pairs[n]
			p.rows(lows[k], high, func(i, from, to int) {
				if w.table.reserve(to - from) {
					j.m.Reserve(float64(8 * len(w.table.entries) * (2 + j.words + j.slotWords())))
				}
				w.slots = extend(w.slots[:cap(w.slots)], to-from)[:to-from]
				w.table.locate(w.slots, p.a.monomial(i), p.b.exps[from*j.words:], uint64(j.radix.places))
				w.reserve(j.radix, w.table.len())
				w.addProducts(j, p, i, from, 0, w.slots)
			})
		}
		out := j.empty(w.table.len())
		for _, e := range w.table.sorted() {
			if w.take(j.radix, int(e.number-1), &out.coeffs) {
				out.exps = append(out.exps, w.table.monomial(e.number)...)
			}
		}
		return out
	})
}

func (t *terms) firstWords() []uint64 {
	if t.words == 1 {
		return t.exps
	}
	keys := make([]uint64, t.len())
	for i := range keys {
		keys[i] = t.exps[i*t.words]
	}
	return keys
}

// ranges returns the least key of each range, falling to 0. They are quantiles of a sample of the
// products. Each range costs a pass over the factors, which bounds their number.
func (j *job) ranges() []uint64 {
	if j.products*j.radix.cost < parallelWork/4 {
		return []uint64{0}
	}
	const samplesPerRange = 16
	n := max(min(j.products*j.radix.places/rangeProducts, j.products/j.inputs/4), 4)
	rng := rand.New(rand.NewPCG(1, 1))
	var sample []uint64
	for i := range j.pairs {
		p := &j.pairs[i]
		share := float64(p.a.len()*p.b.len()) / float64(j.products)
		for range int(share*float64(n*samplesPerRange) + rng.Float64()) {
			sample = append(sample, p.aKeys[rng.IntN(p.a.len())]+p.bKeys[rng.IntN(p.b.len())])
		}
	}
	slices.Sort(sample)
	var lows []uint64
	for i := len(sample) - samplesPerRange; i > 0; i -= samplesPerRange {
		lows = append(lows, sample[i])
	}
	return slices.Compact(append(lows, 0))
}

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

// fallingOrder numbers the monomials from 1 and sorts them, in the space of a and b.
// It is a radix sort on the bytes in which they differ.
func fallingOrder(monomials []uint64, words int, a, b []entry) []entry {
	for i := range a {
		a[i].number = uint64(i + 1)
	}
	for w := words - 1; w >= 0; w-- {
		var varying uint64
		for i := range a {
			a[i].key = ^monomials[int(a[i].number-1)*words+w]
			varying |= a[i].key ^ a[0].key
		}
		if len(a) <= 48 {
			insertionSort(a)
			continue
		}
		for varying != 0 {
			shift := bits.TrailingZeros64(varying)
			varying &^= 0xff << shift
			sortByByte(b, a, uint(shift))
			a, b = b, a
		}
	}
	return a
}

func insertionSort(a []entry) {
	for i, e := range a {
		for ; i > 0 && a[i-1].key > e.key; i-- {
			a[i] = a[i-1]
		}
		a[i] = e
	}
}

func sortByByte(dst, src []entry, shift uint) {
	var starts [256]int
	for _, e := range src {
		starts[byte(e.key>>(shift&63))]++
	}
	total := 0
	for i, count := range &starts {
		starts[i], total = total, total+count
	}
	for _, e := range src {
		at := &starts[byte(e.key>>(shift&63))]
		dst[*at] = e
		*at++
	}
}
