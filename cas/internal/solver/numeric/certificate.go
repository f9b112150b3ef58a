package numeric

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// The branches claim that certain blocks are scalar. Here that is proved from the exact matrix.
//
// Let E(k) be the valuation in t of 1 ∧ A ∧ ... ∧ A^k, and e(k) = E(k) - E(k-1). If the claims are true,
// A is similar to the diagonal matrix of its levels as far as they go, and E(k) is the least valuation of
// a Vandermonde determinant in k + 1 of them. The greedy order of the levels attains it (Bhargava 1997).
// If a claim is false, take the first set in that order with two levels of that block: a polynomial that
// vanishes on the others leaves the part of the block that is not scalar, so E(k) is less than claimed.
//
// So it is enough to show that certain minors vanish to some power of t. Their coefficients are
// polynomials over algebraic integers, of bounded degree and size, and such a polynomial is zero if it is so at
// enough points modulo enough primes. A false claim nearly always fails at the first.

// claimedExponents returns e(0), e(1), ..., as far as it takes to meet two levels of each leaf that has
// several. It is empty if the leaves claim nothing.
func claimedExponents(leaves []*branch) (exponents []int) {
	cost, taken := make([]int, len(leaves)), make([]int, len(leaves))
	// open counts the branches, at any order, of which no two levels have been taken.
	seen, open := map[string]int{}, 0
	for _, b := range leaves {
		for depth := range b.path {
			key := fmt.Sprint(b.path[:depth+1])
			if seen[key] < 2 && seen[key]+b.size >= 2 {
				open++
			}
			seen[key] += b.size
		}
	}
	clear(seen)
	for open > 0 {
		next := -1
		for i, b := range leaves {
			if taken[i] < b.size && (next < 0 || cost[i] < cost[next]) {
				next = i
			}
		}
		exponents, taken[next] = append(exponents, cost[next]), taken[next]+1
		path := leaves[next].path
		for depth := range path {
			key := fmt.Sprint(path[:depth+1])
			seen[key]++
			if seen[key] == 2 {
				open--
			}
		}
		for i, b := range leaves {
			for depth := 0; depth < min(len(path), len(b.path)) && path[depth] == b.path[depth]; depth++ {
				cost[i]++
			}
		}
	}
	// Any of the levels with the last exponent could have come first, so one of them stands for all.
	if len(exponents) > 0 {
		exponents = exponents[:slices.Index(exponents, exponents[len(exponents)-1])+1]
	}
	return exponents
}

// settle reports whether the series with the given terms has at least the claimed E(k). The subject
// names that series.
func (s *blocks) settle(subject string, exponents []int, terms func() []*matrix.Matrix) bool {
	key := fmt.Sprint(subject, exponents)
	if holds, known := s.part.proved[key]; known {
		return holds
	}
	exact := terms()
	holds, decided := false, false
	if len(exact) == 1 {
		holds, decided = isAnnulledByDegree(exact[0], len(exponents)-1)
	}
	if !decided {
		model, ok := newModel(exact)
		if !ok {
			s.part.switchTo(byHalves)
		}
		holds = model.proves(s.Meter, exponents)
	}
	s.part.proved[key] = holds
	return holds
}

// isAnnulledByDegree decides whether the minimal polynomial of a has at most a degree, which is all
// that a claim on one term says. Over Q the characteristic polynomial has far shorter numbers than
// the minors, and is enough if Jordan blocks are impossible or quickly ruled out.
func isAnnulledByDegree(a *matrix.Matrix, degree int) (holds, decided bool) {
	const lowDegree = 4
	if !field.IsRationals(a.K) {
		return false, false
	}
	factors, isSymmetric := field.SquareFree(a.K, a.Charpoly()), a.Equal(a.Transpose())
	for _, f := range factors {
		degree -= f.Base.Degree()
	}
	for _, f := range factors {
		switch {
		case degree < 0 || isSymmetric || f.Exp == 1:
		case f.Base.Degree() > lowDegree:
			return false, false
		case a.Eval(f.Base).Rank() > a.Rows-f.Exp*f.Base.Degree():
			return false, true
		}
	}
	return degree >= 0, true
}

// hasSimpleSpectrum reports whether one image of a proves that its eigenvalues are distinct.
func hasSimpleSpectrum(a *matrix.Matrix) bool {
	model, ok := newModel([]*matrix.Matrix{a})
	if !ok {
		return false
	}
	w := model.someImage()[0]
	return zp.Over(a.K.Meter(), w.M).IsSquareFree(w.Charpoly(a.K.Meter()))
}

// generatorBits is the length of the integers in the vectors that the powers of A are applied to.
const generatorBits = 12

func (m *model) proves(meter *work.Meter, exponents []int) bool {
	sample := m.someImage()
	v := generators(meter, sample[0])
	if !meets(meter, sample, v, exponents) {
		return false
	}
	k, valuation := len(exponents), 0
	for _, e := range exponents {
		valuation += e
	}
	// A minor is a sum of products of 0 + 1 + ... + (k - 1) entries; its size is bounded by Hadamard's inequality.
	factors := k * (k - 1) / 2
	bits := float64(m.degree) * (float64(factors)*m.bits + float64(k)*(generatorBits+math.Log2(float64(k))) + 1)
	grid, points := m.grid(factors, valuation), 1.0
	for _, side := range grid {
		points *= float64(side)
	}
	work.Within(points, math.MaxInt32, "entries", "the number of points that prove a degeneracy")
	primes := m.primes(int(bits)/(primeBits-1) + 1)
	var refuted atomic.Bool
	var done atomic.Int64
	meter.Parallel(len(primes), func(i int) {
		at := m.reduce(primes[i])
		for n := 0; n < int(points) && !refuted.Load(); n++ {
			point := make([]uint64, len(grid))
			for x, rest := 0, n; x < len(grid); x, rest = x+1, rest/grid[x] {
				point[x] = uint64(rest % grid[x])
			}
			if !meets(meter, at(point), v, exponents) {
				refuted.Store(true)
			}
		}
		meter.Report("proving a degeneracy (tolerance= needs no proof)", int(done.Add(1)), len(primes))
	})
	return !refuted.Load()
}

// An echelonBasis has vectors of power series modulo a prime, as their terms. Each is 1 at its pivot,
// and 0 at those before it.
type echelonBasis struct {
	m       number.Modulus
	vectors [][][]uint64
	pivots  []int
}

// add reduces v by the basis, divides it by the highest power of t that it can, and adds it. It
// returns the new vector, which has so many fewer terms, and none if v reduces to zero.
func (b *echelonBasis) add(v [][]uint64) [][]uint64 {
	m := b.m
	for n, u := range b.vectors {
		for i := range v {
			if c := m.Neg(v[i][b.pivots[n]]); c != 0 {
				for j := i; j < len(v); j++ {
					m.AddMul(v[j], u[j-i], c)
				}
			}
		}
	}
	for ; len(v) > 0; v = v[1:] {
		pivot := slices.IndexFunc(v[0], func(x uint64) bool { return x != 0 })
		if pivot < 0 {
			continue
		}
		// Divide by the series at the pivot, term by term.
		inverse, divisor := m.Inv(v[0][pivot]), make([]uint64, len(v))
		for i := range v {
			divisor[i] = m.Neg(v[i][pivot])
			for j := 1; j <= i; j++ {
				m.AddMul(v[i], v[i-j], divisor[j])
			}
			m.AddMul(v[i], v[i], m.Sub(inverse, 1))
		}
		b.vectors, b.pivots = append(b.vectors, v), append(b.pivots, pivot)
		break
	}
	return v
}

// apply multiplies a series of matrices by one of several vectors, which stand end to end.
func apply(a []*matrix.Words, v [][]uint64) [][]uint64 {
	n, m := a[0].Rows, a[0].M
	product := make([][]uint64, len(v))
	for k := range v {
		product[k] = make([]uint64, len(v[0]))
		for j, term := range a[:min(k+1, len(a))] {
			for at := 0; term != nil && at < len(v[0]); at += n {
				for i := range n {
					product[k][at+i] = m.Add(product[k][at+i], m.Dot(term.Row(i), v[k-j][at:at+n]))
				}
			}
		}
	}
	return product
}

// generators returns vectors of small integers, end to end, whose images under the powers of a span
// the whole space. A polynomial in A is then as small as its product with them.
func generators(meter *work.Meter, a *matrix.Words) (all []uint64) {
	rng, span := rand.New(rand.NewPCG(1, 1)), echelonBasis{m: a.M}
	for len(span.vectors) < a.Rows {
		v := make([]uint64, a.Rows)
		for i := range v {
			v[i] = rng.Uint64N(1 << generatorBits)
		}
		all = append(all, v...)
		for next := span.add([][]uint64{v}); len(next) > 0; {
			meter.Check()
			next = span.add(apply([]*matrix.Words{a}, next))
		}
	}
	return all
}

// meets reports whether an image of A has at least the claimed E(k). It is Arnoldi's process over power
// series: each vector is divided by t^(e(k) - e(k-1)), and has that many fewer terms than the one before.
func meets(meter *work.Meter, a []*matrix.Words, generators []uint64, exponents []int) bool {
	terms := exponents[len(exponents)-1]
	v := make([][]uint64, terms)
	for k := range v {
		v[k] = make([]uint64, len(generators))
	}
	copy(v[0], generators)
	span, surplus := echelonBasis{m: a[0].M}, 0
	for _, claimed := range exponents {
		meter.Check()
		v = span.add(v)
		surplus += terms - len(v) - claimed
		if surplus < 0 || len(v) == 0 {
			break
		}
		v = apply(a, v)
	}
	return surplus >= 0
}
