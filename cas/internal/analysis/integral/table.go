package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A table finds definite integrals without an antiderivative, over the whole line, the positive half of it, or the
// unit interval. Each formula first requires what makes the integral converge. The methods fail with
// work.ErrUndecided where they do not apply.
type table struct {
	integrator
	nonzero []scalar.Scalar
}

// An entry is a way to a value.
type entry func(t *table) scalar.Scalar

// byTable returns the value from the first entry that applies. Only that one leaves its assumptions.
func (l *line) byTable(entries ...entry) outcome {
	for _, try := range entries {
		var value scalar.Scalar
		t := &table{integrator: integrator{Algebra: l.Aside(), x: l.Var, answers: special}}
		if !work.Succeeds(func() { value = try(t) }) {
			continue
		}
		// Each change of the variable has checked what it took for granted of that.
		positive := slices.DeleteFunc(t.TakeAssumptions(), func(p scalar.Scalar) bool { return l.Depends(p, l.Var) })
		if contradict(l.Algebra, positive) {
			continue
		}
		for _, p := range positive {
			l.AssumePositive(p)
		}
		l.nonzero = slices.Concat(l.nonzero, t.nonzero, ConstantDivisors(l.Algebra, value, l.Var))
		return outcome{value: value}
	}
	giveUp()
	return outcome{}
}

// toInfinity looks up the integral over a line without an end.
func (l *line) toInfinity(f scalar.Scalar, _ placeName) outcome {
	x := l.Symbol(l.Var)
	shifted := func(t *table) scalar.Scalar { return t.changed(f, l.point(x), false) }
	return l.byTable(
		func(t *table) scalar.Scalar {
			g := shifted(t)
			if !t.isEven(g) {
				giveUp()
			}
			return t.half(t.byResidues(g))
		},
		func(t *table) scalar.Scalar { return t.halfLine(shifted(t)) },
		func(t *table) scalar.Scalar {
			g := shifted(t)
			if !t.isEven(g) {
				giveUp()
			}
			return t.half(t.inGrowth(g))
		},
		func(t *table) scalar.Scalar {
			if !l.IsConstant(l.From) || l.Sign(l.From) != l.Infinite || t.IsRational(f, t.x) {
				giveUp()
			}
			return t.Neg(t.unitInterval(t.changed(f, t.Div(l.From, x), true)))
		},
	)
}

// overAll looks up the integral over the whole line.
func (l *line) overAll(f scalar.Scalar, _ placeName) outcome {
	return l.byTable(
		func(t *table) scalar.Scalar { return t.byResidues(f) },
		func(t *table) scalar.Scalar { return t.inGrowth(f) },
	)
}

// overPeriods looks up the integral of a periodic function over whole periods, or half ones if it is even.
func (l *line) overPeriods(f scalar.Scalar, _ placeName) outcome {
	return l.byTable(func(t *table) scalar.Scalar {
		w, ok := t.frequency(f)
		halves, whole := t.Div(t.Mul(l.step(), w), t.Pi()).Int()
		if !ok || !whole || halves%2 != 0 && !t.isEven(t.at(f, t.Add(l.From, t.Symbol(t.x)))) {
			giveUp()
		}
		return t.Mul(t.mean(f, w), l.step())
	})
}

// betweenEnds looks up the integral over a finite line, as one of Euler's.
func (l *line) betweenEnds(f scalar.Scalar, _ placeName) outcome {
	if l.Infinite != 0 {
		giveUp()
	}
	x := l.Symbol(l.Var)
	fromStart := func(t *table) scalar.Scalar { return t.changed(f, l.point(x), true) }
	inLogarithm := func(t *table, g scalar.Scalar) scalar.Scalar {
		return t.Neg(t.halfLine(t.changed(g, t.Apply("exp", t.Neg(x)), false)))
	}
	inQuarters := func(t *table, parts int) (sum scalar.Scalar) {
		w, ok := t.frequency(f)
		w = t.Div(w, scalar.Int(parts))
		quarters, whole := t.Div(t.Mul(l.step(), w), t.half(t.Pi())).Int()
		if !ok || !whole || quarters == 0 || max(quarters, -quarters) > 4 {
			giveUp()
		}
		n := max(quarters, -quarters)
		for i := range n {
			place := t.Div(t.Add(scalar.Int(i), t.Div(t.Apply("asin", x), t.half(t.Pi()))), scalar.Int(n))
			sum = t.Add(sum, t.unitInterval(t.changed(f, l.point(place), true)))
		}
		return sum
	}
	return l.byTable(
		func(t *table) scalar.Scalar { return t.unitInterval(fromStart(t)) },
		func(t *table) scalar.Scalar { return inLogarithm(t, fromStart(t)) },
		func(t *table) scalar.Scalar {
			return t.Neg(inLogarithm(t, t.changed(f, l.point(t.Sub(scalar.Int(1), x)), true)))
		},
		func(t *table) scalar.Scalar { return inQuarters(t, 1) },
		func(t *table) scalar.Scalar { return inQuarters(t, 2) },
	)
}

// inGrowth integrates over the whole line, with a real exponential in f as the variable.
func (t *table) inGrowth(f scalar.Scalar) scalar.Scalar {
	x := t.Symbol(t.x)
	// One in a denominator comes first, and then one inside a function.
	_, below := t.summands(f)
	inner := scalar.Int(1)
	for _, d := range below {
		inner = t.Mul(inner, d.Base)
	}
	candidates := t.generators(inner)
	for _, g := range t.generators(f) {
		candidates = append(candidates, t.Within(g.Arg)...)
	}
	for _, g := range candidates {
		if rate := t.Div(g.Arg, x); g.Kind == scalar.KindExp && !t.Depends(rate, t.x) && t.MayBeReal(rate) {
			rate = t.Mul(rate, scalar.Int(t.sign(rate)))
			return t.halfLine(t.changed(f, t.Div(t.Apply("log", x), rate), false))
		}
	}
	giveUp()
	return f
}

// isEven reports whether f is even, with no assumption.
func (in integrator) isEven(f scalar.Scalar) (even bool) {
	in.Algebra = in.Aside()
	changes := func(g scalar.Scalar) bool { return !in.Same(in.at(g, in.Neg(in.Symbol(in.x))), g) }
	work.Succeeds(func() { // a radicand that changes would bring in roots of unity
		even = !slices.ContainsFunc(in.Within(f), func(g *scalar.Generator) bool {
			return g.Kind == scalar.KindRadical && changes(g.Arg)
		}) && !changes(f)
	})
	return even && len(in.TakeAssumptions()) == 0
}

// changed returns f dx in a new variable of the same name, which is positive and, if bounded, below 1.
func (t *table) changed(f, forward scalar.Scalar, bounded bool) scalar.Scalar {
	aside := integrator{Algebra: t.Aside(), x: t.x}
	var resolve func(f scalar.Scalar) scalar.Scalar // takes away the moduli
	resolve = func(f scalar.Scalar) scalar.Scalar {
		return aside.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
			switch {
			case !t.HasComplexPart(t.Variable(g.Name), t.x):
				return f, false
			case g.Kind == scalar.KindAbs:
				arg := resolve(g.Arg)
				arg = t.Mul(arg, scalar.Int(t.Order(arg, scalar.Scalar{})))
				aside.AssumePositive(arg)
				return arg, true
			}
			return aside.Rebuild(g, resolve), true
		})
	}
	if _, isSame := forward.Symbol(); !isSame {
		f = aside.Mul(aside.at(f, forward), aside.Diff(forward, t.x))
	}
	f = resolve(f)
	for _, p := range aside.TakeAssumptions() {
		t.requireAlong(p, bounded)
	}
	return f
}

// requireAlong takes p to be positive for all positive x, or those below 1. It goes by the signs of coefficients.
func (t *table) requireAlong(p scalar.Scalar, bounded bool) {
	x := t.Symbol(t.x)
	if !t.Depends(p, t.x) {
		t.AssumePositive(p)
		return
	}
	if !t.IsRational(p, t.x) {
		// A growing exponential runs over the numbers above 1.
		gs := t.generators(p)
		rate, isNumber := t.Div(gs[0].Arg, x).Rat()
		if len(gs) > 1 || gs[0].Kind != scalar.KindExp || !isNumber || rate.Sign() < 0 {
			giveUp()
		}
		p, bounded = t.Replace(p, func(g *scalar.Generator) (scalar.Scalar, bool) {
			return t.Add(x, scalar.Int(1)), g == gs[0]
		}), false
	}
	if bounded {
		p = t.at(p, t.Div(x, t.Add(x, scalar.Int(1))))
	}
	coeffs, _ := t.Coeffs(t.Mul(t.Numer(p), t.Denom(p)), t.x)
	for _, c := range coeffs {
		if !c.IsPlainZero() {
			t.require(c)
		}
	}
}

// require takes p, which is free of the variable, to be positive.
func (t *table) require(p scalar.Scalar) {
	if t.IsConstant(p) || !t.IsReal(p) {
		if !t.IsReal(p) || t.Sign(p) <= 0 {
			giveUp()
		}
		return
	}
	t.nonzero = append(t.nonzero, p)
	odd := t.oddPart(p)
	if t.IsConstant(odd) && t.Sign(odd) < 0 || !t.IsConstant(odd) && isNeverNegative(t.Algebra, t.Neg(odd)) {
		giveUp()
	}
	t.AssumePositive(odd)
}

// oddPart returns a real p without the factors that cannot be negative.
func (in integrator) oddPart(p scalar.Scalar) scalar.Scalar {
	if in.IsConstant(p) {
		return p
	}
	odd, factors := in.Aside().Factors(p)
	for _, f := range factors {
		if !in.IsReal(f.Base) {
			return p
		}
		if f.Exp%2 != 0 && !isNeverNegative(in.Algebra, f.Base) && !in.isRadical(f.Base) {
			odd = in.Mul(odd, f.Base)
		}
	}
	return odd
}

func (in integrator) isRadical(f scalar.Scalar) bool {
	names := f.Variables()
	return len(names) == 1 && in.Generator(names[0]).Kind == scalar.KindRadical && in.Same(f, in.Variable(names[0]))
}

// sign takes a real p to have a sign, and returns that. It is the one that is known, or else the one that p has where
// its symbols are positive.
func (t *table) sign(p scalar.Scalar) int {
	sign := t.knownSign(p)
	if sign == 0 {
		sign = t.Order(t.oddPart(p), scalar.Scalar{})
	}
	t.require(t.Mul(p, scalar.Int(sign)))
	return sign
}

// knownSign returns that of p if it follows from what has been assumed, and else 0.
func (t *table) knownSign(p scalar.Scalar) int {
	if p.IsPlainZero() || !t.IsReal(p) {
		giveUp()
	}
	if t.IsConstant(p) {
		return t.Sign(p)
	}
	odd, assumed := t.oddPart(p), t.TakeAssumptions()
	for _, q := range assumed {
		t.AssumePositive(q)
	}
	switch signs := t.Given(t.Facts(), positively(assumed)...).Signs(odd); {
	case signs.Within(inequality.Nonnegative):
		return 1
	case signs.Within(inequality.Nonpositive):
		return -1
	}
	return 0
}

// isRegularAt reports whether f is proved to have a Taylor series at a point where its terms have poles.
func (t *table) isRegularAt(f, point scalar.Scalar) (regular bool) {
	work.Succeeds(func() {
		lead, _ := expand.Leading(t.Algebra, f, t.x, expand.Point{Value: point})
		regular = lead.Power.Cmp(number.Int(-1)) > 0
	})
	return regular
}

// logarithm returns the principal logarithm of p, in parts that are real in form. If p has symbols, it is taken to be
// positive or off the real axis.
func (t *table) logarithm(p scalar.Scalar) scalar.Scalar {
	re, im := t.Re(p), t.Im(p)
	switch {
	case t.IsConstant(p):
		return t.Apply("log", p)
	case slices.ContainsFunc(t.Symbols(p), t.IsComplex):
		t.require(re)
		return t.Apply("log", p)
	case im.IsPlainZero():
		sign := t.sign(p)
		return t.Add(t.Apply("log", t.Mul(p, scalar.Int(sign))), t.Apply("log", scalar.Int(sign)))
	}
	modulus := t.half(t.Apply("log", t.Add(t.Mul(re, re), t.Mul(im, im))))
	if !re.IsPlainZero() && t.knownSign(re) > 0 {
		t.require(re)
		return t.Add(modulus, t.Mul(t.I(), t.Apply("atan", t.Div(im, re))))
	}
	angle := t.Sub(t.Mul(scalar.Int(t.sign(im)), t.half(t.Pi())), t.Apply("atan", t.Div(re, im)))
	return t.Add(modulus, t.Mul(t.I(), angle))
}

// raised returns the principal power of p, by way of its logarithm.
func (t *table) raised(p, exponent scalar.Scalar) scalar.Scalar {
	if n, ok := exponent.Int(); ok {
		return t.PowInt(p, n)
	}
	// Higher roots of complex numbers would make a tall tower, and hide that a sum of conjugates is real.
	if t.hasIndexedRoot(p) {
		giveUp()
	}
	_, isHalf := t.Add(exponent, exponent).Int()
	if isHalf && t.IsConstant(p) || t.Im(p).IsPlainZero() && t.sign(p) > 0 {
		return t.Pow(p, exponent)
	}
	power := t.Mul(exponent, t.logarithm(p))
	if t.IsConstant(power) {
		requireCoarse(t.Div(t.Im(power), t.Pi()), 1)
	}
	return t.Apply("exp", power)
}

// finestAngle is the highest denominator of a multiple of pi whose sines may be in a value. They are algebraic numbers
// of about that degree, so finer ones are long to write and slow to divide by.
const finestAngle = 32

// requireCoarse gives up on so many angles, each a multiple of pi, if that is too fine.
func requireCoarse(multiple scalar.Scalar, count int) {
	q, isRational := multiple.Rat()
	if isRational && number.FromInt(q.Den()).Mul(number.Int(count)).Cmp(number.Int(finestAngle)) > 0 && !q.IsInt() {
		giveUp()
	}
}
