package closed

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/branch"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Along is Solve for a solution that is analytic on the real line round an ordinary point, up to the singular points
// of the equation. If the point is not real, the solution must have no branches. The signs of parameters that it
// takes for granted are noted in a. With unevaluated, it may hold integrals from the point.
func Along(a *scalar.Algebra, eq *equation.Equation, around scalar.Scalar, unevaluated bool) (*General, bool) {
	s := newSearch(a, eq.Symbol, &around)
	s.unevaluated = unevaluated
	g, found := s.general(eq)
	if !found || !s.isSteady(a, append(slices.Concat(g.Basis...), g.Particular...), eq.Entries()) {
		return nil, false
	}
	return g, true
}

// isSteady reports whether some solutions, and the signs that their proof assumed, hold up to the singular points of
// the given coefficients. If so, it passes the signs of parameters on to a.
func (s search) isSteady(a *scalar.Algebra, solutions, given []scalar.Scalar) (steady bool) {
	assumed, singular := s.TakeAssumptions(), singularFactors(a, given, s.x)
	line := branch.New(s.Algebra, s.x, expand.Point{Value: *s.around}, given, nil)
	work.Succeeds(func() {
		steady = !slices.ContainsFunc(assumed, func(f scalar.Scalar) bool {
			return s.varies(f) && (s.signAround(f) <= 0 || !s.keepsApart(f, singular))
		}) && !slices.ContainsFunc(solutions, func(f scalar.Scalar) bool {
			return HasBranches(a, f, s.x) &&
				(!s.MayBeReal(*s.around) || line.Jumping(f) != nil || s.branchesElsewhere(f, singular))
		})
	})
	for _, f := range assumed {
		if steady && !s.varies(f) {
			a.AssumePositive(f)
		}
	}
	return steady
}

// SingularFactors returns the irreducible expressions at whose zeros an equation may be singular.
func SingularFactors(a *scalar.Algebra, eq *equation.Equation) []scalar.Scalar {
	return singularFactors(a, eq.Entries(), eq.Symbol)
}

func singularFactors(a *scalar.Algebra, fs []scalar.Scalar, x string) []scalar.Scalar {
	a = a.Aside()
	var critical []scalar.Scalar
	for _, f := range fs {
		critical = append(critical, a.Critical(f, x)...)
	}
	return slices.DeleteFunc(a.Provisos(critical...), func(f scalar.Scalar) bool { return !a.Depends(f, x) })
}

// HasBranches reports whether f holds a function of x that has a cut, or is defined along a line.
func HasBranches(a *scalar.Algebra, f scalar.Scalar, x string) bool {
	return slices.ContainsFunc(a.Within(f), func(g *scalar.Generator) bool { return hasBranches(g, x) })
}

func hasBranches(g *scalar.Generator, x string) bool {
	return g.Kind != scalar.KindSymbol && g.Depends(x) &&
		(g.Function == nil || g.Function.Cuts != scalar.NoCuts || g.Function.ComplexPart)
}

// branchesElsewhere reports whether f may have a branch point on the real line where the equation is regular. Its
// principal value is then another solution on the far side.
func (s search) branchesElsewhere(f scalar.Scalar, singular []scalar.Scalar) bool {
	meets := func(p scalar.Scalar) bool { return !s.keepsApart(p, singular) }
	return slices.ContainsFunc(s.Within(f), func(g *scalar.Generator) bool {
		return hasBranches(g, s.x) && slices.ContainsFunc(s.Critical(s.Variable(g.Name), s.x), meets)
	})
}

// keepsApart reports whether f is proved to have no real zero or pole but at the singular points.
func (s search) keepsApart(f scalar.Scalar, singular []scalar.Scalar) bool {
	a := s.Ordinary().Aside()
	critical := append(a.Critical(f, s.x), a.Critical(a.Inv(f), s.x)...)
	return !slices.ContainsFunc(a.Provisos(critical...), func(p scalar.Scalar) bool {
		switch {
		case !s.varies(p), slices.ContainsFunc(singular, func(q scalar.Scalar) bool { return a.Same(p, q) }):
			return false
		case a.IsPolynomial(p, s.x) && len(a.Symbols(p)) == 1:
			return slices.ContainsFunc(a.Roots(p, s.x), a.MayBeReal)
		}
		return !a.Given(a.Facts()).NeverVanishes(p) && !a.ApartAlong(p, &scalar.Path{Var: s.x, Infinite: 1})
	})
}
