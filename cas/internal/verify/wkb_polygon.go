package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// These checks take the monic coefficients, lowest first, of a scalar equation for the system, and
// read the sizes of its exponents from their orders in the small parameter.

// sizes returns the order of the pole of each exponent, the highest first, and 0 where it has none.
func (p Perturbed) sizes(coeffs []scalar.Scalar) []number.Rat {
	n := len(coeffs) - 1
	orders, leads := map[int]number.Rat{}, map[int]scalar.Scalar{}
	for i, c := range coeffs {
		if lead, nonzero := expand.Leading(p.Alg, c, p.Symbol, p.At); nonzero {
			orders[i], leads[i] = lead.Power, lead.Coeff
		}
	}
	var sizes []number.Rat
	for top := n; top > 0; {
		next, steepest := 0, number.Rat{}
		for i := top - 1; i >= 0; i-- {
			if order, ok := orders[i]; ok {
				if slope := orders[top].Sub(order).Div(number.Int(top - i)); slope.Cmp(steepest) > 0 {
					next, steepest = i, slope
				}
			}
		}
		if steepest.Sign() > 0 && p.Audit != nil {
			p.Audit.Suspect(leads[next])
		}
		sizes, top = append(sizes, slices.Repeat([]number.Rat{steepest}, top-next)...), next
	}
	return sizes
}

// Order checks the exponential order.
func (p Perturbed) Order(coeffs []scalar.Scalar, order number.Rat) {
	if want := p.sizes(coeffs)[0]; !want.Equal(order) {
		work.Fail("the order is given as %v, but a scalar equation for the system has the order %v", order, want)
	}
}

// Edges checks the slopes of a polygon, and its polynomials. That of the level edge is checked only for a scalar
// equation, since a gauge can change it.
func (p Perturbed) Edges(coeffs []scalar.Scalar, slopes []number.Rat, polynomials [][]scalar.Scalar) {
	a, sizes, top := p.Alg, p.sizes(coeffs), len(coeffs)-1
	for i, edge := range slices.Backward(polynomials) {
		length := len(edge) - 1
		if i > 0 && slopes[i-1].Cmp(slopes[i]) >= 0 || length < 1 || !a.Equal(edge[length], scalar.Int(1)) {
			work.Fail("the slopes should rise, and each should have a monic polynomial with a root")
		}
		if length > top || slices.ContainsFunc(sizes[:length], func(s number.Rat) bool { return !s.Equal(slopes[i]) }) {
			work.Fail("a scalar equation for the system has no edge of slope %v and length %d", slopes[i], length)
		}
		start, _ := expand.Leading(a, coeffs[top], p.Symbol, p.At)
		for j := 1; j <= length && (slopes[i].Sign() > 0 || p.Scalar); j++ {
			got, want := p.term(coeffs[top-j], start.Power.Sub(slopes[i].Mul(number.Int(j)))), a.Mul(start.Coeff, edge[length-j])
			if !a.Equal(got, want) {
				work.Fail("on the edge of slope %v, the term of order %d is %s and not %s", slopes[i], top-j, a.Brief(got), a.Brief(want))
			}
		}
		sizes, top = sizes[length:], top-length
	}
	if top > 0 {
		work.Fail("the polygon leaves out %d solutions", top)
	}
}

// Least checks that a system has a pole of order h with a leading matrix of the given rank, and that
// no gauge in powers of eps^step can do better. The least rank is the sum, in such steps, of what the
// sizes exceed h - step by.
func (p Perturbed) Least(coeffs []scalar.Scalar, system [][]scalar.Scalar, step, h number.Rat, rank int) {
	terms := make([]scalar.Scalar, 0, len(system)*len(system))
	for _, c := range slices.Concat(system...) {
		if lead, nonzero := expand.Leading(p.Alg, c, p.Symbol, p.At); nonzero && lead.Power.Neg().Cmp(h) > 0 {
			work.Fail("the order of the pole is given as %v, but the system has one of order %v", h, lead.Power.Neg())
		}
		terms = append(terms, p.term(c, h.Neg()))
	}
	frame := p.Alg.Frame(terms...)
	leading := &matrix.Matrix{K: frame.Field(), Rows: len(system), Cols: len(system), Data: frame.InAll(terms)}
	if h.Sign() < 0 || h.IsZero() && rank != 0 {
		work.Fail("a system with no pole has h = 0 and the rank 0")
	}
	if h.IsZero() {
		return
	}
	var least number.Rat
	for _, size := range p.sizes(coeffs) {
		if excess := size.Sub(h).Div(step).Add(number.Int(1)); excess.Sign() > 0 {
			least = least.Add(excess)
		}
	}
	if got := leading.Rank(); got != rank || rank == 0 || !least.Equal(number.Int(rank)) {
		work.Fail("the rank is given as %d, but the leading matrix has rank %d and the least possible is %v", rank, got, least)
	}
}
