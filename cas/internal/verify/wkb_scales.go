package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Exponent is the derivative of an exponential part, with the number of solutions that have it.
type Exponent struct {
	Terms []expand.Term
	Count int
}

// difference returns the leading terms of e and f at the first power at which they differ. One may be zero.
func (e Exponent) difference(a *scalar.Algebra, f Exponent) (power number.Rat, x, y scalar.Scalar) {
	for s, t := e.Terms, f.Terms; len(s)+len(t) > 0; s, t = s[1:], t[1:] {
		switch {
		case len(t) == 0 || len(s) > 0 && s[0].Power.Cmp(t[0].Power) < 0:
			return s[0].Power, s[0].Coeff, y
		case len(s) == 0 || t[0].Power.Cmp(s[0].Power) < 0:
			return t[0].Power, x, t[0].Coeff
		case !a.Equal(s[0].Coeff, t[0].Coeff):
			return s[0].Power, s[0].Coeff, t[0].Coeff
		}
	}
	return power, x, y
}

// Scales has the exponents of a system at x = w*eps^rho. Their height is the sum of the orders of the poles of their
// differences. Between singular scales it is a convex function of rho, so three points on a line show it to be linear.
type Scales struct {
	Perturbed
	// Exponents returns them at a scale, once they have been proved.
	Exponents func(rho number.Rat) []Exponent
	// WithZero counts the sizes of the exponents too, and reports where the sizes may be others.
	WithZero bool
}

func (s Scales) height(rho number.Rat) (height number.Rat) {
	exponents := s.Exponents(rho)
	if s.WithZero {
		exponents = append(slices.Clip(exponents), Exponent{Count: 1})
	}
	for i, e := range exponents {
		for _, f := range exponents[:i] {
			power, x, y := e.difference(s.Alg.Aside(), f)
			if s.WithZero && s.hasParameters(x, y) {
				s.suspectScalar(s.Alg.Aside().Sub(x, y))
			}
			height = height.Sub(power.Mul(number.Int(e.Count * f.Count)))
		}
	}
	return height
}

func (p Perturbed) hasParameters(xs ...scalar.Scalar) bool {
	isParameter := func(name string) bool { return name != p.X && name != p.Symbol }
	return slices.ContainsFunc(slices.Concat(seq.Map(xs, p.Alg.Symbols)...), isParameter)
}

// simplest returns the fraction with the least denominator between two others, which costs the least ramification.
func simplest(from, to number.Rat) number.Rat {
	for den := 1; ; den++ {
		if q := from.Mul(number.Int(den)).Floor().Add(number.Int(1)).Div(number.Int(den)); q.Cmp(to) < 0 {
			return q
		}
	}
}

// slope checks that nothing changes between two scales, and returns the slope of the height there.
func (s Scales) slope(from, to number.Rat) number.Rat {
	middle, start := simplest(from, to), s.height(from)
	slope := s.height(to).Sub(start).Div(to.Sub(from))
	changes := !s.height(middle).Sub(start).Equal(slope.Mul(middle.Sub(from)))
	for _, c := range s.critical() {
		below, _ := s.degrees(c, from)
		_, above := s.degrees(c, to)
		changes = changes || !below.Equal(above)
	}
	if changes {
		work.Fail("the balance also changes between the stretches %v and %v", from, to)
	}
	return slope
}

// farthest is how far beyond the last scale the balance is followed.
const farthest = 8

// Changes checks that the first count of some scales are the first at which the balance changes. If there are
// fewer, it checks that no other follows.
func (s Scales) Changes(scales []number.Rat, count int) {
	ends := append([]number.Rat{{}}, scales...)
	for i, rho := range scales {
		if rho.Cmp(ends[i]) <= 0 {
			work.Fail("the stretches should be positive and ascending")
		}
	}
	ends = append(ends, ends[len(scales)].Floor().Add(number.Int(farthest)))
	before := s.slope(ends[0], ends[1])
	for i, rho := range scales[:min(count, len(scales))] {
		after := s.slope(rho, ends[i+2])
		if after.Equal(before) && !s.isSingularScale(rho) {
			work.Fail("the balance does not change at the stretch %v", rho)
		}
		before = after
	}
}

// critical returns the expressions in x and the small parameter at whose zeros M is singular.
func (p Perturbed) critical() (critical []scalar.Scalar) {
	a := p.Alg.Aside()
	for _, f := range slices.Concat(p.M...) {
		critical = append(critical, a.Critical(f, p.X)...)
	}
	return slices.DeleteFunc(critical, func(c scalar.Scalar) bool { return !a.Depends(c, p.Symbol) })
}

// degrees returns the lowest and the highest power of w in the leading term of c at a scale.
func (p Perturbed) degrees(c scalar.Scalar, rho number.Rat) (low, high number.Rat) {
	a := p.Alg.Aside()
	c = a.Subs(c, map[string]scalar.Scalar{p.X: a.Mul(a.Symbol(p.X), a.PowRat(a.Symbol(p.Symbol), rho))})
	lead, _ := expand.Leading(a, c, p.Symbol, p.At)
	first, _ := expand.Leading(a, lead.Coeff, p.X, expand.Point{})
	if rho.IsZero() {
		return first.Power, high
	}
	last, _ := expand.Leading(a, lead.Coeff, p.X, expand.Point{Infinite: true})
	return first.Power, last.Power.Neg()
}

// isSingularScale reports whether M has a singular point at a finite w that is not 0.
func (p Perturbed) isSingularScale(rho number.Rat) bool {
	return slices.ContainsFunc(p.critical(), func(c scalar.Scalar) bool {
		low, high := p.degrees(c, rho)
		return !low.Equal(high)
	})
}

// IsOrdinary reports whether M is analytic at x = 0, and its exponents stay apart there. If it cannot tell the
// values of the exponents there, it asks for a monic scalar equation.
func (s Scales) IsOrdinary(coeffs func() []scalar.Scalar) bool {
	a, origin := s.Alg.Aside(), map[string]scalar.Scalar{s.X: {}}
	for _, c := range s.critical() {
		if low, _ := s.degrees(c, number.Rat{}); low.Sign() > 0 {
			return false
		}
	}
	near := expand.Matrix(a, s.M, s.X, expand.Point{})
	if near.Ramification > 1 || !near.Source.Below(0).IsZero() {
		return false
	}
	exponents := s.Exponents(number.Rat{})
	for i, e := range exponents {
		for _, f := range exponents[:i] {
			_, x, y := e.difference(a, f)
			apart := false
			if !work.Succeeds(func() { apart = !a.Equal(a.Subs(x, origin), a.Subs(y, origin)) }) {
				quiet := s.Perturbed
				quiet.Audit = nil
				return !slices.ContainsFunc(quiet.gaps(coeffs(), func() []Exponent { return exponents }),
					func(gap scalar.Scalar) bool {
						lead, _ := expand.Leading(a, gap, s.X, expand.Point{})
						return !lead.Power.IsZero()
					})
			}
			if !apart {
				return false
			}
		}
	}
	return true
}
