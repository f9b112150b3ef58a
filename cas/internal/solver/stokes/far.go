package stokes

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/seq"
)

// The floats here only choose where to sum the series, and how many terms. The proof is in remainder.go.

// An aim is a direction whose sums are to be taken on some ray, and the binary logarithm of the |w| from which on
// their series should give all the bits.
type aim struct{ direction, size float64 }

// aim chooses for the ray of w with the given argument. A direction near the ray wastes least of its length, but
// the nearer it is to a singular one, the further out the lower terms of Q stop to matter.
func (p *Point) aim(c ball.Context, ray float64) aim {
	const step, steps, leastMargin = 0.1, 10, 1e-6
	p.enclose(c)
	pattern, k := p.Pattern, float64(p.Pattern.Level)
	best := aim{ray, math.Inf(1)}
	for i := range 2*steps + 1 {
		offset := step * float64((i+1)/2*(1-2*(i%2)))
		size := max(-k*p.disc+0.25, p.turns()*p.size(p.base)-1)
		for _, pair := range pattern.pairs() {
			margin, a := pattern.margin(pair, ray+offset), log2(pattern.difference(pair, pattern.Level))
			if margin < leastMargin {
				size = math.Inf(1)
				break
			}
			// The least term is about exp(-|a| R).
			size = max(size, math.Log2(float64(c.Bits())*math.Ln2+16-math.Log(margin))-a)
			lower := map[float64]float64{} // by the power of 1/w
			for l := 1; l < pattern.Level; l++ {
				if b := pattern.difference(pair, l); !b.HasZero() {
					lower[1-float64(l)/k] = log2(b) + math.Log2(float64(l)/k)
				}
			}
			lower[1] = log2(c.Sub(p.formal.columns[pair.I].exponent, p.formal.columns[pair.J].exponent)) - math.Log2(k)
			for power, b := range lower {
				size = max(size, (b-a-math.Log2(0.8*margin/float64(len(lower))))/power)
			}
		}
		if size -= math.Log2(math.Cos(offset)); size < best.size {
			best = aim{ray + offset, size}
		}
	}
	return best
}

// enclose gives the terms of the series enough bits for results at a precision.
func (p *Point) enclose(c ball.Context) {
	p.guard = max(p.guard, 64+c.Bits()/4)
	p.formal.enclose(p.context(c.Bits() + p.guard))
}

// farOut returns a site on the ray of w with the given argument, about as near in as asymptotic can reach.
func (p *Point) farOut(c ball.Context, ray float64) Site {
	return p.vertex(max((p.aim(c, ray).size+0.1)/p.turns(), p.size(p.base)), ray/p.turns())
}

// asymptotic returns the sum of H at a site, for a gap of its own choice, if the site is far enough out.
func (p *Point) asymptotic(c ball.Context, at Site) (h *ball.Matrix, gap int, ok bool) {
	aim := p.aim(c, at.Angle*p.turns())
	if p.size(at)*p.turns() < aim.size {
		return nil, 0, false
	}
	h, ok = p.summed(c, at, aim.direction)
	return h, p.Pattern.Gap(aim.direction), ok
}

// summed returns the sum of H in a direction, as m*(1 + e) with e of about 2^-c.Bits(). It reports false if the terms
// do not get small enough.
func (p *Point) summed(c ball.Context, at Site, direction float64) (*ball.Matrix, bool) {
	f, goal := p.formal, float64(c.Bits())+math.Log2(float64(p.n))
	plane, ok := p.halfPlane(p.logT(p.context(96), at), direction)
	if !ok {
		return nil, false
	}
	small, least := goal+8, plane.leastTerms()
	for {
		count, found := plane.cut(least, small)
		if !found {
			if !plane.isBlurred(count) {
				return nil, false
			}
			p.sharpen(c)
			continue
		}
		value := f.value(p.logT(f.c, at), count)
		if _, e := split(f.c, value); log2(norm(c, e)) > -goal {
			p.sharpen(c)
			continue
		}
		bound, ok := plane.remainder(count, value)
		if !ok || !bound.IsFinite() {
			return nil, false
		}
		if excess := log2(bound) + goal; excess > 0 {
			small, least = small+excess+4, count+count/16+1
			continue
		}
		e := ball.NewMatrix(p.n, p.n, func(_, _ int) ball.Complex { return ball.Disc(bound) })
		return value.Add(f.c, value.MulEntries(f.c, e)), true
	}
}

// sharpen gives the terms more bits.
func (p *Point) sharpen(c ball.Context) {
	p.guard = 2 * max(p.guard, p.formal.c.Bits()-c.Bits())
	p.enclose(c)
}

// leastTerms returns the number below which there is no bound.
func (h halfPlane) leastTerms() int {
	_, loss := h.loss()
	pairs, apart := h.Pattern.pairs(), 0.0
	for i, x := range h.formal.columns {
		for j, y := range h.formal.columns {
			if !slices.Contains(pairs, Pair{i, j}) {
				apart = max(apart, math.Exp2(log2(h.formal.c.Sub(x.exponent, y.exponent))))
			}
		}
	}
	return loss + int(min(apart, 1e9)) + 3
}

// cut returns the first number of terms, from the least on, whose last few are below 2^-small at the radius. It
// looks no further than where the series should diverge, and otherwise returns that number and false.
func (h halfPlane) cut(least int, small float64) (int, bool) {
	f, k, radius := h.formal, float64(h.Pattern.Level), log2(h.radius)
	lost, _ := h.loss()
	window := lost + h.stride
	worthwhile := 2 * max(k, float64(h.stride)) * small
	most := least + window + int(min(1.1*k*math.Exp2(h.Pattern.least()-k*radius), worthwhile, 1e9))
	for n, run := 0, 0; n < most; n++ {
		if slices.ContainsFunc(f.columns, func(col *column) bool { return len(col.terms) <= n }) {
			f.extend(min(2*n+32, most+most/8))
		}
		run++
		for _, col := range f.columns {
			if float64(largest(col.terms[n]))+radius*float64(n) > -small {
				run = 0
			}
		}
		if run >= window && n+1 >= least {
			return n + 1, true
		}
	}
	return most, false
}

func largest(w term) int { return slices.Max(seq.Map(w.Data, ball.Complex.Exponent)) }

// isBlurred reports whether rounding errors may be what keeps the last of so many terms from being small. Balls in a
// recurrence can grow much faster than the terms do.
func (h halfPlane) isBlurred(count int) bool {
	if float64(h.guard) > 64+float64(count)*math.Log2(float64(count)) {
		return false
	}
	return slices.ContainsFunc(h.formal.columns, func(col *column) bool {
		last := col.terms[max(0, count-h.Pattern.Level-h.stride):count]
		size := slices.Max(seq.Map(last, largest))
		return size != ball.Negligible && slices.ContainsFunc(last, func(w term) bool {
			return slices.Max(seq.Map(w.Data, ball.Complex.RadiusExponent)) > size-8
		})
	})
}
