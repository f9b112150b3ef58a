package integral

import (
	"cmp"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// homogeneous returns a solution of H' = f H, given an integral of f. Any constant multiple serves, so
// it need not assume the signs under which the roots in it are the principal ones.
func (p *Regular) homogeneous(f, integral scalar.Scalar) scalar.Scalar {
	a, aside := p.Alg, p.Alg.Aside()
	first := expOfLogs(aside, integral)
	h := p.likeHints(aside, first)
	turned := !a.Same(h, first)
	lead, _ := h.View()
	for _, name := range h.Variables() {
		if !a.IsConstant(a.Variable(name)) {
			lead = lead.Coeff(name, lead.Degree(name))
		}
	}
	if _, rational := lead.Constant(); !rational {
		h = aside.Div(h, a.FromPoly(lead))
	}
	if turned && a.LeadsWithMinus(h) {
		h = a.Neg(h)
	}
	if !a.Equal(a.Diff(h, p.X), a.Mul(f, h)) {
		return a.Apply("exp", integral)
	}
	return h
}

// likeHints gives the radicands in h the signs that they have among the hints. The integrals beside h hold those
// roots, and to relate them to the roots of their negatives would take a sign for granted. Up to the degree 2
// the integrals have closed forms.
func (p *Regular) likeHints(a *scalar.Algebra, h scalar.Scalar) scalar.Scalar {
	return a.Replace(h, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindRadical || a.IsPolynomial(g.Arg, p.X) && a.Degree(g.Arg, p.X) <= 2 ||
			!slices.ContainsFunc(p.Hints, func(hint scalar.Scalar) bool { return a.Same(hint, a.Neg(g.Arg)) }) {
			return h, false
		}
		power := number.Frac(1, g.Index)
		return a.Mul(a.PowRat(scalar.Int(-1), power), a.PowRat(a.Neg(g.Arg), power)), true
	})
}

// A logMultiple is a rational multiple of a logarithm.
type logMultiple struct {
	c number.Rat
	g *scalar.Generator
}

// logMultiples returns those that are terms of f.
func logMultiples(a *scalar.Algebra, f scalar.Scalar) (logs []logMultiple) {
	num, powers := f.View()
	den := scalar.Int(1)
	for _, d := range powers {
		den = a.Mul(den, a.PowInt(a.FromPoly(d.Base), d.Exp))
	}
	for _, name := range f.Variables() {
		if g := a.Generator(name); g.Kind == scalar.KindLog && num.Degree(name) == 1 {
			if c, rational := a.Div(a.FromPoly(num.Coeff(name, 1)), den).Rat(); rational {
				logs = append(logs, logMultiple{c, g})
			}
		}
	}
	return logs
}

// highestPower is that up to which a power of a sum is written out in an amplitude.
const highestPower = 100

// hasShortExp reports whether exp(f) has no higher power of a sum.
func hasShortExp(a *scalar.Algebra, f scalar.Scalar) bool {
	return !slices.ContainsFunc(logMultiples(a, f), func(l logMultiple) bool {
		num, _ := l.g.Arg.View()
		return num.Len() > 1 && l.c.Abs().Cmp(number.Int(highestPower)) > 0
	})
}

// expOfLogs returns exp(f) up to a constant. Logarithms whose coefficients have one denominator go
// under one root: a root for each would multiply the degree of the field, and they often cancel.
func expOfLogs(a *scalar.Algebra, f scalar.Scalar) scalar.Scalar {
	rest, groups := f, map[int][]scalar.Power{}
	for _, l := range logMultiples(a, f) {
		if p, q, small := l.c.Words(); small && q > 1 && max(p, -p) <= highestPower {
			rest = a.Sub(rest, a.Mul(scalar.FromRat(l.c), a.Variable(l.g.Name)))
			groups[int(q)] = append(groups[int(q)], scalar.Power{Base: l.g.Arg, Exp: int(p)})
		}
	}
	h := a.Apply("exp", rest)
	for _, q := range slices.Sorted(maps.Keys(groups)) {
		outer, radicand := 0, scalar.Int(1)
		for _, f := range groups[q] {
			outer = number.GCDInt(outer, f.Exp) * cmp.Compare(groups[q][0].Exp, 0)
		}
		for _, f := range groups[q] {
			radicand = a.Mul(radicand, a.PowInt(f.Base, f.Exp/outer))
		}
		h = a.Mul(h, a.PowRat(radicand, number.Frac(outer, q)))
	}
	return h
}
