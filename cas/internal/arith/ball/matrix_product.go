package ball

import (
	"math"
	"math/big"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A product of matrices is taken by midpoint and radius (Rump 1999). The midpoints of each row and
// column become integers with one exponent, and are multiplied exactly. The radius of an entry,
// Σ |a| rad(b) + rad(a) |b|, needs only floats.

// A line is the real or imaginary part of a row or a column, ready for dot products. It is nil for zeros.
type line struct {
	mid *number.Vector // times 2^e
	// size bounds each entry in units of 2^top, and rad its error in units of 2^radTop.
	size, rad      []float64
	e, top, radTop int
	unbounded      bool
}

// leastFloat is where floats that bound things are rounded up to, so that no product of two underflows.
const leastFloat = -450

// float bounds a/2^e from above, for a ≤ 2^e.
func (a bound) float(e int) float64 { return ldexp(a.m, max(a.e-e, leastFloat)) }

// A workroom has what is needed only while a line is made. Fresh memory would cost more than the arithmetic.
type workroom struct {
	integers []*big.Int
	radii    []bound
}

var workrooms = sync.Pool{New: func() any { return new(workroom) }}

// newLine makes a row of a left factor, or else a column of a right one.
func (c Context) newLine(n int, entry func(i int) Real, left bool) *line {
	l, found := &line{e: math.MaxInt}, false
	for i := range n {
		x := entry(i)
		if !x.IsFinite() {
			return &line{unbounded: true}
		}
		if top, ok := x.exponent(); ok && (!found || top > l.top) {
			l.top, found = top, true
		}
		if x.n != nil {
			l.e = min(l.e, x.e+int(x.n.TrailingZeroBits()))
		}
	}
	if !found {
		return nil
	}
	l.e = min(max(l.e, l.top-c.bits-2), l.top)
	room := workrooms.Get().(*workroom)
	defer workrooms.Put(room)
	for len(room.integers) < n {
		room.integers, room.radii = append(room.integers, new(big.Int)), append(room.radii, bound{})
	}
	integers, radii, widest := room.integers[:n], room.radii[:n], bound{}
	l.size, l.rad = make([]float64, n), make([]float64, n)
	for i := range n {
		x := entry(i)
		switch {
		case x.n == nil:
			integers[i].SetInt64(0)
		case x.e >= l.e:
			integers[i].Lsh(x.n, uint(x.e-l.e))
		default:
			integers[i].Rsh(x.n, uint(l.e-x.e))
			if x.e+int(x.n.TrailingZeroBits()) < l.e {
				x = x.widen(pow2(l.e))
			}
		}
		radii[i], widest = x.rad, larger(widest, x.rad)
		l.size[i] = x.upper().float(l.top)
	}
	l.radTop = widest.e
	for i, r := range radii {
		l.rad[i] = r.float(l.radTop)
	}
	l.mid = number.CutIntegers(integers, left)
	return l
}

func (c Context) dotLines(m *number.Multiplier, a, b *line) Real {
	switch {
	case a == nil || b == nil:
		return Real{}
	case a.unbounded || b.unbounded:
		return wholeLine
	}
	margin := 1 + float64(len(a.size)+2)*0x1p-52
	rad := above(margin*floats.Dot(a.size, b.rad), a.top+b.radTop).
		add(above(margin*floats.Dot(a.rad, b.size), a.radTop+b.top))
	return c.round(dyadic(m.DotIntegers(a.mid, b.mid), a.e+b.e).widen(rad))
}

// A complexLine has the two parts of a row or a column.
type complexLine struct{ re, im *line }

func (c Context) lines(count, n int, entry func(line, i int) Complex, left bool) []complexLine {
	lines := make([]complexLine, count)
	c.meter.Share(count, n, func(j int) {
		lines[j].re = c.newLine(n, func(i int) Real { return entry(j, i).Re }, left)
		lines[j].im = c.newLine(n, func(i int) Real { return entry(j, i).Im }, left)
	})
	return lines
}

// An Operator is a matrix that is ready to multiply many others from the left.
type Operator struct {
	*Matrix
	c    Context
	rows []complexLine // nil for a small matrix
}

// linesFrom is the length of the rows from which integers with one exponent pay. Below it each
// term keeps its own exponent, which suits entries of very different sizes.
const linesFrom = 5

// Prepare returns a as an operator.
func (c Context) Prepare(a *Matrix) *Operator {
	op := &Operator{Matrix: a, c: c}
	if a.Cols >= linesFrom {
		op.rows = c.lines(a.Rows, a.Cols, a.At, true)
	}
	return op
}

// Apply returns the product of the operator and b.
func (op *Operator) Apply(b *Matrix) *Matrix {
	c := op.c
	if op.rows == nil {
		return c.Fill(op.Rows, b.Cols, func(i, j int) (sum Complex) {
			for n, z := range op.Row(i) {
				sum = c.AddProduct(sum, z, b.At(n, j))
			}
			return sum
		})
	}
	c.meter.Reserve(float64(op.Rows) * float64(b.Cols) * float64(128+c.bits/4))
	columns := c.lines(b.Cols, b.Rows, func(j, i int) Complex { return b.At(i, j) }, false)
	product := ZeroMatrix(op.Rows, b.Cols)
	c.meter.Share(op.Rows, b.Cols*(1+b.Rows/16), func(i int) {
		var m number.Multiplier
		row := op.rows[i]
		for j, column := range columns {
			c.meter.Check()
			product.Set(i, j, Complex{
				c.sub(c.dotLines(&m, row.re, column.re), c.dotLines(&m, row.im, column.im)),
				c.add(c.dotLines(&m, row.re, column.im), c.dotLines(&m, row.im, column.re)),
			})
		}
	})
	return product
}

// Mul returns a*b.
func (a *Matrix) Mul(c Context, b *Matrix) *Matrix { return c.Prepare(a).Apply(b) }

// AddProduct returns sum + z*w.
func (c Context) AddProduct(sum, z, w Complex) Complex {
	if z.IsZero() || w.IsZero() {
		return sum
	}
	return c.Add(sum, c.Mul(z, w))
}
