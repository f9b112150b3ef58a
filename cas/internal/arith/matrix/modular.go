package matrix

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// modularFrom is the size from which the modular methods beat elimination over Q.
const modularFrom = 7

func (a *Matrix) prefersModular() bool {
	return field.IsRationals(a.K) && min(a.Rows, a.Cols) >= modularFrom
}

// modularEchelon takes the pivots from one prime and solves for the other columns by Cramer's
// rule. The pivots are then proved, since an unlucky prime gives a result that either is not in
// echelon form or does not span the rows that were left out.
func modularEchelon(a *Matrix) *Echelon {
	z := clearRows(a)
	for i := 0; ; i++ {
		rows, cols, _ := z.mod(number.Prime(i), a.Cols).Eliminate(a.K.Meter(), a.Cols, false)
		free := Complement(cols, a.Cols)
		x, minor := cramer(a.Select(rows, slices.Concat(cols, free)))
		others := Complement(rows, a.Rows)
		if !staircase(x, cols, free) || !a.Select(others, cols).Mul(x).Equal(a.Select(others, free)) {
			continue
		}
		return newEchelon(a, rows, cols, x, minor)
	}
}

// staircase reports whether each row of x vanishes in the free columns to the left of its pivot.
func staircase(x *Matrix, cols, free []int) bool {
	for i, pivot := range cols {
		for j := 0; j < len(free) && free[j] < pivot; j++ {
			if !x.K.IsZero(x.At(i, j)) {
				return false
			}
		}
	}
	return true
}

// cramer takes [s | b] with s invertible, and returns s^-1 b and det s. With denominators cleared,
// det s and the entries of (det s) s^-1 b are minors, so Hadamard's bound proves their images.
func cramer(a *Matrix) (*Matrix, field.Elem) {
	meter, z, n := a.K.Meter(), clearRows(a), a.Rows
	minors := number.Lift(meter, z.minorBits(), func(m number.Modulus) ([]uint64, bool) {
		w := z.mod(m, a.Cols)
		_, cols, det := w.Eliminate(meter, n, a.Cols > n)
		image := []uint64{det}
		for i := range n {
			for _, x := range w.Row(i)[n:] {
				image = append(image, m.Mul(x, det))
			}
		}
		return image, len(cols) == n
	})
	x := Zero(a.K, n, a.Cols-n)
	meter.Parallel(len(x.Data), func(i int) { x.Data[i] = number.FromFrac(minors[i+1], minors[0]) })
	den := big.NewInt(1)
	for _, row := range z {
		den.Mul(den, row.Den)
	}
	return x, number.FromFrac(minors[0], den)
}

// modularCharpoly works on d*a, which is integral. Its coefficients are sums of at most 2^n minors.
func modularCharpoly(a *Matrix) field.Poly {
	meter, n := a.K.Meter(), a.Rows
	d := number.FromInt(a.Denominator())
	z := clearRows(a.Scale(d))
	coeffs := number.Lift(meter, z.minorBits()+n+bits.Len(uint(n)), func(m number.Modulus) ([]uint64, bool) {
		return z.mod(m, n).Charpoly(meter), true
	})
	charpoly := make(field.Poly, n+1)
	meter.Parallel(n+1, func(i int) { charpoly[i] = number.FromInt(coeffs[i]).Mul(d.Pow(meter, i-n)) })
	return charpoly
}
