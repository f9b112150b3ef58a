package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Origin returns a point at which some functions of x are all analytic: the given one, or else one just above it,
// with no singular point in between as far as can be told. For infinity it is one beyond those.
func Origin(alg *scalar.Algebra, x string, at expand.Point, fs ...scalar.Scalar) scalar.Scalar {
	a := alg.Aside()
	var critical []scalar.Scalar
	for _, f := range fs {
		critical = append(critical, a.Critical(f, x)...)
	}
	if at.Infinite && at.Sign() < 0 {
		mirrored := seq.Map(critical, func(c scalar.Scalar) scalar.Scalar {
			return a.Inv(a.Subs(c, map[string]scalar.Scalar{x: a.Neg(a.Symbol(x))}))
		})
		return a.Neg(Origin(a, x, expand.Point{Infinite: true}, mirrored...))
	}
	isRegular := func(point scalar.Scalar) bool {
		return !slices.ContainsFunc(critical, func(c scalar.Scalar) bool {
			vanishes := true
			work.Succeeds(func() { vanishes = a.IsZero(a.Subs(c, map[string]scalar.Scalar{x: point})) })
			return vanishes
		})
	}
	if !at.Infinite && isRegular(at.Value) {
		return at.Value
	}
	ahead := &line{Algebra: a, Path: scalar.Path{Var: x, From: at.Value, To: at.Value, Infinite: 1}}
	step := scalar.Int(1)
	for _, c := range critical {
		var places []scalar.Scalar
		work.Succeeds(func() { places = ahead.breaks([]scalar.Scalar{c}) })
		for _, place := range places {
			for at.Infinite && a.Compare(step, place) <= 0 {
				step = a.Mul(step, scalar.Int(2))
			}
			for !at.Infinite && !place.IsPlainZero() && a.Compare(step, place) >= 0 {
				step = a.Mul(step, scalar.Frac(1, 2))
			}
		}
	}
	for tries := 0; !isRegular(a.Add(at.Value, step)); tries++ {
		if tries == 16 {
			work.Fail("found no point near %s at which %s is analytic", a.Brief(at.Value), a.Brief(fs[0]))
		}
		if at.Infinite {
			step = a.Add(step, scalar.Int(1))
		} else {
			step = a.Mul(step, scalar.Frac(1, 2))
		}
	}
	return a.Add(at.Value, step)
}

// Unevaluated returns an antiderivative of f as an integral. It starts at the given point if it can, and else at
// the origin, where f must be analytic.
func Unevaluated(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point, origin scalar.Scalar) scalar.Scalar {
	from := origin
	if !at.Infinite && !a.Same(at.Value, origin) && !a.HasPath(f) {
		work.Succeeds(func() {
			lead, _ := expand.Leading(a.Aside(), f, x, at)
			if lead.Power.Cmp(number.Int(-1)) > 0 {
				from = at.Value
			}
		})
	}
	return a.Integral(scalar.Path{Var: x, From: from, To: a.Symbol(x), Body: []scalar.Scalar{f}})
}

// AtStart returns what must not vanish for the integrals in f to converge at their starts, and for its continued
// roots to be simple there.
func AtStart(alg *scalar.Algebra, f scalar.Scalar) (nonzero []scalar.Scalar) {
	a := alg.Aside()
	for _, g := range a.Within(f) {
		p := g.Path
		if p == nil || len(g.Symbols) < 2 {
			continue
		}
		var critical []scalar.Scalar
		for _, body := range p.Body {
			critical = append(critical, a.Critical(a.Inv(a.Denom(body)), p.Var)...)
			inner := slices.DeleteFunc(AtStart(a, body), func(c scalar.Scalar) bool { return a.Depends(c, p.Var) })
			nonzero = append(nonzero, inner...)
		}
		if g.Kind == scalar.KindRoot {
			critical = append(critical, a.Discriminant(a.FromCoeffs(p.Body, newVariable), newVariable))
		}
		for _, c := range critical {
			work.Succeeds(func() {
				if there := a.Subs(c, map[string]scalar.Scalar{p.Var: p.From}); !there.IsPlainZero() {
					nonzero = append(nonzero, there)
				}
			})
		}
	}
	return nonzero
}
