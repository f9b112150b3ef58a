package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A Stratum is cases with one formula, and their union: the points of Closure that are outside
// Except, and at which none of Nonzero vanishes. It has several cases only where no polynomials were
// found to stand for Except. There may be none, as for a plane without its origin.
type Stratum struct {
	Cases   []*Case
	Closure variety.Set
	Nonzero []*poly.Poly
	Except  variety.Set
}

// Alone returns the stratum that has only this case.
func (c *Case) Alone() *Stratum { return &Stratum{[]*Case{c}, c.Closure, c.Nonzero, c.Except} }

// merge joins the cases that differ only in how they were reached.
func (s *splitter) merge(all []*Case) (strata []*Stratum) {
	for left := all; len(left) > 0; {
		s.input.A.K.Meter().Report("merging cases", len(all)-len(left), len(all))
		first := left[0]
		f := formula{first.Result, first.Result.Poles(s.space)}
		group := slices.DeleteFunc(slices.Clone(left), func(c *Case) bool { return c != first && !s.serves(f, c) })
		t := s.stratum(group, all)
		if t == nil {
			t = s.stratum(group[:1], all)
			for _, c := range group[1:] {
				if wider := s.stratum(append(slices.Clone(t.Cases), c), all); wider != nil {
					t = wider
				}
			}
		}
		left = slices.DeleteFunc(slices.Clone(left), func(c *Case) bool { return slices.Contains(t.Cases, c) })
		if len(t.Cases) > 1 && t.absorbExceptions(s.space) {
			t.Cases = []*Case{{s.space.Describe(t.Closure, t.Nonzero), t.Nonzero, nil, t.Closure, first.Result}}
		}
		strata = append(strata, t)
	}
	return strata
}

// serves reports whether a formula is defined throughout a case, and equal to the case's own.
func (s *splitter) serves(f formula, c *Case) bool {
	return slices.Equal(f.degeneracy(), c.Result.degeneracy()) && !slices.ContainsFunc(c.Closure, func(v *variety.Variety) bool {
		return v.KillsAny(f.poles) || !s.solve(v).shares(f.Result) || !f.agreesOn(v, c.Result)
	}) && len(c.Closure.Cut(f.poles...).Off(c.Nonzero)) == 0
}

// stratum returns nil unless the union of a group is one closed set without another.
func (s *splitter) stratum(group, all []*Case) *Stratum {
	if len(group) == 1 {
		return group[0].Alone()
	}
	t := &Stratum{Cases: group}
	candidates := s.domain
	for _, c := range group {
		t.Closure, candidates = variety.Union(t.Closure, c.Closure), variety.Include(candidates, c.Nonzero...)
	}
	outside := func(c *Case) bool { return !slices.Contains(group, c) }
	boundary := reach(t.Closure, all, outside)
	if len(reach(boundary, all, func(c *Case) bool { return !outside(c) })) > 0 {
		return nil
	}
	for _, p := range candidates {
		if len(boundary.Off(append(slices.Clone(t.Nonzero), p))) < len(boundary.Off(t.Nonzero)) && t.vanishesWithin(p, boundary) {
			t.Nonzero = variety.Include(t.Nonzero, p)
		}
	}
	t.Except = boundary.Off(t.Nonzero)
	return t
}

// reach returns the closure of the points of a set whose case is wanted. Outside the domain, the
// case is nil.
func reach(set variety.Set, all []*Case, wanted func(*Case) bool) (found variety.Set) {
	seen := map[*variety.Variety]bool{}
	for left := slices.Clone(set); len(left) > 0; left = left[1:] {
		v := left[0]
		if seen[v] || found.Contains(v) {
			continue
		}
		seen[v] = true
		var holder *Case
		holds := func(c *Case) bool { return !v.KillsAny(c.Nonzero) && c.Closure.Contains(v) && !c.Except.Contains(v) }
		if i := slices.IndexFunc(all, holds); i >= 0 {
			holder = all[i]
		}
		if wanted(holder) {
			found = variety.Union(found, variety.Set{v})
		} else if holder != nil {
			left = append(left, variety.Set{v}.Cut(holder.Nonzero...)...)
			for _, u := range holder.Except {
				left = append(left, variety.Set{v}.Where(u.Equations(), nil)...)
			}
		}
	}
	return found
}

// vanishesWithin reports whether p rules out no point of the closure that is outside the boundary.
func (t *Stratum) vanishesWithin(p *poly.Poly, boundary variety.Set) bool {
	return !slices.ContainsFunc(t.Closure, func(v *variety.Variety) bool {
		return v.Kills(p) || len(variety.Set{v}.Cut(p).Off(t.Nonzero).Without(boundary.Contains)) > 0
	})
}

// absorbExceptions seeks short polynomials that rule out the exceptions and nothing else, among those
// that vanish on one and their sums and differences. It changes nothing unless it finds them all.
func (t *Stratum) absorbExceptions(space *variety.Space) bool {
	wider := *t
	for _, v := range t.Except {
		if v.KillsAny(wider.Nonzero) {
			continue
		}
		// The zeros of one polynomial are never as thin as that.
		if !slices.ContainsFunc(t.Closure, func(u *variety.Variety) bool { return u.Dimension() == v.Dimension()+1 && u.Contains(v) }) {
			return false
		}
		short := slices.DeleteFunc(slices.Clone(v.Vanishing()), func(p *poly.Poly) bool { return p.Len() > shortPolynomial })
		short = short[:min(len(short), mostCandidates)]
		var combined []*poly.Poly
		for i, p := range short {
			for _, q := range short[:i] {
				if p.TotalDegree() == q.TotalDegree() {
					combined = variety.Include(combined, slices.Concat(space.Factors(poly.Add(p, q)), space.Factors(poly.Sub(p, q)))...)
				}
			}
		}
		var candidates []*poly.Poly
		for _, p := range short {
			candidates = append(candidates, space.Factors(p)...)
		}
		candidates = append(candidates, combined...)
		i := slices.IndexFunc(candidates, func(p *poly.Poly) bool { return v.Kills(p) && wider.vanishesWithin(p, t.Except) })
		if i < 0 {
			return false
		}
		wider.Nonzero = variety.Include(wider.Nonzero, candidates[i])
	}
	t.Nonzero, t.Except = withoutRedundancy(t.Closure, wider.Nonzero), nil
	return true
}

// withoutRedundancy leaves out each polynomial whose zeros on a set are among those of the others.
func withoutRedundancy(set variety.Set, nonzero []*poly.Poly) []*poly.Poly {
	for i, p := range slices.Backward(nonzero) {
		if rest := slices.Delete(slices.Clone(nonzero), i, i+1); len(set.Cut(p).Off(rest)) == 0 {
			nonzero = rest
		}
	}
	return nonzero
}
