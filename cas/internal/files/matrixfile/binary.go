package matrixfile

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/laurent/laurent/cas/internal/files/notation"
)

// A vector is a run of binary numbers of one type.
type vector struct {
	kind  byte // 'i', 'u' or 'f', as NumPy names them
	size  int  // bytes of one number
	order binary.ByteOrder
	data  []byte
	x87   bool // whether floats longer than a double are Intel's, and not IEEE's of 128 bits
}

func (v vector) len() int {
	if v.size == 0 {
		return 0
	}
	return len(v.data) / v.size
}

func (v vector) bits(i int) uint64 {
	switch b := v.data[i*v.size:]; v.size {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(v.order.Uint16(b))
	case 4:
		return uint64(v.order.Uint32(b))
	default:
		return v.order.Uint64(b)
	}
}

func (v vector) signed(i int) int64 {
	spare := 64 - 8*v.size
	return int64(v.bits(i)<<spare) >> spare
}

// index returns a number that counts something. What is not a whole number of moderate size gives math.MinInt32.
func (v vector) index(i int) int {
	x := math.NaN()
	switch {
	case v.kind == 'i':
		x = float64(v.signed(i))
	case v.kind == 'u':
		x = float64(v.bits(i))
	case v.size == 4:
		x = float64(math.Float32frombits(uint32(v.bits(i))))
	case v.size == 8:
		x = math.Float64frombits(v.bits(i))
	}
	if x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return math.MinInt32
	}
	return int(x)
}

func (v vector) indices() []int {
	all := make([]int, v.len())
	for i := range all {
		all[i] = v.index(i)
	}
	return all
}

// number returns a float as the shortest decimal that gives it in its own precision, or exactly.
// It is not ok for NaN and the infinities.
func (v vector) number(i int, exact bool) (n notation.Number, ok bool) {
	var x float64
	switch {
	case v.kind == 'i':
		return notation.Real(strconv.FormatInt(v.signed(i), 10), true)
	case v.kind == 'u':
		return notation.Real(strconv.FormatUint(v.bits(i), 10), true)
	case v.size == 4:
		x = float64(math.Float32frombits(uint32(v.bits(i))))
	case v.size == 8:
		x = math.Float64frombits(v.bits(i))
	default:
		return v.unusual(i).number(exact)
	}
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return n, false
	case x == 0:
		return n, true
	case !exact:
		return notation.Shortest(x, 8*v.size), true
	}
	fraction, exponent := math.Frexp(x)
	return notation.Number{Digits: strconv.FormatInt(int64(fraction*(1<<53)), 10), Exponent: exponent - 53,
		Binary: true}, true
}

// values are the real or complex numbers of a binary matrix.
type values struct {
	re, im      vector // im is empty for real numbers
	interleaved bool   // re holds both parts in turn
}

func (v values) len() int {
	if v.interleaved {
		return v.re.len() / 2
	}
	return v.re.len()
}

// value returns number i of v as the entry at a place.
func (r *reader) value(v values, i, row, col int) Entry {
	r.checkPlace(0, row, col)
	e, imOK := Entry{Row: row, Col: col}, true
	if v.interleaved {
		i *= 2
		e.Im, imOK = v.re.number(i+1, r.Exact)
	} else if v.im.len() > 0 {
		e.Im, imOK = v.im.number(i, r.Exact)
	}
	var reOK bool
	e.Re, reOK = v.re.number(i, r.Exact)
	if !reOK || !imOK {
		r.fail("the entry in row %d, column %d is NaN or Inf, which is not a value. Put a number there.", row+1, col+1)
	}
	return e
}

// setDense makes the entries of the result, whose size is set, from a value for each place.
func (r *reader) setDense(v values, byColumns bool) {
	rows, cols := r.result.Rows, r.result.Cols
	if v.len() != rows*cols {
		r.damaged("a %dx%d matrix has %d numbers", rows, cols, v.len())
	}
	r.setEntries(func(put func(Entry)) {
		for i := range v.len() {
			if byColumns {
				put(r.value(v, i, i%rows, i/rows))
			} else {
				put(r.value(v, i, i/cols, i%cols))
			}
		}
	})
}

// eachCompressed walks a compressed sparse layout, in which line i holds the items from starts[i] up to starts[i+1].
// It calls f with each item, its line, and its place in that line.
func (r *reader) eachCompressed(lines int, starts, places vector, items int, f func(item, line, place int)) {
	if starts.len() != lines+1 || starts.index(0) != 0 {
		r.damaged("the index of the sparse matrix does not fit its size")
	}
	for line := range lines {
		from, to := starts.index(line), starts.index(line+1)
		if to < from || to > min(items, places.len()) {
			r.damaged("the index of the sparse matrix is out of range")
		}
		for item := from; item < to; item++ {
			f(item, line, places.index(item))
		}
	}
}
