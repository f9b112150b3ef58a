package matrix

import (
	"math"
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// integerRows is a matrix over Q as integers, with one denominator for each row.
type integerRows []*number.Vector

func clearRows(a *Matrix) integerRows {
	z := make(integerRows, a.Rows)
	for i := range z {
		a.K.Meter().Check()
		z[i] = clearRow([]*Matrix{a}, i)
	}
	return z
}

// clearRow clears a row of matrices that stand side by side.
func clearRow(blocks []*Matrix, i int) *number.Vector {
	parts := make([][]field.Elem, len(blocks))
	for j, a := range blocks {
		parts[j] = a.Row(i)
	}
	return number.NewVector(parts...)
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
	product := Zero(as[0].K, as[0].Rows, bs[0].Cols)
	columns, inner := make(integerRows, product.Cols), len(as)*as[0].Cols
	forEach(len(columns), inner, bs[:1], func(j int) {
		product.K.Meter().Check()
		columns[j] = clearRow(transposed, j)
		columns[j].CutRight()
	})
	forEach(product.Rows, len(columns)*inner, []*Matrix{as[0], bs[0]}, func(i int) {
		var m number.Multiplier
		row := clearRow(as, i)
		row.CutLeft()
		for j, column := range columns {
			product.K.Meter().Check()
			if q := m.Dot(row, column); !q.IsZero() {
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
