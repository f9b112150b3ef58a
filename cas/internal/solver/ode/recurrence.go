package ode

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// An operator is the sum of its d-th matrix times the d-th power of a derivation. Where that is
// θ = t d/dt, it is also the sum of t^j P_j(θ), for matrices P_j of polynomials.
type operator []*series.Matrix

// substitute puts rate*(θ + w) for the derivation.
func (op operator) substitute(rate field.Elem, w series.Series) operator {
	k := w.K
	result := slices.Repeat(operator{series.ZeroMatrix(k, op[0].Rows, op[0].Cols, series.Exact)}, len(op))
	power := []series.Series{series.Monomial(k, k.One(), 0)}
	for _, c := range op {
		next := slices.Repeat([]series.Series{series.Zero(k, series.Exact)}, len(power)+1)
		for i, s := range power {
			result[i] = result[i].Add(c.Times(s))
			next[i], next[i+1] = next[i].Add(s.Theta().Add(s.Mul(w)).Scale(rate)), s.Scale(rate)
		}
		power = next
	}
	return result
}

// reduceRows combines the equations, and divides them by powers of t, until those at t = 0 are
// independent over the constants. Each division lowers the valuation of every minor, so it ends.
func (op operator) reduceRows() operator {
	all := series.Beside(op...)
	k, n := all.K, all.Rows
	for {
		k.Meter().Check()
		shifts := make([]int, n)
		for i := range shifts {
			shifts[i] = -all.SelectRows([]int{i}).Val
		}
		all = all.Shear(shifts, nil)
		e := all.Coeff(0).Transpose().Echelon()
		if len(e.Cols) == n {
			break
		}
		combination := matrix.Identity(k, n)
		combination.Place(matrix.Complement(e.Cols, n), matrix.Span(0, n), e.Kernel().Transpose())
		all = series.Constant(combination).Mul(all)
	}
	reduced := make(operator, len(op))
	for d := range reduced {
		reduced[d] = all.SelectCols(matrix.Span(d*n, (d+1)*n))
	}
	return reduced
}

// span returns the number of the P_j.
func (op operator) span() int {
	end := 0
	for _, c := range op {
		if !c.IsZero() {
			end = max(end, c.End())
		}
	}
	return end
}

// taylor returns the l-th Taylor coefficient of P_j at n, or nil for zero.
func (op operator) taylor(j, n, l int) *matrix.Matrix {
	var sum *matrix.Matrix
	for d := l; d < len(op); d++ {
		c := op[d].Term(j)
		if c == nil {
			continue
		}
		if d > l {
			binomial := number.FromInt(new(big.Int).Binomial(int64(d), int64(l)))
			c = c.Scale(c.K.FromRat(number.Int(n).Pow(c.K.Meter(), d-l).Mul(binomial)))
		}
		if sum != nil {
			c = c.Add(sum)
		}
		sum = c
	}
	return series.OrNil(sum)
}

// A recurrence gives the terms of a W for which an operator without a pole kills W t^N. On W_n t^n t^N,
// θ multiplies from the right by n + N, so the sum over j of P_j(n - j + N) on W_(n-j) is zero.
type recurrence struct {
	op        operator
	nilpotent *matrix.Matrix
	terms     []*matrix.Matrix // nil for zero
}

// extend computes the terms below t^prec. P_0 must be invertible at each new order.
func (r *recurrence) extend(prec int) {
	for n := len(r.terms); n < prec; n++ {
		r.nilpotent.K.Meter().Report("series terms", n, prec)
		r.terms = append(r.terms, r.solve(r.op.taylor(0, n, 0), r.rightSide(n), n))
	}
}

// rightSide returns minus what the earlier terms add to the equation at order n, or nil for zero.
func (r *recurrence) rightSide(n int) *matrix.Matrix {
	var sum series.Products
	for j := 1; j <= min(n, r.op.span()-1); j++ {
		r.apply(&sum, j, n-j, r.terms[n-j], 0)
	}
	return series.Difference(nil, sum.Sum())
}

// apply adds P_j(n + N) on w to a sum, without the powers of N below the given one.
func (r *recurrence) apply(sum *series.Products, j, n int, w *matrix.Matrix, from int) {
	for l := 0; l < len(r.op) && w != nil; l++ {
		if l >= from {
			sum.Add(r.op.taylor(j, n, l), w)
		}
		if r.nilpotent.IsZero() {
			return
		}
		w = series.OrNil(w.Mul(r.nilpotent))
	}
}

// solve returns the w that P_0(n + N) takes to the right side, given P_0(n). Each pass corrects w
// by a multiple of a higher power of N, so the passes end.
func (r *recurrence) solve(leading, right *matrix.Matrix, n int) *matrix.Matrix {
	if right == nil {
		return nil
	}
	inverse := leading.Inverse()
	w := inverse.Mul(right)
	for correction := w; ; w = w.Add(correction) {
		var excess series.Products
		r.apply(&excess, 0, n, correction, 1)
		if correction = excess.Sum(); correction == nil {
			return series.OrNil(w)
		}
		correction = inverse.Mul(correction).Neg()
	}
}
