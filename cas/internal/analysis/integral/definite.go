package integral

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Definite returns the integral along a path, and what must not vanish for that value to hold. It is in closed
// form if an antiderivative is found, and all the points where that may jump. It fails if it sees that the integral
// diverges.
func Definite(a *scalar.Algebra, p scalar.Path) (value scalar.Scalar, nonzero []scalar.Scalar) {
	if p.Infinite == 0 && a.Same(p.From, p.To) {
		return value, nil
	}
	if l, ok := attempt(a, p, (*line).divergence); ok && l.diverges {
		work.Fail("the integral diverges at %s", l.where)
	}
	l, ok := attempt(a, p, (*line).closedForm)
	if !ok {
		return a.Integral(p), nil
	}
	if l.diverges {
		work.Fail("the integral diverges at %s", l.where)
	}
	for _, x := range l.positive {
		a.AssumePositive(x)
	}
	return l.value, l.nonzero
}

// Unconditional is the scalar.ClosedForm that takes only a value without provisos.
func Unconditional(a *scalar.Algebra, p scalar.Path) (scalar.Scalar, bool) {
	if a.HasPath(p.Body[0]) {
		return scalar.Scalar{}, false
	}
	l, ok := attempt(a, p, (*line).closedForm)
	return l.value, ok && !l.diverges && len(l.positive) == 0 && len(a.Provisos(l.nonzero...)) == 0
}

// An outcome is what was learnt about an integral.
type outcome struct {
	value             scalar.Scalar
	diverges          bool
	where             string
	nonzero, positive []scalar.Scalar
}

// attempt runs a method on the line of a path, and reports whether that came to an end.
func attempt(alg *scalar.Algebra, p scalar.Path, method func(*line, scalar.Scalar, placeName) outcome) (outcome, bool) {
	var o outcome
	a := alg.Aside()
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
		o = method(l, f, func(place scalar.Scalar) string { return a.Brief(given.point(place)) })
		o.nonzero, o.positive = l.nonzero, a.TakeAssumptions()
		o.positive = slices.DeleteFunc(o.positive, func(x scalar.Scalar) bool {
			if a.Depends(x, l.Var) && !a.PositiveAlong(x, &l.Path) {
				giveUp()
			}
			return a.Depends(x, l.Var)
		})
	})
	// A closed form that would be too large is no reason to refuse the integral.
	if a.Meter().Check(); errors.Is(err, work.ErrInterrupted) {
		work.Throw(err)
	}
	return o, err == nil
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

// divergence looks for a point at which f has a leading term that cannot be integrated.
func (l *line) divergence(f scalar.Scalar, describe placeName) outcome {
	diverges := func(g func() scalar.Scalar) (diverges bool) {
		work.Succeeds(func() {
			lead, nonzero := expand.Leading(l.Aside(), g(), near, expand.Point{})
			diverges = nonzero && lead.Power.Cmp(number.Int(-1)) <= 0
		})
		return diverges
	}
	far := l.Inv(l.Symbol(near))
	if l.Infinite != 0 && diverges(func() scalar.Scalar { return l.Product(l.nearly(f, far), far, far) }) {
		return outcome{diverges: true, where: "infinity"}
	}
	for _, c := range l.Critical(f, l.Var) {
		var places []scalar.Scalar
		work.Succeeds(func() { places = l.breaks([]scalar.Scalar{c}) })
		for _, place := range places {
			for _, side := range []int{1, -1} {
				outward := place.IsPlainZero() && side < 0 || l.Infinite == 0 && l.Same(place, scalar.Int(1)) && side > 0
				if !outward && diverges(func() scalar.Scalar { return l.beside(f, place, side) }) {
					return outcome{diverges: true, where: describe(place)}
				}
			}
		}
	}
	l.TakeAssumptions()
	return outcome{}
}

// closedForm adds up the changes of an antiderivative between the places where it may not be continuous.
func (l *line) closedForm(f scalar.Scalar, describe placeName) (o outcome) {
	aside := l.Aside()
	antiderivative, found := Closed(aside, f, l.Var)
	if !found {
		giveUp()
	}
	l.nonzero = append(l.nonzero, ConstantDivisors(l.Algebra, antiderivative, l.Var)...)
	critical, positive := l.crossings(antiderivative)
	for _, p := range aside.TakeAssumptions() {
		critical, positive = append(critical, l.Numer(p), l.Denom(p)), append(positive, p)
	}
	breaks := l.breaks(slices.Concat(critical, l.Critical(antiderivative, l.Var), l.Critical(f, l.Var)))
	places := slices.Concat([]scalar.Scalar{{}}, breaks, []scalar.Scalar{scalar.Int(1)})
	if l.Infinite != 0 { // any place beyond the last break leads on to infinity
		places[len(places)-1] = l.Add(places[len(places)-2], scalar.Int(1))
	}
	places = slices.CompactFunc(places, l.Same)
	add := func(place scalar.Scalar, side int) {
		var value scalar.Scalar
		var infinite bool
		where := describe(place)
		switch {
		case l.Infinite != 0 && l.Same(place, places[len(places)-1]):
			value, infinite = l.atInfinity(antiderivative)
			where = "infinity"
		case slices.ContainsFunc(breaks, func(b scalar.Scalar) bool { return l.Same(b, place) }):
			value, infinite = l.limit(l.beside(antiderivative, place, side))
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

// ConstantDivisors returns the factors of the denominator of f that are free of x.
func ConstantDivisors(a *scalar.Algebra, f scalar.Scalar, x string) []scalar.Scalar {
	return slices.DeleteFunc(a.Provisos(a.Denom(f)), func(p scalar.Scalar) bool { return a.Depends(p, x) })
}

// limit returns that of f as the distance goes to 0.
func (l *line) limit(f scalar.Scalar) (value scalar.Scalar, infinite bool) {
	f = l.withoutSmallPowers(f)
	aside := l.Aside()
	value, sign, nonzero := expand.Limit(aside, f, near, expand.Point{})
	l.nonzero = append(l.nonzero, nonzero...)
	l.assumeNear(aside.TakeAssumptions())
	return value, sign != 0
}

// withoutSmallPowers returns 0 if f is a power of the distance with an exponent that is not rational, times a
// function with a series, and so can be taken to tend to 0. Otherwise it returns f.
func (l *line) withoutSmallPowers(f scalar.Scalar) scalar.Scalar {
	exponent := l.exponentOf(f)
	power := l.Div(exponent, l.Aside().Apply("log", l.Symbol(near)))
	if exponent.IsPlainZero() || l.Depends(power, near) {
		return f
	}
	lead, _ := expand.Leading(l.Aside(), l.Div(f, l.Apply("exp", exponent)), near, expand.Point{})
	power = l.Re(l.Add(power, scalar.FromRat(lead.Power)))
	l.assumeAt(scalar.Scalar{}, []scalar.Scalar{power})
	l.nonzero = append(l.nonzero, power)
	return scalar.Scalar{}
}

// atInfinity returns the limit of f at the far end. An exponential has no series there, so terms that one
// damps are dropped, or else the logarithm of the distance is the variable.
func (l *line) atInfinity(f scalar.Scalar) (value scalar.Scalar, infinite bool) {
	far := l.Inv(l.Symbol(near))
	for _, name := range f.Variables() {
		g := l.Generator(name)
		if g.Kind != scalar.KindExp || !g.Depends(l.Var) {
			continue
		}
		if rest, ok := l.undamped(l.nearly(f, far)); ok {
			return l.limit(rest)
		}
		rate := l.Diff(g.Arg, l.Var)
		if !l.IsConstant(rate) || !l.IsReal(rate) {
			giveUp()
		}
		return l.limit(l.nearly(f, l.Div(l.Neg(l.Apply("log", l.Symbol(near))), l.Abs(rate))))
	}
	return l.limit(l.nearly(f, far))
}

// undamped returns the terms of f that have no exponential of the distance, if all the others decay.
func (l *line) undamped(f scalar.Scalar) (rest scalar.Scalar, ok bool) {
	num, den := f.View()
	for _, d := range den {
		if d.Base.Len() > 1 && l.HasExponential(l.FromPoly(d.Base)) {
			return rest, false
		}
	}
	scale := l.Div(f, l.FromPoly(num))
	inner := line{Algebra: l.Aside(), Path: l.Path}
	ok = work.Succeeds(func() {
		for _, t := range scalar.TermsOf(num, nil) {
			term := inner.Mul(scale, scalar.FromRat(t.Coeff))
			for i, name := range t.Names {
				term = inner.Mul(term, inner.PowInt(inner.Variable(name), t.Exps[i]))
			}
			exponent := inner.exponentOf(term)
			if exponent.IsPlainZero() {
				rest = inner.Add(rest, term)
				continue
			}
			// What the exponential multiplies must have a series, and so grow like a power at most.
			expand.Leading(l.Aside(), inner.Div(term, inner.Apply("exp", exponent)), near, expand.Point{})
			lead, nonzero := expand.Leading(l.Aside(), inner.Re(exponent), near, expand.Point{})
			if !nonzero || lead.Power.Sign() >= 0 {
				giveUp()
			}
			inner.assumeAt(scalar.Scalar{}, []scalar.Scalar{inner.Neg(lead.Coeff)})
			inner.nonzero = append(inner.nonzero, lead.Coeff)
		}
	})
	if ok {
		l.assumeNear(inner.TakeAssumptions())
		l.nonzero = append(l.nonzero, inner.nonzero...)
	}
	return rest, ok
}

// exponentOf returns the sum of the arguments of the exponentials of the distance that are factors of a term.
func (l *line) exponentOf(term scalar.Scalar) (exponent scalar.Scalar) {
	num, den := term.View()
	for _, name := range term.Variables() {
		if g := l.Generator(name); g.Kind == scalar.KindExp && g.Depends(near) {
			power := num.Degree(name)
			for _, d := range den {
				power -= d.Exp * d.Base.Degree(name)
			}
			exponent = l.Add(exponent, l.Mul(g.Arg, scalar.Int(power)))
		}
	}
	return exponent
}
