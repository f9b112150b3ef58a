package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// shortcutEffort bounds a Gröbner basis that only saves work, to a fraction of a second.
const shortcutEffort = 20_000_000

// Enclose takes an irreducible f that does not vanish on v. It returns a part of the zeros of f on v
// that holds the common zeros of f and the others, and as little more as is cheap to leave out.
// Unlike Where, it does not build the components that the next equation would discard.
func (v *Variety) Enclose(f *poly.Poly, others []*poly.Poly) Set {
	s := v.space
	others = slices.DeleteFunc(Include(nil, others...), func(p *poly.Poly) bool {
		_, multiple := poly.DivExact(s.meter, p, f)
		return multiple || v.Kills(p)
	})
	if _, done := v.cuts[f.Key()]; done && v.Dimension() == 1 || len(others) == 0 || v.Dimension() == 0 {
		return Set{v}.Where(append([]*poly.Poly{f}, others...), nil)
	}
	if v.Dimension() == 1 {
		return Union(v.cutByIrreducible(f, others)).Where(others, nil).attained()
	}
	basis, ok := v.basisWith(append(others, f))
	if !ok {
		return Set{v}.Cut(f)
	}
	if points, ok := s.finite(basis); ok {
		return points.Without(func(u *Variety) bool { return !v.Contains(u) }).attained()
	}
	return v.descend(Include(nil, append(basis, f)...))
}

// descend cuts by the simplest equation until a curve is left, on which the rest act together.
func (v *Variety) descend(equations []*poly.Poly) Set {
	equations = slices.DeleteFunc(slices.Clone(equations), v.Kills)
	if len(equations) == 0 {
		return Set{v}
	}
	var parts []Set
	for _, f := range v.space.Factors(equations[0]) {
		if v.Dimension() <= 1 {
			parts = append(parts, v.Enclose(f, equations[1:]))
			continue
		}
		for _, u := range (Set{v}).Cut(f) {
			parts = append(parts, u.descend(equations[1:]))
		}
	}
	return Union(parts...)
}

// basisWith returns a Gröbner basis of some polynomials and of those that are known to vanish on v,
// unless it is costly.
func (v *Variety) basisWith(ps []*poly.Poly) ([]*poly.Poly, bool) {
	s := v.space
	return groebner.BasisWithin(s.meter, s.byDegree(), slices.Concat(s.relations, v.known, v.chain, ps), shortcutEffort)
}

// avoids reports whether it is easy to see that the common zeros of ps have no hypersurface of v.
// That spares the search for the Equations.
func (v *Variety) avoids(ps []*poly.Poly) bool {
	if v.equations != nil || v.defining() != nil {
		return false
	}
	basis, ok := v.basisWith(ps)
	return ok && groebner.Dimension(v.space.byDegree(), basis) < v.Dimension()-1+len(v.space.transcendental)
}
