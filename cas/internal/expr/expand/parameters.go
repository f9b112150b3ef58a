package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// inParameter expands a function whose parameters hold the variable, as V(x, x) does, by Taylor's formula in the
// first of them. The coefficients are expanded in the others in turn.
func (x *expander) inParameter(g *scalar.Generator) *Series {
	a, f := x.a, g.Function
	a.RequireParameterDerivative(g, x.symbol)
	i := slices.IndexFunc(f.Params, func(p scalar.Scalar) bool { return a.Depends(p, x.symbol) })
	s := x.scalar(f.Params[i])
	at := f.Generic.Centre(operand{&x.calculus, only(s)})
	s = s.plus(a, a.Neg(at))
	val := s.inT.Val
	if s.IsZero() {
		val = s.inT.Prec
	}
	if val < 1 {
		work.Throw(work.ErrPrecision)
	}
	count := series.CeilDiv(min(s.inT.Prec, x.limit(s)), val)
	total := s.with(series.Zero(s.inT.K, 0))
	for _, c := range slices.Backward(a.TaylorInParameter(g, i, at, count)) {
		total = total.Mul(a, s).Add(a, x.scalar(c))
	}
	return total
}
