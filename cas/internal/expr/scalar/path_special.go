package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	enclosures "github.com/laurent/laurent/cas/internal/solver/special"
)

// unboundedAtZero returns the size of Ei, or of Bessel's K or Y of a real order, if its real argument x vanishes at
// the end. Let μ be positive and at least the size of the order, and |x| ≤ 1. Since x^μ K_μ(x) decreases from
// C = 2^(μ-1) gamma(μ), |x|^μ times the function is at most C for K, 1 + 2C for Y (DLMF 10.9.7), and 2 + 1/μ for Ei.
func (e *singularEnd) unboundedAtZero(g *Generator) (size, bool) {
	if !g.isSpecial() || !g.Depends(e.path.Var) || g.ParamsDepend(e.path.Var) {
		return noSize, false
	}
	kind := cylinder(g.Function.Name)
	if kind != besselK && kind != besselY && g.Function.Name != "expint_ei" {
		return noSize, false
	}
	c, one, x := e.stretch.c, ball.Int(1), e.algebraic(e.scalar(g.Arg))
	if x.power.Sign() <= 0 || !x.factor.IsReal() || x.factor.HasZero() || !e.bounded(x).Re.Below(0) {
		return noSize, false
	}
	mu, most := number.Frac(1, logPower), ball.Int(2+logPower)
	if kind == besselK || kind == besselY {
		order := e.stretch.realistic(g.Function.Params[0])
		_, hi, ok := order.Re.Magnitude().Bounds(e.a.meter)
		if !ok || !order.IsFinite() || !order.IsReal() || x.factor.Re.Sign() < 0 {
			return noSize, false
		}
		mu = mu.Mul(hi.Div(mu).Floor().Add(number.Int(1)))
		most = c.AddProduct(one, c.PowRat(ball.Int(2), mu), enclosures.Gamma(c, c.Rat(mu)))
	}
	factor := c.Mul(most, c.PowRat(c.Abs(x.factor), mu.Neg()))
	return size{power: x.power.Mul(mu).Neg(), factor: c.Mul(c.Between(one.Neg(), one), factor)}, true
}
