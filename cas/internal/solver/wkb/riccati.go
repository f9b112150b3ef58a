package wkb

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// riccati is Reduced for a lone solution y of a scalar equation: B is y'/y - Shift.
//
// Let the amplitude solve the sum of b_i ∂^i, scaled so that b_1 starts at t^0. The branch has size
// 1, so b_0 has no pole and every other b_i vanishes with t. With P_1 = B and P_(i+1) = P_i' + B P_i,
// the equation is b_0 + b_1 P_1 + b_2 P_2 + ... = 0, and its term in t^n is linear in the n-th of B.
func (b *Branch) riccati(prec, working int) *Reduced {
	k, d := b.K, b.block.Action.Derivation
	op := b.shiftedOperator(working)
	val := op[1].Valuation()
	for i := range op {
		op[i] = op[i].Shift(-val).Known(prec)
	}
	factor := k.Neg(k.Inv(op[1].Coef[0]))
	powers := make([][]field.Elem, len(op)) // the known terms of each P_i
	var term func(i, n int) field.Elem
	term = func(i, n int) field.Elem {
		for m := len(powers[i]); m <= n; m++ {
			drift := d(term(i-1, m))
			powers[i] = append(powers[i], k.Add(drift, convolution(k, powers[1], powers[i-1], m, i == 2)))
		}
		return powers[i][n]
	}
	for n := range prec {
		k.Meter().Report("series terms", n, prec)
		left, right := []field.Elem{op[0].Coeff(n)}, []field.Elem{k.One()}
		for i := 1; i < len(op); i++ {
			for j := max(1, op[i].Val); j <= min(n, op[i].End()-1); j++ {
				if c := op[i].Coeff(j); !k.IsZero(c) {
					left, right = append(left, c), append(right, term(i, n-j))
				}
			}
		}
		powers[1] = append(powers[1], k.Mul(factor, k.Dot(left, right)))
	}
	return &Reduced{
		U:       series.Identity(k, 1).Truncate(prec),
		B:       series.FromEntries(k, 1, 1, func(int, int) series.Series { return series.New(k, 0, powers[1], prec) }),
		Sources: []Component{{}},
	}
}

// convolution returns the term n of the product of two power series. A square takes half the work.
func convolution(k field.Field, a, b []field.Elem, n int, square bool) field.Elem {
	var left, right []field.Elem
	for j := 0; j <= n && (!square || 2*j <= n); j++ {
		c := a[j]
		if square && 2*j < n {
			c = k.Add(c, c)
		}
		left, right = append(left, c), append(right, b[n-j])
	}
	return k.Dot(left, right)
}

// shiftedOperator returns the coefficients of the scalar equation with ∂ + Shift put for ∂, lowest
// first. They are known below t^prec at least, and exactly if the equation is.
func (b *Branch) shiftedOperator(prec int) []series.Series {
	k, n := b.K, b.problem.Size
	needed := prec - n*min(b.Shift.Val, 0)
	last := b.problem.M(series.CeilDiv(needed, b.Ramification)).SelectRows([]int{n - 1}).Embed(k).Ramify(k.One(), b.Ramification)
	derive := func(_ int, c field.Elem) field.Elem { return b.block.Action.Derivation(c) }
	zero, one := series.Zero(k, series.Exact), series.Monomial(k, k.One(), 0)
	op, power := make([]series.Series, n+1), []series.Series{one} // power is (∂ + Shift)^j
	for j := range op {
		coeff := one
		if op[j] = zero; j < n {
			coeff = last.Entry(0, j).Neg()
		}
		for i, c := range power {
			op[i] = op[i].Add(coeff.Mul(c))
		}
		if j < n {
			next := append([]series.Series{zero}, power...)
			for i, c := range power {
				next[i] = next[i].Add(c.Map(k, derive)).Add(c.Mul(b.Shift))
			}
			power = next
		}
	}
	return op
}
