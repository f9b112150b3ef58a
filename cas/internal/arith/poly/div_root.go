package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// vanishesAtRoot evaluates a at a root of b modulo 2^64, where arithmetic needs no reductions. If b divides a, their
// primitive parts divide over the integers, so any value but 0 refutes that. It finds a root only if b has a variable of
// degree 1 with an odd coefficient, as nearly every gap between two levels does.
func vanishesAtRoot(m *work.Meter, a, b *Poly) (vanishes, tried bool) {
	if !subset(b.vars, a.vars) || slices.Max(a.degrees) > 16*a.len() {
		return false, false
	}
	point := make([]uint64, len(a.vars))
	for i := range point {
		point[i] = uint64(2*i+1) * goldenRatio // odd, so that its powers do not vanish
	}
	for k, v := range b.vars {
		if b.degrees[k] != 1 {
			continue
		}
		at := slices.Index(a.vars, v)
		kept := point[at]
		point[at] = 0
		rest := b.wrappedValue(m, a.vars, point)
		point[at] = 1
		if slope := b.wrappedValue(m, a.vars, point) - rest; slope%2 == 1 {
			point[at] = -rest * wrappedInverse(slope)
			return a.wrappedValue(m, a.vars, point) == 0, true
		}
		point[at] = kept
	}
	return false, false
}

// wrappedInverse inverts an odd number modulo 2^64 by Newton's method. It is its own inverse in the last 3 bits.
func wrappedInverse(odd uint64) uint64 {
	x := odd
	for correct := 3; correct < 64; correct *= 2 {
		x *= 2 - odd*x
	}
	return x
}

// wrappedValue evaluates p modulo 2^64, at a point that gives a value to each of vars.
func (p *primitive) wrappedValue(m *work.Meter, vars []string, point []uint64) (sum uint64) {
	values := make([]uint64, p.len())
	for i, cell := range p.coeffs.cells {
		values[i] = uint64(cell)
		if !isSmall(cell) {
			values[i] = uint64(p.coeffs.words(cell)[0]) * uint64(cell>>63|1)
		}
	}
	powers := make([]uint64, 0, 32)
	for k, v := range p.vars {
		m.Check()
		x, s := point[slices.Index(vars, v)], p.slot(k)
		for powers = append(powers[:0], 1); len(powers) <= p.degrees[k]; {
			powers = append(powers, x*powers[len(powers)-1])
		}
		for i := range values {
			values[i] *= powers[s.get(p.exps[i*p.words:])]
		}
	}
	for _, x := range values {
		sum += x
	}
	return sum
}
