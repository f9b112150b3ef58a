package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/syntax"
)

// approximations is the kind of *approx.Scalar and *approx.Series. A result has the most digits that
// any operand has.
type approximations struct{}

func (approximations) rank() int { return 2 }

func (approximations) describe(v Value) string {
	x, isScalar := v.(*approx.Scalar)
	if !isScalar {
		return "an approximate series"
	}
	if _, isNumber := x.Ball(); isNumber {
		return "an approximate number"
	}
	return "an approximate scalar"
}

// Digits returns the most digits that an approximate entry in the values has, and 0 if all are exact.
func Digits(values ...Value) (digits int) {
	for _, v := range values {
		switch v := Bare(v).(type) {
		case *approx.Scalar:
			digits = max(digits, v.Digits())
		case *approx.Series:
			digits = max(digits, v.Digits())
		case List:
			digits = max(digits, Digits(v...))
		case *Sparse:
			digits = max(digits, Digits(v.stored().Table...))
		}
	}
	return digits
}

// Approximate returns the arithmetic of approximate values with so many digits.
func (e *Env) Approximate(digits int) approx.Field {
	return approx.NewField(e.Alg, digits, func(xs ...scalar.Scalar) { e.Nonzero(xs...) })
}

// Approx returns an entry with its numbers approximate, and rounded to suit the digits.
func (e *Env) Approx(v Value, digits int) Value {
	if isMulti(v) {
		failApproximateMulti()
	}
	if _, ok := Bare(v).(*expand.Sum); ok {
		failPrefactored()
	}
	if IsOperator(v) {
		failApproximateOperator()
	}
	k := e.Approximate(digits)
	if s, ok := liftSeries(k, Bare(v)); ok {
		return k.RoundedSeries(s)
	}
	return k.Rounded(liftScalar(k, Bare(v)))
}

// Measured returns a number with a further error of at most the bound.
func (e *Env) Measured(v Value, bound number.Rat, digits int) Value {
	k := e.Approximate(digits)
	return k.Widened(liftScalar(k, v), bound)
}

func liftSeries(k approx.Field, v Value) (*approx.Series, bool) {
	if exact, ok := v.(*expand.Series); ok {
		return k.FromSeries(exact), true
	}
	s, ok := v.(*approx.Series)
	return s, ok
}

func liftScalar(k approx.Field, v Value) *approx.Scalar {
	if exact, ok := AsScalar(v); ok {
		return k.FromExact(exact)
	}
	return Bare(v).(*approx.Scalar)
}

// liftWhole is liftScalar for a scalar that is to be expanded.
func liftWhole(k approx.Field, v Value) *approx.Scalar {
	if exact, ok := AsScalar(v); ok {
		return k.Whole(exact)
	}
	return Bare(v).(*approx.Scalar)
}

func (approximations) entry(e *Env, v Value, others []Value) Entry {
	a := approximation{e, v, Digits(v, List(others))}
	switch v.(type) {
	case *expand.Series, *approx.Series:
		return approximateSeries{a}
	}
	return approximateScalar{a}
}

func (approximations) apply(e *Env, op syntax.Op, a, b Value) Value {
	k := e.Approximate(Digits(a, b))
	_, exactRight := AsScalar(b)
	switch q, rational := AsRat(b); {
	case op == syntax.Mul && (isExactZero(a) || isExactZero(b)):
		return scalar.Int(0)
	case op == syntax.Div && exactRight && !rational: // so that the denominator stays exact
		return e.Mul(a, e.Div(scalar.Int(1), b))
	case op == syntax.Pow && rational:
		if s, ok := a.(*approx.Series); ok {
			return k.PowSeries(s, q)
		}
		return k.PowRat(a.(*approx.Scalar), q)
	case IsSeries(a) || IsSeries(b):
		return e.applyApproximateSeries(k, op, a, b)
	}
	x, y := liftScalar(k, a), liftScalar(k, b)
	switch op {
	case syntax.Add:
		return k.Sum(x, y)
	case syntax.Sub:
		return k.Sub(x, y)
	case syntax.Mul:
		return k.Mul(x, y)
	case syntax.Div:
		return k.Div(x, y)
	}
	return k.Pow(x, y)
}

// applyApproximateSeries returns a op b, where one of them at least is a series.
func (e *Env) applyApproximateSeries(k approx.Field, op syntax.Op, a, b Value) Value {
	switch op {
	case syntax.Pow:
		if q, ok := exactRational(b); ok {
			s, _ := liftSeries(k, a)
			return k.PowSeries(s, q)
		}
		exponent := e.Mul(e.Entry(a).Apply(scalar.FunctionNamed("log")), b)
		return e.Entry(exponent).Apply(scalar.FunctionNamed("exp"))
	case syntax.Sub:
		op, b = syntax.Add, e.Neg(b)
	}
	s, leftSeries := liftSeries(k, a)
	u, rightSeries := liftSeries(k, b)
	switch {
	case op == syntax.Div && leftSeries && rightSeries:
		return k.DivSeries(s, u)
	case op == syntax.Div && leftSeries:
		return k.MulScalar(s, k.Inv(liftScalar(k, b)))
	case op == syntax.Div:
		op, u = syntax.Mul, k.InvSeries(u)
	}
	if !leftSeries { // what is left commutes
		s, b, rightSeries = u, a, false
	}
	switch {
	case op == syntax.Add && rightSeries:
		return k.AddSeries(s, u)
	case op == syntax.Add:
		return k.AddScalar(s, liftWhole(k, b))
	case rightSeries:
		return k.MulSeries(s, u)
	}
	return k.MulScalar(s, liftWhole(k, b))
}

// exactRational returns an approximate number whose ball holds one rational.
func exactRational(v Value) (number.Rat, bool) {
	if x, ok := v.(*approx.Scalar); ok {
		return x.Rat()
	}
	return number.Rat{}, false
}

func (approximations) equal(e *Env, a, b Value) bool {
	k := e.Approximate(Digits(a, b))
	s, leftSeries := liftSeries(k, a)
	u, rightSeries := liftSeries(k, b)
	switch {
	case leftSeries && rightSeries:
		return k.EqualSeries(s, u)
	case !leftSeries && !rightSeries:
		return k.Equal(liftScalar(k, a), liftScalar(k, b))
	}
	difference := e.Sub(a, b).(*approx.Series)
	_, truncated := difference.Precision()
	equal := k.HasNoTerms(difference)
	if equal && truncated {
		failBeyondPrecision()
	}
	return equal
}

func (approximations) compare(e *Env, a, b Value) int {
	for _, v := range []Value{a, b} {
		if IsSeries(v) {
			failNotReal(v)
		}
	}
	k := e.Approximate(Digits(a, b))
	return k.Compare(liftScalar(k, a), liftScalar(k, b))
}

func (approximations) order(e *Env, a, b Value) int {
	if IsSeries(a) || IsSeries(b) {
		failUnordered(a, b)
	}
	k := e.Approximate(Digits(a, b))
	return k.Order(liftScalar(k, a), liftScalar(k, b))
}

// scalarRows returns the rows of a matrix, unless it holds a series.
func scalarRows(k approx.Field, a List) ([][]*approx.Scalar, bool) {
	rows := rowsOf(a)
	if slices.ContainsFunc(slices.Concat(rows...), IsSeries) {
		return nil, false
	}
	return seq.MapRows(rows, func(v Value) *approx.Scalar { return liftScalar(k, v) }), true
}

// seriesRows returns the rows of a matrix that holds a series, with its scalars expanded like the longest.
func seriesRows(k approx.Field, a List) [][]*approx.Series {
	var model *approx.Series
	rows := rowsOf(a)
	lifted := seq.MapRows(rows, func(v Value) *approx.Series {
		s, ok := liftSeries(k, Bare(v))
		if ok {
			model = approx.Longer(model, s)
		}
		return s
	})
	for i, row := range lifted {
		for j, s := range row {
			if s == nil {
				row[j] = k.Expanded(liftWhole(k, rows[i][j]), model)
			}
		}
	}
	return lifted
}

func rowsOf(a List) [][]Value { return seq.Map(a, func(row Value) []Value { return Bare(row).(List) }) }

func (approximations) product(e *Env, a, b List) (List, bool) {
	k := e.Approximate(Digits(a, b))
	x, leftOK := scalarRows(k, a)
	y, rightOK := scalarRows(k, b)
	if !leftOK || !rightOK {
		return nil, false
	}
	product, ok := k.Product(x, y)
	return Of(product).(List), ok
}

func (approximations) det(e *Env, a List) Value {
	k := e.Approximate(Digits(a))
	if rows, ok := scalarRows(k, a); ok {
		return k.Det(rows)
	}
	return k.DetSeries(seriesRows(k, a))
}

func (approximations) inverse(e *Env, a List) List {
	k := e.Approximate(Digits(a))
	if rows, ok := scalarRows(k, a); ok {
		return Of(k.Inverse(rows)).(List)
	}
	return Of(k.InverseSeries(seriesRows(k, a))).(List)
}
