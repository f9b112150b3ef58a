package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// exponentialSum solves a sum of exponentials whose ratios are all powers of one. Sines and cosines are such sums.
func (s *solver) exponentialSum(f scalar.Scalar) (zeros []scalar.Scalar, ok bool) {
	a, gs := s.a, s.moving(f)
	if len(gs) == 0 || slices.ContainsFunc(gs, func(g *scalar.Generator) bool { return g.Kind != scalar.KindExp }) {
		return nil, false
	}
	names := seq.Map(gs, func(g *scalar.Generator) string { return g.Name })
	arguments := seq.Map(gs, func(g *scalar.Generator) scalar.Scalar { return g.Arg })
	num, _ := f.View()
	_, coeffs, exps := collect(a.Meter(), num, names)
	exponent := func(e []int) scalar.Scalar { return a.Dot(seq.Map(e, scalar.Int), arguments) }
	gaps := seq.Map(exps, func(e []int) scalar.Scalar { return a.Sub(exponent(e), exponent(exps[0])) })
	if len(gaps) == 1 { // one term, which has no zero
		return nil, s.isNonzero(a.FromPoly(coeffs[0]))
	}
	if !slices.ContainsFunc(gaps, func(x scalar.Scalar) bool { return !x.IsPlainZero() }) {
		return nil, false
	}
	unit, powers, ok := s.commonMeasure(gaps)
	if !ok {
		return nil, false
	}
	sum := a.Dot(seq.Map(coeffs, a.FromPoly), seq.Map(powers, func(n int) scalar.Scalar {
		return a.PowInt(a.Symbol(valueName), n-slices.Min(powers))
	}))
	roots := s.roots
	if len(a.Symbols(sum)) > 1 && s.staysReal(a.Div(unit, a.I())) {
		roots = s.rootsByHalfAngle
	}
	for _, v := range roots(sum) {
		zeros = append(zeros, s.exponents(unit, v)...)
	}
	return zeros, true
}

// roots returns those of a polynomial in the value of a function.
func (s *solver) roots(p scalar.Scalar) []scalar.Scalar {
	return slices.Concat(s.rational([]scalar.Scalar{p}, []string{valueName}, nil)...)
}

// rootsByHalfAngle is roots by way of the tangent of half their argument. That is real on the unit circle, so the
// radicands that are then taken to be positive are those which put the roots there: 1 - a² for cos(x) = a.
func (s *solver) rootsByHalfAngle(p scalar.Scalar) (roots []scalar.Scalar) {
	a, one := s.a, scalar.Int(1)
	at := func(v scalar.Scalar) scalar.Scalar { return a.Subs(p, map[string]scalar.Scalar{valueName: v}) }
	if !s.isNonzero(at(scalar.Int(-1))) {
		roots = append(roots, scalar.Int(-1))
	}
	below := func(h scalar.Scalar) scalar.Scalar { return a.Sub(one, a.Mul(a.I(), h)) }
	phase := func(h scalar.Scalar) scalar.Scalar { return a.Div(below(a.Neg(h)), below(h)) }
	tangent := a.Symbol(valueName)
	for _, h := range s.roots(a.Mul(at(phase(tangent)), a.PowInt(below(tangent), a.Degree(p, valueName)))) {
		if s.isReal(h) {
			roots = append(roots, phase(h))
		}
	}
	return roots
}

// exponents returns the points where exp(u) is v. There u is a logarithm of v, and something must leave only finitely
// many of those: u is real, or its imaginary part is bounded.
func (s *solver) exponents(u, v scalar.Scalar) []scalar.Scalar {
	a := s.a
	if !s.isNonzero(v) {
		return nil
	}
	switch angle := a.Div(u, a.I()); {
	case s.staysReal(u):
		if !s.isReal(v) || !s.has(v, inequality.Positive) {
			return nil
		}
		return s.single(a.Sub(u, a.Apply("log", v)))
	case s.staysReal(angle):
		first, ok := s.angleOf(v)
		if !ok {
			return nil
		}
		low, bounded := s.bound(a.Neg(angle))
		high, boundedAbove := s.bound(angle)
		if !bounded || !boundedAbove {
			s.failPeriodic(angle, boundAdvice)
		}
		// The first angle is between -pi and 3*pi/2.
		return s.turns(angle, first, a.Mul(scalar.Int(2), a.Pi()), -low/(2*math.Pi)-1, high/(2*math.Pi)+1)
	}
	turn := a.Product(scalar.Int(2), a.Pi(), a.I())
	if gs := s.moving(u); len(gs) == 1 && gs[0].Kind == scalar.KindLog {
		// A power z^c is exp(c log z), and the imaginary part of that logarithm is between -pi and pi.
		c := a.Div(u, a.Variable(gs[0].Name))
		if !a.IsConstant(c) || !a.IsConstant(v) {
			work.FailAs(work.ErrUndecided, "cannot decide how many complex solutions there are: that depends on the "+
				"power %s. State that its base is positive, as in assume(%s > 0)", a.Brief(c), a.Brief(gs[0].Arg))
		}
		if step := a.Im(a.Div(turn, c)); !a.IsZero(step) {
			first := a.Apply("log", v)
			approximate := func(x scalar.Scalar) float64 { return a.Ball(x, 64).Re.Float64() }
			middle, reach := -approximate(a.Div(a.Im(a.Div(first, c)), step)), math.Abs(math.Pi/approximate(step))
			return s.turns(u, first, turn, middle-reach, middle+reach)
		}
	}
	if angle := a.Div(u, a.I()); a.MayBeReal(angle) {
		s.failPeriodic(angle, boundAdvice)
	}
	s.failPeriodic(u, "For the real ones, add real=true, or bound %s with assume")
	return nil
}

const boundAdvice = "Bound %s with assume, as in assume(0 <= %[1]s < 2*pi)"

// failPeriodic says that u may take any of an endless list of values. The advice has a place for the unknown.
func (s *solver) failPeriodic(u scalar.Scalar, advice string) {
	a, x := s.a, s.Unknowns[0]
	if advice = fmt.Sprintf(advice, x); a.LeadsWithMinus(u) {
		u = a.Neg(u)
	}
	// A polynomial takes every large value. A fact might still leave only some of those points.
	isFree := !a.Facts().Mention(x) && (!s.Real || s.staysReal(u))
	if a.IsRational(u, x) && isFree && (!s.Real || a.IsPolynomial(u, x)) {
		work.FailAs(ErrInfinite, "there are infinitely many solutions, since the equation is periodic in %s. %s",
			a.Brief(u), advice)
	}
	work.FailAs(work.ErrUndecided, "there may be infinitely many solutions: the equation is periodic in %s, and "+
		"nothing is known to bound that. %s", a.Brief(u), advice)
}

// turns returns the points where u is first plus a whole multiple of a step, for all multiples from low to high.
func (s *solver) turns(u, first, step scalar.Scalar, low, high float64) (zeros []scalar.Scalar) {
	a := s.a
	work.Within(max(high-low, math.Abs(low)/(1<<20)), a.Meter().Limits().Entries, "entries", "the number of solutions")
	from, to := int(math.Floor(low)), int(math.Ceil(high))
	for k := from; k <= to; k++ {
		a.Meter().Report("listing the periods", k-from, to-from)
		zeros = append(zeros, s.single(a.Sub(u, a.Add(first, a.Mul(scalar.Int(k), step))))...)
	}
	return zeros
}

// bound returns a small integer that the facts prove to be above a real x.
func (s *solver) bound(x scalar.Scalar) (float64, bool) {
	const far = 1 << 40
	x, known := s.a.Aside().Release(x), s.knowledge()
	isAbove := func(n int) bool { return known.Signs(s.a.Sub(scalar.Int(n), x)).Within(inequality.Nonnegative) }
	if !isAbove(far) {
		return 0, false
	}
	low, high := -far, far
	for high-low > 1 {
		if middle := (low + high) / 2; isAbove(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return float64(high), true
}

// angleOf returns a real angle with exp(I*angle) = v, if there is one, by the function with the shortest argument.
func (s *solver) angleOf(v scalar.Scalar) (scalar.Scalar, bool) {
	a := s.a
	cosine := a.Mul(a.Add(v, a.Inv(v)), scalar.Frac(1, 2))
	sine := a.Div(a.Sub(v, cosine), a.I())
	if !s.isReal(cosine) || !s.isReal(sine) {
		return v, false
	}
	if a.IsConstant(v) {
		isFunction := func(g *scalar.Generator) bool { return g.Kind == scalar.KindFunction }
		if angle := a.Arg(v); a.HasExponential(v) || !slices.ContainsFunc(a.Within(angle), isFunction) {
			return angle, true
		}
	}
	tangent, halfTangent := a.Div(sine, cosine), a.Div(sine, a.Add(scalar.Int(1), cosine))
	arguments := []scalar.Scalar{sine, cosine, tangent, halfTangent}
	lengths := seq.Map(arguments, func(x scalar.Scalar) int { return len(x.Key()) })
	switch slices.Index(lengths, slices.Min(lengths)) {
	case 0:
		if s.has(cosine, inequality.Nonnegative) {
			return a.Apply("asin", sine), true
		}
		return a.Sub(a.Pi(), a.Apply("asin", sine)), true
	case 1:
		if s.has(sine, inequality.Nonnegative) {
			return a.Apply("acos", cosine), true
		}
		return a.Neg(a.Apply("acos", cosine)), true
	case 2:
		if s.has(cosine, inequality.Positive) {
			return a.Apply("atan", tangent), true
		}
		return a.Add(a.Pi(), a.Apply("atan", tangent)), true
	}
	return a.Mul(scalar.Int(2), a.Apply("atan", halfTangent)), true
}
