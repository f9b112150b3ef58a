package poly

// When the monomials within the degrees of the result are not many more than the products, each
// gets an accumulator, at the place whose digits in a mixed radix are its exponents. The array is
// covered a window at a time, so that it stays in the cache and the cores share nothing.

// windowWords is the size of a window of accumulators.
const windowWords = 1 << 16

func (j *job) window() int { return max(windowWords/j.slotWords(), 64) }

func (j *job) fitsArray(box float64) bool {
	products := float64(j.products)
	return box*float64(j.radix.places) <= 8*products+32 && (box/float64(j.window())-1)*float64(j.inputs) <= 2*products
}

func (j *job) byArray(box int) terms {
	places := uint64(j.radix.places)
	j.position(places)
	j.m.Reserve(8 * float64(min(box, j.inputs/2)) * float64(j.sumBits/64))
	window := min(j.window(), box)
	if j.products*j.radix.cost >= parallelWork {
		window = min(window, box/4+1)
	}
	return j.inParts((box+window-1)/window, func(k int, w *workspace) terms {
		high := box - 1 - k*window
		low := max(high+1-window, 0)
		w.reserve(j.radix, high+1-low)
		for n := range j.pairs {
			p := &j.pairs[n]
			p.rows(uint64(low)*places, uint64(high)*places, func(i, from, to int) {
				w.addProducts(j, p, i, from, p.aKeys[i]-uint64(low)*places, p.bKeys[from:to])
			})
		}
		return j.drainWindow(w, low, high)
	})
}

// position makes each key the place of its monomial in the box, times stride.
func (j *job) position(stride uint64) {
	keys := make([]uint64, j.inputs)
	for i := range j.pairs {
		j.m.Check()
		p := &j.pairs[i]
		p.aKeys, p.bKeys, keys = keys[:p.a.len()], keys[p.a.len():][:p.b.len()], keys[p.a.len()+p.b.len():]
		p.a.positions(p.aKeys, j.degrees, stride)
		p.b.positions(p.bKeys, j.degrees, stride)
	}
}

func (j *job) drainWindow(w *workspace, low, high int) terms {
	w.slots = w.slots[:0]
	for n := high - low; n >= 0; n-- {
		if w.touched(j.radix, n) {
			w.slots = append(w.slots, uint64(n))
		}
	}
	out := j.empty(len(w.slots))
	for _, n := range w.slots {
		if w.take(j.radix, int(n), &out.coeffs) {
			out.pushPosition(low+int(n), j.degrees)
		}
	}
	return out
}

// positions sets each key to the place of a monomial in the box of the given degrees, times stride.
func (t *terms) positions(keys []uint64, degrees []int, stride uint64) {
	for v := len(degrees) - 1; v >= 0; v-- {
		s := t.slot(v)
		for i := range keys {
			keys[i] += stride * uint64(s.get(t.exps[i*t.words:]))
		}
		stride *= uint64(degrees[v] + 1)
	}
}

// pushPosition appends the monomial at a place in the box of the given degrees.
func (t *terms) pushPosition(position int, degrees []int) {
	for range t.words {
		t.exps = append(t.exps, 0)
	}
	monomial := t.exps[len(t.exps)-t.words:]
	for v := len(degrees) - 1; v > 0; v-- {
		t.slot(v).add(monomial, position%(degrees[v]+1))
		position /= degrees[v] + 1
	}
	t.slot(0).add(monomial, position) // 0 if there are no variables
}
