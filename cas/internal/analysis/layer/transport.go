package layer

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/closed"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A transport solves regular systems H' = B H, in which B is a power series in the small parameter.
type transport struct {
	*solver
	integrate func(scalar.Scalar) scalar.Scalar
	// fundamental returns a fundamental matrix, by rows, for the constant term of B.
	fundamental func(b [][]scalar.Scalar) [][]scalar.Scalar
}

// transport returns the one along the interval, whose integrals start at a point.
func (s *solver) transport(anchor scalar.Scalar) transport {
	return transport{
		solver:      s,
		integrate:   func(f scalar.Scalar) scalar.Scalar { return s.antiderivative(f, anchor) },
		fundamental: func(b [][]scalar.Scalar) [][]scalar.Scalar { return s.fundamentalMatrix(b, anchor) },
	}
}

// stretchedTransport returns the one in a layer, where B vanishes with the small parameter and its terms are
// polynomials.
func (s *solver) stretchedTransport() transport {
	a := s.a
	return transport{
		solver: s,
		integrate: func(f scalar.Scalar) scalar.Scalar {
			coeffs := []scalar.Scalar{{}}
			for k, c := range a.NeedCoeffs(f, s.W) {
				coeffs = append(coeffs, a.Mul(c, scalar.Frac(1, k+1)))
			}
			return a.FromCoeffs(coeffs, s.W)
		},
		fundamental: func(b [][]scalar.Scalar) [][]scalar.Scalar { return linear.Identity(len(b)) },
	}
}

// antiderivative returns one that is analytic along the interval and vanishes at a point. Towards infinity a closed
// form gets no constant, which would bring in the solutions that grow.
func (s *solver) antiderivative(f, from scalar.Scalar) scalar.Scalar {
	a := s.a
	if f.IsPlainZero() {
		return f
	}
	if !a.HasPath(f) || !a.Depends(f, s.X) {
		if found, ok := integral.Closed(a.Aside(), f, s.X); ok {
			if found = s.withRealLogs(found, f); s.isShort(found) && s.IsAnalytic(found, f) {
				if s.IsInfinite() {
					return found
				}
				return a.Sub(found, s.At(found, from))
			}
		}
	}
	return a.Integral(scalar.Path{Var: s.X, From: from, To: a.Symbol(s.X), Body: []scalar.Scalar{f}})
}

// isShort reports whether f is free of sums over indexed roots, which are too long to compute further with.
func (s *solver) isShort(f scalar.Scalar) bool {
	return !slices.ContainsFunc(s.a.Within(f), func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindRoot && !g.Depends(s.X)
	})
}

// withRealLogs turns the logarithms of negative functions in an antiderivative of f, if it then still is one.
func (s *solver) withRealLogs(antiderivative, f scalar.Scalar) scalar.Scalar {
	a, isTurned := s.a, false
	turned := a.Replace(antiderivative, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindLog || !g.Depends(s.X) || s.closed().Sign(g.Arg) >= 0 {
			return scalar.Scalar{}, false
		}
		isTurned = true
		return a.Apply("log", a.Neg(g.Arg)), true
	})
	if isTurned && a.Aside().Sub(a.Diff(turned, s.X), f).IsPlainZero() {
		return turned
	}
	return antiderivative
}

// fundamentalMatrix returns one of F' = B F, by rows, that is analytic along the interval.
func (s *solver) fundamentalMatrix(b [][]scalar.Scalar, anchor scalar.Scalar) [][]scalar.Scalar {
	a, n := s.a, len(b)
	if n == 1 {
		return [][]scalar.Scalar{{a.Apply("exp", s.antiderivative(b[0][0], anchor))}}
	}
	eq := &equation.Equation{Symbol: s.X, Rows: b}
	if slices.EqualFunc(slices.Concat(b[:n-1]...), slices.Concat(linear.Identity(n)[1:]...), a.Same) {
		coeffs := append(seq.Map(b[n-1], a.Neg), scalar.Int(1))
		eq = equation.Companion(a, equation.ClearDenominators(a, coeffs), cmp.Or(s.Eq.Unknown, "y"), s.X)
	}
	isSingular := func(f scalar.Scalar) bool { return !s.IsAnalytic(f, scalar.Scalar{}) }
	var columns [][]scalar.Scalar
	if general, ok := closed.Solve(a, eq); ok && !slices.ContainsFunc(slices.Concat(general.Basis...), isSingular) {
		columns = general.Basis
	} else {
		columns = s.Basis(eq, anchor)
	}
	frame := a.Frame(slices.Concat(columns...)...)
	return frame.OutRows(frame.InRows(columns).Transpose())
}

// terms returns the coefficients of the powers of a root of the small parameter in a matrix, and the index of that
// root.
func (t transport) terms(b [][]*expand.Series) (terms [][][]scalar.Scalar, steps int) {
	entries := slices.Concat(b...)
	precision := precisionOf(entries)
	steps = stepsOf(precision)
	for _, entry := range entries {
		for _, term := range entry.Terms(t.a) {
			steps = number.LCMInt(steps, stepsOf(term.Power))
		}
	}
	for k := 0; number.Frac(k, steps).Cmp(precision) < 0; k++ {
		terms = append(terms, seq.MapRows(b, func(f *expand.Series) scalar.Scalar {
			return f.Coeff(t.a, number.Frac(k, steps))
		}))
	}
	return terms, steps
}

// solutions returns a basis.
func (t transport) solutions(b [][]*expand.Series) (solutions [][]*expand.Series) {
	a := t.a
	terms, steps := t.terms(b)
	first := t.fundamental(terms[0])
	if len(b) == 1 {
		// The integrals in the exponent are simpler than those that the variation of constants would nest.
		rest := b[0][0].AddScalar(a, a.Neg(terms[0][0][0])).Map(a, t.integrate)
		return [][]*expand.Series{{rest.Apply(a, "exp").MulScalar(a, first[0][0])}}
	}
	vary := t.variation(first)
	for j := range b {
		h := [][]scalar.Scalar{seq.Map(first, func(row []scalar.Scalar) scalar.Scalar { return row[j] })}
		for k := 1; k < len(terms); k++ {
			a.Meter().Report("series terms", k, len(terms))
			h = append(h, vary(t.convolution(terms, h, k)))
		}
		solutions = append(solutions, t.vector(h, steps))
	}
	return solutions
}

// forced returns a solution whose first component is 1, for a B whose first row is zero.
func (t transport) forced(b [][]*expand.Series) []*expand.Series {
	terms, steps := t.terms(b)
	if len(b) == 2 {
		// With the whole series of the homogeneous solution, no integral is inside another.
		a, y := t.a, t.solutions([][]*expand.Series{b[1][1:]})[0][0]
		one := t.series([]expand.Term{{Coeff: scalar.Int(1)}}, precisionOf(b[1]))
		return []*expand.Series{one, b[1][0].Div(a, y).Map(a, t.integrate).Mul(a, y)}
	}
	vary := func([]scalar.Scalar) []scalar.Scalar { return nil }
	if len(b) > 2 {
		vary = t.variation(t.fundamental(seq.Map(terms[0][1:], func(row []scalar.Scalar) []scalar.Scalar {
			return row[1:]
		})))
	}
	var h [][]scalar.Scalar
	for k := range terms {
		t.a.Meter().Report("series terms", k, len(terms))
		h = append(h, make([]scalar.Scalar, len(b)))
		h[0][0] = scalar.Int(1)
		copy(h[k][1:], vary(t.convolution(terms, h, k)[1:]))
	}
	return t.vector(h, steps)
}

// variation returns the solver of H' = B H + r, from a fundamental matrix for B.
func (t transport) variation(fundamental [][]scalar.Scalar) func(r []scalar.Scalar) []scalar.Scalar {
	frame := t.a.Frame(slices.Concat(fundamental...)...)
	inverse := field.Lazy(func() [][]scalar.Scalar { return frame.OutRows(frame.InRows(fundamental).Inverse()) })
	times := func(rows [][]scalar.Scalar, v []scalar.Scalar) []scalar.Scalar {
		return seq.Map(rows, func(row []scalar.Scalar) scalar.Scalar { return t.a.Dot(row, v) })
	}
	return func(r []scalar.Scalar) []scalar.Scalar {
		return times(fundamental, seq.Map(times(inverse(), r), t.integrate))
	}
}

// convolution returns the part of the term k of B H that comes from the given terms of H.
func (t transport) convolution(b [][][]scalar.Scalar, h [][]scalar.Scalar, k int) []scalar.Scalar {
	return seq.Map(matrix.Span(0, len(b[0])), func(i int) scalar.Scalar {
		var row []scalar.Scalar
		for n := range h {
			row = append(row, b[k-n][i]...)
		}
		return t.a.Dot(row, slices.Concat(h...))
	})
}

// vector returns the series with the given terms.
func (t transport) vector(terms [][]scalar.Scalar, steps int) []*expand.Series {
	return seq.Map(matrix.Span(0, len(terms[0])), func(i int) *expand.Series {
		coeffs := seq.Map(terms, func(v []scalar.Scalar) scalar.Scalar { return v[i] })
		return expand.FromCoeffs(t.a, coeffs, t.Eps, expand.Point{}, steps, 0)
	})
}
