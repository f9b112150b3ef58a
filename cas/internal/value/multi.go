package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// multiSeries is the kind of *multi.Series. It shares the refusals of the series in one variable.
type multiSeries struct{ exactSeries }

func (multiSeries) rank() int             { return 3 }
func (multiSeries) describe(Value) string { return "a series in several variables" }

func (multiSeries) entry(e *Env, v Value, _ []Value) Entry { return multiEntry{e, v.(*multi.Series)} }

// Ring returns the arithmetic of series in several variables.
func (e *Env) Ring() multi.Ring {
	return multi.Ring{A: e.Alg, Nonzero: func(xs ...scalar.Scalar) { e.Nonzero(xs...) }}
}

// OfMulti returns s as the simplest kind of entry that holds it.
func (e *Env) OfMulti(s *multi.Series) Value {
	switch {
	case len(s.Remainder) == 0:
		return s.Truncate(e.Alg)
	case len(s.Symbols) == 1:
		return s.Single(e.Alg)
	}
	return s
}

// AsMulti returns an exact series of either kind as one in several variables. It reports false for an exact scalar.
func (e *Env) AsMulti(v Value) (*multi.Series, bool) {
	switch v := Bare(v).(type) {
	case *multi.Series:
		return v, true
	case *expand.Series:
		return multi.FromSingle(e.Alg, v), true
	case scalar.Scalar:
		return nil, false
	}
	failApproximateMulti()
	return nil, false
}

func failApproximateMulti() {
	work.Fail("a series in several variables cannot hold approximate numbers. Use float(...), or truncate it first")
}

func (k multiSeries) apply(e *Env, op syntax.Op, a, b Value) Value {
	r := e.Ring()
	s, leftSeries := e.AsMulti(a)
	u, rightSeries := e.AsMulti(b)
	f, _ := AsScalar(b)
	switch {
	case op == syntax.Sub:
		return e.Add(a, e.Neg(b))
	case op == syntax.Div && !rightSeries:
		return e.Mul(a, e.Alg.Inv(f))
	case op == syntax.Div:
		return e.Mul(a, r.Inv(u))
	case op == syntax.Pow && !rightSeries:
		return e.OfMulti(r.Pow(s, f))
	case op == syntax.Pow:
		exponent := e.Mul(b, e.Entry(a).Apply(scalar.FunctionNamed("log")))
		return e.Entry(exponent).Apply(scalar.FunctionNamed("exp"))
	case !leftSeries:
		return k.apply(e, op, b, a)
	case op == syntax.Add && rightSeries:
		return e.OfMulti(r.Add(s, u))
	case op == syntax.Add:
		return e.OfMulti(r.AddScalar(s, f))
	case rightSeries:
		return e.OfMulti(r.Mul(s, u))
	}
	return e.OfMulti(r.MulScalar(s, f))
}

func (multiSeries) equal(e *Env, a, b Value) bool {
	s, left := a.(*multi.Series)
	u, right := b.(*multi.Series)
	if IsSeries(a) && IsSeries(b) {
		return left && right && e.Ring().Equal(s, u)
	}
	if e.Sub(a, b).(*multi.Series).IsZero(e.Alg) {
		failBeyondPrecision()
	}
	return false
}

// CommonPlace returns the variables of all the series in some values, after those of a place.
func (e *Env) CommonPlace(p multi.Place, values ...Value) multi.Place {
	Map(List(values), func(v Value) Value {
		if s, ok := e.AsMulti(v); ok {
			p = p.Join(e.Alg, s.Place)
		}
		return v
	})
	return p
}

// multiRows returns a matrix as series at one place. A scalar that is no polynomial is expanded as far as all the
// series are known together.
func (e *Env) multiRows(a List) (multi.Place, [][]*multi.Series) {
	r, p, degree := e.Ring(), e.CommonPlace(multi.Place{}, a), 0
	for _, row := range a {
		most := 0
		for _, v := range Bare(row).(List) {
			if s, ok := e.AsMulti(v); ok && len(s.Remainder) > 0 {
				most = max(most, r.In(p, s).Remainder.Reach(e.Meter())+1)
			}
		}
		degree += most
	}
	return p, seq.Map(a, func(row Value) []*multi.Series {
		return seq.Map(Bare(row).(List), func(v Value) *multi.Series { return e.seriesAt(p, v, degree) })
	})
}

// seriesAt returns an entry at a place. A scalar is expanded through a degree, unless it is a polynomial.
func (e *Env) seriesAt(p multi.Place, v Value, degree int) *multi.Series {
	if s, ok := e.AsMulti(v); ok {
		return e.Ring().In(p, s)
	}
	f, _ := AsScalar(v)
	if s, ok := p.Polynomial(e.Alg, f); ok {
		return s
	}
	return e.Ring().Expand(p, f, multi.Orders{Total: degree})
}

func (multiSeries) det(e *Env, a List) Value { return e.OfMulti(e.Ring().Det(e.multiRows(a))) }

func (multiSeries) inverse(e *Env, a List) List {
	p, rows := e.multiRows(a)
	adjugate := Of(seq.MapRows(e.Ring().Adjugate(p, rows), e.OfMulti))
	return e.Mul(adjugate, e.Div(scalar.Int(1), e.OfMulti(e.Ring().Det(p, rows)))).(List)
}

// A multiEntry is a series in several variables as a Series. Its order is the total degree.
type multiEntry struct {
	e *Env
	s *multi.Series
}

func (s multiEntry) Value() Value             { return s.s }
func (s multiEntry) Display() render.Node     { return display.Multi(s.e.Alg, s.s) }
func (s multiEntry) Code() (render.Node, int) { return s.Display(), 2 }
func (s multiEntry) Uncertainty() number.Rat  { return number.Rat{} }
func (s multiEntry) Symbol() string           { return s.s.Names() }
func (s multiEntry) Point() Value             { return Of(s.s.At) }
func (s multiEntry) IsAt(at Value) bool       { return s.e.Equal(at, s.Point()) }
func (s multiEntry) HasParameter(string) bool { return true }
func (s multiEntry) Diff(symbol string) Entry { return multiEntry{s.e, s.e.Ring().Diff(s.s, symbol)} }
func (s multiEntry) Apply(f *scalar.Function) Value {
	return s.e.OfMulti(s.e.Ring().ApplyFunction(s.s, f))
}
func (s multiEntry) Precision() (number.Rat, bool) {
	return number.Int(s.s.Remainder[0].Degree()), true
}

func (s multiEntry) Subs(values map[string]Value) Value { return s.e.composeSeries(s.s, values) }

func (s multiEntry) Expand(_ string, _ Value, order number.Rat) Value {
	degree, _ := order.Floor().Int()
	cut, _ := s.s.Through(s.e.Alg, multi.Orders{Total: degree})
	return cut
}

func (s multiEntry) Round(digits int) Value {
	a := s.e.Alg
	shown := display.MultiWith(a, s.s, roundedForm(a, digits))
	return shownAs(s.s.Map(a, roundedValue(a, digits)), shown)
}

func (s multiEntry) Coeff(symbol string, at Value, power number.Rat) Value {
	a, i := s.e.Alg, slices.Index(s.s.Symbols, symbol)
	if i < 0 {
		if slices.ContainsFunc(s.s.At, func(x scalar.Scalar) bool { return a.Depends(x, symbol) }) {
			work.Fail("the point of the series depends on %s. Use truncate first", symbol)
		}
		return s.s.Map(a, func(x scalar.Scalar) scalar.Scalar {
			return scalarEntry{s.e, x}.Coeff(symbol, at, power).(scalar.Scalar)
		})
	}
	if at != nil && !s.e.Equal(at, s.s.At[i]) {
		work.Fail("the series %s is at another point. Use truncate first", s.e.Brief(s.s))
	}
	n, whole := power.Int()
	if !whole {
		work.Fail("a series in several variables has only whole powers, and not %v", power)
	}
	coeff, known := s.s.Coeff(a, i, n)
	if !known {
		s.e.FailBeyond(s.s, multi.Power(len(s.s.Symbols), i, n))
	}
	return s.e.OfMulti(coeff)
}

// FailBeyond says that a series does not have the coefficient of a monomial.
func (e *Env) FailBeyond(s *multi.Series, m multi.Monomial) {
	work.Fail("the coefficient of %s is beyond the precision of the series, which ends in %s. Expand to a higher order",
		e.Brief(s.Scalar(e.Alg, m)), e.Brief(s.Order(s.Remainder)))
}

// Valuation and Residue are for one variable, which the commands check.
func (s multiEntry) Valuation(string, Value) (number.Rat, bool) { panic("several variables") }
func (s multiEntry) Residue(string, Value) Value                { panic("several variables") }

func (s multiEntry) Truncate() Value {
	return &Dressed{Value: s.s.Truncate(s.e.Alg), Small: &s.s.Place, Show: func() render.Node {
		return display.MultiTerms(s.e.Alg, s.s)
	}}
}
