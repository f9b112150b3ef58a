package scalar

import (
	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/poly/factor"
	"github.com/laurent/laurent/render"
)

func (a *Algebra) content(x Scalar) number.Rat {
	if a.hasExponential(x) {
		return number.Int(1)
	}
	num, _ := x.View()
	c, _ := num.Primitive()
	return c.Abs()
}
func (a *Algebra) readable(x Scalar) (*poly.Poly, []factor.Power) { return x.View() }
func (p *printer) factored(x Scalar) render.Node                  { return p.scalar(x) }
func (p *printer) spellings(x Scalar) []render.Node {
	num, den := x.View()
	return []render.Node{p.quotient(num, den, nil)}
}
func (a *Algebra) vanishingFactors(p *poly.Poly) (factors []Scalar) {
	_, powers := a.formFactors(a.FromPoly(p))
	for _, f := range powers {
		if !a.IsConstant(f.Base) {
			factors = append(factors, f.Base)
		}
	}
	return factors
}
