package ball

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

// separatedSpectrum diagonalises a real symmetric f whose eigenvalues are well apart, and reports false for another.
//
// Most of the time of the QR method goes into rotating the vectors. Here each vector of the tridiagonal form costs one
// pass, and a single product takes them all back.
func (f floatMatrix) separatedSpectrum() (floatSpectrum, bool) {
	const leastGap, block = 0x1p-20, 32
	n, lapack := f.n, gonum.Implementation{}
	q := floatMatrix{n: n, re: slices.Clone(f.re)}
	diagonal, beside, reflections := make([]float64, n), make([]float64, n-1), make([]float64, n-1)
	room := make([]float64, block*n)
	lapack.Dsytrd(blas.Upper, n, q.re, n, diagonal, beside, reflections, room, len(room))
	values := slices.Clone(diagonal)
	if !lapack.Dsterf(n, values, slices.Clone(beside)) {
		return floatSpectrum{}, false
	}
	size := max(-values[0], values[n-1])
	for i := 1; i < n; i++ {
		if !(values[i]-values[i-1] > leastGap*size) {
			return floatSpectrum{}, false
		}
	}
	lapack.Dorgtr(blas.Upper, n, q.re, n, reflections, room, len(room))
	var s floatSpectrum
	vectors := floatMatrix{n: n, re: make([]float64, n*n)}
	scratch := make([]float64, 3*n)
	for j, value := range values {
		s.values = append(s.values, complex(value, 0))
		for i, x := range tridiagonalVector(diagonal, beside, value, size*0x1p-100, scratch) {
			vectors.re[i*n+j] = x
		}
	}
	s.right = q.product(vectors)
	return s, s.right.norm() < math.Inf(1)
}

// tridiagonalVector returns the unit eigenvector of an eigenvalue, by a twisted factorisation (Parlett and Dhillon
// 1997): it eliminates from both ends, and starts where the two leave the least. No pivot is smaller than tiny.
// The result lies in scratch, which has room for three vectors.
func tridiagonalVector(diagonal, beside []float64, value, tiny float64, scratch []float64) []float64 {
	n := len(diagonal)
	pivot := func(x float64) float64 { return math.Copysign(max(math.Abs(x), tiny), x) }
	down, up, x := scratch[:n], scratch[n:2*n], scratch[2*n:]
	down[0], up[n-1] = pivot(diagonal[0]-value), pivot(diagonal[n-1]-value)
	for i := 1; i < n; i++ {
		j := n - 1 - i
		down[i] = pivot(diagonal[i] - value - beside[i-1]*beside[i-1]/down[i-1])
		up[j] = pivot(diagonal[j] - value - beside[j]*beside[j]/up[j+1])
	}
	twist, least := 0, math.Inf(1)
	for i := range n {
		if left := math.Abs(down[i] + up[i] - (diagonal[i] - value)); left < least {
			twist, least = i, left
		}
	}
	x[twist] = 1
	for i := twist - 1; i >= 0; i-- {
		x[i] = -beside[i] * x[i+1] / down[i]
	}
	for i := twist + 1; i < n; i++ {
		x[i] = -beside[i-1] * x[i-1] / up[i]
	}
	floats.Scale(1/floats.Norm(x, 2), x)
	return x
}
