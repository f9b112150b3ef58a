package matrix

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Words is a matrix modulo a word-sized prime, row by row: the inner loop of the modular methods.
type Words struct {
	M          number.Modulus
	Rows, Cols int
	Data       []uint64
}

// NewWords returns the zero matrix of a shape.
func NewWords(m number.Modulus, rows, cols int) *Words {
	return &Words{m, rows, cols, make([]uint64, rows*cols)}
}

// Mod reduces a matrix over Q, unless the prime divides a denominator.
func (a *Matrix) Mod(m number.Modulus) (*Words, bool) {
	w := NewWords(m, a.Rows, a.Cols)
	for i, q := range field.Rats(a.Data) {
		var ok bool
		if w.Data[i], ok = m.Rat(q); !ok {
			return nil, false
		}
	}
	return w, true
}

// Row returns a row, which shares the matrix's storage.
func (w *Words) Row(i int) []uint64 { return w.Data[i*w.Cols : (i+1)*w.Cols] }

// Transpose returns the transpose.
func (w *Words) Transpose() *Words {
	t := NewWords(w.M, w.Cols, w.Rows)
	for i := range w.Rows {
		for j, x := range w.Row(i) {
			t.Data[j*w.Rows+i] = x
		}
	}
	return t
}

// Mul returns w*v.
func (w *Words) Mul(v *Words) *Words {
	product, columns := NewWords(w.M, w.Rows, v.Cols), v.Transpose()
	for i := range w.Rows {
		for j := range v.Cols {
			product.Data[i*v.Cols+j] = w.M.Dot(w.Row(i), columns.Row(j))
		}
	}
	return product
}

func (w *Words) swapRows(i, j int) {
	a, b := w.Row(i), w.Row(j)
	for n := range a {
		a[n], b[n] = b[n], a[n]
	}
}

// Eliminate brings w to echelon form in place, with pivots in its first width columns; if reduced,
// it also clears above them. It returns the pivots' original rows, their columns, and the
// determinant of the minor that they select.
func (w *Words) Eliminate(meter *work.Meter, width int, reduced bool) (rows, cols []int, minor uint64) {
	m, order := w.M, Span(0, w.Rows)
	minor = 1
	for j := 0; j < width && len(cols) < w.Rows; j++ {
		meter.Check()
		r, p := len(cols), len(cols)
		for p < w.Rows && w.Row(p)[j] == 0 {
			p++
		}
		if p == w.Rows {
			continue
		}
		w.swapRows(r, p)
		order[r], order[p] = order[p], order[r]
		pivot := w.Row(r)[j:]
		minor = m.Mul(minor, pivot[0])
		m.AddMul(pivot, pivot, m.Sub(m.Inv(pivot[0]), 1))
		for i := range w.Rows {
			if c := w.Row(i)[j]; c != 0 && (i > r || reduced && i < r) {
				m.AddMul(w.Row(i)[j:], pivot, m.Neg(c))
			}
		}
		cols = append(cols, j)
	}
	rows = order[:len(cols)]
	if sortIsOdd(rows) {
		minor = m.Neg(minor)
	}
	return rows, cols, minor
}

// sortIsOdd sorts the indices, and reports whether that took an odd permutation.
func sortIsOdd(indices []int) bool {
	odd := false
	for i, x := range indices {
		for _, y := range indices[:i] {
			odd = odd != (y > x)
		}
	}
	slices.Sort(indices)
	return odd
}

// Det returns the determinant, and destroys w.
func (w *Words) Det(meter *work.Meter) uint64 {
	if _, cols, minor := w.Eliminate(meter, w.Cols, false); len(cols) == w.Rows {
		return minor
	}
	return 0
}

// Charpoly returns det(t - w) in ascending powers, and destroys w. It goes through a Hessenberg form.
func (w *Words) Charpoly(meter *work.Meter) []uint64 {
	w.hessenberg(meter)
	m := w.M
	minors := [][]uint64{{1}}
	for n := range w.Rows {
		meter.Check()
		next := append([]uint64{0}, minors[n]...)
		chain := m.Neg(1)
		for i := n; i >= 0 && chain != 0; i-- {
			m.AddMul(next, minors[i], m.Mul(chain, w.Row(i)[n]))
			if i > 0 {
				chain = m.Mul(chain, w.Row(i)[i-1])
			}
		}
		minors = append(minors, next)
	}
	return minors[w.Rows]
}

func (w *Words) hessenberg(meter *work.Meter) {
	m, n := w.M, w.Rows
	for j := 1; j < n-1; j++ {
		meter.Check()
		p := j
		for p < n && w.Row(p)[j-1] == 0 {
			p++
		}
		if p == n {
			continue
		}
		w.swapRows(j, p)
		inverse, factors := m.Inv(w.Row(j)[j-1]), make([]uint64, n)
		factors[j] = 1
		for i := j + 1; i < n; i++ {
			if factors[i] = m.Mul(w.Row(i)[j-1], inverse); factors[i] != 0 {
				m.AddMul(w.Row(i), w.Row(j), m.Neg(factors[i]))
			}
		}
		for i := range n {
			row := w.Row(i)
			row[j], row[p] = row[p], row[j]
			row[j] = m.Dot(row[j:], factors[j:])
		}
	}
}
