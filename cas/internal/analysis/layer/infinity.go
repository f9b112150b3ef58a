package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/limit"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// infiniteEnds returns those that have a condition.
func (s *solver) infiniteEnds() []expand.Point {
	return slices.DeleteFunc(slices.Clone(s.Ends[:]), func(end expand.Point) bool { return !end.Infinite })
}

// Limit returns that of f at an infinite end. It reports false if that is infinite, and fails if there is none.
func (in *Interval) Limit(f scalar.Scalar, end expand.Point) (value scalar.Scalar, finite bool) {
	a := in.Alg.Aside()
	result := limit.Of(a, f, in.X, end)
	if result.Kind != limit.Finite && result.Kind != limit.Infinite {
		work.Fail("a condition at infinity needs the limit of %s there: %v", a.Brief(f), result.Err)
	}
	for _, assumed := range a.TakeAssumptions() {
		if !a.Depends(assumed, in.X) && !a.Depends(assumed, in.Eps) && in.signOf(assumed) <= 0 {
			work.FailAs(work.ErrUndecided, "the sign of %s is not known, and it decides which solutions decay at "+
				"infinity. State it, as in assume(%[1]s > 0)", a.Brief(assumed))
		}
	}
	return result.Value, result.Kind == limit.Finite
}

func (s *solver) limit(f scalar.Scalar, end expand.Point) scalar.Scalar {
	value, finite := s.Limit(f, end)
	if !finite {
		s.failAtInfinity("the term %s grows", f)
	}
	return value
}

func (s *solver) failAtInfinity(format string, f scalar.Scalar) {
	work.Fail("no expansion in powers of %s is found that holds as far as infinity: "+format+" there. "+
		"Put the condition at a finite point", s.Eps, s.a.Brief(f))
}

// isBounded reports whether f is proved to have a finite limit at each infinite end.
func (s *solver) isBounded(f scalar.Scalar) bool {
	return !slices.ContainsFunc(s.infiniteEnds(), func(end expand.Point) bool {
		finite := false
		work.Succeeds(func() { _, finite = s.Limit(f, end) })
		return !finite
	})
}

func (s *solver) requireBounded(f scalar.Scalar) {
	if !s.isBounded(f) {
		s.failAtInfinity("the term %s is not known to stay bounded", f)
	}
}

// requireUniformAtInfinity fails unless the leading term of a coefficient still leads at infinity. That is so for a
// quotient of polynomials in the small parameter, if it is so for each of them.
func (s *solver) requireUniformAtInfinity(f scalar.Scalar) {
	a := s.a
	if !a.Depends(f, s.Eps) || !a.Depends(f, s.X) {
		return
	}
	for _, g := range a.Within(f) {
		if g.Depends(s.Eps) && g.Depends(s.X) {
			s.failAtInfinity("%s has another scale", a.Variable(g.Name))
		}
	}
	for _, part := range []scalar.Scalar{a.Numer(f), a.Denom(f)} {
		if !s.isBounded(a.Div(part, s.leading(part).Coeff)) {
			s.failAtInfinity("a small term of %s outgrows the leading one", f)
		}
	}
}

// requireWaveAtInfinity fails unless a wave keeps its character out to infinity: a fast one decays or grows without
// bound, and the later terms of its logarithmic derivative stay below the first.
func (s *solver) requireWaveAtInfinity(w *perturbation.Wave) {
	a := s.a
	_, b := s.reduced(w)
	terms := w.DQ().Terms(a)
	if len(terms) == 0 {
		return // the terms of a slow solution are checked themselves
	}
	d := s.damping(w)
	if d.sign == 0 {
		work.Fail("the solutions oscillate fast all the way to infinity, so a condition there selects none. " +
			"Give the conditions at finite points")
	}
	rate := s.realPart(w.DQ().Coeff(a, d.stretch.Neg()))
	if !s.isBounded(a.Inv(a.Mul(rate, a.Symbol(s.X)))) {
		s.failAtInfinity("the rate of decay %s dies out", rate)
	}
	terms = slices.DeleteFunc(terms, func(t expand.Term) bool { return t.Power.Cmp(d.stretch.Neg()) <= 0 })
	for i := range b {
		terms = append(terms, b[i][i].Terms(a)...)
	}
	for _, term := range terms {
		if !s.isBounded(a.Div(term.Coeff, rate)) {
			s.failAtInfinity("the term %s of an exponent outgrows the leading one", term.Coeff)
		}
	}
}

// boundedModes leaves out the slow modes that grow towards infinity.
func (s *solver) boundedModes(modes []Piece) []Piece {
	return slices.DeleteFunc(modes, func(mode Piece) bool {
		if mode.Site != nil {
			return false
		}
		for _, c := range s.Conditions {
			for _, term := range c.Terms {
				if term.At.Infinite && s.grows(mode, term) {
					return true
				}
			}
		}
		return false
	})
}

// grows reports whether the leading term of an entry of a slow mode tends to infinity.
func (s *solver) grows(mode Piece, term equation.Term) bool {
	f := mode.Amplitude[0].Coeff(s.a, number.Rat{})
	if s.Eq.IsScalar() {
		for range term.Entry {
			f = s.a.Diff(f, s.X)
		}
	} else {
		f = mode.Amplitude[term.Entry].Coeff(s.a, number.Rat{})
	}
	_, finite := s.Limit(f, term.At)
	return !finite
}
