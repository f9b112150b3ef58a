// Package layer solves a linear differential equation with a small parameter under conditions at one point or two,
// by one formula that holds all the way between them.
//
// Where no two exponents meet, the WKB solutions are a basis. One that decays is anchored at the end from which it
// does, and expanded again in the stretched variable of that end: it is a boundary layer, and is exponentially small
// at the other end. The rest are the outer solutions and the fast waves. The conditions are then a linear system of
// series for the constants. Its solution knows its precision, and the basis is lengthened until the sum has every
// term that was asked for. So no matching rule is needed, and none can fail (Vishik and Lyusternik's method).
//
// At a simple turning point of an equation of the second order, the solution is that of a comparison equation in
// another variable: Airy's (Langer's method), or Hermite's at a zero of the coefficient of y'.
package layer

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Problem is an equation with its conditions.
type Problem struct {
	Alg        *scalar.Algebra
	Eq         *equation.Equation
	Eps        string
	Conditions []equation.Condition
	// To is where the solution is to end, if the conditions are at one point. It may be nil.
	To *expand.Point
	// Nonzero is told what was divided by.
	Nonzero func(...scalar.Scalar)
	// Basis returns a fundamental matrix, by columns, of a system without the small parameter that has no closed form.
	Basis func(eq *equation.Equation, at scalar.Scalar) [][]scalar.Scalar
}

// A Site is the place of a layer. Its variable w has x = At + w*eps^Stretch.
type Site struct {
	At      scalar.Scalar
	Stretch number.Rat
}

// A Piece is exp(Exponent) times a series in the small parameter, for the unknown or for each unknown of a system.
type Piece struct {
	// Site is set for the correction in a layer, which is a function of the stretched variable. The others are in x.
	Site      *Site
	Exponent  scalar.Scalar
	Amplitude []*expand.Series
	// Grows says that the exponential may be large, as in a problem that is unstable.
	Grows bool
}

// A Solution is the sum of its Pieces, and of the solutions of a comparison equation at a turning point.
type Solution struct {
	*Interval
	// W is the stretched variable. Fast is the small parameter where it stands in a phase, and is not expanded.
	W, Fast string
	// Pieces start with the outer solution, which has no exponent.
	Pieces  []Piece
	Turning *Turning
	// Sites go from left to right.
	Sites []Site
	// Remainder is the power of the small parameter in the error.
	Remainder number.Rat
	// Margin is how many more orders it takes for the residuals to show a mistake in the last term.
	Margin number.Rat
	// Resonance, unless it is zero, oscillates as the small parameter falls. The solution fails near its zeros.
	Resonance scalar.Scalar
}

// IsRelative reports whether the error is relative to the size of the solution.
func (s *Solution) IsRelative() bool {
	return s.Turning != nil || slices.ContainsFunc(s.Pieces, func(p Piece) bool { return p.Grows })
}

// A solver has a problem on its interval. Its algebra takes the signs that hold there.
type solver struct {
	*Problem
	*Solution
	a     *scalar.Algebra
	order number.Rat
}

// Solve returns the solution through an order. At a turning point it may have the leading term only, as its
// Remainder then shows.
func (p *Problem) Solve(order number.Rat) *Solution {
	in := p.Domain()
	s := &solver{Problem: p, a: in.Alg, order: order}
	s.Solution = &Solution{Interval: in, W: s.a.Dummy(p.Eps), Fast: s.a.Dummy(p.Eps)}
	s.requireIndependent()
	s.requireAnalytic()
	homogeneous := s.expanded(p.Eq.Homogeneous())
	if gap, meets := s.meeting(homogeneous); meets {
		s.throughTurningPoint(homogeneous, gap)
	} else {
		s.withoutTurningPoint(homogeneous)
	}
	s.sortSites()
	s.passAssumptions()
	return s.Solution
}

func (s *solver) expanded(eq *equation.Equation) *perturbation.Perturbed {
	return perturbation.New(s.a, eq, s.Eps, s.Nonzero)
}

// entries returns all the scalars of the system.
func (s *solver) entries() []scalar.Scalar {
	return append(slices.Concat(s.Eq.Rows...), s.Eq.Forcing...)
}

// requireAnalytic fails if a coefficient has a singular point that is on the interval, or tends to it.
func (s *solver) requireAnalytic() {
	a := s.a
	for _, f := range s.entries() {
		for _, critical := range a.Critical(f, s.X) {
			if lead := s.leading(critical).Coeff; !s.Avoids(lead) {
				s.failAtZero(lead, "the equation has a singular coefficient",
					"The conditions must be at regular points, with none that is singular between them")
			}
		}
		if kink, found := s.Kink(f); found && !a.Depends(kink, s.Eps) {
			work.Fail("the equation must be analytic for %s, but %s is not known to be", s.Interval, a.Brief(kink))
		}
		if s.IsInfinite() {
			s.requireUniformAtInfinity(f)
		}
	}
}

// meeting returns a function that may vanish on the interval, and at whose zeros two exponents meet.
func (s *solver) meeting(p *perturbation.Perturbed) (gap scalar.Scalar, meets bool) {
	for _, gap := range p.Gaps() {
		if !s.Avoids(gap) {
			return gap, true
		}
	}
	return gap, false
}

// failAtZero reports what goes wrong at a zero of f, which was not proved to have none on the interval.
func (s *solver) failAtZero(f scalar.Scalar, what, advice string) {
	if zero, found := s.Zero(f); found {
		work.Fail("%s at %s = %s. %s", what, s.X, s.a.Brief(zero), advice)
	}
	factor := s.a.Brief(s.Doubtful(f))
	if s.hasParameters(f) {
		work.FailAs(work.ErrUndecided, "cannot decide whether %s vanishes for %s, and %s where it does. "+
			"State its sign with assume", factor, s.Interval, what)
	}
	work.Fail("%s where %s vanishes, as it may for %s. %s", what, factor, s.Interval, advice)
}

// power returns one of the small parameter.
func (s *solver) power(k number.Rat) scalar.Scalar { return s.a.PowRat(s.a.Symbol(s.Eps), k) }

// leading returns the first term of f in the small parameter, which for 0 has the coefficient 0.
func (s *solver) leading(f scalar.Scalar) expand.Term {
	if !s.a.Depends(f, s.Eps) {
		return expand.Term{Coeff: f}
	}
	lead, _ := expand.Leading(s.a, f, s.Eps, expand.Point{})
	return lead
}

// addSite returns the site at a point with a stretch, and lists it.
func (s *solver) addSite(site Site) {
	if !slices.ContainsFunc(s.Sites, func(other Site) bool { return s.isSame(&site, &other) }) {
		s.Sites = append(s.Sites, site)
	}
}

func (s *Solution) isSame(u, v *Site) bool {
	if u == nil || v == nil {
		return u == v
	}
	return s.Alg.Same(u.At, v.At) && u.Stretch.Equal(v.Stretch)
}

// sortSites puts the layers from left to right. Of two at one end, the thinner is the nearer to it.
func (s *solver) sortSites() {
	slices.SortStableFunc(s.Sites, func(u, v Site) int {
		return cmp.Or(s.Side(v.At)-s.Side(u.At), s.Side(u.At)*v.Stretch.Cmp(u.Stretch))
	})
}

// passAssumptions proves the signs that the algebra took for granted on the interval, and hands those of the
// parameters to the caller.
func (s *solver) passAssumptions() {
	a := s.a
	for _, f := range a.TakeAssumptions() {
		switch {
		case slices.ContainsFunc([]string{s.Eps, s.Fast}, func(name string) bool { return a.Depends(f, name) }):
		case !a.Depends(f, s.X):
			s.Problem.Alg.AssumePositive(f)
		case s.Sign(f) <= 0:
			work.FailAs(work.ErrUndecided, "cannot decide whether %s is positive for %s, as a root or a logarithm in "+
				"the solution needs", a.Brief(f), s.Interval)
		}
	}
}
