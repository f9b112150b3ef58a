package poly

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A product that is dense within its total degree fills a small part of its box, 1/n! of it in n
// variables. It is found from the values of its factors on the simplex, modulo enough primes.

const (
	// simplexFrom is the number of word products from which a simplex is worth considering.
	simplexFrom = 1 << 22
	// simplexDegree bounds the total degree, whose square is the size of each matrix.
	simplexDegree = 1000
)

func (j *job) primes() int { return j.sumBits/number.PrimeBits + 1 }

// simplexCost returns the simplex of the sum, and the cost of working on it in word products.
func (j *job) simplexCost() (s *simplex, cost float64, ok bool) {
	n, total := len(j.degrees), 0
	if n < 2 || j.directCost() < simplexFrom {
		return nil, 0, false
	}
	for i := range j.pairs {
		total = max(total, j.pairs[i].a.totalDegree()+j.pairs[i].b.totalDegree())
	}
	if total > simplexDegree {
		return nil, 0, false
	}
	s = newSimplex(j.m, j.degrees, total)
	primes, line := float64(j.primes()), float64(min(total/(n+1), largest(j.degrees)/2))
	steps := float64(n * (2*len(j.pairs) + 2))
	cost = s.size() * (primes*steps*(line+10) + 300 + 2*primes*primes)
	return s, cost, s.size() < 1<<31 && s.size()*(primes+float64(n)+4)*32 < float64(j.m.Limits().Memory)
}

func (j *job) bySimplex(s *simplex) terms {
	s.findLines()
	moduli, images := make([]number.Modulus, j.primes()), make([][]uint64, j.primes())
	j.m.Parallel(len(moduli), func(i int) {
		moduli[i] = number.Prime(i)
		images[i] = j.imageOn(s, moduli[i])
	})
	crt, residues := number.NewCRT(moduli), make([]uint64, len(moduli))
	place := int(s.size())
	out := j.empty(place)
	s.descend(-1, func(exps []int, _ int) {
		place--
		for i, image := range images {
			residues[i] = image[place]
		}
		if slices.Max(residues) != 0 {
			out.exps = out.pack(out.exps, exps)
			out.coeffs.pushBig(crt.Signed(residues))
		}
	})
	return out
}

// imageOn returns the coefficients of the sum modulo a prime.
func (j *job) imageOn(s *simplex, mod number.Modulus) []uint64 {
	evaluate, interpolate := newtonBases(j.m, mod, largest(j.degrees)+1)
	size := int(s.size())
	sum, a, b := make([]uint64, size), make([]uint64, size), make([]uint64, size)
	var exps []int
	valuesOf := func(t *terms, values []uint64) {
		clear(values)
		for i := range t.len() {
			j.m.Check()
			exps = t.unpack(exps[:0], t.monomial(i))
			values[s.place(exps)] = t.coeffs.mod(mod, i)
		}
		s.transform(mod, evaluate, values)
	}
	for i := range j.pairs {
		valuesOf(&j.pairs[i].a, a)
		valuesOf(&j.pairs[i].b, b)
		for n := range sum {
			sum[n] = mod.Add(sum[n], mod.Mul(a[n], b[n]))
		}
	}
	s.transform(mod, interpolate, sum)
	return sum
}
