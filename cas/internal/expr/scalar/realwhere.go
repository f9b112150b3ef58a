package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// IsRealWhere reports whether x has the form of its conjugate, in a region where each real expression has
// the sign that is given for it, or 0 if that is not known. It assumes nothing else.
func (a *Algebra) IsRealWhere(x Scalar, sign func(Scalar) int) bool {
	// The normal form knows more relations, and will do if every radicand is positive.
	quiet, positive := a.Ordinary().Aside(), false
	work.Try(work.ErrUndecided, func() { positive = quiet.Im(x).IsPlainZero() })
	for _, p := range quiet.TakeAssumptions() {
		positive = positive && sign(p) > 0
	}
	if positive || x.IsPlain() {
		return positive
	}
	region := &Algebra{a.registry, &notes{}, manner{literal: true, guide: sign}}
	x = region.remake(a.Hold(x), (*Generator).isHeldConj, func(*Generator) *Algebra { return region })
	return region.Sub(x, region.Conj(x)).IsPlainZero()
}

// conjugateWhere returns the conjugate of a root or a function with cuts, by the signs of the guide.
func (a *Algebra) conjugateWhere(g *Generator) Scalar {
	self := a.Variable(g.Name)
	if g.Kind == KindRoot {
		return a.heldConj(g)
	}
	if !a.Sub(g.Arg, a.Conj(g.Arg)).IsPlainZero() {
		return a.rebuild(g, a.Conj)
	}
	if g.Kind != KindRadical && g.Function.Cuts != RealAxis {
		return self
	}
	singular := g.Arg
	if g.Kind == KindFunction {
		singular = g.Function.Singular(a, g.Arg)
	}
	switch sign := a.manner.guide(singular); {
	case sign > 0:
		return self
	case sign < 0 && g.Kind == KindRadical:
		return a.Mul(self, a.unity(number.Frac(-1, g.Index)))
	case sign < 0 && g.Kind == KindLog:
		return a.Sub(self, a.Product(Int(2), a.Pi(), a.I()))
	}
	return a.heldConj(g)
}
