package closed

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Regular solves a regular perturbation H' = (B[0] + t B[1] + ...) H order by order: each term solves the unperturbed
// system, forced by the earlier ones. It returns the terms of the solutions that start with the columns of the
// identity at an ordinary point, or nil unless all have a closed form without indexed roots.
func Regular(a *scalar.Algebra, b [][][]scalar.Scalar, x string, at scalar.Scalar) (solutions [][][]scalar.Scalar) {
	s, eq := newSearch(a, x, &at), &equation.Equation{Symbol: x, Rows: b[0]}
	given, there := slices.Concat(slices.Concat(b...)...), func(f scalar.Scalar) scalar.Scalar {
		return s.Subs(f, map[string]scalar.Scalar{x: at})
	}
	found := false
	work.Succeeds(func() {
		if slices.ContainsFunc(seq.Map(singularFactors(a, given, x), there), s.IsZero) {
			return
		}
		solver, ok := s.solver(eq)
		if !ok || slices.ContainsFunc(slices.Concat(solver.Basis...), s.hasIndexedRoot) {
			return
		}
		basis := transposed(solver.Basis)
		inverse := s.inverse(seq.MapRows(basis, there))
		starting := func(state []scalar.Scalar) []scalar.Scalar {
			return equation.Product(s.Algebra, basis, equation.Product(s.Algebra, inverse, state))
		}
		for _, unit := range linear.Identity(len(basis)) {
			terms := [][]scalar.Scalar{starting(unit)}
			for k := 1; k < len(b); k++ {
				a.Meter().Report("closed forms", k, len(b))
				term, ok := solver.Particular(s.forcing(b, terms))
				if !ok {
					return
				}
				for i, f := range starting(seq.Map(term, there)) {
					term[i] = s.Sub(term[i], f)
				}
				terms = append(terms, term)
			}
			solutions = append(solutions, terms)
		}
		s.TakeAssumptions() // only those of the proof matter
		for _, terms := range solutions {
			for k, term := range terms {
				if !s.solves(eq.WithForcing(s.forcing(b, terms[:k])), term) {
					return
				}
			}
		}
		found = s.isSteady(a, slices.Concat(slices.Concat(solutions...)...), given)
	})
	if !found {
		return nil
	}
	return solutions
}

// forcing returns that of the term which follows some others.
func (s search) forcing(b [][][]scalar.Scalar, terms [][]scalar.Scalar) []scalar.Scalar {
	return seq.Map(matrix.Span(0, len(b[0])), func(i int) (sum scalar.Scalar) {
		for k, term := range terms {
			sum = s.Add(sum, s.Dot(b[len(terms)-k][i], term))
		}
		return sum
	})
}
