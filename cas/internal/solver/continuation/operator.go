package continuation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// An operator is the equation near a point, in the variable t of x = point + h*t. With Y_d = t^d (d/dt)^d F, it reads
//
//	Σ_j t^j Σ_d R_(d,j) Y_d = 0,
//
// where R_(r,0) is a number that is not zero. That one form serves ordinary points and singular points of the first
// kind. Y_(d+1) is (θ - d) Y_d, for θ = t d/dt, so the operator gives a recurrence for the terms of a series.
type operator struct {
	*Equation
	// powers has the entries of the R_(d,j) that are not zero, for each j.
	powers [][]entry
	// lead is R_(r,0).
	lead ball.Complex
	// rests has for each coefficient a power of two that bounds the sum of its entries for all later j. It is nil for
	// polynomials.
	rests []int
}

// An entry of R_(d,j).
type entry struct {
	d, row, col int
	value       ball.Complex
}

// log2 returns the least e with n ≤ 2^e, for a positive n.
func log2(n int) int { return bits.Len(uint(n - 1)) }

// A cauchy has what Cauchy's estimate needs: a radius, and for each coefficient a power of two that it does not
// pass within that.
type cauchy struct {
	radius ball.Complex
	sizes  []int
}

// newOperator takes the series of the coefficients, and the order to which the leading one vanishes. The step is
// num/den. Polynomials are multiplied by a power of den, so that exact entries stay exact and short.
func (e *Equation) newOperator(c ball.Context, series [][]ball.Complex, valuation int, num, den ball.Complex,
	estimate *cauchy) *operator {
	op, span, block := &operator{Equation: e}, 0, e.size*e.size
	for i, s := range series {
		if len(s) > 0 {
			span = max(span, len(s)+e.order-i/block-valuation)
		}
	}
	if estimate != nil {
		span, num, den = len(series[0])-valuation, c.Div(num, den), ball.Int(1)
		op.rests = e.remainders(estimate, num, span, valuation)
	}
	scales := make([]ball.Complex, span)
	for j, power := 0, ball.Int(1); j < span; j++ {
		scales[j], power = power, c.Mul(power, num)
	}
	for j, power := span-1, ball.Int(1); j >= 0 && !den.IsOne(); j-- {
		scales[j], power = c.Mul(scales[j], power), c.Mul(power, den)
	}
	op.powers = make([][]entry, span)
	for i, s := range series {
		d := i / block
		for k, z := range s {
			j := k + e.order - d - valuation
			if j < 0 || j >= span || z.IsZero() { // the terms of negative j are known to vanish
				continue
			}
			z = c.Mul(z, scales[j])
			if d < e.order {
				op.powers[j] = append(op.powers[j], entry{d, i % block / e.size, i % e.size, z})
				continue
			}
			for row := range e.size {
				op.powers[j] = append(op.powers[j], entry{d, row, row, z})
			}
			if j == 0 {
				op.lead = z
			}
		}
	}
	return op
}

// remainders bounds the terms from t^span on of each coefficient, for a step h of at most 3/4 of the radius R. The
// term of t^j in R_d is at most its size times R^(r-d-valuation) |h/R|^j.
func (e *Equation) remainders(estimate *cauchy, h ball.Complex, span, valuation int) []int {
	c, rests := e.context(64), make([]int, len(estimate.sizes))
	ratio := c.Abs(c.Div(h, estimate.radius))
	tail := c.PowInt(ratio, span).Exponent() + 2
	if modulus(ratio) > 0.75 {
		tail = ball.Boundless
	}
	for i, size := range estimate.sizes {
		rests[i] = size + c.PowInt(estimate.radius, e.order-i/(e.size*e.size)-valuation).Exponent() + tail
	}
	return rests
}

// trim drops the last entries as long as they are no larger than the remainders, but keeps some powers. It returns a
// power of two that bounds all that is then left out of any coefficient.
func (op *operator) trim(keep int) int {
	span, rest := len(op.powers), slices.Max(op.rests)
	for len(op.powers) > keep && largestEntry(op.powers[len(op.powers)-1]) <= rest {
		op.powers = op.powers[:len(op.powers)-1]
	}
	return rest + log2(1+span-len(op.powers))
}

func largestEntry(entries []entry) int {
	size := ball.Negligible
	for _, x := range entries {
		size = max(size, x.value.Exponent())
	}
	return size
}

// suffixNorms returns, for each i, a power of two that bounds the sum of a row of all the R_(d,j) with j ≥ i.
func (op *operator) suffixNorms() []int {
	norms, size := make([]int, len(op.powers)), ball.Negligible
	for j := len(norms) - 1; j >= 0; j-- {
		size = max(size, largestEntry(op.powers[j]))
		norms[j] = size + log2((len(norms)-j)*(op.states()+1))
	}
	return norms
}

// all reports whether every entry passes a test.
func (op *operator) all(test func(ball.Complex) bool) bool {
	for _, entries := range op.powers {
		for _, x := range entries {
			if !test(x.value) {
				return false
			}
		}
	}
	return true
}

// hasScalarIndicial reports whether the recurrence divides only by numbers, and solves no linear system.
func (op *operator) hasScalarIndicial() bool {
	for _, x := range op.powers[0] {
		if op.size > 1 && x.d < op.order {
			return false
		}
	}
	return true
}

// modulus bounds |z| by a float.
func modulus(z ball.Complex) float64 {
	mid, radius := z.Float()
	if size := (math.Hypot(real(mid), imag(mid)) + radius) * (1 + 0x1p-40); !math.IsNaN(size) {
		return size
	}
	return math.Inf(1)
}
