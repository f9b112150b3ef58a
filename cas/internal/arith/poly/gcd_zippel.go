package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// Let g be the primitive part in x of the gcd of a and b, and lead the gcd of their leading
// coefficients in x. Then h = lead*g/lc(g) is a polynomial, and its value at almost any point of
// the other variables is lead times the monic gcd of the values of a and b.
//
// Zippel (1979) recovers h one variable at a time. A monomial that is absent at a random point is
// almost surely absent everywhere, so each step solves only for the monomials already seen, and
// the cost follows the number of terms. For dense input that is Brown's (1971) count of points.
// Further primes must give the monomials of the first. Nothing here is trusted: a candidate that
// divides both a and b, and has the degree in x of an image, is g.

type interpolation struct {
	m          *work.Meter
	vars       []string // x, and then the others
	bounds     []int    // on the degrees of h
	inputs     [3]*trie // a, b and lead
	ring       zp.Ring
	rng        *rand.Rand
	primesUsed int
	// discoveryCost counts the values of terms that discover took.
	discoveryCost int
}

// gcdByInterpolation returns g, a/g and b/g. The operands have the same variables.
func gcdByInterpolation(m *work.Meter, a, b *Poly, x string, bounds map[string]int) (g, restA, restB *Poly) {
	la, lb := a.leading(x), b.leading(x)
	lead := Scale(GCD(m, la, lb), number.FromInt(number.GCD(la.content.Num(), lb.content.Num())))
	z := &interpolation{m: m, vars: []string{x}, bounds: []int{bounds[x]}, rng: rand.New(rand.NewPCG(1, 2))}
	// Gelfond's inequality bounds the coefficients of h, which divides lead*a.
	bits := a.logNorm() + lead.logNorm() + float64(lead.content.BitLen())
	for _, v := range a.vars {
		if bits += 2 * float64(a.Degree(v)+lead.Degree(v)); v != x {
			z.vars = append(z.vars, v)
			z.bounds = append(z.bounds, min(a.Degree(v), b.Degree(v), bounds[v]+lead.Degree(v)))
		}
	}
	for i, p := range []*Poly{a, b, lead} {
		z.inputs[i] = newTrie(p, z.vars)
	}
	accept := func(h *Poly) bool {
		g = quotient(m, h, Content(m, x, h)).primitivePart()
		var ok bool
		if restA, ok = DivExact(m, a, g); ok {
			restB, ok = DivExact(m, b, g)
		}
		return ok
	}
	for !z.attempt(int(bits)+2*number.PrimeBits, accept) {
		m.Check()
	}
	return g, restA, restB
}

// attempt offers candidates for h until one is accepted. It gives up on any sign of bad luck.
func (z *interpolation) attempt(bits int, accept func(*Poly) bool) bool {
	h, values, ok := z.discover(z.nextPrime())
	coeffs, modulus := make([]big.Int, len(values)), big.NewInt(1)
	for ok && modulus.BitLen() < bits {
		const margin = 8 // spare bits, which suggest that the coefficients are complete
		if z.remainder(coeffs, modulus, values)+margin < modulus.BitLen() && accept(h.poly(z.vars, coeffs)) {
			return true
		}
		values, ok = z.coefficients(h, z.nextPrime())
	}
	return false
}

// coefficients returns those of h modulo the current prime. One probe in all the variables takes as
// many points as h has terms under a power of x, so for a dense h it is quicker to discover it again.
func (z *interpolation) coefficients(h *trie, residues [3][]uint64) ([]uint64, bool) {
	if probe := z.newProbe(h); probe.points*len(residues[0]) <= z.discoveryCost {
		return probe.solve(residues)
	}
	again, values, ok := z.discover(residues)
	return values, ok && again.equal(h)
}

// nextPrime moves on to another prime, and returns the coefficients of the inputs modulo it.
func (z *interpolation) nextPrime() (values [3][]uint64) {
	z.ring = zp.Over(z.m, number.Prime(z.primesUsed))
	z.primesUsed++
	for i, t := range z.inputs {
		z.m.Check()
		values[i] = t.residues(z.ring.Mod)
	}
	return values
}

// remainder extends coeffs, which are known modulo modulus, by their values modulo the current
// prime. It returns the length of the largest.
func (z *interpolation) remainder(coeffs []big.Int, modulus *big.Int, values []uint64) (length int) {
	mod := z.ring.Mod
	inverse := mod.Inv(mod.Big(modulus))
	var digit, step big.Int
	for i := range coeffs {
		z.m.Check()
		d := int64(mod.Mul(mod.Sub(values[i], mod.Big(&coeffs[i])), inverse))
		if d > int64(mod.P/2) {
			d -= int64(mod.P)
		}
		length = max(length, coeffs[i].Add(&coeffs[i], step.Mul(modulus, digit.SetInt64(d))).BitLen())
	}
	modulus.Mul(modulus, digit.SetUint64(mod.P))
	return length
}

func (z *interpolation) random() uint64 { return 1 + z.rng.Uint64N(z.ring.Mod.P-1) }

// discover finds the monomials of h and their coefficients modulo the current prime.
func (z *interpolation) discover(residues [3][]uint64) (h *trie, values []uint64, ok bool) {
	last := len(z.vars) - 1
	// inputs[k] has the variables after the k-th set to a base point.
	inputs, base := make([][3][]uint64, last+1), make([]uint64, last+1)
	inputs[last] = residues
	for k := last; k > 0; k-- {
		base[k] = z.random()
		inputs[k-1] = z.collapse(inputs[k], k, base[k])
	}
	image, ok := z.image(inputs[0])
	h, z.discoveryCost = &trie{}, 0
	values = h.grow([][]uint64{image})
	for k := 1; k <= last && ok; k++ {
		points, images := []uint64{base[k]}, make([][]uint64, z.bounds[k]+1)
		for len(points) < len(images) {
			if point := z.random(); !slices.Contains(points, point) {
				points = append(points, point)
			}
		}
		images[0] = values
		probe := z.newProbe(h)
		z.discoveryCost += len(points) * (len(inputs[k][0]) + probe.points*len(inputs[k-1][0]))
		var unlucky atomic.Bool
		each(z.m, len(points)-1, len(inputs[k][0])*len(points), func(i int) {
			var solved bool
			if images[i+1], solved = probe.solve(z.collapse(inputs[k], k, points[i+1])); !solved {
				unlucky.Store(true)
			}
		})
		if ok = !unlucky.Load(); ok {
			values = h.grow(interpolateColumns(z.ring, z.ring.InterpolationMatrix(points), images))
		}
	}
	return h, values, ok
}

// interpolateColumns returns for each j the polynomial with the value rows[i][j] at the i-th point
// of an interpolation matrix.
func interpolateColumns(ring zp.Ring, matrix, rows [][]uint64) [][]uint64 {
	column := make([]uint64, len(rows))
	polys := make([][]uint64, len(rows[0]))
	for j := range polys {
		for i, row := range rows {
			column[i] = row[j]
		}
		polys[j] = make([]uint64, len(rows))
		for e, row := range matrix {
			ring.Meter.Check()
			polys[j][e] = ring.Mod.Dot(row, column)
		}
	}
	return polys
}

func (z *interpolation) collapse(values [3][]uint64, level int, point uint64) [3][]uint64 {
	for i, t := range z.inputs {
		z.m.Check()
		values[i] = t.collapse(z.ring.Mod, values[i], level, point)
	}
	return values
}

// image returns h as a polynomial in x, from the inputs' coefficients of the powers of x.
// It refuses a point at which the degree of a drops.
func (z *interpolation) image(values [3][]uint64) (zp.Poly, bool) {
	if values[0][0] == 0 {
		return nil, false
	}
	g := z.ring.GCD(z.inputs[0].dense(values[0]), z.inputs[1].dense(values[1]))
	return z.ring.Scale(g, values[2][0]), true
}

// A probe solves for the coefficients of known monomials. At the powers of one point each monomial
// runs through a geometric sequence, so the equations for each power of x have a Vandermonde matrix.
type probe struct {
	*interpolation
	h      *trie
	ratios sequences
	inputs [3]sequences
	points int
	usable bool // the ratios under each power of x are distinct
}

func (z *interpolation) newProbe(h *trie) *probe {
	point := make([]uint64, len(h.levels))
	for i := range point {
		point[i] = z.random()
	}
	p := &probe{interpolation: z, h: h, ratios: h.sequences(z.ring.Mod, point), usable: true}
	for i, t := range z.inputs {
		p.inputs[i] = t.sequences(z.ring.Mod, point)
	}
	for root := range h.levels[0].exps {
		ratios := p.ratios.under(root)
		p.points = max(p.points, len(ratios))
		p.usable = p.usable && len(slices.Compact(slices.Sorted(slices.Values(ratios)))) == len(ratios)
	}
	if len(h.levels) > 1 {
		p.points++ // one equation to spare exposes a missing monomial
	}
	return p
}

// solve returns the coefficients of h from those of the inputs, which it overwrites.
func (p *probe) solve(values [3][]uint64) (coeffs []uint64, ok bool) {
	mod, powers := p.ring.Mod, p.h.levels[0].exps
	sums := make([]uint64, len(powers)*p.points)
	for j := range p.points {
		var at [3][]uint64
		for i := range at {
			p.m.Check()
			at[i] = p.inputs[i].advance(mod, values[i])
		}
		image, ok := p.image(at)
		if !ok || !p.usable || len(image) != int(powers[0])+1 {
			return nil, false
		}
		for root, e := range powers {
			sums[root*p.points+j], image[e] = image[e], 0
		}
		if len(zp.Trim(image)) > 0 {
			return nil, false
		}
	}
	for root := range powers {
		ratios, sums := p.ratios.under(root), sums[root*p.points:][:p.points]
		// The unknowns are the terms at the first point, which is the first power.
		terms := p.ring.SolveVandermonde(ratios, sums[:len(ratios)])
		var spare uint64
		for i, r := range ratios {
			coeffs = append(coeffs, mod.Mul(terms[i], mod.Inv(r)))
			spare = mod.Add(spare, mod.Mul(terms[i], mod.Pow(r, uint64(p.points-1))))
		}
		if spare != sums[p.points-1] {
			return nil, false
		}
	}
	return coeffs, true
}
