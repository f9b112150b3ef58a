package poly

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A sparse product finds the accumulator of each monomial in a hash table. The result is cut into
// ranges of the monomial order, each with a table of its own, for the cache and for the cores.

// rangeProducts is the number of products aimed at in one range.
const rangeProducts = 1 << 14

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
				out.pushMonomial(w.table.monomial(e.number))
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
	n := max(min(j.products*j.radix.places/rangeProducts, j.products/j.inputs/16), 4)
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
