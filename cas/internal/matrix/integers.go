package matrix

import (
	"math"
	"math/big"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/number"
)

// integerRows is a matrix over Q as integers, with one denominator for each row.
type integerRows []*number.Vector

// clearRows clears the rows of matrices that stand side by side.
func clearRows(blocks ...*Matrix) integerRows {
	var buffer []number.Rat
	z := make(integerRows, blocks[0].Rows)
	for i := range z {
		blocks[0].K.Meter().Check()
		buffer = buffer[:0]
		for _, a := range blocks {
			for _, x := range a.Row(i) {
				buffer = append(buffer, x.(number.Rat))
			}
		}
		z[i] = number.NewVector(buffer)
	}
	return z
}

func (z integerRows) mod(m number.Modulus, cols int) *Words {
	w := &Words{m, len(z), cols, make([]uint64, 0, len(z)*cols)}
	for _, row := range z {
		w.Data = row.AppendMod(w.Data, m)
	}
	return w
}

// minorBits bounds the length in bits of every minor, by Hadamard's inequality.
func (z integerRows) minorBits() int {
	total := 1.0
	for _, row := range z {
		total += float64(row.Bits) + math.Log2(float64(max(1, min(row.Nonzero, len(z)))))/2
	}
	return int(total) + 1
}

// cutFor prepares the rows for products with the short rows of other, if there are enough to repay it.
func (z integerRows) cutFor(other integerRows) {
	count, bits := 0, 0
	for _, row := range other {
		if row.IsShort() {
			count, bits = count+1, max(bits, row.Bits)
		}
	}
	if count >= integerMulFrom {
		for _, row := range z {
			row.Cut(bits)
		}
	}
}

// integerMulFrom is how often each row or column must be used for clearing its denominators to pay.
const integerMulFrom = 3

// prefersIntegers reports whether dotOverIntegers suits a product. Denominators on the right are
// worth clearing if there are several rows. Those on the left need several columns, or else must be 1.
func prefersIntegers(as, bs []*Matrix) bool {
	inner := 0
	for _, a := range as {
		inner += a.Cols
	}
	if !field.IsRationals(as[0].K) || min(as[0].Rows, inner) < integerMulFrom {
		return false
	}
	if bs[0].Cols >= integerMulFrom {
		return true
	}
	for _, a := range as {
		for i := 0; i < len(a.Data); i += a.Cols + 1 {
			if _, isWord := a.Data[i].(number.Rat).Int(); !isWord {
				return false
			}
		}
	}
	return true
}

// dotOverIntegers is Dot over Q, with one gcd for each entry of the result.
func dotOverIntegers(as, bs []*Matrix) *Matrix {
	transposed := make([]*Matrix, len(bs))
	for i, b := range bs {
		transposed[i] = b.Transpose()
	}
	rows, columns := clearRows(as...), clearRows(transposed...)
	rows.cutFor(columns)
	columns.cutFor(rows)
	product := Zero(as[0].K, len(rows), len(columns))
	forEach(len(rows), len(columns)*rows[0].Len(), []*Matrix{as[0], bs[0]}, func(i int) {
		var m number.Multiplier
		for j, column := range columns {
			product.K.Meter().Check()
			if q := m.Dot(rows[i], column); !q.IsZero() {
				product.Set(i, j, q)
			}
		}
	})
	return product
}

// Denominator returns the least common denominator of a matrix over Q.
func (a *Matrix) Denominator() *big.Int {
	den := big.NewInt(1)
	for _, c := range a.Data {
		if q := c.(number.Rat); !q.IsInt() {
			den = number.LCM(den, q.Den())
		}
	}
	return den
}
