package variety

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// cut returns the components of the zeros of p on v, perhaps with repeats.
func (v *Variety) cut(p *poly.Poly) (parts Set) {
	switch {
	case v.Kills(p):
		return Set{v}
	case v.Dimension() == 0:
		v.provedNonzero(v.value(p))
		return nil
	}
	for _, f := range v.space.Factors(p) {
		key := f.Key()
		if _, known := v.cuts[key]; !known {
			v.cuts[key] = Union(v.cutByIrreducible(f, nil))
			if only := v.cuts[key]; len(only) == 1 && only[0].definition == nil && v.defining() != nil {
				only[0].definition = append(slices.Clone(v.defining()), f)
			}
		}
		parts = append(parts, v.cuts[key]...)
	}
	return parts
}

// cutByIrreducible takes an f that does not vanish on v. Every component then has one dimension less
// than v (Krull). Unless it lies where an initial vanishes, it projects onto a hypersurface in the
// free parameters, which is a factor of the norm of f. Components on which one of the others does
// not vanish may be left out.
func (v *Variety) cutByIrreducible(f *poly.Poly, others []*poly.Poly) (parts Set) {
	s := v.space
	known, reduced := Include(v.known, f), v.reduce(f)
	shadow := v.norm(reduced)
	for _, p := range others {
		if s.varies(shadow) && !v.Kills(p) {
			shadow = poly.GCD(s.meter, shadow, v.norm(v.reduce(p)))
		}
	}
	for _, e := range Include(Include(nil, s.Factors(shadow)...), v.initials...) {
		s.meter.Check()
		system := slices.Concat(v.chain, []*poly.Poly{e, f})
		switch {
		case !slices.ContainsFunc(v.initials, func(p *poly.Poly) bool { return poly.Equal(p, e) }):
			system = append(system, reduced)
		case len(v.chain) > 1:
			if more := slices.Concat([]*poly.Poly{e, f}, others); !v.avoids(more) {
				parts = append(parts, s.solve(slices.Concat(v.Equations(), more), v.Dimension()-1, known)...)
			}
			continue
		}
		parts = append(parts, s.lift(append(s.easiestFirst([]*poly.Poly{e})[:1], v.bound...), system, Include(known, e))...)
	}
	if len(v.chain) == 1 && len(v.initials) > 0 && v.Dimension() > 1 {
		// What is left on a hypersurface are the components on which its bound parameter is free.
		parts = append(parts, s.solve(slices.Concat(v.chain[0].Coeffs(v.bound[0]), f.Coeffs(v.bound[0])), v.Dimension()-1, known)...)
	}
	return parts
}

// reduce returns the numerator of p in the field of v.
func (v *Variety) reduce(p *poly.Poly) *poly.Poly {
	return v.generic.flatten(v.space.fractions, v.value(p)).Num()
}

// norm eliminates the generators of the field of v from a polynomial that is reduced there.
func (v *Variety) norm(p *poly.Poly) *poly.Poly {
	names, links := slices.Concat(v.space.algebraic, v.bound), slices.Concat(v.space.relations, v.chain)
	for i, name := range slices.Backward(names) {
		if p.Degree(name) > 0 {
			p = poly.Resultant(v.space.meter, links[i], p, name)
		}
	}
	return p
}

// easiestFirst returns the parameters that occur in ps, by how easily some p is solved for them.
func (s *Space) easiestFirst(ps []*poly.Poly) (names []string) {
	cost := map[string][]int{}
	for _, p := range ps {
		for _, name := range p.Vars() {
			initial := p.Coeff(name, p.Degree(name))
			c := []int{p.Degree(name), initial.TotalDegree(), initial.Len()}
			if s.isParameter(name) && cost[name] == nil {
				names = append(names, name)
			}
			if cost[name] == nil || slices.Compare(c, cost[name]) < 0 {
				cost[name] = c
			}
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(slices.Compare(cost[a], cost[b]), cmp.Compare(b, a)) })
	return names
}

// lift returns the solutions of a system in which the given parameters are algebraic over the
// others. It solves for them in turn, by the gcd of the polynomials that hold no later one.
func (s *Space) lift(bound []string, system, known []*poly.Poly) (solutions Set) {
	points := []*point{s.constants}
	if len(bound) == len(s.parameters) {
		points[0] = s.numbers
	}
	for i, name := range bound {
		level := slices.DeleteFunc(slices.Clone(system), func(p *poly.Poly) bool { return p.Degree(name) < 1 || holdsAny(p, bound[i+1:]) })
		slices.SortStableFunc(level, func(p, q *poly.Poly) int { return p.Degree(name) - q.Degree(name) })
		var next []*point
		for _, p := range points {
			var common field.Poly
			for _, f := range level {
				common = field.PolysOver(p.k).GCD(common, p.inVariable(f, name))
			}
			for _, f := range field.Factor(p.k, common) {
				next = append(next, p.adjoin(name, f.Base))
			}
		}
		points = next
	}
	rest := slices.DeleteFunc(slices.Clone(system), func(p *poly.Poly) bool { return holdsAny(p, bound) })
	for _, p := range points {
		if !slices.ContainsFunc(rest, func(f *poly.Poly) bool { return !p.k.IsZero(p.eval(f)) }) {
			solutions = append(solutions, s.intern(p, known))
		}
	}
	return solutions
}

func holdsAny(p *poly.Poly, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return p.Degree(name) > 0 })
}

// solve returns the components of the zeros of a system that have a given dimension, when none has
// a greater. In a lexicographic Gröbner basis, the least element for each parameter makes a
// triangular set with the same zeros, except where an initial vanishes. Each initial, or factor of
// an element, is outside the ideal, so the recursion ends.
func (s *Space) solve(system []*poly.Poly, dimension int, known []*poly.Poly) (solutions Set) {
	basis := groebner.Basis(s.meter, s.byDegree(), slices.Concat(s.relations, system))
	if groebner.Dimension(s.byDegree(), basis) < dimension+len(s.transcendental) {
		return nil
	}
	branches := s.reducible(basis)
	if branches == nil {
		names := s.easiestFirst(basis)
		lexicographic := groebner.Basis(s.meter, append(slices.Collect(slices.Chunk(names, 1)), s.constantsOrder()...), basis)
		if branches = s.reducible(lexicographic); branches == nil {
			var bound []string
			if bound, branches = s.triangular(names, lexicographic); len(s.parameters)-len(bound) == dimension {
				solutions = s.lift(bound, lexicographic, known)
			}
		}
	}
	for _, p := range branches {
		solutions = append(solutions, s.solve(append(slices.Clone(basis), p), dimension, known)...)
	}
	return solutions
}

// reducible returns the factors of the first element that has more than itself. Those without a
// parameter are not zero and are left out, so the list may be empty though it is not nil.
func (s *Space) reducible(basis []*poly.Poly) []*poly.Poly {
	for _, p := range basis {
		if !s.varies(p) && s.whole.Kills(p) {
			continue
		}
		if _, powers := factor.Complete(s.meter, p); !s.varies(p) || len(powers) > 1 || powers[0].Exp > 1 {
			return append([]*poly.Poly{}, s.rationalFactors(p)...)
		}
	}
	return nil
}

// triangular takes a basis in the lexicographic order of names. It returns the parameters that lead
// an element, from the bottom up, and the factors of the initial of the least element of each.
func (s *Space) triangular(names []string, basis []*poly.Poly) (bound []string, initials []*poly.Poly) {
	for _, p := range basis {
		i := slices.IndexFunc(names, func(name string) bool { return p.Degree(name) > 0 })
		if i >= 0 && !slices.Contains(bound, names[i]) {
			bound, initials = append(bound, names[i]), Include(initials, s.rationalFactors(p.Coeff(names[i], p.Degree(names[i])))...)
		}
	}
	return bound, initials
}
