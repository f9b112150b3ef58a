package branch

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Jumping returns a generator in f that is not proved to be continuous between the singular points, or nil.
func (l *Line) Jumping(f scalar.Scalar) *scalar.Generator {
	for _, g := range l.alg.Within(f) {
		if !g.Depends(l.x) || l.IsGiven(g) {
			continue
		}
		if g.Kind == scalar.KindIntegral {
			if h := l.Jumping(g.Path.Named(l.alg, l.x)[0]); h != nil {
				return h
			}
		} else if !l.isSteady(g) {
			return g
		}
	}
	return nil
}

// isSteady reports whether g is proved not to jump, if nothing within it does.
func (l *Line) isSteady(g *scalar.Generator) (steady bool) {
	if g.Kind == scalar.KindSymbol || g.Path != nil || g.Function != nil && g.Function.Cuts == scalar.NoCuts {
		return true
	}
	if known, ok := l.steady.Load(g); ok {
		return known.(bool)
	}
	a := l.alg
	work.Succeeds(func() {
		switch g.Kind {
		case scalar.KindRoot:
			steady = l.hasRealRoots(g)
		case scalar.KindRadical, scalar.KindLog:
			steady = l.staysOnOneSide(g.Arg)
		default:
			if g.Function.Cuts == scalar.Rays {
				return
			}
			// The cuts of the inverse tangent meet at infinity, so it also jumps at a pole of its argument.
			isPole := func(p scalar.Scalar) bool { return a.Depends(p, l.x) && !l.isSingular(p) && !l.neverVanishes(p) }
			steady = l.staysOnOneSide(g.Function.Singular(a, g.Arg)) &&
				(g.Function.Cuts != scalar.ImaginaryAxis || !slices.ContainsFunc(a.Provisos(a.Denom(g.Arg)), isPole))
		}
	})
	l.steady.Store(g, steady)
	return steady
}

// hasRealRoots reports whether a real polynomial has only real roots at the origin. They then keep their order
// until two of them meet.
func (l *Line) hasRealRoots(g *scalar.Generator) bool {
	a := l.alg
	for _, c := range g.Coeffs {
		if on, _ := l.onLine(c); !isEvidentlyReal(a, on) {
			return false
		}
	}
	if slices.Contains(l.real, g.Name) {
		return true
	}
	first := l.valueAt(a.FromCoeffs(g.Coeffs, unknown), l.Origin())
	isOpen := func(r scalar.Scalar) bool { return !isEvidentlyReal(a, r) }
	return !slices.ContainsFunc(a.Roots(first, unknown), isOpen)
}

func (l *Line) isSingular(factor scalar.Scalar) bool {
	return slices.ContainsFunc(l.singular(), func(p scalar.Scalar) bool { return l.alg.Same(p, factor) })
}

// onLine writes f in a real variable, which is the real part of x.
func (l *Line) onLine(f scalar.Scalar) (scalar.Scalar, string) {
	a := l.alg
	if !a.IsComplex(l.x) && a.MayBeReal(l.at.Value) {
		return f, l.x
	}
	const along = "the real part"
	return l.valueAt(f, a.Add(a.Symbol(along), a.Mul(a.I(), a.Im(l.at.Value)))), along
}

// mostSigns bounds the radicands of unknown sign for which every case is tried.
const mostSigns = 4

// staysOnOneSide reports whether u is proved not to reach the negative axis from below, unless through 0 or
// infinity. Each real radicand within it has its sign at the origin, or each sign in turn if that is not known.
func (l *Line) staysOnOneSide(u scalar.Scalar) bool {
	a := l.alg
	u, t := l.onLine(u)
	var negative, open []scalar.Scalar
	for _, g := range a.Within(u) {
		isSeen := func(r scalar.Scalar) bool { return a.Same(r, g.Arg) }
		if g.Kind != scalar.KindRadical || len(g.Symbols) == 0 || isNeverNegative(a, g.Arg) || !a.MayBeReal(g.Arg) ||
			slices.ContainsFunc(slices.Concat(negative, open), isSeen) {
			continue
		}
		sign := 0
		work.Succeeds(func() { sign = a.Sign(a.Subs(g.Arg, map[string]scalar.Scalar{t: a.Re(l.Origin())})) })
		if sign < 0 {
			negative = append(negative, g.Arg)
		} else if sign == 0 {
			open = append(open, g.Arg)
		}
	}
	if len(open) > mostSigns {
		return false
	}
	for signs := range 1 << len(open) {
		below := slices.Clone(negative)
		for i, r := range open {
			if signs>>i&1 == 1 {
				below = append(below, r)
			}
		}
		if !missesCut(a, withNegative(a, u, below), t) {
			return false
		}
	}
	return true
}

// withNegative writes u with positive radicands, where some of its own are negative.
func withNegative(a *scalar.Algebra, u scalar.Scalar, negative []scalar.Scalar) scalar.Scalar {
	if negative == nil {
		return u
	}
	inner := func(f scalar.Scalar) scalar.Scalar { return withNegative(a, f, negative) }
	return a.Replace(u, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind == scalar.KindSymbol || g.Path != nil || len(g.Symbols) == 0 {
			return scalar.Scalar{}, false
		}
		isArg := func(r scalar.Scalar) bool { return a.Same(r, g.Arg) }
		if g.Kind != scalar.KindRadical || !slices.ContainsFunc(negative, isArg) {
			return a.Rebuild(g, inner), true
		}
		power := number.Frac(1, g.Index)
		return a.Mul(a.PowRat(scalar.Int(-1), power), a.PowRat(a.Neg(inner(g.Arg)), power)), true
	})
}

// missesCut reports whether u is real, or is not negative wherever it is real. Its radicands are positive.
func missesCut(a *scalar.Algebra, u scalar.Scalar, t string) bool {
	// The parts of a complex root live in a field of much higher degree, where nothing would be decided.
	for _, g := range a.Within(u) {
		if g.Kind == scalar.KindRoot && g.Depends(t) && !a.Same(a.Conj(a.Variable(g.Name)), a.Variable(g.Name)) {
			return false
		}
	}
	height := a.Im(u)
	if !a.Depends(height, t) {
		return true
	}
	if re := a.Re(u); isNeverNegative(a, re) || a.PositiveAlong(re, wholeAxis(a, t)) {
		return true
	}
	_, factors := a.Factors(height)
	for _, f := range factors {
		if f.Exp < 0 || !a.Depends(f.Base, t) || keepsSign(a, f.Base, t) {
			continue
		}
		if !a.IsPolynomial(f.Base, t) {
			return false
		}
		for _, zero := range a.Roots(f.Base, t) {
			var there scalar.Scalar
			if !a.IsConstant(zero) || a.IsReal(zero) {
				work.Try(work.ErrDivisionByZero, func() { there = a.Subs(u, map[string]scalar.Scalar{t: zero}) })
			}
			if !isNeverNegative(a, there) {
				return false
			}
		}
	}
	return true
}

// wholeAxis is a path whose ends may be anywhere on the real axis.
func wholeAxis(a *scalar.Algebra, t string) *scalar.Path {
	return &scalar.Path{Var: t, From: a.Symbol("one end"), To: a.Symbol("the other end")}
}

// keepsSign reports whether a real f is proved to have one sign, as far as its radicands are positive.
func keepsSign(a *scalar.Algebra, f scalar.Scalar, t string) bool {
	names := f.Variables()
	if len(names) == 1 && a.Generator(names[0]).Kind == scalar.KindRadical && a.Same(f, a.Variable(names[0])) {
		return true
	}
	return isNeverNegative(a, f) || isNeverNegative(a, a.Neg(f)) || a.ApartAlong(f, wholeAxis(a, t))
}

func (l *Line) neverVanishes(f scalar.Scalar) bool {
	f, t := l.onLine(f)
	if len(l.alg.Symbols(f)) == 1 {
		return l.alg.ApartAlong(f, wholeAxis(l.alg, t))
	}
	num, _ := f.View()
	return num.Len() > 1 && isNeverNegative(l.alg, f)
}

func isNeverNegative(a *scalar.Algebra, f scalar.Scalar) bool {
	if a.IsConstant(f) {
		return a.IsReal(f) && a.Sign(f) >= 0
	}
	return a.Aside().IsNeverPositive(a.Neg(f))
}

// isEvidentlyReal reports whether f is real, with no assumption.
func isEvidentlyReal(a *scalar.Algebra, f scalar.Scalar) (isReal bool) {
	aside := a.Ordinary().Aside()
	work.Succeeds(func() { isReal = aside.IsReal(f) })
	return isReal && !slices.ContainsFunc(aside.TakeAssumptions(), func(p scalar.Scalar) bool {
		return a.FactSign(p) <= 0
	})
}
