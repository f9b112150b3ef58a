package linear

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// Nearest returns the indices of all the values that are nearest to a target, of which there is at least one.
// It reports false if that depends on the values of symbols.
func Nearest(a *scalar.Algebra, values []scalar.Scalar, target scalar.Scalar) (nearest []int, decided bool) {
	gaps := seq.Map(values, func(x scalar.Scalar) scalar.Scalar { return a.Sub(x, target) })
	all := matrix.Span(0, len(gaps))
	if hits := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return !a.IsZero(gaps[i]) }); len(hits) > 0 {
		return hits, true
	}
	if !slices.ContainsFunc(gaps, func(gap scalar.Scalar) bool { return !a.Same(gap, gaps[0]) }) {
		return all, true
	}
	if slices.ContainsFunc(gaps, func(gap scalar.Scalar) bool { return !a.IsConstant(gap) }) {
		return nil, false
	}
	nearest = []int{0}
	for _, i := range all[1:] {
		switch order := compareModuli(a, gaps[i], gaps[nearest[0]]); {
		case order < 0:
			nearest = []int{i}
		case order == 0:
			nearest = append(nearest, i)
		}
	}
	return nearest, true
}

// compareModuli returns the sign of |x| - |y| for two numbers. Exact arithmetic on two roots of one polynomial
// needs a field of high degree, so it is left for the ties that are not between conjugates.
func compareModuli(a *scalar.Algebra, x, y scalar.Scalar) int {
	if a.Same(x, y) {
		return 0
	}
	for _, bits := range []int{64, 512} {
		xLow, xHigh := squaredModulus(a, x, bits)
		yLow, yHigh := squaredModulus(a, y, bits)
		if xHigh.Cmp(yLow) < 0 {
			return -1
		}
		if yHigh.Cmp(xLow) < 0 {
			return 1
		}
	}
	if a.Same(a.Conj(x), y) {
		return 0
	}
	return a.Compare(a.Mul(x, a.Conj(x)), a.Mul(y, a.Conj(y)))
}

// squaredModulus returns bounds on |x|².
func squaredModulus(a *scalar.Algebra, x scalar.Scalar, bits int) (low, high number.Rat) {
	z := a.Ball(x, bits)
	for _, part := range []ball.Real{z.Re, z.Im} {
		from, to, _ := part.Bounds(a.Meter())
		ends := []number.Rat{from.Mul(from), to.Mul(to)}
		high = high.Add(slices.MaxFunc(ends, number.Rat.Cmp))
		if part.Sign() != 0 {
			low = low.Add(slices.MinFunc(ends, number.Rat.Cmp))
		}
	}
	return low, high
}
