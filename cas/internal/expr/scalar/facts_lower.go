package scalar

import (
	"iter"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

// A lowering writes scalars as rational functions of real variables. A value of a function becomes one new
// variable, or two if it may be complex, with the polynomial conditions that it is known to meet. Any real
// values of the symbols then give a solution of the conditions, so what they imply is true.
type lowering struct {
	Knowledge
	conditions []inequality.Condition
	images     map[*Generator]Scalar
	fresh      int
	// A wave exp(I*t) is (1 + I*u)/(1 - I*u) with u = tan(t/2), unless it is -1. Bit i of halfTurns says that
	// the i-th wave is -1.
	waves, halfTurns int
}

// mostWaves is the number of waves beyond which each is only known to be some complex number.
const mostWaves = 3

// A lowered scalar is (re + I*im)/den.
type lowered struct {
	re, im *poly.Poly
	den    []factor.Power
	// removable says that den may vanish where the scalar is defined, as it can beside a radical.
	removable bool
}

// lowerings yields x in lowerings that together cover all values of its symbols.
func (k Knowledge) lowerings(x Scalar) iter.Seq2[*lowering, lowered] {
	return func(yield func(*lowering, lowered) bool) {
		for halfTurns, count := 0, 1; halfTurns < count; halfTurns++ {
			l := k.lower(k.a.Symbols(x), halfTurns)
			z, defined := l.tryScalar(x)
			count = max(count, 1<<l.waves)
			if defined && !yield(l, z) {
				return
			}
		}
	}
}

// lower starts from the conditions that bear on some symbols. The plain ones come first, since they may show
// that a function in another is real.
func (k Knowledge) lower(symbols []string, halfTurns int) *lowering {
	l := &lowering{Knowledge: k, images: map[*Generator]Scalar{}, halfTurns: halfTurns}
	var plain, others []Condition
	near, _ := k.a.related(k.conditions, symbols)
	for _, c := range near {
		switch {
		case c.Expr.IsPlain():
			plain = append(plain, c)
		case !k.a.holds(c.Expr, func(g *Generator) bool { return g.Kind == KindExp && mentionsI(g.Arg) }):
			others = append(others, c)
		}
	}
	for _, c := range append(plain, others...) {
		if z, defined := l.tryScalar(c.Expr); defined && !z.removable {
			l.require(z, c.Signs)
		}
	}
	return l
}

func mentionsI(x Scalar) bool { return slices.Contains(x.Variables(), nameI) }

// require adds a condition. One that gives an order also says that z is real.
func (l *lowering) require(z lowered, signs inequality.Signs) {
	p, m := z.re, l.a.meter
	if signs == inequality.Nonzero && !z.im.IsZero() {
		p, signs = poly.Add(poly.Pow(m, z.re, 2), poly.Pow(m, z.im, 2)), inequality.Positive
	} else {
		l.add(z.im, inequality.Zero)
	}
	for _, d := range z.den {
		l.add(d.Base, inequality.Nonzero)
		p = poly.Mul(m, p, poly.Pow(m, d.Base, d.Exp%2))
	}
	l.add(l.tightened(p, signs))
}

func (l *lowering) add(p *poly.Poly, signs inequality.Signs) {
	if !p.IsZero() || signs&inequality.Zero == 0 {
		l.conditions = append(l.conditions, inequality.Condition{P: p, Signs: signs})
	}
}

// signs returns those of a real z.
func (l *lowering) signs(z lowered) inequality.Signs {
	signs := l.polynomialSigns(z.re)
	for _, d := range z.den {
		if signs == inequality.Any {
			break
		}
		below := l.polynomialSigns(d.Base)
		if z.removable && below&inequality.Zero != 0 {
			return inequality.Any
		}
		signs = signs.Times(below.Pow(-d.Exp))
	}
	return signs
}

func (l *lowering) polynomialSigns(p *poly.Poly) inequality.Signs {
	signs := inequality.SignsOf(l.a.meter, p, l.conditions)
	if signs&inequality.Zero != 0 && l.hasNoWholeRoot(p) {
		signs &^= inequality.Zero
	}
	return signs
}

func (l *lowering) mayVanish(z lowered) bool {
	vanishes := func(p *poly.Poly) bool { return l.polynomialSigns(p)&inequality.Zero != 0 }
	switch {
	case z.removable && slices.ContainsFunc(z.den, func(d factor.Power) bool { return vanishes(d.Base) }):
		return true
	case !vanishes(z.re) || !vanishes(z.im):
		return false
	case z.im.IsZero() || z.re.IsZero():
		return true
	}
	both := []inequality.Condition{{P: z.re, Signs: inequality.Zero}, {P: z.im, Signs: inequality.Zero}}
	return inequality.Possible(l.a.meter, slices.Concat(l.conditions, both))
}

// tryScalar reports false if x has a pole wherever its waves are as this lowering has them.
func (l *lowering) tryScalar(x Scalar) (z lowered, defined bool) {
	defined = work.Try(work.ErrDivisionByZero, func() { z = l.scalar(x) })
	return z, defined
}

func (l *lowering) scalar(x Scalar) lowered {
	if num, den := x.View(); x.IsPlain() && !slices.ContainsFunc(x.Variables(), l.a.IsComplex) {
		return lowered{re: num, im: poly.Const(number.Rat{}), den: den}
	}
	num, den := l.a.mapGenerators(x, func(g *Generator) (Scalar, bool) {
		if _, done := l.images[g]; !done {
			l.images[g] = l.image(g)
		}
		return l.images[g], true
	}).View()
	_, below := x.View()
	algebraic := l.a.holds(x, func(g *Generator) bool { return g.IsAlgebraic() && g.role != modulus && !g.numeric })
	return lowered{num.Coeff(nameI, 0), num.Coeff(nameI, 1), den, algebraic && len(below) > 0}
}

// variable returns a new real variable with one of some signs.
func (l *lowering) variable(signs inequality.Signs) Scalar {
	l.fresh++
	v := l.a.Symbol("value " + strconv.Itoa(l.fresh))
	l.bound(v, signs)
	return v
}

func (l *lowering) bound(x Scalar, signs inequality.Signs) {
	if signs != inequality.Any {
		l.require(l.scalar(x), signs)
	}
}

func (l *lowering) complexOf(re, im Scalar) Scalar { return l.a.Add(re, l.a.Mul(l.a.I(), im)) }

func (l *lowering) image(g *Generator) Scalar {
	a := l.a
	switch {
	case g.Kind == KindI || g.Kind == KindSymbol && !a.IsComplex(g.Name):
		return a.Variable(g.Name)
	case g.Kind == KindSymbol:
		return l.complexOf(a.Symbol(g.Name+" re"), a.Symbol(imaginaryPart(g.Name)))
	case g.Kind == KindConj:
		return l.complexOf(a.Symbol(g.Symbols[0]+" re"), a.Neg(a.Symbol(imaginaryPart(g.Symbols[0]))))
	case len(g.Symbols) == 0:
		return l.number(a.Variable(g.Name))
	case g.isParity():
		v := l.variable(inequality.Nonzero)
		l.bound(a.Sub(a.Mul(v, v), Int(1)), inequality.Zero)
		return v
	}
	if v, ok := l.function(g); ok {
		return v
	}
	re := inequality.Any
	if g.Kind == KindRadical { // a principal root lies to the right
		re = inequality.Nonnegative
	}
	v := l.complexOf(l.variable(re), l.variable(inequality.Any))
	if g.isSpecial() && g.Function.Name == "gamma" {
		l.bound(v, inequality.Nonzero)
	}
	return v
}

// number returns variables that are held close to the parts of x.
func (l *lowering) number(x Scalar) Scalar {
	a, z := l.a, l.a.Ball(x, 64)
	part := func(r ball.Real) Scalar {
		lo, hi, ok := r.Bounds(a.meter)
		if ok && lo.Equal(hi) {
			return FromRat(lo)
		}
		v := l.variable(inequality.Any)
		if ok {
			margin := hi.Sub(lo)
			l.bound(a.Sub(v, FromRat(lo.Sub(margin))), inequality.Positive)
			l.bound(a.Sub(v, FromRat(hi.Add(margin))), inequality.Negative)
		}
		return v
	}
	return l.complexOf(part(z.Re), part(z.Im))
}

// function returns the image of a value that is known to be real, or to be a wave.
func (l *lowering) function(g *Generator) (v Scalar, ok bool) {
	if g.Kind != KindRadical && g.Function == nil {
		return v, false
	}
	a := l.a
	z, defined := l.tryScalar(g.Arg)
	if !defined || z.removable {
		return v, false
	}
	// Both parts are in the variables of the lowering, so arithmetic on them meets no generator.
	re, im := a.wrap(a.free.Over(z.re, z.den)), a.wrap(a.free.Over(z.im, z.den))
	signs := func(x Scalar) inequality.Signs { return l.signs(l.scalar(x)) }
	if g.Kind == KindExp && re.IsPlainZero() && l.waves < mostWaves {
		return l.wave(im, signs), true
	}
	if !im.IsPlainZero() {
		return v, false
	}
	switch {
	case g.Kind == KindAbs:
		v = l.variable(signs(re).Pow(2))
		l.bound(a.Sub(a.Mul(v, v), a.Mul(re, re)), inequality.Zero)
	case g.Kind == KindRadical && signs(re).Within(inequality.Nonnegative):
		v = l.variable(signs(re))
		l.bound(a.Sub(a.PowInt(v, g.Index), re), inequality.Zero)
	case g.Kind == KindExp:
		v = l.variable(inequality.Positive)
		l.bound(a.Sub(v, Int(1)), signs(re))
	case g.Kind == KindLog && signs(re).Within(inequality.Nonnegative):
		v = l.variable(signs(a.Sub(re, Int(1))))
	case g.Kind == KindFunction && g.Function.Name == "atan":
		v = l.variable(signs(re))
	case g.isSpecial() || g.isGeneric():
		return l.realSpecial(g.Function, re)
	default:
		return v, false
	}
	return v, true
}

// wave returns the image of exp(I*angle). Between -pi and pi, the tangent of half the angle grows with it.
func (l *lowering) wave(angle Scalar, signs func(Scalar) inequality.Signs) Scalar {
	a, halfTurn := l.a, l.halfTurns>>l.waves&1 == 1
	l.waves++
	beyond := func(n, d int) Scalar { return a.Sub(angle, a.Mul(a.Pi(), Frac(n, d))) }
	inside := signs(beyond(-1, 1)) == inequality.Positive && signs(beyond(1, 1)) == inequality.Negative
	if halfTurn && !inside {
		return Int(-1)
	}
	u := l.variable(inequality.Any)
	for quarter := -1; inside && quarter <= 1; quarter++ {
		l.bound(a.Sub(u, Int(quarter)), signs(beyond(quarter, 2)))
	}
	return a.Div(l.complexOf(Int(1), u), l.complexOf(Int(1), a.Neg(u)))
}

// wholePart writes a polynomial in integers as unit*(q + c), where q has whole values and no constant term.
func (l *lowering) wholePart(p *poly.Poly) (unit number.Rat, q *poly.Poly, c number.Rat, ok bool) {
	if len(p.Vars()) == 0 || slices.ContainsFunc(p.Vars(), func(v string) bool { return !l.facts.IsInteger(v) }) {
		return unit, nil, c, false
	}
	c = p.ConstantTerm()
	unit, q = poly.Sub(p, poly.Const(c)).Primitive()
	return unit, q, c.Div(unit), true
}

// tightened rounds a bound on integers: n > 0 is n >= 1.
func (l *lowering) tightened(p *poly.Poly, signs inequality.Signs) (*poly.Poly, inequality.Signs) {
	unit, q, c, ok := l.wholePart(p)
	if !ok || signs == inequality.Nonzero || signs == inequality.Zero {
		return p, signs
	}
	if signs.Times(inequality.Of(unit.Sign())).Within(inequality.Nonpositive) {
		q, c = poly.Neg(q), c.Neg()
	}
	if c.IsInt() && signs&inequality.Zero == 0 {
		c = c.Sub(number.Int(1))
	}
	return poly.Add(q, poly.Const(c.Floor())), inequality.Nonnegative
}

// hasNoWholeRoot reports whether p is a polynomial in integers that plainly has no root, as 2*n + 1 or n^2 - 2.
func (l *lowering) hasNoWholeRoot(p *poly.Poly) bool {
	if _, _, _, ok := l.wholePart(p); !ok {
		return false
	}
	_, factors := factor.Complete(l.a.meter, p)
	return !slices.ContainsFunc(factors, func(f factor.Power) bool {
		_, _, c, _ := l.wholePart(f.Base)
		return c.IsInt() && (len(f.Base.Vars()) > 1 || f.Base.TotalDegree() == 1)
	})
}
