package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// A singularEnd bounds an integrand at t = at + s*reach for 0 < s ≤ δ, where it may have no finite enclosure.
// It does so in an arithmetic of sizes, which keep the power of s apart.
type singularEnd struct {
	*quadrature
	at           Scalar
	highestOrder int // of a zero that was met

	// These are for one δ.
	stretch, box *site
	reach, delta ball.Complex
}

// A size says that a value lies in exp(growth) s^power factor, for every s in (0, δ].
type size struct {
	growth Scalar
	power  number.Rat
	factor ball.Complex
}

var noSize = size{factor: ball.Unbounded()}

// integral encloses that of the integrand by s, up to δ = 2^-depth.
func (e *singularEnd) integral(outer *site, reach ball.Complex, depth int) ball.Complex {
	c := outer.c
	e.reach, e.delta = reach, ball.Int(1).Scaled(-depth)
	t := c.AddProduct(outer.realistic(e.at), c.Between(ball.Complex{}, e.delta), reach)
	e.stretch = outer.siteAt(e.path.Var, t)
	e.box = e.stretch.within(outer, t, true)
	z := e.algebraic(e.scalar(e.path.Body[0]))
	power := z.power.Add(number.Int(1))
	if power.Sign() <= 0 {
		return ball.Unbounded()
	}
	return c.Div(c.Mul(z.factor, c.PowRat(e.delta, power)), c.Rat(power))
}

// scalar returns the size of x.
func (e *singularEnd) scalar(x Scalar) size {
	z := e.quotient(x.Form())
	for _, f := range e.stretch.otherForms(x) {
		if w := e.quotient(f); w.factor.IsFinite() && (!z.factor.IsFinite() || w.power.Cmp(z.power) > 0) {
			z = w
		}
	}
	if z.growth.IsPlainZero() && z.factor.IsFinite() && !z.factor.IsReal() {
		z.factor = e.stretch.onAxis(x, z.factor, func(y Scalar) bool {
			w := e.scalar(y)
			return w.growth.IsPlainZero() && w.factor.Re.Sign() > 0
		})
	}
	return z
}

func (e *singularEnd) quotient(f Form) size {
	z := e.polynomial(f.Num)
	for _, d := range f.Den {
		z = e.mul(z, e.polynomial(d.Base), -d.Exp)
	}
	return z
}

// mul returns z*w^n.
func (e *singularEnd) mul(z, w size, n int) size {
	a, c := e.a.Aside(), e.stretch.c
	growth := a.Add(z.growth, a.Mul(w.growth, Int(n)))
	return size{growth, z.power.Add(w.power.Mul(number.Int(n))), c.Mul(z.factor, c.PowInt(w.factor, n))}
}

func (e *singularEnd) polynomial(p *poly.Poly) size {
	x := e.a.FromPoly(p)
	direct := e.stretch.realistic(x)
	if direct.IsFinite() && !direct.HasZero() {
		return size{factor: direct}
	}
	if e.box.scalar(x).IsFinite() {
		return e.analytic(x)
	}
	// The terms with one power of a singular generator stay together, since they may cancel.
	i := slices.IndexFunc(p.Vars(), func(name string) bool { return !e.box.sample.variable(name).IsFinite() })
	if i < 0 {
		return size{factor: direct}
	}
	g := e.generator(e.a.Generator(p.Vars()[i]))
	var terms []size
	for n, coeff := range p.Coeffs(p.Vars()[i]) {
		switch {
		case coeff.IsZero():
		case n == 0:
			terms = append(terms, e.polynomial(coeff))
		default:
			terms = append(terms, e.mul(e.polynomial(coeff), g, n))
		}
	}
	return e.sum(terms)
}

// analytic returns the size of an analytic x by Taylor's theorem, from the order of its zero at the end.
func (e *singularEnd) analytic(x Scalar) size {
	type zero struct {
		order int
		term  Scalar // the derivative of that order, over its factorial
	}
	a, variable := e.a.Aside(), e.path.Var
	z := remembered(a, "zero of "+x.key()+" at "+e.at.key(), func() zero {
		z := zero{term: x}
		for vanishes := true; vanishes && z.order < 64; {
			vanishes = false
			work.Try(work.ErrDivisionByZero, func() {
				work.Try(work.ErrUndecided, func() {
					vanishes = a.Subs(z.term, map[string]Scalar{variable: e.at}).IsPlainZero()
				})
			})
			if vanishes {
				z = zero{z.order + 1, a.Div(a.Diff(z.term, variable), Int(z.order+1))}
			}
		}
		return z
	})
	if len(a.Symbols(x)) > 1 || !a.IsConstant(e.at) {
		// The substitution may have taken a sign for granted that these values of the symbols lack.
		for _, y := range remembered(a, "signs of "+x.key()+" at "+e.at.key(), func() []Scalar {
			aside := a.Aside()
			work.Try(work.ErrDivisionByZero, func() { aside.Subs(x, map[string]Scalar{variable: e.at}) })
			return aside.TakeAssumptions()
		}) {
			if e.stretch.scalar(y).Re.Sign() <= 0 {
				return size{factor: e.stretch.realistic(x)}
			}
		}
	}
	e.highestOrder = max(e.highestOrder, z.order)
	c := e.stretch.c
	return size{power: number.Int(z.order), factor: c.Mul(e.stretch.realistic(z.term), c.PowInt(e.reach, z.order))}
}

// sum takes out the growth of the term that outgrows the others, and then the lowest power.
func (e *singularEnd) sum(terms []size) size {
	if len(terms) == 1 {
		return terms[0]
	}
	over := func(z size, growth Scalar) size {
		return e.algebraic(e.mul(z, size{growth, number.Rat{}, ball.Int(1)}, -1))
	}
	lead := terms[0]
	for _, term := range terms[1:] {
		if z := over(term, lead.growth); !z.factor.IsFinite() || z.power.Cmp(lead.power) < 0 && e.isPower(lead, term) {
			lead = term
		}
	}
	total := size{growth: lead.growth}
	for i := range terms {
		terms[i] = over(terms[i], total.growth)
		if i == 0 || terms[i].power.Cmp(total.power) < 0 {
			total.power = terms[i].power
		}
	}
	for _, term := range terms {
		total.factor = e.stretch.c.Add(total.factor,
			e.bounded(size{power: term.power.Sub(total.power), factor: term.factor}))
	}
	return total
}

// bounded encloses a value of the size z.
func (e *singularEnd) bounded(z size) ball.Complex {
	c := e.stretch.c
	switch z = e.algebraic(z); z.power.Sign() {
	case 0:
		return z.factor
	case 1:
		return c.Mul(z.factor, c.Between(ball.Complex{}, c.PowRat(e.delta, z.power)))
	}
	return ball.Unbounded()
}

// algebraic returns z without its growth, if that is bounded or decays.
func (e *singularEnd) algebraic(z size) size {
	if z.growth.IsPlainZero() {
		return z
	}
	if z = e.withoutPowers(z); z.growth.IsPlainZero() {
		return z
	}
	c, exponent := e.stretch.c, e.algebraic(e.scalar(z.growth))
	switch {
	case exponent.power.Sign() >= 0:
		return size{power: z.power, factor: c.Mul(z.factor, c.Exp(e.bounded(exponent)))}
	case exponent.factor.Re.IsZero():
		return size{power: z.power, factor: ball.Disc(z.factor)}
	case exponent.factor.Re.Sign() >= 0:
		return noSize
	}
	// With u = k s^-β, the product s^-n exp(-u) grows with s while βu > n, so it is largest at δ.
	n := z.power.Abs().Add(number.Int(1))
	u := c.Mul(ball.Complex{Re: exponent.factor.Re}.Neg(), c.PowRat(e.delta, exponent.power))
	if c.Add(c.Mul(u, c.Rat(exponent.power)), c.Rat(n)).Re.Sign() >= 0 {
		return noSize
	}
	largest := c.Mul(c.Exp(u.Neg()), c.PowRat(e.delta, n.Neg()))
	factor := ball.Disc(c.Mul(z.factor, largest))
	if z.factor.IsReal() && exponent.factor.IsReal() {
		factor.Im = ball.Real{}
	}
	return size{power: z.power.Add(n), factor: factor}
}

// isPower reports whether the growths of two sizes differ only by powers, whose exponents are not rational.
func (e *singularEnd) isPower(z, w size) bool {
	a := e.a.Aside()
	_, rest := a.SplitExponent(a.Sub(z.growth, w.growth))
	return rest.IsPlainZero()
}

// withoutPowers takes each power u^c out of the growth of z. If u is s^p times a factor, s^(p c) is s^q, for a rational
// q just below the real part of p c, times a number of modulus at most 1.
func (e *singularEnd) withoutPowers(z size) size {
	a, c := e.a.Aside(), e.stretch.c
	powers, _ := a.SplitExponent(z.growth)
	for _, p := range powers {
		if !p.Log.Depends(e.path.Var) || a.Depends(p.Exponent, e.path.Var) {
			continue
		}
		base, exponent := e.algebraic(e.scalar(p.Log.Arg)), e.stretch.realistic(p.Exponent)
		lo, _, ok := c.Mul(exponent, c.Rat(base.power)).Re.Bounds(a.meter)
		if !ok {
			return noSize
		}
		z.growth = a.Sub(z.growth, a.Mul(p.Exponent, a.Variable(p.Log.Name)))
		z.power = z.power.Add(lo.Mul(number.Int(256)).Floor().Div(number.Int(256)))
		z.factor = c.Mul(z.factor, c.Exp(c.Mul(exponent, c.Log(base.factor))))
		switch {
		case base.power.IsZero():
		case exponent.IsReal():
			z.factor = c.Mul(z.factor, c.Between(ball.Complex{}, ball.Int(1)))
		default:
			z.factor = ball.Disc(z.factor)
		}
	}
	return z
}

// logPower is the power of s that a logarithm is charged: s^η |log s| ≤ 1/η on (0, 1].
const logPower = 16

// logarithm returns the size of that of a value without growth.
func (e *singularEnd) logarithm(z size) size {
	c := e.stretch.c
	if z.power.IsZero() {
		return size{factor: c.Log(z.factor)}
	}
	logarithm := c.Between(ball.Complex{}, c.Rat(z.power.Mul(number.Int(-logPower))))
	rest := e.bounded(size{power: number.Frac(1, logPower), factor: c.Log(z.factor)})
	return size{power: number.Frac(-1, logPower), factor: c.Add(logarithm, rest)}
}

// generator returns the size of a generator.
func (e *singularEnd) generator(g *Generator) size {
	c, self := e.stretch.c, e.a.Variable(g.Name)
	if g.Kind == KindSymbol && g.Name == e.path.Var {
		return e.polynomial(poly.Var(g.Name))
	}
	if z, ok := e.unboundedAtZero(g); ok {
		return z
	}
	if !g.Depends(e.path.Var) || g.Path != nil || g.Kind == KindRoot {
		return size{factor: e.stretch.scalar(self)}
	}
	if g.Kind == KindExp {
		return size{growth: g.Arg, factor: ball.Int(1)}
	}
	if z, ok := e.vanishing(g); ok {
		return z
	}
	z := e.scalar(g.Arg)
	if !z.growth.IsPlainZero() && (g.Kind == KindRadical || g.Kind == KindAbs) && e.scalar(z.growth).factor.IsReal() {
		n := max(g.Index, 1)
		return size{e.a.Aside().Div(z.growth, Int(n)), z.power.Div(number.Int(n)), e.stretch.principal(g, z.factor)}
	}
	if g.Kind == KindLog && !z.growth.IsPlainZero() {
		if growth := e.scalar(z.growth); growth.factor.IsReal() {
			return e.sum([]size{growth, e.logarithm(size{power: z.power, factor: z.factor})})
		}
	}
	// Since s is positive, its power leaves a root, a modulus or a logarithm as it is.
	switch z = e.algebraic(z); {
	case g.Kind == KindRadical || g.Kind == KindAbs:
		return size{power: z.power.Div(number.Int(max(g.Index, 1))), factor: e.stretch.principal(g, z.factor)}
	case g.Kind == KindLog && !z.power.IsZero():
		return e.logarithm(z)
	case g.Function == FunctionNamed("atan") && z.power.Sign() < 0 && z.factor.IsReal():
		return size{factor: c.Between(ball.Int(-2), ball.Int(2))}
	}
	return size{factor: e.stretch.principal(g, e.bounded(z))}
}

// vanishing returns the size of a function that decays at the end, or is bounded though its argument is not.
func (e *singularEnd) vanishing(g *Generator) (size, bool) {
	a, c, one := e.a.Aside(), e.stretch.c, ball.Int(1)
	if g.Kind == KindLog { // log(1 + v) is v times a mean of 1/(1 + v)
		v := e.scalar(a.Sub(g.Arg, Int(1)))
		v.factor = c.Div(v.factor, c.Add(one, c.Between(ball.Complex{}, e.bounded(v))))
		return v, !v.growth.IsPlainZero() && v.factor.IsFinite()
	}
	if g.Kind != KindFunction || !g.Function.Special || g.ParamsDepend(e.path.Var) {
		return noSize, false
	}
	// The bounds are for a real argument x with |x| ≥ 1, and a real order.
	x := e.algebraic(e.scalar(g.Arg))
	inverse := e.bounded(size{power: x.power.Neg(), factor: c.Inv(x.factor)})
	order := e.stretch.all(g.Function.Params)
	if x.power.Sign() >= 0 || !inverse.IsReal() || c.Sub(one, c.Abs(inverse)).Re.Sign() <= 0 ||
		len(order) > 0 && !order[0].IsReal() {
		return noSize, false
	}
	unit, positive := c.Between(one.Neg(), one), x.factor.Re.Sign() > 0
	isWhole := slices.ContainsFunc(g.Function.Params, func(p Scalar) bool { _, ok := p.Int(); return ok })
	switch name := g.Function.Name; {
	case name == "erf", name == "bessel_j" && (isWhole || positive && order[0].Re.Sign() > 0):
		return size{factor: unit}, true
	case name == "erfc" && positive:
		return size{growth: a.Neg(a.Mul(g.Arg, g.Arg)), factor: unit}, true
	case name == "erfc":
		return size{factor: c.Between(one, ball.Int(2))}, true
	case name == "bessel_k" && positive: // exp(x) K(x) decreases
		return size{growth: a.Neg(g.Arg), factor: c.Mul(unit, c.Mul(c.Exp(one), e.stretch.principal(g, one)))}, true
	case (name == "airy_ai" || name == "airy_ai_prime") && positive:
		return size{growth: a.Neg(g.Arg), factor: unit}, true
	case name == "expint_ei" && !positive:
		return size{growth: g.Arg, factor: unit}, true
	}
	return noSize, false
}
