package poly

import (
	"math"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A layout says how exponents are packed. Each has a field of the same width, the first variable's
// being the highest in the first word. The top bit of a field is a guard that stays clear, so that
// all fields can be compared or subtracted at once.
type layout struct {
	vars    []string
	bits    uint8
	perWord uint8
	words   int
}

const maxDegree = math.MaxInt32

// newLayout returns the layout with the fewest words that holds the degree, and then with the
// widest fields, so that a result seldom needs another layout than its operands.
func newLayout(vars []string, degree int) layout {
	n, fit := max(len(vars), 2), 64/(bits.Len(uint(degree))+1)
	if n <= fit {
		return layout{vars, 64 / uint8(n), uint8(n), 1}
	}
	words := (n + fit - 1) / fit
	perWord := uint8((n + words - 1) / words)
	return layout{vars, 64 / perWord, perWord, words}
}

// checkDegree fails if a polynomial of this degree would pass the limit.
func checkDegree(m *work.Meter, degree float64) {
	work.Within(degree, min(m.Limits().Degree, maxDegree), "degree", "the degree")
}

// A slot is the place of one exponent in a monomial.
type slot struct {
	word  int
	shift uint8
	mask  uint64
}

func (l *layout) slot(i int) slot {
	word := 0
	if l.words > 1 {
		word, i = i/int(l.perWord), i%int(l.perWord)
	}
	return slot{word, 64 - l.bits*uint8(i+1), 1<<l.bits - 1}
}

func (s slot) get(monomial []uint64) int { return int(monomial[s.word] >> (s.shift & 63) & s.mask) }

func (s slot) add(monomial []uint64, e int) { monomial[s.word] += uint64(e) << (s.shift & 63) }

// guards returns a word with every guard bit set.
func (l *layout) guards() (mask uint64) {
	for i := range l.perWord {
		mask |= 1 << (63 - i*l.bits)
	}
	return mask
}

// pack appends the monomial with the given exponents.
func (l *layout) pack(dst []uint64, exps []int) []uint64 {
	dst = append(dst, make([]uint64, l.words)...)
	for i, e := range exps {
		l.slot(i).add(dst[len(dst)-l.words:], e)
	}
	return dst
}

// unpack appends the exponents of a monomial.
func (l *layout) unpack(dst []int, monomial []uint64) []int {
	left := len(l.vars)
	for _, w := range monomial {
		for range min(left, int(l.perWord)) {
			dst = append(dst, int(w>>((64-l.bits)&63)))
			w <<= l.bits & 63
		}
		left -= int(l.perWord)
	}
	return dst
}

// maxima returns the greatest exponent of each variable.
func (l *layout) maxima(exps []uint64) []int {
	var buffer [4]uint64
	top, guards := buffer[:0], l.guards()
	for w := range l.words {
		var best uint64
		for i := w; i < len(exps); i += l.words {
			// The guard survives the subtraction where the new exponent is at least as great.
			difference := (exps[i] | guards) - best
			greater := difference & guards
			best += difference & (greater - greater>>((l.bits-1)&63))
		}
		top = append(top, best)
	}
	return l.unpack(make([]int, 0, len(l.vars)), top)
}

// minima returns the least exponent of each variable.
func (t *terms) minima() []int {
	least, guards := slices.Clone(t.monomial(0)), t.guards()
	for w := range least {
		for i := w; i < len(t.exps); i += t.words {
			difference := (least[w] | guards) - t.exps[i]
			greater := difference & guards
			least[w] -= difference & (greater - greater>>((t.bits-1)&63))
		}
	}
	return t.unpack(make([]int, 0, len(t.vars)), least)
}

// in returns the monomials in another layout, which must hold them. Variables that it lacks are
// dropped. The caller must not change the result.
func (t *terms) in(l layout) []uint64 {
	if t.bits == l.bits && t.words == l.words && slices.Equal(t.vars, l.vars) {
		return t.exps
	}
	n, j := len(t.exps)/t.words, 0
	exps := make([]uint64, n*l.words)
	for i, v := range t.vars {
		step := slices.Index(l.vars[j:], v)
		if step < 0 {
			continue
		}
		j += step
		pollIfLong(n)
		from, to := t.slot(i), l.slot(j)
		for k := range n {
			exps[k*l.words+to.word] |= t.exps[k*t.words+from.word] >> (from.shift & 63) & from.mask << (to.shift & 63)
		}
	}
	return exps
}

// as returns the terms in another layout, which must hold them.
func (t *terms) as(l layout) terms { return terms{l, t.in(l), t.coeffs} }

// union merges sorted names. It returns an operand if that holds them all.
func union(a, b []string) []string {
	if len(a) < len(b) {
		a, b = b, a
	}
	if subset(b, a) {
		return a
	}
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

func subset(part, whole []string) bool {
	for _, v := range whole {
		if len(part) > 0 && part[0] == v {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// addDegrees adds the degrees of p to those in sum, which follow vars.
func (p *primitive) addDegrees(sum []int, vars []string) {
	j := 0
	for i, v := range p.vars {
		for len(vars) > len(p.vars) && vars[j] != v {
			j++
		}
		sum[j] += p.degrees[i]
		j++
	}
}

func largest(degrees []int) (top int) {
	for _, d := range degrees {
		top = max(top, d)
	}
	return top
}

// pollIfLong lets an interrupt stop an operation that has no meter, before a pass over many terms.
func pollIfLong(terms int) {
	if terms > 1<<12 {
		work.Poll()
	}
}

// unlimited serves operations that only rearrange what their caller already holds.
var unlimited = work.NewMeter(work.Limits{Bits: math.MaxInt64, Degree: maxDegree, Memory: math.MaxInt64})
