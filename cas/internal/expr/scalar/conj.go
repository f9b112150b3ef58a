package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// Conj returns the complex conjugate. A real expression under a root or a logarithm is taken to be
// positive.
func (a *Algebra) Conj(x Scalar) Scalar { return a.mapGenerators(x, a.conjugate) }

// conjugate returns the conjugate of g, or false if g is real.
func (a *Algebra) conjugate(g *Generator) (Scalar, bool) {
	switch g.Kind {
	case KindSymbol:
		if !a.IsComplex(g.Name) {
			a.noteTacit(TacitNote{SelfConjugate, a.Symbol(g.Name)})
			return Scalar{}, false
		}
		name := "conj(" + g.Name + ")"
		return a.intern(name, Generator{
			Kind: KindConj, Function: FunctionNamed("conj"), Arg: a.Symbol(g.Name),
			family: string(mark) + name, scale: number.Int(1),
		}), true
	case KindConj:
		return g.Arg, true
	case KindI:
		return a.Neg(a.I()), true
	case KindUnity:
		return a.unity(g.Arg.q.Neg()), true
	case KindIntegral:
		return a.conjugateIntegral(g), true
	case KindPi, KindCosine, KindAbs:
		return Scalar{}, false
	case KindExp:
		return a.exp(a.Conj(g.Arg)), true
	}
	switch {
	case g.isSpecial():
		return a.conjugateSpecial(g), true
	case g.isGeneric():
		return a.conjugateGeneric(g), true
	case g.isContinued():
		return a.conjugateSolution(g)
	case a.manner.literal && a.manner.guide != nil && len(g.Symbols) > 0 && !g.isHeldConj():
		return a.conjugateWhere(g), true
	case g.isHeldConj() || a.manner.literal && len(g.Symbols) > 0:
		return a.heldConj(g), true
	case g.Path != nil:
		return a.conjugateContinued(g), true
	case g.Kind == KindRoot:
		return a.conjugateRoot(g), true
	case !a.IsReal(g.Arg):
		// The function commutes with conjugation, except on its cuts.
		if g.Kind == KindRadical {
			a.AssumeOffCut(g.Arg)
		} else if g.Function.Cuts != NoCuts {
			a.AssumeOffCut(g.Function.Singular(a, g.Arg))
		}
		return a.rebuild(g, a.Conj), true
	}
	// The value at a real argument is real, unless that is on a cut.
	switch {
	case g.Kind == KindRadical && a.FactSign(g.Arg) < 0, g.Kind == KindLog && a.FactSign(g.Arg) < 0:
		return a.Conj(a.rebuild(g, func(x Scalar) Scalar { return x })), true // it is older than the facts
	case g.Kind == KindRadical:
		a.assumeNonnegative(g.Arg)
	case g.Function.Cuts == RealAxis:
		a.AssumePositive(g.Function.Singular(a, g.Arg))
	}
	return Scalar{}, false
}

// Re returns the real part.
func (a *Algebra) Re(x Scalar) Scalar {
	for _, g := range a.generatorsOf(x) {
		if g.Kind == KindUnity {
			return a.reByCosines(x, g)
		}
	}
	return a.Mul(a.Add(x, a.Conj(x)), Frac(1, 2))
}

// reByCosines writes the real part of a polynomial in a root of unity with real generators.
func (a *Algebra) reByCosines(x Scalar, g *Generator) Scalar {
	var parts, waves []Scalar
	for k, c := range a.coeffsIn(x, g.Name) {
		if !c.IsPlainZero() {
			turns := g.Arg.q.Mul(number.Int(k))
			parts = append(parts, a.Re(c), a.Im(c))
			waves = append(waves, a.cosine(turns), a.cosine(turns.Add(number.Frac(1, 4))))
		}
	}
	return a.Dot(parts, waves)
}

// Im returns the imaginary part.
func (a *Algebra) Im(x Scalar) Scalar { return a.Re(a.Mul(x, a.Neg(a.I()))) }

// Abs returns the absolute value. It takes no sign for granted: abs(a) stays as it is.
func (a *Algebra) Abs(x Scalar) Scalar {
	switch {
	case x.v == nil:
		return FromRat(x.q.Abs())
	case a.mustHold(x):
		return a.heldAbs(x)
	case !a.IsReal(x):
		return a.modulusOfComplex(x)
	case a.IsConstant(x):
		return a.Mul(x, Int(a.realSign(x)))
	case a.FactSign(x) != 0:
		return a.Mul(x, Int(a.provedSign(x)))
	case a.holds(x, (*Generator).isParity) && a.Same(a.Mul(x, x), Int(1)):
		return Int(1)
	}
	num, _ := x.View()
	content, _ := num.Primitive()
	if a.holds(x, func(g *Generator) bool { return g.Kind == KindExp }) && !a.evidentlyPositive(a.Div(x, FromRat(content))) {
		return a.absAtom(a.Mul(x, Int(content.Sign()))) // a cosine has no real factors
	}
	unit, powers := a.formFactors(x)
	result := []Scalar{FromRat(unit.Abs())}
	for _, p := range powers {
		switch {
		case a.IsConstant(p.Base) || !a.IsReal(p.Base):
			p.Base = a.Abs(p.Base)
		case !a.evidentlyPositive(p.Base):
			p.Base = a.absOfFactor(p.Base)
		}
		result = append(result, a.PowInt(p.Base, p.Exp))
	}
	return a.Product(result...)
}

func (a *Algebra) absOfFactor(x Scalar) Scalar {
	if sign := a.provedSign(x); sign != 0 {
		return a.Mul(x, Int(sign))
	}
	return a.absAtom(x)
}

func (a *Algebra) squareModulus(x Scalar) Scalar { return a.Mul(x, a.Conj(x)) }

// modulusOfComplex takes the square root of x*conj(x), with absolute values for its square factors.
func (a *Algebra) modulusOfComplex(x Scalar) Scalar {
	if _, den := a.readable(x); !a.IsConstant(x) && len(den) > 0 {
		if below := a.Denom(x); !a.IsConstant(below) && !a.holds(x, func(g *Generator) bool { return g.role == general || g.Kind == KindAbs }) {
			return a.Div(a.Abs(a.Mul(x, below)), a.Abs(below))
		}
	}
	aside := a.Aside()
	root := aside.Sqrt(a.squareModulus(x))
	if len(aside.TakeAssumptions()) == 0 {
		return root
	}
	return aside.Abs(root)
}

func (a *Algebra) absAtom(x Scalar) Scalar {
	return a.intern("abs("+x.key()+")", Generator{Kind: KindAbs, Function: FunctionNamed("abs"), Arg: x, role: modulus})
}
