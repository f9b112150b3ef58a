package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Turning is a solution of an equation of the second order through a point where its exponents meet. It is
// Particular + Factor*Body(Argument) + Edge, in which Body solves Y” + Drift*Y' + Potential*Y == 0.
type Turning struct {
	Site
	// IsAiry tells Airy's equation from Hermite's.
	IsAiry bool
	// Factor and Argument are functions of x and of the Means. Body, Drift and Potential are functions of W.
	Factor, Argument, Body, Drift, Potential scalar.Scalar
	Means                                    []Mean
	// Particular solves the reduced equation. Edge is a layer at the far end, if the turning point is the other.
	Particular, Edge scalar.Scalar
	// Near has the leading form of the solution at each end, to which the conditions were applied.
	Near [2]scalar.Scalar

	Composite scalar.Scalar
	// Outer has the solution on each side of the turning point that is part of the interval, the left one first.
	Outer []scalar.Scalar
	// inner has the solution in each layer, by its Side.
	inner map[int]scalar.Scalar
}

// A Mean is a symbol for the integral from 0 to 1 of t^(Weight-1)*Of(x0 + t^2*(x - x0)), where x0 is the turning point.
// It is the analytic solution m of 2*(x - x0)*m' + Weight*m == Of, so it has one form on both sides.
type Mean struct {
	Symbol string
	Weight int
	Of     scalar.Scalar
}

// Slope returns the derivative by x of a function that may hold the means.
func (s *Solution) Slope(f scalar.Scalar) scalar.Scalar {
	a := s.Alg.Aside()
	slope := a.Diff(f, s.X)
	for _, m := range s.Turning.Means {
		above := a.Sub(m.Of, a.Mul(scalar.Int(m.Weight), a.Symbol(m.Symbol)))
		rate := a.Div(above, a.Mul(scalar.Int(2), a.Sub(a.Symbol(s.X), s.Turning.At)))
		slope = a.Add(slope, a.Mul(a.Diff(f, m.Symbol), rate))
	}
	return slope
}

// Written returns a function with the integrals for which its means stand.
func (s *Solution) Written(f scalar.Scalar) scalar.Scalar {
	a, values := s.Alg.Aside(), map[string]scalar.Scalar{}
	for _, m := range s.Turning.Means {
		values[m.Symbol] = s.radial(m.Of, s.Turning.At, 2, m.Weight)
	}
	return a.SubsHeld(f, values)
}

// radial returns the integral from 0 to 1 of t^(weight-1)*f(x0 + t^speed*(x - x0)).
func (s *Solution) radial(f, x0 scalar.Scalar, speed, weight int) scalar.Scalar {
	a := s.Alg.Aside()
	t := a.Dummy(s.X)
	point := a.Add(x0, a.Mul(a.PowInt(a.Symbol(t), speed), a.Sub(a.Symbol(s.X), x0)))
	body := a.Mul(a.PowInt(a.Symbol(t), weight-1), a.SubsHeld(f, map[string]scalar.Scalar{s.X: point}))
	return a.Integral(scalar.Path{Var: t, To: scalar.Int(1), Body: []scalar.Scalar{body}})
}

// Germ returns the value and the derivative, at a point, of a function that may hold the means.
func (s *Solution) Germ(f scalar.Scalar, at expand.Point) (germ [2]scalar.Scalar) {
	a, t := s.Alg.Aside(), s.Turning
	if !at.Infinite && a.Same(at.Value, t.At) {
		// To the first order a mean is linear there.
		values := map[string]scalar.Scalar{}
		for _, m := range t.Means {
			of := s.taylor(m.Of, at)
			slope := a.Mul(of[1], scalar.Frac(1, m.Weight+2))
			values[m.Symbol] = a.Add(a.Mul(of[0], scalar.Frac(1, m.Weight)), a.Mul(slope, a.Sub(a.Symbol(s.X), t.At)))
		}
		return s.taylor(a.SubsHeld(f, values), at)
	}
	for i, g := range []scalar.Scalar{f, s.Slope(f)} {
		if !at.Infinite {
			germ[i] = s.At(s.Written(g), at.Value)
			continue
		}
		var finite bool
		if germ[i], finite = s.Limit(g, at); !finite {
			work.Fail("the conditions have no solution: the outer solution grows towards infinity")
		}
	}
	return germ
}

// taylor returns the value and the derivative of f at a point, where it may be a quotient of two zeros.
func (s *Solution) taylor(f scalar.Scalar, at expand.Point) (germ [2]scalar.Scalar) {
	a := s.Alg.Aside()
	if !work.Succeeds(func() { germ = [2]scalar.Scalar{s.At(f, at.Value), s.At(a.Diff(f, s.X), at.Value)} }) {
		local := expand.Scalar(a, f, s.X, at, number.Int(1))
		germ = [2]scalar.Scalar{local.Coeff(a, number.Rat{}), local.Coeff(a, number.Int(1))}
	}
	return germ
}

// A secondOrder is the equation y” + p*y' + q*y == f, with a turning point.
type secondOrder struct {
	*solver
	p, q, f scalar.Scalar
	x0      scalar.Scalar
}

// throughTurningPoint solves a problem on whose interval a gap between exponents may vanish.
func (s *solver) throughTurningPoint(homogeneous *perturbation.Perturbed, gap scalar.Scalar) {
	a := s.a
	if !s.Eq.IsScalar() || len(s.Eq.Rows) != 2 {
		s.failAtZero(gap, "the equation has a turning point", "Only a scalar equation of the second order is followed "+
			"through one")
	}
	x0, found := s.closed().Zero(gap)
	if !found {
		s.failAtZero(gap, "the equation has a turning point", "No closed form for that point was found")
	}
	e := &secondOrder{solver: s, p: a.Neg(s.Eq.Rows[1][1]), q: a.Neg(s.Eq.Rows[1][0]), x0: x0}
	if s.Eq.IsForced() {
		e.f = s.Eq.Forcing[1]
	}
	s.Turning = &Turning{Site: Site{At: x0}, inner: map[int]scalar.Scalar{}}
	if s.leading(e.p).Power.Sign() < 0 {
		e.atZeroOfDrift(homogeneous)
	} else {
		e.langer()
	}
}

func (e *secondOrder) where() string { return e.X + " = " + e.a.Brief(e.x0) }

// distance returns x - x0.
func (e *secondOrder) distance() scalar.Scalar { return e.a.Sub(e.a.Symbol(e.X), e.x0) }

// simpleZero returns the slope of a function at the turning point, which must be its only zero and a simple one.
func (e *secondOrder) simpleZero(f scalar.Scalar) (slope scalar.Scalar, sign int) {
	a := e.a
	lead, _ := expand.Leading(a.Aside(), f, e.X, expand.Point{Value: e.x0})
	switch {
	case lead.Power.IsZero():
		e.failTooClose()
	case !lead.Power.Equal(number.Int(1)):
		work.Fail("%s is a turning point of higher order: %s has a zero of order %v there, and matching settles only "+
			"a simple one", e.where(), a.Brief(f), lead.Power)
	case e.signOf(lead.Coeff) == 0 && !a.IsConstant(lead.Coeff):
		e.failUnknownSign(lead.Coeff)
	case e.signOf(lead.Coeff) == 0:
		work.Fail("the equation must be real to be followed through the turning point %s", e.where())
	case !e.isTransversal(f, e.x0):
		e.failAtZero(a.Div(f, e.distance()), "the equation has a second turning point",
			"Only one is matched, and "+e.where()+" is the first")
	case !a.MayBeReal(f):
		work.Fail("the equation must be real to be followed through the turning point %s", e.where())
	}
	return lead.Coeff, e.signOf(lead.Coeff)
}

func (e *secondOrder) failTooClose() {
	work.Fail("%s is a turning point at which terms of several sizes compete. Only a simple zero of the largest "+
		"coefficient, of %s or of %[2]s', is matched, and the others must be well below it", e.where(), e.Eq.Unknown)
}

// sides returns those of the turning point that are part of the interval, the left one first.
func (e *secondOrder) sides() []int {
	return slices.DeleteFunc([]int{-1, 1}, func(side int) bool { return e.Side(e.x0) == -side })
}

// beside returns an algebra that takes the signs on one side of the turning point.
func (e *secondOrder) beside(side int) *scalar.Algebra {
	return e.a.Guided(func(f scalar.Scalar) (sign int) {
		if e.a.Depends(f, e.X) && !e.a.HasPath(f) {
			work.Succeeds(func() {
				lead, _ := expand.Leading(e.plain, f, e.X, expand.Point{Value: e.x0}.From(expand.Side(side)))
				sign = e.signOf(lead.Coeff)
			})
		}
		return sign
	})
}

// endOf returns the place in Ends of a condition, which must be at one point.
func (e *secondOrder) endOf(c equation.Condition) int {
	at := c.Terms[0].At
	if slices.ContainsFunc(c.Terms, func(t equation.Term) bool { return !equation.SamePoint(e.a, t.At, at) }) {
		work.Fail("with the turning point %s on the interval, each condition must be at one point", e.where())
	}
	if equation.SamePoint(e.a, at, e.Ends[0]) {
		return 0
	}
	return 1
}

// applied returns the terms of the left side of a condition, for a germ.
func (e *secondOrder) applied(c equation.Condition, germ [2]scalar.Scalar) []scalar.Scalar {
	return seq.Map(c.Terms, func(t equation.Term) scalar.Scalar { return e.a.Mul(t.Coeff, germ[t.Entry]) })
}

// misses reports whether a condition is blind, at the leading order, to a solution with some germ. The value is
// of the size 1, and a derivative costs a power of the small parameter.
func (e *secondOrder) misses(c equation.Condition, germ [2]scalar.Scalar, rate number.Rat) bool {
	sizes := seq.Map(c.Terms, func(t equation.Term) number.Rat {
		return e.leading(t.Coeff).Power.Sub(rate.Mul(number.Int(t.Entry)))
	})
	lead := e.leading(e.a.Sum(e.applied(c, germ)))
	if e.a.IsZero(lead.Coeff) || lead.Power.Cmp(slices.MinFunc(sizes, number.Rat.Cmp)) > 0 {
		return true
	}
	e.Nonzero(equation.FactorsBesides(e.a, lead.Coeff, e.Eps)...)
	return false
}

func (e *secondOrder) failDegenerate(c equation.Condition) {
	work.Fail("the conditions have no solution or many at the leading order, which is all that is found through the "+
		"turning point %s: the one at the %s end vanishes for the solution that it should fix", e.where(),
		[]string{"left", "right"}[e.endOf(c)])
}

// cancels reports whether a sum is smaller than its largest term, or has none.
func (e *secondOrder) cancels(terms ...scalar.Scalar) bool {
	lead := e.leading(e.a.Sum(terms))
	return e.a.IsZero(lead.Coeff) || slices.ContainsFunc(terms, func(f scalar.Scalar) bool {
		return !f.IsPlainZero() && e.leading(f).Power.Cmp(lead.Power) < 0
	})
}

// constants solves the two conditions for the constants of two modes, which are given by their germs at each end.
func (e *secondOrder) constants(modes [2][2][2]scalar.Scalar, right [2]scalar.Scalar) (c [2]scalar.Scalar,
	det scalar.Scalar) {
	a := e.a.Aside()
	var m [2][2]scalar.Scalar
	for i, condition := range e.Conditions {
		for j, mode := range modes {
			m[i][j] = a.Sum(e.applied(condition, mode[e.endOf(condition)]))
		}
	}
	cross := func(p, q, r, s scalar.Scalar) scalar.Scalar { return a.Sub(a.Mul(p, q), a.Mul(r, s)) }
	det = cross(m[0][0], m[1][1], m[0][1], m[1][0])
	c[0] = a.Div(cross(right[0], m[1][1], m[0][1], right[1]), det)
	c[1] = a.Div(cross(m[0][0], right[1], right[0], m[1][0]), det)
	return c, det
}

// compose returns Factor*body(Argument).
func (e *secondOrder) compose(body scalar.Scalar) scalar.Scalar {
	a, t := e.a.Aside(), e.Turning
	return a.Mul(t.Factor, a.SubsHeld(body, map[string]scalar.Scalar{e.W: t.Argument}))
}

// conclude writes the composite and the inner solution at the turning point, where the argument has a slope.
func (e *secondOrder) conclude(slope scalar.Scalar) {
	a, t, at := e.a.Aside(), e.Turning, expand.Point{Value: e.x0}
	t.Composite = a.Sum([]scalar.Scalar{t.Particular, e.Written(e.compose(t.Body)), t.Edge})
	argument := a.Add(e.Germ(t.Argument, at)[0], a.Mul(slope, a.Symbol(e.W)))
	body := a.Subs(t.Body, map[string]scalar.Scalar{e.W: argument})
	t.inner[e.Side(e.x0)] = a.Add(e.Germ(t.Particular, at)[0], a.Mul(e.Germ(t.Factor, at)[0], body))
	e.addSite(t.Site)
	_, below := t.Composite.View()
	for _, power := range below {
		e.Nonzero(equation.FactorsBesides(a, a.FromPoly(power.Base), e.X, e.Eps)...)
	}
}
