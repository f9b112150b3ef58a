package scalar

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// exp returns exp(u) as a product with one generator for each term of u. What has no natural terms,
// such as 1/(x + 1) or sin(x), is kept whole, and relateExponentials finds its relations.
func (a *Algebra) exp(u Scalar) Scalar {
	if u.v == nil {
		return a.expOfTerm(u)
	}
	var factors []Scalar
	num, den := u.View()
	if monomials(den) {
		var whole []*poly.Poly
		for exps, c := range num.Terms() {
			b := poly.NewBuilder(num.Vars())
			b.Add(exps, c)
			if term := a.deflate(a.wrap(a.free.Over(b.Poly(), den))); a.HasExponential(term) {
				whole = append(whole, b.Poly())
			} else {
				factors = append(factors, a.expOfTerm(term))
			}
		}
		u = a.deflate(a.wrap(a.free.Over(poly.Sum(whole...), den)))
		return a.Product(append(factors, a.expOfTerm(u))...)
	}
	for _, g := range a.generatorsOf(u) {
		if c := a.wrap(a.free.Diff(*u.v, g.Name)); (g.Kind == KindPi || g.Kind >= KindLog) && a.isAlgebraicNumber(c) && !c.IsPlainZero() {
			part := a.Mul(c, a.Variable(g.Name))
			return a.Mul(a.exp(part), a.exp(a.Sub(u, part)))
		}
	}
	return a.expOfTerm(u)
}

// HasExponential reports whether a generator of x is an exponential.
func (a *Algebra) HasExponential(x Scalar) bool {
	return slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool { return g.Kind == KindExp })
}

func (a *Algebra) isAlgebraicNumber(x Scalar) bool {
	return !slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool { return !g.numeric })
}

// expOfTerm returns exp(u) as one generator or its inverse, unless it has a value without one.
func (a *Algebra) expOfTerm(u Scalar) Scalar {
	if u.IsPlainZero() {
		return Int(1)
	}
	if value, ok := a.expOfHalfTurns(u); ok {
		return value
	}
	num, _ := u.View()
	c, _ := num.Primitive()
	base := a.Div(u, FromRat(c))
	if g := a.asGenerator(base); g != nil && g.Kind == KindLog {
		if _, small := index(c); small {
			return a.PowRat(g.Arg, c)
		}
	}
	if slices.Contains(num.Vars(), nameI) && num.Len() == 1 {
		if value, ok := a.expOfAngle(a.Div(base, a.I()), c); ok {
			return value
		}
	}
	return a.PowInt(a.expAtom(base, c.Abs()), c.Sign())
}

// expOfAngle returns exp(I*c*angle), if that is algebraic.
func (a *Algebra) expOfAngle(angle Scalar, c number.Rat) (Scalar, bool) {
	g := a.asGenerator(angle)
	if g == nil {
		return Scalar{}, false
	}
	n, whole := c.Int()
	switch {
	case g.Kind == KindPi:
		return a.unity(c.Div(number.Int(2))), true
	case g.Function != nil && g.Function.Phase != nil && whole:
		return a.PowInt(g.Function.Phase(a, g.Arg), n), true
	}
	return Scalar{}, false
}

// expAtom returns the generator exp(scale*base), for a primitive base and a positive scale.
func (a *Algebra) expAtom(base Scalar, scale number.Rat) Scalar {
	family := "exp(" + base.key() + ")"
	return a.intern(family+scale.String(), Generator{
		Kind: KindExp, Function: FunctionNamed("exp"), Arg: a.Mul(base, FromRat(scale)), family: family, scale: scale,
	})
}

// log returns the principal logarithm. It takes apart what root does, under the same assumptions.
func (a *Algebra) log(x Scalar) Scalar {
	if a.mustHold(x) {
		return a.heldLog(x)
	}
	if a.IsZero(x) {
		work.FailAs(work.ErrDivisionByZero, "log(0) is not defined")
	}
	if x.v == nil {
		return a.logOfProduct(x.q, nil)
	}
	if rest, peeled := a.peel(x); len(peeled) > 0 {
		sum := a.log(rest)
		for _, p := range peeled {
			if g := a.generatorsOf(p.Base)[0]; g.Kind == KindExp {
				sum = a.Add(sum, a.Mul(g.Arg, Int(p.Exp)))
			} else {
				sum = a.Add(sum, a.Mul(a.log(g.Arg), Frac(p.Exp, g.Index)))
			}
		}
		return sum
	}
	switch constant := a.IsConstant(x); {
	case a.splittable(x):
		return a.logOfProduct(a.positiveFactors(x))
	case constant && !a.IsReal(x):
		return a.Dot([]Scalar{Frac(1, 2), a.I()}, []Scalar{a.log(a.squareModulus(x)), a.argument(x)})
	case constant && a.realSign(x) < 0 || !constant && a.evidentlyPositive(a.Neg(x)):
		a.AssumeReal(x)
		return a.Add(a.log(a.Neg(x)), a.log(Int(-1)))
	}
	content := FromRat(a.content(x))
	return a.Add(a.log(content), a.logAtom(a.Div(x, content), false))
}

func (a *Algebra) logOfProduct(unit number.Rat, powers []Power) Scalar {
	var logs, exps []Scalar
	for _, p := range append(a.primePowers(unit, 1), powers...) {
		logs, exps = append(logs, a.logAtom(p.Base, true)), append(exps, Int(p.Exp))
	}
	if unit.Sign() < 0 {
		logs, exps = append(logs, a.Pi()), append(exps, a.I())
	}
	return a.Dot(logs, exps)
}

func (a *Algebra) logAtom(x Scalar, splits bool) Scalar {
	return a.intern("log("+x.key()+")", Generator{Kind: KindLog, Function: FunctionNamed("log"), Arg: x, splits: splits})
}

// Arg returns the argument of x, in (-pi, pi]. If x has symbols, its real part is assumed positive.
func (a *Algebra) Arg(x Scalar) Scalar {
	switch {
	case a.mustHold(x):
		return a.Im(a.log(x))
	case a.IsZero(x):
		work.Fail("0 has no argument")
	case a.IsConstant(x):
		return a.argument(x)
	case a.IsZero(a.Re(x)):
		side := Int(cmp.Or(a.FactSign(a.Im(x)), 1))
		a.AssumePositive(a.Mul(side, a.Im(x)))
		return a.Product(side, a.Pi(), Frac(1, 2))
	case a.FactSign(a.Re(x)) < 0:
		// The argument is that of -x, and half a turn towards the side of the cut that x is on.
		side := Int(1)
		if im := a.Im(x); !a.IsZero(im) {
			side = Int(a.likelySign(im))
			a.AssumePositive(a.Mul(side, im))
		}
		return a.Add(a.Arg(a.Neg(x)), a.Mul(side, a.Pi()))
	}
	a.AssumePositive(a.Re(x))
	return a.atan(a.Div(a.Im(x), a.Re(x)))
}

// argument returns that of a nonzero number.
func (a *Algebra) argument(x Scalar) Scalar {
	if turns, ok := a.turns(x); ok {
		return a.Mul(a.Pi(), FromRat(turns.Add(turns)))
	}
	for _, g := range a.generatorsOf(x) {
		if e := a.soleExponent(x, g.Name); g.Kind == KindExp && e != 0 && !a.IsReal(g.Arg) {
			angle := a.Im(a.Add(a.Mul(g.Arg, Int(e)), a.log(a.Div(x, a.PowInt(a.Variable(g.Name), e)))))
			circle := a.Mul(Int(2), a.Pi())
			return a.Add(angle, a.Mul(circle, a.Floor(a.Sub(Frac(1, 2), a.Div(angle, circle)))))
		}
	}
	re, im := a.Re(x), a.Im(x)
	angle := a.atan(a.Div(im, re))
	if a.realSign(re) < 0 {
		return a.Add(angle, a.Mul(a.Pi(), Int(a.realSign(im))))
	}
	return angle
}
