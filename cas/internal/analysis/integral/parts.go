package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// byParts integrates a polynomial in a logarithm or another function, whose derivative is simpler than itself.
func (in integrator) byParts(f scalar.Scalar) (scalar.Scalar, bool) {
	var sum scalar.Scalar
	for started := false; ; started = true {
		step, rest, ok := in.lowered(f)
		if !ok && !started {
			return sum, false
		}
		if !ok {
			rest, ok := in.further(f, in.x)
			return in.Add(sum, rest), ok
		}
		sum, f = in.Add(sum, step), rest
	}
}

// primitives returns the functions in f that are integrals of simpler ones, the outermost first.
func (in integrator) primitives(f scalar.Scalar) []*scalar.Generator {
	gs := slices.DeleteFunc(in.generators(f), func(g *scalar.Generator) bool {
		return g.Kind != scalar.KindLog && (g.Kind != scalar.KindFunction ||
			!slices.Contains([]string{"atan", "asin", "erf", "erfc", "expint_ei", "polylog"}, g.Function.Name))
	})
	slices.SortStableFunc(gs, func(g, h *scalar.Generator) int { return len(h.Name) - len(g.Name) })
	return gs
}

// lowered writes f as the derivative of step plus a rest, which has a lower degree in its first primitive.
func (in integrator) lowered(f scalar.Scalar) (step, rest scalar.Scalar, ok bool) {
	gs := in.primitives(f)
	if len(gs) == 0 {
		return step, f, false
	}
	coeffs := in.coeffsIn(f, gs[0])
	if len(coeffs) < 2 {
		return step, f, false
	}
	if step, ok = in.leadingPart(coeffs, gs); !ok {
		return step, f, false
	}
	rest = in.Sub(f, in.Diff(step, in.x))
	return step, rest, len(in.coeffsIn(rest, gs[0])) < len(coeffs)
}

// leadingPart returns a function whose derivative has the leading term c g^n of a polynomial in the first of some
// primitives. If the integral of c is U + k g with a constant k, that is U g^n + k g^(n+1)/(n + 1).
func (in integrator) leadingPart(coeffs []scalar.Scalar, gs []*scalar.Generator) (scalar.Scalar, bool) {
	g, value, n := gs[0], in.Variable(gs[0].Name), len(coeffs)-1
	slope := in.Diff(value, in.x)
	if k := in.Div(coeffs[n], slope); !in.Depends(k, in.x) {
		return in.Product(k, in.PowInt(value, n+1), scalar.Frac(1, n+1)), true
	}
	dilogarithms, c := scalar.Scalar{}, coeffs[n]
	if n == 1 && g.Kind == scalar.KindLog && in.answers == special {
		dilogarithms, c = in.dilogarithms(c, g)
	}
	integral, ok := in.further(c, in.x)
	if !ok {
		return integral, false
	}
	var k scalar.Scalar
	if twin := in.twin(integral, slope); twin != nil {
		parts := in.coeffsIn(integral, twin)
		if len(parts) != 2 || in.Depends(parts[1], in.x) {
			return integral, false
		}
		integral, k = parts[0], in.Div(in.Mul(parts[1], in.Diff(in.Variable(twin.Name), in.x)), slope)
	}
	step := in.Mul(in.PowInt(value, n), in.Add(integral, in.Product(k, value, scalar.Frac(1, n+1))))
	// A new primitive would only take the place of g.
	if slices.ContainsFunc(in.primitives(integral), func(h *scalar.Generator) bool { return !slices.Contains(gs, h) }) {
		return step, false
	}
	return in.Add(step, dilogarithms), true
}

// twin returns the primitive in f whose derivative is a constant multiple of the given one, or nil.
func (in integrator) twin(f, slope scalar.Scalar) *scalar.Generator {
	for _, h := range in.primitives(f) {
		if !in.Depends(in.Div(in.Diff(in.Variable(h.Name), in.x), slope), in.x) {
			return h
		}
	}
	return nil
}

// coeffsIn returns those of f as a polynomial in a transcendental generator, or nil if it is none.
func (in integrator) coeffsIn(f scalar.Scalar, g *scalar.Generator) (coeffs []scalar.Scalar) {
	num, den := f.View()
	for _, d := range den {
		if d.Base.Degree(g.Name) > 0 {
			return nil
		}
	}
	for _, c := range num.Coeffs(g.Name) {
		coeffs = append(coeffs, in.FromForm(scalar.Form{Num: c, Den: den}))
	}
	return coeffs
}

// dilogarithms integrates the logarithm of a linear function against the simple poles of a rational c that are apart
// from its own. It returns the rest of c too.
func (in integrator) dilogarithms(c scalar.Scalar, log *scalar.Generator) (sum, rest scalar.Scalar) {
	if line, ok := in.Coeffs(log.Arg, in.x); !ok || len(line) != 2 || !in.IsRational(c, in.x) {
		return sum, c
	}
	x, one := in.Symbol(in.x), scalar.Int(1)
	dilogarithm := func(u scalar.Scalar) scalar.Scalar {
		return in.ApplyWith("polylog", []scalar.Scalar{scalar.Int(2)}, u)
	}
	for _, fraction := range in.hermite(c, nil).simple {
		pole := in.Neg(in.Div(fraction.below[0], fraction.below[len(fraction.below)-1]))
		there := in.at(log.Arg, pole)
		if len(fraction.below) > 2 || there.IsPlainZero() {
			continue
		}
		residue, ratio := in.Div(fraction.above[0], fraction.below[1]), in.Div(log.Arg, there)
		value := in.Add(in.Mul(in.Variable(log.Name), in.Apply("log", in.Sub(one, ratio))), dilogarithm(ratio))
		if _, isNumber := there.Rat(); isNumber && !in.looksNegative(there) { // this form is real at the pole
			value = in.Sub(in.Mul(in.Apply("log", there), in.log(in.Sub(x, pole))), dilogarithm(in.Sub(one, ratio)))
		}
		sum, c = in.Add(sum, in.Mul(residue, value)), in.Sub(c, in.Div(residue, in.Sub(x, pole)))
	}
	return sum, c
}
