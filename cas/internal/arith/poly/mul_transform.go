package poly

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A long dense product is one convolution, with a place for each digit of each monomial in the box
// (Kronecker's substitution). The digits are short enough that every sum of their products is
// determined by its residues modulo two primes, which number-theoretic transforms supply.

// transformBits is the length of the signed integers that two transform primes tell apart.
const transformBits = 122

// transformCost returns the radix for a convolution, and its cost in word products.
func (j *job) transformCost(box float64, rows int) (r radix, cost float64, ok bool) {
	r = j.radixOf(62)
	if r.places > 1 || j.sumBits > transformBits {
		r = j.radixOf((transformBits - bits.Len(uint(rows*(j.sumBits/64+1)))) / 2)
	}
	const butterflyCost = 1.5
	steps := math.Ceil(math.Log2(box * float64(r.places)))
	size := math.Exp2(steps)
	cost = butterflyCost * size * (steps + 8) * float64(2*len(j.pairs)+1)
	return r, cost, r.bits >= 32 && 256*size < float64(j.m.Limits().Memory)
}

// directCost is that of multiplying term by term.
func (j *job) directCost() (cost float64) {
	for i := range j.pairs {
		p := &j.pairs[i]
		cost += float64(p.a.len()*p.b.len()) * j.productCost(p)
	}
	return cost
}

// productCost estimates one product of coefficients. math/big uses Karatsuba's method from 40 words.
func (j *job) productCost(p *pair) float64 {
	if j.radix.bits > 0 {
		return float64(p.aDigits.needed(j.radix.bits) * p.bDigits.needed(j.radix.bits))
	}
	a, b := 1+float64(len(p.a.coeffs.pool)/p.a.len()), 1+float64(len(p.b.coeffs.pool)/p.b.len())
	return 30 + 0.7*a*b*math.Pow(max(min(a, b)/40, 1), math.Log2(3)-2)
}

func (j *job) byTransform(box int, r radix) terms {
	j.radix = r
	j.cutDigits()
	j.position(uint64(r.places))
	var residues [2][]uint64
	j.m.Parallel(2, func(i int) {
		q := zp.TransformPrime(i)
		residues[i] = zp.Convolve(j.m, q, box*r.places, len(j.pairs), func(k int) (a, b []uint64) {
			p := &j.pairs[k]
			return p.aDigits.spread(q, p.aKeys), p.bDigits.spread(q, p.bKeys)
		})
	})
	combine := signedFromResidues(zp.TransformPrime(0), zp.TransformPrime(1))
	out, sums := j.empty(min(box, j.products)), make([]wide, r.places)
	var scratch []big.Word
	for n := box - 1; n >= 0; n-- {
		j.m.Check()
		nonzero := false
		for k := range sums {
			sums[k] = combine(residues[0][n*r.places+k], residues[1][n*r.places+k])
			nonzero = nonzero || sums[k] != wide{}
		}
		if !nonzero {
			continue
		}
		if scratch = out.coeffs.pushCarried(sums, uint(r.bits), scratch); !out.coeffs.dropZero() {
			out.pushPosition(n, j.degrees)
		}
	}
	return out
}

// spread returns the digits modulo q, those of each coefficient starting at its key.
func (d *digits) spread(q number.Modulus, keys []uint64) []uint64 {
	out := make([]uint64, int(keys[0])+d.count)
	for i, key := range keys {
		for k := range d.count {
			out[int(key)+k] = q.Int64(d.values[k*len(keys)+i])
		}
	}
	return out
}

// signedFromResidues returns the map from residues modulo p and q, where q < p < 2q, to the integer
// of at most transformBits bits that has them.
func signedFromResidues(p, q number.Modulus) func(x, y uint64) wide {
	inverse := q.Inv(p.P - q.P)
	return func(x, y uint64) wide {
		high := int64(q.Mul(q.Sub(y, min(x, x-q.P)), inverse))
		if high > int64(q.P/2) {
			high -= int64(q.P)
		}
		return mulWide(high, int64(p.P)).add(wide{lo: x})
	}
}
