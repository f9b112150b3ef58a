package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Turning checks that the points are the zeros of the leading terms of the differences of the exponents, each once.
// It takes a monic scalar equation for the system. Only if that leaves two exponents with one leading term does it
// ask for the exponents.
func (p Perturbed) Turning(coeffs []scalar.Scalar, exponents func() []Exponent, points []scalar.Scalar) {
	a := p.Alg.Aside()
	for i, point := range points {
		if a.Depends(point, p.X) || a.Depends(point, p.Symbol) {
			work.Fail("%s is no point", a.Brief(point))
		}
		if p.indexOf(points[:i], point) >= 0 {
			work.Fail("the point %s is listed twice", a.Brief(point))
		}
	}
	found := make([]bool, len(points))
	for _, gap := range p.gaps(coeffs, exponents) {
		p.Audit.Suspect(gap)
		num, den := a.Numer(gap), a.Denom(gap)
		isRational := a.IsPolynomial(num, p.X) && a.IsPolynomial(den, p.X)
		if isRational && a.Depends(num, p.X) && a.Depends(den, p.X) {
			p.Audit.Suspect(a.Resultant(num, den, p.X))
		}
		for _, candidate := range p.candidates(num) {
			if !isRational && !p.vanishesAt(gap, candidate) {
				continue
			}
			i := p.indexOf(points, candidate)
			if i < 0 {
				work.Fail("two exponents also meet at %s = %s", p.X, a.Brief(candidate))
			}
			found[i] = true
		}
	}
	if i := slices.Index(found, false); i >= 0 {
		work.Fail("no two exponents meet at %s = %s", p.X, a.Brief(points[i]))
	}
}

// indexOf returns the place of a point in a list, or -1. Nested roots of parameters may have no common field, and
// are then told apart by their values at a sample.
func (p Perturbed) indexOf(points []scalar.Scalar, point scalar.Scalar) int {
	a := p.Alg.Aside()
	return slices.IndexFunc(points, func(other scalar.Scalar) bool {
		return a.Same(point, other) || a.Enclose(point, nil, 0, 96).Overlaps(a.Enclose(other, nil, 0, 96)) &&
			a.Equal(point, other)
	})
}

// Apart requires that the exponents of a scalar equation do not meet for every x, since their solutions would too.
func (p Perturbed) Apart(coeffs []scalar.Scalar) {
	if p.hasParameters(coeffs...) {
		quiet := p
		quiet.Audit = nil
		p.require("two solutions coincide", quiet.gaps(coeffs, func() []Exponent { return nil })...)
	}
}

// gaps returns products of the leading coefficients of the differences of the exponents.
func (p Perturbed) gaps(coeffs []scalar.Scalar, exponents func() []Exponent) (gaps []scalar.Scalar) {
	a, sizes, repeats := p.Alg.Aside(), p.sizes(coeffs), false
	for top := len(sizes); top > 0 && sizes[0].Sign() > 0; {
		start, _ := expand.Leading(a, coeffs[top], p.Symbol, p.At)
		edge, slope := []scalar.Scalar{scalar.Int(1)}, sizes[0]
		for ; len(sizes) > 0 && sizes[0].Equal(slope); sizes = sizes[1:] {
			top--
			power := start.Power.Sub(slope.Mul(number.Int(len(edge))))
			edge = append(edge, a.Div(p.term(coeffs[top], power), start.Coeff))
		}
		slices.Reverse(edge)
		frame := a.Frame(edge...)
		ring, groups := field.PolysOver(frame.Field()), field.SquareFree(frame.Field(), frame.InAll(edge))
		for i, f := range groups {
			repeats = repeats || f.Exp > 1
			gaps = append(gaps, frame.Out(ring.Resultant(f.Base, ring.Diff(f.Base))))
			for _, g := range groups[:i] {
				gaps = append(gaps, frame.Out(ring.Resultant(f.Base, g.Base)))
			}
			if top > 0 { // against the smaller exponents
				gaps = append(gaps, frame.Out(f.Base[0]))
			}
		}
	}
	if !repeats {
		return gaps
	}
	all := exponents()
	for i, e := range all {
		for _, f := range all[:i] {
			power, x, y := e.difference(a, f)
			if len(e.Terms) > 0 && power.Cmp(e.Terms[0].Power) > 0 {
				gaps = append(gaps, a.PowInt(a.Sub(x, y), 2))
			}
		}
	}
	return gaps
}

// candidates returns a list with all the zeros of f, but for their periods. It eliminates each root by a resultant
// with its polynomial, and inverts an exponential or a logarithm that then stands alone.
func (p Perturbed) candidates(f scalar.Scalar) (zeros []scalar.Scalar) {
	const name = "the generator"
	a := p.Alg.Aside()
	_, factors := a.Factors(f)
	for _, factor := range factors {
		moving := slices.DeleteFunc(a.Within(factor.Base), func(g *scalar.Generator) bool {
			return !g.Depends(p.X) || !slices.Contains(factor.Base.Variables(), g.Name)
		})
		if factor.Exp < 0 || len(moving) == 0 {
			continue
		}
		g, z := moving[len(moving)-1], a.Symbol(name)
		for _, h := range moving {
			if h.IsAlgebraic() {
				g = h
			}
		}
		num, _ := factor.Base.View()
		in := a.FromCoeffs(seq.Map(num.Coeffs(g.Name), a.FromPoly), name)
		eliminate := func(defining scalar.Scalar) {
			zeros = append(zeros, p.candidates(a.Resultant(in, defining, name))...)
		}
		switch {
		case g.Kind == scalar.KindRadical:
			eliminate(a.Sub(a.PowInt(z, g.Index), g.Arg))
		case g.Kind == scalar.KindAbs:
			eliminate(a.Sub(a.Mul(z, z), a.Mul(g.Arg, g.Arg)))
		case g.Kind == scalar.KindRoot:
			eliminate(a.FromCoeffs(g.Coeffs, name))
		case len(moving) == 1 && g.Kind == scalar.KindSymbol:
			zeros = append(zeros, a.Roots(in, name)...)
		case len(moving) == 1 && (g.Kind == scalar.KindExp || g.Kind == scalar.KindLog):
			inverse := map[scalar.Kind]string{scalar.KindExp: "log", scalar.KindLog: "exp"}[g.Kind]
			for _, root := range a.Roots(in, name) {
				if g.Kind == scalar.KindLog || !a.IsZero(root) {
					zeros = append(zeros, p.candidates(a.Sub(g.Arg, a.Apply(inverse, root)))...)
				}
			}
		default:
			work.FailAs(work.ErrUndecided, "cannot decide where %s is zero", a.Brief(factor.Base))
		}
	}
	return zeros
}

// vanishesAt reports whether the series of f at a point starts with a positive power.
func (p Perturbed) vanishesAt(f, point scalar.Scalar) bool {
	a := p.Alg.Aside()
	var lead expand.Term
	if !work.Succeeds(func() { lead, _ = expand.Leading(a, f, p.X, expand.Point{Value: point}) }) {
		lead.Coeff = a.Subs(f, map[string]scalar.Scalar{p.X: point}) // beside a logarithm, or a branch point in one
		if a.IsZero(lead.Coeff) {
			lead = expand.Term{Power: number.Int(1), Coeff: scalar.Int(1)}
		}
	}
	// The answer for the modulus of a parameter is the one for its likely sign.
	lead.Coeff = a.Replace(lead.Coeff, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindAbs {
			return point, false
		}
		return a.Sqrt(a.Mul(g.Arg, g.Arg)), true
	})
	if lead.Power.Sign() <= 0 && !lead.Coeff.IsPlainZero() {
		p.Audit.Suspect(lead.Coeff)
		return false
	}
	p.require("the point "+a.Brief(point)+" may be no turning point", a.TakeAssumptions()...)
	if below := a.Subs(a.Denom(f), map[string]scalar.Scalar{p.X: point}); !below.IsPlainZero() {
		p.Audit.Suspect(below)
	}
	return true
}
