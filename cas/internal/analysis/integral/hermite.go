package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A simpleFraction is a proper one with a square-free denominator. Both parts are given by their coefficients.
type simpleFraction struct{ above, below []scalar.Scalar }

// A reduction says that R K is the derivative of integrated*K, plus K times a polynomial and some simple fractions.
type reduction struct {
	integrated scalar.Scalar
	polynomial []scalar.Scalar // of a lower degree than K'/K
	simple     []simpleFraction
}

// hermite reduces a rational function R, for a kernel K whose logarithmic derivative L is the polynomial with the
// coefficients rate. It takes away multiples of (B K)'/K = B' + L B, first for the poles and then for high powers.
func (in integrator) hermite(r scalar.Scalar, rate []scalar.Scalar) (out reduction) {
	whole, isPolynomial := in.Coeffs(r, in.x)
	var parts []scalar.PartialFraction
	if !isPolynomial {
		whole, parts = in.PartialFractions(r, in.x)
	}
	held := slices.Concat(whole, rate)
	for _, part := range parts {
		held = slices.Concat(held, part.Above, part.Base)
	}
	frame := in.Frame(held...)
	k := frame.Field()
	ring := field.PolysOver(k)
	value := func(p field.Poly) scalar.Scalar { return in.FromCoeffs(frame.OutAll(p), in.x) }
	l, rest := field.Poly(frame.InAll(rate)), field.Poly(frame.InAll(whole))

	var integrated []scalar.Scalar
	for len(parts) > 0 { // those of one base come together, by rising powers
		last := parts[len(parts)-1]
		base := field.Poly(frame.InAll(last.Base))
		slope := ring.Diff(base)
		_, inverse, _ := ring.XGCD(slope, base)
		var above field.Poly
		for exp := last.Exp; exp > 0; exp-- {
			n := len(parts) - 1
			if n >= 0 && parts[n].Exp == exp && slices.EqualFunc(parts[n].Base, last.Base, in.Same) {
				above, parts = ring.Add(above, frame.InAll(parts[n].Above)), parts[:n]
			}
			if exp > 1 {
				c := ring.Rem(ring.Mul(above, inverse), base)
				b := ring.Scale(c, k.Inv(field.Int(k, 1-exp)))
				above = ring.Quo(ring.Sub(above, ring.Mul(c, slope)), base)
				above = ring.Sub(above, ring.Add(ring.Diff(b), ring.Mul(l, b)))
				integrated = append(integrated, in.Mul(value(b), in.PowInt(value(base), 1-exp)))
			}
		}
		quotient, above := ring.DivRem(above, base)
		if rest = ring.Add(rest, quotient); len(above) > 0 {
			// The normal form clears a denominator of algebraic numbers, and so gives it roots that are no poles.
			common := ring.GCD(above, base)
			above, base = ring.Quo(above, common), ring.Quo(base, common)
			if in.LeadsWithMinus(frame.Out(base.Lead())) {
				above, base = ring.Neg(above), ring.Neg(base)
			}
			out.simple = append(out.simple, simpleFraction{frame.OutAll(above), frame.OutAll(base)})
		}
	}

	b := field.Zeros(k, len(rest)+1)
	rest = slices.Clone(rest)
	for n := len(rest) - 1; n >= max(0, l.Degree()); n-- {
		in.Meter().Check()
		if len(l) == 0 {
			b[n+1], rest = field.Div(k, rest[n], field.Int(k, n+1)), rest[:n]
			continue
		}
		m := n - l.Degree()
		b[m], rest = field.Div(k, rest[n], l.Lead()), rest[:n]
		for i, c := range l[:l.Degree()] {
			rest[m+i] = k.Sub(rest[m+i], k.Mul(c, b[m]))
		}
		if m > 0 {
			rest[m-1] = k.Sub(rest[m-1], k.Mul(field.Int(k, m), b[m]))
		}
	}
	out.integrated, out.polynomial = in.Sum(append(integrated, value(b))), frame.OutAll(ring.New(rest...))
	return out
}

// residues returns the polynomial whose values at the poles of a fraction are its residues there.
func (in integrator) residues(f simpleFraction) []scalar.Scalar {
	frame := in.Frame(slices.Concat(f.above, f.below)...)
	ring, below := field.PolysOver(frame.Field()), frame.InAll(f.below)
	_, inverse, _ := ring.XGCD(ring.Diff(below), below)
	return frame.OutAll(ring.Rem(ring.Mul(frame.InAll(f.above), inverse), below))
}
