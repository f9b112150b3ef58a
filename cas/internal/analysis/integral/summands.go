package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A summand is a rational function of the variable times powers of the other generators that depend on it.
type summand struct {
	rational scalar.Scalar
	kernel   []generatorPower
}

type generatorPower struct {
	*scalar.Generator
	exp int
}

// summands writes f as a sum, over those factors of its denominator that are sums and are not rational in x.
func (in integrator) summands(f scalar.Scalar) (terms []summand, below []scalar.Power) {
	num, den := f.View()
	isKernel := func(name string) bool { return name != in.x && in.Generator(name).Depends(in.x) }
	var plain []factor.Power
	lowered := map[string]int{}
	for _, d := range den {
		switch {
		case !slices.ContainsFunc(d.Base.Vars(), isKernel):
			plain = append(plain, d)
		case d.Base.Len() == 1:
			lowered[d.Base.Vars()[0]] = d.Exp
		default:
			below = append(below, scalar.Power{Base: in.FromForm(scalar.Form{Num: d.Base}), Exp: d.Exp})
		}
	}
	scale, below := in.rationalPart(below)
	moving := slices.DeleteFunc(in.generators(f), func(g *scalar.Generator) bool { return g.Name == in.x })
	var split func(p *poly.Poly, i int, term summand)
	split = func(p *poly.Poly, i int, term summand) {
		if i == len(moving) {
			term.rational = in.Mul(term.rational, in.FromForm(scalar.Form{Num: p, Den: plain}))
			terms = in.gathered(terms, term)
			return
		}
		g := moving[i]
		for n, c := range p.Coeffs(g.Name) {
			if !c.IsZero() {
				split(c, i+1, in.times(term, g, n-lowered[g.Name]))
			}
		}
	}
	split(num, 0, summand{rational: scale})
	return terms, below
}

// rationalPart takes the factors in a root of x out of a denominator, if together they are rational in x. It returns
// their reciprocal.
func (in integrator) rationalPart(below []scalar.Power) (scale scalar.Scalar, rest []scalar.Power) {
	scale = scalar.Int(1)
	for _, d := range below {
		if slices.ContainsFunc(in.generators(d.Base), func(g *scalar.Generator) bool {
			return g.Kind != scalar.KindSymbol && g.Kind != scalar.KindRadical
		}) {
			rest = append(rest, d)
		} else {
			scale = in.Mul(scale, in.PowInt(d.Base, -d.Exp))
		}
	}
	if !in.IsRational(scale, in.x) {
		return scalar.Int(1), below
	}
	return scale, rest
}

// times multiplies a term by g^n. A root of x stands in for x in the normal form, so whole powers are taken out of it.
func (in integrator) times(term summand, g *scalar.Generator, n int) summand {
	if g.Kind == scalar.KindRadical && !g.IsAlgebraic() {
		whole, _ := number.Frac(n, g.Index).Floor().Int()
		term.rational, n = in.Mul(term.rational, in.PowInt(g.Arg, whole)), n-whole*g.Index
	}
	if n != 0 {
		term.kernel = append(slices.Clip(term.kernel), generatorPower{g, n})
	}
	return term
}

// gathered adds a term to the one with its kernel.
func (in integrator) gathered(terms []summand, term summand) []summand {
	i := slices.IndexFunc(terms, func(t summand) bool { return slices.Equal(t.kernel, term.kernel) })
	if i < 0 {
		return append(terms, term)
	}
	terms[i].rational = in.Add(terms[i].rational, term.rational)
	return terms
}

// product returns the value of a kernel.
func (in integrator) product(kernel []generatorPower) scalar.Scalar {
	value := scalar.Int(1)
	for _, g := range kernel {
		value = in.Mul(value, in.PowInt(in.Variable(g.Name), g.exp))
	}
	return value
}

// logDerivative returns that of a kernel of exponentials and radicals.
func (in integrator) logDerivative(kernel []generatorPower) (rate scalar.Scalar, ok bool) {
	for _, g := range kernel {
		switch g.Kind {
		case scalar.KindExp:
			rate = in.Add(rate, in.Mul(in.Diff(g.Arg, in.x), scalar.Int(g.exp)))
		case scalar.KindRadical:
			rate = in.Add(rate, in.Mul(in.Div(in.Diff(g.Arg, in.x), g.Arg), scalar.Frac(g.exp, g.Index)))
		default:
			return rate, false
		}
	}
	return rate, true
}

// laurentCoeffs returns those of f from the power lowest on, if f is a polynomial in x and 1/x.
func (in integrator) laurentCoeffs(f scalar.Scalar) (coeffs []scalar.Scalar, lowest int, ok bool) {
	_, den := f.View()
	for _, d := range den {
		if d.Base.Len() == 1 && d.Base.Degree(in.x) > 0 {
			lowest = -d.Exp
		}
	}
	coeffs, ok = in.Coeffs(in.Mul(f, in.PowInt(in.Symbol(in.x), -lowest)), in.x)
	return coeffs, lowest, ok
}
