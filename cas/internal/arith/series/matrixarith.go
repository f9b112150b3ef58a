package series

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// Add returns a + b.
func (a *Matrix) Add(b *Matrix) *Matrix {
	prec := min(a.Prec, b.Prec)
	switch {
	case a.IsZero():
		return b.Truncate(prec)
	case b.IsZero():
		return a.Truncate(prec)
	}
	val := min(a.Val, b.Val)
	var coef []*matrix.Matrix
	for n := val; n < min(prec, max(a.End(), b.End())); n++ {
		x, y := a.Term(n), b.Term(n)
		switch {
		case x == nil:
			x = y
		case y != nil:
			x = x.Add(y)
		}
		coef = append(coef, x)
	}
	return a.with(val, coef, prec)
}

// Neg returns -a.
func (a *Matrix) Neg() *Matrix { return a.MapEntries(a.K, a.K.Neg) }

// Sub returns a - b.
func (a *Matrix) Sub(b *Matrix) *Matrix { return a.Add(b.Neg()) }

// Scale returns c*a.
func (a *Matrix) Scale(c field.Elem) *Matrix {
	return a.MapEntries(a.K, func(x field.Elem) field.Elem { return a.K.Mul(x, c) })
}

// Times returns s*a.
func (a *Matrix) Times(s Series) *Matrix {
	if a.IsZero() {
		return a.with(0, nil, plus(a.Prec, s.Val))
	}
	return FromEntries(a.K, a.Rows, a.Cols, func(i, j int) Series { return a.Entry(i, j).Mul(s) })
}

// AddScalar returns a + s*I.
func (a *Matrix) AddScalar(s Series) *Matrix {
	coef := make([]*matrix.Matrix, len(s.Coef))
	for i, c := range s.Coef {
		coef[i] = matrix.Scalar(a.K, a.Rows, c)
	}
	return a.Add(a.with(s.Val, coef, s.Prec))
}

// Trace returns the sum of the diagonal.
func (a *Matrix) Trace() Series {
	coef := field.Zeros(a.K, len(a.Coef))
	for i, c := range a.Coef {
		if c != nil {
			coef[i] = c.Trace()
		}
	}
	return New(a.K, a.Val, coef, a.Prec)
}

// Theta returns t da/dt.
func (a *Matrix) Theta() *Matrix {
	return a.Map(a.K, a.Rows, a.Cols, func(n int, c *matrix.Matrix) *matrix.Matrix { return c.Scale(field.Int(a.K, n)) })
}

// Mul returns a*b.
func (a *Matrix) Mul(b *Matrix) *Matrix { return a.MulLow(b, Exact) }

// MulLow returns a*b, below t^limit at most.
func (a *Matrix) MulLow(b *Matrix, limit int) *Matrix {
	prec := min(plus(a.Prec, b.Val), plus(b.Prec, a.Val), limit)
	if a.IsZero() || b.IsZero() {
		return ZeroMatrix(a.K, a.Rows, b.Cols, prec)
	}
	val := a.Val + b.Val
	coef := make([]*matrix.Matrix, max(0, min(len(a.Coef)+len(b.Coef)-1, prec-val)))
	for n := range coef {
		var sum Products
		for i := max(0, n-len(b.Coef)+1); i <= min(n, len(a.Coef)-1); i++ {
			sum.Add(a.Coef[i], b.Coef[n-i])
		}
		coef[n] = sum.Sum()
	}
	return NewMatrix(a.K, a.Rows, b.Cols, val, coef, prec)
}

// Products gathers the matrix products that make up one coefficient, so that they are summed with
// one normalisation. A nil matrix is zero, and costs nothing.
type Products struct{ left, right []*matrix.Matrix }

// Add adds a*b.
func (p *Products) Add(a, b *matrix.Matrix) {
	if a != nil && b != nil {
		p.left, p.right = append(p.left, a), append(p.right, b)
	}
}

// Sum returns the sum, or nil if it is zero.
func (p *Products) Sum() *matrix.Matrix {
	if len(p.left) == 0 {
		return nil
	}
	p.left[0].K.Meter().Check()
	return OrNil(matrix.Dot(p.left, p.right))
}

// OrNil returns nil for a zero matrix, and any other unchanged.
func OrNil(c *matrix.Matrix) *matrix.Matrix {
	if c == nil || c.IsZero() {
		return nil
	}
	return c
}

// Difference returns a - b, where nil is zero.
func Difference(a, b *matrix.Matrix) *matrix.Matrix {
	switch {
	case b == nil:
		return a
	case a == nil:
		return b.Neg()
	}
	return a.Sub(b)
}

// Solve returns a^-1 b below t^limit at most, for a square a whose leading coefficient is invertible.
func (a *Matrix) Solve(b *Matrix, limit int) *Matrix {
	return a.SolveStretched(b, limit, func(inverse *matrix.Matrix) Stretch {
		return NewStretch(a.Shift(-a.Val), []*matrix.Matrix{inverse})
	})
}

// SolveStretched is Solve for a caller that can choose a better stretch, given the inverse of the
// leading coefficient.
func (a *Matrix) SolveStretched(b *Matrix, limit int, choose func(inverse *matrix.Matrix) Stretch) *Matrix {
	a, b = a.Shift(-a.Valuation()), b.Shift(-a.Val)
	inverse := a.Coeff(0).Inverse()
	b = b.Truncate(min(plus(a.Prec, b.Val), limit))
	if b.IsZero() || len(a.Coef) == 1 {
		return Constant(inverse).Mul(b)
	}
	stretch := choose(inverse)
	inverse = stretch.Apply(inverse, 1)
	if b.Cols < 2*columnsPerTask {
		return a.solveColumns(b, inverse, stretch)
	}
	// The columns are independent, and two halves of them keep two cores busier than one product does.
	halves := []*Matrix{b.SelectCols(matrix.Span(0, b.Cols/2)), b.SelectCols(matrix.Span(b.Cols/2, b.Cols))}
	a.K.Meter().Parallel(2, func(i int) { halves[i] = a.solveColumns(halves[i], inverse, stretch) })
	return Beside(halves...)
}

// columnsPerTask is the fewest columns that repay the preparation of the rows that multiply them.
const columnsPerTask = 8

// solveColumns takes the inverse of the constant term of a, times the stretch.
func (a *Matrix) solveColumns(b *Matrix, inverse *matrix.Matrix, stretch Stretch) *Matrix {
	// x[n] is the n-th term, times the stretch to the power n + 1.
	x := make([]*matrix.Matrix, b.Prec-b.Val)
	for n := range x {
		a.K.Meter().Report("series terms", n, len(x))
		var known Products
		for j := 1; j <= min(n, a.End()-1); j++ {
			if c := a.Term(j); c != nil {
				known.Add(c, stretch.Apply(x[n-j], j-1))
			}
		}
		if r := Difference(stretch.Apply(b.Term(b.Val+n), n), known.Sum()); r != nil {
			x[n] = OrNil(inverse.Mul(r))
		}
	}
	a.K.Meter().Parallel(len(x), func(n int) { x[n] = stretch.Undo(x[n], n+1) })
	return b.with(b.Val, x, b.Prec)
}
