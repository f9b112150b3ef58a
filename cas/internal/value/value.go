// Package value has the values of the language, with their arithmetic, equality and display.
package value

import (
	"fmt"
	"reflect"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

// A Value is an entry (see Entry), a bool, a string, Inf, List, *Sparse, *Record, *Function, *Figure or
// *Dressed. What has no value, such as a call of print, gives nil. Values are immutable.
type Value = any

// Inf is inf when it is 1, and -inf when it is -1.
type Inf int

// A List is also a vector. A list of equally long lists of entries is a matrix.
type List []Value

// A Variable is a name with its value, and the provisos under which that was computed.
type Variable struct {
	Name     string
	Value    Value
	Provisos []Proviso
	Decimals Decimals
}

// A Dressed value acts as its Value, but is shown in its own way: a factored polynomial, a decimal,
// a table of cases. Arithmetic on it gives a bare value.
type Dressed struct {
	Value  Value
	Show   func() render.Node
	Verify func(given []Proviso) // as for a Record; may be nil
	Data   any                   // for the commands that take it back
	// Draw, if it is not nil, completes a picture of the value, from one that has only what the user asked for.
	Draw func(*figure.Figure) *Figure
	// Repeatable is set for a value with a check that, unlike the result of a solver, can keep how it was written.
	Repeatable bool
	// Small is set if Show only sorts a scalar by its degree in these variables, as any multiple of it can be.
	Small *multi.Place
}

// Bare returns v without its dress. The items of a list keep theirs.
func Bare(v Value) Value {
	for {
		d, ok := v.(*Dressed)
		if !ok {
			return v
		}
		v = d.Value
	}
}

// Of makes a Value of a Go value: besides Values it takes int, number.Rat, and slices of any of
// these to any depth. Results of commands and fields of records pass through it.
func Of(x any) Value {
	switch x := x.(type) {
	case nil, scalar.Scalar, bool, string, Inf, *Sparse, *Record, *Function, *Figure, *Dressed:
		return x
	case int:
		return Int(x)
	case number.Rat:
		return OfScalar(scalar.FromRat(x))
	case List:
		if x != nil && isFinished(x) {
			return x
		}
		return ListOf(x, func(item Value) any { return item })
	}
	if kindOf(x) != nil {
		return x
	}
	slice := reflect.ValueOf(x)
	if slice.Kind() != reflect.Slice {
		panic(fmt.Sprintf("a %T is not a value", x))
	}
	list := make(List, slice.Len())
	for i := range list {
		list[i] = Of(slice.Index(i).Interface())
	}
	return list
}

// isFinished reports whether a list has only scalars, at any depth, so that Of need not copy it.
func isFinished(list List) bool {
	for _, item := range list {
		if _, isScalar := item.(scalar.Scalar); isScalar {
			continue
		}
		if inner, isList := item.(List); !isList || !isFinished(inner) {
			return false
		}
	}
	return true
}

// smallInts are made once, because most values in a loop are small and each would be allocated.
var smallInts = func() (ints [2048]Value) {
	for i := range ints {
		ints[i] = scalar.Int(i - len(ints)/2)
	}
	return ints
}()

// Int returns n as a value.
func Int(n int) Value {
	if -len(smallInts)/2 <= n && n < len(smallInts)/2 {
		return smallInts[n+len(smallInts)/2]
	}
	return scalar.Int(n)
}

// OfScalar is Of for a scalar, and seldom allocates for an integer.
func OfScalar(x scalar.Scalar) Value {
	if n, ok := x.Int(); ok {
		return Int(n)
	}
	return x
}

// ListOf returns the list of Of(f(x)) for x in xs.
func ListOf[T, U any](xs []T, f func(T) U) List {
	list := make(List, len(xs))
	for i, x := range xs {
		list[i] = Of(f(x))
	}
	return list
}

// Map applies f to each item of v that is not a list, at any depth, or else to v itself.
// Of a sparse matrix it visits each distinct entry once.
func Map(v Value, f func(Value) Value) Value {
	if s, ok := AsSparse(v); ok {
		return s.mapped(f)
	}
	if list, ok := AsList(v); ok {
		return ListOf(list, func(item Value) Value { return Map(item, f) })
	}
	return f(Bare(v))
}

// AsScalar returns v if it is a scalar.
func AsScalar(v Value) (scalar.Scalar, bool) {
	s, ok := Bare(v).(scalar.Scalar)
	return s, ok
}

// AsRat returns v if it is a rational number.
func AsRat(v Value) (number.Rat, bool) {
	if s, ok := AsScalar(v); ok {
		return s.Rat()
	}
	return number.Rat{}, false
}

// AsInt returns v if it is an integer that fits an int.
func AsInt(v Value) (int, bool) {
	if q, ok := AsRat(v); ok {
		return q.Int()
	}
	return 0, false
}

// AsSymbol returns the name of v if it is a symbol.
func AsSymbol(v Value) (string, bool) {
	if s, ok := AsScalar(v); ok {
		return s.Symbol()
	}
	return "", false
}

// AsList returns v if it is a list. A sparse matrix is filled in with its zeros, which the limits may refuse.
func AsList(v Value) (List, bool) {
	if s, ok := AsSparse(v); ok {
		return s.Dense(), true
	}
	return asDense(v)
}

// AsVector returns v if it is a list of scalars, which may be empty.
func AsVector(v Value) ([]scalar.Scalar, bool) {
	list, ok := asDense(v)
	xs := make([]scalar.Scalar, len(list))
	for i := 0; ok && i < len(list); i++ {
		xs[i], ok = AsScalar(list[i])
	}
	return xs, ok
}

// AsMatrix returns the rows of v if it is a matrix of scalars.
func AsMatrix(v Value) ([][]scalar.Scalar, bool) {
	m, _, ok := Shape(v)
	list, _ := AsList(v)
	rows := make([][]scalar.Scalar, m)
	for i := 0; ok && i < m; i++ {
		rows[i], ok = AsVector(list[i])
	}
	return rows, ok
}

// Shape returns the size of v if it is a matrix. A matrix is never empty.
func Shape(v Value) (rows, cols int, ok bool) {
	if s, ok := AsSparse(v); ok {
		return s.base.Rows, s.base.Cols, true
	}
	list, _ := asDense(v)
	for i, item := range list {
		row, _ := asDense(item)
		if !isVector(row) || i > 0 && len(row) != cols {
			return 0, 0, false
		}
		cols = len(row)
	}
	return len(list), cols, len(list) > 0
}

func isVector(list List) bool {
	for _, item := range list {
		if !IsEntry(item) {
			return false
		}
	}
	return len(list) > 0
}
