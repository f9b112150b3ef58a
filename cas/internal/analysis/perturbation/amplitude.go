package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// hints are functions whose logarithms the integrals of a wave are likely to hold: the radicands of
// its exponent, the slopes of the polynomials of its indexed roots, and the leading coefficients.
func (w *Wave) hints() (hints []scalar.Scalar) {
	a, terms := w.Alg, w.Principal.Terms(w.Alg)
	if len(terms) == 0 {
		return nil
	}
	for _, name := range terms[0].Coeff.Variables() {
		switch g := a.Generator(name); g.Kind {
		case scalar.KindRadical:
			hints = append(hints, g.Arg)
		case scalar.KindRoot:
			slope := a.Diff(a.FromCoeffs(g.Coeffs, unknown), unknown)
			hints = append(hints, a.Subs(slope, map[string]scalar.Scalar{unknown: a.Variable(name)}))
		}
	}
	return append(hints, terms[0].Coeff)
}

// An Exponent is the Q of a wave: an exact function for each power of the small parameter, or else a
// series in x.
type Exponent struct {
	Closed *expand.Series
	Series func() *expand.Series
}

func (w *Wave) integrate() Exponent {
	coeffs := w.coefficients()
	for i, f := range coeffs {
		closed, found := integral.Elementary(w.Alg, f, w.Eq.Symbol)
		if found && work.Try(work.ErrUndecided, func() { coeffs[i] = w.continued(closed) }) {
			continue
		}
		if w.Expanded {
			return Exponent{Series: field.Lazy(func() (s *expand.Series) {
				w.asSeries("Q", func() {
					s = integral.Series(w.Alg, w.DQ().Truncate(w.Alg), w.Eq.Symbol, w.At, w.XOrder)
				})
				return s
			})}
		}
		coeffs[i] = w.unevaluated(w.continued(f))
	}
	if len(coeffs) == 0 {
		return Exponent{Closed: w.Principal}
	}
	return Exponent{Closed: w.FromTerms(w.Branch.Shift.Val, coeffs, series.Exact)}
}

// asSeries explains a failure to expand in x.
func (w *Wave) asSeries(what string, compute func()) {
	if err := work.Catch(compute); work.IsRefusal(err) {
		work.Fail("no closed form was found for %s, and it has no series here. Choose another point with at=. "+
			"The obstacle: %v", what, err)
	} else if err != nil {
		work.Throw(err)
	}
}

// Entry returns the closed form, or else the series.
func (q Exponent) Entry(a *scalar.Algebra) expand.Entry {
	if q.Closed == nil {
		return expand.Entry{Series: q.Series()}
	}
	return expand.Entry{Scalar: q.Closed.Truncate(a)}
}

// An Amplitude multiplies exp(Q).
type Amplitude struct {
	*Wave
	integral.Solution
	Divisors []scalar.Scalar // must not vanish
}

// transport solves the regular system of a wave.
func (w *Wave) transport() []*Amplitude {
	reduced := w.Reduced()
	terms := func(m *series.Matrix) [][][]scalar.Scalar {
		all := make([][][]scalar.Scalar, m.Prec)
		for k := range all {
			all[k] = w.frame.OutRows(m.Coeff(k))
		}
		return all
	}
	divisors := w.Frame.OutAll(reduced.Provisos.In(w.Problem.K))
	p := &integral.Regular{
		Alg: w.Alg, X: w.Eq.Symbol, At: w.At, Order: w.XOrder, U: terms(reduced.U), B: terms(reduced.B),
		Nonzero: func(xs ...scalar.Scalar) { divisors = append(divisors, xs...) }, Continued: w.continued,
	}
	if !w.Expanded {
		p.Unevaluated = w.unevaluated
	}
	poles := seq.Map(slices.Concat(p.U[0]...), w.Alg.Denom)
	p.Hints = append(w.hints(), slices.Concat(p.U[0]...)...)
	p.Basis = func(order number.Rat) []integral.Local { return w.localBasis(p.B[0], order, p.Nonzero) }
	solutions := w.closedAmplitudes(p)
	if solutions == nil {
		w.asSeries("the amplitude", func() { solutions = p.Solve() })
	}
	return seq.Map(solutions, func(s integral.Solution) *Amplitude {
		// Where one component of an eigenvector vanishes, the factor makes up for the poles of the others.
		if !s.Factor.IsPlain() && len(poles) > 1 && !slices.ContainsFunc(slices.Concat(s.Terms...), isSeriesEntry) {
			s.Factor = w.Line().ThroughZeros(s.Factor, poles)
		}
		return &Amplitude{w, s, divisors}
	})
}

// Row returns the terms of one component.
func (m *Amplitude) Row(i int) []expand.Entry {
	return seq.Map(m.Terms, func(term []expand.Entry) expand.Entry { return term[i] })
}

func isSeriesEntry(e expand.Entry) bool { return e.Series != nil }

// IsClosed reports whether no term is a series in x.
func (m *Amplitude) IsClosed() bool {
	return !slices.ContainsFunc(slices.Concat(m.Terms...), isSeriesEntry)
}

// IsExact reports whether every integral in a solution has a closed form.
func (w *Wave) IsExact(solution int) bool {
	if q := w.Q().Closed; q == nil || w.HasNewIntegral(q.Truncate(w.Alg)) {
		return false
	}
	m := w.Amplitudes()[solution]
	return m.IsClosed() && !w.HasNewIntegral(m.Factor) &&
		!slices.ContainsFunc(slices.Concat(m.Terms...), func(e expand.Entry) bool { return w.HasNewIntegral(e.Scalar) })
}

// HasNewIntegral reports whether f holds an integral that the equation has not.
func (w *Wave) HasNewIntegral(f scalar.Scalar) bool {
	return slices.ContainsFunc(w.Alg.Within(f), func(g *scalar.Generator) bool {
		return g.Kind == scalar.KindIntegral && !w.Line().IsGiven(g)
	})
}

// Known returns a factor times a component, without the remainders in x.
func (m *Amplitude) Known(i int, factor scalar.Scalar) *expand.Series {
	coeffs := seq.Map(m.Row(i), func(e expand.Entry) scalar.Scalar { return m.Alg.Mul(factor, e.Known(m.Alg)) })
	return m.FromTerms(0, coeffs, len(coeffs))
}

// HasSeries reports whether some term of a component is a series in x.
func (m *Amplitude) HasSeries(i int) bool { return slices.ContainsFunc(m.Row(i), isSeriesEntry) }

// localBasis returns the formal solutions of a system without the small parameter.
func (w *Wave) localBasis(rows [][]scalar.Scalar, order number.Rat, note func(...scalar.Scalar)) []integral.Local {
	near := (&equation.Equation{Symbol: w.Eq.Symbol, Rows: rows}).Near(w.Alg, w.At)
	solutions, provisos := near.Solutions(near.Problem.Families(), order)
	note(near.Nonzero...)
	for _, some := range provisos {
		note(near.Frame.OutAll(some.In(near.Frame.Field()))...)
	}
	return seq.Map(solutions, func(s *equation.Solution) integral.Local {
		return integral.Local{Q: s.Q, Exponent: s.Exponent, Series: s.Series}
	})
}
