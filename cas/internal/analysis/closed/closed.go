// Package closed solves linear differential equations in closed form, where a textbook does.
//
// A scalar operator is tried as one of first order, with constant coefficients, or of Euler's kind. Then come its
// exponential solutions, whose logarithmic derivatives are rational (Beke's method, with the generalised exponents of
// van Hoeij, "Finite singularities and hypergeometric solutions"), and reduction of order. Last, the normal form of an
// operator of second order is matched with Airy's and Bessel's. The error function enters through the integrals.
// A system is cut into blocks, each of which is a function times a constant matrix, or is uncoupled.
//
// The search is a heuristic. Solve proves what it finds by substitution.
package closed

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A search works in one variable. Its algebra keeps the assumptions of its attempts apart.
type search struct {
	*scalar.Algebra
	x string
	// around is a point beside which the solutions are wanted. It settles the signs of bases and radicands.
	around *scalar.Scalar
	// unevaluated lets an integral from that point stand for an antiderivative that has no closed form.
	unevaluated bool
}

// unknown is the variable of a polynomial that no user sees.
const unknown = "the exponent"

var one = scalar.Int(1)

func newSearch(a *scalar.Algebra, x string, around *scalar.Scalar) search {
	s := search{Algebra: a.Ordinary().Aside(), x: x, around: around}
	if around != nil {
		s.Algebra = a.Guided(s.signAround)
	}
	return s
}

// signAround returns the sign of a real function at the point, or 0 if there is no telling. Parameters that no fact
// settles are taken to be positive.
func (s search) signAround(f scalar.Scalar) (sign int) {
	if s.around == nil || !s.Depends(f, s.x) {
		return 0
	}
	a := s.Ordinary().Aside()
	work.Succeeds(func() {
		if there := a.Subs(f, map[string]scalar.Scalar{s.x: *s.around}); a.MayBeReal(there) {
			sign = cmp.Or(a.FactSign(there), a.Order(there, scalar.Scalar{}))
		}
	})
	return sign
}

// base returns x - centre or its negative, whichever is positive where the solutions are wanted.
func (s search) base(centre scalar.Scalar) scalar.Scalar {
	z := s.Sub(s.Symbol(s.x), centre)
	if s.signAround(z) < 0 {
		return s.Neg(z)
	}
	return z
}

func (s search) diff(f scalar.Scalar) scalar.Scalar { return s.Diff(f, s.x) }
func (s search) varies(f scalar.Scalar) bool        { return s.Depends(f, s.x) }

// derivatives returns f, f' and so on, n in all.
func (s search) derivatives(f scalar.Scalar, n int) []scalar.Scalar {
	state := []scalar.Scalar{f}
	for len(state) < n {
		state = append(state, s.diff(state[len(state)-1]))
	}
	return state
}

// integrate returns an antiderivative, whose logarithms are of what is positive at the point.
func (s search) integrate(f scalar.Scalar) (scalar.Scalar, bool) {
	if f.IsPlainZero() {
		return f, true
	}
	var result scalar.Scalar
	found := false
	work.Succeeds(func() { result, found = integral.Closed(s.Algebra, f, s.x) })
	// A sum over indexed roots is too long to compute further with.
	if !found || s.hasIndexedRoot(result) && !s.hasIndexedRoot(f) {
		if !s.unevaluated {
			return result, false
		}
		return s.Integral(scalar.Path{Var: s.x, From: *s.around, To: s.Symbol(s.x), Body: []scalar.Scalar{f}}), true
	}
	given := s.Within(f)
	return s.Replace(result, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindLog || slices.Contains(given, g) || s.signAround(g.Arg) >= 0 {
			return scalar.Scalar{}, false
		}
		return s.Apply("log", s.Neg(g.Arg)), true
	}), true
}

// exponential returns a function with a logarithmic derivative.
func (s search) exponential(rate scalar.Scalar) (scalar.Scalar, bool) {
	exponent, found := s.integrate(rate)
	if !found {
		return exponent, false
	}
	return s.Apply("exp", exponent), true
}

func (s search) hasIndexedRoot(f scalar.Scalar) bool {
	return slices.ContainsFunc(s.Within(f), func(g *scalar.Generator) bool { return g.Kind == scalar.KindRoot })
}

// inverse returns that of a matrix, which must have one.
func (s search) inverse(rows [][]scalar.Scalar) [][]scalar.Scalar {
	frame := s.Frame(slices.Concat(rows...)...)
	return frame.OutRows(frame.InRows(rows).Inverse())
}

func transposed(rows [][]scalar.Scalar) [][]scalar.Scalar {
	return seq.Map(matrix.Span(0, len(rows[0])), func(j int) []scalar.Scalar {
		return seq.Map(rows, func(row []scalar.Scalar) scalar.Scalar { return row[j] })
	})
}

// Divisors returns the factors of the denominators in some functions that are free of the variable.
func Divisors(a *scalar.Algebra, x string, fs ...scalar.Scalar) (nonzero []scalar.Scalar) {
	s := newSearch(a, x, nil)
	for _, f := range fs {
		if len(s.Symbols(f)) < 2 && (s.varies(f) || s.IsConstant(f)) {
			continue
		}
		nonzero = append(nonzero, equation.FactorsBesides(s.Algebra, s.Denom(f), s.x)...)
		for _, g := range s.Within(f) {
			below := s.Denom(g.Arg)
			if hasBranches(g, x) && g.Function != nil && g.Function.Special { // as the k in bessel_y(0, k*x)
				below = g.Function.Singular(s.Algebra, g.Arg)
			}
			nonzero = append(nonzero, equation.FactorsBesides(s.Algebra, below, x)...)
		}
	}
	return nonzero
}
