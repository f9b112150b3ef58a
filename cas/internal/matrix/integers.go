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
	dot := func(sum *number.IntSum, i, j int) *big.Int {
		for n, x := range left.rows[i] {
			sum.AddProduct(x, right.rows[j][n])
		}
		return sum.Take()
	}
	if left.bits+right.bits+bits.Len(uint(a.Cols)) < 63 {
		rows, cols := left.int64s(), right.int64s()
		dot = func(_ *number.IntSum, i, j int) *big.Int {
			var sum int64
			for n, x := range rows[i] {
				sum += x * cols[j][n]
			}
			return big.NewInt(sum)
		}
	}
	product := Zero(a.K, a.Rows, b.Cols)
	a.forEach(a.Rows, a.Cols*b.Cols, func(i int) {
		var scratch number.IntSum
		for j := range b.Cols {
			a.K.Meter().Check()
			if sum := dot(&scratch, i, j); sum.Sign() != 0 {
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
