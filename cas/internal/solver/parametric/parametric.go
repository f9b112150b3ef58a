// Package parametric solves a problem of linear algebra for every value of its parameters (Corless,
// Giesbrecht, Rafiee Sevyeri and Saunders, On parametric linear system solving, section 6).
//
// A solver runs at the generic point of a variety, and says which polynomials it took to be nonzero.
// It runs again on each component of their zeros, and so on down. Many of those components are
// accidents of the method, and the formula from above holds on them too. Only those where it does
// not are taken out of its case.
//
// What is left to do is always a closed set. Each step takes out of it an open part on which one
// formula holds, and leaves a smaller closed set. So the cases are disjoint and not empty, they
// cover everything, and there are finitely many. With a fixed number of parameters, Bézout's
// theorem bounds that count by a polynomial in the size and the degree of the input.
//
// The splitting knows a solver only as a Problem. Any solver that names its provisos makes one: see Formula.
package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Case is the points outside Except where all of Zero vanish and none of Nonzero does, and a formula for them.
type Case struct {
	Zero    []variety.Product
	Nonzero []*poly.Poly
	// Except is empty but among many parameters, where the zeros of a polynomial would be costly to split further.
	Except variety.Set
	// Closure has the components of the case.
	Closure variety.Set
	// Result is over the field of the space, and is defined at every point of the case.
	Result *Result
}

type splitter struct {
	space   *variety.Space
	problem Problem
	input   Input
	// domain are the polynomials that are nonzero wherever an answer is wanted.
	domain    []*poly.Poly
	answers   map[*variety.Variety]*answer
	cyclicity func() cyclicity
	// excepting is set once a case has left out a set by its equations.
	excepting bool
}

// Split solves the problem wherever the input is defined, all of zero vanish and none of nonzero
// does. The generic case comes first.
func Split(space *variety.Space, problem Problem, input Input, zero, nonzero []*poly.Poly) []*Stratum {
	s := &splitter{space: space, problem: problem, input: input, domain: space.Poles(input.Elems()...),
		answers:   map[*variety.Variety]*answer{},
		cyclicity: field.Lazy(func() cyclicity { return cyclicityOf(input.A.Coeff(0)) })}
	for _, p := range nonzero {
		s.domain = variety.Include(s.domain, space.Factors(p)...)
	}
	left := variety.Set{space.Whole()}.Where(zero, slices.Concat(nonzero, s.domain))
	if len(left) == 0 {
		work.Fail("the constraints contradict each other: no value of the parameters at which the input is defined meets them all")
	}
	var cases []*Case
	for len(left) > 0 {
		input.A.K.Meter().Report("splitting into cases", len(cases), 0)
		AllowCases(input.A.K.Meter(), len(cases)+1)
		p := s.bestPlan(s.widest(s.mostGeneric(left, len(cases) == 0), left), left)
		cases = append(cases, &Case{space.Describe(p.closure, p.nonzero), p.nonzero, p.except, p.closure, p.formula})
		left, s.excepting = p.left, s.excepting || len(p.except) > 0
	}
	return s.merge(cases)
}

// AllowCases fails if so many cases are beyond the limit.
func AllowCases(m *work.Meter, count int) {
	work.Within(float64(count), m.Limits().Cases, "cases", "the number of cases")
}

// mostGeneric chooses the component to do next. If the less degenerate go first, the degenerate
// points that they leave can still join a component with the same result.
func (s *splitter) mostGeneric(left variety.Set, first bool) *variety.Variety {
	if first {
		left = left.Without(func(v *variety.Variety) bool { return v.Dimension() < left[0].Dimension() })
	}
	return slices.MinFunc(left, func(u, v *variety.Variety) int {
		return slices.Compare(append(s.solve(u).result.degeneracy(), -u.Dimension()), append(s.solve(v).result.degeneracy(), -v.Dimension()))
	})
}

func (s *splitter) solve(v *variety.Variety) *answer {
	if s.answers[v] == nil {
		s.input.A.K.Meter().Report("solving on special sets of the parameters", len(s.answers), 0)
		s.answers[v] = s.problem(site{s.space, v, s.input, field.Lazy(func() Input { return s.input.At(v) }), s.cyclicity})
	}
	return s.answers[v]
}

// holds reports whether a formula is right at the generic point of v. If so, it also returns
// doubts such that it is right wherever on v it is defined and none of them comes true.
func (s *splitter) holds(f formula, v *variety.Variety) (doubts func() []doubt, ok bool) {
	if v.KillsAny(f.poles) {
		return nil, false
	}
	a := s.solve(v)
	more, ok := a.admits(f.Result)
	return func() []doubt { return slices.Concat(a.doubts(), more) }, ok
}

// failures adds to bad the greatest subvarieties of v on which a formula that holds on v does not.
func (s *splitter) failures(f formula, v *variety.Variety, bad variety.Set, seen map[*variety.Variety]bool) variety.Set {
	if seen[v] || bad.Contains(v) {
		return bad
	}
	seen[v] = true
	doubts, ok := s.holds(f, v)
	if !ok {
		return variety.Union(bad, variety.Set{v})
	}
	if v.Dimension() > 0 {
		for _, u := range s.suspects(v, doubts()) {
			bad = s.failures(f, u, bad, seen)
		}
	}
	return bad
}
