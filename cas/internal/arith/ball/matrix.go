package ball

import (
	"math/bits"
	"slices"
)

// A Matrix of balls is stored row by row. Only the code that made it may change it.
type Matrix struct {
	Rows, Cols int
	Data       []Complex
}

// ZeroMatrix returns the matrix of exact zeros.
func ZeroMatrix(rows, cols int) *Matrix { return &Matrix{rows, cols, make([]Complex, rows*cols)} }

// NewMatrix returns the matrix with the entries f(i, j).
func NewMatrix(rows, cols int, f func(i, j int) Complex) *Matrix {
	a := ZeroMatrix(rows, cols)
	for n := range a.Data {
		a.Data[n] = f(n/cols, n%cols)
	}
	return a
}

// UnboundedMatrix returns the matrix about which nothing is known.
func UnboundedMatrix(rows, cols int) *Matrix {
	return NewMatrix(rows, cols, func(_, _ int) Complex { return Unbounded() })
}

// Identity returns the identity matrix.
func Identity(n int) *Matrix {
	a := ZeroMatrix(n, n)
	for i := range n {
		a.Set(i, i, Int(1))
	}
	return a
}

// Fill is NewMatrix for an f that does arithmetic. It may call f from several goroutines.
func (c Context) Fill(rows, cols int, f func(i, j int) Complex) *Matrix {
	c.meter.Reserve(float64(rows) * float64(cols) * float64(128+c.bits/4))
	a := ZeroMatrix(rows, cols)
	c.meter.Share(rows, cols, func(i int) {
		for j := range cols {
			c.meter.Check()
			a.Set(i, j, f(i, j))
		}
	})
	return a
}

// At returns an entry.
func (a *Matrix) At(i, j int) Complex { return a.Data[i*a.Cols+j] }

// Set changes an entry.
func (a *Matrix) Set(i, j int, z Complex) { a.Data[i*a.Cols+j] = z }

// Row returns a row, which shares the matrix's storage.
func (a *Matrix) Row(i int) []Complex { return a.Data[i*a.Cols : (i+1)*a.Cols] }

// Select returns the entries in the given rows and columns. Nil stands for all of them.
func (a *Matrix) Select(rows, cols []int) *Matrix {
	if rows == nil {
		rows = span(a.Rows)
	}
	if cols == nil {
		cols = span(a.Cols)
	}
	return NewMatrix(len(rows), len(cols), func(i, j int) Complex { return a.At(rows[i], cols[j]) })
}

// Place writes b into the given rows and columns of a.
func (a *Matrix) Place(rows, cols []int, b *Matrix) {
	for n, z := range b.Data {
		a.Set(rows[n/b.Cols], cols[n%b.Cols], z)
	}
}

func span(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Map applies f to each entry.
func (a *Matrix) Map(f func(Complex) Complex) *Matrix {
	return NewMatrix(a.Rows, a.Cols, func(i, j int) Complex { return f(a.At(i, j)) })
}

// Transpose returns the transpose.
func (a *Matrix) Transpose() *Matrix {
	return NewMatrix(a.Cols, a.Rows, func(i, j int) Complex { return a.At(j, i) })
}

// IsZero reports whether every entry is exactly 0.
func (a *Matrix) IsZero() bool { return a.all(Complex.IsZero) }

// IsReal reports whether every imaginary part is exactly 0.
func (a *Matrix) IsReal() bool { return a.all(Complex.IsReal) }

// IsFinite reports whether every entry is bounded.
func (a *Matrix) IsFinite() bool { return a.all(Complex.IsFinite) }

// HasZero reports whether a may be the zero matrix.
func (a *Matrix) HasZero() bool { return a.all(Complex.HasZero) }

func (a *Matrix) all(test func(Complex) bool) bool {
	return !slices.ContainsFunc(a.Data, func(z Complex) bool { return !test(z) })
}

// Add returns a + b.
func (a *Matrix) Add(c Context, b *Matrix) *Matrix {
	return c.Fill(a.Rows, a.Cols, func(i, j int) Complex { return c.Add(a.At(i, j), b.At(i, j)) })
}

// Sub returns a - b.
func (a *Matrix) Sub(c Context, b *Matrix) *Matrix {
	return c.Fill(a.Rows, a.Cols, func(i, j int) Complex { return c.Sub(a.At(i, j), b.At(i, j)) })
}

// Scale returns z*a.
func (a *Matrix) Scale(c Context, z Complex) *Matrix {
	return c.Fill(a.Rows, a.Cols, func(i, j int) Complex { return c.Mul(z, a.At(i, j)) })
}

// AddScalar returns a plus z times the identity.
func (a *Matrix) AddScalar(c Context, z Complex) *Matrix {
	sum := &Matrix{a.Rows, a.Cols, slices.Clone(a.Data)}
	for i := range a.Rows {
		sum.Set(i, i, c.Add(a.At(i, i), z))
	}
	return sum
}

func (a *Matrix) mid() *Matrix { return a.Map(Complex.mid) }

// reach bounds |Re z| + |Im z|, which is at least |z| and is cheaper.
func (z Complex) reach() bound { return z.Re.upper().add(z.Im.upper()) }

// largest bounds the modulus of every entry.
func largest(zs []Complex) (b bound) {
	for _, z := range zs {
		b = larger(b, z.reach())
	}
	return b
}

// total bounds the sum of the moduli.
func total(zs []Complex) (b bound) {
	for _, z := range zs {
		b = b.add(z.reach())
	}
	return b
}

// norm bounds the greatest sum of moduli in a row.
func (a *Matrix) norm() (b bound) {
	for i := range a.Rows {
		b = larger(b, total(a.Row(i)))
	}
	return b
}

// exponent returns an e such that the part is below 2^e, or false for 0. It is quick, and good to a factor of 4.
func (x Real) exponent() (e int, ok bool) {
	switch {
	case x.n == nil:
		return x.rad.e, !x.rad.isZero()
	case x.rad.isZero():
		return x.top(), true
	}
	return max(x.top(), x.rad.e) + 1, true
}

// exponentOf is exponent for all the parts of zs. It is 0 if they are all zero.
func exponentOf(zs ...Complex) int {
	top, found := 0, false
	for _, z := range zs {
		for _, x := range [2]Real{z.Re, z.Im} {
			if e, ok := x.exponent(); ok && (!found || e > top) {
				top, found = e, true
			}
		}
	}
	return top
}

// Classes divides 0..n-1 into the classes that chains of linked pairs make, each in ascending order.
func Classes(n int, linked func(i, j int) bool) (classes [][]int) {
	for rest := span(n); len(rest) > 0; {
		class := []int{rest[0]}
		rest = rest[1:]
		for next := 0; next < len(class); next++ {
			rest = slices.DeleteFunc(rest, func(j int) bool {
				joins := linked(class[next], j)
				if joins {
					class = append(class, j)
				}
				return joins
			})
		}
		slices.Sort(class)
		classes = append(classes, class)
	}
	return classes
}

// components returns the sets of states that a square matrix couples.
func (a *Matrix) components() [][]int {
	return Classes(a.Rows, func(i, j int) bool { return !a.At(i, j).IsZero() || !a.At(j, i).IsZero() })
}

func bitsOf(n int) int { return bits.Len(uint(n)) }
