package series

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Stretch is an integer factor for t. A recurrence gives the same series with any, but over Q the
// right one makes its terms integers, or nearly so, and it then takes no gcd of large numbers.
// Over other fields the factor is 1. A nil matrix is zero here too.
type Stretch struct{ factor number.Rat }

// stretchTerms is how many terms of a matrix are looked at for denominators.
const stretchTerms = 4

// NewStretch suits a recurrence that multiplies by the terms of a, which starts at t^0, and at each
// step by one matrix from each of the lists.
func NewStretch(a *Matrix, steps ...[]*matrix.Matrix) Stretch {
	factor := big.NewInt(1)
	if !field.IsRationals(a.K) {
		return Stretch{number.FromInt(factor)}
	}
	for j := 1; j < min(a.End(), stretchTerms); j++ {
		d := denominator(a.Term(j))
		covered := number.GCD(d, new(big.Int).Exp(factor, big.NewInt(int64(j)), nil))
		factor.Mul(factor, new(big.Int).Quo(d, covered))
	}
	for _, step := range steps {
		factor.Mul(factor, denominator(step...))
	}
	return Stretch{number.FromInt(factor)}
}

func denominator(cs ...*matrix.Matrix) *big.Int {
	d := big.NewInt(1)
	for _, c := range cs {
		if c != nil {
			d = number.LCM(d, c.Denominator())
		}
	}
	return d
}

// Apply multiplies c by the n-th power of the factor.
func (s Stretch) Apply(c *matrix.Matrix, n int) *matrix.Matrix {
	if c == nil || n == 0 || s.factor.IsOne() {
		return c
	}
	return c.Scale(s.factor.Pow(c.K.Meter(), n))
}

// Undo divides c by the n-th power of the factor.
func (s Stretch) Undo(c *matrix.Matrix, n int) *matrix.Matrix {
	if c == nil || n == 0 || s.factor.IsOne() {
		return c
	}
	qs := number.OverPower(c.K.Meter(), field.Rats(c.Data), s.factor.Num(), n)
	return matrix.New(c.K, c.Rows, c.Cols, func(i, j int) field.Elem { return qs[i*c.Cols+j] })
}
