package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// generalRoot is root where theory does not say that the result is new. Its tower finds out.
func (a *Algebra) generalRoot(x Scalar, n int) Scalar {
	a.IsZero(x) // fails if x may be zero
	if a.IsConstant(x) {
		if turns, ok := a.turns(x); ok && !turns.IsZero() {
			return a.Mul(a.unity(turns.Div(number.Int(n))), a.root(a.Mul(x, a.unity(turns.Neg())), n))
		}
		if root, ok := a.denest(x, n); ok {
			return root
		}
	} else if a.evidentlyPositive(a.Neg(x)) {
		a.AssumeReal(x)
		return a.Mul(a.unity(number.Frac(1, 2*n)), a.root(a.Neg(x), n))
	} else if part, ok := a.numberFactor(x); ok {
		return a.Mul(a.root(part, n), a.root(a.Div(x, part), n))
	} else if base, ok := a.powerFactor(x, n); ok {
		return a.Mul(base, a.root(a.Div(x, a.PowInt(base, n)), n))
	}
	content := a.content(x)
	r := a.radical(a.Div(x, FromRat(content)), n, general)
	return a.Mul(a.rationalRoot(content, n), a.settled(r))
}

// numberFactor finds an irrational algebraic number c such that x/c is splittable. Unless c is
// positive it assumes that x/c is, as in sqrt(I*w).
func (a *Algebra) numberFactor(x Scalar) (c Scalar, ok bool) {
	num, _ := x.View()
	numeric := func(name string) bool { return a.Generator(name).numeric }
	first, _ := a.separate(splitByOthers(num, numeric)[0], numeric)
	if c = a.FromPoly(first); c.v == nil {
		return c, false
	}
	rest := a.Div(x, c)
	switch {
	case !a.splittable(rest):
		return c, false
	case a.IsReal(c):
		return a.Abs(c), true
	}
	sign := Int(a.likelySign(rest))
	if ok = a.evidentlyReal(rest); ok {
		a.AssumePositive(a.Mul(rest, sign))
	}
	return a.Mul(c, sign), ok
}

// powerFactor finds a real expression whose n-th power is a factor of x, and assumes it positive.
// It does not halve an angle to find one in the numerator, so sqrt(1 - cos(t)) holds for every t.
func (a *Algebra) powerFactor(x Scalar, n int) (Scalar, bool) {
	if x.Size() > SearchSize/4 {
		return Scalar{}, false
	}
	_, powers := a.Aside().Factors(x)
	for _, p := range powers {
		if p.Exp/n == 0 || !a.evidentlyReal(p.Base) || p.Exp > 0 && a.halvesAngle(p.Base, x) {
			continue
		}
		base := a.Mul(p.Base, Int(a.likelySign(p.Base)))
		if a.HasExponential(base) {
			base = a.Div(base, FromRat(a.signedContent(base)))
		}
		a.assumeNonnegative(base)
		return a.PowInt(base, p.Exp/n), true
	}
	return Scalar{}, false
}

// halvesAngle reports whether y holds an exponential whose argument is half of a whole one in x.
func (a *Algebra) halvesAngle(y, x Scalar) bool {
	return slices.ContainsFunc(a.generatorsOf(y), func(g *Generator) bool {
		return g.Kind == KindExp && !g.scale.IsInt() && !slices.Contains(x.Variables(), g.Name)
	})
}

// settled returns a new generator in the normal form of its own tower, which may not need it.
func (a *Algebra) settled(x Scalar) Scalar {
	t := a.join(x)
	return t.scalar(t.lift(x))
}

// denest finds sqrt(p + t) = ±sqrt((p + d)/2) ± sqrt((p - d)/2), where p, t^2 and d = sqrt(p^2 - t^2)
// are rational.
func (a *Algebra) denest(x Scalar, n int) (Scalar, bool) {
	num, den := x.View()
	if n != 2 || num.Len() != 2 || len(den) > 0 {
		return Scalar{}, false
	}
	p := FromRat(num.ConstantTerm())
	t := a.Sub(x, p)
	norm := a.Sub(a.Mul(p, p), a.Mul(t, t))
	if norm.v != nil {
		return Scalar{}, false
	}
	d := a.Sqrt(norm)
	if d.v != nil {
		return Scalar{}, false
	}
	u, v := a.Sqrt(a.Mul(a.Add(p, d), Frac(1, 2))), a.Sqrt(a.Mul(a.Sub(p, d), Frac(1, 2)))
	root := a.Add(u, v)
	// The square may be written in other radicals than x is, so their forms do not decide.
	if !a.Equal(a.Mul(root, root), x) {
		root = a.Sub(u, v)
	}
	// x is not a negative real, so its roots are off the imaginary axis.
	return a.Mul(root, Int(a.realSign(a.Re(root)))), true
}
