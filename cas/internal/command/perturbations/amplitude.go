package perturbations

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

func (w *wave) exponentValue() value.Value {
	q := w.Q()
	if q.Closed == nil {
		w.NoteNonzero(q.Series().Nonzero()...)
		return w.noted(q.Series())
	}
	return w.inPowers(q.Closed)
}

func (m *amplitude) wave() *wave { return &wave{m.Wave, m.Call} }

// byComponent returns a value for a scalar equation, and a column of them for a system.
func (m *amplitude) byComponent(f func(i int) value.Value) value.Value {
	m.NoteNonzero(m.Divisors...)
	if m.Eq.IsScalar() {
		return f(0)
	}
	entries := make(value.List, len(m.Terms[0]))
	for i := range entries {
		entries[i] = f(i)
	}
	return &value.Dressed{Value: entries, Show: func() render.Node {
		return render.Column(adapt.DisplayEach(m.Call, entries)...)
	}}
}

// A doubleSeries is a component whose coefficients are series in x. As a value it is the series in
// the small parameter of their known terms.
type doubleSeries struct {
	*amplitude
	component int
}

// Loss makes an amplitude a value.Abridged.
func (m *amplitude) Loss() string {
	return fmt.Sprintf("the terms of this amplitude are series in %s, and this takes their later terms for 0. "+
		"coeff gives each with its remainder", m.Eq.Symbol)
}

func (m *amplitude) value() value.Value {
	v := m.components()
	if vector, ok := v.(*value.Dressed); ok && !m.Eq.IsScalar() && !m.IsClosed() {
		vector.Data = m
	}
	return v
}

func (m *amplitude) components() value.Value {
	return m.byComponent(func(i int) value.Value {
		s := m.wave().noted(m.Known(i, m.Factor))
		if !m.HasSeries(i) {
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
	if coeff, ok := partial.NestedCoefficient(v, symbol, power); ok {
		return coeff, true
	}
	s, ok := dressed.Data.(doubleSeries)
	if !ok {
		return nil, false
	}
	if symbol != s.Eps {
		s.Call.NoteAbridged(v)
		return nil, false
	}
	k, whole := power.Mul(number.Int(s.Steps())).Int()
	if !whole || k < 0 || k >= len(s.Terms) || s.Terms[k][s.component].Series == nil {
		return nil, false
	}
	a, term := s.Alg, s.Terms[k][s.component].Series
	var product *expand.Series
	if work.Succeeds(func() { product = term.MulScalar(a, s.Factor) }) {
		return product, true
	}
	show := func() render.Node { return render.Product(display.Scalar(a, s.Factor), display.Series(a, term)) }
	return &value.Dressed{Value: a.Mul(s.Factor, term.Truncate(a)), Show: show, Data: s.amplitude}, true
}

// formula returns the solution without its remainders.
func (m *amplitude) formula() value.Value {
	a := m.Alg
	m.wave().exponentValue() // for their provisos
	m.value()
	factor := a.Mul(a.Apply("exp", m.Q().Entry(a).Known(a)), m.Factor)
	return m.byComponent(func(i int) value.Value { return a.Mul(factor, m.Known(i, scalar.Int(1)).Truncate(a)) })
}

// showRow shows a component without the factor.
func (m *amplitude) showRow(i int) render.Node {
	a, row := m.Alg, m.Row(i)
	if !m.HasSeries(i) {
		return display.Series(a, m.Known(i, scalar.Int(1)))
	}
	var terms []render.Node
	for k, e := range row {
		coeff := display.Scalar(a, e.Scalar)
		if e.Series != nil {
			coeff = render.Group(display.Series(a, e.Series))
		} else if e.Scalar.IsPlainZero() {
			continue
		}
		terms = append(terms, render.Product(coeff,
			display.Series(a, m.FromTerms(k, []scalar.Scalar{scalar.Int(1)}, series.Exact))))
	}
	return render.Sum(append(terms, display.Series(a, m.FromTerms(0, nil, len(row))))...)
}

// show writes a solution as one formula. An exponent that is a series in x is left as an integral, and
// an amplitude that cannot be found as its name.
func (w *wave) show(i int) render.Node {
	a, x := w.Alg, render.Symbol(w.Eq.Symbol)
	var factors []render.Node
	if q := w.Q(); q.Closed == nil {
		dq := display.Series(a, w.DQ())
		typeset := render.Phrase(render.Text("∫ "), render.Product(dq, render.Phrase(render.Text(" d"), x)))
		factors = append(factors, render.Call("exp", render.Alternative(render.Call("integral", dq, x), typeset)))
	} else if !q.Closed.IsZero() {
		factors = append(factors, render.Call("exp", w.Call.Display(w.exponentValue())))
	}
	var m *amplitude
	if !work.Succeeds(func() { m = w.amplitude(i) }) {
		return render.Product(append(factors, render.Text("amplitude"))...)
	}
	m.value() // for its provisos
	rows := m.byComponent(func(i int) value.Value {
		return &value.Dressed{Value: scalar.Int(0), Show: func() render.Node { return m.showRow(i) }}
	})
	// As one product, the denominator of the factor would be typeset under the whole formula.
	factor, rest := display.Scalar(a, m.Factor), render.Product(append(factors, w.Call.Display(rows))...)
	whole := render.Product(append(factors, factor, w.Call.Display(rows))...)
	if !a.Depends(m.Factor, w.Eq.Symbol) {
		return whole
	}
	return render.Alternative(whole, render.Phrase(render.Group(factor), render.Text(" "), render.Group(rest)))
}
