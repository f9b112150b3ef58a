// Package branch continues roots and logarithms along a line that is parallel to the real axis.
//
// A principal value jumps where its argument crosses a cut, and an indexed root where two real parts cross. Neither
// is a singular point of the function that they stand for. A generator that is proved never to do so is kept.
// Another is turned by a constant, if that takes its argument off the cut, and is else followed from a point.
// Every relation between the generators survives this, so a solution of an equation stays one.
package branch

import (
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Line is the one through a point, on which functions of X are continued.
type Line struct {
	alg *scalar.Algebra
	x   string
	at  expand.Point
	// Origin returns a point at or beside the given one, at which all is analytic.
	Origin func() scalar.Scalar

	given    []*scalar.Generator
	singular func() []scalar.Scalar
	real     []string
	images   sync.Map // generator -> its image
	steady   sync.Map // generator -> whether it is proved not to jump
}

// New returns the line through a point. The given functions keep their principal values. Only at the singular
// points of the others may a function jump.
func New(a *scalar.Algebra, x string, at expand.Point, given, others []scalar.Scalar) *Line {
	l := &Line{alg: a.Aside(), x: x, at: at}
	for _, f := range given {
		l.given = append(l.given, a.Within(f)...)
	}
	l.Origin = field.Lazy(func() scalar.Scalar { return integral.Origin(a, x, at, others...) })
	l.singular = field.Lazy(func() (factors []scalar.Scalar) {
		for _, f := range slices.Concat(given, others) {
			factors = append(factors, l.alg.Provisos(l.alg.Critical(f, x)...)...)
		}
		return factors
	})
	return l
}

// HasRealRoots tells l that the indexed roots in f are real, with all their conjugates.
func (l *Line) HasRealRoots(f scalar.Scalar) { l.real = append(l.real, f.Variables()...) }

// IsGiven reports whether g is part of the given functions, or another root of one of their radicands.
func (l *Line) IsGiven(g *scalar.Generator) bool {
	return slices.ContainsFunc(l.given, func(h *scalar.Generator) bool {
		return g == h || g.Kind == scalar.KindRadical && h.Kind == g.Kind && l.alg.Same(g.Arg, h.Arg)
	})
}

// Start returns a point at or beside the origin at which f is analytic.
func (l *Line) Start(f scalar.Scalar) scalar.Scalar {
	return integral.Origin(l.alg, l.x, expand.Point{Value: l.Origin()}, f)
}

// Continued returns f with each generator replaced by a branch that does not jump. A logarithm may gain a
// constant. It fails with work.ErrUndecided if one, or an inverse function, has no such form.
func (l *Line) Continued(f scalar.Scalar) scalar.Scalar {
	if f.IsPlain() {
		return f
	}
	return l.alg.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind == scalar.KindSymbol || g.Path != nil || !g.Depends(l.x) || l.IsGiven(g) {
			return scalar.Scalar{}, false
		}
		image, known := l.images.Load(g)
		if !known {
			image, _ = l.images.LoadOrStore(g, l.image(g))
		}
		return image.(scalar.Scalar), !l.alg.Same(image.(scalar.Scalar), l.alg.Variable(g.Name))
	})
}

func (l *Line) image(g *scalar.Generator) scalar.Scalar {
	a := l.alg
	moves := func(f scalar.Scalar) bool { return !a.Same(l.Continued(f), f) }
	switch {
	case g.Kind == scalar.KindRoot && (slices.ContainsFunc(g.Coeffs, moves) || !l.isSteady(g)):
		coeffs := seq.Map(g.Coeffs, l.Continued)
		from := l.Start(a.Variable(g.Name))
		first := a.Roots(l.valueAt(a.FromCoeffs(coeffs, unknown), from), unknown)[g.Index-1]
		return l.followed(coeffs, from, first)
	case moves(g.Arg):
		return l.Continued(a.Rebuild(g, l.Continued))
	case l.isSteady(g):
		return a.Variable(g.Name)
	}
	if turned, ok := l.turned(g); ok {
		return turned
	}
	if g.Kind != scalar.KindRadical {
		work.FailAs(work.ErrUndecided, "cannot decide where %s meets its cut", a.Brief(a.Variable(g.Name)))
	}
	coeffs := make([]scalar.Scalar, g.Index+1)
	coeffs[0], coeffs[g.Index] = a.Neg(g.Arg), scalar.Int(1)
	from := l.Start(a.Variable(g.Name))
	return l.followed(coeffs, from, a.PowRat(l.valueAt(g.Arg, from), number.Frac(1, g.Index)))
}

// unknown is the variable of a polynomial that no user sees.
const unknown = "the unknown"

func (l *Line) valueAt(f, point scalar.Scalar) scalar.Scalar {
	return l.alg.Subs(f, map[string]scalar.Scalar{l.x: point})
}

// followed returns the root of a polynomial that has a first value at a point.
func (l *Line) followed(coeffs []scalar.Scalar, from, first scalar.Scalar) scalar.Scalar {
	a := l.alg
	t := a.Dummy(l.x)
	body := seq.Map(coeffs, func(c scalar.Scalar) scalar.Scalar { return a.Renamed(c, l.x, t) })
	return a.ContinuedRoot(body, t, from, a.Symbol(l.x), first)
}

// turned divides the argument of a radical or a logarithm by something that keeps it off the cut: -1, its value at
// the origin, or for a radical the exponential that winds it around 0.
func (l *Line) turned(g *scalar.Generator) (image scalar.Scalar, ok bool) {
	a := l.alg
	if g.Kind != scalar.KindRadical && g.Kind != scalar.KindLog || a.HasPath(g.Arg) {
		return image, false
	}
	for _, divisor := range []func() (c, logarithm scalar.Scalar){
		func() (c, logarithm scalar.Scalar) {
			side := a.Order(a.Im(l.valueAt(g.Arg, l.Origin())), scalar.Scalar{}) | 1 // the cut belongs to the side above
			return scalar.Int(-1), a.Product(scalar.Int(side), a.Pi(), a.I())
		},
		func() (c, logarithm scalar.Scalar) { return l.valueAt(g.Arg, l.Origin()), logarithm },
		func() (c, logarithm scalar.Scalar) {
			num, _ := g.Arg.View()
			for _, h := range seq.Map(num.Vars(), a.Generator) {
				if g.Kind == scalar.KindRadical && h.Kind == scalar.KindExp && h.Depends(l.x) {
					logarithm = a.Add(logarithm, a.Mul(h.Arg, scalar.Int(num.Degree(h.Name))))
				}
			}
			return a.Apply("exp", logarithm), logarithm
		},
	} {
		work.Succeeds(func() {
			c, logarithm := divisor()
			rest := a.Rebuild(g, func(u scalar.Scalar) scalar.Scalar { return a.Div(u, c) })
			switch {
			case g.Kind == scalar.KindLog:
				image = a.Add(rest, logarithm)
			case logarithm.IsPlainZero():
				image = a.Mul(rest, a.PowRat(c, number.Frac(1, g.Index)))
			default:
				image = a.Mul(rest, a.Apply("exp", a.Div(logarithm, scalar.Int(g.Index))))
			}
			ok = l.Jumping(image) == nil
		})
		if ok {
			return image, true
		}
	}
	return image, false
}

// ThroughZeros returns f with the sign that continues it through the zeros of some polynomials. Where a radicand
// has a double zero at a point that is not singular, its principal root has a kink.
func (l *Line) ThroughZeros(f scalar.Scalar, polynomials []scalar.Scalar) scalar.Scalar {
	a := l.alg
	return a.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		image := a.Variable(g.Name)
		if g.Kind != scalar.KindRadical || g.Index%2 == 1 || g.Arg.IsPlain() || !g.Depends(l.x) || l.IsGiven(g) {
			return image, false
		}
		for _, p := range a.Provisos(polynomials...) {
			if !a.Depends(p, l.x) || !a.IsPolynomial(p, l.x) || l.isSingular(p) || l.neverVanishes(p) {
				continue
			}
			work.Succeeds(func() {
				for _, zero := range a.Roots(p, l.x) {
					if !a.MayBeReal(zero) {
						continue
					}
					lead, _ := expand.Leading(a, g.Arg, l.x, expand.Point{Value: zero})
					if order, whole := lead.Power.Div(number.Int(g.Index)).Int(); whole && order%2 != 0 {
						distance := a.Sub(a.Symbol(l.x), zero)
						image = a.Product(image, distance, a.Inv(a.Abs(distance)))
					}
				}
			})
		}
		return image, true
	})
}
