package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// occupied returns the transform of a rational function R of w = exp(-c x^m), such as the occupations of Bose and
// Fermi. If R is the sum of r_k w^k, that is the transform of w times the sum of r_k/k^(s/m). A pole of R at 1/z makes
// r_k a polynomial in k times z^k, and so gives polylogarithms. It adds the ends where the term does not decay.
func (m *mellinSum) occupied(term mellinTerm, near, far endTerm, e *ends) transform {
	w, one := m.Symbol(m.x), scalar.Int(1)
	unit, _ := m.monomial(m.occupation.Arg)
	m.require(unit.degree)
	sign := m.sign(unit.coeff)
	power := 0
	if len(term.decays) > 0 {
		var isWhole bool
		power, isWhole = m.Div(term.decays[0].coeff, unit.coeff).Int()
		if !isWhole || len(term.decays) > 1 || !m.Same(term.decays[0].degree, unit.degree) {
			giveUp()
		}
	}
	r := m.Div(m.PowInt(w, sign*power), m.Replace(m.below, func(g *scalar.Generator) (scalar.Scalar, bool) {
		return m.Aside().Pow(w, m.Div(g.Arg, m.Mul(m.occupation.Arg, scalar.Int(-sign)))), g.Depends(m.x)
	}))
	if !m.IsRational(r, m.x) || m.lowest(r) < 0 {
		giveUp()
	}
	if m.lowest(r) == 0 {
		e.far = append(e.far, far)
	}
	whole, _ := m.PartialFractions(r, m.x)
	poles := m.poles(r)
	for _, p := range poles {
		switch {
		case m.Same(p.at, one):
			near.margin = m.Sub(near.margin, m.Mul(unit.degree, scalar.Int(len(p.coeffs))))
		case m.Im(p.at).IsPlainZero():
			m.require(m.Sub(one, m.Inv(p.at)))
		default:
			m.sign(m.Im(p.at))
		}
	}
	e.near = append(e.near, near)
	return func(s, _ scalar.Scalar) (sum scalar.Scalar) {
		s = m.Div(s, unit.degree)
		for k := 1; k < len(whole); k++ {
			sum = m.Add(sum, m.Mul(whole[k], m.Pow(scalar.Int(k), m.Neg(s))))
		}
		for _, p := range poles {
			// The coefficient of w^k in 1/(w - 1/z)^n is (-z)^n z^k (k + 1)...(k + n - 1)/(n - 1)!.
			z, inK, factor := m.Inv(p.at), scalar.Scalar{}, one
			for i, c := range p.coeffs {
				inK = m.Add(inK, m.Product(c, m.PowInt(m.Neg(z), i+1), factor))
				factor = m.Product(factor, m.Add(w, scalar.Int(i+1)), scalar.Frac(1, i+1))
			}
			coeffs, _ := m.Coeffs(inK, m.x)
			for j, c := range coeffs {
				if !c.IsPlainZero() {
					sum = m.Add(sum, m.Mul(c, m.polylog(m.Sub(s, scalar.Int(j)), z)))
				}
			}
		}
		return m.Product(sum, m.gamma(s), m.raised(m.Mul(unit.coeff, scalar.Int(sign)), m.Neg(s)), m.Inv(unit.degree))
	}
}

// polylog is continued analytically in s, at z = 1 too.
func (m *mellinSum) polylog(s, z scalar.Scalar) scalar.Scalar {
	one := scalar.Int(1)
	switch {
	case m.Same(z, one):
		return m.Apply("zeta", s)
	case m.Same(z, scalar.Int(-1)) && !m.Same(s, one):
		return m.Mul(m.Sub(m.Pow(scalar.Int(2), m.Sub(one, s)), one), m.Apply("zeta", s))
	}
	return m.ApplyWith("polylog", []scalar.Scalar{s}, z)
}

// withoutOccupationLog integrates by parts a power of x times log(1 - z exp(-c x)), as in a free energy.
func (t *table) withoutOccupationLog(f scalar.Scalar) scalar.Scalar {
	for _, log := range t.generators(f) {
		inner := t.generators(log.Arg)
		if log.Kind != scalar.KindLog || len(inner) != 1 || inner[0].Kind != scalar.KindExp {
			continue
		}
		exponent, isMonomial := t.monomial(inner[0].Arg)
		line, parts, growth := t.coeffsIn(log.Arg, inner[0]), t.coeffsIn(f, log), inner[0].Arg
		if line == nil {
			line, growth = t.coeffsIn(t.Mul(log.Arg, t.Variable(inner[0].Name)), inner[0]), scalar.Scalar{}
		}
		if !isMonomial || len(line) != 2 || len(parts) != 2 || slices.ContainsFunc(line, scalar.Scalar.IsPlainZero) {
			continue
		}
		for _, p := range []scalar.Scalar{exponent.coeff, exponent.degree, line[1]} {
			t.require(p)
		}
		// The logarithm is its asymptote, plus one that decays.
		asymptote := t.Add(growth, t.Apply("log", line[1]))
		slope := t.Diff(t.Sub(t.Variable(log.Name), asymptote), t.x)
		return t.Add(parts[0], t.Sub(t.Mul(parts[1], asymptote), t.Mul(t.fromZero(parts[1]), slope)))
	}
	return f
}

// fromZero integrates from 0 a sum of powers of x and of its logarithm.
func (t *table) fromZero(f scalar.Scalar) scalar.Scalar {
	m := t.mellinSum(f)
	for _, term := range m.terms {
		_, _, isLaurent := t.laurentCoeffs(term.rational)
		if !isLaurent || m.hasBinomial() || m.occupation != nil || term.decays != nil || term.function != nil {
			giveUp()
		}
		t.require(t.Re(t.Add(term.s, scalar.Int(m.lowest(term.rational)))))
	}
	// Each term of this has a positive power of x for a factor.
	integral, ok := Elementary(t.Aside(), f, t.x)
	if !ok {
		giveUp()
	}
	return integral
}
