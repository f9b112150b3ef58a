package matrix

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

func (a *Matrix) zip(b *Matrix, f func(x, y field.Elem) field.Elem) *Matrix {
	if a.Rows != b.Rows || a.Cols != b.Cols {
		panic(fmt.Sprintf("matrix: sum of %dx%d and %dx%d", a.Rows, a.Cols, b.Rows, b.Cols))
	}
	return New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem {
		if a.K.IsZero(b.At(i, j)) {
			return a.At(i, j)
		}
		return f(a.At(i, j), b.At(i, j))
	})
}

// Add returns a + b.
func (a *Matrix) Add(b *Matrix) *Matrix { return a.zip(b, a.K.Add) }

// Sub returns a - b.
func (a *Matrix) Sub(b *Matrix) *Matrix { return a.zip(b, a.K.Sub) }

// Neg returns -a.
func (a *Matrix) Neg() *Matrix { return a.Map(a.K, a.K.Neg) }

// Scale returns c*a.
func (a *Matrix) Scale(c field.Elem) *Matrix {
	if field.IsOne(a.K, c) {
		return a.Clone()
	}
	return a.Map(a.K, func(x field.Elem) field.Elem { return a.K.Mul(x, c) })
}

// AddScalar returns a + c*I.
func (a *Matrix) AddScalar(c field.Elem) *Matrix {
	sum := a.Clone()
	for i := range a.Rows {
		sum.Set(i, i, a.K.Add(a.At(i, i), c))
	}
	return sum
}

// Trace returns the sum of the diagonal.
func (a *Matrix) Trace() field.Elem {
	sum := a.K.Zero()
	for i := range a.Rows {
		sum = a.K.Add(sum, a.At(i, i))
	}
	return sum
}

// Mul returns a*b.
func (a *Matrix) Mul(b *Matrix) *Matrix { return Dot([]*Matrix{a}, []*Matrix{b}) }

// Dot returns the sum of as[i]*bs[i], for at least one pair. Each entry is normalised once.
func Dot(as, bs []*Matrix) *Matrix {
	for i, a := range as {
		if a.Cols != bs[i].Rows {
			panic(fmt.Sprintf("matrix: product of %dx%d and %dx%d", a.Rows, a.Cols, bs[i].Rows, bs[i].Cols))
		}
	}
	if prefersIntegers(as, bs) {
		return dotOverIntegers(as, bs)
	}
	a, b := as[0], bs[0]
	if len(as) > 1 {
		a, b = Beside(as...), Stack(bs...)
	}
	product, columns := Zero(a.K, a.Rows, b.Cols), b.Transpose()
	forEach(len(product.Data), a.Cols, []*Matrix{a, b}, func(n int) {
		product.Data[n] = a.K.Dot(a.Row(n/b.Cols), columns.Row(n%b.Cols))
	})
	return product
}

// parallelFrom is roughly the work, in products times bits, that repays starting a goroutine.
const parallelFrom = 200_000

// forEach calls f on each index below n, on every core if n dot products of this length with
// entries like those of the samples repay it.
func forEach(n, length int, samples []*Matrix, f func(i int)) {
	k, size := samples[0].K, 1
	for _, a := range samples {
		for i := 0; i < len(a.Data); i += 1 + len(a.Data)/7 {
			size = max(size, k.Size(a.Data[i]))
		}
	}
	if !field.IsRationals(k) {
		size *= 512
	}
	if n*length*size >= parallelFrom {
		k.Meter().Parallel(n, f)
		return
	}
	for i := range n {
		f(i)
	}
}

// Apply returns a*v.
func (a *Matrix) Apply(v []field.Elem) []field.Elem {
	return a.Mul(&Matrix{a.K, len(v), 1, v}).Data
}

// Pow returns a^n, for n >= 0.
func (a *Matrix) Pow(n int) *Matrix {
	switch {
	case n == 0:
		return Identity(a.K, a.Rows)
	case n == 1:
		return a
	case n%2 == 1:
		return a.Pow(n - 1).Mul(a)
	}
	half := a.Pow(n / 2)
	return half.Mul(half)
}

// Eval returns f(a).
func (a *Matrix) Eval(f field.Poly) *Matrix {
	if len(f) == 0 {
		return Zero(a.K, a.Rows, a.Rows)
	}
	value := Scalar(a.K, a.Rows, f.Lead())
	for i, c := range slices.Backward(f[:len(f)-1]) {
		if i == len(f)-2 {
			value = a.Scale(f.Lead()).AddScalar(c)
		} else {
			value = value.Mul(a).AddScalar(c)
		}
	}
	return value
}

// Kron returns the Kronecker product.
func Kron(a, b *Matrix) *Matrix {
	return New(a.K, a.Rows*b.Rows, a.Cols*b.Cols, func(i, j int) field.Elem {
		return a.K.Mul(a.At(i/b.Rows, j/b.Cols), b.At(i%b.Rows, j%b.Cols))
	})
}
