package display

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Apart shows x as a sum over its denominators.
func Apart(a *scalar.Algebra, x scalar.Scalar) render.Node {
	p := newPrinter(a)
	if num, den := x.View(); len(den) > 0 && p.hasOnlySymbols(den) {
		return p.compactSum(p.search().Apart(num, den))
	}
	return p.show(x)
}

// PartialFractions shows what the method of that name in package scalar returns.
func PartialFractions(a *scalar.Algebra, whole []scalar.Scalar, parts []scalar.PartialFraction, symbol string,
) render.Node {
	p := newPrinter(a)
	terms := []render.Node{p.polynomial(whole, symbol)}
	for _, f := range parts {
		base, above := f.Base, f.Above
		if p.a.LeadsWithMinus(base[len(base)-1]) {
			base, above = p.scaled(base, scalar.Int(-1)), p.scaled(above, scalar.Int(1-f.Exp%2*2))
		}
		top := p.show(above[0])
		if len(above) > 1 {
			scale := p.scaleOf(above, symbol)
			top = render.Product(p.polynomial(p.scaled(above, p.a.Inv(scale)), symbol), p.show(scale))
		}
		terms = append(terms, render.Quotient(top, power(p.polynomial(base, symbol), number.Int(f.Exp))))
	}
	return render.Sum(terms...)
}

// scaleOf returns what must be taken out of a polynomial to leave it with no fraction, and with no minus in front.
func (p *printer) scaleOf(coeffs []scalar.Scalar, symbol string) scalar.Scalar {
	f := p.a.FromCoeffs(coeffs, symbol)
	num, _ := p.a.Numer(f).View()
	scale := p.a.Div(scalar.FromRat(poly.CommonContent(num)), p.a.Denom(f))
	if p.a.LeadsWithMinus(p.a.Div(coeffs[len(coeffs)-1], scale)) {
		return p.a.Neg(scale)
	}
	return scale
}

func (p *printer) scaled(xs []scalar.Scalar, by scalar.Scalar) (products []scalar.Scalar) {
	for _, x := range xs {
		products = append(products, p.a.Mul(x, by))
	}
	return products
}
