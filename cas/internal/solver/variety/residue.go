package variety

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A residue is a point of a variety modulo a prime, at which no leading coefficient of its chain vanishes. A
// polynomial that vanishes on the variety has the pseudo-remainder 0 by the chain, and so vanishes there. Most
// polynomials that are asked about do not, which one evaluation in words then proves.
type residue struct {
	mod    number.Modulus
	values map[string]uint64
}

// residueTries is the number of primes that are tried. A chain has a root modulo most of them.
const residueTries = 12

// findResidue returns nil if it finds none.
func (v *Variety) findResidue() *residue {
	s := v.space
	names, links := slices.Concat(s.algebraic, v.bound), slices.Concat(s.relations, v.chain)
	for try := range residueTries {
		r := &residue{number.Prime(try), map[string]uint64{}}
		solved := 0
		for solved < len(names) && r.solve(zp.Over(s.meter, r.mod), names[solved], links[solved]) {
			solved++
		}
		if solved == len(names) {
			return r
		}
	}
	return nil
}

// solve gives a variable the value of a root of a polynomial, if that has one and keeps its degree.
func (r *residue) solve(ring zp.Ring, name string, link *poly.Poly) bool {
	var image zp.Poly
	for _, c := range link.Coeffs(name) {
		x, ok := c.EvalMod(r.mod, r.value)
		if !ok {
			return false
		}
		image = append(image, x)
	}
	if image[len(image)-1] == 0 {
		return false
	}
	if len(image) == 2 {
		r.values[name] = r.mod.Neg(ring.Monic(image)[0])
		return true
	}
	roots := ring.Roots(ring.Monic(image))
	if len(roots) > 0 {
		r.values[name] = roots[0]
	}
	return len(roots) > 0
}

// value gives a free variable one that depends only on its name and the prime.
func (r *residue) value(name string) uint64 {
	x, ok := r.values[name]
	if !ok {
		h := fnv.New64a()
		_, _ = h.Write([]byte(name))
		x = rand.NewPCG(h.Sum64(), r.mod.P).Uint64() % r.mod.P
		r.values[name] = x
	}
	return x
}

// refutes reports whether p is proved not to vanish on the variety.
func (r *residue) refutes(p *poly.Poly) bool {
	if r == nil {
		return false
	}
	x, ok := p.EvalMod(r.mod, r.value)
	return ok && x != 0
}
