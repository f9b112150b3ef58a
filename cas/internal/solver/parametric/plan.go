package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
)

// A formula is a result over the field of the space, with the factors of its denominators.
type formula struct {
	*Result
	poles []*poly.Poly
}

// A plan is a possible next case, and the closed set that it would leave.
type plan struct {
	formula *Result
	closure variety.Set
	nonzero []*poly.Poly
	except  variety.Set
	left    variety.Set
}

// bestPlan tries each formula for v, and takes the first that leaves the fewest components.
func (s *splitter) bestPlan(v *variety.Variety, left variety.Set) (best *plan) {
	a := s.solve(v)
	siblings := left.Without(func(u *variety.Variety) bool {
		return u == v || !slices.Equal(s.solve(u).result.degeneracy(), a.result.degeneracy())
	})
	for result := range a.formulas {
		f := formula{result, result.Poles(s.space)}
		p := s.plan(f, variety.Set{v}, left)
		for _, u := range siblings {
			if _, ok := s.holds(f, u); ok && s.solve(u).shares(result) {
				if wider := s.plan(f, variety.Union(p.closure, variety.Set{u}), left); wider != nil && len(wider.left) <= len(p.left) {
					p = wider
				}
			}
		}
		if best == nil || len(p.left) < len(best.left) {
			best = p
		}
		// Another formula can gain only a component that is as generic as v.
		if !slices.ContainsFunc(best.left, func(u *variety.Variety) bool {
			return slices.Equal(s.solve(u).result.degeneracy(), a.result.degeneracy())
		}) {
			break
		}
	}
	return best
}

// plan gives some components of what is left to a formula that holds on them. It returns nil if it
// finds no conditions that serve them all, which cannot happen for one component.
func (s *splitter) plan(f formula, closure, left variety.Set) *plan {
	others := left.Without(func(v *variety.Variety) bool { return slices.Contains(closure, v) })
	required := variety.Include(s.domain, f.poles...)
	bad := closure.Cut(required...)
	for _, v := range others {
		if closure[0].Dimension() > 0 && v.Dimension() > 0 {
			bad = variety.Union(bad, closure.Where(v.Equations(), s.domain))
		}
	}
	seen := map[*variety.Variety]bool{}
	for _, v := range closure {
		bad = s.failures(f, v, bad, seen)
	}
	except := bad.Without(func(v *variety.Variety) bool { return !s.excepts(f, closure, v) })
	nonzero, ok := exclude(closure, bad.Without(except.Contains), required)
	if !ok {
		return nil
	}
	return &plan{f.Result, closure, nonzero, except.Off(nonzero),
		variety.Union(others, closure.Cut(nonzero...).Off(s.domain), except.Off(s.domain))}
}

// excepts reports whether a bad variety is left out by all its equations together. The zeros of just one would take
// good points with them, on sets that are far more involved than either: among the 3x3 matrices with a double
// eigenvalue, those of which one chosen vector is not cyclic.
func (s *splitter) excepts(f formula, closure variety.Set, bad *variety.Variety) bool {
	v := closure[len(closure)-1]
	return f.Other == nil && !s.space.IsRestricted() && bad.Dimension() < v.Dimension()-1 &&
		(s.excepting || isCostlyToCut(v, bad))
}

// isCostlyToCut reports whether v has very many parameters, or meets a high degree in the equations of its bad points.
func isCostlyToCut(v, bad *variety.Variety) bool {
	return v.Dimension() >= 6 && v.Degree() >= 3 ||
		v.Degree() >= 4 && bad.Dimension() == 0 && bad.Vanishing()[0].TotalDegree() >= 3
}

// mostCandidates is how many polynomials are tried to exclude one variety.
const mostCandidates = 6

// shortPolynomial is the number of terms up to which it pays to compare candidates that must all
// take good points with them.
const shortPolynomial = 6

// exclude returns polynomials, none of them redundant, whose zeros hold all that is bad and no
// component of the closure. A set that is too thin to be the zeros of one polynomial takes some good
// points with it, and as few as possible are sought.
func exclude(closure, bad variety.Set, required []*poly.Poly) (nonzero []*poly.Poly, ok bool) {
	for _, v := range bad {
		if v.KillsAny(nonzero) {
			continue
		}
		candidates := slices.DeleteFunc(slices.Clone(v.Vanishing()), func(p *poly.Poly) bool { return len(closure.Off([]*poly.Poly{p})) < len(closure) })
		candidates = variety.Include(candidates[:min(len(candidates), mostCandidates)],
			slices.DeleteFunc(slices.Clone(required), func(p *poly.Poly) bool { return !v.Kills(p) })...)
		var best *poly.Poly
		fewest := 0
		if thin := v.Dimension() < closure[len(closure)-1].Dimension()-1; thin && len(candidates) > 0 && candidates[0].Len() > shortPolynomial {
			best, candidates = candidates[0], nil
		}
		for _, p := range candidates {
			if lost := len(closure.Cut(p).Off(nonzero).Without(bad.Contains)); best == nil || lost < fewest {
				best, fewest = p, lost
			}
			if fewest == 0 {
				break
			}
		}
		if best == nil {
			return nil, false
		}
		nonzero = variety.Include(nonzero, best)
	}
	for i, p := range slices.Backward(nonzero) {
		rest := slices.Delete(slices.Clone(nonzero), i, i+1)
		if len(closure.Cut(p).Off(rest)) == 0 || len(bad.Off(rest)) == 0 {
			nonzero = rest
		}
	}
	return nonzero, true
}
