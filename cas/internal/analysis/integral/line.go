package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/peel"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A line is the real interval of a definite integral. A place on it is 0 at the start and 1 at the end, or is the
// distance from the start if there is no end. Its methods fail with work.ErrUndecided where they cannot go on.
type line struct {
	*scalar.Algebra
	scalar.Path
	nonzero []scalar.Scalar
	// anyBreaks asks for points that are sure to be on the line, in any order, and not for all of them.
	anyBreaks bool
}

// mostBreaks bounds the periods of an integrand that a closed form is pieced together from.
const mostBreaks = 200

func giveUp() { work.Throw(work.ErrUndecided) }

// step is the distance from the place 0 to the place 1.
func (l *line) step() scalar.Scalar {
	if l.Infinite != 0 {
		return scalar.Int(l.Infinite)
	}
	return l.Sub(l.To, l.From)
}

func (l *line) point(place scalar.Scalar) scalar.Scalar { return l.Add(l.From, l.Mul(place, l.step())) }

// at returns the value of f at a place.
func (l *line) at(f, place scalar.Scalar) scalar.Scalar {
	return l.Subs(f, map[string]scalar.Scalar{l.Var: l.point(place)})
}

// breaks returns, in order, places that include all where one of some expressions vanishes. A zero that moves
// with a parameter is assumed to be off the line.
func (l *line) breaks(critical []scalar.Scalar) (places []scalar.Scalar) {
	note := func(xs ...scalar.Scalar) { l.nonzero = append(l.nonzero, xs...) }
	for _, c := range critical {
		if l.ApartAlong(c, &l.Path) {
			continue
		}
		for _, z := range peel.Candidates(l.Algebra, c, l.Var, note) {
			places = append(places, l.placesOf(z)...)
		}
	}
	slices.SortFunc(places, l.Compare)
	return slices.CompactFunc(places, l.Equal)
}

// places returns some breaks with the ends. Without an end, any place beyond the last break leads on to infinity.
func (l *line) places(breaks []scalar.Scalar) []scalar.Scalar {
	places := slices.Concat([]scalar.Scalar{{}}, breaks, []scalar.Scalar{scalar.Int(1)})
	if l.Infinite != 0 {
		places[len(places)-1] = l.Add(places[len(places)-2], scalar.Int(1))
	}
	return slices.CompactFunc(places, l.Same)
}

// placesOf returns the places of the points on the line that z stands for.
func (l *line) placesOf(z peel.Zero) (places []scalar.Scalar) {
	place := l.Div(l.Sub(z.Value, l.From), l.step())
	if z.Repeats != nil {
		period, even := z.Period(l.Algebra, l.Var)
		if !even || !l.IsConstant(z.Value) {
			giveUp()
		}
		if l.IsReal(period) && l.IsReal(z.Value) {
			if l.IsConstant(l.From) && !l.IsConstant(l.To) && l.IsConstant(period) && !l.anyBreaks {
				l.keepWithinPeriod(z.Value, l.Abs(period))
				return nil
			}
			return l.periodic(place, l.Div(period, l.step()))
		}
		// An imaginary period leads no principal logarithm to the real axis.
		if !l.IsReal(period) && !l.IsZero(l.Re(period)) {
			giveUp()
		}
	}
	if !l.IsReal(z.Value) {
		if !l.IsConstant(z.Value) {
			l.nonzero = append(l.nonzero, l.Im(z.Value))
		}
		return nil
	}
	outside := l.Mul(l.Sub(l.From, z.Value), l.step())
	if l.Infinite == 0 {
		outside = l.Mul(l.Sub(l.From, z.Value), l.Sub(l.To, z.Value))
	}
	switch {
	case l.IsConstant(outside) && l.Sign(outside) > 0:
	case l.IsConstant(place):
		return []scalar.Scalar{place}
	case l.IsConstant(outside) || isNeverNegative(l.Algebra, l.Neg(outside)):
		if !l.anyBreaks {
			giveUp()
		}
		return []scalar.Scalar{place}
	default:
		l.AssumePositive(integrator{Algebra: l.Algebra}.oddPart(outside))
		l.nonzero = append(l.nonzero, outside)
	}
	return nil
}

// isNeverNegative reports whether the facts show that of an expression with symbols, or its form does.
func isNeverNegative(a *scalar.Algebra, f scalar.Scalar) bool {
	aside := a.Aside()
	aside.AssumePositive(f)
	return areFacts(a, aside.TakeAssumptions())
}

// isEvidentlyReal reports whether the form of f shows it to be real, with no assumption.
func isEvidentlyReal(a *scalar.Algebra, f scalar.Scalar) (isReal bool) {
	aside := a.Aside()
	work.Succeeds(func() { isReal = aside.Same(aside.Conj(f), f) })
	return isReal && len(aside.TakeAssumptions()) == 0
}

// keepWithinPeriod takes a symbolic end to lie between the same two of some evenly spaced points as the start does.
func (l *line) keepWithinPeriod(point, period scalar.Scalar) {
	below := l.Add(point, l.Mul(period, l.Floor(l.Div(l.Sub(l.From, point), period))))
	if l.Equal(below, l.From) {
		giveUp()
	}
	for _, gap := range []scalar.Scalar{l.Sub(l.To, below), l.Sub(l.Add(below, period), l.To)} {
		l.AssumePositive(gap)
		l.nonzero = append(l.nonzero, gap)
	}
}

// periodic returns the places on the line that differ from one by a multiple of a real period.
func (l *line) periodic(place, period scalar.Scalar) (places []scalar.Scalar) {
	if l.Infinite != 0 && !l.anyBreaks || !l.IsConstant(place) || !l.IsConstant(period) {
		giveUp()
	}
	period = l.Abs(period)
	place = l.Sub(place, l.Mul(period, l.Floor(l.Div(place, period))))
	if l.Infinite != 0 {
		return []scalar.Scalar{place, l.Add(place, period)}
	}
	for ; l.Compare(place, scalar.Int(1)) <= 0; place = l.Add(place, period) {
		places = append(places, place)
		if len(places) > mostBreaks {
			giveUp()
		}
	}
	return places
}

// crossings returns expressions that vanish where a function in f meets the axis of its cut. They are right where
// the others, which it returns too, are positive.
func (l *line) crossings(f scalar.Scalar) (across, positive []scalar.Scalar) {
	l.WithCuts(f, l.Var, func(g *scalar.Generator, arg scalar.Scalar) {
		if g.Kind == scalar.KindRoot || g.Kind == scalar.KindIntegral || g.Function != nil && g.Function.Cuts == scalar.Rays {
			giveUp()
		}
		aside := l.Aside()
		// An argument that moves parallel to the axis crosses nothing.
		if slope := aside.Diff(arg, l.Var); !aside.IsReal(slope) || l.HasExponential(arg) {
			height := aside.Im(arg)
			// The cuts of the inverse tangent leave out the origin, where a real argument passes.
			if g.Function == nil || g.Function.Cuts != scalar.ImaginaryAxis || !aside.IsZero(aside.Re(arg)) {
				across = append(across, l.Numer(height))
			}
		}
		for _, p := range aside.TakeAssumptions() {
			positive = append(positive, p)
			across = append(across, l.Numer(p), l.Denom(p))
		}
	})
	return across, positive
}

// assumeAt takes expressions to be positive at a place.
func (l *line) assumeAt(place scalar.Scalar, positive []scalar.Scalar) {
	for _, p := range positive {
		value := l.at(p, place)
		if !l.IsReal(value) || l.IsConstant(value) && l.Sign(value) <= 0 ||
			!l.IsConstant(value) && isNeverNegative(l.Algebra, l.Neg(value)) {
			giveUp()
		}
		l.AssumePositive(integrator{Algebra: l.Algebra}.oddPart(value))
	}
}

// isContinuousAt reports whether f is proved to be so along the line, at a place. That spares a limit at a
// branch point.
func (l *line) isContinuousAt(f, place scalar.Scalar) (continuous bool) {
	aside := line{Algebra: l.Aside(), Path: l.Path}
	in := integrator{Algebra: aside.Algebra, x: l.Var}
	value := func(g scalar.Scalar) ball.Complex { return aside.Ball(aside.at(g, place), 32) }
	isFinite := func(g scalar.Scalar) bool {
		return !slices.ContainsFunc(in.denominators(g), func(p scalar.Scalar) bool { return value(p).HasZero() })
	}
	work.Succeeds(func() {
		continuous = isFinite(f) && !slices.ContainsFunc(l.Within(f), func(g *scalar.Generator) bool {
			if !g.Depends(l.Var) || g.Kind == scalar.KindSymbol {
				return false
			}
			if !isFinite(g.Arg) {
				return true
			}
			switch {
			case g.Kind == scalar.KindExp:
				return false
			case g.Kind == scalar.KindRadical || g.Function == scalar.FunctionNamed("asin"):
				return !g.Arg.IsPlain() // a real argument stays on its side of a cut
			case g.Kind == scalar.KindLog:
				z := value(g.Arg)
				return z.Re.Sign() <= 0 && z.Im.Sign() == 0
			case g.Function == scalar.FunctionNamed("atan"):
				z := value(g.Arg)
				return z.Re.Sign() == 0 && !z.IsZero()
			}
			return true
		})
	})
	return continuous
}
