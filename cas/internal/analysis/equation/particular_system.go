package equation

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
)

// ofSystem makes the system homogeneous, with the powers of the logarithm as further unknowns, the first of which is
// the constant 1. So the formal reduction deals with every kind of point, and with resonances.
func (p *particular) ofSystem(exponent scalar.Scalar) []*expand.Series {
	a, n := p.a.Aside(), len(p.Rows)
	rows, rate := seq.Map(p.Rows, slices.Clone), a.Diff(exponent, p.Symbol)
	for i, row := range rows {
		row[i] = a.Sub(row[i], rate)
	}
	last := slices.MaxFunc([]number.Rat{p.order, {}}, number.Rat.Cmp)
	candidates := p.powerSolutions(p.withLogarithmsAsUnknowns(rows, exponent), last)

	// The constant terms of the further unknowns tell the combination in which they are 1, log, log^2 and so on.
	constants := seq.Map(candidates, func(f []*expand.Series) []scalar.Scalar {
		return seq.Map(f[n:], func(s *expand.Series) scalar.Scalar { return Coefficient(a, s, number.Rat{}, 0) })
	})
	frame := a.Frame(slices.Concat(constants...)...)
	m := frame.InRows(constants).Transpose()
	weights, _ := m.Solve(matrix.Identity(m.K, m.Rows).SelectCols([]int{0}))
	state := slices.Repeat([]*expand.Series{p.remainder()}, n)
	add := func(factor scalar.Scalar, f []*expand.Series) {
		for i := range state {
			if !factor.IsPlainZero() {
				state[i] = state[i].Add(a, f[i].MulScalar(a, factor))
			}
		}
	}
	for j, f := range candidates {
		add(frame.Out(weights.At(j, 0)), f)
	}

	others := p.powerSolutions(rows, last)
	slices.SortFunc(others, func(f, g []*expand.Series) int { return FirstTerm(a, f).compare(FirstTerm(a, g)) })
	for _, f := range others {
		if t := FirstTerm(a, f); t.Power.Cmp(p.order) <= 0 {
			add(a.Neg(a.Div(Coefficient(a, state[t.Component], t.Power, t.Logs), t.Coeff)), f)
		}
	}
	for _, s := range state {
		for _, t := range s.Through(p.asked).LogTerms(a) {
			p.nonzero = append(p.nonzero, a.Denom(t.Coeff))
		}
	}
	return state
}

// withLogarithmsAsUnknowns returns the matrix of that system. It has only as many terms of the forcing as matter: an
// error there reaches down by at most n - 1 times the order of the pole (Gérard and Levelt).
func (p *particular) withLogarithmsAsUnknowns(rows [][]scalar.Scalar, exponent scalar.Scalar) [][]scalar.Scalar {
	a, n := p.a.Aside(), len(rows)
	z, pole := a.Sub(a.Symbol(p.Symbol), p.at.Value), number.Rat{}
	for _, f := range slices.Concat(rows...) {
		if lead, nonzero := expand.Leading(a, a.Mul(f, z), p.Symbol, p.at); nonzero && lead.Power.Neg().Cmp(pole) > 0 {
			pole = lead.Power.Neg()
		}
	}
	last, size := p.order.Add(number.Int(2)).Add(pole.Mul(number.Int(n-1))), n+1
	terms := seq.Map(p.Forcing, func(f scalar.Scalar) []expand.LogTerm { return p.behind(f, exponent, last) })
	for _, t := range slices.Concat(terms...) {
		size = max(size, n+1+t.Logs)
	}
	wider := linear.Zeros(size, size)
	for i, row := range rows {
		copy(wider[i], row)
		for _, t := range terms[i] {
			wider[i][n+t.Logs] = a.Add(wider[i][n+t.Logs], a.Mul(t.Coeff, p.power(p.at.Oriented(t.Power))))
		}
	}
	for i := n + 1; i < size; i++ {
		wider[i][i-1] = a.Div(scalar.Int(i-n), z)
	}
	return wider
}

// power returns one of the base.
func (p *particular) power(exponent number.Rat) scalar.Scalar {
	return p.a.Aside().PowRat(p.at.Base(p.a, p.Symbol), exponent)
}

// powerSolutions returns the formal solutions of a system that are plain series, through a power.
func (p *particular) powerSolutions(rows [][]scalar.Scalar, last number.Rat) (all [][]*expand.Series) {
	near := p.WithMatrix(rows).Near(p.a.Aside(), p.at)
	p.nonzero = append(p.nonzero, near.Nonzero...)
	families := slices.DeleteFunc(near.Problem.Families(), func(f *ode.Family) bool { return !f.Block.Shift.IsZero() })
	if len(families) == 0 {
		return nil
	}
	var order number.Rat
	first, _ := near.Solutions(families, order)
	for _, f := range first {
		if exponent, rational := f.Exponent.Rat(); rational {
			order = slices.MaxFunc([]number.Rat{order, last.Sub(p.at.Oriented(exponent))}, number.Rat.Cmp)
		}
	}
	solutions, _ := near.Solutions(families, order.Ceil().Add(number.Int(1)))
	for _, f := range solutions {
		if exponent, rational := f.Exponent.Rat(); rational {
			all = append(all, seq.Map(f.Series, func(s *expand.Series) *expand.Series {
				return s.MulScalar(near.Alg, p.power(exponent))
			}))
		}
	}
	return all
}

// Coefficient returns that of a power of the local variable times a power of the logarithm.
func Coefficient(a *scalar.Algebra, s *expand.Series, power number.Rat, logs int) scalar.Scalar {
	for _, t := range s.Through(power).LogTerms(a) {
		if t.Logs == logs && t.Power.Equal(power) {
			return t.Coeff
		}
	}
	return scalar.Scalar{}
}

// A VectorTerm is a term of one component of a vector of series.
type VectorTerm struct {
	expand.LogTerm
	Component int
}

// compare orders by rising power, then by falling power of the logarithm, then by component.
func (t VectorTerm) compare(u VectorTerm) int {
	return cmp.Or(t.Power.Cmp(u.Power), u.Logs-t.Logs, t.Component-u.Component)
}

// FirstTerm returns the first in that order, of a vector that has one.
func FirstTerm(a *scalar.Algebra, f []*expand.Series) VectorTerm {
	var leads []VectorTerm
	for i, s := range f {
		if terms := s.LogTerms(a); len(terms) > 0 {
			leads = append(leads, VectorTerm{terms[0], i})
		}
	}
	return slices.MinFunc(leads, VectorTerm.compare)
}
