package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Continued is what else is known of a function that solves a differential equation, and whose values are found by
// continuing it along a path. The normal form knows no relation between them.
type Continued struct {
	// At encloses the value at an exact number. Unlike Enclose, it can tell on which side of a cut that is.
	At func(c ball.Context, x Scalar) ball.Complex
	// Conj returns the conjugate of the value at x, or false if it has no rule for that.
	Conj func(a *Algebra, x Scalar) (Scalar, bool)
	// Patience is the precision at which to give up telling a value from zero.
	Patience int
}

func (g *Generator) isContinued() bool { return g.Function != nil && g.Function.Continued != nil }

// continuedPatience returns the least patience of the solutions in x, or 0 if it has none.
func (a *Algebra) continuedPatience(x Scalar) (bits int) {
	a.holds(x, func(g *Generator) bool {
		if g.isContinued() && (bits == 0 || g.Function.Continued.Patience < bits) {
			bits = g.Function.Continued.Patience
		}
		return false
	})
	return bits
}

// conjugateSolution is conjugate for the value of a solution. Where no rule is known, the conjugate stays as it is.
func (a *Algebra) conjugateSolution(g *Generator) (Scalar, bool) {
	if len(g.Symbols) == 0 && a.at(0, 64).generator(g).IsReal() {
		return Scalar{}, false
	}
	if conj, ok := g.Function.Continued.Conj(a, g.Arg); ok {
		return conj, true
	}
	return a.heldConj(g), true
}

// isNonzeroOffAxis reports whether x holds solutions, is analytic, and is nonzero beside the sample point. The point
// itself may lie behind a singular point on the real axis, where a solution has no value.
func (a *Algebra) isNonzeroOffAxis(x Scalar, bits int) bool {
	isRigid := func(g *Generator) bool {
		return len(g.Symbols) > 0 &&
			(g.held || g.Path != nil || g.Kind == KindRoot || g.Function != nil && g.Function.ComplexPart)
	}
	if !a.holds(x, (*Generator).isContinued) || a.holds(x, isRigid) {
		return false
	}
	s := a.at(0, bits)
	for _, name := range a.Symbols(x) {
		s.values[name] = s.c.Add(s.variable(name), ball.Complex{Im: s.c.Rat(number.Frac(1, 67)).Re})
	}
	return !s.scalar(x).HasZero()
}

// continuedDecimals is Decimals for a number that holds solutions. No form shows that such a number is real, as
// cos(I) is, so a part that stays hidden below twice the digits of the other is given as 0.
func (a *Algebra) continuedDecimals(x Scalar, digits int) (re, im ball.Decimal) {
	a.needNumber(x)
	wanted, patience := ball.BitsFor(digits), a.patience(x)
	for bits := wanted; ; {
		z := a.at(0, bits).tight(x)
		isHidden := func(part ball.Real) bool {
			return part.Sign() == 0 && !z.HasZero() && ball.Complex{Re: part}.Exponent() < z.Exponent()-2*wanted
		}
		if isHidden(z.Re) {
			z.Re = ball.Real{}
		} else if isHidden(z.Im) {
			z.Im = ball.Real{}
		}
		re, reOK := z.Re.Decimal(a.meter, digits)
		im, imOK := z.Im.Decimal(a.meter, digits)
		switch {
		case reOK && imOK:
			return re, im
		case z.HasZero() && z.Exponent() < -wanted-patience:
			work.FailAs(work.ErrUndecided, "cannot decide whether %s is zero: it is below 1e%d. "+
				"For that bound, use approx",
				a.Brief(x), int(0.30103*float64(z.Exponent()))+1)
		case z.Accuracy() > 2*wanted+patience, !z.IsFinite() && bits > wanted+16*patience:
			work.FailAs(work.ErrUndecided, "cannot decide how %s rounds to %d digits. Use approx", a.Brief(x), digits)
		case z.HasZero():
			bits += bits + 64
		case z.Re.Sign() != 0 && z.Im.Sign() != 0 || z.IsReal():
			bits += max(wanted-min(z.Re.Accuracy(), z.Im.Accuracy(), wanted), bits/4) + 32
		default:
			bits += max(2*wanted-z.Accuracy(), bits/4) + 32
		}
	}
}
