package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// An OperatorSeries is an operator with an order term, which stands for any operator of that order. Each of its
// coefficients is thus a series with that term, and the arithmetic of those series decides the precision.
type OperatorSeries struct {
	known *operator.Operator // it has no term that belongs to the rest
	rest  Value              // a series of either exact kind, with no known term
}

// SplitOperator returns the known terms of any exact entry as an operator, and its order term or nil.
func (e *Env) SplitOperator(v Value) (known *operator.Operator, rest Value) {
	switch v := Bare(v).(type) {
	case *operator.Operator:
		return v, nil
	case *OperatorSeries:
		return v.known, v.rest
	}
	c, rest := e.splitCoefficient(v)
	return operator.Constant(c), rest
}

func (e *Env) splitCoefficient(v Value) (known scalar.Scalar, rest Value) {
	switch v := Bare(v).(type) {
	case scalar.Scalar:
		return v, nil
	case *multi.Series:
		return v.Truncate(e.Alg), v.Order(v.Remainder)
	case *expand.Series:
		if prec, finite := v.Precision(); finite {
			rest = expand.Remainder(e.Alg, v.Symbol(), v.Point(), prec)
		}
		return v.Truncate(e.Alg), rest
	}
	failApproximateOperator()
	return known, nil
}

func failApproximateOperator() {
	work.Fail("an operator cannot hold approximate numbers. Round them to exact decimals with float(...)")
}

func (e *Env) withRest(c scalar.Scalar, rest Value) Value {
	if rest == nil {
		return c
	}
	return e.Add(rest, c)
}

// AddRests adds order terms, which may be nil.
func (e *Env) AddRests(a, b Value) Value {
	switch {
	case a == nil || isExactZero(a):
		return b
	case b == nil || isExactZero(b):
		return a
	}
	return e.Add(a, b)
}

// JoinOperator returns the sum of an operator and an order term, which may be nil.
func (e *Env) JoinOperator(x *operator.Operator, rest Value) Value {
	if rest == nil || isExactZero(rest) {
		return e.OfOperator(x)
	}
	cut := map[string]scalar.Scalar{}
	x = e.Operators().Map(x, func(c scalar.Scalar) scalar.Scalar {
		key := c.Key()
		if _, known := cut[key]; !known {
			var own Value
			cut[key], own = e.splitCoefficient(e.Add(rest, c))
			rest = own // the same, unless the coefficient holds on one side only
		}
		return cut[key]
	})
	return e.OperatorSeries(x, rest)
}

// OperatorSeries is JoinOperator for an operator that has no term of the order of the rest.
func (e *Env) OperatorSeries(x *operator.Operator, rest Value) Value {
	if c, ok := e.Operators().AsScalar(x); ok {
		return e.Add(rest, c)
	}
	return &OperatorSeries{x, rest}
}

// Termwise applies a linear map of scalars and series to each coefficient of an operator, or to any other v itself.
func (e *Env) Termwise(v Value, f func(Value) Value) Value {
	if !IsOperator(v) {
		return f(v)
	}
	x, rest := e.SplitOperator(v)
	var left Value
	if rest != nil {
		_, left = e.splitCoefficient(f(rest))
	}
	x = e.Operators().Map(x, func(c scalar.Scalar) scalar.Scalar {
		image, own := e.splitCoefficient(f(e.withRest(c, rest)))
		left = e.AddRests(left, own)
		return image
	})
	return e.JoinOperator(x, left)
}

func (e *Env) addOperators(a, b Value) Value {
	x, left := e.SplitOperator(a)
	y, right := e.SplitOperator(b)
	return e.JoinOperator(e.Operators().Add(x, y), e.AddRests(left, right))
}

func (e *Env) mulOperators(a, b Value) Value {
	x, left := e.SplitOperator(a)
	y, right := e.SplitOperator(b)
	rest := e.AddRests(e.timesRest(x, right), e.timesRest(y, left))
	if left != nil && right != nil {
		rest = e.AddRests(rest, e.Mul(left, right))
	}
	return e.JoinOperator(e.Operators().Mul(x, y), rest)
}

func (e *Env) timesRest(x *operator.Operator, rest Value) (product Value) {
	if rest == nil {
		return nil
	}
	// A bound holds whether or not the leading coefficient vanishes.
	defer e.Take(e.Mark())
	for _, t := range x.Terms {
		product = e.AddRests(product, e.Mul(rest, t.Coeff))
	}
	return product
}

// leading returns the terms of a series of operators through an order.
func (e *Env) leading(v Value, order number.Rat) Value {
	s, _ := e.AsSeries(v)
	if prec, _ := s.Precision(); prec.Cmp(order) <= 0 {
		work.Fail("the first term of %s is not known. Expand to a higher order", e.Brief(v))
	}
	x, _ := e.SplitOperator(s.Expand(s.Symbol(), nil, order))
	return e.OfOperator(x)
}

// powerSeries returns the sum of coeff(k)*small^k.
func (e *Env) powerSeries(small Value, coeff func(k int) Value) Value {
	_, rest := e.SplitOperator(small)
	sum, power := e.Add(coeff(0), rest), Int(1)
	for k := 1; ; k++ {
		work.Within(float64(k), e.Meter().Limits().Order, "order", "the number of terms")
		power = e.Add(e.Mul(power, small), rest)
		if known, _ := e.SplitOperator(power); len(known.Terms) == 0 {
			return sum
		}
		sum = e.Add(sum, e.Mul(coeff(k), power))
	}
}

func (e *Env) operatorInverse(v Value) Value {
	switch v := Bare(v).(type) {
	case *operator.Operator:
		return e.OfOperator(e.Operators().Inverse(v))
	case *OperatorSeries:
		var order number.Rat
		if s, single := v.rest.(*expand.Series); single {
			order, _ = e.Entry(v).Valuation(s.Symbol(), nil)
		}
		first := e.Div(Int(1), e.leading(v, order))
		small := e.Sub(Int(1), e.Mul(first, v))
		return e.Mul(e.powerSeries(small, func(int) Value { return Int(1) }), first)
	}
	return e.Div(Int(1), v)
}

// operatorFunction extends a function of scalars and series to an operator.
func (e *Env) operatorFunction(v Value, f func(Value) Value) Value {
	r := e.Operators()
	x, rest := e.SplitOperator(v)
	var left Value
	at := func(c scalar.Scalar) scalar.Scalar {
		image, own := e.splitCoefficient(f(e.withRest(c, rest)))
		left = e.AddRests(left, own)
		return image
	}
	if _, fault := r.Diagonal(x); fault == nil || rest == nil {
		x = r.Apply(at, x)
		r.NotePoles(x)
		return e.JoinOperator(x, left)
	}
	first := e.leading(v, number.Rat{})
	start, ok := AsScalar(first)
	if !ok || slices.ContainsFunc(Variables(e.Entry(v).(Series)), func(name string) bool { return e.Alg.Depends(start, name) }) {
		work.Fail("a function of a series of operators needs a first term that is a constant scalar, and here it is %s",
			e.Brief(first))
	}
	const argument = "the argument"
	derivative, _ := e.splitCoefficient(f(e.Alg.Symbol(argument)))
	return e.powerSeries(e.Sub(v, start), func(k int) Value {
		if k > 0 {
			derivative = e.Alg.Div(e.Alg.Diff(derivative, argument), scalar.Int(k))
		}
		return e.Alg.Subs(derivative, map[string]scalar.Scalar{argument: start})
	})
}

func (o operatorEntry) show(how display.Operators, whole bool) render.Node {
	e := o.e
	x, rest := e.SplitOperator(o.v)
	defer e.Take(e.Mark())
	switch rest := rest.(type) {
	case *expand.Series:
		coeffs := seq.Map(x.Terms, func(t operator.Term) *expand.Series { return rest.AddScalar(e.Alg, t.Coeff) })
		return how.Series(x.Terms, coeffs, rest, whole)
	case *multi.Series:
		coeffs := seq.Map(x.Terms, func(t operator.Term) *multi.Series { return e.Ring().AddScalar(rest, t.Coeff) })
		return how.Multi(x.Terms, coeffs, rest, whole)
	}
	return how.Operator(x)
}

// An operatorSeriesEntry is an OperatorSeries as a Series. Its order term answers for its place.
type operatorSeriesEntry struct{ operatorEntry }

func (o operatorSeriesEntry) rest() Series { return o.e.Entry(o.v.(*OperatorSeries).rest).(Series) }

func (o operatorSeriesEntry) Symbol() string                  { return o.rest().Symbol() }
func (o operatorSeriesEntry) IsAt(at Value) bool              { return o.rest().IsAt(at) }
func (o operatorSeriesEntry) Point() Value                    { return o.rest().Point() }
func (o operatorSeriesEntry) HasParameter(symbol string) bool { return o.rest().HasParameter(symbol) }
func (o operatorSeriesEntry) Precision() (number.Rat, bool)   { return o.rest().Precision() }

func (o operatorSeriesEntry) Truncate() Value {
	o.rest().Truncate() // which assumes its side
	return &Dressed{Value: o.v.(*OperatorSeries).known, Show: func() render.Node {
		return o.show(display.Operators{A: o.e.Alg}, false)
	}}
}

// orderTerm returns that of a series of operators, and any other value as it is.
func orderTerm(v Value) Value {
	if s, ok := v.(*OperatorSeries); ok {
		return s.rest
	}
	return v
}
