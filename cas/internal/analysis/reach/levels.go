package reach

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A class is a set of equal blocks of the matrix at order 0.
type class struct {
	states  []int // of its first block
	count   int
	factors []factor // nil until they are needed
	disc    disc     // its radius is 0 until it is needed
}

// A factor is an irreducible one of the characteristic polynomial of a block.
type factor struct {
	coeffs []scalar.Scalar
	power  int
	roots  []scalar.Scalar
}

// A Level is an eigenvalue at order 0, with its multiplicity.
type Level struct {
	Value scalar.Scalar
	Count int
}

// block returns the matrix of a class.
func (h *Hamiltonian) block(k int32) [][]scalar.Scalar {
	states := h.classes[k].states
	return seq.Map(states, func(i int) []scalar.Scalar {
		return seq.Map(states, func(j int) scalar.Scalar { return h.start(i, j) })
	})
}

// single returns the entry of a class of one state.
func (h *Hamiltonian) single(k int32) (scalar.Scalar, bool) {
	states := h.classes[k].states
	return h.start(states[0], states[0]), len(states) == 1
}

func (h *Hamiltonian) factorsOf(k int32) []factor {
	c := &h.classes[k]
	if c.factors == nil {
		c.factors = spectrumOf(h.alg, h.block(k))
	}
	return c.factors
}

func spectrumOf(a *scalar.Algebra, rows [][]scalar.Scalar) (factors []factor) {
	a.Meter().Check()
	if len(rows) == 1 {
		return []factor{linearFactor(a, rows[0][0], 1)}
	}
	frame := a.Frame(slices.Concat(rows...)...)
	for _, f := range frame.InRows(rows).Spectrum() {
		top, root := field.Root(frame.Field(), f.Base)
		roots := seq.Map(frame.Conjugates(top), func(over *scalar.Frame) scalar.Scalar { return over.Out(root) })
		factors = append(factors, factor{frame.OutAll(f.Base), f.Exp, roots})
	}
	return factors
}

func linearFactor(a *scalar.Algebra, root scalar.Scalar, power int) factor {
	return factor{[]scalar.Scalar{a.Neg(root), scalar.Int(1)}, power, []scalar.Scalar{root}}
}

// levelsOf returns the eigenvalues of some classes. Those of different classes may be equal.
func (h *Hamiltonian) levelsOf(classes []int32) (levels []Level) {
	for _, k := range classes {
		if x, ok := h.single(k); ok {
			levels = append(levels, Level{x, h.classes[k].count})
			continue
		}
		for _, f := range h.factorsOf(k) {
			for _, root := range f.roots {
				levels = append(levels, Level{root, f.power * h.classes[k].count})
			}
		}
	}
	return levels
}

// merged joins equal levels, of which few differ.
func merged(a *scalar.Algebra, levels []Level) (distinct []Level) {
	for _, lv := range levels {
		if i := slices.IndexFunc(distinct, func(d Level) bool { return a.Equal(d.Value, lv.Value) }); i >= 0 {
			distinct[i].Count += lv.Count
		} else {
			distinct = append(distinct, lv)
		}
	}
	return distinct
}

// A disc holds numbers. It spares the exact solution of blocks that are far from the levels that are wanted.
type disc struct {
	centre complex128
	radius float64
}

var wholePlane = disc{radius: math.Inf(1)}

// widened allows for the rounding of the floats that went into a disc.
func (d disc) widened() disc {
	d.radius += 1e-12*(d.radius+cmplx.Abs(d.centre)) + 1e-300
	if math.IsInf(d.radius, 0) || math.IsNaN(d.radius) {
		return wholePlane
	}
	return d
}

func discAround(a *scalar.Algebra, x scalar.Scalar) disc {
	if q, ok := x.Rat(); ok {
		if n, d, small := q.Words(); small {
			return disc{centre: complex(float64(n)/float64(d), 0)}.widened()
		}
	}
	if !a.IsConstant(x) {
		return wholePlane
	}
	z := a.Ball(x, 64)
	if !z.IsFinite() {
		return wholePlane
	}
	return disc{z.Complex128(), z.Re.Radius().Float64() + z.Im.Radius().Float64()}.widened()
}

// discOf returns a disc around all Gershgorin's discs of a class.
func (h *Hamiltonian) discOf(k int32) disc {
	c := &h.classes[k]
	if c.disc.radius > 0 {
		return c.disc
	}
	h.alg.Meter().Check()
	if x, ok := h.single(k); ok {
		c.disc = discAround(h.alg, x)
		return c.disc
	}
	rows := seq.MapRows(h.block(k), func(x scalar.Scalar) disc { return discAround(h.alg, x) })
	var whole disc
	for i, row := range rows {
		whole.centre += row[i].centre / complex(float64(len(rows)), 0)
	}
	for i, row := range rows {
		row[i].centre -= whole.centre
		radius := 0.0
		for _, d := range row {
			radius += cmplx.Abs(d.centre) + d.radius
		}
		whole.radius = max(whole.radius, radius)
	}
	c.disc = whole.widened()
	return c.disc
}

// classesWhere lists those whose disc passes a test.
func (h *Hamiltonian) classesWhere(test func(disc) bool) (classes []int32) {
	for k := range int32(len(h.classes)) {
		if test(h.discOf(k)) {
			classes = append(classes, k)
		}
	}
	return classes
}

// holders calls found for each class that has an eigenvalue, with the place of its factor.
func (h *Hamiltonian) holders(value scalar.Scalar, found func(class int32, factor int)) {
	a, own, plain := h.alg.Aside(), discAround(h.alg, value), value.IsPlain()
	for k := range int32(len(h.classes)) {
		if d := h.discOf(k); cmplx.Abs(d.centre-own.centre) > d.radius+own.radius {
			continue
		}
		a.Meter().Check()
		if x, ok := h.single(k); ok && plain && x.IsPlain() && !a.Same(x, value) {
			continue // a rational function has one form
		}
		for i, f := range h.factorsOf(k) {
			if slices.ContainsFunc(f.roots, func(root scalar.Scalar) bool { return a.Equal(root, value) }) {
				found(k, i)
			}
		}
	}
}

// A Tie is the levels that have one real part, and the first of their places among all, from 0.
type Tie struct {
	First  int
	Levels []Level
}

// Count returns the number of eigenvalues in some levels.
func Count(levels []Level) (count int) {
	for _, lv := range levels {
		count += lv.Count
	}
	return count
}

// CompareReal orders scalars by their real parts, in the way of eigen.
func CompareReal(a *scalar.Algebra, x, y scalar.Scalar) int {
	if sign, byReal := a.OrderByParts(x, y); byReal {
		return sign
	}
	return 0
}

// AtPlaces returns, in ascending order, the ties that hold some places of the sorted eigenvalues, counted from 0.
func (h *Hamiltonian) AtPlaces(places []int) (ties []Tie) {
	left := func(d disc) float64 { return real(d.centre) - d.radius }
	right := func(d disc) float64 { return real(d.centre) + d.radius }
	lower, upper := h.quantiles(left), h.quantiles(right)
	places = slices.Sorted(slices.Values(places))
	for len(places) > 0 {
		run := 1
		for run < len(places) && lower(places[run]) <= upper(places[run-1]) {
			run++
		}
		// The real parts at these places are within these bounds, so the blocks beyond them need only be counted.
		low, high, below := lower(places[0]), upper(places[run-1]), 0
		for _, k := range h.classesWhere(func(d disc) bool { return right(d) < low }) {
			below += h.classes[k].count * len(h.classes[k].states)
		}
		levels := h.levelsOf(h.classesWhere(func(d disc) bool { return right(d) >= low && left(d) <= high }))
		ties, places = append(ties, selectTies(h.alg.Aside(), levels, below, places[:run])...), places[run:]
	}
	return ties
}

// quantiles gives each eigenvalue a bound from the disc of its class, and returns the bound at a sorted place.
func (h *Hamiltonian) quantiles(bound func(disc) float64) func(place int) float64 {
	type step struct {
		bound float64
		end   int
	}
	steps := make([]step, len(h.classes))
	for k, c := range h.classes {
		steps[k] = step{bound(h.discOf(int32(k))), c.count * len(c.states)}
	}
	slices.SortFunc(steps, func(x, y step) int { return cmp.Compare(x.bound, y.bound) })
	for k := 1; k < len(steps); k++ {
		steps[k].end += steps[k-1].end
	}
	return func(place int) float64 {
		k, _ := slices.BinarySearchFunc(steps, place+1, func(s step, end int) int { return s.end - end })
		return steps[k].bound
	}
}

// selectTies is quickselect, for levels whose places start at first.
func selectTies(a *scalar.Algebra, levels []Level, first int, places []int) []Tie {
	if end := first + Count(levels); !slices.ContainsFunc(places, func(p int) bool { return first <= p && p < end }) {
		return nil
	}
	var sides [3][]Level
	pivot := levels[len(levels)/2].Value
	for _, lv := range levels {
		a.Meter().Check()
		side := 1 + cmp.Compare(CompareReal(a, lv.Value, pivot), 0)
		sides[side] = append(sides[side], lv)
	}
	ties, from := selectTies(a, sides[0], first, places), first+Count(sides[0])
	to := from + Count(sides[1])
	if slices.ContainsFunc(places, func(p int) bool { return from <= p && p < to }) {
		ties = append(ties, Tie{from, merged(a, sides[1])})
	}
	return append(ties, selectTies(a, sides[2], to, places)...)
}

// Nearest returns the levels that are nearest to a target. It reports false if that depends on symbols.
func (h *Hamiltonian) Nearest(target scalar.Scalar) ([]Level, bool) {
	hit := Level{Value: target}
	h.holders(target, func(k int32, i int) { hit.Count += h.classes[k].count * h.factorsOf(k)[i].power })
	if hit.Count > 0 {
		return []Level{hit}, true
	}
	a, own, best := h.alg.Aside(), discAround(h.alg, target), math.Inf(1)
	for k := range int32(len(h.classes)) {
		d := h.discOf(k)
		best = min(best, cmplx.Abs(d.centre-own.centre)+d.radius+own.radius)
	}
	levels := h.levelsOf(h.classesWhere(func(d disc) bool {
		return cmplx.Abs(d.centre-own.centre)-d.radius-own.radius <= best
	}))
	nearest, decided := linear.Nearest(a, seq.Map(levels, func(lv Level) scalar.Scalar { return lv.Value }), target)
	return merged(a, seq.Map(nearest, func(i int) Level { return levels[i] })), decided
}
