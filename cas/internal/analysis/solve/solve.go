// Package solve finds all the solutions of equations in the user's expressions, or says why it cannot.
//
// Rational equations go to package system. A radical becomes one more unknown, and a solution is kept if that is the
// principal root in it. One equation with other functions is factored, and each factor is reduced to equations with
// fewer of them, by inverting a function. No step may lose a solution, and each that may add one is followed by a
// test that is a proof.
package solve

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrInfinite is the kind of failure for equations that are proved to have infinitely many solutions.
var ErrInfinite = errors.New("infinitely many solutions")

// A Problem is some scalars that are to vanish. The unknowns are complex, but for those that the facts make real.
type Problem struct {
	Equations []scalar.Scalar
	Unknowns  []string
	// Real makes them all real.
	Real bool
}

// A point has a value for each unknown.
type point = []scalar.Scalar

// A solver gathers the provisos of one problem. The signs that it assumes are noted in the algebra too.
type solver struct {
	Problem
	a       *scalar.Algebra
	nonzero []scalar.Scalar
	signs   []scalar.Condition
}

// Solve returns the distinct solutions in ascending order. They are all there are wherever none of nonzero vanishes.
func (p Problem) Solve(a *scalar.Algebra) (solutions [][]scalar.Scalar, nonzero []scalar.Scalar) {
	s := &solver{Problem: p, a: a}
	solutions = s.candidates()
	aside := a.Aside()
	slices.SortStableFunc(solutions, func(x, y point) int { return slices.CompareFunc(y, x, aside.Order) })
	// The greatest goes first, so that of a and -a it is a that is taken to be positive.
	solutions = slices.DeleteFunc(solutions, func(x point) bool { return !s.isAllowed(x) })
	slices.Reverse(solutions)
	return solutions, append(s.nonzero, seq.Map(slices.Concat(solutions...), a.Denom)...)
}

// Provisos returns what must not vanish for rational equations to have infinitely many solutions, if they have.
func (p Problem) Provisos(a *scalar.Algebra) []scalar.Scalar {
	s := &solver{Problem: p, a: a}
	work.Try(ErrInfinite, func() { s.candidates() })
	return s.nonzero
}

// IsReal reports whether an unknown is sought among the real numbers only.
func (p Problem) IsReal(a *scalar.Algebra, unknown string) bool {
	return p.Real || a.Facts().IsInteger(unknown) || slices.ContainsFunc(a.Facts().List(), func(f scalar.Fact) bool {
		return f.Signs != inequality.Nonzero && a.Depends(a.Sub(f.Left, f.Right), unknown) && !a.IsComplex(unknown)
	})
}

// IsRational reports whether the equations are rational functions of the unknowns.
func (p Problem) IsRational(a *scalar.Algebra) bool {
	return !slices.ContainsFunc(p.Equations, func(f scalar.Scalar) bool { return !isRational(a, f, p.Unknowns) })
}

func isRational(a *scalar.Algebra, f scalar.Scalar, unknowns []string) bool {
	return !slices.ContainsFunc(unknowns, func(name string) bool { return !a.IsRational(f, name) })
}

// candidates returns the solutions, and perhaps some that the facts rule out.
func (s *solver) candidates() []point {
	if s.IsRational(s.a) {
		return s.rational(s.Equations, s.Unknowns, s.Equations)
	}
	if len(s.Equations) == 1 && len(s.Unknowns) == 1 {
		return seq.Map(s.single(s.Equations[0]), func(x scalar.Scalar) point { return point{x} })
	}
	l := s.lift(s.Equations)
	if i := slices.IndexFunc(l.leaves, func(g *scalar.Generator) bool { return g.Kind != scalar.KindSymbol }); i >= 0 {
		work.FailAs(work.ErrUndecided, "cannot solve a system that has an unknown inside %s. Name that part as a new "+
			"unknown, solve one equation at a time, or use series_solve", s.a.Brief(s.a.Variable(l.leaves[i].Name)))
	}
	return slices.DeleteFunc(s.algebraic(l, s.Unknowns), func(x point) bool {
		return slices.ContainsFunc(s.Equations, func(f scalar.Scalar) bool { return !s.survives(f, x) })
	})
}

// values binds the unknowns.
func (s *solver) values(x point) map[string]scalar.Scalar {
	values := map[string]scalar.Scalar{}
	for i, name := range s.Unknowns {
		values[name] = x[i]
	}
	return values
}

// moves reports whether a generator depends on an unknown.
func (s *solver) moves(g *scalar.Generator) bool { return slices.ContainsFunc(s.Unknowns, g.Depends) }

// moving returns the generators of f that depend on an unknown.
func (s *solver) moving(f scalar.Scalar) []*scalar.Generator {
	return slices.DeleteFunc(seq.Map(f.Variables(), s.a.Generator), func(g *scalar.Generator) bool {
		return !s.moves(g)
	})
}

// survives reports whether a zero of the numerator of f is one of f, which may have no value there.
func (s *solver) survives(f scalar.Scalar, x point) (survives bool) {
	a := s.a
	var poles []scalar.Scalar
	below := func(y scalar.Scalar) {
		_, powers := y.View()
		for _, p := range powers {
			poles = append(poles, a.FromPoly(p.Base))
		}
	}
	below(f)
	for _, g := range a.Within(f) {
		if below(g.Arg); s.moves(g) && (g.Kind == scalar.KindLog || isNamed(g, "atan")) {
			poles = append(poles, g.Function.Singular(a, g.Arg))
		}
	}
	// An exponential never vanishes, and its value could take a sign for granted.
	poles = slices.DeleteFunc(poles, func(y scalar.Scalar) bool {
		gs := s.moving(y)
		return len(gs) == 0 || y.Size() == 1 && gs[0].Kind == scalar.KindExp
	})
	work.Try(work.ErrDivisionByZero, func() {
		values := seq.Map(poles, func(y scalar.Scalar) scalar.Scalar { return a.Subs(y, s.values(x)) })
		if !slices.ContainsFunc(values, a.IsZero) {
			survives, s.nonzero = true, append(s.nonzero, values...)
			return
		}
		// The normal form clears radicals from a denominator, which gives it zeros that are no poles.
		survives = !s.isNonzero(s.valueAtPole(f, x))
	})
	return survives
}

// valueAtPole returns the value of f where the denominator of its normal form vanishes, or fails with
// work.ErrDivisionByZero.
func (s *solver) valueAtPole(f scalar.Scalar, x point) (value scalar.Scalar) {
	a, values := s.a, s.values(x)
	if work.Try(work.ErrDivisionByZero, func() { value = a.Subs(f, values) }) {
		return value
	}
	isTranscendental := func(g *scalar.Generator) bool { return s.moves(g) && g.Function != nil }
	if len(x) > 1 || slices.ContainsFunc(a.Within(f), isTranscendental) {
		return a.Div(a.Subs(a.Numer(f), values), a.Subs(a.Denom(f), values))
	}
	// An algebraic function of one unknown is in lowest terms, so its value is its limit.
	lead, _ := expand.Leading(a, f, s.Unknowns[0], expand.Point{Value: x[0]})
	switch lead.Power.Sign() {
	case -1:
		work.Throw(work.ErrDivisionByZero)
	case 0:
		return lead.Coeff
	}
	return scalar.Scalar{}
}

func isNamed(g *scalar.Generator, function string) bool {
	return g.Kind == scalar.KindFunction && g.Function.Name == function
}

// isAllowed reports whether a solution is real where it must be, and meets the facts about the unknowns.
func (s *solver) isAllowed(x point) bool {
	a := s.a
	for i, name := range s.Unknowns {
		if s.IsReal(a, name) && !s.isReal(x[i]) || a.Facts().IsInteger(name) && !s.isWhole(x[i]) {
			return false
		}
	}
	for _, fact := range a.Facts().List() {
		difference := a.Sub(fact.Left, fact.Right)
		if len(s.moving(difference)) == 0 {
			continue
		}
		if !work.Try(work.ErrDivisionByZero, func() { difference = a.Subs(difference, s.values(x)) }) {
			return false
		}
		if fact.Signs == inequality.Nonzero && !s.isNonzero(difference) ||
			fact.Signs != inequality.Nonzero && (!s.isReal(difference) || !s.has(difference, fact.Signs)) {
			return false
		}
	}
	return true
}
