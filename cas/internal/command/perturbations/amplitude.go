package perturbations

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/integral"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// steps is the index of the root of the small parameter that the series of a wave are in.
func (w *wave) steps() int { return w.Ramification * w.branch.Ramification }

func (w *wave) inEps(s series.Series) *expand.Series {
	return expand.FromField(w.frame, s, w.Symbol, expand.Point{}, w.steps())
}

// fromTerms returns the series in the small parameter with these coefficients, from the power val.
func (w *wave) fromTerms(val int, coeffs []scalar.Scalar, prec int) *expand.Series {
	frame := w.Alg.Frame(coeffs...)
	return expand.FromField(frame, series.New(frame.Field(), val, frame.InAll(coeffs), prec), w.Symbol, expand.Point{}, w.steps())
}

// hints are functions whose logarithms the integrals of a wave are likely to hold: the radicands of
// its exponent, the slopes of the polynomials of its indexed roots, and the leading coefficients.
func (w *wave) hints() (hints []scalar.Scalar) {
	a, terms := w.Alg, w.dq.Terms(w.Alg)
	if len(terms) == 0 {
		return nil
	}
	for _, name := range terms[0].Coeff.Variables() {
		switch g := a.Generator(name); g.Kind {
		case scalar.KindRadical:
			hints = append(hints, g.Arg)
		case scalar.KindRoot:
			slope := a.Diff(a.FromCoeffs(g.Coeffs, adapt.OwnSymbol), adapt.OwnSymbol)
			hints = append(hints, a.Subs(slope, map[string]scalar.Scalar{adapt.OwnSymbol: a.Variable(name)}))
		}
	}
	return append(hints, terms[0].Coeff)
}

// An exponent is the Q of a wave: a closed form for each power of the small parameter, or else a
// series in x.
type exponent struct {
	closed *expand.Series
	series func() *expand.Series
}

func (w *wave) integrate() exponent {
	coeffs := w.frame.OutAll(w.branch.Shift.Coef)
	for i, f := range coeffs {
		var found bool
		if coeffs[i], found = integral.Closed(w.Alg, f, w.eq.Symbol); !found {
			return exponent{series: field.Lazy(func() (s *expand.Series) {
				w.asSeries("Q", func() { s = integral.Series(w.Alg, w.dq.Truncate(w.Alg), w.eq.Symbol, w.at, w.xorder) })
				return s
			})}
		}
	}
	if len(coeffs) == 0 {
		return exponent{closed: w.dq}
	}
	return exponent{closed: w.fromTerms(w.branch.Shift.Val, coeffs, series.Exact)}
}

// asSeries explains a failure to expand in x.
func (w *wave) asSeries(what string, compute func()) {
	if err := work.Catch(compute); isRefusal(err) {
		work.Fail("no closed form was found for %s, and it has no series here. Choose another point with at=. The obstacle: %v", what, err)
	} else if err != nil {
		work.Throw(err)
	}
}

// isRefusal reports whether a computation failed for a reason that lies in its input.
func isRefusal(err error) bool {
	return err != nil && !errors.Is(err, work.ErrInterrupted) && !errors.Is(err, work.ErrLimit)
}

func (q exponent) entry(a *scalar.Algebra) expand.Entry {
	if q.closed == nil {
		return expand.Entry{Series: q.series()}
	}
	return expand.Entry{Scalar: q.closed.Truncate(a)}
}

func (w *wave) exponentValue() value.Value {
	q := w.q()
	if q.closed == nil {
		w.nonzero(q.series().Nonzero()...)
		return q.series()
	}
	for _, term := range q.closed.Terms(w.Alg) {
		w.nonzero(w.Alg.Denom(term.Coeff))
	}
	return inPowers(w.Call, q.closed)
}

// An amplitude multiplies exp(Q).
type amplitude struct {
	*wave
	integral.Solution
	divisors []scalar.Scalar
}

// transport solves the regular system of a wave.
func (w *wave) transport() []*amplitude {
	reduced := w.reduced()
	terms := func(m *series.Matrix) [][][]scalar.Scalar {
		all := make([][][]scalar.Scalar, m.Prec)
		for k := range all {
			all[k] = value.MatrixOut(w.frame, m.Coeff(k))
		}
		return all
	}
	divisors := w.Frame.OutAll(reduced.Provisos.In(w.problem.K))
	p := &integral.Regular{
		Alg: w.Alg, X: w.eq.Symbol, At: w.at, Order: w.xorder, U: terms(reduced.U), B: terms(reduced.B),
		Nonzero: func(xs ...scalar.Scalar) { divisors = append(divisors, xs...) },
	}
	p.Hints = append(w.hints(), slices.Concat(p.U[0]...)...)
	p.Basis = func(order number.Rat) []integral.Local { return w.localBasis(p.B[0], order) }
	var solutions []integral.Solution
	w.asSeries("the amplitude", func() { solutions = p.Solve() })
	return seq.Map(solutions, func(s integral.Solution) *amplitude { return &amplitude{w, s, divisors} })
}

// localBasis returns the formal solutions of a system without the small parameter.
func (w *wave) localBasis(rows [][]scalar.Scalar, order number.Rat) []integral.Local {
	c := w.Call
	var at value.Value = w.at.Value
	if w.at.Infinite {
		at = value.Inf(1)
	}
	eq := differential.Record(c, &differential.Equation{Symbol: w.eq.Symbol, Rows: rows})
	result := c.Invoke("formal_solutions", eq, command.Arg{Keyword: "order", Value: order}, command.Arg{Keyword: "at", Value: at}).(*value.Record)
	solutions, _ := value.AsList(c.Field(result, "solutions"))
	return seq.Map(solutions, func(v value.Value) (local integral.Local) {
		s := value.Bare(v).(*value.Record)
		local.Q, _ = value.AsScalar(c.Field(s, "Q"))
		local.Exponent, _ = value.AsScalar(c.Field(s, "exponent"))
		entries, _ := value.AsList(c.Field(s, "series"))
		local.Series = seq.Map(entries, func(e value.Value) *expand.Series { return value.Bare(e).(*expand.Series) })
		return local
	})
}

// row returns the terms of one component.
func (m *amplitude) row(i int) []expand.Entry {
	return seq.Map(m.Terms, func(term []expand.Entry) expand.Entry { return term[i] })
}

func isSeriesEntry(e expand.Entry) bool { return e.Series != nil }

func (m *amplitude) isClosed() bool {
	return !slices.ContainsFunc(slices.Concat(m.Terms...), isSeriesEntry)
}

// known returns a factor times a component, without the remainders in x.
func (m *amplitude) known(i int, factor scalar.Scalar) *expand.Series {
	coeffs := seq.Map(m.row(i), func(e expand.Entry) scalar.Scalar { return m.Alg.Mul(factor, e.Known(m.Alg)) })
	return m.fromTerms(0, coeffs, len(coeffs))
}

// byComponent returns a value for a scalar equation, and a column of them for a system.
func (m *amplitude) byComponent(f func(i int) value.Value) value.Value {
	m.nonzero(m.divisors...)
	if m.eq.IsScalar() {
		return f(0)
	}
	entries := make(value.List, len(m.Terms[0]))
	for i := range entries {
		entries[i] = f(i)
	}
	return &value.Dressed{Value: entries, Show: func() render.Node { return render.Column(adapt.DisplayEach(m.Call, entries)...) }}
}

// A doubleSeries is a component whose coefficients are series in x. As a value it is the series in
// the small parameter of their known terms.
type doubleSeries struct {
	*amplitude
	component int
}

func (m *amplitude) value() value.Value {
	return m.byComponent(func(i int) value.Value {
		s := m.known(i, m.Factor)
		if !slices.ContainsFunc(m.row(i), isSeriesEntry) {
			return s
		}
		return &value.Dressed{Value: s, Data: doubleSeries{m, i}, Show: func() render.Node {
			return render.Product(display.Scalar(m.Alg, m.Factor), m.showRow(i))
		}}
	})
}

// AmplitudeCoefficient returns a coefficient of a doubleSeries with its remainder, if v is one and
// the coefficient has one.
func AmplitudeCoefficient(v value.Value, symbol string, power number.Rat) (value.Value, bool) {
	dressed, _ := v.(*value.Dressed)
	if dressed == nil {
		return nil, false
	}
	s, ok := dressed.Data.(doubleSeries)
	if !ok || symbol != s.Symbol {
		return nil, false
	}
	k, whole := power.Mul(number.Int(s.steps())).Int()
	if !whole || k < 0 || k >= len(s.Terms) || s.Terms[k][s.component].Series == nil {
		return nil, false
	}
	a, term := s.Alg, s.Terms[k][s.component].Series
	var product *expand.Series
	if succeeds(func() { product = term.MulScalar(a, s.Factor) }) {
		return product, true
	}
	show := func() render.Node { return render.Product(display.Scalar(a, s.Factor), display.Series(a, term)) }
	return &value.Dressed{Value: a.Mul(s.Factor, term.Truncate(a)), Show: show}, true
}

// formula returns the solution without its remainders.
func (m *amplitude) formula() value.Value {
	a := m.Alg
	factor := a.Mul(a.Apply("exp", m.q().entry(a).Known(a)), m.Factor)
	return m.byComponent(func(i int) value.Value { return a.Mul(factor, m.known(i, scalar.Int(1)).Truncate(a)) })
}

// showRow shows a component without the factor.
func (m *amplitude) showRow(i int) render.Node {
	a, row := m.Alg, m.row(i)
	if !slices.ContainsFunc(row, isSeriesEntry) {
		return display.Series(a, m.known(i, scalar.Int(1)))
	}
	var terms []render.Node
	for k, e := range row {
		coeff := display.Scalar(a, e.Scalar)
		if e.Series != nil {
			coeff = render.Group(display.Series(a, e.Series))
		} else if e.Scalar.IsPlainZero() {
			continue
		}
		terms = append(terms, render.Product(coeff, display.Series(a, m.fromTerms(k, []scalar.Scalar{scalar.Int(1)}, series.Exact))))
	}
	return render.Sum(append(terms, display.Series(a, m.fromTerms(0, nil, len(row))))...)
}

// show writes a solution as one formula. An exponent with no closed form is left as an integral, and
// an amplitude that cannot be found as its name.
func (w *wave) show(i int) render.Node {
	a, x := w.Alg, render.Symbol(w.eq.Symbol)
	var factors []render.Node
	if q := w.q(); q.closed == nil {
		dq := display.Series(a, w.dq)
		typeset := render.Phrase(render.Text("∫ "), render.Product(dq, render.Phrase(render.Text(" d"), x)))
		factors = append(factors, render.Call("exp", render.Alternative(render.Call("integral", dq, x), typeset)))
	} else if !q.closed.IsZero() {
		factors = append(factors, render.Call("exp", w.Call.Display(w.exponentValue())))
	}
	var m *amplitude
	if !succeeds(func() { m = w.amplitudes()[i] }) {
		return render.Product(append(factors, render.Text("amplitude"))...)
	}
	rows := m.byComponent(func(i int) value.Value {
		return &value.Dressed{Value: scalar.Int(0), Show: func() render.Node { return m.showRow(i) }}
	})
	// As one product, the denominator of the factor would be typeset under the whole formula.
	factor, rest := display.Scalar(a, m.Factor), render.Product(append(factors, w.Call.Display(rows))...)
	whole := render.Product(append(factors, factor, w.Call.Display(rows))...)
	if !a.Depends(m.Factor, w.eq.Symbol) {
		return whole
	}
	return render.Alternative(whole, render.Phrase(render.Group(factor), render.Text(" "), render.Group(rest)))
}
