package ode

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A SeriesEquation is a recurrence for the series W of a solution, with exp(Q) z^Exponent taken out. In the variable t
// of that series, and with θ = t d/dt, the sum of Operator[d] θ^d kills G = Into*W. Back*G is W again. Only Back may
// have a pole. The constant term of the Operator is invertible at all but a few orders.
type SeriesEquation struct {
	Operator   []*series.Matrix
	Into, Back *series.Matrix
}

// SeriesEquation returns that of a solution. It has no Operator unless the coefficients are rational.
func (p *Problem) SeriesEquation(s *Solution) SeriesEquation {
	k, identity := s.K, series.Identity(s.K, s.Parts[0].Rows)
	if p.Fraction == nil {
		return SeriesEquation{nil, identity, identity}
	}
	op := p.operator()
	for d, c := range op {
		op[d] = c.Embed(k).Ramify(k.One(), s.Ramification/p.Ramification)
	}
	exponent := series.Monomial(k, k.Mul(s.Exponent, field.Int(k, s.Ramification)), 0)
	op = op.substitute(k.FromRat(number.Frac(1, s.Ramification)), s.Q.Theta().Add(exponent))
	if p.Scalar {
		return SeriesEquation{op.reduceRows(), identity, identity}
	}
	// A system gives a recurrence only in a suitable basis, and a super-irreducible one is.
	a := series.Source(func(prec int) *series.Matrix { return op[1].Solve(op[0], prec) })
	t := reduce.Start(k, p.Size, a, reduce.Action{Rate: field.Int(k, -1)}).SuperReduce(0).T(1)
	adjugate, det := adjugateOf(t)
	back := t.Shift(-det.Val).Scale(k.Inv(det.Coef[0]))
	op = operator{op[0].Mul(back).Add(op[1].Mul(back.Theta())), op[1].Mul(back)}
	return SeriesEquation{op.reduceRows(), adjugate, back}
}

// adjugateOf returns a multiple of the inverse of a polynomial matrix, and the factor, which is ± the determinant. It
// is the recursion of Faddeev and Le Verrier.
func adjugateOf(t *series.Matrix) (adjugate *series.Matrix, factor series.Series) {
	adjugate = series.Identity(t.K, t.Rows)
	for i := 1; ; i++ {
		product := t.Mul(adjugate)
		factor = product.Trace().Scale(t.K.FromRat(number.Frac(1, i)))
		if i == t.Rows {
			return adjugate, factor
		}
		adjugate = product.AddScalar(factor.Neg())
	}
}

// Tamed returns what takes the needless growth out of the system, which is read as one even if it is Scalar. With
// F = exp(q) T G, the equation for G has entries no larger than the differences of its exponential parts need.
// The result is δq, where q is the mean of those parts, and the polynomial T, which is invertible but at the point.
func (p *Problem) Tamed() (common series.Series, t *series.Matrix) {
	a := p.M.Then(-p.lift(), p.operatorMatrix)
	common = a.Below(0).Trace().Polynomial().Scale(p.K.FromRat(number.Frac(-1, p.Size)))
	a = a.Then(0, func(m *series.Matrix) *series.Matrix { return m.AddScalar(common) })
	b, edge := reduce.Start(p.K, p.Size, a, reduce.Action{Rate: p.K.FromRat(number.Frac(-1, p.Ramification))}).
		Lead(reduce.Regular())
	if edge != nil {
		b = edge.Balanced()
	}
	return common, b.T(1)
}
