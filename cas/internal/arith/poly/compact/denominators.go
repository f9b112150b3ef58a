package compact

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// A term of perturbation theory is a product of couplings over a product of energy denominators. So the variables
// that the denominator lacks are taken for couplings, and what multiplies each product of them is put into partial
// fractions.

// A group is a polynomial in the couplings, times a primitive one in the variables of the denominator.
type group struct{ coupling, energy *poly.Poly }

// overDenominators writes num/den as a sum, with a term for each coupling or for each denominator. It reports whether
// the sum is pure: there are gaps between energies, and no energy is left in a numerator.
func (s *Search) overDenominators(num *poly.Poly, den []factor.Power, always bool) (sum Sum, pure bool) {
	energies := energiesOf(den)
	isPure := func(sum Sum) bool {
		return energies != nil && !slices.ContainsFunc(sum, func(p Product) bool {
			return slices.ContainsFunc(p.Num.Vars(), func(v string) bool { return slices.Contains(energies, v) })
		})
	}
	var byCoupling, all Sum
	allPure := true
	for _, g := range s.groups(num, den) {
		whole := s.cancelled(g.energy, den)
		parts := s.partialFractions(whole)
		allPure = allPure && isPure(parts)
		all = append(all, s.coupled(g.coupling, parts)...)
		inner := s.product(whole.Num, whole.Den)
		if len(parts) > 1 {
			if enclosed := s.enclosed(s.shortened(parts)); always || inner.yields(enclosed.size(), isPure(parts)) {
				inner = enclosed
			}
		}
		byCoupling = append(byCoupling, s.times(s.product(g.coupling, nil), inner).spread()...)
	}
	sum = s.shortened(byDenominator(all))
	if !always {
		sum, byCoupling = s.tightened(sum), s.tightened(inOrder(byCoupling))
		if byCoupling.size() < sum.size() {
			sum = byCoupling
		}
	}
	return sum, allPure
}

// coupled multiplies plain products by a polynomial.
func (s *Search) coupled(coupling *poly.Poly, parts Sum) (sum Sum) {
	for _, p := range parts {
		sum = append(sum, Product{Num: poly.Mul(s.m, coupling, p.Num), Den: p.Den})
	}
	return sum
}

// energiesOf returns the variables that a factor of the denominator can be solved for. It returns none unless one of
// the factors is a gap: a sum in several variables.
func energiesOf(den []factor.Power) (energies []string) {
	if !slices.ContainsFunc(den, func(d factor.Power) bool { return len(d.Base.Vars()) > 1 }) {
		return nil
	}
	for _, d := range den {
		energies = append(energies, monicIn(d.Base)...)
	}
	return energies
}

// groups splits num by its monomials in the couplings, and joins those whose coefficients are proportional.
func (s *Search) groups(num *poly.Poly, den []factor.Power) (groups []group) {
	isCoupling := func(v string) bool {
		return !slices.ContainsFunc(den, func(d factor.Power) bool { return slices.Contains(d.Base.Vars(), v) })
	}
	s.spend(num.Len())
	monomials, parts := poly.Group(num, isCoupling)
	places := map[string]int{}
	var couplings [][]*poly.Poly
	for i, part := range parts {
		part, _ = poly.DivExact(s.m, part, monomials[i])
		content, energy := part.Primitive()
		at, seen := places[energy.Key()]
		if !seen {
			at, places[energy.Key()] = len(groups), len(groups)
			groups, couplings = append(groups, group{energy: energy}), append(couplings, nil)
		}
		couplings[at] = append(couplings[at], poly.Scale(monomials[i], content))
	}
	for i := range groups {
		groups[i].coupling = poly.Sum(couplings[i]...)
	}
	return groups
}

// byDenominator adds up the plain products that have the same denominator.
func byDenominator(terms Sum) (sum Sum) {
	places := map[string]int{}
	var nums [][]*poly.Poly
	for _, p := range terms {
		key := keyOf(p.Den)
		at, seen := places[key]
		if !seen {
			at, places[key] = len(sum), len(sum)
			sum, nums = append(sum, p), append(nums, nil)
		}
		nums[at] = append(nums[at], p.Num)
	}
	for i := range sum {
		sum[i].Num = poly.Sum(nums[i]...)
	}
	return inOrder(slices.DeleteFunc(sum, func(p Product) bool { return p.Num.IsZero() }))
}

func keyOf(den []factor.Power) string {
	var key strings.Builder
	for _, d := range den {
		base := d.Base.Key()
		key.WriteString(strconv.Itoa(d.Exp) + " " + strconv.Itoa(len(base)) + " " + base)
	}
	return key.String()
}

// inOrder puts the terms with the simplest denominators first.
func inOrder(sum Sum) Sum {
	slices.SortStableFunc(sum, func(p, q Product) int { return cmp.Compare(p.depth(), q.depth()) })
	return sum
}

// depth counts the terms in the factors of the deepest denominator of p.
func (p Product) depth() (depth int) {
	for _, f := range p.Sums {
		for _, q := range f.Base {
			depth = max(depth, q.depth())
		}
	}
	for _, d := range p.Den {
		depth += d.Exp * d.Base.Len()
	}
	return depth
}

// shortened writes the numerator of each plain product as a product.
func (s *Search) shortened(terms Sum) (sum Sum) {
	for _, p := range terms {
		sum = append(sum, s.product(p.Num, p.Den).spread()...)
	}
	return sum
}

// tightened takes out the common factor of a sum, if that is more than an integer and costs nothing.
func (s *Search) tightened(sum Sum) Sum {
	if len(sum) < 2 {
		return sum
	}
	p := s.enclosed(sum)
	c, isNumber := p.Num.Constant()
	shorter := p.size() <= sum.size()
	if isNumber && len(p.Den) == 0 { // as in (1/a + 1/b)/2
		shorter = !c.IsInt() && !slices.ContainsFunc(sum, func(q Product) bool {
			return len(q.Den) == 0 || poly.CommonContent(q.Num).IsInt()
		})
	}
	if shorter {
		return Sum{p}
	}
	return sum
}

// enclosed writes a sum as the common factor of its terms, times the rest.
func (s *Search) enclosed(sum Sum) Product {
	nums, den := make([]*poly.Poly, len(sum)), slices.Clone(sum[0].Den)
	for i, p := range sum {
		nums[i] = p.Num
		for j, d := range den {
			den[j].Exp = min(d.Exp, exponentIn(p.Den, d.Base))
		}
	}
	den = slices.DeleteFunc(den, func(d factor.Power) bool { return d.Exp == 0 })
	content := poly.CommonContent(nums...)
	if at := slices.IndexFunc(sum, Product.hasFixedSign); at >= 0 {
		first, _ := sum[at].Num.Primitive()
		content = content.Mul(number.Int(first.Sign()))
	}
	term := poly.Scale(poly.CommonMonomial(nums...), content)
	inner := slices.Clone(sum)
	for i, p := range sum {
		inner[i].Num, _ = poly.DivExact(s.m, p.Num, term)
		inner[i].Den = nil
		for _, d := range p.Den {
			if d.Exp -= exponentIn(den, d.Base); d.Exp > 0 {
				inner[i].Den = append(inner[i].Den, d)
			}
		}
	}
	return Product{term, []Power{{inner, 1}}, den}
}

// hasFixedSign reports whether p has no denominator a - b, which can be shown as b - a to spare a minus.
func (p Product) hasFixedSign() bool {
	return !slices.ContainsFunc(p.Den, func(d factor.Power) bool {
		return d.Exp%2 == 1 && d.Base.Len() == 2 && d.Base.HasMixedSigns()
	})
}

func exponentIn(den []factor.Power, base *poly.Poly) int {
	for _, d := range den {
		if d.Base == base || poly.Equal(d.Base, base) {
			return d.Exp
		}
	}
	return 0
}
