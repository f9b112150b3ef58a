package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/limit"
	"github.com/laurent/laurent/cas/internal/analysis/peel"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// divergence looks for a point at which f cannot be integrated, whatever its parameters are.
func (l *line) divergence(f scalar.Scalar, describe placeName) outcome {
	defer l.TakeAssumptions()
	if l.Infinite != 0 {
		far := l.Inv(l.Symbol(near))
		if diverges, _ := l.blowsUp(func() scalar.Scalar { return l.Product(l.nearly(f, far), far, far) }); diverges {
			return divergesAt("infinity")
		}
		if l.From.IsPlainZero() && l.hasConstantRate(f, l.Symbol(l.Var)) {
			return divergesAt("0 or at infinity, as that of any power does")
		}
		if l.neverSettles(f) {
			return divergesAt("infinity, where the integrand oscillates and its integral has no limit")
		}
	}
	return l.firstBlowUp(f, describe, (*line).placesOf)
}

// divergenceOnAxis looks for a point anywhere on the real axis, or at its ends, at which f cannot be integrated.
func (l *line) divergenceOnAxis(f scalar.Scalar, describe placeName) outcome {
	defer l.TakeAssumptions()
	if l.hasConstantRate(f, scalar.Int(1)) {
		return divergesAt("inf or at -inf, as that of any exponential does")
	}
	return l.firstBlowUp(f, describe, func(l *line, z peel.Zero) []scalar.Scalar {
		if !l.IsReal(z.Value) {
			return nil
		}
		return []scalar.Scalar{z.Value}
	})
}

// hasConstantRate reports whether f is made of exponentials, and weight*f'/f is constant.
func (l *line) hasConstantRate(f, weight scalar.Scalar) bool {
	in := integrator{Algebra: l.Aside(), x: l.Var}
	return in.HasExponential(f) && in.isMadeOfPowers(f) &&
		!in.Depends(in.Div(in.Mul(weight, in.Diff(f, in.x)), f), in.x)
}

// firstBlowUp examines f on each side of its singular points, as far as it is sure that they are on the line.
func (l *line) firstBlowUp(f scalar.Scalar, describe placeName, onLine func(*line, peel.Zero) []scalar.Scalar) outcome {
	var places []scalar.Scalar
	in, singular := integrator{Algebra: l.Algebra, x: l.Var}, f
	if in.hasHighRoot(f) { // its denominator factors in that root, and is simpler in the variable itself
		terms, _ := in.summands(f)
		singular = l.Div(terms[0].rational, l.Symbol(l.Var))
	}
	for _, c := range l.Critical(singular, l.Var) {
		var zeros []peel.Zero
		if !l.ApartAlong(c, &l.Path) {
			work.Succeeds(func() { zeros = peel.Candidates(l.Aside(), c, l.Var, func(...scalar.Scalar) {}) })
		}
		for _, z := range zeros {
			work.Succeeds(func() {
				aside := &line{Algebra: l.Aside(), Path: l.Path, anyBreaks: true}
				if found := onLine(aside, z); areFacts(l.Algebra, aside.TakeAssumptions()) {
					places = append(places, found...)
				}
			})
		}
	}
	slices.SortStableFunc(places, l.Order)
	for _, place := range places {
		for _, side := range []int{1, -1} {
			if place.IsPlainZero() && side < 0 || l.Infinite == 0 && l.Same(place, scalar.Int(1)) && side > 0 {
				continue
			}
			switch diverges, isPole := l.blowsUp(func() scalar.Scalar { return l.beside(f, place, side) }); {
			case isPole:
				return divergesAt(describe(place) + ", where the integrand has a pole")
			case diverges:
				return divergesAt(describe(place))
			}
		}
	}
	return outcome{}
}

func divergesAt(where string) outcome { return outcome{diverges: true, where: where} }

// blowsUp reports whether a function of the distance cannot be integrated near 0, and whether it starts like a pole.
func (l *line) blowsUp(function func() scalar.Scalar) (diverges, isPole bool) {
	var f scalar.Scalar
	if !work.Succeeds(func() { f = function() }) {
		return false, false
	}
	settled := false
	work.Succeeds(func() {
		lead, nonzero := expand.Leading(l.Aside(), f, near, expand.Point{})
		order := lead.Power.Cmp(number.Int(-1))
		hasLog := l.Depends(lead.Coeff, near)
		diverges, settled = nonzero && order <= 0, order != 0 || !hasLog
		isPole = diverges && !hasLog && lead.Power.IsInt()
	})
	if settled {
		return diverges, isPole
	}
	// What has no series may still be no smaller than 1/distance.
	aside := l.Aside()
	r := limit.Of(aside, l.Mul(f, l.Symbol(near)), near, expand.Point{}.From(expand.Above))
	return (r.Kind == limit.Finite && !r.Value.IsPlainZero() || r.Kind == limit.Infinite && r.Sign != 0) &&
		!slices.ContainsFunc(aside.TakeAssumptions(), func(p scalar.Scalar) bool {
			return !l.Depends(p, near) && l.FactSign(p) <= 0
		}), false
}

// neverSettles reports whether f is a sum of waves, of which one keeps its height or one of frequency 0 diverges.
// Waves of different frequencies do not cancel.
func (l *line) neverSettles(f scalar.Scalar) (diverges bool) {
	work.Succeeds(func() {
		in := integrator{Algebra: l.Aside(), x: l.Var}
		terms, below := in.summands(f)
		var phases, heights []scalar.Scalar
		for _, term := range terms {
			var phase scalar.Scalar
			height := term.rational
			for _, g := range term.kernel {
				if c, ok := in.Coeffs(g.Arg, in.x); g.Kind != scalar.KindExp {
					height = in.Mul(height, in.product([]generatorPower{g}))
				} else if ok && len(c) == 2 && in.Re(c[1]).IsPlainZero() {
					phase = in.Add(phase, in.Mul(g.Arg, scalar.Int(g.exp)))
				} else {
					giveUp()
				}
			}
			if i := slices.IndexFunc(phases, func(p scalar.Scalar) bool { return in.Same(p, phase) }); i >= 0 {
				heights[i] = in.Add(heights[i], height)
			} else {
				phases, heights = append(phases, phase), append(heights, height)
			}
		}
		if below != nil || !slices.ContainsFunc(phases, func(p scalar.Scalar) bool { return !p.IsPlainZero() }) {
			return
		}
		found := false
		for i, height := range heights {
			lead, _ := expand.Leading(in.Algebra, l.nearly(height, l.Inv(l.Symbol(near))), near, expand.Point{})
			if l.Depends(lead.Coeff, near) {
				return // a logarithm
			}
			found = found || lead.Power.Sign() <= 0 || phases[i].IsPlainZero() && lead.Power.Cmp(number.Int(1)) <= 0
		}
		diverges = found
	})
	return diverges
}
