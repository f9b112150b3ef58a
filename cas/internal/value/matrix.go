package value

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/primary"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Frame returns the smallest field that holds the entries of the matrices.
func (e *Env) Frame(matrices ...[][]scalar.Scalar) *scalar.Frame {
	return e.Alg.Frame(slices.Concat(slices.Concat(matrices...)...)...)
}

// MatrixIn returns a matrix of scalars over the field of a frame that holds its entries.
func MatrixIn(f *scalar.Frame, rows [][]scalar.Scalar) *matrix.Matrix {
	return f.InRows(rows)
}

// MatrixOut returns a matrix over the field of a frame as rows of scalars.
func MatrixOut(f *scalar.Frame, a *matrix.Matrix) [][]scalar.Scalar {
	return f.OutRows(a)
}

// VectorOut returns elements of the field of a frame as scalars.
func VectorOut(f *scalar.Frame, v []field.Elem) []scalar.Scalar {
	xs := make([]scalar.Scalar, len(v))
	for i, x := range v {
		f.Field().Meter().Check()
		xs[i] = f.Out(x)
	}
	return xs
}

// Transpose returns the transpose of a value that has a Shape.
func Transpose(a List) List {
	rows, cols, _ := Shape(a)
	columns := make(List, cols)
	for j := range columns {
		column := make(List, rows)
		for i := range column {
			column[i] = Bare(a[i]).(List)[j]
		}
		columns[j] = column
	}
	return columns
}

// listProduct multiplies matrices. A vector is a row on the left and a column on the right.
func (e *Env) listProduct(a, b List) Value {
	left, right := a, b
	if isVector(a) {
		left = List{a}
	}
	if isVector(b) {
		right = Transpose(List{b})
	}
	rows, cols := requireProduct(left, right, a, b)
	e.Allow(float64(rows) * float64(cols))
	product := e.matrixProduct(left, right)
	if isVector(b) {
		product = List{Transpose(product)[0]}
	}
	switch {
	case isVector(a) && isVector(b):
		return product[0].(List)[0]
	case isVector(a) || isVector(b):
		return product[0]
	}
	return product
}

// requireProduct returns the size of a product of matrices, which stand for the factors a and b.
func requireProduct(left, right, a, b Value) (rows, cols int) {
	rows, inner, leftOK := Shape(left)
	depth, cols, rightOK := Shape(right)
	if !leftOK || !rightOK || inner != depth {
		work.Fail("cannot multiply %s by %s. The first must have as many columns as the second has rows", Describe(a),
			Describe(b))
	}
	return rows, cols
}

func (e *Env) matrixProduct(a, b List) List {
	if product, ok := commonKind(a, b).product(e, a, b); ok {
		return product
	}
	columns := Transpose(b)
	return ListOf(a, func(row Value) List {
		return ListOf(columns, func(column Value) Value { return e.dot(Bare(row).(List), column.(List)) })
	})
}

func (e *Env) dot(u, v List) Value {
	var terms List
	for i := range u {
		if !isExactZero(u[i]) && !isExactZero(v[i]) {
			terms = append(terms, e.Mul(u[i], v[i]))
		}
	}
	return e.Sum(terms)
}

func isExactZero(v Value) bool {
	x, ok := AsScalar(v)
	return ok && x.IsPlainZero()
}

// Identity returns the identity matrix.
func Identity(n int) List {
	rows := make(List, n)
	for i := range rows {
		row := slices.Repeat(List{scalar.Int(0)}, n)
		row[i] = scalar.Int(1)
		rows[i] = row
	}
	return rows
}

func (e *Env) matrixPower(a, exponent Value) Value {
	rows, cols, ok := Shape(a)
	if !ok || rows != cols {
		work.Fail("only a square matrix has powers, and this is %s. "+
			"For the power of each item, write [v^n for v in list]", Describe(a))
	}
	q, ok := AsRat(exponent)
	if !ok || !q.IsInt() {
		return e.generalPower(a, exponent)
	}
	if q.IsZero() {
		return e.Eye(rows)
	}
	if q.Sign() < 0 {
		a = e.InverseOf(a)
	}
	n, power := q.Abs().Num(), a
	for bit := n.BitLen() - 2; bit >= 0; bit-- {
		e.allowPower(power, math.Ldexp(1, min(bit+1, 1000)))
		if power = e.Mul(power, power); n.Bit(bit) == 1 {
			power = e.Mul(power, a)
		}
	}
	return power
}

// generalPower returns the principal power of a square matrix, for an exponent that is no integer.
func (e *Env) generalPower(a, exponent Value) Value {
	rows, isExact := AsMatrix(a)
	p, isScalar := AsScalar(exponent)
	if !isExact || !isScalar {
		work.Fail("the power of a matrix must be an integer, not %s, unless both are made of exact scalars",
			e.Misfit(exponent))
	}
	power, nonzero := primary.Power(e.Alg, p).Of(e.Alg, rows)
	e.Nonzero(nonzero...)
	return Of(power)
}

// allowPower fails if the numbers in a^n, for n >= 2, would pass the limit. Squaring doubles their
// length, and the trace shows an eigenvalue of at least its mean size, whose length grows n times.
func (e *Env) allowPower(a Value, n float64) {
	var trace number.Rat
	bits, rational := 0.0, true
	Map(a, func(v Value) Value {
		q, ok := AsRat(v)
		bits, rational = max(bits, 2*float64(q.BitLen())), rational && ok
		return v
	})
	if !rational {
		return
	}
	diagonal := Diagonal(a)
	for _, v := range diagonal {
		q, _ := AsRat(v)
		trace = trace.Add(q)
	}
	mean := trace.Div(number.Int(len(diagonal))).Abs().Floor()
	bits = max(bits, n*float64(mean.BitLen()-1), n*float64(trace.Den().BitLen()-1))
	work.Within(bits, e.Meter().Limits().Bits, "bits", "the number of bits in the power")
}

// Inverse returns the inverse of a square matrix, and assumes that its determinant is nonzero.
func (e *Env) Inverse(a List) List {
	requireInvertibleShape(a)
	return commonKind(a).inverse(e, a)
}

func requireInvertibleShape(a Value) {
	if rows, cols, ok := Shape(a); !ok || rows != cols {
		work.Fail("only a square matrix has an inverse, and this is %s", Describe(a))
	}
}

// Det returns the determinant of a square matrix.
func (e *Env) Det(a List) Value { return commonKind(a).det(e, a) }
