package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/solver/ode"
)

// Near is an equation expanded at a point, which may be singular or ordinary.
type Near struct {
	*expand.Expansion
	Alg     *scalar.Algebra
	Eq      *Equation
	At      expand.Point
	Problem *ode.Problem
}

// Near expands the equation at a point.
func (e *Equation) Near(a *scalar.Algebra, at expand.Point) *Near {
	rows := e.Rows
	if at.Side == expand.Below { // the solver differentiates by the base, which is then -x
		rows = seq.MapRows(rows, a.Neg)
	}
	x := expand.Matrix(a, rows, e.Symbol, at)
	at = x.Point()
	p := &ode.Problem{K: x.Frame.Field(), Size: len(e.Rows), M: x.Source.Cached(), Ramification: x.Ramification,
		Infinite: at.Infinite}
	if x.Kind != expand.Analytic {
		p.Fraction = x.Fraction
	}
	return &Near{x, a, e, at, p}
}

// WantUnknownOnly tells the solver that of a scalar equation only the unknown is wanted, and not its derivatives.
func (s *Near) WantUnknownOnly() {
	p := s.Problem
	if p.Scalar = s.Eq.IsScalar(); !p.Scalar || s.At.Side != expand.Below {
		return
	}
	// The solver then needs a companion matrix, so the derivatives in F too must be by the base.
	alternate := func(m *series.Matrix) *series.Matrix {
		return series.FromEntries(m.K, m.Rows, m.Cols, func(i, j int) series.Series {
			if (i+j)%2 != 0 {
				return m.Entry(i, j).Neg()
			}
			return m.Entry(i, j)
		})
	}
	p.M = p.M.Then(0, alternate)
	if p.Fraction != nil {
		p.Fraction = func() (*series.Matrix, series.Series) {
			num, den := s.Fraction()
			return alternate(num), den
		}
	}
}

// Base is x - a, or x at infinity, from either side.
func (s *Near) Base() scalar.Scalar { return s.Alg.Sub(s.Alg.Symbol(s.Eq.Symbol), s.At.Value) }

// WholePowers returns the least whole power beyond an order.
func WholePowers(order number.Rat) int {
	last, _ := order.Floor().Int()
	return last + 1
}

// Through returns the terms of a source through a power of the local variable.
func (s *Near) Through(source series.Source, order number.Rat) [][]*expand.Series {
	rows := s.SeriesMatrix(source.Below(WholePowers(order) * s.Ramification))
	return seq.MapRows(rows, func(entry *expand.Series) *expand.Series { return entry.Through(order) })
}

// SystemThrough is Through for the matrix of a system, which the solver has for the derivative by the base.
func (s *Near) SystemThrough(source series.Source, order number.Rat) [][]*expand.Series {
	rows := s.Through(source, order)
	if s.At.Side == expand.Below {
		return seq.MapRows(rows, (*expand.Series).Neg)
	}
	return rows
}

// Resonances returns the differences of exponents that hold a parameter. Where one is an integer,
// there may be logarithms that the generic answer lacks. Each is scaled by its ramification.
func (s *Near) Resonances(families []*ode.Family) (differences []scalar.Scalar) {
	if !field.HasParameters(s.Frame.Field()) {
		return nil
	}
	for len(families) > 0 {
		block, count := families[0].Block, 0
		for count < len(families) && families[count].Block == block {
			count++
		}
		if block.Size > 1 {
			for _, frame := range s.Frame.Conjugates(block.K) {
				differences = s.addDifferences(differences, exponentsOn(frame, families[:count]))
			}
		}
		families = families[count:]
	}
	return differences
}

func exponentsOn(frame *scalar.Frame, families []*ode.Family) (exponents []scalar.Scalar) {
	for _, f := range families {
		for _, conjugate := range frame.Conjugates(f.K) {
			exponents = append(exponents, conjugate.Out(f.Exponent))
		}
	}
	return exponents
}

// addDifferences adds those that are new, up to sign and integers.
func (s *Near) addDifferences(known, exponents []scalar.Scalar) []scalar.Scalar {
	a := s.Alg.Aside()
	isInteger := func(x scalar.Scalar) bool { q, ok := x.Rat(); return ok && q.IsInt() }
	slices.SortStableFunc(exponents, a.Order)
	for i, high := range exponents {
		for _, low := range exponents[:i] {
			d := a.Sub(high, low)
			same := func(k scalar.Scalar) bool { return isInteger(a.Sub(k, d)) || isInteger(a.Add(k, d)) }
			if !a.IsConstant(d) && !slices.ContainsFunc(known, same) {
				known = append(known, d)
			}
		}
	}
	return known
}

// DerivativePoints returns a point for each term of a scalar equation.
func (s *Near) DerivativePoints() (*scalar.Frame, []newton.Point) {
	coeffs := make([]scalar.Scalar, len(s.Eq.Coeffs))
	for i, a := range s.Eq.Coeffs {
		coeffs[len(coeffs)-1-i] = s.Alg.Mul(a, s.Alg.PowInt(s.Base(), -i))
	}
	return asymptotic.LeadingTerms(s.Alg, coeffs, s.Eq.Symbol, s.At)
}
