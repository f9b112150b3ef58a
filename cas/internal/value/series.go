package value

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// exactSeries is the kind of *expand.Series.
type exactSeries struct{}

func (exactSeries) rank() int             { return 1 }
func (exactSeries) describe(Value) string { return "a series" }

func (exactSeries) entry(e *Env, v Value, _ []Value) Entry { return seriesEntry{e, v.(*expand.Series)} }

func (exactSeries) order(_ *Env, a, b Value) int {
	failUnordered(a, b)
	return 0
}

func (exactSeries) compare(_ *Env, a, b Value) int {
	if IsSeries(a) {
		failNotReal(a)
	}
	failNotReal(b)
	return 0
}

func (exactSeries) product(*Env, List, List) (List, bool) { return nil, false }
func (exactSeries) det(e *Env, a List) Value              { return expand.Det(e.Alg, entries(a)) }

func entryOf(v Value) expand.Entry {
	s, _ := Bare(v).(*expand.Series)
	x, _ := AsScalar(v)
	return expand.Entry{Series: s, Scalar: x}
}

// entries returns the rows of a matrix, for the linear algebra of series.
func entries(a List) [][]expand.Entry {
	rows := make([][]expand.Entry, len(a))
	for i, row := range a {
		for _, v := range Bare(row).(List) {
			rows[i] = append(rows[i], entryOf(v))
		}
	}
	return rows
}

// Noted assumes the provisos of the operation that gave s, and returns s.
func (e *Env) Noted(s *expand.Series) *expand.Series {
	if nonzero := s.Nonzero(); len(nonzero) > 0 {
		e.Nonzero(nonzero...)
	}
	return s
}

func (exactSeries) apply(e *Env, op syntax.Op, a, b Value) Value {
	return orPrefactored(func() Value { return e.applySeries(op, a, b) },
		func() Value { return prefactored{}.apply(e, op, a, b) })
}

func (e *Env) applySeries(op syntax.Op, a, b Value) Value {
	left, right := entryOf(a), entryOf(b)
	switch {
	case op == syntax.Mul && (isExactZero(a) || isExactZero(b)):
		return scalar.Int(0)
	case right.Series == nil:
		return e.Noted(e.seriesWithScalar(op, left.Series, right.Scalar))
	case left.Series == nil:
		return e.Noted(e.scalarWithSeries(op, left.Scalar, right.Series))
	}
	s, u := left.Series, right.Series
	switch op {
	case syntax.Add:
		return e.Noted(s.Add(e.Alg, u))
	case syntax.Sub:
		return e.Noted(s.Sub(e.Alg, u))
	case syntax.Mul:
		return e.Noted(s.Mul(e.Alg, u))
	case syntax.Div:
		return e.Noted(s.Div(e.Alg, u))
	}
	return e.Noted(s.PowSeries(e.Alg, u))
}

func (e *Env) seriesWithScalar(op syntax.Op, s *expand.Series, f scalar.Scalar) *expand.Series {
	switch op {
	case syntax.Add:
		return s.AddScalar(e.Alg, f)
	case syntax.Sub:
		return s.AddScalar(e.Alg, e.Alg.Neg(f))
	case syntax.Mul:
		return s.MulScalar(e.Alg, f)
	case syntax.Div:
		return s.MulScalar(e.Alg, e.Alg.Inv(f))
	}
	return s.Pow(e.Alg, f)
}

func (e *Env) scalarWithSeries(op syntax.Op, f scalar.Scalar, s *expand.Series) *expand.Series {
	switch op {
	case syntax.Sub:
		return s.Neg().AddScalar(e.Alg, f)
	case syntax.Div:
		return e.Noted(s.Inv(e.Alg)).MulScalar(e.Alg, f)
	case syntax.Pow:
		return s.Exponentiate(e.Alg, f)
	}
	return e.seriesWithScalar(op, s, f)
}

// equal compares two series by their terms and their order terms. A series and a scalar can
// be told apart by a known term, but no number of terms shows that they are equal.
func (exactSeries) equal(e *Env, a, b Value) bool {
	left, right := entryOf(a), entryOf(b)
	if left.Series != nil && right.Series != nil {
		return left.Series.Equal(e.Alg, right.Series)
	}
	difference, plain := e.Sub(a, b).(*expand.Series)
	if !plain {
		return prefactored{}.equal(e, a, b)
	}
	for _, term := range difference.Terms(e.Alg) {
		if !e.Alg.IsZero(term.Coeff) {
			return false
		}
	}
	if _, truncated := difference.Precision(); truncated {
		failBeyondPrecision()
	}
	return true
}

func (exactSeries) inverse(e *Env, a List) List {
	inverse, nonzero := expand.Inverse(e.Alg, entries(a))
	e.Nonzero(nonzero...)
	return Of(inverse).(List)
}

func failBeyondPrecision() {
	work.FailAs(work.ErrUndecided, "cannot decide: the series agrees with the scalar in every known term, and the "+
		"rest is unknown. Compare truncate(s) instead")
}

// A seriesEntry is an exact series as an Entry.
type seriesEntry struct {
	e *Env
	s *expand.Series
}

func (s seriesEntry) Value() Value                  { return s.s }
func (s seriesEntry) Display() render.Node          { return display.Series(s.e.Alg, s.s) }
func (s seriesEntry) Uncertainty() number.Rat       { return number.Rat{} }
func (s seriesEntry) Symbol() string                { return s.s.Symbol() }
func (s seriesEntry) IsAt(at Value) bool            { return s.s.Point().Equal(s.e.Alg, exactPoint(at)) }
func (s seriesEntry) Point() Value                  { return OfPoint(s.s.Point()) }
func (s seriesEntry) Precision() (number.Rat, bool) { return s.s.Precision() }
func (s seriesEntry) Diff(symbol string) Entry      { return seriesEntry{s.e, s.s.Diff(s.e.Alg, symbol)} }
func (s seriesEntry) Residue(string, Value) Value   { return s.s.Residue(s.e.Alg) }

func (s seriesEntry) Apply(f *scalar.Function) Value {
	return orPrefactored(func() Value { return s.e.Noted(s.s.ApplyFunction(s.e.Alg, f)) },
		func() Value { return prefactoredEntry{s.e, s.s.AsSum()}.Apply(f) })
}

func (s seriesEntry) Subs(values map[string]Value) Value {
	return s.e.Noted(s.s.Subs(s.e.Alg, ExactValues(values)))
}

func (s seriesEntry) Code() (render.Node, int) {
	format := 2
	if s.s.Point().Side == expand.Both {
		format = 1
	}
	return display.SeriesCode(s.e.Alg, s.s), format
}

func (s seriesEntry) Expand(_ string, at Value, order number.Rat) Value {
	return s.s.On(s.e.Alg, exactPoint(at).Side).Through(order)
}

func (s seriesEntry) HasParameter(symbol string) bool {
	return symbol != s.Symbol() && !s.e.Alg.Depends(s.s.Point().Value, symbol)
}

func (s seriesEntry) Round(digits int) Value {
	a := s.e.Alg
	return shownAs(s.s.Map(a, roundedValue(a, digits)), display.SeriesWith(a, s.s, roundedForm(a, digits)))
}

func roundedValue(a *scalar.Algebra, digits int) func(scalar.Scalar) scalar.Scalar {
	return func(x scalar.Scalar) scalar.Scalar {
		rounded, _ := display.Round(a, x, digits)
		return rounded
	}
}

func roundedForm(a *scalar.Algebra, digits int) func(scalar.Scalar) render.Node {
	return func(x scalar.Scalar) render.Node {
		_, shown := display.Round(a, x, digits)
		return shown
	}
}

func (s seriesEntry) Coeff(symbol string, at Value, power number.Rat) Value {
	if !s.HasParameter(symbol) {
		return s.s.Coeff(s.e.Alg, power)
	}
	return s.s.Map(s.e.Alg, func(x scalar.Scalar) scalar.Scalar {
		return scalarEntry{s.e, x}.Coeff(symbol, at, power).(scalar.Scalar)
	})
}

func (s seriesEntry) Valuation(symbol string, _ Value) (number.Rat, bool) {
	lead, nonzero := s.s.Leading(s.e.Alg)
	return s.e.powerOf(lead, symbol), nonzero
}

func (s seriesEntry) Truncate() Value {
	if at := s.s.Point(); at.Side != expand.Both && !at.Infinite { // a scalar has no side but its proviso
		s.e.Alg.AssumePositive(at.Base(s.e.Alg, s.Symbol()))
	}
	known := &Dressed{Value: s.s.Truncate(s.e.Alg)}
	known.Show = func() render.Node { return display.KnownTerms(s.e.Alg, s.s) }
	if at := s.s.Point(); !at.Infinite {
		known.Small = &multi.Place{Symbols: []string{s.Symbol()}, At: []scalar.Scalar{at.Value}}
	}
	return known
}
