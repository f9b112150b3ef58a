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
	orders := map[int]number.Rat{}
	for i, c := range coeffs {
		if lead, nonzero := expand.Leading(p.Alg, c, p.Symbol, p.At); nonzero {
			orders[i] = lead.Power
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

// Edges checks the slopes of a polygon, and the polynomials of those that are positive.
func (p Perturbed) Edges(coeffs []scalar.Scalar, slopes []number.Rat, polynomials [][]scalar.Scalar) {
	a, sizes, top := p.Alg, p.sizes(coeffs), len(coeffs)-1
	for i, edge := range slices.Backward(polynomials) {
		length := len(edge) - 1
		if length > top || slices.ContainsFunc(sizes[:length], func(s number.Rat) bool { return !s.Equal(slopes[i]) }) {
			work.Fail("a scalar equation for the system has no edge of slope %v and length %d", slopes[i], length)
		}
		start, _ := expand.Leading(a, coeffs[top], p.Symbol, p.At)
		for j := 1; j <= length && slopes[i].Sign() > 0; j++ {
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
		terms = append(terms, p.term(c, h.Neg()))
	}
	frame := p.Alg.Frame(terms...)
	leading := &matrix.Matrix{K: frame.Field(), Rows: len(system), Cols: len(system), Data: frame.InAll(terms)}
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

// Stretchings checks that between the given scales, and beyond the last, the size of each exponent
// is linear in the stretch: in the middle it is the mean of those at the ends. The sums of the largest
// sizes are convex, so they are then linear throughout.
func (p Perturbed) Stretchings(coeffs []scalar.Scalar, scales []number.Rat) {
	a, n := p.Alg.Aside(), len(coeffs)-1
	at := func(rho number.Rat) []number.Rat {
		unit := a.PowRat(a.Symbol(p.Symbol), rho)
		inner := make([]scalar.Scalar, n+1)
		for i, c := range coeffs {
			inner[i] = a.Mul(a.Subs(c, map[string]scalar.Scalar{p.X: a.Mul(unit, a.Symbol(p.X))}), a.PowInt(unit, n-i))
		}
		return p.sizes(inner)
	}
	ends := append([]number.Rat{{}}, scales...)
	ends = append(ends, ends[len(scales)].Floor().Add(number.Int(8)))
	for i, to := range ends[1:] {
		low, middle, high := at(ends[i]), at(ends[i].Add(to).Div(number.Int(2))), at(to)
		for j := range middle {
			if !low[j].Add(high[j]).Equal(middle[j].Mul(number.Int(2))) {
				work.Fail("the balance also changes between the stretches %v and %v", ends[i], to)
			}
		}
	}
}

// Zeros checks that one of the differences of leading exponents vanishes at each of the points.
func (p Perturbed) Zeros(gaps, points []scalar.Scalar) {
	for _, point := range points {
		if !slices.ContainsFunc(gaps, func(gap scalar.Scalar) bool { return expand.Vanishes(p.Alg, gap, p.X, point) }) {
			work.Fail("no two exponents meet at %s = %s", p.X, p.Alg.Brief(point))
		}
	}
}
