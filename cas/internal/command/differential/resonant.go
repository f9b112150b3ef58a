package differential

import (
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// resonant lists each pair of solutions with one exponential part, whose exponents differ by a symbolic amount.
func (s *singularPoint) resonant(solutions []*equation.Solution, order number.Rat) adapt.Resonant {
	return func() (resonances []adapt.Resonance) {
		a := s.Alg.Aside()
		for i, f := range solutions {
			for _, g := range solutions[:i] {
				if !a.Equal(f.Q, g.Q) {
					continue
				}
				e := f.Source.Ramification
				if d := a.Mul(a.Sub(f.Exponent, g.Exponent), scalar.Int(e)); !a.IsConstant(d) {
					reach, _ := order.Mul(number.Int(e)).Floor().Int()
					resonances = append(resonances, adapt.Resonance{Difference: d, Reach: reach})
				}
			}
		}
		return resonances
	}
}
