package series

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A Matrix is the sum of Coef[i]*t^(Val+i), plus O(t^Prec) in every entry. As in a Series, Coef
// starts and ends with nonzero terms, and if it is empty then Val is Prec. A nil term is zero.
type Matrix struct {
	K          field.Field
	Rows, Cols int
	Val        int
	Coef       []*matrix.Matrix
	Prec       int
}

// NewMatrix returns the sum of coef[i]*t^(val+i), known below t^prec. A term may be nil.
func NewMatrix(k field.Field, rows, cols, val int, coef []*matrix.Matrix, prec int) *Matrix {
	a := ZeroMatrix(k, rows, cols, prec)
	for i, c := range coef[:max(0, min(len(coef), prec-val))] {
		if c == nil || c.IsZero() {
			continue
		}
		if len(a.Coef) == 0 {
			a.Val = val + i
		}
		a.Coef = append(append(a.Coef, make([]*matrix.Matrix, val+i-a.End())...), c)
	}
	return a
}

// ZeroMatrix returns O(t^prec).
func ZeroMatrix(k field.Field, rows, cols, prec int) *Matrix {
	return &Matrix{k, rows, cols, prec, nil, prec}
}

// Constant returns c as an exact series.
func Constant(c *matrix.Matrix) *Matrix {
	return NewMatrix(c.K, c.Rows, c.Cols, 0, []*matrix.Matrix{c}, Exact)
}

// Identity returns the exact identity.
func Identity(k field.Field, n int) *Matrix { return Constant(matrix.Identity(k, n)) }

// FromEntries returns the matrix of entry(i, j), with the least of their precisions.
func FromEntries(k field.Field, rows, cols int, entry func(i, j int) Series) *Matrix {
	entries, val, end, prec := make([]Series, rows*cols), Exact, -Exact, Exact
	for n := range entries {
		s := entry(n/cols, n%cols)
		entries[n], prec = s, min(prec, s.Prec)
		if !s.IsZero() {
			val, end = min(val, s.Val), max(end, s.End())
		}
	}
	coef := make([]*matrix.Matrix, max(0, min(end, prec)-val))
	for n, s := range entries {
		for i, c := range s.Truncate(prec).Coef {
			if at := s.Val + i - val; !k.IsZero(c) {
				if coef[at] == nil {
					coef[at] = matrix.Zero(k, rows, cols)
				}
				coef[at].Data[n] = c
			}
		}
	}
	return NewMatrix(k, rows, cols, val, coef, prec)
}

// Entry returns one entry.
func (a *Matrix) Entry(i, j int) Series {
	coef := field.Zeros(a.K, len(a.Coef))
	for n, c := range a.Coef {
		if c != nil {
			coef[n] = c.At(i, j)
		}
	}
	return New(a.K, a.Val, coef, a.Prec)
}

// IsZero reports whether every known term is zero.
func (a *Matrix) IsZero() bool { return len(a.Coef) == 0 }

// End returns one more than the last power with a nonzero known coefficient, or Val.
func (a *Matrix) End() int { return a.Val + len(a.Coef) }

// Term returns the coefficient of t^n, which must be known, or nil if it is zero.
func (a *Matrix) Term(n int) *matrix.Matrix {
	if n >= a.Prec {
		OutOfTerms()
	}
	if n < a.Val || n >= a.End() {
		return nil
	}
	return a.Coef[n-a.Val]
}

// Coeff returns the coefficient of t^n, which must be known.
func (a *Matrix) Coeff(n int) *matrix.Matrix {
	if c := a.Term(n); c != nil {
		return c
	}
	return matrix.Zero(a.K, a.Rows, a.Cols)
}

// Valuation returns the least power with a nonzero coefficient, which must be known, or Exact for
// an exact zero.
func (a *Matrix) Valuation() int {
	if a.IsZero() && a.Prec != Exact {
		OutOfTerms()
	}
	return a.Val
}

// with returns a matrix of the same field and shape.
func (a *Matrix) with(val int, coef []*matrix.Matrix, prec int) *Matrix {
	return NewMatrix(a.K, a.Rows, a.Cols, val, coef, prec)
}

// Truncate forgets the terms from t^prec on.
func (a *Matrix) Truncate(prec int) *Matrix {
	if prec >= a.Prec {
		return a
	}
	return a.with(a.Val, a.Coef, prec)
}

// Known is Truncate for a caller that needs every term below t^prec, and fails without them.
func (a *Matrix) Known(prec int) *Matrix {
	if a.Prec < prec {
		OutOfTerms()
	}
	return a.Truncate(prec)
}

// Polynomial returns the known terms, as an exact series.
func (a *Matrix) Polynomial() *Matrix { return a.with(a.Val, a.Coef, Exact) }

// Shift returns t^n * a.
func (a *Matrix) Shift(n int) *Matrix {
	return &Matrix{a.K, a.Rows, a.Cols, plus(a.Val, n), a.Coef, plus(a.Prec, n)}
}

// Map replaces each nonzero coefficient c of t^n by f(n, c), of the given field and shape.
func (a *Matrix) Map(k field.Field, rows, cols int, f func(n int, c *matrix.Matrix) *matrix.Matrix) *Matrix {
	coef := make([]*matrix.Matrix, len(a.Coef))
	for i, c := range a.Coef {
		if c != nil {
			coef[i] = f(a.Val+i, c)
		}
	}
	return NewMatrix(k, rows, cols, a.Val, coef, a.Prec)
}

// MapEntries applies to every coefficient of every entry an f that takes zero to zero.
func (a *Matrix) MapEntries(k field.Field, f func(field.Elem) field.Elem) *Matrix {
	return a.Map(k, a.Rows, a.Cols, func(_ int, c *matrix.Matrix) *matrix.Matrix { return c.Map(k, f) })
}

// Embed returns a over a field above its own.
func (a *Matrix) Embed(k field.Field) *Matrix {
	if k == a.K {
		return a
	}
	return a.Map(k, a.Rows, a.Cols, func(_ int, c *matrix.Matrix) *matrix.Matrix { return c.Embed(k) })
}

// Transpose returns the transpose.
func (a *Matrix) Transpose() *Matrix {
	return a.Map(a.K, a.Cols, a.Rows, func(_ int, c *matrix.Matrix) *matrix.Matrix { return c.Transpose() })
}

// Select returns the submatrix of the given rows and columns.
func (a *Matrix) Select(rows, cols []int) *Matrix {
	return a.Map(a.K, len(rows), len(cols), func(_ int, c *matrix.Matrix) *matrix.Matrix { return c.Select(rows, cols) })
}

// SelectRows returns the given rows.
func (a *Matrix) SelectRows(rows []int) *Matrix { return a.Select(rows, matrix.Span(0, a.Cols)) }

// SelectCols returns the given columns.
func (a *Matrix) SelectCols(cols []int) *Matrix { return a.Select(matrix.Span(0, a.Rows), cols) }

// Ramify substitutes c*t^e for t.
func (a *Matrix) Ramify(c field.Elem, e int) *Matrix {
	coef := make([]*matrix.Matrix, len(a.Coef)*e)
	for i, term := range a.Coef {
		if coef[i*e] = term; term != nil && !field.IsOne(a.K, c) {
			coef[i*e] = term.Scale(field.Pow(a.K, c, a.Val+i))
		}
	}
	return a.with(times(a.Val, e), coef, times(a.Prec, e))
}

// Shear multiplies entry (i, j) by t^(rows[i] + cols[j]). A nil list is all zeros.
func (a *Matrix) Shear(rows, cols []int) *Matrix {
	at := func(shifts []int, i int) int {
		if shifts == nil {
			return 0
		}
		return shifts[i]
	}
	return FromEntries(a.K, a.Rows, a.Cols, func(i, j int) Series { return a.Entry(i, j).Shift(at(rows, i) + at(cols, j)) })
}

// join combines the coefficients of one or more series, power by power.
func join(blocks []*Matrix, combine func(...*matrix.Matrix) *matrix.Matrix) *Matrix {
	val, end, prec := Exact, -Exact, Exact
	terms := make([]*matrix.Matrix, len(blocks))
	for i, b := range blocks {
		terms[i], prec = matrix.Zero(b.K, b.Rows, b.Cols), min(prec, b.Prec)
		if !b.IsZero() {
			val, end = min(val, b.Val), max(end, b.End())
		}
	}
	shape := combine(terms...)
	var coef []*matrix.Matrix
	for n := val; n < min(end, prec); n++ {
		for i, b := range blocks {
			terms[i] = b.Coeff(n)
		}
		coef = append(coef, combine(terms...))
	}
	return NewMatrix(shape.K, shape.Rows, shape.Cols, val, coef, prec)
}

// Beside joins one or more matrices of equal height.
func Beside(blocks ...*Matrix) *Matrix { return join(blocks, matrix.Beside) }

// Stack joins one or more matrices of equal width.
func Stack(blocks ...*Matrix) *Matrix { return join(blocks, matrix.Stack) }

// BlockDiagonal returns the direct sum of one or more matrices.
func BlockDiagonal(blocks ...*Matrix) *Matrix {
	return join(blocks, func(terms ...*matrix.Matrix) *matrix.Matrix { return matrix.BlockDiagonal(terms[0].K, terms...) })
}

// String is for tests and debugging.
func (a *Matrix) String() string {
	text := "0"
	for i, c := range a.Coef {
		if c != nil {
			text += fmt.Sprintf(" + %v*t^%d", c, a.Val+i)
		}
	}
	if a.Prec != Exact {
		text += fmt.Sprintf(" + O(t^%d)", a.Prec)
	}
	return text
}
