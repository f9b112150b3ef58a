package solve

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// valueName is the unknown that stands for the value of a function.
const valueName = "the value"

// single returns the distinct zeros of a function of the one unknown.
func (s *solver) single(f scalar.Scalar) (zeros []scalar.Scalar) {
	a := s.a
	if equations := []scalar.Scalar{f}; isRational(a, f, s.Unknowns) {
		return slices.Concat(s.rational(equations, s.Unknowns, equations)...)
	}
	if a.IsZero(f) {
		s.failInfinite()
	}
	num, _ := f.View()
	_, factors := factor.Complete(a.Meter(), num)
	for _, p := range factors {
		zeros = append(zeros, s.zerosOfFactor(a.FromPoly(p.Base))...)
	}
	slices.SortStableFunc(zeros, a.Aside().Order)
	zeros = slices.CompactFunc(zeros, a.Equal)
	return slices.DeleteFunc(zeros, func(x scalar.Scalar) bool { return !s.survives(f, point{x}) })
}

// zerosOfFactor takes a polynomial in generators. It may add points where one of those is not defined.
func (s *solver) zerosOfFactor(f scalar.Scalar) (zeros []scalar.Scalar) {
	a := s.a
	if zeros, ok := s.exponentialSum(f); ok {
		return zeros
	}
	l := s.lift([]scalar.Scalar{f})
	switch {
	case len(l.leaves) == 0:
		s.isNonzero(f)
		return nil
	case len(l.leaves) == 1 && l.leaves[0].Kind == scalar.KindSymbol:
		return slices.DeleteFunc(slices.Concat(s.algebraic(l, s.Unknowns)...), func(x scalar.Scalar) bool {
			return !s.survives(f, point{x})
		})
	case len(l.leaves) == 1 && (l.leaves[0].Kind == scalar.KindExp || inverseOf(l.leaves[0]) != ""):
		g := l.leaves[0]
		named := func(f scalar.Scalar) scalar.Scalar {
			return a.Replace(f, func(h *scalar.Generator) (scalar.Scalar, bool) { return a.Symbol(valueName), h == g })
		}
		l.equations, l.whole = seq.Map(l.equations, named), seq.Map(l.whole, named)
		for _, v := range slices.Concat(s.algebraic(l, []string{valueName})...) {
			zeros = append(zeros, s.invert(g, v)...)
		}
		return zeros
	}
	if zeros, ok := s.logarithmicSum(f); ok {
		return zeros
	}
	work.FailAs(work.ErrUndecided, "cannot solve %s == 0 for %s: it is no polynomial in one function that has an "+
		"inverse. For a solution near a known one, use series_solve", a.Brief(f), s.Unknowns[0])
	return nil
}

// inverseOf returns the function that undoes a logarithm, an arcsine or an arctangent, and nothing for any other.
func inverseOf(g *scalar.Generator) string {
	switch {
	case g.Kind == scalar.KindLog:
		return "exp"
	case isNamed(g, "asin"):
		return "sin"
	case isNamed(g, "atan"):
		return "tan"
	}
	return ""
}

// invert returns the points where a function has a value.
func (s *solver) invert(g *scalar.Generator, v scalar.Scalar) []scalar.Scalar {
	a := s.a
	if g.Kind == scalar.KindExp {
		return s.exponents(g.Arg, v)
	}
	var argument scalar.Scalar
	if !s.isInRange(g, v) || !work.Try(work.ErrDivisionByZero, func() { argument = a.Apply(inverseOf(g), v) }) {
		return nil
	}
	return s.single(a.Sub(g.Arg, argument))
}

// isInRange reports whether the principal branch of an inverse function takes a value.
func (s *solver) isInRange(g *scalar.Generator, v scalar.Scalar) bool {
	a := s.a
	re, im := s.parts(v)
	if g.Kind == scalar.KindLog {
		return s.has(a.Add(a.Pi(), im), inequality.Positive) && s.has(a.Sub(a.Pi(), im), inequality.Nonnegative)
	}
	margins, signs := []scalar.Scalar{a.Add(s.halfPi(), re), a.Sub(s.halfPi(), re)}, inequality.Positive
	if isNamed(g, "asin") && a.IsZero(im) {
		signs = inequality.Nonnegative
	}
	if !slices.ContainsFunc(margins, a.IsZero) || a.IsZero(im) {
		return s.has(margins[0], signs) && s.has(margins[1], signs)
	}
	// The edges of the strip are the images of the cuts, and half of them is taken.
	if !a.IsConstant(v) {
		s.undecided(im)
	}
	return s.areClose(v, g.Function.Value(a, a.Apply(inverseOf(g), v)))
}

// logarithmicSum solves a sum of logarithms and inverse trigonometric functions with commensurable coefficients, by
// taking the exponential of a multiple that makes those whole.
func (s *solver) logarithmicSum(f scalar.Scalar) (zeros []scalar.Scalar, ok bool) {
	a, gs := s.a, s.moving(f)
	slopes, rest, ok := s.linearIn(f, gs)
	if !ok || slices.ContainsFunc(gs, func(g *scalar.Generator) bool { return inverseOf(g) == "" }) {
		return nil, false
	}
	bases := make([]scalar.Scalar, len(gs))
	for i, g := range gs {
		if bases[i] = g.Arg; g.Kind != scalar.KindLog {
			bases[i], slopes[i] = g.Function.Phase(a.Holding(), g.Arg), a.Div(slopes[i], a.I())
		}
	}
	unit, powers, ok := s.commonMeasure(slopes)
	if !ok {
		return nil, false
	}
	s.isNonzero(unit)
	product := scalar.Int(1)
	for i, base := range bases {
		product = a.Mul(product, a.PowInt(base, powers[i]))
	}
	f, rest = a.Div(f, unit), a.Div(rest, unit)
	zeros = s.single(a.Sub(product, a.Apply("exp", a.Neg(rest))))
	// At each of these f is a multiple of 2 pi I, if it is defined.
	return slices.DeleteFunc(zeros, func(x scalar.Scalar) bool {
		var residual scalar.Scalar
		if a.IsConstant(x) && a.IsConstant(rest) {
			if !work.Try(work.ErrDivisionByZero, func() { residual = a.Subs(f, s.values(point{x})) }) {
				return true
			}
			if a.IsConstant(residual) {
				return !s.areClose(a.Add(residual, scalar.Int(1)), scalar.Int(1))
			}
		}
		_, phase := s.parts(rest)
		for i, g := range gs {
			base := a.Subs(bases[i], s.values(point{x}))
			if g.Kind != scalar.KindLog || !s.isReal(base) {
				work.FailAs(work.ErrUndecided, "cannot decide whether %s is a solution: that depends on the branch "+
					"of %s. Give the parameters values", a.Brief(x), a.Brief(a.Variable(g.Name)))
			}
			if !s.has(base, inequality.Positive) {
				phase = a.Add(phase, a.Mul(scalar.Int(powers[i]), a.Pi()))
			}
		}
		return s.isNonzero(phase)
	}), true
}

// commonMeasure writes some scalars, which are not all zero, as coprime multiples of one.
func (s *solver) commonMeasure(xs []scalar.Scalar) (unit scalar.Scalar, multiples []int, ok bool) {
	a := s.a
	unit = xs[slices.IndexFunc(xs, func(x scalar.Scalar) bool { return !x.IsPlainZero() })]
	if a.LeadsWithMinus(unit) {
		unit = a.Neg(unit)
	}
	var measure scalar.Scalar
	ratios := seq.Map(xs, func(x scalar.Scalar) scalar.Scalar { return a.Div(x, unit) })
	for _, ratio := range ratios {
		if _, ok := ratio.Rat(); !ok {
			return unit, nil, false
		}
		measure = a.GCD(measure, ratio)
	}
	for _, ratio := range ratios {
		q, _ := a.Div(ratio, measure).Rat()
		work.Within(q.Abs().Float64(), a.Meter().Limits().Degree, "degree", "the degree")
		n, _ := q.Int()
		multiples = append(multiples, n)
	}
	return a.Mul(unit, measure), multiples, true
}
