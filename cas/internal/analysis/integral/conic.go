package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A conic is a square root s of c + b u + a u², where u is a generator.
type conic struct {
	integrator
	u, s    scalar.Scalar
	a, b, c scalar.Scalar
}

// conicTerms returns the integrals of du/s and of u^j du/(p s), for each pole p of degree 1 or 2, and
// each product s of square roots in f that is a conic.
func (in integrator) conicTerms(f scalar.Scalar, poles []scalar.Scalar) (terms []term) {
	for _, s := range in.squareRoots(f) {
		q, ok := in.newConic(s)
		if !ok {
			continue
		}
		speed := in.Div(in.Diff(q.u, in.x), q.s)
		if !q.a.IsPlainZero() {
			terms = append(terms, term{speed, func() (scalar.Scalar, bool) { return q.atInfinity(), true }})
		}
		for _, p := range append(slices.Clone(poles), q.u) {
			u, coeffs := in.univariate(p)
			if len(coeffs) > 3 || !in.Same(u, q.u) || len(in.denominators(in.Div(in.Mul(q.s, q.s), p))) == 0 {
				continue
			}
			for j := range len(coeffs) - 1 {
				terms = append(terms, term{
					in.Div(in.Mul(in.PowInt(u, j), speed), p),
					func() (scalar.Scalar, bool) {
						return in.overRoots(monomialOver(j, coeffs), func(r, residue scalar.Scalar) scalar.Scalar {
							return in.Mul(residue, q.atPole(r))
						})
					},
				})
			}
		}
	}
	return terms
}

// squareRoots returns the distinct products of square roots that the terms of f have.
func (in integrator) squareRoots(f scalar.Scalar) (roots []scalar.Scalar) {
	num, _ := f.View()
	var seen [][]string
	for exps := range num.Terms() {
		var names []string
		s := scalar.Int(1)
		for i, name := range num.Vars() {
			if g := in.Generator(name); g.Kind == scalar.KindRadical && g.Depends(in.x) && 2*exps[i] == g.Index {
				names = append(names, name)
			}
		}
		if names == nil || slices.ContainsFunc(seen, func(other []string) bool { return slices.Equal(names, other) }) {
			continue
		}
		for _, name := range names {
			s = in.Mul(s, in.PowInt(in.Variable(name), in.Generator(name).Index/2))
		}
		seen, roots = append(seen, names), append(roots, s)
	}
	return roots
}

// newConic first clears the square of s of a simple denominator, such as an exponential.
func (in integrator) newConic(s scalar.Scalar) (conic, bool) {
	s = in.Mul(s, in.Product(in.denominators(in.Mul(s, s))...))
	u, coeffs := in.univariate(in.Mul(s, s))
	if len(coeffs) < 2 || len(coeffs) > 3 {
		return conic{}, false
	}
	coeffs = append(coeffs, scalar.Scalar{})
	return conic{in, u, s, coeffs[2], coeffs[1], coeffs[0]}, true
}

// atInfinity integrates du/s.
func (q conic) atInfinity() scalar.Scalar {
	half := q.Add(q.Mul(q.a, q.u), q.Mul(q.b, scalar.Frac(1, 2))) // half the derivative of s²
	if !q.looksNegative(q.a) {
		root := q.Sqrt(q.a)
		return q.Div(q.log(q.Add(q.Div(half, root), q.s)), root)
	}
	root := q.Sqrt(q.Neg(q.a))
	if radius := q.Sub(q.Mul(half, half), q.Product(q.a, q.s, q.s)); !q.looksNegative(radius) {
		arc := q.Div(q.Apply("asin", q.Div(q.Neg(half), q.Sqrt(radius))), root)
		var matches bool // the square root in its derivative may not come out as s
		work.Try(work.ErrUndecided, func() { matches = q.Same(q.Mul(q.Diff(arc, q.x), q.s), q.Diff(q.u, q.x)) })
		if matches {
			return arc
		}
	}
	return q.Div(q.Apply("atan", q.Div(q.Neg(half), q.Mul(root, q.s))), root)
}

// atPole integrates du/((u - r) s), where s does not vanish at r.
func (q conic) atPole(r scalar.Scalar) scalar.Scalar {
	value, offset := q.Add(q.c, q.Mul(r, q.Add(q.b, q.Mul(r, q.a)))), q.Sub(q.u, r)
	polar := q.Add(value, q.Mul(offset, q.Add(q.Mul(q.a, r), q.Mul(q.b, scalar.Frac(1, 2)))))
	if q.looksNegative(value) {
		root := q.Sqrt(q.Neg(value))
		if q.a.IsPlainZero() {
			return q.Div(q.Apply("atan", q.Div(q.s, root)), q.Mul(root, scalar.Frac(1, 2)))
		}
		return q.Div(q.Apply("atan", q.Div(polar, q.Mul(root, q.s))), root)
	}
	root := q.Sqrt(value)
	return q.Div(q.Sub(q.log(offset), q.log(q.Add(q.Div(polar, root), q.s))), root)
}
