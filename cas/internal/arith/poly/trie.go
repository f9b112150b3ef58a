package poly

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A trie holds monomials with their common prefixes shared. A node of level k is a monomial in the
// variables 0 to k, so a list of values for that level is a polynomial in those variables, and
// evaluating the k-th variable moves it up a level. Children are in the order of their parents.
type trie struct {
	levels []level
	parts  []part // the coefficients of the leaves, if the trie came from a polynomial
}

type level struct {
	exps, parents []int32
	degree        int
}

func (l *level) add(exp, parent int) {
	l.exps, l.parents, l.degree = append(l.exps, int32(exp)), append(l.parents, int32(parent)), max(l.degree, exp)
}

// newTrie needs integer coefficients, and vars sorted but for the first.
func newTrie(p *Poly, vars []string) *trie {
	t := &trie{make([]level, len(vars)), p.split(vars[0])}
	l := newLayout(vars[1:], largest(p.degrees))
	var exps, previous []int
	for _, part := range t.parts {
		pollIfLong(p.len())
		t.levels[0].add(part.exp, 0)
		monomials := part.coeff.as(l)
		for i := range monomials.len() {
			exps, previous = l.unpack(previous[:0], monomials.monomial(i)), exps
			k := 0
			for i > 0 && exps[k] == previous[k] {
				k++
			}
			for ; k < len(exps); k++ {
				t.levels[k+1].add(exps[k], len(t.levels[k].exps)-1)
			}
		}
	}
	return t
}

func (t *trie) residues(mod number.Modulus) []uint64 {
	values := make([]uint64, 0, len(t.levels[len(t.levels)-1].exps))
	for _, part := range t.parts {
		content, _ := mod.Rat(part.coeff.content)
		for i := range part.coeff.len() {
			values = append(values, mod.Mul(content, part.coeff.coeffs.mod(mod, i)))
		}
	}
	return values
}

// grow adds a level, given a polynomial in the next variable for each leaf, and returns its values.
func (t *trie) grow(polys [][]uint64) (values []uint64) {
	var l level
	for parent, p := range polys {
		for e, c := range slices.Backward(p) {
			if c != 0 {
				l.add(e, parent)
				values = append(values, c)
			}
		}
	}
	t.levels = append(t.levels, l)
	return values
}

// poly returns the polynomial with the given coefficients at the leaves.
func (t *trie) poly(vars []string, coeffs []big.Int) *Poly {
	b, exps := NewBuilder(vars), make([]int, len(vars))
	for i := range coeffs {
		node := int32(i)
		for k, l := range slices.Backward(t.levels) {
			exps[k], node = int(l.exps[node]), l.parents[node]
		}
		b.Add(exps, number.FromInt(new(big.Int).Set(&coeffs[i])))
	}
	return b.Poly()
}

func (t *trie) equal(other *trie) bool {
	return slices.EqualFunc(t.levels, other.levels, func(a, b level) bool { return slices.Equal(a.exps, b.exps) && slices.Equal(a.parents, b.parents) })
}

// dense returns the polynomial with the given values at level 0.
func (t *trie) dense(values []uint64) zp.Poly {
	p := make(zp.Poly, t.levels[0].degree+1)
	for i, e := range t.levels[0].exps {
		p[e] = values[i]
	}
	return zp.Trim(p)
}

// collapse sets the k-th variable to x in a polynomial of level k.
func (t *trie) collapse(mod number.Modulus, values []uint64, k int, x uint64) []uint64 {
	l := &t.levels[k]
	powers, sums := powersMod(mod, nil, x, l.degree), make([]uint64, len(t.levels[k-1].exps))
	for i, parent := range l.parents {
		sums[parent] = mod.Add(sums[parent], mod.Mul(values[i], powers[l.exps[i]]))
	}
	return sums
}

// sequences are the values of the monomials of one level at a point, leaving out the first variable.
type sequences struct {
	ratios    []uint64
	quotients []uint64 // ratio * 2^64 / p, for Shoup's multiplication
	starts    []int    // of the descendants of each node of level 0, and then their end
}

// sequences works on the level of the last coordinate of the point.
func (t *trie) sequences(mod number.Modulus, point []uint64) sequences {
	var s sequences
	for i := range t.levels[0].exps {
		s.ratios, s.starts = append(s.ratios, 1), append(s.starts, i)
	}
	for k := 1; k < len(point); k++ {
		l := &t.levels[k]
		powers, ratios := powersMod(mod, nil, point[k], l.degree), make([]uint64, len(l.exps))
		for i, parent := range l.parents {
			ratios[i] = mod.Mul(s.ratios[parent], powers[l.exps[i]])
		}
		for i, start := range s.starts {
			s.starts[i], _ = slices.BinarySearch(l.parents, int32(start))
		}
		s.ratios = ratios
	}
	s.starts, s.quotients = append(s.starts, len(s.ratios)), make([]uint64, len(s.ratios))
	for i, r := range s.ratios {
		s.quotients[i], _ = bits.Div64(r, 0, mod.P)
	}
	return s
}

func (s *sequences) under(root int) []uint64 { return s.ratios[s.starts[root]:s.starts[root+1]] }

// advance multiplies each value by its ratio, and returns the sum under each node of level 0.
// It leaves the values below 2p, and not below p.
func (s *sequences) advance(mod number.Modulus, values []uint64) []uint64 {
	sums := make([]uint64, len(s.starts)-1)
	for root := range sums {
		ratios, start := s.under(root), s.starts[root]
		sum := advanceRun(values[start:], ratios, s.quotients[start:], mod.P)
		sums[root] = mod.Reduce(sum.hi, sum.lo)
	}
	return sums
}

func advanceRun(values, ratios, quotients []uint64, p uint64) (sum wide) {
	values, quotients = values[:len(ratios)], quotients[:len(ratios)]
	for i, r := range ratios {
		q, _ := bits.Mul64(values[i], quotients[i])
		values[i] = values[i]*r - q*p
		sum = sum.add(wide{lo: values[i]})
	}
	return sum
}
