package ball

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"
)

// A floatSpectrum has approximate eigenvalues, their vectors as columns, and about the inverse of
// that matrix. Nothing in it is proved.
type floatSpectrum struct {
	values      []complex128
	right, left floatMatrix
}

// spectrum diagonalises f, whose entries are at most about 1. If the eigenvectors are parallel to the
// precision of floats, it takes those of a matrix nearby: they are still a better basis than none.
func (f floatMatrix) spectrum() (floatSpectrum, bool) {
	if f.isHermitian() {
		s := apart(f.n, f.hermitianSpectrum)
		if s.values != nil {
			s.left = s.right.adjoint()
		}
		return s, s.values != nil
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for noise := 0x1p-48; noise < 1; noise *= 0x1p12 {
		if s := apart(f.n, f.generalSpectrum); s.values != nil {
			var ok bool
			s.left, ok = s.right.inverse()
			if ok && s.left.norm() < 0x1p46 {
				return s, true
			}
		}
		f = newFloats(f.n, func(i, j int) complex128 { return f.at(i, j) + complex(noise*rng.NormFloat64(), 0) })
	}
	return floatSpectrum{}, false
}

func (f floatMatrix) isHermitian() bool {
	for i := range f.n {
		for j := range i + 1 {
			if d := f.at(i, j) - cmplx.Conj(f.at(j, i)); math.Abs(real(d))+math.Abs(imag(d)) > 0x1p-50 {
				return false
			}
		}
	}
	return true
}

func (f floatMatrix) hermitianSpectrum() floatSpectrum {
	if f.im != nil {
		tridiagonal, basis := f.tridiagonalise()
		s := tridiagonal.hermitianSpectrum()
		if s.values != nil {
			s.right = basis.product(s.right)
		}
		return s
	}
	const quickerFrom = 30
	if f.n >= quickerFrom {
		if s, ok := f.separatedSpectrum(); ok {
			return s
		}
	}
	var e mat.EigenSym
	if !e.Factorize(mat.NewSymDense(f.n, f.re), true) {
		return floatSpectrum{}
	}
	var vectors mat.Dense
	e.VectorsTo(&vectors)
	s := floatSpectrum{right: floatMatrix{n: f.n, re: vectors.RawMatrix().Data}}
	for _, x := range e.RawValues() {
		s.values = append(s.values, complex(x, 0))
	}
	return s
}

// tridiagonalise returns a real matrix similar to the Hermitian f, and the unitary basis in which
// f is that. It takes Householder's reflections, and then phases that make the couplings real.
func (f floatMatrix) tridiagonalise() (tridiagonal, basis floatMatrix) {
	n := f.n
	a, q := make([][]complex128, n), make([][]complex128, n)
	for i := range n {
		a[i], q[i] = make([]complex128, n), make([]complex128, n)
		q[i][i] = 1
		for j := range n {
			a[i][j] = f.at(i, j)
		}
	}
	// reflect multiplies each row, from the place k on, by 1 - 2 v†v, for a row v of length 1.
	reflect := func(rows [][]complex128, k int, v []complex128) {
		for _, row := range rows {
			cmplxs.AddScaled(row[k:], -2*cmplxs.Dot(v, row[k:]), v)
		}
	}
	for k := 1; k < n-1; k++ {
		v := slices.Clone(a[k-1][k:])
		length := cmplxs.Norm(v, 2)
		if length < 0x1p-200 {
			continue
		}
		v[0] += cmplx.Rect(length, cmplx.Phase(v[0]))
		cmplxs.ScaleReal(1/cmplxs.Norm(v, 2), v)
		reflect(q, k, v)
		reflect(a[k-1:], k, v)
		// The same from the left.
		sum := make([]complex128, n-k+1)
		for i, row := range a[k:] {
			cmplxs.AddScaled(sum, v[i], row[k-1:])
		}
		for i, row := range a[k:] {
			cmplxs.AddScaled(row[k-1:], -2*cmplx.Conj(v[i]), sum)
		}
	}
	tridiagonal, phases := floatMatrix{n: n, re: make([]float64, n*n)}, []complex128{1}
	for i := range n {
		tridiagonal.re[i*n+i] = real(a[i][i])
		if i > 0 {
			size, angle := cmplx.Polar(a[i][i-1])
			tridiagonal.re[i*n+i-1], tridiagonal.re[(i-1)*n+i] = size, size
			phases = append(phases, phases[i-1]*cmplx.Rect(1, angle))
		}
	}
	return tridiagonal, newFloats(n, func(i, j int) complex128 { return q[i][j] * phases[j] })
}

func (f floatMatrix) generalSpectrum() floatSpectrum {
	if f.im != nil {
		return f.complexSpectrum()
	}
	var e mat.Eigen
	if !e.Factorize(mat.NewDense(f.n, f.n, f.re), mat.EigenRight) {
		return floatSpectrum{}
	}
	var vectors mat.CDense
	e.VectorsTo(&vectors)
	return floatSpectrum{values: e.Values(nil), right: newFloats(f.n, vectors.At)}
}

// complexSpectrum goes through the real form of f, which has its eigenvalues and their conjugates.
// A shift into the upper half plane tells the two apart.
func (f floatMatrix) complexSpectrum() floatSpectrum {
	n, shift := f.n, complex(0, 1.25*f.norm())
	both := newFloats(n, func(i, j int) complex128 { return f.at(i, j) + shift*kronecker(i, j) }).realified().generalSpectrum()
	if both.values == nil {
		return both
	}
	upper := span(2 * n)
	slices.SortStableFunc(upper, func(i, j int) int { return cmp.Compare(imag(both.values[j]), imag(both.values[i])) })
	s := floatSpectrum{right: newFloats(n, func(i, j int) complex128 {
		return (both.right.at(i, upper[j]) + 1i*both.right.at(n+i, upper[j])) / math.Sqrt2
	})}
	for _, j := range upper[:n] {
		s.values = append(s.values, both.values[j]-shift)
	}
	return s
}
