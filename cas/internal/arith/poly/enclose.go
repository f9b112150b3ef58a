package poly

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// Enclose returns a ball that holds the value of p wherever each variable is in its own ball.
func (p *Poly) Enclose(m *work.Meter, c ball.Context, value func(v string) ball.Complex) (sum ball.Complex) {
	powers := map[[2]int]ball.Complex{}
	for exps, coeff := range p.Terms() {
		m.Check()
		term := c.Rat(coeff)
		for i, e := range exps {
			if e == 0 {
				continue
			}
			power, ok := powers[[2]int{i, e}]
			if !ok {
				power = c.PowInt(value(p.vars[i]), e)
				powers[[2]int{i, e}] = power
			}
			term = c.Mul(term, power)
		}
		sum = c.Add(sum, term)
	}
	return sum
}
