package layer

import (
	"fmt"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/peel"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Interval is the part of the real axis on which a solution holds. It proves signs there.
type Interval struct {
	// Alg takes for granted only the signs that hold on the interval, wherever they can be told.
	Alg    *scalar.Algebra
	X, Eps string
	// Ends has the left one first.
	Ends [2]expand.Point
	// Start is the point of the conditions, if they have only one.
	Start *scalar.Scalar
	// IsOpen says that no other end was given. The interval then runs to the right, until one of the Obstacles
	// vanishes.
	IsOpen    bool
	Obstacles []scalar.Scalar

	plain *scalar.Algebra
	// avoided remembers the answers of avoidsFactor.
	avoided *sync.Map
}

// Domain returns the interval between the conditions.
func (p *Problem) Domain() *Interval {
	a, x := p.Alg.Aside(), p.Eq.Symbol
	in := &Interval{X: x, Eps: p.Eps, plain: a, avoided: &sync.Map{}}
	in.Alg = a.Guided(func(f scalar.Scalar) int {
		if !a.Depends(f, x) || a.Depends(f, p.Eps) || a.HasPath(f) {
			return 0
		}
		return in.closed().Sign(f)
	})
	points := equation.Points(a, p.Conditions)
	switch {
	case len(points) > 2:
		work.Fail("the conditions are at %d points, but must be at one or two", len(points))
	case len(points) == 2 && p.To != nil:
		work.Fail("the solution holds between the two points of the conditions, so to= has no use")
	case len(points) == 1 && points[0].Infinite:
		work.Fail("all the conditions are at infinity, but one must be at a finite point")
	case len(points) == 1:
		in.Start, in.IsOpen = &points[0].Value, p.To == nil || p.To.Infinite && p.To.Sign() > 0
		if points = append(points, expand.Point{Infinite: true}); p.To != nil {
			points[1] = *p.To
		}
	}
	for _, end := range points {
		if a.Depends(end.Value, p.Eps) || a.Depends(end.Value, x) || !a.MayBeReal(end.Value) {
			work.Fail("the point %s must be real, and free of %s and %s", a.Brief(end.Value), x, p.Eps)
		}
	}
	in.Ends = [2]expand.Point(points)
	if equation.SamePoint(a, points[0], points[1]) {
		work.Fail("to= must be another point than that of the conditions")
	}
	if !in.isBefore(points[0], points[1]) {
		in.Ends = [2]expand.Point{points[1], points[0]}
		if !in.isBefore(points[1], points[0]) {
			work.FailAs(work.ErrUndecided, "the ends must be in a known order, but the sign of their "+
				"difference, %s, is not known. State it with assume", a.Brief(a.Sub(points[1].Value, points[0].Value)))
		}
	}
	return in
}

func (in *Interval) isBefore(p, q expand.Point) bool {
	if p.Infinite || q.Infinite {
		return p.Infinite && p.Sign() < 0 || q.Infinite && q.Sign() > 0
	}
	return in.signOf(in.plain.Sub(q.Value, p.Value)) > 0
}

// String is for messages, as in "x from 0 to 1".
func (in *Interval) String() string {
	names := seq.Map(in.Ends[:], func(p expand.Point) string {
		if p.Infinite {
			return map[int]string{1: "inf", -1: "-inf"}[p.Sign()]
		}
		return in.plain.Brief(p.Value)
	})
	if in.IsOpen {
		return fmt.Sprintf("%s from %s on", in.X, names[0])
	}
	return fmt.Sprintf("%s from %s to %s", in.X, names[0], names[1])
}

// IsInfinite reports whether a condition is at infinity.
func (in *Interval) IsInfinite() bool {
	return in.Start == nil && (in.Ends[0].Infinite || in.Ends[1].Infinite)
}

// Side returns 1 for the left end, -1 for the right one, and else 0: the direction from the point to the rest.
func (in *Interval) Side(point scalar.Scalar) int {
	for i, end := range in.Ends {
		if !end.Infinite && in.plain.Same(end.Value, point) {
			return 1 - 2*i
		}
	}
	return 0
}

// Origin returns a finite point of the interval: its start, or an end, or else 0.
func (in *Interval) Origin() scalar.Scalar {
	switch {
	case in.Start != nil:
		return *in.Start
	case in.Ends[0].Infinite:
		return in.Ends[1].Value
	}
	return in.Ends[0].Value
}

// closed returns the interval, or only the start of an open one.
func (in *Interval) closed() *Interval {
	if !in.IsOpen {
		return in
	}
	return in.between(in.Ends[0], in.Ends[0])
}

func (in *Interval) between(left, right expand.Point) *Interval {
	return &Interval{
		Alg: in.Alg, X: in.X, Eps: in.Eps, Ends: [2]expand.Point{left, right}, plain: in.plain, avoided: &sync.Map{},
	}
}

// At returns f at a point.
func (in *Interval) At(f, point scalar.Scalar) scalar.Scalar {
	return in.plain.Subs(f, map[string]scalar.Scalar{in.X: point})
}

// signOf returns that of a real constant, or 0 if it is zero or not known.
func (in *Interval) signOf(c scalar.Scalar) (sign int) {
	a := in.plain
	if a.IsConstant(c) {
		work.Succeeds(func() { sign = a.Sign(c) })
		return sign
	}
	switch a.Given(a.Facts()).Signs(c) {
	case inequality.Positive:
		return 1
	case inequality.Negative:
		return -1
	}
	return 0
}

// Sign returns the sign that a real function is proved to have all along the interval, or 0.
func (in *Interval) Sign(f scalar.Scalar) int {
	if f.IsPlainZero() || !in.plain.MayBeReal(f) || !in.Avoids(f) {
		return 0
	}
	return in.signOf(in.At(f, in.Origin()))
}

// Avoids reports whether f is proved to have no zero and no pole on the interval. Its factors that are free of the
// variable do not count.
func (in *Interval) Avoids(f scalar.Scalar) bool { return in.Doubtful(f).IsPlainZero() }

// Doubtful returns a factor of f that may vanish on the interval, or 0.
func (in *Interval) Doubtful(f scalar.Scalar) scalar.Scalar {
	a := in.plain
	if !a.Depends(f, in.X) {
		return scalar.Scalar{}
	}
	for _, factor := range a.Provisos(f) {
		if !a.Depends(factor, in.X) || in.avoidsFactor(factor) {
			continue
		}
		if !in.IsOpen || !in.closed().avoidsFactor(factor) {
			return factor
		}
		if !slices.ContainsFunc(in.Obstacles, func(g scalar.Scalar) bool { return a.Same(factor, g) }) {
			in.Obstacles = append(in.Obstacles, factor)
		}
	}
	return scalar.Scalar{}
}

func (in *Interval) avoidsFactor(f scalar.Scalar) (avoids bool) {
	if known, ok := in.avoided.Load(f.Key()); ok {
		return known.(bool)
	}
	work.Succeeds(func() { avoids = in.proveApart(f) })
	in.avoided.Store(f.Key(), avoids)
	return avoids
}

func (in *Interval) proveApart(f scalar.Scalar) bool {
	a, left, right := in.plain, in.Ends[0], in.Ends[1]
	path := &scalar.Path{Var: in.X, From: left.Value, To: right.Value}
	isFinite := !left.Infinite && !right.Infinite
	if isFinite && a.Same(left.Value, right.Value) {
		there := in.At(f, left.Value)
		return a.IsConstant(there) && !a.IsZero(there) || a.Given(a.Facts()).NeverVanishes(there)
	}
	if isFinite && !in.hasParameters(f) {
		return a.ApartAlong(f, path)
	}
	coeffs, isPolynomial := a.Coeffs(f, in.X)
	if isPolynomial && !in.hasParameters(f) {
		_, found := in.Zero(f)
		return !found
	}
	if isFinite && len(coeffs) == 2 && in.signOf(in.At(f, left.Value))*in.signOf(in.At(f, right.Value)) > 0 {
		return true
	}
	// The user's facts about the variable are none about the interval.
	t := a.Dummy(in.X)
	var bounds []scalar.Condition
	for i, end := range in.Ends {
		if !end.Infinite {
			inward := a.Mul(scalar.Int(1-2*i), a.Sub(a.Symbol(t), end.Value))
			bounds = append(bounds, scalar.Condition{Expr: inward, Signs: inequality.Nonnegative})
		}
	}
	path.Infinite = 1
	return a.Given(a.Facts(), bounds...).NeverVanishes(a.Renamed(f, in.X, t)) || a.ApartAlong(f, path)
}

// hasParameters reports whether f or an end of the interval has a symbol besides the variable.
func (in *Interval) hasParameters(f scalar.Scalar) bool {
	a := in.plain
	return !a.IsConstant(in.Ends[0].Value) || !a.IsConstant(in.Ends[1].Value) ||
		slices.ContainsFunc(a.Symbols(f), func(name string) bool { return name != in.X })
}

// Zero returns a zero or a pole of f that is proved to be on the interval, the leftmost of those that it finds.
func (in *Interval) Zero(f scalar.Scalar) (zero scalar.Scalar, found bool) {
	const periods = 16 // to either side of the one that is solved for
	a := in.plain
	for _, factor := range a.Provisos(f) {
		var candidates []peel.Zero
		work.Succeeds(func() { candidates = peel.Candidates(a, factor, in.X, func(...scalar.Scalar) {}) })
		for _, candidate := range candidates {
			points := []scalar.Scalar{candidate.Value}
			if candidate.Repeats != nil {
				period, isEven := candidate.Period(a, in.X)
				for k := -periods; isEven && k <= periods; k++ {
					points = append(points, a.Add(candidate.Value, a.Mul(scalar.Int(k), period)))
				}
			}
			for _, point := range points {
				if in.holds(point) && (!found || in.signOf(a.Sub(zero, point)) > 0) && in.vanishes(factor, point) {
					zero, found = point, true
				}
			}
		}
	}
	return zero, found
}

func (in *Interval) vanishes(f, point scalar.Scalar) (vanishes bool) {
	work.Succeeds(func() { vanishes = in.plain.IsZero(in.At(f, point)) })
	return vanishes
}

func (in *Interval) holds(point scalar.Scalar) bool {
	p := expand.Point{Value: point}
	return in.Side(point) != 0 || in.plain.MayBeReal(point) && in.isBefore(in.Ends[0], p) && in.isBefore(p, in.Ends[1])
}

// Reach returns the first zero of the obstacles. It reports false unless it proves that there is none before it.
func (in *Interval) Reach() (end expand.Point, known bool) {
	end.Infinite = true
	for _, f := range in.Obstacles {
		zero, found := in.Zero(f)
		if !found || in.hasParameters(f) {
			return end, false
		}
		if p := (expand.Point{Value: zero}); in.isBefore(p, end) {
			end = p
		}
	}
	return end, true
}

// Kink returns a part of f that is not proved to be analytic all along the interval.
func (in *Interval) Kink(f scalar.Scalar) (kink scalar.Scalar, found bool) {
	a := in.plain
	for _, g := range a.Within(f) {
		if g.Depends(in.X) && (g.Kind == scalar.KindAbs && !in.Avoids(g.Arg) || g.Kind == scalar.KindConj) {
			return a.Variable(g.Name), true
		}
	}
	a.WithCuts(f, in.X, func(g *scalar.Generator, arg scalar.Scalar) {
		isCut := g.Path == nil && g.Kind != scalar.KindRoot && g.Kind != scalar.KindAbs &&
			(g.Function == nil || g.Function.Cuts != scalar.Rays)
		if !found && isCut && !in.staysBesideCut(g, arg) {
			kink, found = a.Variable(g.Name), true
		}
	})
	return kink, found
}

// staysBesideCut reports whether an argument is proved not to cross the cut of a function, which is on the real axis.
// One that runs along that axis does not.
func (in *Interval) staysBesideCut(g *scalar.Generator, arg scalar.Scalar) (stays bool) {
	a := in.Alg.Aside()
	work.Succeeds(func() {
		if g.Function != nil && g.Function.Cuts == scalar.ImaginaryAxis && a.IsReal(g.Arg) {
			stays = true // it passes between the two cuts
			return
		}
		im := a.Im(arg)
		isLeft := g.Kind == scalar.KindRadical || g.Kind == scalar.KindLog
		stays = a.IsZero(im) || in.Avoids(im) || isLeft && in.Sign(a.Re(arg)) > 0
	})
	return stays
}

// IsAnalytic reports whether f is proved to be so all along the interval. Zeros of the factors that another
// function has already do not count.
func (in *Interval) IsAnalytic(f, other scalar.Scalar) bool {
	a := in.plain
	known := a.Critical(other, in.X)
	for _, critical := range a.Critical(f, in.X) {
		if !slices.ContainsFunc(known, func(c scalar.Scalar) bool {
			return a.Same(c, critical)
		}) && !in.Avoids(critical) {
			return false
		}
	}
	_, hasKink := in.Kink(f)
	return !hasKink
}

// isTransversal reports whether f is proved to have a simple zero at a point, and no other on the interval.
func (in *Interval) isTransversal(f, zero scalar.Scalar) bool {
	a := in.plain
	slope, quotient := a.Diff(f, in.X), a.Div(f, a.Sub(a.Symbol(in.X), zero))
	if in.Avoids(quotient) || in.Avoids(slope) {
		return true
	}
	if in.hasParameters(f) || in.IsOpen {
		return false
	}
	// The quotient of sin(x) by x does not cancel. The slope serves near the zero, and f itself beyond.
	for _, radius := range []scalar.Scalar{scalar.Frac(1, 8), scalar.Frac(1, 256)} {
		near := [2]expand.Point{{Value: a.Sub(zero, radius)}, {Value: a.Add(zero, radius)}}
		beyond := func(left, right expand.Point) bool {
			return !in.isBefore(left, right) || in.between(left, right).Avoids(f)
		}
		if in.between(near[0], near[1]).Avoids(slope) && beyond(in.Ends[0], near[0]) && beyond(near[1], in.Ends[1]) {
			return true
		}
	}
	return false
}
