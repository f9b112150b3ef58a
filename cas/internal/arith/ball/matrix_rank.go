package ball

import (
	"math"
	"slices"
)

// A Partition is a submatrix A11 that is proved invertible, and whose Schur complement may be zero.
// So the rank is at least its size, and the precision shows no more.
type Partition struct {
	// Rows and Cols select A11, and the others are the rest. None is nil.
	Rows, Cols, OtherRows, OtherCols []int
	// Relations is -A21*A11⁻¹, and Schur is A22 + Relations*A12.
	Relations, Schur *Matrix
}

// Partition finds one for a finite matrix. Floats choose as many pivots as they can see, and the
// Schur complement of those, which has lost the large part of a, is searched in the same way.
func (a *Matrix) Partition(c Context) *Partition {
	p := &Partition{[]int{}, []int{}, span(a.Rows), span(a.Cols), ZeroMatrix(a.Rows, 0), a}
	for !p.Schur.HasZero() {
		rows, cols := p.Schur.floatPivots(c)
		next, ok := p.extended(c, a, rows, cols)
		if !ok && len(rows) > 1 {
			next, ok = p.extended(c, a, rows[:1], cols[:1])
		}
		if !ok {
			break
		}
		p = next
	}
	return p
}

// extended adds pivots, given by their places in the Schur complement.
func (p *Partition) extended(c Context, a *Matrix, rows, cols []int) (*Partition, bool) {
	next := &Partition{}
	next.Rows, next.OtherRows = moved(p.Rows, p.OtherRows, rows)
	next.Cols, next.OtherCols = moved(p.Cols, p.OtherCols, cols)
	inverse, ok := a.Select(next.Rows, next.Cols).Inverse(c)
	if !ok || len(rows) == 0 {
		return nil, false
	}
	next.Relations = a.Select(next.OtherRows, next.Cols).Mul(c, inverse).Map(Complex.Neg)
	next.Schur = a.Select(next.OtherRows, next.OtherCols).
		Add(c, next.Relations.Mul(c, a.Select(next.Rows, next.OtherCols)))
	return next, true
}

// moved takes the indices at some places from the others to the chosen. Both stay sorted, so that the
// blocks of a matrix stay on the diagonal.
func moved(chosen, others, places []int) (more, rest []int) {
	more, rest = slices.Clone(chosen), []int{}
	for place, index := range others {
		if slices.Contains(places, place) {
			more = append(more, index)
		} else {
			rest = append(rest, index)
		}
	}
	slices.Sort(more)
	return more, rest
}

// floatPivots eliminates with complete pivoting, until what is left is near the rounding errors.
func (a *Matrix) floatPivots(c Context) (rows, cols []int) {
	const visible = 0x1p-30
	w := make([]complex128, len(a.Data))
	for i := range a.Rows {
		e := exponentOf(a.Row(i)...)
		for j, z := range a.Row(i) {
			if !z.HasZero() {
				w[i*a.Cols+j] = complex(z.Re.scaled(e), z.Im.scaled(e))
			}
		}
	}
	for first := 0.0; ; {
		c.meter.Check()
		at, size := 0, 0.0
		for n, z := range w {
			if s := math.Abs(real(z)) + math.Abs(imag(z)); s > size {
				at, size = n, s
			}
		}
		first = max(first, size)
		if size <= first*visible {
			return rows, cols
		}
		row, col := at/a.Cols, at%a.Cols
		rows, cols = append(rows, row), append(cols, col)
		pivot := slices.Clone(w[row*a.Cols:][:a.Cols])
		for i := range a.Rows {
			line := w[i*a.Cols:][:a.Cols]
			factor := line[col] / pivot[col]
			for j, z := range pivot {
				line[j] -= factor * z
			}
			line[col] = 0
		}
		clear(w[row*a.Cols:][:a.Cols])
	}
}

// InvertibleAround reports whether it proves the sum of terms[k]*t^k invertible for every t whose
// real and imaginary parts are at most 2^e in size. There are at least two terms.
func (c Context) InvertibleAround(terms []*Matrix, e int) bool {
	if slices.ContainsFunc(terms, func(a *Matrix) bool { return !a.IsFinite() }) {
		return false
	}
	proved, conditioned := invertibleInFloats(terms, e)
	if conditioned {
		return proved
	}
	inverse, ok := terms[0].Inverse(c)
	if !ok {
		return false
	}
	left, scaled := c.Prepare(inverse.mid()), make([]*Matrix, len(terms))
	for k, term := range terms {
		scaled[k] = left.Apply(term)
	}
	proved, _ = invertibleInFloats(scaled, e)
	return proved
}

// invertibleInFloats multiplies the sum by an R near the inverse of its first term, to get 1 + sB + D
// with |s| ≤ 1. That is invertible if ‖D‖‖(1 + sB)⁻¹‖ < 1. It also reports whether floats could find R.
func invertibleInFloats(terms []*Matrix, e int) (proved, conditioned bool) {
	const margin = 1 + 0x1p-20 // for the rounding of the bounds themselves
	n, top := terms[0].Rows, exponentOf(terms[0].Data...)
	first, lost := floatsOf(terms[0], top)
	r, ok := first.inverse()
	if !ok {
		return false, false
	}
	rest := r.distance(first, kronecker) + r.norm()*lost
	if !(rest < 0x1p-6) {
		return false, false
	}
	var b floatMatrix
	for k := 1; k < len(terms); k++ {
		if k > 1 && terms[k].IsZero() {
			continue
		}
		term, lost := floatsOf(terms[k], top-k*e)
		product, reach := r.times(term), math.Pow(math.Sqrt2, float64(k))*margin
		rest += reach * r.norm() * (lost + float64(2*n+4)*unit*term.norm())
		if k == 1 {
			b = product
		} else {
			rest += reach * product.norm()
		}
	}
	// (1 + sB)⁻¹ is (1 - sB)(1 + s²B²)(1 + s⁴B⁴)/(1 - s⁸B⁸), and the powers of B are often far below those of its norm.
	reach, err := math.Sqrt2*margin, 0.0
	for range 4 {
		size := reach * (b.norm() + err) * margin
		if rest*margin+size < 1 {
			return true, true
		}
		rest *= (1 + size) * margin
		if !(rest < 1) {
			break
		}
		err = (err*(2*b.norm()+err) + float64(2*n+4)*unit*b.norm()*b.norm() + underflow) * margin
		b, reach = b.times(b), reach*reach*margin
	}
	return false, true
}

// times is product for a caller that may be interrupted.
func (f floatMatrix) times(g floatMatrix) floatMatrix {
	return apart(f.n, func() floatMatrix { return f.product(g) })
}
