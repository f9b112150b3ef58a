package series

import (
	"fmt"
	"iter"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// Monomials numbers the products of some variables through a total degree: by degree, and within one
// degree by falling powers of the first variable, then of the second. Number 0 is the constant.
type Monomials struct {
	exps  [][]int
	index map[string]int
}

// NewMonomials returns the monomials in so many variables.
func NewMonomials(m *work.Meter, variables, degree int) *Monomials {
	all := &Monomials{index: map[string]int{}}
	for d := range degree + 1 {
		for _, exps := range OfDegree(m, variables, d) {
			work.Within(float64(len(all.exps)), m.Limits().Entries, "entries", "the number of monomials")
			all.index[fmt.Sprint(exps)], all.exps = len(all.exps), append(all.exps, exps)
		}
	}
	return all
}

// OfDegree returns the exponents of the monomials of one degree, in their order.
func OfDegree(m *work.Meter, variables, degree int) (all [][]int) {
	var add func(first []int, rest int)
	add = func(first []int, rest int) {
		if len(first) == variables-1 {
			m.Check()
			work.Within(float64(len(all)), m.Limits().Entries, "entries", "the number of monomials")
			all = append(all, append(slices.Clip(first), rest))
			return
		}
		for e := rest; e >= 0; e-- {
			add(append(slices.Clip(first), e), rest-e)
		}
	}
	add(nil, degree)
	return all
}

// Len returns their number.
func (all *Monomials) Len() int { return len(all.exps) }

// Exponents returns those of a monomial.
func (all *Monomials) Exponents(m int) []int { return all.exps[m] }

// Degree returns the total degree of a monomial.
func (all *Monomials) Degree(m int) (degree int) {
	for _, e := range all.exps[m] {
		degree += e
	}
	return degree
}

// Index returns the number of a monomial, unless its degree is too high.
func (all *Monomials) Index(exps []int) (int, bool) {
	m, ok := all.index[fmt.Sprint(exps)]
	return m, ok
}

// Factors yields each way to write a monomial as a product of two.
func (all *Monomials) Factors(m int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		whole := all.exps[m]
		left, right := make([]int, len(whole)), slices.Clone(whole)
		for {
			i, _ := all.Index(left)
			j, _ := all.Index(right)
			// The next left factor comes as on an odometer.
			x := slices.IndexFunc(right, func(e int) bool { return e > 0 })
			if !yield(i, j) || x < 0 {
				return
			}
			clear(left[:x])
			copy(right[:x], whole)
			left[x]++
			right[x]--
		}
	}
}
