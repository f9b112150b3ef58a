package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A term is a function outside the field of the integrand, whose derivative is in it. Its value may
// need new algebraic numbers, so it is built only if it is used, and that may be refused.
type term struct {
	derivative scalar.Scalar
	value      func() (scalar.Scalar, bool)
}

// likelyLogs returns the logarithms of the hints, of the radicands and of the whole denominator.
func (in integrator) likelyLogs(f scalar.Scalar) (terms []term) {
	hints := slices.Clone(in.hints)
	for _, g := range in.generators(f) {
		switch g.Kind {
		case scalar.KindRadical:
			hints = append(hints, g.Arg)
		case scalar.KindRoot:
			hints = append(hints, in.Variable(g.Name))
		}
	}
	hints = append(hints, in.centred(in.Product(in.denominators(f)...)))
	for _, h := range hints {
		if !in.Depends(h, in.x) {
			continue
		}
		t := in.logTerm(h)
		foreign := slices.ContainsFunc(in.generators(t.derivative), func(g *scalar.Generator) bool {
			return g.Name != in.x && !slices.Contains(f.Variables(), g.Name)
		})
		if !foreign && !slices.ContainsFunc(terms, func(u term) bool { return in.Same(u.derivative, t.derivative) }) {
			terms = append(terms, t)
		}
	}
	return terms
}

// transcendentals returns the terms that simple poles call for: those of f, and those that
// integration by parts takes from its logarithms and inverse tangents.
func (in integrator) transcendentals(f scalar.Scalar) (terms []term) {
	poles := in.denominators(f)
	for _, g := range in.generators(f) {
		if g.Kind == scalar.KindLog || g.Function == scalar.FunctionNamed("atan") {
			poles = append(poles, in.denominators(in.Diff(in.Variable(g.Name), in.x))...)
		}
	}
	for _, p := range poles {
		if h := in.centred(p); in.Depends(h, in.x) {
			terms = append(terms, in.logTerm(h))
		}
		if u, coeffs := in.univariate(p); len(coeffs) > 2 {
			for j := range len(coeffs) - 2 {
				terms = append(terms, term{
					in.Div(in.Mul(in.PowInt(u, j), in.Diff(u, in.x)), p),
					func() (scalar.Scalar, bool) { return in.simple(u, monomialOver(j, coeffs)) },
				})
			}
		}
	}
	return append(terms, in.conicTerms(f, poles)...)
}

func (in integrator) logTerm(h scalar.Scalar) term {
	return term{in.Div(in.Diff(h, in.x), h), func() (scalar.Scalar, bool) { return in.log(h), true }}
}

// log returns the logarithm of h, without that of a constant factor.
func (in integrator) log(h scalar.Scalar) scalar.Scalar {
	if num, den := h.View(); h.IsPlain() && len(den) == 0 {
		content, _ := num.Primitive()
		if num.HasMixedSigns() {
			content = content.Abs() // 1 - x stays as it is
		}
		h = in.Div(h, in.FromPoly(poly.Scale(poly.Content(in.Meter(), in.x, num), content)))
	}
	l := in.Apply("log", h)
	num, den := l.View()
	for _, name := range l.Variables() {
		if g := in.Generator(name); len(den) == 0 && !g.Depends(in.x) && (g.Kind == scalar.KindLog || g.Kind == scalar.KindPi) {
			num = num.Coeff(name, 0)
			l = in.FromPoly(num)
		}
	}
	return l
}

// centred divides a polynomial in exponentials by the highest power of each that it holds as a
// factor. It then turns one in exp(I*x) into sines and cosines.
func (in integrator) centred(p scalar.Scalar) scalar.Scalar {
	num, _ := p.View()
	for _, g := range in.generators(p) {
		if g.Kind != scalar.KindExp {
			continue
		}
		power := number.Int(slices.IndexFunc(num.Coeffs(g.Name), func(c *poly.Poly) bool { return !c.IsZero() }))
		if in.Same(in.Conj(g.Arg), in.Neg(g.Arg)) {
			power = power.Add(number.Int(num.Degree(g.Name))).Div(number.Int(2))
		}
		p = in.Mul(p, in.Apply("exp", in.Mul(g.Arg, scalar.FromRat(power.Neg()))))
	}
	if !p.IsPlain() && in.Same(in.Conj(p), in.Neg(p)) {
		return in.Div(p, in.I())
	}
	return p
}

// univariate returns the coefficients of p, if it is a polynomial in its one generator u.
func (in integrator) univariate(p scalar.Scalar) (u scalar.Scalar, coeffs []scalar.Scalar) {
	gs := in.generators(p)
	if len(gs) != 1 || gs[0].IsAlgebraic() || in.denominators(p) != nil {
		return u, nil
	}
	scale := in.Inv(in.Denom(p))
	num, _ := in.Numer(p).View()
	for _, c := range num.Coeffs(gs[0].Name) {
		coeffs = append(coeffs, in.Mul(in.FromPoly(c), scale))
	}
	return in.Variable(gs[0].Name), coeffs
}

// looksNegative guides the choice between forms that are all right. Symbols count as positive, and
// a - b as it is written.
func (in integrator) looksNegative(c scalar.Scalar) bool {
	if c.IsPlain() && in.answers != short && in.FactSign(c) == 0 {
		if p, _ := in.Mul(in.Numer(c), in.Denom(c)).View(); p.ConstantTerm().IsZero() {
			return in.LeadsWithMinus(in.FromPoly(p))
		}
	}
	return !in.hasIndexedRoot(c) && in.Same(in.Conj(c), c) && in.Order(c, scalar.Scalar{}) < 0
}

func (in integrator) hasIndexedRoot(c scalar.Scalar) bool {
	return slices.ContainsFunc(c.Variables(), func(name string) bool { return in.Generator(name).Kind == scalar.KindRoot })
}

// A sum over the roots of a polynomial lives in its splitting field. These are the highest degrees
// for which that is built: with symbols, for numbers, for radicals, and for radicals in a short form.
const (
	maxShortRoots    = 4
	maxSymbolicRoots = 3
	maxNumericRoots  = 6
	maxRadicalRoots  = 12
)

// monomialOver returns u^j/p.
func monomialOver(j int, p []scalar.Scalar) simpleFraction {
	return simpleFraction{append(make([]scalar.Scalar, j), scalar.Int(1)), p}
}

// overRoots adds up the values of each at every pole of f, with the residue there.
func (in integrator) overRoots(
	f simpleFraction, each func(r, residue scalar.Scalar) scalar.Scalar,
) (scalar.Scalar, bool) {
	degree := len(f.below) - 1
	if degree > maxRadicalRoots || in.answers == short && degree > maxShortRoots {
		return scalar.Scalar{}, false
	}
	roots := in.Roots(in.FromCoeffs(f.below, in.x), in.x)
	if in.hasIndexedRoot(roots[0]) && (in.answers != elementary || degree > maxNumericRoots ||
		degree > maxSymbolicRoots && !in.IsConstant(roots[0])) {
		return scalar.Scalar{}, false
	}
	residues := in.residues(f)
	for i, r := range roots {
		roots[i] = each(r, in.horner(residues, r))
	}
	return in.Sum(roots), true
}
