package scalar

import (
	"math/big"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/render"
)

// Round rounds a number correctly to some significant digits in each of its parts, and returns the
// exact value of the decimal beside its display. In a scalar with symbols it rounds the coefficient
// of each term of the numerator.
func (a *Algebra) Round(x Scalar, digits int) (rounded Scalar, shown render.Node) {
	if a.IsConstant(x) {
		return a.roundNumber(x, digits)
	}
	p := a.printer()
	p.digits = digits
	num, den := a.readable(x)
	top, bottom := a.FromPoly(num), Int(1)
	var below []render.Node
	for _, d := range den {
		base := a.FromPoly(d.Base)
		if a.IsConstant(base) || d.Base.Len() == 1 || a.hasExponential(base) {
			top = a.Div(top, a.PowInt(base, d.Exp))
			continue
		}
		lead := p.arrange(termsOf(d.Base, nil))[0].coeff
		base = a.roundCoeffs(a.Div(base, FromRat(lead)), digits)
		top, bottom = a.Div(top, a.PowInt(FromRat(lead), d.Exp)), a.Mul(bottom, a.PowInt(base, d.Exp))
		below = append(below, power(p.scalar(base), number.Int(d.Exp)))
	}
	top = a.roundCoeffs(top, digits)
	return a.Div(top, bottom), render.Quotient(p.scalar(top), render.Product(below...))
}

// roundCoeffs rounds the number that multiplies each monomial in the other generators.
func (a *Algebra) roundCoeffs(x Scalar, digits int) Scalar {
	num, den := x.View()
	constant := func(name string) bool { return len(a.Generator(name).Symbols) == 0 }
	var numbers, others []factor.Power
	for _, d := range den {
		if a.IsConstant(a.wrap(a.free.FromPoly(d.Base))) {
			numbers = append(numbers, d)
		} else {
			others = append(others, d)
		}
	}
	var coeffs, monomials []Scalar
	for _, part := range splitByOthers(num, constant) {
		part, shape := a.separate(part, constant)
		c, _ := a.roundNumber(a.deflate(a.wrap(a.free.Over(part, numbers))), digits)
		coeffs, monomials = append(coeffs, c), append(monomials, a.wrap(a.free.Over(shape, others)))
	}
	return a.Dot(coeffs, monomials)
}

// decimal writes a coefficient as a decimal, if the printer is to and that is exact.
func (p *printer) decimal(q number.Rat) (render.Node, bool) {
	if p.digits == 0 || q.IsInt() && len(q.Abs().String()) <= p.digits {
		return render.Node{}, false
	}
	d := ball.Round(p.a.meter, q, p.digits+8)
	d.Digits = strings.TrimRight(d.Digits, "0")
	return render.Number(d.String()), p.a.exactly(d).q.Equal(q)
}

func (a *Algebra) roundNumber(x Scalar, digits int) (Scalar, render.Node) {
	re, im := a.Decimals(x, digits)
	value := a.Add(a.exactly(re), a.Mul(a.I(), a.exactly(im)))
	switch {
	case im.Digits == "0":
		return value, render.Number(re.String())
	case re.Digits == "0":
		return value, render.Product(render.Number(im.String()), render.I())
	}
	return value, render.Sum(render.Number(re.String()), render.Product(render.Number(im.String()), render.I()))
}

func (a *Algebra) exactly(d ball.Decimal) Scalar {
	n, _ := new(big.Int).SetString(d.Digits, 10)
	if d.Negative {
		n.Neg(n)
	}
	return FromRat(number.FromInt(n).Mul(number.Int(10).Pow(a.meter, d.Exponent+1-len(d.Digits))))
}
