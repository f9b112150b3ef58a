package integral

import (
	"cmp"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/scalar"
)

// homogeneous returns a solution of H' = f H, given an integral of f. Any constant multiple serves, so
// it need not assume the signs under which the roots in it are the principal ones.
func (p *Regular) homogeneous(f, integral scalar.Scalar) scalar.Scalar {
	a, aside := p.Alg, p.Alg.Aside()
	h := expOfLogs(aside, integral)
	lead, _ := h.View()
	for _, name := range h.Variables() {
		if !a.IsConstant(a.Variable(name)) {
			lead = lead.Coeff(name, lead.Degree(name))
		}
	}
	if _, rational := lead.Constant(); !rational {
		h = aside.Div(h, a.FromPoly(lead))
	}
	if !a.Equal(a.Diff(h, p.X), a.Mul(f, h)) {
		return a.Apply("exp", integral)
	}
	return h
}

// expOfLogs returns exp(f) up to a constant. Logarithms whose coefficients have one denominator go
// under one root: a root for each would multiply the degree of the field, and they often cancel.
func expOfLogs(a *scalar.Algebra, f scalar.Scalar) scalar.Scalar {
	num, powers := f.View()
	rest, den, groups := f, scalar.Int(1), map[int][]scalar.Power{}
	for _, d := range powers {
		den = a.Mul(den, a.PowInt(a.FromPoly(d.Base), d.Exp))
	}
	for _, name := range f.Variables() {
		g := a.Generator(name)
		if g.Kind != scalar.KindLog || num.Degree(name) != 1 {
			continue
		}
		c, rational := a.Div(a.FromPoly(num.Coeff(name, 1)), den).Rat()
		if p, q, small := c.Words(); rational && small && q > 1 {
			rest = a.Sub(rest, a.Mul(scalar.FromRat(c), a.Variable(name)))
			groups[int(q)] = append(groups[int(q)], scalar.Power{Base: g.Arg, Exp: int(p)})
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
