package effective

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Matrix is exact or has balls. Its zero value, nil, stands for a zero matrix of any shape.
type Matrix[M any] interface {
	comparable
	Select(rows, cols []int) M
	Place(rows, cols []int, block M)
	IsZero() bool
}

// An Arithmetic computes with one kind of Matrix. It takes no nil.
type Arithmetic[M any] interface {
	Meter() *work.Meter
	Zero(rows, cols int) M
	Identity(n int) M
	// Dot returns the sum of left[i]*right[i], for at least one pair.
	Dot(left, right []M) M
	Add(x, y M) M
	Scale(x M, q number.Rat) M
	// Adjoint reverses products, and is its own inverse.
	Adjoint(x M) M
	// Mask returns x with zeros in the place of the entries that are not kept.
	Mask(x M, keep func(i, j int) bool) M
	// Divider returns the map from R to the X with X b - a X = R, for a and b with no eigenvalue in common.
	Divider(a, b M) func(M) M
}

// Terms give the coefficients of a series of matrices, by the numbers of their monomials.
type Terms[M any] = func(monomial int) M

func isNil[M comparable](x M) bool {
	var none M
	return x == none
}

// orNil returns nil for a zero matrix, and any other unchanged.
func orNil[M Matrix[M]](x M) (none M) {
	if isNil(x) || x.IsZero() {
		return none
	}
	return x
}

// products gathers the products of one sum, less those with a factor nil.
type products[M Matrix[M]] struct{ left, right []M }

func (p *products[M]) add(x, y M) {
	if !isNil(x) && !isNil(y) {
		p.left, p.right = append(p.left, x), append(p.right, y)
	}
}

func (p *products[M]) sum(ar Arithmetic[M]) (sum M) {
	if p.left == nil {
		return sum
	}
	return orNil(ar.Dot(p.left, p.right))
}

func mul[M Matrix[M]](ar Arithmetic[M], x, y M) M {
	var p products[M]
	p.add(x, y)
	return p.sum(ar)
}

func minus[M Matrix[M]](ar Arithmetic[M], x, y M) M {
	switch {
	case isNil(y):
		return x
	case isNil(x):
		return ar.Scale(y, number.Int(-1))
	}
	return orNil(ar.Add(x, ar.Scale(y, number.Int(-1))))
}

// A Basis has its vectors as the columns of Right, and Left is the inverse of that. Both are nil for the standard one.
type Basis[M Matrix[M]] struct{ Right, Left M }

// In returns a matrix in the basis.
func (b Basis[M]) In(ar Arithmetic[M], x M) M {
	if isNil(b.Right) {
		return x
	}
	return mul(ar, b.Left, mul(ar, x, b.Right))
}

// Out undoes In.
func (b Basis[M]) Out(ar Arithmetic[M], x M) M { return Basis[M]{b.Left, b.Right}.In(ar, x) }

// cached returns terms that are computed once each, and in order.
func cached[M any](next Terms[M]) Terms[M] {
	var known []M
	return func(m int) M { return memo(&known, m, next) }
}

// convolution returns a term of x*y, from the products that are wanted.
func convolution[M Matrix[M]](ar Arithmetic[M], monomials *series.Monomials, x, y Terms[M], m int,
	wanted func(i, j int) bool,
) M {
	var p products[M]
	for i, j := range monomials.Factors(m) {
		if wanted(i, j) {
			p.add(x(i), y(j))
		}
	}
	return p.sum(ar)
}

// Sandwich returns z*x*z, or x if z is nil.
func Sandwich[M Matrix[M]](ar Arithmetic[M], monomials *series.Monomials, z, x Terms[M]) Terms[M] {
	if z == nil {
		return x
	}
	times := func(x, y Terms[M]) Terms[M] {
		return cached(func(m int) M { return convolution(ar, monomials, x, y, m, func(int, int) bool { return true }) })
	}
	return times(z, times(cached(x), z))
}

// Lowdin returns S^(-1/2), given its first term. It makes a basis with the overlap S orthonormal, and changes it as
// little as can be (Löwdin 1950).
func Lowdin[M Matrix[M]](ar Arithmetic[M], monomials *series.Monomials, overlap Terms[M], first M) (z Terms[M]) {
	start := mul(ar, overlap(0), first)
	// The root R has R₀ Rₙ + Rₙ R₀ = Sₙ - Σ Rⱼ Rₙ₋ⱼ.
	var divide func(M) M
	var root Terms[M]
	root = cached(func(m int) M {
		if m == 0 {
			return start
		}
		known := convolution(ar, monomials, root, root, m, func(i, j int) bool { return i > 0 && j > 0 })
		rest := minus(ar, overlap(m), known)
		if isNil(rest) {
			return rest
		}
		if divide == nil {
			divide = ar.Divider(ar.Scale(start, number.Int(-1)), start)
		}
		return divide(rest)
	})
	opposite := ar.Scale(first, number.Int(-1))
	z = cached(func(m int) M {
		if m == 0 {
			return first
		}
		return mul(ar, opposite, convolution(ar, monomials, root, z, m, func(i, _ int) bool { return i > 0 }))
	})
	return z
}
