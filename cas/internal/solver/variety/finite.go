package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
	"github.com/laurent/laurent/cas/internal/solver/system"
)

// pointsFrom is the least degree of the equations from which their zeros are not found by cutting with one at a time.
// The curves on the way would have a far higher degree than the points.
const pointsFrom = 3

// finite returns the zeros of a Gröbner basis by degree, if it is worth while and they are finitely many.
func (s *Space) finite(basis []*poly.Poly) (points Set, ok bool) {
	if len(s.algebraic)+len(s.transcendental) > 0 || basis[0].TotalDegree() < pointsFrom ||
		groebner.Dimension(s.byDegree(), basis) != 0 {
		return nil, false
	}
	k, compare := s.numbers.k, groebner.Comparison(s.byDegree())
	var rules []system.Rule
	var known []*poly.Poly
	for _, p := range basis {
		monomials, _ := poly.Group(p, s.isParameter)
		lead := slices.MaxFunc(monomials, compare)
		rules = append(rules, s.rule(k, p, lead))
		if factors := s.Factors(p); len(factors) == 1 {
			known = Include(known, factors...)
		}
	}
	for _, solution := range system.Points(k, len(s.parameters), rules) {
		p := s.numbers
		for i, f := range solution.Chain {
			p = p.adjoin(s.parameters[i], f)
		}
		points = append(points, s.intern(p, known))
	}
	// The equations that the points came from are far shorter than their chain.
	if len(points) == 1 {
		points[0].equations = basis
	}
	return points, true
}

// rule solves p = 0 for one of its monomials.
func (s *Space) rule(k field.Field, p, lead *poly.Poly) (r system.Rule) {
	for _, name := range s.parameters {
		r.Lead = append(r.Lead, lead.Degree(name))
	}
	var scale number.Rat
	for own, c := range p.Terms() {
		exps := make([]int, len(s.parameters))
		for i, name := range p.Vars() {
			exps[slices.Index(s.parameters, name)] = own[i]
		}
		if slices.Equal(exps, r.Lead) {
			scale = c.Inv().Neg()
		} else {
			r.Tail = append(r.Tail, system.Term{Exps: exps, Coeff: k.FromRat(c)})
		}
	}
	for i, t := range r.Tail {
		r.Tail[i].Coeff = k.Mul(t.Coeff, k.FromRat(scale))
	}
	return r
}
