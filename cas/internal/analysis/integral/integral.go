// Package integral finds antiderivatives, in closed form and as series, and definite integrals.
//
// A rational function, alone or times an exponential, goes through Hermite's reduction, and a polynomial in a logarithm
// or another function is integrated by parts (Bronstein, Symbolic Integration I). Substitutions lead to those. The
// rest is tried by the parallel method of Risch and Norman, which is a heuristic. Every answer is checked by
// differentiation.
//
// A definite integral is pieced together from an antiderivative, or is a sum of residues or of Mellin transforms.
package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An integrator works in one variable. Its algebra keeps the assumptions of failed attempts apart.
type integrator struct {
	*scalar.Algebra
	x       string
	answers vocabulary
	// hints are functions whose logarithms are likely to be in the answer.
	hints []scalar.Scalar
	// depth counts the substitutions and the integrations by parts that led here.
	depth int
}

// A vocabulary says what an answer may hold that the integrand does not.
type vocabulary int

const (
	short      vocabulary = iota // logarithms and inverse tangents, with roots of polynomials in radicals
	elementary                   // also indexed roots, which are too long to compute much further with
	special                      // in place of those, sums over roots; also erf, expint_ei and polylog
)

// Closed returns an antiderivative of f, if it finds one. A sum over the roots of a polynomial is held as an integral.
func Closed(a *scalar.Algebra, f scalar.Scalar, x string) (scalar.Scalar, bool) {
	return integrator{Algebra: a.Aside(), x: x, answers: special}.closed(a, f)
}

// Elementary is Closed, but brings in no special function and no integral.
func Elementary(a *scalar.Algebra, f scalar.Scalar, x string) (scalar.Scalar, bool) {
	return integrator{Algebra: a.Aside(), x: x, answers: elementary}.closed(a, f)
}

// A method returns what may be an antiderivative.
type method func(integrator, scalar.Scalar) (scalar.Scalar, bool)

// methods come in the order in which they are tried: the quick and the real before the general.
func (in integrator) methods(f scalar.Scalar) []method {
	if in.answers == short {
		return []method{integrator.inPower, integrator.parallel, integrator.inRadical, integrator.inExponential}
	}
	if in.hasHighRoot(f) {
		return []method{integrator.termwise, integrator.byParts}
	}
	return []method{
		integrator.termwise, integrator.ofDerivatives, integrator.byParts, integrator.inAngle, integrator.inPower,
		integrator.inSlope, integrator.parallel, integrator.inRadical, integrator.inExponential,
		integrator.inFunction, integrator.inArgument,
	}
}

// hasHighRoot reports whether f has a sum in its denominator, and a root of x too high to serve as the variable.
func (in integrator) hasHighRoot(f scalar.Scalar) bool {
	const highest = 16
	gs := in.generators(f)
	if !slices.ContainsFunc(gs, func(g *scalar.Generator) bool { return !g.IsAlgebraic() && g.Index > highest }) {
		return false
	}
	return slices.ContainsFunc(in.denominators(f), func(p scalar.Scalar) bool { return p.Size() > 1 })
}

// closed tries each method, and checks its answer in the algebra a, which so learns what that assumes.
func (in integrator) closed(a *scalar.Algebra, f scalar.Scalar) (result scalar.Scalar, found bool) {
	if !a.Depends(f, in.x) {
		return a.Mul(f, a.Symbol(in.x)), true
	}
	for _, try := range in.methods(f) {
		work.Try(work.ErrUndecided, func() {
			candidate, ok := try(in, f)
			result, found = candidate, ok && a.Equal(a.Diff(candidate, in.x), f)
		})
		if found {
			return result, true
		}
	}
	return scalar.Scalar{}, false
}

// deepest bounds the integrals that one method leaves to another.
const deepest = 5

// further integrates by x what a method has left.
func (in integrator) further(f scalar.Scalar, x string) (scalar.Scalar, bool) {
	inner := integrator{Algebra: in.Algebra, x: x, answers: in.answers, depth: in.depth + 1}
	switch {
	case in.answers == short:
		return inner.parallel(f)
	case inner.depth > deepest:
		return scalar.Scalar{}, false
	}
	return inner.closed(in.Algebra, f)
}

// generators returns those of f that depend on x.
func (in integrator) generators(f scalar.Scalar) (gs []*scalar.Generator) {
	for _, name := range f.Variables() {
		if g := in.Generator(name); g.Depends(in.x) {
			gs = append(gs, g)
		}
	}
	return gs
}

// denominators returns the irreducible factors of the denominator of f that depend on x.
func (in integrator) denominators(f scalar.Scalar) (factors []scalar.Scalar) {
	_, den := f.View()
	for _, d := range den {
		if p := in.FromPoly(d.Base); in.Depends(p, in.x) {
			factors = append(factors, p)
		}
	}
	return factors
}

// at returns f at a value of x.
func (in integrator) at(f, value scalar.Scalar) scalar.Scalar {
	return in.Subs(f, map[string]scalar.Scalar{in.x: value})
}

// horner returns the value at u of the polynomial with the given coefficients, lowest first.
func (in integrator) horner(coeffs []scalar.Scalar, u scalar.Scalar) (value scalar.Scalar) {
	for i := range coeffs {
		value = in.Add(in.Mul(value, u), coeffs[len(coeffs)-1-i])
	}
	return value
}

func (in integrator) half(f scalar.Scalar) scalar.Scalar { return in.Mul(f, scalar.Frac(1, 2)) }
