package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A langer is the equation u” == (R0/eps^(2s) + R1/eps^s + ...)*u that the removal of y' leaves, where R0 has a simple
// zero. Its solutions are z'^(-1/2) times Airy's functions of z, if z*z'^2 has those two terms (Olver, "Asymptotics and
// special functions", chapter 11).
type langer struct {
	*secondOrder
	r0, r1 scalar.Scalar
	s      number.Rat
	// sign is the side of the turning point on which the solutions are exponentials.
	sign int
	// envelope is the factor that was taken out. Phase and shift are the means in the exponent.
	envelope, phase, shift scalar.Scalar
	// speed is the leading term of z'.
	speed scalar.Scalar
}

func (e *secondOrder) langer() {
	a, t := e.a.Aside(), e.Turning
	l := &langer{secondOrder: e}
	l.normalForm()
	slope, sign := e.simpleZero(l.r0)
	l.sign = sign
	if e.Eq.IsForced() {
		work.Fail("the outer solution of an equation with a right side has a pole at the turning point %s, and Airy's "+
			"functions match only a homogeneous one", e.where())
	}
	// With R0 = h*g, the integral of sqrt(R0) is 2*h^(3/2) times a mean of sqrt(g).
	h := a.Mul(scalar.Int(sign), e.distance())
	root := e.root(a.Div(l.r0, h), number.Frac(1, 4))
	l.phase = a.Mul(scalar.Int(3), l.mean(a.PowInt(root, 2), 3))
	l.shift = l.mean(a.Div(l.r1, a.PowInt(root, 2)), 1)
	sixth := a.PowRat(l.phase, number.Frac(1, 6))
	t.IsAiry, t.Stretch, t.Potential = true, l.s.Mul(number.Frac(2, 3)), a.Neg(a.Symbol(e.W))
	t.Factor = a.Div(a.Mul(l.envelope, sixth), root)
	t.Argument = a.Div(a.Add(a.Mul(h, a.PowInt(sixth, 4)), a.Product(e.power(l.s), l.shift, a.PowInt(sixth, -2))),
		e.power(t.Stretch))
	l.speed = a.Div(a.Product(scalar.Int(sign), root, root, a.PowInt(sixth, -2)), e.power(t.Stretch))
	bodies := []scalar.Scalar{a.Apply("airy_ai", a.Symbol(e.W)), a.Apply("airy_bi", a.Symbol(e.W))}
	c := l.solve(bodies)
	t.Body = a.Dot(c[:], bodies)
	for i, end := range e.Ends {
		if !end.Infinite {
			t.Near[i] = e.compose(t.Body)
		}
	}
	for _, side := range e.sides() {
		t.Outer = append(t.Outer, l.outer(c, side))
	}
	e.conclude(a.Mul(scalar.Int(sign), a.PowRat(a.Mul(scalar.Int(sign), slope), number.Frac(1, 3))))
}

// normalForm removes y', and finds the terms that the argument has to follow, and the error that the rest make.
func (l *langer) normalForm() {
	a := l.a
	r := a.Sub(a.Add(a.Mul(scalar.Frac(1, 4), a.PowInt(l.p, 2)), a.Mul(scalar.Frac(1, 2), a.Diff(l.p, l.X))), l.q)
	terms := expand.Scalar(a, r, l.Eps, expand.Point{}, number.Rat{}).Terms(a)
	l.r0, l.s = terms[0].Coeff, terms[0].Power.Mul(number.Frac(-1, 2))
	errs := []number.Rat{l.s}
	for _, term := range terms[1:] {
		switch excess := term.Power.Add(l.s); excess.Sign() {
		case -1:
			l.failTooClose()
		case 0:
			l.r1 = term.Coeff
		default:
			errs = append(errs, excess)
		}
	}
	p0, _ := expand.Coeff(a, l.p, l.Eps, expand.Point{}, number.Rat{})
	if rest := a.Sub(l.p, p0); !rest.IsPlainZero() {
		errs = append(errs, l.leading(rest).Power)
	}
	l.Remainder = slices.MinFunc(errs, number.Rat.Cmp)
	half := a.Mul(scalar.Frac(-1, 2), p0)
	l.envelope = a.Apply("exp", l.antiderivative(half, l.x0))
	if l.IsInfinite() {
		rest := append(seq.Map(terms, func(t expand.Term) scalar.Scalar { return t.Coeff }), a.PowInt(p0, 2),
			a.PowInt(a.Symbol(l.X), -2))
		for _, f := range rest {
			if !l.isBounded(a.Div(f, l.r0)) {
				l.failAtInfinity("the coefficient %s does not lead", l.r0)
			}
		}
	}
}

// root returns a power of a positive function, which stays whole unless its factors have known signs.
func (e *secondOrder) root(f scalar.Scalar, power number.Rat) scalar.Scalar {
	a := e.a.Aside()
	root := a.PowRat(f, power)
	if slices.ContainsFunc(a.TakeAssumptions(), func(g scalar.Scalar) bool { return e.Sign(g) <= 0 }) {
		return a.Holding().PowRat(f, power)
	}
	return root
}

// mean returns that of a polynomial, or else a symbol for it.
func (l *langer) mean(f scalar.Scalar, weight int) scalar.Scalar {
	a := l.a
	if a.IsPolynomial(f, l.X) {
		return l.termwise(f, func(k int) scalar.Scalar { return scalar.Int(weight + 2*k) })
	}
	m := Mean{a.Dummy(l.Eps), weight, f}
	l.Turning.Means = append(l.Turning.Means, m)
	return a.Symbol(m.Symbol)
}

// termwise divides each term of a polynomial in x - x0 by a function of its degree.
func (e *secondOrder) termwise(f scalar.Scalar, divisor func(k int) scalar.Scalar) (sum scalar.Scalar) {
	a := e.a
	for k, c := range a.NeedCoeffs(e.At(f, a.Add(a.Symbol(e.X), e.x0)), e.X) {
		if !c.IsPlainZero() {
			sum = a.Add(sum, a.Div(a.Mul(c, a.PowInt(e.distance(), k)), divisor(k)))
		}
	}
	return sum
}

// region returns 1 for an end among the exponentials, -1 for one among the waves, and 0 for the turning point.
func (l *langer) region(end int) int {
	if side := 2*end - 1; l.Side(l.x0) != -side {
		return side * l.sign
	}
	return 0
}

// rate returns y'/y at an end among the exponentials, for the solution that grows towards it.
func (l *langer) rate(end int) scalar.Scalar {
	a := l.a.Aside()
	return a.Div(a.Mul(scalar.Int(l.sign), a.Sqrt(l.At(l.r0, l.Ends[end].Value))), l.power(l.s))
}

// slopeAtTurn returns y'/y at the turning point for Ai, at the leading order.
func (l *langer) slopeAtTurn(ai scalar.Scalar) scalar.Scalar {
	a, origin := l.a.Aside(), map[string]scalar.Scalar{l.W: {}}
	slope := l.leading(l.Germ(l.Turning.Argument, expand.Point{Value: l.x0})[1])
	return a.Product(slope.Coeff, l.power(slope.Power), a.Subs(a.Div(a.Diff(ai, l.W), ai), origin))
}

// solve returns the constants of Ai and Bi. It fails where their errors, which are relative to each one's own size,
// would outweigh the solution.
func (l *langer) solve(bodies []scalar.Scalar) [2]scalar.Scalar {
	if l.Start != nil {
		return l.solveFromStart(bodies)
	}
	a, one := l.a.Aside(), scalar.Int(1)
	var modes [2][2][2]scalar.Scalar
	var right [2]scalar.Scalar
	for i, c := range l.Conditions {
		end := l.endOf(c)
		right[i] = c.Value
		if l.Ends[end].Infinite {
			l.requireDecay(c, end)
			modes[1][end][c.Terms[0].Entry] = one // so Bi is left out
			continue
		}
		germs, factor := l.germs(bodies, c)
		modes[0][end], modes[1][end], right[i] = germs[0], germs[1], a.Div(c.Value, factor)
		switch l.region(end) {
		case 1:
			germ := [2]scalar.Scalar{one, l.rate(end)}
			if l.misses(c, germ, l.s) {
				l.failDegenerate(c)
			}
			if !c.Value.IsPlainZero() {
				l.addSite(Site{l.Ends[end].Value, l.s})
				decay := a.Apply("exp", a.Product(germ[1], l.power(l.s), a.Symbol(l.W)))
				l.Turning.inner[1-2*end] = a.Mul(a.Div(c.Value, a.Sum(l.applied(c, germ))), decay)
			}
		case 0:
			if l.region(1-end) > 0 && l.misses(c, [2]scalar.Scalar{one, l.slopeAtTurn(bodies[0])}, l.Turning.Stretch) {
				l.failDegenerate(c)
			}
		}
	}
	c, det := l.constants(modes, right)
	if l.region(0) < 0 || l.region(1) < 0 {
		l.noteResonance(det)
	}
	return c
}

// germs returns those of Ai and Bi for a condition, over a common factor. Away from the turning point their leading
// forms will do. They are chosen so that the roots go into the factor: a sum of roots in a denominator has a very long
// normal form.
func (l *langer) germs(bodies []scalar.Scalar, c equation.Condition) (germs [2][2]scalar.Scalar, factor scalar.Scalar) {
	a, t, end := l.a.Aside(), l.Turning, l.endOf(c)
	if l.region(end) != 0 && len(c.Terms) > 1 {
		side := 2*end - 1
		size, phase, forms := l.wkb(side)
		speed := a.Div(a.Sqrt(l.At(a.Mul(scalar.Int(l.region(end)), l.r0), l.Ends[end].Value)), l.power(l.s))
		return l.atPoint(forms, l.there(phase, end), scalar.Scalar{}, a.Mul(scalar.Int(side), speed)),
			l.there(size, end)
	}
	if l.region(end) == 0 {
		f, z := l.Germ(t.Factor, l.Ends[end]), l.Germ(t.Argument, l.Ends[end])
		return l.atPoint(bodies, z[0], a.Div(f[1], f[0]), z[1]), f[0]
	}
	factor = l.there(a.Mul(t.Factor, a.PowInt(l.speed, c.Terms[0].Entry)), end)
	return l.atPoint(bodies, l.there(t.Argument, end), scalar.Scalar{}, scalar.Int(1)), factor
}

// atPoint returns the germs of f*body(z) over f, from z, f'/f and z' at a point.
func (l *langer) atPoint(bodies []scalar.Scalar, z, rate, speed scalar.Scalar) (germs [2][2]scalar.Scalar) {
	a := l.a.Aside()
	for j, body := range bodies {
		slope := a.Add(a.Mul(rate, body), a.Mul(speed, a.Diff(body, l.W)))
		germs[j] = [2]scalar.Scalar{a.Subs(body, map[string]scalar.Scalar{l.W: z}),
			a.Subs(slope, map[string]scalar.Scalar{l.W: z})}
	}
	return germs
}

// there returns a function of the means at an end that is not the turning point.
func (l *langer) there(f scalar.Scalar, end int) scalar.Scalar {
	return l.At(l.Written(f), l.Ends[end].Value)
}

// solveFromStart is solve for conditions at one point. The Wronskian of Ai and Bi is 1/pi.
func (l *langer) solveFromStart(bodies []scalar.Scalar) (c [2]scalar.Scalar) {
	a, t, start := l.a.Aside(), l.Turning, (1-l.Side(*l.Start))/2
	var unit [2][2][2]scalar.Scalar
	unit[0][start][0], unit[1][start][1] = scalar.Int(1), scalar.Int(1)
	state, _ := l.constants(unit, [2]scalar.Scalar{l.Conditions[0].Value, l.Conditions[1].Value})
	var factor, z [2]scalar.Scalar
	if l.region(start) == 0 {
		factor, z = l.Germ(t.Factor, l.Ends[start]), l.Germ(t.Argument, l.Ends[start])
	} else {
		factor[0], z = l.there(t.Factor, start), [2]scalar.Scalar{l.there(t.Argument, start), l.there(l.speed, start)}
	}
	value := a.Div(state[0], factor[0])
	slope := a.Div(a.Div(a.Sub(state[1], a.Mul(value, factor[1])), factor[0]), z[1])
	airy := l.atPoint(bodies, z[0], scalar.Scalar{}, scalar.Int(1))
	for j, sign := range []int{1, -1} {
		c[j] = a.Product(scalar.Int(sign), a.Pi(), a.Sub(a.Mul(value, airy[1-j][1]), a.Mul(slope, airy[1-j][0])))
	}
	l.requireDominant(c, state, bodies[0])
	return c
}

// noteResonance keeps the factors of f that oscillate with the small parameter.
func (l *langer) noteResonance(f scalar.Scalar) {
	a := l.a.Aside()
	l.Resonance = a.Product(slices.DeleteFunc(a.Provisos(a.Numer(f)), func(factor scalar.Scalar) bool {
		return !slices.ContainsFunc(a.Within(factor), func(g *scalar.Generator) bool {
			return (g.Kind == scalar.KindFunction || g.Kind == scalar.KindExp) && g.Depends(l.Eps)
		})
	})...)
	if a.IsConstant(l.Resonance) {
		l.Resonance = scalar.Scalar{}
	}
}

func (l *langer) requireDecay(c equation.Condition, end int) {
	if l.region(end) < 0 {
		work.Fail("the solutions oscillate fast all the way to infinity, so a condition there selects none. " +
			"Give the conditions at finite points")
	}
	if !c.Value.IsPlainZero() {
		work.Fail("the conditions have no solution: every solution that has a limit at infinity tends to 0")
	}
}

// requireDominant is for conditions at one point. The solution that grows away from there must have a part in them.
func (l *langer) requireDominant(c, state [2]scalar.Scalar, ai scalar.Scalar) {
	a, start := l.a.Aside(), (1-l.Side(*l.Start))/2
	var recessive scalar.Scalar
	switch {
	case state[0].IsPlainZero() && state[1].IsPlainZero():
		return
	case l.region(start) > 0:
		recessive = l.rate(start)
	case l.region(1-start) <= 0:
		return
	case l.region(start) == 0:
		recessive = l.slopeAtTurn(ai)
	default:
		l.noteResonance(c[1])
		return
	}
	if l.cancels(state[1], a.Neg(a.Mul(recessive, state[0]))) {
		work.Fail("the conditions choose the solution that decays, at the leading order, so one that grows may " +
			"outweigh it. Give a condition at the other end in place of one")
	}
	l.Nonzero(equation.FactorsBesides(a, l.leading(a.Sub(state[1], a.Mul(recessive, state[0]))).Coeff, l.Eps)...)
}

// wkb returns what Ai and Bi become on one side, far from the turning point: a size times forms, which are functions of
// W, at a phase (DLMF 9.7).
func (l *langer) wkb(side int) (size, phase scalar.Scalar, forms []scalar.Scalar) {
	a, region := l.beside(side), scalar.Int(side*l.sign)
	root, w := a.Sqrt(a.Mul(scalar.Int(side), l.distance())), a.Symbol(l.W)
	phase = a.Add(a.Div(a.Product(scalar.Frac(2, 3), a.PowInt(root, 3), l.phase), l.power(l.s)),
		a.Product(region, root, l.shift))
	size = a.Div(a.Mul(l.envelope, l.power(l.s.Div(number.Int(6)))),
		a.Mul(a.Sqrt(a.Pi()), a.Holding().PowRat(a.Mul(region, l.r0), number.Frac(1, 4))))
	if side == l.sign {
		return size, phase, []scalar.Scalar{a.Mul(scalar.Frac(1, 2), a.Apply("exp", a.Neg(w))), a.Apply("exp", w)}
	}
	sin, cos := a.Apply("sin", w), a.Apply("cos", w)
	return a.Div(size, a.Sqrt(scalar.Int(2))), phase, []scalar.Scalar{a.Add(cos, sin), a.Sub(cos, sin)}
}

// outer returns the solution on one side.
func (l *langer) outer(c [2]scalar.Scalar, side int) scalar.Scalar {
	a := l.beside(side)
	size, phase, forms := l.wkb(side)
	return l.Written(a.Mul(size, a.SubsHeld(a.Dot(c[:], forms), map[string]scalar.Scalar{l.W: phase})))
}
