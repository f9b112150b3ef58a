package matrix

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/number"
)

// integerMulFrom is the size from which clearing denominators pays for itself in a product.
const integerMulFrom = 3

// integerRows is a matrix over Q as integers, with one denominator for each row.
type integerRows struct {
	rows [][]*big.Int
	dens []*big.Int
	cols int
	bits int // of the largest integer
}

func clearRows(a *Matrix) integerRows {
	z := integerRows{rows: make([][]*big.Int, a.Rows), dens: make([]*big.Int, a.Rows), cols: a.Cols}
	for i := range a.Rows {
		a.K.Meter().Check()
		z.rows[i], z.dens[i] = number.CommonDenominator(field.Rats(a.Row(i)))
		for _, x := range z.rows[i] {
			z.bits = max(z.bits, x.BitLen())
		}
	}
	return z
}

func (z integerRows) mod(m number.Modulus) *Words {
	w := &Words{m, len(z.rows), z.cols, make([]uint64, 0, len(z.rows)*z.cols)}
	for _, row := range z.rows {
		for _, x := range row {
			w.Data = append(w.Data, m.Big(x))
		}
	}
	return w
}

func (z integerRows) int64s() [][]int64 {
	rows := make([][]int64, len(z.rows))
	for i, row := range z.rows {
		rows[i] = make([]int64, len(row))
		for j, x := range row {
			rows[i][j] = x.Int64()
		}
	}
	return rows
}

// minorBits bounds the length in bits of every minor, by Hadamard's inequality.
func (z integerRows) minorBits() int {
	total := 1.0
	for _, row := range z.rows {
		longest, nonzero := 0, 0
		for _, x := range row {
			if x.Sign() != 0 {
				longest, nonzero = max(longest, x.BitLen()), nonzero+1
			}
		}
		total += float64(longest) + math.Log2(float64(max(1, min(nonzero, len(z.rows)))))/2
	}
	return int(total) + 1
}

// mulOverIntegers multiplies over Q with one gcd for each entry of the product.
func mulOverIntegers(a, b *Matrix) *Matrix {
	left, right := clearRows(a), clearRows(b.Transpose())
	dot := func(i, j int) *big.Int {
		sum := new(big.Int)
		var term big.Int
		for n, x := range left.rows[i] {
			if y := right.rows[j][n]; x.Sign() != 0 && y.Sign() != 0 {
				sum.Add(sum, term.Mul(x, y))
			}
		}
		return sum
	}
	if left.bits+right.bits+bits.Len(uint(a.Cols)) < 63 {
		rows, cols := left.int64s(), right.int64s()
		dot = func(i, j int) *big.Int {
			var sum int64
			for n, x := range rows[i] {
				sum += x * cols[j][n]
			}
			return big.NewInt(sum)
		}
	}
	product := Zero(a.K, a.Rows, b.Cols)
	a.forEach(a.Rows, a.Cols*b.Cols, func(i int) {
		for j := range b.Cols {
			a.K.Meter().Check()
			if sum := dot(i, j); sum.Sign() != 0 {
				product.Set(i, j, number.FromFrac(sum, new(big.Int).Mul(left.dens[i], right.dens[j])))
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

// ClearRows multiplies each row of a matrix over Q by its denominator. It leaves any other alone.
func (a *Matrix) ClearRows() *Matrix {
	if !field.IsRationals(a.K) {
		return a
	}
	z := clearRows(a)
	return New(a.K, a.Rows, a.Cols, func(i, j int) field.Elem { return number.FromInt(z.rows[i][j]) })
}
