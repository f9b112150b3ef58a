package solve

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// These questions decide whether a candidate is a solution. Where the answer depends on the parameters and the facts
// leave it open, one answer is chosen, and becomes a proviso.

func (s *solver) knowledge() scalar.Knowledge { return s.a.Given(s.a.Facts(), s.signs...) }

func (s *solver) undecided(x scalar.Scalar) {
	work.FailAs(work.ErrUndecided, "cannot decide which solutions there are: that depends on the sign of %s. "+
		"Give the parameters values, or state what is known of them with assume", s.a.Brief(x))
}

func (s *solver) isNonzero(x scalar.Scalar) bool {
	if s.a.IsZero(x) {
		return false
	}
	s.nonzero = append(s.nonzero, x)
	return true
}

// assume notes that x is positive, or not negative.
func (s *solver) assume(x scalar.Scalar, signs inequality.Signs) {
	known := s.knowledge().Signs(x)
	if known&inequality.Positive == 0 {
		s.undecided(x)
	}
	if known.Within(signs) {
		return
	}
	if s.a.AssumePositive(x); signs == inequality.Positive {
		s.nonzero = append(s.nonzero, x)
	}
	s.signs = append(s.signs, scalar.Condition{Expr: x, Signs: signs})
}

// parts returns the real and the imaginary part of x. A real radicand in it is taken to be positive.
func (s *solver) parts(x scalar.Scalar) (re, im scalar.Scalar) {
	aside := s.a.Aside()
	re, im = aside.Re(x), aside.Im(x)
	positive, tacit := aside.TakeAll()
	for _, p := range positive {
		s.assume(p, inequality.Positive)
	}
	for _, t := range tacit {
		if t.Kind == scalar.OffCut {
			s.a.AssumeOffCut(t.Expr)
		}
	}
	s.a.AssumeReal(x)
	return re, im
}

func (s *solver) isReal(x scalar.Scalar) bool {
	if s.a.IsConstant(x) {
		return s.a.IsReal(x)
	}
	_, im := s.parts(x)
	return !s.isNonzero(im)
}

// isWhole takes a real x.
func (s *solver) isWhole(x scalar.Scalar) bool {
	a := s.a
	if a.IsConstant(x) {
		return a.Equal(x, a.Floor(x))
	}
	if !a.Facts().IsWhole(x) {
		work.FailAs(work.ErrUndecided, "cannot decide whether the solution %s is an integer. Give the parameters "+
			"values, or solve for an unknown that is not declared an integer", a.Brief(x))
	}
	return true
}

// has reports whether a real x has one of some signs.
func (s *solver) has(x scalar.Scalar, signs inequality.Signs) bool {
	a := s.a
	if x = s.straightened(x); a.IsConstant(x) {
		return inequality.Of(a.Sign(x)).Within(signs)
	}
	known := s.knowledge().Signs(x)
	if known.Within(signs) || known&signs == 0 {
		return known.Within(signs)
	}
	var sign int
	switch wanted := known & signs; {
	case known&inequality.Nonzero != inequality.Nonzero: // only 0 is in doubt
		s.nonzero = append(s.nonzero, x)
		return wanted&inequality.Nonzero != 0
	case !x.IsPlain(): // the sign that is asked for may be one that it never has
		sign = s.sampleSign(x)
	case wanted&inequality.Positive != 0:
		sign = 1
	default:
		sign = -1
	}
	answer, assumed := inequality.Of(sign).Within(signs), inequality.Positive
	if answer == inequality.Zero.Within(signs) {
		assumed = inequality.Nonnegative
	}
	s.assume(a.Mul(scalar.Int(sign), x), assumed)
	return answer
}

// sampleSign returns that of x at some values of the parameters where the facts and the signs so far hold.
func (s *solver) sampleSign(x scalar.Scalar) int {
	const trials, bits = 6, 128
	for trial := range trials {
		sign := func(y scalar.Scalar) int { return s.a.Enclose(y, nil, trial, bits).Re.Sign() }
		if sign(x) != 0 && !slices.ContainsFunc(s.signs, func(c scalar.Condition) bool { return sign(c.Expr) <= 0 }) {
			return sign(x)
		}
	}
	s.undecided(x)
	return 0
}

// straightened returns a simpler scalar with the sign of x. It compares a real logarithm, arcsine or arctangent with
// a number by their arguments, since those functions grow.
func (s *solver) straightened(x scalar.Scalar) scalar.Scalar {
	a := s.a
	gs := slices.DeleteFunc(seq.Map(x.Variables(), a.Generator), func(g *scalar.Generator) bool {
		return g.Symbols == nil
	})
	if len(gs) != 1 || inverseOf(gs[0]) == "" {
		return x
	}
	g := gs[0]
	slopes, rest, ok := s.linearIn(x, gs)
	if !ok || !a.IsReal(slopes[0]) || !a.IsReal(rest) {
		return x
	}
	sign, level := scalar.Int(a.Sign(slopes[0])), a.Neg(a.Div(rest, slopes[0]))
	if g.Kind != scalar.KindLog {
		if beyond := a.Compare(a.Abs(level), s.halfPi()); beyond > 0 || beyond == 0 && isNamed(g, "atan") {
			return a.Mul(sign, scalar.Int(-a.Sign(level)))
		}
	}
	return a.Mul(sign, a.Sub(g.Arg, a.Apply(inverseOf(g), level)))
}

// linearIn writes x as a combination of some generators plus a rest, where no coefficient has one of them.
func (s *solver) linearIn(x scalar.Scalar, gs []*scalar.Generator) (
	slopes []scalar.Scalar, rest scalar.Scalar, ok bool,
) {
	a := s.a
	num, den := x.View()
	holds := func(p *poly.Poly) bool {
		return slices.ContainsFunc(gs, func(g *scalar.Generator) bool { return p.Degree(g.Name) > 0 })
	}
	if slices.ContainsFunc(den, func(d factor.Power) bool { return holds(d.Base) }) {
		return nil, rest, false
	}
	scale := a.Div(x, a.FromPoly(num))
	for _, g := range gs {
		coeffs := num.Coeffs(g.Name)
		if len(coeffs) != 2 || holds(coeffs[1]) {
			return nil, rest, false
		}
		slopes, num = append(slopes, a.Mul(scale, a.FromPoly(coeffs[1]))), coeffs[0]
	}
	return slopes, a.Mul(scale, a.FromPoly(num)), true
}

func (s *solver) halfPi() scalar.Scalar { return s.a.Mul(s.a.Pi(), scalar.Frac(1, 2)) }

// areClose reports whether two numbers agree to many bits. That proves them equal if they can only differ by a
// root of unity, or by a branch of a function.
func (s *solver) areClose(x, y scalar.Scalar) bool {
	const bits = 128
	return s.a.Ball(x, bits).Overlaps(s.a.Ball(y, bits))
}
