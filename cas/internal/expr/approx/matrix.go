package approx

import (
	"cmp"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// numbers returns a matrix of balls, if every entry is a number.
func numbers(rows [][]*Scalar) (*ball.Matrix, bool) {
	if slices.ContainsFunc(slices.Concat(rows...), func(x *Scalar) bool { return len(x.terms) > 0 }) {
		return nil, false
	}
	return ball.NewMatrix(len(rows), len(rows[0]), func(i, j int) ball.Complex { return rows[i][j].constant }), true
}

func (k Field) context() ball.Context { return ball.New(k.a.Meter(), workingBits(k.digits)) }

func (k Field) rows(m *ball.Matrix) [][]*Scalar {
	rows := make([][]*Scalar, m.Rows)
	for i := range rows {
		rows[i] = seq.Map(m.Row(i), k.number)
	}
	return rows
}

// Product multiplies matrices, if all their entries are numbers.
func (k Field) Product(a, b [][]*Scalar) ([][]*Scalar, bool) {
	left, leftOK := numbers(a)
	right, rightOK := numbers(b)
	if !leftOK || !rightOK {
		return nil, false
	}
	return k.rows(left.Mul(k.context(), right)), true
}

// Det returns the determinant of a square matrix.
func (k Field) Det(rows [][]*Scalar) *Scalar {
	m, ok := numbers(rows)
	if !ok {
		return k.minors(rows)[1<<len(rows)-1].orZero(k)
	}
	c := k.context()
	balanced, sign := nearlyDiagonal(k.a.Meter(), c, m)
	return k.number(c.Mul(ball.Int(sign), eliminate(c, balanced)))
}

func (x *Scalar) orZero(k Field) *Scalar { return cmp.Or(x, k.integer(0)) }

// nearlyDiagonal returns L*a*U, where the exact matrices L and U have the determinant sign between
// them. They are those of Gauss's method with complete pivoting on the midpoints. Elimination on a
// itself would widen the balls by a constant factor at every step.
func nearlyDiagonal(m *work.Meter, c ball.Context, a *ball.Matrix) (*ball.Matrix, int) {
	centre := func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re.Centre(), Im: z.Im.Centre()} }
	n, sign := a.Rows, 1
	rest, left, right := a.Map(centre), ball.Identity(n), ball.Identity(n) // right is transposed
	// Subtracting from a row a multiple of an earlier one, and rounding, keeps a permuted unit triangle so.
	reduce := func(rows *ball.Matrix, i, pivot, from int, factor ball.Complex) {
		for j := from; j < n && !factor.IsZero(); j++ {
			if z := rows.At(pivot, j); !z.IsZero() {
				rows.Set(i, j, centre(c.AddProduct(rows.At(i, j), factor, z)))
			}
		}
	}
	for p := range n {
		m.Report("determinant", p, n)
		row, col, found := largest(rest, p)
		if !found {
			break
		}
		sign *= exchange(rest, p, row, col)
		swapRows(left, p, row)
		swapRows(right, p, col)
		inverse := c.Inv(rest.At(p, p)).Neg()
		m.Parallel(n-p-1, func(below int) {
			i := p + 1 + below
			factor := centre(c.Mul(rest.At(i, p), inverse))
			reduce(rest, i, p, p+1, factor)
			reduce(left, i, p, 0, factor)
			reduce(right, i, p, 0, centre(c.Mul(rest.At(p, i), inverse)))
		})
	}
	return left.Mul(c, a).Mul(c, right.Transpose()), sign
}

// largest finds the entry from row and column p on that is farthest from 0, unless all may be 0.
func largest(a *ball.Matrix, p int) (row, col int, found bool) {
	best := math.Inf(-1)
	for i := p; i < a.Rows; i++ {
		for j := p; j < a.Cols; j++ {
			if size := leastBits(a.At(i, j)); size > best {
				best, row, col, found = size, i, j, true
			}
		}
	}
	return row, col, found
}

// leastBits is about the binary logarithm of the distance of z from 0.
func leastBits(z ball.Complex) float64 {
	size := math.Inf(-1)
	for _, part := range []ball.Real{z.Re, z.Im} {
		if part.Sign() != 0 {
			size = max(size, part.LeastBits())
		}
	}
	return size
}

// exchange brings an entry to the place (p, p), and returns the factor that the determinant takes.
func exchange(a *ball.Matrix, p, row, col int) int {
	swapRows(a, p, row)
	for i := range a.Rows {
		r := a.Row(i)
		r[p], r[col] = r[col], r[p]
	}
	if (row != p) != (col != p) {
		return -1
	}
	return 1
}

func swapRows(a *ball.Matrix, i, j int) {
	u, v := a.Row(i), a.Row(j)
	for col := range u {
		u[col], v[col] = v[col], u[col]
	}
}

// eliminate returns the determinant of a, which it overwrites.
func eliminate(c ball.Context, a *ball.Matrix) ball.Complex {
	det := ball.Int(1)
	for p := range a.Rows {
		row, col, found := largest(a, p)
		if !found {
			return c.Mul(det, hadamard(c, a, p))
		}
		det = c.Mul(c.Mul(det, ball.Int(exchange(a, p, row, col))), a.At(p, p))
		for i := p + 1; i < a.Rows; i++ {
			factor := c.Div(a.At(i, p), a.At(p, p)).Neg()
			for j := p + 1; j < a.Cols && !factor.IsZero(); j++ {
				a.Set(i, j, c.AddProduct(a.At(i, j), factor, a.At(p, j)))
			}
		}
	}
	return det
}

// hadamard returns a ball about 0 that holds the determinant of the block from row and column p on.
func hadamard(c ball.Context, a *ball.Matrix, p int) ball.Complex {
	bound := ball.Int(1)
	for i := p; i < a.Rows; i++ {
		var length ball.Complex
		for _, z := range a.Row(i)[p:] {
			length = c.Add(length, c.Abs(z))
		}
		bound = c.Mul(bound, length)
	}
	part := ball.Real{}.Plus(bound.Re)
	if a.IsReal() {
		return ball.Complex{Re: part}
	}
	return ball.Complex{Re: part, Im: part}
}

// Inverse returns the inverse of a square matrix, which the bounds must prove to exist.
func (k Field) Inverse(rows [][]*Scalar) [][]*Scalar {
	m, ok := numbers(rows)
	if !ok {
		return k.inverseByMinors(rows)
	}
	inverse, ok := m.Inverse(k.context())
	if !ok {
		failSingular()
	}
	return k.rows(inverse)
}

func failSingular() {
	work.FailAs(work.ErrUndecided, "cannot invert the matrix: within its error bounds it may be singular. "+
		"Use more digits")
}
