package numeric

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A candidate is a start of one of the parts.
type candidate struct {
	start
	part, index int
	levels      []*Level
}

// choose expands the levels that were asked for, and returns them in the order of the result.
func (r *run) choose(methods []method) []*Level {
	var all []*candidate
	for p, m := range methods {
		for i, s := range m.starts() {
			all = append(all, &candidate{start: s, part: p, index: i})
		}
	}
	switch {
	case r.Places != nil:
		return r.atPlaces(methods, all)
	case r.Near != nil:
		return r.nearest(methods, all)
	}
	r.expand(methods, all)
	return r.sorted(all)
}

// expand finds the levels of some candidates.
func (r *run) expand(methods []method, wanted []*candidate) {
	for p, m := range methods {
		own := slices.DeleteFunc(slices.Clone(wanted), func(c *candidate) bool { return c.part != p })
		if len(own) == 0 {
			continue
		}
		for i, levels := range m.expand(seq.Map(own, func(c *candidate) int { return c.index })) {
			own[i].levels = levels
		}
		r.measureGaps(m.starts(), own)
	}
}

// atPlaces expands the starts whose real parts tie with one at a place, since later terms decide among those.
func (r *run) atPlaces(methods []method, all []*candidate) []*Level {
	classes := ball.Classes(len(all), func(i, j int) bool { return all[i].value.Re.Overlaps(all[j].value.Re) })
	slices.SortFunc(classes, func(x, y []int) int { return r.Sub(all[x[0]].value, all[y[0]].value).Re.Sign() })
	ties, first := map[int][]*candidate{}, 0
	var wanted []*candidate
	for _, class := range classes {
		tie, end := seq.Map(class, func(i int) *candidate { return all[i] }), first
		for _, c := range tie {
			end += c.count
		}
		if slices.ContainsFunc(r.Places, func(place int) bool { return first <= place && place < end }) {
			ties[first], wanted = tie, append(wanted, tie...)
		}
		first = end
	}
	r.expand(methods, wanted)
	byPlace := make([]*Level, r.Size)
	for first, tie := range ties {
		copy(byPlace[first:], r.sorted(tie))
	}
	return seq.Map(r.Places, func(place int) *Level { return byPlace[place] })
}

// nearest returns the levels whose value at the point is nearest to the target, as far as can be told.
func (r *run) nearest(methods []method, all []*candidate) []*Level {
	target := r.Near(r.Attempt)
	// With a pole in A, the starts are not the values at the point.
	if r.Val == 0 {
		all = nearestOf(r.Context, all, target, func(c *candidate) ball.Complex { return c.value })
	}
	r.expand(methods, all)
	finite := slices.DeleteFunc(r.sorted(all), func(lv *Level) bool {
		poles := lv.Value.Coeffs[:min(len(lv.Value.Coeffs), max(0, -lv.Value.Val))]
		r.Require(0, poles...)
		return slices.ContainsFunc(poles, func(z ball.Complex) bool { return !z.HasZero() })
	})
	if len(finite) == 0 {
		work.Fail("every eigenvalue has a pole at the point, so none starts near a number. Choose with levels=")
	}
	atPoint := func(lv *Level) ball.Complex { return lv.Value.coeff(0, lv.Value.Ramification) }
	chosen := nearestOf(r.Context, finite, target, atPoint)
	for _, lv := range chosen[1:] {
		if x, y := atPoint(lv), atPoint(chosen[0]); !x.Same(y) {
			r.Require(0, r.Sub(r.Abs(r.Sub(x, target)), r.Abs(r.Sub(y, target))))
		}
	}
	return chosen
}

// nearestOf returns the items that are not proved farther from the target than another.
func nearestOf[T any](c ball.Context, items []T, target ball.Complex, value func(T) ball.Complex) (nearest []T) {
	distances := seq.Map(items, func(x T) ball.Complex { return c.Abs(c.Sub(value(x), target)) })
	least := slices.MinFunc(distances, func(x, y ball.Complex) int {
		return c.Sub(ball.Complex{Re: x.Re.Magnitude()}, ball.Complex{Re: y.Re.Magnitude()}).Re.Sign()
	})
	for i, x := range items {
		if c.Sub(distances[i], least).Re.Sign() <= 0 {
			nearest = append(nearest, x)
		}
	}
	return nearest
}

// sorted returns the levels of some candidates by the terms of their real parts, then of their imaginary parts.
func (r *run) sorted(candidates []*candidate) []*Level {
	levels := slices.Concat(seq.Map(candidates, func(c *candidate) []*Level { return c.levels })...)
	slices.SortStableFunc(levels, func(x, y *Level) int {
		further := func(lv *Level) Series { return Series{1, 0, len(lv.further), lv.further} }
		return cmp.Or(r.compare(x.Value, y.Value), r.compare(further(x), further(y)))
	})
	return levels
}

// compare takes parts as equal where they are so as far as can be told, and asks for the bits to tell that far.
func (r *run) compare(s, u Series) (imaginary int) {
	for order, pair := range commonTerms(s, u) {
		x, y := pair[0], pair[1]
		difference := r.Sub(x, y)
		if sign := difference.Re.Sign(); sign != 0 {
			return sign
		}
		// One term of two levels, or a conjugate pair, is no surprise.
		if !x.Same(y) && (x.Im.Sign() == 0 || !x.Overlaps(y.Conj())) {
			r.Require(order, realPart(difference))
		}
		imaginary = cmp.Or(imaginary, difference.Im.Sign())
	}
	return imaginary
}

// commonTerms yields the coefficients that are known in both series, with the whole part of their order.
func commonTerms(s, u Series) func(yield func(int, [2]ball.Complex) bool) {
	e := number.LCMInt(s.Ramification, u.Ramification)
	i, j := e/s.Ramification, e/u.Ramification
	return func(yield func(int, [2]ball.Complex) bool) {
		for n := min(s.Val*i, u.Val*j); n < min(s.Prec*i, u.Prec*j); n++ {
			if !yield(n/e, [2]ball.Complex{s.coeff(n, e), u.coeff(n, e)}) {
				return
			}
		}
	}
}

func mayEqual(s, u Series) bool {
	for _, pair := range commonTerms(s, u) {
		if !pair[0].Overlaps(pair[1]) {
			return false
		}
	}
	return true
}

// measureGaps marks the levels whose nearest neighbour is a thousand times closer than the mean distance
// between levels, or a million times closer than their coupling. The radius of the series is about as small.
func (r *run) measureGaps(starts []start, expanded []*candidate) {
	if r.count() < 2 || r.vectors {
		return
	}
	coarse, spacing := seq.Map(starts, func(s start) complex128 { return s.value.Complex128() }), 0.0
	for _, z := range coarse {
		spacing = max(spacing, cmplx.Abs(z-coarse[0])/float64(len(starts)))
	}
	for _, c := range expanded {
		others := slices.DeleteFunc(matrix.Span(0, len(starts)), func(j int) bool {
			return j == c.index || cmplx.Abs(coarse[j]-coarse[c.index]) <= spacing && starts[j].value.Overlaps(c.value)
		})
		if len(others) == 0 {
			continue
		}
		nearest := slices.MinFunc(others, func(i, j int) int {
			return cmp.Compare(cmplx.Abs(coarse[i]-coarse[c.index]), cmplx.Abs(coarse[j]-coarse[c.index]))
		})
		gap := cmplx.Abs(r.Sub(starts[nearest].value, c.value).Complex128())
		for _, lv := range c.levels {
			// A coupling v gives a term of about v^k/gap^(k - 1) at the order k.
			coupling := 0.0
			for k := 2; k < len(lv.Value.Coeffs); k++ {
				if z := lv.Value.Coeffs[k]; !z.HasZero() {
					coupling = max(coupling, gap*math.Pow(cmplx.Abs(z.Complex128())/gap, 1/float64(k)))
				}
			}
			if gap < spacing/1e3 || c.count == 1 && gap < coupling/1e6 {
				lv.Gap = gap
			}
		}
	}
}
