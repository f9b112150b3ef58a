package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A basis is the one basis of a family that does not depend on how it was found.
//
// Order the monomials of a solution by ascending power of t, then by descending power of the
// logarithm, then by component. The solutions of each degree in the logarithm come from the reduced
// echelon form of all those of at most that degree. So each has as few logarithms as it can.
type basis struct {
	w         series.Source
	nilpotent *matrix.Matrix
	// For each column, the power of t in its first monomial, and its degree in the logarithm.
	valuations, logs []int
	// leading are the provisos under which those powers are right.
	provisos, leading field.Provisos
}

func (f *Family) newBasis() *basis {
	r, u := f.frobenius()
	raw := series.Source(func(prec int) *series.Matrix {
		t := f.block.T.Below(prec)
		if f.problem.Scalar {
			t = t.SelectRows([]int{0})
		}
		return t.MulLow(u(prec), prec)
	}).Cached()
	seed, logarithm := len(r.terms), r.nilpotent.Scale(f.logRatio())
	pivots, powers := firstMonomials(raw(seed), logarithm)
	for pivots == nil {
		seed += 1 + seed/4
		pivots, powers = firstMonomials(raw(seed), logarithm)
	}
	b := &basis{leading: f.block.Gaps.Union(f.block.Divisors).Nonzero(f.K, pivots.Det())}
	b.provisos = b.leading.Union(f.gaps)
	inverse := pivots.Inverse()
	change := inverse.Mul(b.byLogarithms(pivots.Mul(r.nilpotent).Mul(inverse), powers))
	b.nilpotent, _ = change.Solve(r.nilpotent.Mul(change))
	b.w = f.continued(raw.Truncated().Then(0, func(w *series.Matrix) *series.Matrix { return w.Mul(series.Constant(change)) }), seed, b.nilpotent)
	return b
}

// logRatio returns log(t) over the user's logarithm, which is log(z), or log(x) at infinity.
func (f *Family) logRatio() field.Elem {
	return f.K.FromRat(number.Frac(f.problem.sign(), f.Ramification()))
}

// exponential returns the nonzero terms N^l/l!.
func exponential(nilpotent *matrix.Matrix) []*matrix.Matrix {
	var terms []*matrix.Matrix
	for term := matrix.Identity(nilpotent.K, nilpotent.Rows); !term.IsZero(); {
		terms = append(terms, term)
		term = term.Mul(nilpotent).Scale(term.K.FromRat(number.Frac(1, len(terms))))
	}
	return terms
}

// firstMonomials returns the coefficients in W exp(N log) of the earliest monomials that tell the
// columns apart, a row for each, and their powers of t. It returns nil if W has too few terms.
func firstMonomials(w *series.Matrix, nilpotent *matrix.Matrix) (pivots *matrix.Matrix, powers []int) {
	logs := exponential(nilpotent)
	pivots = matrix.Zero(w.K, 0, w.Cols)
	for i, c := range w.Coef {
		if c == nil {
			continue
		}
		for _, log := range slices.Backward(logs) {
			pivots = matrix.Stack(pivots, c.Mul(log))
		}
		independent := pivots.Transpose().Pivots().Cols
		pivots, powers = pivots.SelectRows(independent), append(powers, slices.Repeat([]int{w.Val + i}, len(independent)-len(powers))...)
		if pivots.Rows == w.Cols {
			return pivots, powers
		}
	}
	return nil, nil
}

// byLogarithms returns the basis in terms of the reduced echelon form of all the solutions, on
// which N acts as given.
func (b *basis) byLogarithms(nilpotent *matrix.Matrix, powers []int) *matrix.Matrix {
	k, m := nilpotent.K, nilpotent.Rows
	var columns [][]field.Elem
	placed := make([]bool, m)
	for power, logs := nilpotent, 0; len(columns) < m; power, logs = power.Mul(nilpotent), logs+1 {
		image := power.Echelon()
		kernel := image.Kernel().Transpose().Echelon()
		b.provisos = b.provisos.Nonzero(k, image.Minor).Defined(k, kernel.Form.Data...)
		for row, pivot := range kernel.Cols {
			if !placed[pivot] {
				placed[pivot], columns = true, append(columns, kernel.Form.Row(row))
				b.valuations, b.logs = append(b.valuations, powers[pivot]), append(b.logs, logs)
			}
		}
	}
	return matrix.FromColumns(k, m, columns...)
}

// continued returns w, with the terms past the seed from a linear recurrence where there is one. The
// reduction would find them by products of series, whose cost grows with the square of their number.
//
// If P_0 is invertible anywhere, it is singular only at the valuations of solutions, and the seed
// has passed them all.
func (f *Family) continued(w series.Source, seed int, nilpotent *matrix.Matrix) series.Source {
	if f.problem.Fraction == nil {
		return w
	}
	direct := field.Lazy(func() *recurrence {
		r := &recurrence{op: f.operator(), nilpotent: nilpotent}
		if leading := r.op.taylor(0, seed, 0); leading == nil || leading.Rank() < leading.Rows {
			return nil
		}
		for n := range seed {
			r.terms = append(r.terms, w(seed).Term(n))
		}
		return r
	})
	return series.Source(func(prec int) *series.Matrix {
		if prec <= seed || direct() == nil {
			return w(prec)
		}
		r := direct()
		if field.IsRationals(f.K) && nilpotent.IsZero() {
			r.extendOverIntegers(prec)
		} else {
			r.extend(prec)
		}
		return series.NewMatrix(f.K, r.op[0].Rows, nilpotent.Cols, 0, r.terms, prec)
	}).Cached()
}

// operator returns the equation for W t^N, in θ.
func (f *Family) operator() operator {
	op := f.problem.operator()
	for d, c := range op {
		op[d] = c.Embed(f.K).Ramify(f.block.Scale, f.block.Ramification)
	}
	return op.substitute(f.K.FromRat(number.Frac(1, f.Ramification())), f.logDerivative()).reduceRows()
}
