package ball

import (
	"math"
	"math/big"
	"math/cmplx"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/laurent/laurent/cas/internal/work"
)

// A floatMatrix is a square matrix in hardware floats, row by row. It gives the first approximations,
// and bounds that need few digits. gonum has complex products but no complex factorisations, so
// the parts are kept apart, and im is nil for a real matrix.
type floatMatrix struct {
	n      int
	re, im []float64
}

// unit bounds the relative error of one operation on floats, with room for that of the bounds themselves.
const unit = 0x1p-51

// underflow is far above all that can be lost below the least float, in matrices of a size near 1.
const underflow = 0x1p-900

// A view is a square matrix that is not stored, for a large one that differs little from another.
type view struct {
	n  int
	at func(i, j int) Complex
}

func viewOf(a *Matrix) view { return view{a.Rows, a.At} }

// A survey has what must be known of a matrix before it becomes floats.
type survey struct {
	exponent         int // as from exponentOf
	isReal, isFinite bool
}

func (a view) survey() survey {
	s, row, found := survey{isReal: true, isFinite: true}, make([]Complex, a.n), false
	for i := range a.n {
		isZero := true
		for j := range row {
			z := a.at(i, j)
			row[j], isZero = z, isZero && z.IsZero()
			s.isReal, s.isFinite = s.isReal && z.IsReal(), s.isFinite && z.IsFinite()
		}
		if e := exponentOf(row...); !isZero && (!found || e > s.exponent) {
			s.exponent, found = e, true
		}
	}
	return s
}

// floatsOf returns the midpoints of a/2^e, and a bound on the norm of what they leave out.
func floatsOf(a *Matrix, e int) (f floatMatrix, lost float64) { return viewOf(a).floats(e, a.IsReal()) }

func (a view) floats(e int, isReal bool) (f floatMatrix, lost float64) {
	f = floatMatrix{n: a.n, re: make([]float64, a.n*a.n)}
	if !isReal {
		f.im = make([]float64, len(f.re))
	}
	radii := make([]bound, a.n)
	eachRow(a.n, func(i int) {
		var widest bound
		for j := range a.n {
			z := a.at(i, j)
			f.re[i*a.n+j], widest = z.Re.scaled(e), larger(widest, z.Re.rad)
			if f.im != nil {
				f.im[i*a.n+j], widest = z.Im.scaled(e), larger(widest, z.Im.rad)
			}
		}
		radii[i] = widest
	})
	var widest bound
	for _, radius := range radii {
		widest = larger(widest, radius)
	}
	return f, 2*unit*f.norm() + 4*float64(f.n)*widest.float(e) + underflow
}

// eachRow shares the rows of a square matrix among the cores. It cannot be interrupted.
func eachRow(n int, f func(i int)) { (*work.Meter)(nil).Share(n, n, f) }

// scaled returns the midpoint over 2^e as a float.
func (x Real) scaled(e int) float64 { return Real{n: x.n, e: x.e - e}.Float64() }

// exactFloat returns f*2^e.
func exactFloat(f float64, e int) Real {
	m, shift := math.Frexp(f)
	if m == 0 {
		return Real{}
	}
	return dyadic(big.NewInt(int64(m*(1<<53))), e+shift-53)
}

func exactComplex(z complex128, e int) Complex {
	return Complex{exactFloat(real(z), e), exactFloat(imag(z), e)}
}

// exact returns f*2^e, which must be finite.
func (f floatMatrix) exact(e int) *Matrix {
	return NewMatrix(f.n, f.n, func(i, j int) Complex { return exactComplex(f.at(i, j), e) })
}

func (f floatMatrix) at(i, j int) complex128 {
	if f.im == nil {
		return complex(f.re[i*f.n+j], 0)
	}
	return complex(f.re[i*f.n+j], f.im[i*f.n+j])
}

// newFloats returns the matrix of the given entries, as a real one if they all are.
func newFloats(n int, entry func(i, j int) complex128) floatMatrix {
	f := floatMatrix{n: n, re: make([]float64, n*n)}
	for i := range n {
		for j := range n {
			z := entry(i, j)
			f.re[i*n+j] = real(z)
			if imag(z) != 0 {
				if f.im == nil {
					f.im = make([]float64, n*n)
				}
				f.im[i*n+j] = imag(z)
			}
		}
	}
	return f
}

func (f floatMatrix) adjoint() floatMatrix {
	return newFloats(f.n, func(i, j int) complex128 { return cmplx.Conj(f.at(j, i)) })
}

// norm bounds the greatest sum of |Re| + |Im| in a row. It is NaN if an entry is.
func (f floatMatrix) norm() float64 { return normOf(f.n, f.at) }

// normOf is norm for a matrix that is not stored.
func normOf(n int, entry func(i, j int) complex128) (norm float64) {
	for i := range n {
		sum := 0.0
		for j := range n {
			z := entry(i, j)
			sum += math.Abs(real(z)) + math.Abs(imag(z))
		}
		norm = max(norm, sum)
	}
	return norm * (1 + float64(n+1)*unit)
}

func general(n int, data []float64) blas64.General {
	return blas64.General{Rows: n, Cols: n, Stride: n, Data: data}
}

// apart runs a routine of gonum, which cannot be interrupted, so that its caller can be.
func apart[T any](n int, routine func() T) T {
	const quickUpTo = 40
	if n <= quickUpTo {
		return routine()
	}
	return work.Detach(routine)
}

// product returns f*g. It cannot be interrupted.
func (f floatMatrix) product(g floatMatrix) floatMatrix {
	n, columns := f.n, g.adjoint()
	product := floatMatrix{n: n, re: make([]float64, n*n)}
	if f.im != nil || g.im != nil {
		product.im = make([]float64, n*n)
	}
	// gonum's dot product is quicker than its product of matrices.
	eachRow(n, func(i int) {
		re, im := f.row(i)
		for j := range n {
			x, y := columns.row(j)
			product.re[i*n+j] = dot(re, x) + dot(im, y)
			if product.im != nil {
				product.im[i*n+j] = dot(im, x) - dot(re, y)
			}
		}
	})
	return product
}

// row returns the parts of a row, of which the imaginary one may be nil.
func (f floatMatrix) row(i int) (re, im []float64) {
	if f.im != nil {
		im = f.im[i*f.n : (i+1)*f.n]
	}
	return f.re[i*f.n : (i+1)*f.n], im
}

// distance bounds the norm of f*g - h, with the rounding errors of the product (Higham 2002, 3.5).
func (f floatMatrix) distance(g floatMatrix, h func(i, j int) complex128) float64 {
	product := f.times(g)
	rest := normOf(f.n, func(i, j int) complex128 { return product.at(i, j) - h(i, j) })
	return rest*(1+unit) + float64(2*f.n+4)*unit*f.norm()*g.norm() + underflow
}

// onColumns returns the function that encloses f*2^e times a column, to the precision of floats. All the components get
// one radius, from the norms (Higham 2002, 3.5).
func (f floatMatrix) onColumns(e int) func(v *Matrix) *Matrix {
	norm := f.norm()
	return func(v *Matrix) *Matrix {
		if !v.IsFinite() {
			return v.Map(func(Complex) Complex { return wholePlane })
		}
		if v.all(Complex.IsZero) {
			return v
		}
		scale, size, widest := exponentOf(v.Data...), 0.0, bound{}
		re, im := make([]float64, f.n), make([]float64, f.n)
		for j, z := range v.Data {
			re[j], im[j] = z.Re.scaled(scale), z.Im.scaled(scale)
			size, widest = max(size, math.Abs(re[j])+math.Abs(im[j])), larger(widest, larger(z.Re.rad, z.Im.rad))
		}
		err := above(norm*(float64(2*f.n+8)*unit*size+2*widest.float(scale)+underflow)*(1+unit)+underflow, e+scale)
		onAxis := f.im == nil && v.IsReal()
		return NewMatrix(f.n, 1, func(i, _ int) Complex {
			x, y := f.row(i)
			sum := complex(dot(x, re)-dot(y, im), dot(x, im)+dot(y, re))
			return exactComplex(sum, e+scale).widen(err, onAxis)
		})
	}
}

// dot takes nil for zeros.
func dot(x, y []float64) float64 {
	if x == nil || y == nil {
		return 0
	}
	return floats.Dot(x, y)
}

func kronecker(i, j int) complex128 {
	if i == j {
		return 1
	}
	return 0
}

// realified returns [re -im; im re], which acts on real and imaginary parts as f acts on complex vectors.
func (f floatMatrix) realified() floatMatrix {
	n := f.n
	return newFloats(2*n, func(i, j int) complex128 {
		z := f.at(i%n, j%n)
		return complex([2][2]float64{{real(z), -imag(z)}, {imag(z), real(z)}}[i/n][j/n], 0)
	})
}

// inverse returns an approximate inverse, unless f is singular to the precision of floats.
func (f floatMatrix) inverse() (floatMatrix, bool) {
	n := f.n
	if f.im != nil {
		r, ok := f.realified().inverse()
		return newFloats(n, func(i, j int) complex128 { return r.at(i, j) + 1i*r.at(n+i, j) }), ok
	}
	r := floatMatrix{n: n, re: append([]float64(nil), f.re...)}
	ok := apart(n, func() bool {
		const block = 64
		pivots := make([]int, n)
		return lapack64.Getrf(general(n, r.re), pivots) &&
			lapack64.Getri(general(n, r.re), pivots, make([]float64, block*n), block*n)
	})
	return r, ok && r.norm() < 0x1p400
}
