package scalar

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// Round rounds the coefficients of a scalar with symbols to some significant digits. The result is
// top over the powers below, whose bases start with the coefficient 1.
func (a *Algebra) Round(x Scalar, digits int) (top Scalar, below []Power) {
	num, den := a.readable(x)
	top = a.FromPoly(num)
	for _, d := range den {
		base := a.FromPoly(d.Base)
		if a.IsConstant(base) || d.Base.Len() == 1 || a.HasExponential(base) {
			top = a.Div(top, a.PowInt(base, d.Exp))
			continue
		}
		lead := FromRat(a.Arrange(TermsOf(d.Base, nil))[0].Coeff)
		below = append(below, Power{a.roundCoeffs(a.Div(base, lead), digits), d.Exp})
		top = a.Div(top, a.PowInt(lead, d.Exp))
	}
	return a.roundCoeffs(top, digits), below
}

// PowersOf writes x as a sum of terms Base*g^Exp, for a radical g. Powers of the radicand count as powers of g.
func (a *Algebra) PowersOf(x Scalar, g *Generator) (terms []Power) {
	num, den := x.View()
	for e, coeff := range num.Coeffs(g.Name) {
		if coeff.IsZero() {
			continue
		}
		c := a.deflate(a.wrap(a.free.Over(coeff, den)))
		if e > 0 {
			c, e = a.pullRadicand(c, e, g.Arg, g.Index)
		}
		terms = append(terms, Power{c, e})
	}
	return terms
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
		c := a.FromDecimals(a.Decimals(a.deflate(a.wrap(a.free.Over(part, numbers))), digits))
		coeffs, monomials = append(coeffs, c), append(monomials, a.wrap(a.free.Over(shape, others)))
	}
	return a.Dot(coeffs, monomials)
}

// FromDecimals returns the exact value of a complex decimal.
func (a *Algebra) FromDecimals(re, im ball.Decimal) Scalar {
	return a.Add(a.FromDecimal(re), a.Mul(a.I(), a.FromDecimal(im)))
}

// FromDecimal returns the exact value of a decimal.
func (a *Algebra) FromDecimal(d ball.Decimal) Scalar {
	n, _ := new(big.Int).SetString(d.Digits, 10)
	if d.Negative {
		n.Neg(n)
	}
	return FromRat(number.FromInt(n).Mul(number.Int(10).Pow(a.meter, d.Exponent+1-len(d.Digits))))
}

// Separated returns a ball around an indexed root without symbols, and a number of bits. Rounded to
// so many, the root is much nearer to itself than to its conjugates.
func (a *Algebra) Separated(g *Generator) (z ball.Complex, bits int) {
	roots := a.isolate(g.Coeffs, 0)
	bits = 64
	for _, r := range roots {
		bits = max(bits, min(r.Box.Accuracy(), 1<<16)+16)
	}
	return roots[g.Index-1].Refine(2 * bits), bits
}
