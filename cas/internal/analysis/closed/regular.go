package closed

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Regular solves a regular perturbation H' = (B[0] + t B[1] + ...) H order by order: each term solves the unperturbed
// system, forced by the earlier ones. It returns the terms of the solutions that start with the formal solutions at a
// point. A later term is those times functions that have no constant term there. It returns nil unless the point is at
// worst a regular singular one, and every term has a closed form without indexed roots.
func Regular(a *scalar.Algebra, b [][][]scalar.Scalar, x string, at scalar.Scalar) (solutions [][][]scalar.Scalar) {
	given := slices.Concat(slices.Concat(b...)...)
	work.Succeeds(func() {
		around := integral.Origin(a, x, expand.Point{Value: at}, given...)
		p := &regular{search: newSearch(a, x, &around), b: b, eq: &equation.Equation{Symbol: x, Rows: b[0]},
			at: expand.Point{Value: at, Side: expand.Above}}
		found := p.solve()
		if found != nil && p.proves(found) && p.isSteady(a, slices.Concat(slices.Concat(found...)...), given) {
			solutions = found
		}
	})
	return solutions
}

type regular struct {
	search
	b  [][][]scalar.Scalar
	eq *equation.Equation // unperturbed
	at expand.Point
}

func (p *regular) isOrdinary() bool { return p.Same(*p.around, p.at.Value) }

func (p *regular) solve() (solutions [][][]scalar.Scalar) {
	solver, found := p.solver(p.eq)
	if !found || slices.ContainsFunc(slices.Concat(solver.Basis...), p.hasIndexedRoot) {
		return nil
	}
	read, starts := p.values, linear.Identity(len(p.eq.Rows))
	if !p.isOrdinary() {
		read, starts = p.firstTerms()
	}
	inverse := p.inverse(transposed(seq.Map(solver.Basis, read)))
	basis := seq.Map(starts, func(start []scalar.Scalar) []scalar.Scalar {
		return equation.Product(p.Algebra, transposed(solver.Basis), equation.Product(p.Algebra, inverse, start))
	})
	constants := p.constantsIn(transposed(basis))
	for _, first := range basis {
		terms := [][]scalar.Scalar{first}
		for k := 1; k < len(p.b); k++ {
			p.Meter().Report("closed forms", k, len(p.b))
			term, found := solver.Particular(p.forcing(terms))
			if !found {
				return nil
			}
			for i, f := range equation.Product(p.Algebra, transposed(basis), constants(term)) {
				term[i] = p.Sub(term[i], f)
			}
			terms = append(terms, term)
		}
		solutions = append(solutions, terms)
	}
	return solutions
}

func (p *regular) proves(solutions [][][]scalar.Scalar) bool {
	p.TakeAssumptions() // only those of the proof matter
	for _, terms := range solutions {
		for k, term := range terms {
			if !p.solves(p.eq.WithForcing(p.forcing(terms[:k])), term) {
				return false
			}
		}
	}
	return true
}

// values returns a state at the point.
func (p *regular) values(state []scalar.Scalar) []scalar.Scalar {
	return seq.Map(state, func(f scalar.Scalar) scalar.Scalar {
		return p.Subs(f, map[string]scalar.Scalar{p.x: p.at.Value})
	})
}

// constantsIn returns the function that gives the constant terms of the coordinates of a state in the formal solutions.
func (p *regular) constantsIn(basis [][]scalar.Scalar) func([]scalar.Scalar) []scalar.Scalar {
	if p.isOrdinary() {
		return p.values
	}
	inverse := field.Lazy(func() [][]scalar.Scalar { return p.inverse(basis) })
	return func(state []scalar.Scalar) []scalar.Scalar {
		if !slices.ContainsFunc(state, func(f scalar.Scalar) bool { return !f.IsPlainZero() }) {
			return state
		}
		return seq.Map(equation.Product(p.Algebra, inverse(), state), func(f scalar.Scalar) scalar.Scalar {
			return p.constantTerm(f, 0)
		})
	}
}

// constantTerm returns the coefficient of a power of the logarithm alone, in the series of f.
func (p *regular) constantTerm(f scalar.Scalar, logs int) scalar.Scalar {
	for _, part := range expand.Parts(p.Algebra, f, p.x, p.at, 0).Parts(p.Algebra) {
		if part.Exponent.IsPlainZero() {
			return equation.Coefficient(p.Algebra, part.Series, number.Rat{}, logs)
		}
	}
	return scalar.Scalar{}
}

// firstTerms returns the function that gives the coefficients, in a state, of the first terms of the formal solutions.
// It also returns what that gives for those solutions themselves.
func (p *regular) firstTerms() (read func([]scalar.Scalar) []scalar.Scalar, starts [][]scalar.Scalar) {
	near := p.eq.Near(p.Algebra, p.at)
	families, spread := near.Problem.Families(), number.Rat{}
	formal, _ := near.Solutions(families, spread)
	for _, f := range formal {
		if !f.Q.IsPlainZero() {
			work.Fail("the point is irregular")
		}
		for _, g := range formal {
			if gap, rational := p.Sub(f.Exponent, g.Exponent).Rat(); rational && gap.Cmp(spread) > 0 {
				spread = gap
			}
		}
	}
	formal, _ = near.Solutions(families, spread)
	power := func(f *equation.Solution) scalar.Scalar { return p.Pow(p.at.Base(p.Algebra, p.x), f.Exponent) }
	read = func(state []scalar.Scalar) []scalar.Scalar {
		return seq.Map(formal, func(f *equation.Solution) scalar.Scalar {
			first := equation.FirstTerm(p.Algebra, f.Series)
			return p.constantTerm(p.Div(state[first.Component], power(f)), first.Logs)
		})
	}
	known := func(s *expand.Series) scalar.Scalar { return s.Truncate(p.Algebra) }
	return read, seq.Map(formal, func(f *equation.Solution) []scalar.Scalar {
		return read(p.times(power(f), seq.Map(f.Series, known)))
	})
}

// forcing returns that of the term which follows some others.
func (p *regular) forcing(terms [][]scalar.Scalar) []scalar.Scalar {
	return seq.Map(matrix.Span(0, len(p.eq.Rows)), func(i int) (sum scalar.Scalar) {
		for k, term := range terms {
			sum = p.Add(sum, p.Dot(p.b[len(terms)-k][i], term))
		}
		return sum
	})
}
