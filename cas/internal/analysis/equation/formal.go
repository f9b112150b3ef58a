package equation

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
)

// A Solution is exp(Q) * base^Exponent * Series, which has the degree Logs in the logarithm of the base.
type Solution struct {
	Q, Exponent scalar.Scalar
	Series      []*expand.Series
	Logs        int
	QSeries     *expand.Series // Q in powers of the local variable
	// Provisos are for the terms through the order. Source has those of Q and of the Exponent.
	Provisos field.Provisos
	Source   *ode.Solution
	// Frame gives the elements of the field of the Source their values.
	Frame *scalar.Frame

	first int // the component that leads
}

// Solutions returns those of the families through an order, with each conjugate, sorted. The provisos are
// for the terms through that order, one set for each class of conjugates.
func (s *Near) Solutions(families []*ode.Family, order number.Rat) (solutions []*Solution, provisos []field.Provisos) {
	for _, solution := range ode.Solutions(families, WholePowers(order)) {
		last, _ := order.Mul(number.Int(solution.Ramification)).Floor().Int()
		own := solution.Provisos(last)
		provisos = append(provisos, own)
		for _, frame := range s.Frame.Conjugates(solution.K) {
			f := s.solutionOn(frame, solution, order)
			f.Provisos, f.Source, f.Frame = own, solution, frame
			solutions = append(solutions, f)
		}
	}
	a := s.Alg.Aside()
	slices.SortStableFunc(solutions, func(x, y *Solution) int {
		if order := compareTerms(a, x.QSeries.Terms(a), y.QSeries.Terms(a)); order != 0 || x.Logs != y.Logs {
			return cmp.Or(order, x.Logs-y.Logs)
		}
		order := a.Order(x.Exponent, y.Exponent)
		if s.At.Infinite {
			order = -order
		}
		return cmp.Or(order, x.first-y.first)
	})
	return solutions, provisos
}

// Resonates reports whether a difference of exponents is, but for a number, that between two solutions with
// one exponential part, of which the first is f.
func (s *Near) Resonates(f *Solution, all []*Solution, difference scalar.Scalar) bool {
	a := s.Alg.Aside()
	return slices.ContainsFunc(all, func(g *Solution) bool {
		d := a.Mul(a.Sub(f.Exponent, g.Exponent), scalar.Int(f.Source.Ramification))
		return !a.IsConstant(d) && a.Equal(f.Q, g.Q) &&
			(a.IsConstant(a.Sub(d, difference)) || a.IsConstant(a.Add(d, difference)))
	})
}

// compareTerms orders two series by the first coefficient in which they differ.
func compareTerms(a *scalar.Algebra, x, y []expand.Term) int {
	for len(x)+len(y) > 0 {
		var left, right scalar.Scalar
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Power.Cmp(y[0].Power) < 0:
			left, x = x[0].Coeff, x[1:]
		case len(x) == 0 || x[0].Power.Cmp(y[0].Power) > 0:
			right, y = y[0].Coeff, y[1:]
		default:
			left, right, x, y = x[0].Coeff, y[0].Coeff, x[1:], y[1:]
		}
		if order := a.Order(left, right); order != 0 {
			return order
		}
	}
	return 0
}

func (s *Near) solutionOn(frame *scalar.Frame, solution *ode.Solution, order number.Rat) *Solution {
	out := func(x series.Series) *expand.Series {
		return expand.FromField(frame, x, s.Eq.Symbol, s.At, solution.Ramification)
	}
	f := &Solution{QSeries: out(solution.Q), first: solution.Parts[0].Rows}
	f.Q, f.Exponent, f.Logs = f.QSeries.Truncate(s.Alg), frame.Out(solution.Exponent), len(solution.Parts)-1
	if s.At.Infinite {
		f.Exponent = s.Alg.Neg(f.Exponent)
	}
	for i := range solution.Parts[0].Rows {
		sum := out(solution.Parts[f.Logs].Entry(i, 0))
		for _, part := range slices.Backward(solution.Parts[:f.Logs]) {
			sum = sum.Mul(s.Alg, expand.Logarithm(s.Alg, s.Eq.Symbol, s.At)).Add(s.Alg, out(part.Entry(i, 0)))
		}
		f.Series = append(f.Series, sum.Through(order))
		if !sum.Through(number.Rat{}).IsZero() {
			f.first = min(f.first, i)
		}
	}
	return f
}

// A ClassFactor is a simple operator, with the coefficients of its class.
type ClassFactor struct {
	*ode.Simple
	Coeffs []*expand.Series
}

// ClassFactors returns the factors in an order that no gauge changes: by degree, then by coefficients.
func (s *Near) ClassFactors(families []*ode.Family) []ClassFactor {
	factors := seq.Map(families, func(f *ode.Family) ClassFactor {
		simple := f.Simple()
		return ClassFactor{simple, seq.Map(simple.Class(), func(c series.Series) *expand.Series {
			return expand.FromField(s.Frame, c, s.Eq.Symbol, s.At, s.Ramification)
		})}
	})
	a := s.Alg.Aside()
	slices.SortStableFunc(factors, func(f, g ClassFactor) int {
		order := len(f.Coeffs) - len(g.Coeffs)
		for i := len(f.Coeffs) - 2; i >= 0 && order == 0; i-- {
			order = compareTerms(a, g.Coeffs[i].Terms(a), f.Coeffs[i].Terms(a))
		}
		return order
	})
	return factors
}
