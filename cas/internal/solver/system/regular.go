package system

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
)

// jacobian returns the derivatives by the unknowns at the origin.
func (jet Jet) jacobian() *matrix.Matrix {
	j := matrix.Zero(jet.K, len(jet.Equations), len(jet.Equations))
	for i, terms := range jet.Equations {
		for _, t := range terms {
			if t.Power == 0 && degreeOf(t.Exps) == 1 {
				j.Set(i, slices.Index(t.Exps, 1), t.Coeff)
			}
		}
	}
	return j
}

// regular returns the one branch of the implicit function theorem, through a power. The newest terms of the unknowns
// enter the equations only through the Jacobian, so each order is one product with its inverse.
func (jet Jet) regular(last int) ([]Branch, field.Provisos) {
	k, n, jacobian := jet.K, len(jet.Equations), jet.jacobian()
	inverse := jacobian.Inverse().Neg()
	p := &products{k: k, unknowns: make([][]field.Elem, n), known: map[string][]field.Elem{}}
	for j := range n {
		p.unknowns[j] = []field.Elem{k.Zero()}
	}
	for order := 1; order <= last; order++ {
		k.Meter().Report("solving order by order", order, last)
		residuals := seq.Map(jet.Equations, func(terms []Term) field.Elem {
			var coeffs, factors []field.Elem
			for _, t := range terms {
				if degree := degreeOf(t.Exps); degree+t.Power <= order && (degree != 1 || t.Power > 0) {
					coeffs, factors = append(coeffs, t.Coeff), append(factors, p.terms(t.Exps,
						order-t.Power)[order-t.Power])
				}
			}
			return k.Dot(coeffs, factors)
		})
		for j, c := range inverse.Apply(residuals) {
			p.unknowns[j] = append(p.unknowns[j], c)
		}
	}
	values := seq.Map(p.unknowns, func(terms []field.Elem) series.Series { return series.New(k, 0, terms, last+1) })
	return []Branch{{k, values, 1, 1}}, field.Provisos{}.Nonzero(k, jacobian.Det())
}

// products has the terms of the monomials in some series, which start at 0 and grow a term at a time.
type products struct {
	k        field.Field
	unknowns [][]field.Elem
	known    map[string][]field.Elem
}

// terms returns those of a monomial through a power at least. A true product needs only earlier ones of its factors.
func (p *products) terms(m []int, last int) []field.Elem {
	j, degree := slices.IndexFunc(m, func(e int) bool { return e > 0 }), degreeOf(m)
	switch degree {
	case 0:
		return append([]field.Elem{p.k.One()}, field.Zeros(p.k, last)...)
	case 1:
		return p.unknowns[j]
	}
	key := keyOf(m, 0)
	terms := p.known[key]
	if terms == nil {
		terms = field.Zeros(p.k, degree)
	}
	for power := len(terms); power <= last; power++ {
		rest := slices.Clone(p.terms(raised(m, j, -1), power-1)[degree-1 : power])
		slices.Reverse(rest)
		terms = append(terms, p.k.Dot(p.unknowns[j][1:len(rest)+1], rest))
	}
	p.known[key] = terms
	return terms
}
