package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// withTwoResidues integrates by u a fraction whose residues are c at some poles and -c at the others. Those with one
// residue share a logarithm, whose argument is a gcd (Rothstein and Trager), so no root of the denominator is needed.
func (in integrator) withTwoResidues(u scalar.Scalar, f simpleFraction) (scalar.Scalar, bool) {
	residues := in.residues(f)
	frame := in.Frame(slices.Concat(f.below, residues)...)
	ring := field.PolysOver(frame.Field())
	squares := ring.Rem(ring.Pow(frame.InAll(residues), 2), frame.InAll(f.below))
	if len(squares) != 1 {
		return scalar.Scalar{}, false
	}
	square, unit := frame.Out(squares[0]), scalar.Int(1)
	isImaginary := in.looksNegative(square)
	if isImaginary {
		square, unit = in.Neg(square), in.I()
	}
	size := in.Sqrt(square)
	frame = in.Frame(slices.Concat(f.below, residues, []scalar.Scalar{size, unit})...)
	ring = field.PolysOver(frame.Field())
	c := ring.New(frame.In(in.Mul(size, unit)))
	plus := ring.GCD(frame.InAll(f.below), ring.Sub(frame.InAll(residues), c))
	minus := ring.GCD(frame.InAll(f.below), ring.Add(frame.InAll(residues), c))
	value := func(p field.Poly) scalar.Scalar { return in.horner(frame.OutAll(p), u) }
	if !isImaginary {
		return in.Mul(size, in.Sub(in.log(value(plus)), in.log(value(minus)))), true
	}

	// I*log((A + I*B)/(A - I*B)) is a sum of inverse tangents of polynomials, which do not jump (Rioboo 1991).
	a, b := ring.Add(plus, minus), ring.Scale(ring.Sub(minus, plus), frame.In(in.I()))
	var sum scalar.Scalar
	for {
		if a.Degree() < b.Degree() {
			a, b = ring.Neg(b), a
		}
		if quotient, rest := ring.DivRem(a, b); len(rest) == 0 {
			sum = in.Add(sum, in.Apply("atan", value(quotient)))
			return in.Product(scalar.Int(2), size, sum), true
		}
		g, d, e := ring.XGCD(b, ring.Neg(a))
		sum = in.Add(sum, in.Apply("atan", value(ring.Quo(ring.Add(ring.Mul(a, d), ring.Mul(b, e)), g))))
		a, b = d, e
	}
}
