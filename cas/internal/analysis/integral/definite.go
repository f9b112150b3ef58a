package integral

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/limit"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Definite returns the integral along a path, and what must not vanish for that value to hold. It is in closed
// form if the table has it, or if an antiderivative is found, and all the points where that may jump. It fails if it
// sees that the integral diverges.
func Definite(a *scalar.Algebra, p scalar.Path) (value scalar.Scalar, nonzero []scalar.Scalar) {
	if p.Infinite == 0 && a.Same(p.From, p.To) {
		return value, nil
	}
	o, ok := evaluate(a, p, true)
	if !ok {
		return a.Integral(p), nil
	}
	return o.accepted(a)
}

// Whole is Definite for the whole real line, upwards. Of the path it reads the variable and the body.
func Whole(a *scalar.Algebra, p scalar.Path) (value scalar.Scalar, nonzero []scalar.Scalar) {
	up := scalar.Path{Var: p.Var, Body: p.Body, Infinite: 1}
	if o, ok := attempt(a, up, (*line).overAll); ok {
		return o.accepted(a)
	}
	if o, ok := attempt(a, up, (*line).divergenceOnAxis); ok && o.diverges {
		return o.accepted(a)
	}
	if (integrator{Algebra: a, x: p.Var}).isEven(p.Body[0]) {
		value, nonzero = Definite(a, up)
		return a.Add(value, value), nonzero
	}
	down := scalar.Path{Var: p.Var, Body: p.Body, Infinite: -1}
	var halves [2]outcome
	for i, half := range []scalar.Path{up, down} {
		var ok bool
		if halves[i], ok = evaluate(a, half, true); !ok {
			halves[i] = outcome{value: a.Integral(half)}
		} else if halves[i].diverges {
			return halves[i].accepted(a)
		}
	}
	o := outcome{
		value:    a.Sub(halves[0].value, halves[1].value),
		nonzero:  slices.Concat(halves[0].nonzero, halves[1].nonzero),
		positive: slices.Concat(halves[0].positive, halves[1].positive),
	}
	if contradict(a, o.positive) {
		return a.Sub(a.Integral(up), a.Integral(down)), nil
	}
	return o.accepted(a)
}

// Unconditional is the scalar.ClosedForm that takes only a value without provisos.
func Unconditional(a *scalar.Algebra, p scalar.Path) (scalar.Scalar, bool) {
	if a.HasPath(p.Body[0]) {
		return scalar.Scalar{}, false
	}
	o, ok := evaluate(a, p, false)
	return o.value, ok && !o.diverges && len(o.positive) == 0 && len(a.Provisos(o.nonzero...)) == 0
}

// evaluate tries each way to the value of an integral.
func evaluate(a *scalar.Algebra, p scalar.Path, seeksDivergence bool) (outcome, bool) {
	first := (*line).overPeriods
	if p.Infinite != 0 {
		first = (*line).toInfinity
	}
	if o, ok := attempt(a, p, first); ok {
		return o, true
	}
	if seeksDivergence {
		if o, ok := attempt(a, p, (*line).divergence); ok && o.diverges {
			return o, true
		}
	}
	// Where an antiderivative grows only for some signs of the parameters, the integral may converge for the others.
	for _, way := range []way{(*line).withoutKinks, (*line).closedForm, (*line).inCosine, (*line).betweenEnds} {
		if o, ok := attempt(a, p, way); ok && (!o.diverges || areFacts(a, o.positive)) {
			return o, true
		}
	}
	return outcome{}, false
}

// accepted returns the value with its provisos, or fails.
func (o outcome) accepted(a *scalar.Algebra) (value scalar.Scalar, nonzero []scalar.Scalar) {
	if o.diverges {
		work.Fail("the integral diverges at %s", o.where)
	}
	for _, x := range o.positive {
		a.AssumePositive(x)
	}
	return o.value, o.nonzero
}

// contradict reports whether it is proved that some expressions are never all positive.
func contradict(a *scalar.Algebra, positive []scalar.Scalar) bool {
	for i := range positive {
		if (i > 0 || a.Facts() != nil) &&
			a.Given(a.Facts(), positively(positive[:i])...).Signs(positive[i]).Within(inequality.Nonpositive) {
			return true
		}
	}
	return false
}

// areFacts reports whether some expressions are known not to be negative.
func areFacts(a *scalar.Algebra, positive []scalar.Scalar) bool {
	return !slices.ContainsFunc(positive, func(p scalar.Scalar) bool { return a.FactSign(p) <= 0 })
}

func positively(xs []scalar.Scalar) []scalar.Condition {
	return seq.Map(xs, func(x scalar.Scalar) scalar.Condition {
		return scalar.Condition{Expr: x, Signs: inequality.Positive}
	})
}

// An outcome is what was learnt about an integral.
type outcome struct {
	value             scalar.Scalar
	diverges          bool
	where             string
	nonzero, positive []scalar.Scalar
}

// A way finds out something about the integral of f along a line, or fails.
type way func(l *line, f scalar.Scalar, describe placeName) outcome

// attempt tries a way on the line of a path, and reports whether that came to an end.
func attempt(alg *scalar.Algebra, p scalar.Path, try way) (outcome, bool) {
	var o outcome
	a := upwards(alg, p)
	err := work.Catch(func() {
		given, f := &line{Algebra: a, Path: p}, p.Body[0]
		l := given
		if a.IsComplex(p.Var) || !a.IsReal(p.From) || !a.IsReal(p.To) {
			l = &line{Algebra: a, Path: scalar.Path{Var: a.Dummy(""), To: scalar.Int(1)}}
			if p.Infinite != 0 {
				l.To, l.Infinite = l.From, 1
			}
			f = a.Mul(given.at(f, a.Symbol(l.Var)), given.step())
		}
		o = try(l, f, func(place scalar.Scalar) string { return a.Brief(given.point(place)) })
		o.nonzero, o.positive = l.nonzero, a.TakeAssumptions()
		o.positive = slices.DeleteFunc(o.positive, func(x scalar.Scalar) bool {
			if a.Depends(x, l.Var) && !a.PositiveAlong(x, &l.Path) {
				giveUp()
			}
			return a.Depends(x, l.Var)
		})
		if contradict(a, o.positive) {
			giveUp()
		}
	})
	// A closed form that would be too large is no reason to refuse the integral.
	if a.Meter().Check(); errors.Is(err, work.ErrInterrupted) {
		work.Throw(err)
	}
	return o, err == nil
}

// upwards returns an algebra aside that takes the end of a path to lie above its start, where it must choose.
func upwards(a *scalar.Algebra, p scalar.Path) *scalar.Algebra {
	length := a.Sub(p.To, p.From)
	if a.IsLiteral() || a.IsConstant(length) || a.FactSign(length) != 0 {
		return a.Aside()
	}
	return a.Guided(func(x scalar.Scalar) int {
		if ratio, isRational := a.Aside().Div(x, length).Rat(); isRational {
			return ratio.Sign()
		}
		return 0
	})
}

// A placeName writes the point at a place, for a message.
type placeName func(place scalar.Scalar) string

// near is the distance from a point. No user can write it.
const near = "the distance"

// beside returns f at a small positive distance from a place, on one side.
func (l *line) beside(f, place scalar.Scalar, side int) scalar.Scalar {
	return l.nearly(f, l.Add(place, l.Mul(scalar.Int(side), l.Symbol(near))))
}

// nearly is at, for a place that depends on the distance. It checks what that assumes of small distances.
func (l *line) nearly(f, place scalar.Scalar) scalar.Scalar {
	inner := line{Algebra: l.Aside(), Path: l.Path}
	f = inner.at(f, place)
	l.assumeNear(inner.TakeAssumptions())
	return f
}

func (l *line) assumeNear(positive []scalar.Scalar) {
	for _, p := range positive {
		lead, _ := expand.Leading(l.Aside(), p, near, expand.Point{})
		l.assumeAt(scalar.Scalar{}, []scalar.Scalar{lead.Coeff})
	}
}

// closedForm adds up the changes of an antiderivative between the places where it may not be continuous.
func (l *line) closedForm(f scalar.Scalar, describe placeName) (o outcome) {
	aside := l.Aside()
	antiderivative, found := Closed(aside, f, l.Var)
	if !found {
		giveUp()
	}
	antiderivative, o.value = l.withoutRootSums(antiderivative)
	antiderivative = l.withRealLogs(antiderivative)
	l.nonzero = append(l.nonzero, ConstantDivisors(l.Algebra, antiderivative, l.Var)...)
	critical, positive := l.crossings(antiderivative)
	for _, p := range aside.TakeAssumptions() {
		critical, positive = append(critical, l.Numer(p), l.Denom(p)), append(positive, p)
	}
	breaks := l.breaks(slices.Concat(critical, l.Critical(antiderivative, l.Var), l.Critical(f, l.Var)))
	places := l.places(breaks)
	add := func(place scalar.Scalar, side int) {
		var value scalar.Scalar
		var infinite bool
		where := describe(place)
		switch {
		case l.Infinite != 0 && l.Same(place, places[len(places)-1]):
			value, infinite = l.orByGrowth(l.atInfinity, antiderivative, l.Inv(l.Symbol(near)))
			where = "infinity"
		case slices.ContainsFunc(breaks, func(b scalar.Scalar) bool { return l.Same(b, place) }) &&
			!l.isContinuousAt(antiderivative, place):
			beside := l.Add(place, l.Mul(scalar.Int(side), l.Symbol(near)))
			value, infinite = l.orByGrowth(func(f scalar.Scalar) (scalar.Scalar, bool) {
				return l.limit(l.nearly(f, beside))
			}, antiderivative, beside)
		default:
			value = l.at(antiderivative, place)
		}
		if infinite && !o.diverges {
			o.diverges, o.where = true, where
		}
		o.value = l.Sub(o.value, l.Mul(value, scalar.Int(side)))
	}
	for i, next := range places[1:] {
		l.assumeAt(l.Div(l.Add(places[i], next), scalar.Int(2)), positive)
		add(places[i], 1)
		add(next, -1)
	}
	// Logarithms of exp(I*x) leave an imaginary part that is zero by no identity that the normal form knows.
	if l.IsConstant(o.value) && l.HasExponential(f) && isEvidentlyReal(l.Algebra, f) {
		o.value = l.Re(o.value)
	}
	return o
}

// withoutRootSums takes the sums over roots out of an antiderivative, and returns their definite integrals. Those
// follow each logarithm along the line.
func (l *line) withoutRootSums(f scalar.Scalar) (rest, value scalar.Scalar) {
	in, rest := integrator{Algebra: l.Algebra, x: l.Var}, f
	for _, g := range in.generators(f) {
		if g.Path == nil || !g.Path.Principal {
			continue
		}
		parts := in.coeffsIn(rest, g)
		if len(parts) != 2 || l.Depends(parts[1], l.Var) {
			giveUp()
		}
		path := l.Path
		path.Body, path.Principal = []scalar.Scalar{l.Diff(l.Variable(g.Name), l.Var)}, false
		if u := g.Path.To; !l.IsPolynomial(u, l.Var) {
			// The variable of a substitution goes from one value to the other, unless it has a pole between.
			mayVanish := func(c scalar.Scalar) bool { return !l.ApartAlong(c, &l.Path) }
			critical := slices.Concat(l.Critical(l.Variable(g.Name), l.Var), l.Critical(u, l.Var))
			if l.Infinite != 0 || !isEvidentlyReal(l.Algebra, u) || slices.ContainsFunc(critical, mayVanish) {
				giveUp()
			}
			from, to := l.at(u, scalar.Scalar{}), l.at(u, scalar.Int(1))
			path = scalar.Path{Var: g.Path.Var, From: from, To: to, Body: g.Path.Body}
		}
		rest, value = parts[0], l.Add(value, l.Mul(parts[1], l.Integral(path)))
	}
	// A path with such a sum for its value must stay as it is, with the poles that it may pass.
	if !value.IsPlainZero() && l.Principal {
		giveUp()
	}
	return rest, value
}

// withRealLogs changes the constant of an antiderivative, so that the logarithms of real polynomials are likely to be
// real on the line.
func (l *line) withRealLogs(f scalar.Scalar) scalar.Scalar {
	in := integrator{Algebra: l.Aside(), x: l.Var}
	return in.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindLog || !g.Depends(l.Var) || !in.IsPolynomial(g.Arg, l.Var) {
			return f, false
		}
		if parts := in.coeffsIn(f, g); len(parts) != 2 || in.Depends(parts[1], l.Var) ||
			!in.looksNegative(in.at(g.Arg, l.point(scalar.Frac(1, 2)))) {
			return f, false
		}
		return in.log(in.Neg(g.Arg)), true
	})
}

// orByGrowth returns the limit of f as a place that depends on the distance is approached. It comes from series if they
// serve, which take the signs of parameters that make it finite, and else from comparing rates of growth.
func (l *line) orByGrowth(bySeries func(scalar.Scalar) (scalar.Scalar, bool), f, place scalar.Scalar) (
	value scalar.Scalar, infinite bool,
) {
	if work.Succeeds(func() { value, infinite = bySeries(f) }) {
		return value, infinite
	}
	aside := l.Aside()
	r := limit.Of(aside, l.nearly(f, place), near, expand.Point{}.From(expand.Above))
	if r.Kind == limit.Undecided {
		giveUp()
	}
	l.nonzero = append(l.nonzero, r.Nonzero...)
	l.assumeNear(aside.TakeAssumptions())
	return r.Value, r.Kind != limit.Finite
}

// ConstantDivisors returns the factors of the denominator of f that are free of x.
func ConstantDivisors(a *scalar.Algebra, f scalar.Scalar, x string) []scalar.Scalar {
	return slices.DeleteFunc(a.Provisos(a.Denom(f)), func(p scalar.Scalar) bool { return a.Depends(p, x) })
}
