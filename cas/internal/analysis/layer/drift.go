package layer

import (
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A drift is the equation eps^s*y” + a*y' + b*y == f at a simple zero of a. With alpha = a' and nu = b/a' there, the
// outer solutions are like |x - x0|^(-nu), and the inner equation is Y” + alpha*(w*Y' + nu*Y) == 0.
//
// If alpha > 0 the fast solutions decay away from the zero, which then has the only layer. If alpha < 0 they decay
// towards it, from a layer at each end (Bender and Orszag, section 9.6).
type drift struct {
	*secondOrder
	s             number.Rat
	a0, b0        scalar.Scalar
	alpha, nu     scalar.Scalar
	sign          int
	u, regularity scalar.Scalar // the outer solutions are regularity*|u|^(-nu), and u is like x - x0
}

func (e *secondOrder) atZeroOfDrift(homogeneous *perturbation.Perturbed) {
	a := e.a
	lead := e.leading(e.p)
	d := &drift{secondOrder: e, s: lead.Power.Neg(), a0: lead.Coeff}
	d.alpha, d.sign = e.simpleZero(d.a0)
	d.b0, _ = expand.Coeff(a, e.q, e.Eps, expand.Point{}, lead.Power)
	for _, rest := range []scalar.Scalar{d.beyond(e.p, d.a0), d.beyond(e.q, d.b0)} {
		if !rest.IsPlainZero() && e.leading(rest).Power.Cmp(d.s) < 0 {
			e.failTooClose()
		}
	}
	if e.Start != nil {
		work.Fail("the coefficient of %s' vanishes at %s, and the solution is followed through such a point only with "+
			"a condition at each end", e.Eq.Unknown, e.where())
	}
	if e.IsInfinite() && (d.sign < 0 || e.Eq.IsForced() || !e.isBounded(a.Inv(d.a0))) {
		e.failAtInfinity("the layers of the coefficient %s are not followed", d.a0)
	}
	d.nu = a.Div(e.At(d.b0, e.x0), d.alpha)
	if e.Side(e.x0) == 0 {
		d.requireNoResonance()
	}
	d.u = e.distance()
	if !e.Avoids(a.Div(d.a0, d.u)) {
		d.u = a.Div(d.a0, d.alpha)
	}
	rate := a.Sub(a.Div(a.Mul(d.nu, a.Diff(d.u, e.X)), d.u), a.Div(d.b0, d.a0))
	exponent := e.antiderivative(rate, e.x0)
	d.regularity = a.Apply("exp", a.Sub(exponent, e.taylor(exponent, expand.Point{Value: e.x0})[0]))
	if d.sign < 0 && e.Side(e.x0) == 0 {
		d.layersAtEnds(homogeneous)
	} else {
		d.layerAtZero()
	}
}

// beyond returns eps^s times a coefficient, without its leading term.
func (d *drift) beyond(coeff, lead scalar.Scalar) scalar.Scalar {
	return d.a.Sub(d.a.Mul(coeff, d.power(d.s)), lead)
}

// requireNoResonance fails at the values of nu for which the inner equation has no solution to match.
func (d *drift) requireNoResonance() {
	a := d.a
	level := a.Neg(d.nu) // which must not be 0, 1, 2, ...
	if d.sign > 0 {
		level = a.Sub(d.nu, scalar.Int(1))
	}
	n, whole := level.Int()
	switch {
	case whole && n >= 0 && d.sign < 0:
		work.Fail("the equation has an Ackerberg-O'Malley resonance at %s: the coefficient of %s over the slope of "+
			"that of %[2]s' is %s there. The size of the outer solution then depends on every order, and on "+
			"exponentially small terms, so matching cannot settle it", d.where(), d.Eq.Unknown, a.Brief(d.nu))
	case whole && n >= 0:
		work.Fail("the equation has the adjoint of an Ackerberg-O'Malley resonance at %s: the coefficient of %s over "+
			"the slope of that of %[2]s' is %s there. The solution may be exponentially large, and matching "+
			"cannot settle it",
			d.where(), d.Eq.Unknown, a.Brief(d.nu))
	case whole || level.IsPlain() && a.IsConstant(level) || d.signOf(level) < 0:
	case a.IsConstant(level) && (!a.IsReal(level) || !a.Equal(level, a.Floor(level))):
	case !a.Given(a.Facts()).NeverWhole(level, nil):
		work.FailAs(work.ErrUndecided, "cannot decide whether %s is a whole number, which may be an "+
			"Ackerberg-O'Malley resonance at %s. State its range, as in assume(0 < %[1]s < 1)", a.Brief(d.nu),
			d.where())
	}
}

// smooth returns the solution of a0*y' + b0*y == f that is analytic at the zero.
func (d *drift) smooth(f scalar.Scalar) scalar.Scalar {
	a := d.a
	if !a.Same(d.u, d.distance()) {
		d.failForced()
	}
	return a.Mul(d.regularity, d.euler(a.Div(a.Mul(f, d.u), a.Mul(d.a0, d.regularity)), d.nu))
}

// euler returns the analytic solution of u*y' + nu*y == f.
func (d *drift) euler(f, nu scalar.Scalar) scalar.Scalar {
	a := d.a
	if a.IsPolynomial(f, d.X) {
		return d.termwise(f, func(k int) scalar.Scalar {
			divisor := a.Add(nu, scalar.Int(k))
			if a.IsZero(divisor) {
				d.failForced()
			}
			return divisor
		})
	}
	q, rational := nu.Rat()
	switch {
	case !rational || q.IsZero() && !d.IsAnalytic(a.Div(f, d.u), scalar.Scalar{}):
		d.failForced()
	case q.IsZero():
		return d.antiderivative(a.Div(f, d.u), d.x0)
	case q.Sign() < 0:
		// By parts, since the integral below would diverge.
		return a.Div(a.Sub(f, a.Mul(d.u, d.euler(a.Diff(f, d.X), a.Add(nu, scalar.Int(1))))), nu)
	}
	speed := stepsOf(q)
	weight, _ := q.Mul(number.Int(speed)).Int()
	return a.Mul(scalar.Int(speed), d.radial(f, d.x0, speed, weight))
}

func (d *drift) failForced() {
	work.Fail("no outer solution for the right side is found that is analytic at the turning point %s. "+
		"One with a logarithm there is not matched", d.where())
}

// particular returns the analytic outer solution, below a power.
func (d *drift) particular(precision number.Rat) *expand.Series {
	a := d.a
	expanded := func(f scalar.Scalar) *expand.Series {
		return d.below(expand.Scalar(a, f, d.Eps, expand.Point{}, precision), precision)
	}
	var found []expand.Term
	for rest := expanded(a.Mul(d.f, d.power(d.s))).Terms(a); len(rest) > 0; {
		y := d.smooth(rest[0].Coeff)
		found = append(found, expand.Term{Power: rest[0].Power, Coeff: y})
		later := d.series(rest[1:], precision)
		if rest[0].Power.Add(d.s).Cmp(precision) < 0 {
			slope := a.Diff(y, d.X)
			small := a.Dot([]scalar.Scalar{d.power(d.s), d.beyond(d.p, d.a0), d.beyond(d.q, d.b0)},
				[]scalar.Scalar{a.Diff(slope, d.X), slope, y})
			later = later.Sub(a, expanded(a.Mul(small, d.power(rest[0].Power))))
		}
		rest = later.Terms(a)
	}
	return d.series(found, precision)
}

// layersAtEnds solves to any order. The solutions of the homogeneous equation are exponentially small inside, and each
// is the fast wave as it decays from one end.
func (d *drift) layersAtEnds(p *perturbation.Perturbed) {
	d.Turning = nil
	steps := number.Int(d.steps(p))
	d.match(p, func(order number.Rat) (b basis) {
		for _, end := range d.Ends {
			b.modes = append(b.modes, d.layerModes(d.waves(p, order)[0], Site{end.Value, d.s})...)
		}
		if d.Eq.IsForced() {
			b.particular = []*expand.Series{d.particular(order.Add(steps.Inv()))}
		}
		return b
	})
}

// An innerSolution is like tail*|w|^(-nu) far to each side, the left one first.
type innerSolution struct {
	body scalar.Scalar
	tail [2]scalar.Scalar
}

func (d *drift) combination(p scalar.Scalar, y innerSolution, q scalar.Scalar, z innerSolution) innerSolution {
	sum := func(f, g scalar.Scalar) scalar.Scalar { return d.a.Add(d.a.Mul(p, f), d.a.Mul(q, g)) }
	return innerSolution{sum(y.body, z.body), [2]scalar.Scalar{sum(y.tail[0], z.tail[0]), sum(y.tail[1], z.tail[1])}}
}

// overGamma returns sqrt(pi)/gamma(z), which is zero at the poles.
func (d *drift) overGamma(z scalar.Scalar) scalar.Scalar {
	if n, whole := z.Int(); whole && n <= 0 {
		return scalar.Scalar{}
	}
	return d.a.Div(d.a.Sqrt(d.a.Pi()), d.a.Apply("gamma", z))
}

// halved returns (c + sign*nu)/2.
func (d *drift) halved(c, sign int) scalar.Scalar {
	return d.a.Mul(scalar.Frac(1, 2), d.a.Add(scalar.Int(c), d.a.Mul(scalar.Int(sign), d.nu)))
}

// innerBasis returns the even and the odd solution of the inner equation. Their tails are for alpha > 0 (DLMF 13.7.2).
func (d *drift) innerBasis() (even, odd innerSolution) {
	a, w := d.a, d.a.Symbol(d.W)
	half := a.Mul(scalar.Frac(d.sign, 2), d.alpha)
	if k, whole := a.Neg(d.nu).Int(); whole && k >= 0 && d.sign > 0 {
		// The operator d/dw + alpha*w lowers nu by 1.
		even.body, odd.body = scalar.Int(1), a.Apply("erf", a.Mul(a.Sqrt(half), w))
		lower := func(y scalar.Scalar) scalar.Scalar { return a.Add(a.Div(a.Diff(y, d.W), d.alpha), a.Mul(w, y)) }
		for range k {
			even.body, odd.body = lower(odd.body), lower(even.body)
		}
		even.tail, odd.tail = [2]scalar.Scalar{scalar.Int(1), scalar.Int(1)},
			[2]scalar.Scalar{scalar.Int(-1), scalar.Int(1)}
		return even, odd
	}
	z := a.Product(scalar.Frac(-1, 2), d.alpha, w, w)
	kummer := func(upper, lower scalar.Scalar) scalar.Scalar {
		return a.Hypergeometric([]scalar.Scalar{upper}, []scalar.Scalar{lower}, z)
	}
	even.body, odd.body = kummer(d.halved(0, 1), scalar.Frac(1, 2)), a.Mul(w, kummer(d.halved(1, 1), scalar.Frac(3, 2)))
	if d.sign > 0 {
		even.tail[1] = a.Mul(d.overGamma(d.halved(1, -1)), a.Pow(half, d.halved(0, -1)))
		odd.tail[1] = a.Product(scalar.Frac(1, 2), d.overGamma(d.halved(2, -1)), a.Pow(half, d.halved(-1, -1)))
		even.tail[0], odd.tail[0] = even.tail[1], a.Neg(odd.tail[1])
	}
	return even, odd
}

// innerModes returns the inner solution that the condition at each end fixes. A layer at a far end has none.
func (d *drift) innerModes() (modes [2]innerSolution) {
	a := d.a
	even, odd := d.innerBasis()
	side := d.Side(d.x0)
	near, far := (1-side)/2, (1+side)/2
	switch {
	case side == 0:
		for end := range modes {
			modes[end] = d.combination(a.Inv(even.tail[end]), even, a.Inv(odd.tail[end]), odd)
		}
	case d.sign > 0:
		modes[near], modes[far] = d.combination(odd.tail[far], even, a.Neg(even.tail[far]), odd), even
		if even.tail[far].IsPlainZero() {
			modes[far] = odd
		}
	default:
		// Tricomi's function is the one that does not grow exponentially (DLMF 13.2.42).
		half := a.Mul(scalar.Frac(-1, 2), d.alpha)
		modes[near] = d.combination(d.overGamma(d.halved(1, 1)), even,
			a.Product(scalar.Int(-2*side), a.Sqrt(half), d.overGamma(d.halved(0, 1))), odd)
		modes[near].tail[far] = a.Pow(half, d.halved(0, -1))
	}
	return modes
}

// layerAtZero solves to the leading order, by the product of the outer and the inner solution over their common part.
func (d *drift) layerAtZero() {
	a, t := d.a, d.Turning
	t.Stretch = d.s.Div(number.Int(2))
	d.Remainder = t.Stretch
	t.Factor, t.Argument = d.regularity, a.Div(d.u, d.power(t.Stretch))
	t.Drift, t.Potential = a.Mul(d.alpha, a.Symbol(d.W)), a.Mul(d.alpha, d.nu)
	if d.Eq.IsForced() {
		size := d.leading(d.f).Power.Add(d.s)
		t.Particular = d.particular(size.Add(d.s)).Truncate(a)
	}
	inner := d.innerModes()
	var forms [2][2]scalar.Scalar // of each mode at each end
	var germs [2][2][2]scalar.Scalar
	var right [2]scalar.Scalar
	var edge scalar.Scalar
	isFixed := !d.Eq.IsForced()
	for i, c := range d.Conditions {
		end := d.endOf(c)
		at := d.Ends[end]
		// The form that this condition must see, with the cost of a derivative.
		own, rate := d.outerForm(end), number.Rat{}
		for j, y := range inner {
			forms[j][end] = a.Product(y.tail[end], a.Pow(d.power(t.Stretch), d.nu), own)
			if d.isZero(at) {
				forms[j][end] = a.Subs(y.body, map[string]scalar.Scalar{d.W: a.Div(d.distance(), d.power(t.Stretch))})
			}
		}
		if d.isZero(at) {
			own, rate = forms[end][end], t.Stretch
		} else if d.sign < 0 {
			decay := a.Div(a.Neg(d.At(d.a0, at.Value)), d.power(d.s))
			edge = a.Apply("exp", a.Mul(decay, a.Sub(a.Symbol(d.X), at.Value)))
			own, rate, forms[end][end] = edge, d.s, edge
		}
		if d.misses(c, d.Germ(own, at), rate) {
			d.failDegenerate(c)
		}
		for j := range forms {
			germs[j][end] = d.Germ(forms[j][end], at)
		}
		data := append(seq.Map(d.applied(c, d.Germ(t.Particular, at)), a.Neg), c.Value)
		right[i] = a.Sum(data)
		isFixed = isFixed || d.isZero(at) == (d.sign < 0) && !d.cancels(data...)
	}
	if !isFixed && !d.nu.IsPlainZero() && d.signOf(d.nu) != -d.sign {
		work.Fail("the outer solution meets the conditions at the leading order, so the layer at %s depends on later "+
			"terms, which are not found through a turning point", d.where())
	}
	c, _ := d.constants(germs, right)
	t.Body = a.Dot(c[:], []scalar.Scalar{inner[0].body, inner[1].body})
	for end, at := range d.Ends {
		t.Near[end] = a.Add(t.Particular, a.Dot(c[:], []scalar.Scalar{forms[0][end], forms[1][end]}))
		if d.isZero(at) {
			continue
		}
		outer := t.Near[end]
		if d.sign < 0 {
			t.Edge = a.Mul(c[end], edge)
			outer = a.Sub(outer, t.Edge)
			d.addSite(Site{at.Value, d.s})
			decay := a.Apply("exp", a.Neg(a.Mul(d.At(d.a0, at.Value), a.Symbol(d.W))))
			t.inner[1-2*end] = a.Add(d.At(outer, at.Value), a.Mul(c[end], decay))
		}
		t.Outer = append(t.Outer, outer)
	}
	d.conclude(scalar.Int(1))
}

func (d *drift) isZero(at expand.Point) bool { return !at.Infinite && d.a.Same(at.Value, d.x0) }

// outerForm returns the solution of the reduced equation on the side of an end.
func (d *drift) outerForm(end int) scalar.Scalar {
	side := 2*end - 1
	a := d.beside(side)
	return a.Mul(d.regularity, a.Pow(a.Mul(scalar.Int(side), d.u), a.Neg(d.nu)))
}
