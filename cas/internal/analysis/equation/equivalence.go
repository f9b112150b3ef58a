package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// An Equivalence is a gauge transformation by Laurent series that takes one equation to another.
type Equivalence struct {
	// Near is the first equation, over a field that holds the second too.
	*Near
	T series.Source
	// Provisos are those under which T exists and is invertible. Its terms may divide by more.
	Provisos field.Provisos
}

// FindEquivalence takes two equations of one size, and returns nil unless they have the same rational normal form.
// If T₁ and T₂ lead to that form, T is T₁ T₂⁻¹.
// The form depends on the field of the constants, so both are expanded over one.
func FindEquivalence(a *scalar.Algebra, first, second *Equation, at expand.Point) *Equivalence {
	n := len(first.Rows)
	stacked := (&Equation{Symbol: first.Symbol, Rows: slices.Concat(first.Rows, second.Rows)}).Near(a, at)
	from, to := stacked.part(first, matrix.Span(0, n)), stacked.part(second, matrix.Span(n, 2*n))
	chains, others := from.chains(), to.chains()
	var partners []*ode.Chain
	var provisos field.Provisos
	for _, c := range chains {
		i := slices.IndexFunc(others, func(d *ode.Chain) bool {
			return c.Length == d.Length && c.Form.Rows == d.Form.Rows && c.Form.Sub(d.Form).IsZero()
		})
		if i < 0 {
			return nil
		}
		partners, provisos = append(partners, others[i]), provisos.Union(c.Provisos).Union(others[i].Provisos)
		others = slices.Delete(others, i, i+1)
	}
	t1, t2, k := toNormalForm(chains), toNormalForm(partners), stacked.Frame.Field()
	t := series.Source(func(prec int) *series.Matrix {
		return series.Retry(a.Meter(), max(prec, 1), "whether T is invertible", func(terms int) *series.Matrix {
			left := t1(terms)
			return left.Mul(resolvent.AnalyseTerms(t2(terms)).Inverse(prec - left.Val)).Known(prec)
		})
	})
	return &Equivalence{from, t.Cached(), provisos.Union(ode.Invertibility(k, t1)).Union(ode.Invertibility(k, t2))}
}

// part takes an expansion of several equations, one above the other, and returns that of the one in some rows.
func (s *Near) part(e *Equation, rows []int) *Near {
	p := *s.Problem
	p.Size, p.M = len(rows), p.M.Then(0, func(m *series.Matrix) *series.Matrix { return m.SelectRows(rows) })
	if p.Fraction != nil {
		p.Fraction = func() (*series.Matrix, series.Series) {
			num, den := s.Fraction()
			return num.SelectRows(rows), den
		}
	}
	return &Near{s.Expansion, s.Alg, e, s.At, &p}
}

func (s *Near) chains() (chains []*ode.Chain) {
	for _, f := range s.Problem.Families() {
		chains = append(chains, f.Simple().Chains()...)
	}
	return chains
}

func toNormalForm(chains []*ode.Chain) series.Source {
	return func(prec int) *series.Matrix {
		return series.Beside(seq.Map(chains, func(c *ode.Chain) *series.Matrix { return c.T(prec) })...)
	}
}
