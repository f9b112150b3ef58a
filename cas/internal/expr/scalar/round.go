package scalar

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// Round rounds each coefficient of a scalar with symbols, by a function such as Decimals. The result is
// top over the powers below, whose bases start with the coefficient 1.
func (a *Algebra) Round(x Scalar, decimals func(Scalar) (re, im ball.Decimal)) (top Scalar, below []Power) {
	num, den := a.readable(x)
	top = a.FromPoly(num)
	for _, d := range den {
		base := a.FromPoly(d.Base)
		if a.IsConstant(base) || d.Base.Len() == 1 || a.HasExponential(base) {
			top = a.Div(top, a.PowInt(base, d.Exp))
			continue
		}
		lead := FromRat(a.Arrange(TermsOf(d.Base, nil))[0].Coeff)
		below = append(below, Power{a.roundCoeffs(a.Div(base, lead), decimals), d.Exp})
		top = a.Div(top, a.PowInt(lead, d.Exp))
	}
	return a.roundCoeffs(top, decimals), below
}

// QuickDecimals is Decimals for a display that nobody asked to wait for. It fails at once on a number that may be zero,
// and takes for 0 a part that is far below the last digit of the other.
func (a *Algebra) QuickDecimals(x Scalar, digits int) (re, im ball.Decimal) {
	if x.v == nil {
		return ball.Round(a.meter, x.q, digits), ball.Decimal{Digits: "0"}
	}
	wanted := ball.BitsFor(digits)
	// Long coefficients may cancel, as those of a power of a root do.
	for _, bits := range []int{wanted + 32, 2*wanted + 64 + 4*heightBits(x.v.Num())} {
		z := a.at(0, bits).tight(x)
		if z.Accuracy() < wanted {
			continue
		}
		if z.Re.Sign() == 0 {
			z.Re = ball.Real{}
		} else if z.Im.Sign() == 0 {
			z.Im = ball.Real{}
		}
		re, reOK := z.Re.Decimal(a.meter, digits)
		if im, ok := z.Im.Decimal(a.meter, digits); ok && reOK {
			return re, im
		}
	}
	work.FailAs(work.ErrUndecided, "the digits of a number are not easily found")
	return re, im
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
func (a *Algebra) roundCoeffs(x Scalar, decimals func(Scalar) (re, im ball.Decimal)) Scalar {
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
		c := a.FromDecimals(decimals(a.deflate(a.wrap(a.free.Over(part, numbers)))))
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
