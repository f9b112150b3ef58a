package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// A PartialFraction is Above/Base^Exp. Both are polynomials, by their coefficients, and Above has the lower degree.
type PartialFraction struct {
	Above, Base []Scalar
	Exp         int
}

// IsRational reports whether x is a rational function of a symbol.
func (a *Algebra) IsRational(x Scalar, symbol string) bool {
	return !slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool {
		return g.Name != symbol && g.Depends(symbol)
	})
}

// PartialFractions writes a rational function of a symbol as a polynomial and a sum over the factors of its
// denominator. Those are the ones that are displayed, so no new number enters.
func (a *Algebra) PartialFractions(x Scalar, symbol string) (whole []Scalar, parts []PartialFraction) {
	if !a.IsRational(x, symbol) {
		work.Fail("%s is not a rational function of %s", a.Brief(x), symbol)
	}
	_, den := a.readable(x)
	den = slices.DeleteFunc(slices.Clone(den), func(d factor.Power) bool { return d.Base.Degree(symbol) == 0 })
	bases := make([][]Scalar, len(den))
	for i, d := range den {
		base := a.FromPoly(d.Base)
		x, bases[i] = a.Mul(x, a.PowInt(base, d.Exp)), a.coeffsIn(base, symbol)
	}
	coeffs := a.coeffsIn(x, symbol)
	frame := a.Frame(slices.Concat(append(bases, coeffs)...)...)
	ring := field.PolysOver(frame.Field())
	powers, below := make([]field.Poly, len(den)), ring.One()
	for i, d := range den {
		powers[i] = ring.Pow(frame.InAll(bases[i]), d.Exp)
		below = ring.Mul(below, powers[i])
	}
	quotient, above := ring.DivRem(frame.InAll(coeffs), below)
	for i, d := range den {
		// The digits of above/others in the base, from the lowest, belong to its falling powers.
		base, others, rest := field.Poly(frame.InAll(bases[i])), ring.Quo(below, powers[i]), ring.Rem(above, powers[i])
		shared, inverse, _ := ring.XGCD(ring.Rem(others, base), base)
		if shared.Degree() > 0 {
			work.Fail("the factors of the denominator have a common root. Use factor(...) to see it")
		}
		first := len(parts)
		for exp := d.Exp; exp > 0; exp-- {
			digit := ring.Rem(ring.Mul(ring.Rem(rest, base), inverse), base)
			rest = ring.Quo(ring.Sub(rest, ring.Mul(digit, others)), base)
			if len(digit) > 0 {
				parts = slices.Insert(parts, first, PartialFraction{frame.OutAll(digit), bases[i], exp})
			}
		}
	}
	return frame.OutAll(quotient), parts
}
