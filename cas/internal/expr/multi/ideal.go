package multi

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Monomial has an exponent for each variable, which may be negative. It is immutable.
type Monomial []int

// Power returns a power of one of n variables.
func Power(n, variable, exponent int) Monomial {
	m := make(Monomial, n)
	m[variable] = exponent
	return m
}

// Degree returns the total degree.
func (m Monomial) Degree() (degree int) {
	for _, e := range m {
		degree += e
	}
	return degree
}

func (m Monomial) combine(other Monomial, f func(d, e int) int) Monomial {
	result := make(Monomial, len(m))
	for i := range m {
		result[i] = f(m[i], other[i])
	}
	return result
}

func (m Monomial) times(n Monomial) Monomial {
	return m.combine(n, func(d, e int) int { return d + e })
}
func (m Monomial) gcd(n Monomial) Monomial {
	return m.combine(n, func(d, e int) int { return min(d, e) })
}
func (m Monomial) inverse() Monomial { return seq.Map(m, func(e int) int { return -e }) }
func (m Monomial) isOne() bool       { return !slices.ContainsFunc(m, func(e int) bool { return e != 0 }) }
func (m Monomial) hasPole() bool     { return slices.Min(m) < 0 }

func (m Monomial) divides(n Monomial) bool {
	for i := range m {
		if m[i] > n[i] {
			return false
		}
	}
	return true
}

func (m Monomial) key() string {
	key := make([]byte, 0, len(m))
	for _, e := range m {
		key = binary.AppendVarint(key, int64(e))
	}
	return string(key)
}

// compare sorts by degree, and then by falling powers of the first variable, of the second and so on.
func (m Monomial) compare(n Monomial) int { return cmp.Or(m.Degree()-n.Degree(), slices.Compare(n, m)) }

// An Ideal is the multiples of some monomials by power series. They are sorted, and none divides another.
type Ideal []Monomial

// NewIdeal returns the ideal of some monomials. It reuses the slice.
func NewIdeal(m *work.Meter, monomials []Monomial) (ideal Ideal) {
	slices.SortFunc(monomials, Monomial.compare)
	lower := 0 // only these generators, of a lower degree, can divide the next monomial
	for _, g := range slices.CompactFunc(monomials, slices.Equal) {
		m.Check()
		for lower < len(ideal) && ideal[lower].Degree() < g.Degree() {
			lower++
		}
		if !ideal[:lower].Has(g) {
			ideal = append(ideal, g)
		}
	}
	return ideal
}

// FromDegree returns the terms of a total degree, or a higher one, in n variables.
func FromDegree(m *work.Meter, n, degree int) (ideal Ideal) {
	for _, exps := range series.OfDegree(m, n, degree) {
		ideal = append(ideal, exps)
	}
	return ideal
}

// Has reports whether a monomial is in the ideal.
func (ideal Ideal) Has(m Monomial) bool {
	return slices.ContainsFunc(ideal, func(g Monomial) bool { return g.divides(m) })
}

// Covers reports whether the ideal holds all of another.
func (ideal Ideal) Covers(other Ideal) bool {
	return !slices.ContainsFunc(other, func(g Monomial) bool { return !ideal.Has(g) })
}

// Plus returns the sum of two ideals.
func (ideal Ideal) Plus(m *work.Meter, other Ideal) Ideal {
	return NewIdeal(m, slices.Concat(ideal, other))
}

// Times returns their product.
func (ideal Ideal) Times(m *work.Meter, other Ideal) Ideal {
	work.Within(float64(len(ideal))*float64(len(other)), m.Limits().Entries, "entries", "the number of monomials")
	var products []Monomial
	for _, g := range other {
		products = append(products, ideal.shifted(g)...)
	}
	return NewIdeal(m, products)
}

func (ideal Ideal) shifted(by Monomial) Ideal { return seq.Map(ideal, by.times) }

// gcd returns the greatest monomial that divides all of an ideal, which is not empty.
func (ideal Ideal) gcd() Monomial {
	common := ideal[0]
	for _, g := range ideal {
		common = common.gcd(g)
	}
	return common
}

// TotalDegree returns d if the ideal is that of FromDegree.
func (ideal Ideal) TotalDegree() (d int, ok bool) {
	d = ideal[0].Degree()
	count := 1.0
	for i := 1; i < len(ideal[0]); i++ {
		count = count * float64(d+i) / float64(i)
	}
	return d, float64(len(ideal)) == count && ideal[len(ideal)-1].Degree() == d && !ideal.gcd().hasPole()
}

// Reach returns a total degree through which a power series must be known to be known outside the ideal. If the
// ideal has no power of some variable that takes endless terms, and they stop at its own highest degree.
func (ideal Ideal) Reach(m *work.Meter) int {
	if d, ok := ideal.TotalDegree(); ok {
		return d - 1
	}
	n := len(ideal[0])
	closed := slices.Clone(ideal)
	for i := range n {
		if !ideal.Has(Power(n, i, series.Exact)) {
			closed = append(closed, Power(n, i, ideal[len(ideal)-1].Degree()))
		}
	}
	outside := Ideal{make(Monomial, n)}
	for degree := -1; ; degree++ {
		outside = slices.DeleteFunc(outside, closed.Has)
		if len(outside) == 0 {
			return degree
		}
		outside = outside.Times(m, FromDegree(m, n, 1))
	}
}

// Orders say which terms are wanted: those through a Total degree or, if Each is not nil, through a power of
// each variable. Total is then the sum of those powers.
type Orders struct {
	Total int
	Each  []int
}

// Beyond returns the terms that are not wanted of a power series in n variables.
func (o Orders) Beyond(m *work.Meter, n int) Ideal { return o.beyond(m, make(Monomial, n)) }

// beyond is Beyond for a power series times a monomial.
func (o Orders) beyond(m *work.Meter, pole Monomial) Ideal {
	if o.Each == nil {
		return FromDegree(m, len(pole), max(0, o.Total+1-pole.Degree())).shifted(pole)
	}
	var powers []Monomial
	for i, order := range o.Each {
		powers = append(powers, Power(len(pole), i, max(0, order+1-pole[i])).times(pole))
	}
	return NewIdeal(m, powers)
}

// Orders undoes Beyond. For any other ideal it returns the highest total degree that lies wholly outside.
func (ideal Ideal) Orders() Orders {
	total, n := Orders{Total: ideal[0].Degree() - 1}, len(ideal[0])
	if _, isTotal := ideal.TotalDegree(); isTotal || len(ideal) != n {
		return total
	}
	o := Orders{Each: make([]int, n)}
	for _, g := range ideal {
		i := slices.Index(g, g.Degree())
		if i < 0 || !slices.Equal(g, Power(n, i, g.Degree())) {
			return total
		}
		o.Each[i], o.Total = g[i]-1, o.Total+g[i]-1
	}
	return o
}
