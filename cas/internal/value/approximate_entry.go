package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// approximateFormat is the first format of saved files that has approximate numbers.
const approximateFormat = 2

// An approximation is an approximate entry, or an exact one that is about to meet an approximate number.
type approximation struct {
	e      *Env
	v      Value
	digits int
}

func (a approximation) Value() Value        { return a.v }
func (a approximation) field() approx.Field { return a.e.Approximate(a.digits) }

func (a approximation) point(at Value) approx.Point {
	if x, ok := Bare(at).(*approx.Scalar); ok {
		return a.field().PointAt(x)
	}
	return approx.Point{Exact: exactPoint(at)}
}

func bindings(values map[string]Value) approx.Bindings {
	b := approx.Bindings{Exact: ExactValues(values), Approximate: map[string]*approx.Scalar{}}
	for name, v := range values {
		if x, ok := Bare(v).(*approx.Scalar); ok {
			b.Approximate[name] = x
		}
	}
	return b
}

// coeff returns the coefficient of a power in the series of x.
func (a approximation) coeff(x *approx.Scalar, symbol string, at Value, power number.Rat) *approx.Scalar {
	k, p := a.field(), a.point(at)
	return k.Coeff(k.Expand(x, symbol, p, p.Exact.Oriented(power)), power)
}

// An approximateScalar is the Entry of an *approx.Scalar.
type approximateScalar struct{ approximation }

func (s approximateScalar) x() *approx.Scalar     { return liftScalar(s.field(), s.v) }
func (s approximateScalar) whole() *approx.Scalar { return liftWhole(s.field(), s.v) }

func (s approximateScalar) Display() render.Node     { return s.x().Display(s.e.Alg) }
func (s approximateScalar) Code() (render.Node, int) { return s.x().Code(s.e.Alg), approximateFormat }
func (s approximateScalar) Uncertainty() number.Rat  { return s.field().Uncertainty(s.x()) }
func (s approximateScalar) Symbols() []string        { return s.field().Symbols(s.x()) }
func (s approximateScalar) Degree(symbol string) int { return s.field().Degree(s.x(), symbol) }
func (s approximateScalar) Proved() Value            { return shownAs(s.field().Proved(s.x())) }
func (s approximateScalar) Arg() Value               { return s.field().Arg(s.x()) }
func (s approximateScalar) Sign() int                { return s.field().Sign(s.x()) }
func (s approximateScalar) Floor() Value             { return scalar.FromRat(s.field().Floor(s.x())) }
func (s approximateScalar) Round(digits int) Value   { return shownAs(s.field().Round(s.x(), digits)) }

func (s approximateScalar) Apply(f *scalar.Function) Value { return s.field().Apply(f, s.x()) }
func (s approximateScalar) Diff(symbol string) Entry       { return s.e.Entry(s.field().Diff(s.x(), symbol)) }

func (s approximateScalar) At(symbol string, q number.Rat, bits int) ball.Complex {
	return s.field().CentreAt(s.x(), symbol, q, bits)
}

func (s approximateScalar) Subs(values map[string]Value) Value {
	b := bindings(values)
	exact, isExact := AsScalar(s.v)
	switch {
	case !isExact:
		return s.field().Subs(s.x(), b)
	case meets(s.e.Alg.Symbols(exact), b):
		return s.field().SubsExact(exact, b)
	}
	return s.e.Alg.Subs(exact, b.Exact)
}

// meets reports whether one of the symbols is given an approximate value.
func meets(symbols []string, b approx.Bindings) bool {
	return slices.ContainsFunc(symbols, func(name string) bool { return b.Approximate[name] != nil })
}

func (s approximateScalar) Expand(symbol string, at Value, order number.Rat) Value {
	return s.field().Expand(s.whole(), symbol, s.point(at), order)
}

func (s approximateScalar) Coeff(symbol string, at Value, power number.Rat) Value {
	return s.coeff(s.whole(), symbol, at, power)
}

func (s approximateScalar) Valuation(symbol string, at Value) (number.Rat, bool) {
	return s.field().Valuation(s.field().Start(s.whole(), symbol, s.point(at)))
}

func (s approximateScalar) Residue(symbol string, at Value) Value {
	return s.field().ResidueAt(s.whole(), symbol, s.point(at))
}

// An approximateSeries is the Entry of an *approx.Series.
type approximateSeries struct{ approximation }

func (s approximateSeries) s() *approx.Series {
	lifted, _ := liftSeries(s.field(), s.v)
	return lifted
}

func (s approximateSeries) Display() render.Node          { return s.s().Display(s.e.Alg) }
func (s approximateSeries) Code() (render.Node, int)      { return s.s().Code(s.e.Alg), approximateFormat }
func (s approximateSeries) Symbol() string                { return s.s().Symbol() }
func (s approximateSeries) Precision() (number.Rat, bool) { return s.s().Precision() }
func (s approximateSeries) IsAt(at Value) bool {
	return s.field().SamePoint(s.s().Point(), s.point(at))
}
func (s approximateSeries) Round(digits int) Value {
	return shownAs(s.field().RoundSeries(s.s(), digits))
}
func (s approximateSeries) Residue(string, Value) Value { return s.field().Residue(s.s()) }

func (s approximateSeries) Apply(f *scalar.Function) Value { return s.field().ApplySeries(f, s.s()) }

func (s approximateSeries) Diff(symbol string) Entry {
	return s.e.Entry(s.field().DiffSeries(s.s(), symbol))
}

func (s approximateSeries) Valuation(string, Value) (number.Rat, bool) {
	return s.field().Valuation(s.s())
}

func (s approximateSeries) Expand(_ string, _ Value, order number.Rat) Value {
	return s.s().Through(order)
}

func (s approximateSeries) HasParameter(symbol string) bool {
	return symbol != s.Symbol() && !s.e.Alg.Depends(s.s().Point().Exact.Value, symbol)
}

func (s approximateSeries) Uncertainty() (bound number.Rat) {
	numbers := slices.Clone(s.s().Coefficients())
	if point := s.s().Point().Number; point != nil {
		numbers = append(numbers, point)
	}
	for _, x := range numbers {
		if q := s.field().Uncertainty(x); q.Cmp(bound) > 0 {
			bound = q
		}
	}
	return bound
}

func (s approximateSeries) Subs(values map[string]Value) Value {
	b := bindings(values)
	if exact, ok := s.v.(*expand.Series); ok && !meets(exact.Symbols(s.e.Alg), b) {
		return s.e.Noted(exact.Subs(s.e.Alg, b.Exact))
	}
	return s.field().SubsSeries(s.s(), b)
}

func (s approximateSeries) Coeff(symbol string, at Value, power number.Rat) Value {
	if s.HasParameter(symbol) {
		return s.s().Map(func(x *approx.Scalar) *approx.Scalar { return s.coeff(x, symbol, at, power) })
	}
	return s.field().Coeff(s.s(), power)
}

func (s approximateSeries) Truncate() Value {
	return &Dressed{Value: s.field().Truncate(s.s()), Show: func() render.Node { return s.s().DisplayKnown(s.e.Alg) }}
}

func (s approximateSeries) Point() Value {
	if at := s.s().Point(); at.Number == nil {
		return OfPoint(at.Exact)
	}
	return s.s().Point().Number
}
