package graph

import (
	"math"
	"math/cmplx"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// Value evaluates a formula with as many bits as it takes to outlast cancellation. It is NaN where that fails.
func Value(formula func(bits int) ball.Complex) complex128 {
	const accuracy, underflow = 50, -1000 // bits
	for bits := 96; bits < 1<<14; bits *= 4 {
		z := formula(bits)
		if z.IsFinite() && (z.Accuracy() >= accuracy || z.Re.Below(underflow) && z.Im.Below(underflow)) {
			part := func(r ball.Real) float64 { return math.Abs(float64(r.Sign())) * r.Float64() } // 0 if it may be
			return complex(part(z.Re), part(z.Im))
		}
	}
	return cmplx.NaN()
}
