package numeric

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// A model is a multiple of a series of exact matrices, whose entries are polynomials over algebraic
// integers. The variables are the generators that are not algebraic, such as pi. It can be reduced
// modulo a prime at a point, and it bounds what that may hide.
type model struct {
	meter       *work.Meter
	size, terms int
	// minimal has the minimal polynomial of each algebraic generator, in coordinates over those before it.
	minimal [][][]number.Rat
	// degree is that of their field, and 2^bits bounds the sums of the rows in each of its embeddings,
	// with every variable on the unit circle.
	degree int
	bits   float64

	variables []string
	monomials []*monomial
}

// A monomial has the integers that multiply one product of the variables.
type monomial struct {
	exps  []int
	items []item
}

// An item is an integer times an element of the field's basis, in an entry of a term.
type item struct {
	term, place, basis int
	value              *big.Int
}

// primeBits is the length of the primes of package number.
const primeBits = 60

// newModel reports false if an algebraic generator depends on a variable.
func newModel(terms []*matrix.Matrix) (*model, bool) {
	k := terms[0].K
	m, ground := &model{meter: k.Meter(), size: terms[0].Rows, terms: len(terms), degree: 1}, field.Ground(k)
	if !m.readTower(k) {
		return nil, false
	}
	var items []item
	var coordinates []field.Elem
	for n, term := range terms {
		for place, entry := range term.Data {
			m.meter.Check()
			for basis, x := range field.Coordinates(ground, k, entry) {
				if !ground.IsZero(x) {
					items, coordinates = append(items, item{term: n, place: place, basis: basis}), append(coordinates, x)
				}
			}
		}
	}
	m.collect(items, numerators(ground, coordinates))
	return m, true
}

// numerators returns elements of Q or of a field of fractions, times their common denominator.
func numerators(ground field.Field, xs []field.Elem) (nums []*poly.Poly) {
	if fractions, ok := ground.(*field.Fractions); ok && len(xs) > 0 {
		nums, _ = fractions.CommonDenominator(xs)
		return nums
	}
	for _, q := range field.Rats(xs) {
		nums = append(nums, poly.Const(q))
	}
	return nums
}

// readTower also starts the bound, with a number that makes the whole basis integral times the
// greatest modulus of an element of it. A root is at most 1 more than the largest coefficient (Cauchy).
func (m *model) readTower(k field.Field) bool {
	ground := field.Ground(k)
	for _, e := range field.Tower(k) {
		var coeffs [][]number.Rat
		for _, c := range e.Minimal() {
			var coordinates []number.Rat
			for _, x := range field.Coordinates(ground, e.Base(), c) {
				q, ok := ground.Rat(x)
				if !ok {
					return false
				}
				coordinates = append(coordinates, q)
			}
			coeffs = append(coeffs, coordinates)
		}
		integers, _ := number.CommonDenominator(slices.Concat(coeffs...))
		m.bits += float64(e.Degree()-1) * (m.bits + sumBits(integers))
		m.minimal, m.degree = append(m.minimal, coeffs), m.degree*e.Degree()
	}
	return true
}

// sumBits bounds the logarithm of the sum of the absolute values.
func sumBits(integers []*big.Int) float64 {
	sum := new(big.Int)
	for _, n := range integers {
		sum.Add(sum, new(big.Int).Abs(n))
	}
	return float64(sum.BitLen())
}

// collect sorts the terms of the polynomials by their monomials, and clears their denominators.
func (m *model) collect(items []item, polys []*poly.Poly) {
	for _, p := range polys {
		m.variables = append(m.variables, p.Vars()...)
	}
	slices.Sort(m.variables)
	m.variables = slices.Compact(m.variables)
	var coeffs []number.Rat
	var owners []*monomial
	var all []item
	byKey := map[string]*monomial{}
	for n, p := range polys {
		for own, coeff := range p.Terms() {
			exps := make([]int, len(m.variables))
			for i, name := range p.Vars() {
				exps[slices.Index(m.variables, name)] = own[i]
			}
			key := fmt.Sprint(exps)
			if byKey[key] == nil {
				byKey[key] = &monomial{exps: exps}
				m.monomials = append(m.monomials, byKey[key])
			}
			coeffs, owners, all = append(coeffs, coeff), append(owners, byKey[key]), append(all, items[n])
		}
	}
	integers, _ := number.CommonDenominator(coeffs)
	rows := make([][]*big.Int, m.size)
	for n, it := range all {
		it.value = integers[n]
		owners[n].items = append(owners[n].items, it)
		rows[it.place/m.size] = append(rows[it.place/m.size], it.value)
	}
	widest := 0.0
	for _, row := range rows {
		widest = max(widest, sumBits(row))
	}
	m.bits += widest
}

// grid returns, for each variable, one more than its degree in a product of so many entries, in
// which the power of t is below the given valuation.
func (m *model) grid(factors, valuation int) []int {
	sides := make([]int, len(m.variables))
	for x := range sides {
		highest, atZero, slope := 0, 0, 0.0
		for _, mono := range m.monomials {
			for _, it := range mono.items {
				highest = max(highest, mono.exps[x])
				if it.term == 0 {
					atZero = max(atZero, mono.exps[x])
				} else {
					slope = max(slope, float64(mono.exps[x])/float64(it.term))
				}
			}
		}
		sides[x] = 1 + min(factors*highest, factors*atZero+int(math.Ceil(slope*float64(valuation-1))))
	}
	return sides
}

// A place is a prime, with the values of the field's basis modulo a prime ideal of degree 1 over it.
type place struct {
	m     number.Modulus
	basis []uint64
}

// primes returns so many places, over distinct primes.
func (m *model) primes(count int) (places []place) {
	for i := 0; len(places) < count; i++ {
		m.meter.Check()
		if p, ok := m.placeOver(number.Prime(i)); ok {
			places = append(places, p)
		}
	}
	return places
}

func (m *model) placeOver(mod number.Modulus) (place, bool) {
	basis := []uint64{1}
	for _, coeffs := range m.minimal {
		image := make(zp.Poly, len(coeffs))
		for i, coordinates := range coeffs {
			for j, q := range coordinates {
				residue, ok := mod.Rat(q)
				if !ok {
					return place{}, false
				}
				image[i] = mod.Add(image[i], mod.Mul(residue, basis[j]))
			}
		}
		roots := zp.Over(m.meter, mod).Roots(image)
		if len(roots) == 0 {
			return place{}, false
		}
		for n, size := 0, len(basis); n < size*(len(coeffs)-2); n++ {
			basis = append(basis, mod.Mul(basis[n], roots[0]))
		}
	}
	return place{mod, basis}, true
}

// reduce returns the function that gives the terms at a point. Those that are zero are nil, but for the first.
func (m *model) reduce(p place) func(point []uint64) []*matrix.Words {
	residues := make([][]uint64, len(m.monomials))
	for n, mono := range m.monomials {
		for _, it := range mono.items {
			residues[n] = append(residues[n], p.m.Mul(p.m.Big(it.value), p.basis[it.basis]))
		}
	}
	return func(point []uint64) []*matrix.Words {
		terms := make([]*matrix.Words, m.terms)
		terms[0] = matrix.NewWords(p.m, m.size, m.size)
		for n, mono := range m.monomials {
			power := uint64(1)
			for x, e := range mono.exps {
				power = p.m.Mul(power, p.m.Pow(point[x], uint64(e)))
			}
			for i, it := range mono.items {
				if terms[it.term] == nil {
					terms[it.term] = matrix.NewWords(p.m, m.size, m.size)
				}
				data := terms[it.term].Data
				data[it.place] = p.m.Add(data[it.place], p.m.Mul(residues[n][i], power))
			}
		}
		return terms
	}
}

// someImage returns the terms at a point that is not special.
func (m *model) someImage() []*matrix.Words {
	p, rng := m.primes(1)[0], rand.New(rand.NewPCG(2, 2))
	point := make([]uint64, len(m.variables))
	for x := range point {
		point[x] = rng.Uint64N(p.m.P)
	}
	return m.reduce(p)(point)
}
