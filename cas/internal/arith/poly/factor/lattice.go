package factor

import (
	"math"
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A lattice has independent rows of words. Floats guide its reduction, but nothing rests on them:
// row operations are exact, and so is the test that lets a row be removed.
type lattice struct {
	meter      *work.Meter
	rows       [][]int64
	orthogonal [][]float64 // the Gram-Schmidt vectors
	squares    []float64   // their squared lengths
	mu         [][]float64 // row i is orthogonal[i] plus the sum of mu[i][j]*orthogonal[j]
}

// addDimension adds a column of zeros, and the unit vector of that column as the first row.
func (l *lattice) addDimension() {
	unit := append(make([]int64, len(l.rows[0])), 1)
	for i, row := range l.rows {
		l.rows[i] = append(row, 0)
	}
	l.rows = slices.Insert(l.rows, 0, unit)
}

// lovasz is the factor by which a swap must shorten a Gram-Schmidt vector's square.
const lovasz = 0.9

// reduce is the algorithm of Lenstra, Lenstra and Lovász (1982).
func (l *lattice) reduce() {
	n := len(l.rows)
	l.orthogonal, l.mu, l.squares = make([][]float64, n), make([][]float64, n), make([]float64, n)
	for i := range n {
		l.orthogonal[i], l.mu[i] = make([]float64, len(l.rows[0])), make([]float64, i)
	}
	for k := 0; k < n; k++ {
		l.orthogonalize(k)
		for l.sizeReduce(k) {
			l.orthogonalize(k)
		}
		// Move row k down as far as a run of swaps would take it.
		to, projected := k, l.squares[k]
		for ; to > 0; to-- {
			projected += l.mu[k][to-1] * l.mu[k][to-1] * l.squares[to-1]
			if projected >= lovasz*l.squares[to-1] {
				break
			}
		}
		if to < k {
			row := l.rows[k]
			copy(l.rows[to+1:], l.rows[to:k])
			l.rows[to], k = row, to-1
		}
	}
}

// orthogonalize finds the Gram-Schmidt vector of row k from the exact row.
func (l *lattice) orthogonalize(k int) {
	l.meter.Check()
	v := l.orthogonal[k]
	for i, x := range l.rows[k] {
		v[i] = float64(x)
	}
	for j, w := range l.orthogonal[:k] {
		mu := dot(v, w) / l.squares[j]
		for i, x := range w[:len(v)] {
			v[i] -= mu * x
		}
		l.mu[k][j] = mu
	}
	l.squares[k] = dot(v, v)
}

// sizeReduce subtracts earlier rows from row k. It reports whether the multiples were so large
// that the floats of the row must be computed afresh.
func (l *lattice) sizeReduce(k int) (stale bool) {
	row, mu, size := l.rows[k], l.mu[k], length(l.rows[k])
	for j := k - 1; j >= 0; j-- {
		if math.Abs(mu[j]) <= 0.51 {
			continue
		}
		q := math.Round(mu[j])
		size += math.Abs(q) * length(l.rows[j])
		requireFit(size)
		for i, x := range l.rows[j] {
			row[i] -= int64(q) * x
		}
		for i, x := range l.mu[j] {
			mu[i] -= q * x
		}
		mu[j] -= q
		stale = stale || math.Abs(q) > 16
	}
	return stale
}

// removeLongerThan drops final rows of a reduced basis whose Gram-Schmidt vectors have a square
// above the bound: no vector within the bound involves them. It reports whether it dropped any.
func (l *lattice) removeLongerThan(bound int64) bool {
	n := len(l.rows)
	if l.squares[n-1] <= float64(bound) {
		return false
	}
	minors, keep := l.gramMinors(), n
	for keep > 1 && minors[keep-1].Cmp(new(big.Int).Mul(minors[keep-2], big.NewInt(bound))) > 0 {
		keep--
	}
	l.rows = l.rows[:keep]
	return keep < n
}

// gramMinors returns the leading minors of the Gram matrix, by fraction-free elimination. The
// quotient of two in a row is the exact square of a Gram-Schmidt vector.
func (l *lattice) gramMinors() []*big.Int {
	minors, lower := make([]*big.Int, len(l.rows)), make([][]big.Int, len(l.rows))
	var x, y, product, rem big.Int
	for i, a := range l.rows {
		lower[i] = make([]big.Int, i+1)
		for j, b := range l.rows[:i+1] {
			l.meter.Check()
			entry := &lower[i][j]
			for c := range a {
				entry.Add(entry, product.Mul(x.SetInt64(a[c]), y.SetInt64(b[c])))
			}
			for k, previous := 0, one; k < j; k, previous = k+1, minors[k] {
				x.Sub(x.Mul(entry, minors[k]), y.Mul(&lower[i][k], &lower[j][k]))
				entry.QuoRem(&x, previous, &rem)
			}
		}
		minors[i] = &lower[i][i]
	}
	return minors
}

func dot(v, w []float64) float64 {
	var sum float64
	for i, x := range w[:len(v)] {
		sum += v[i] * x
	}
	return sum
}

// length returns the largest absolute value in a row.
func length(row []int64) float64 {
	var largest int64
	for _, x := range row {
		largest = max(largest, x, -x)
	}
	return float64(largest)
}

// requireFit fails unless numbers of this size are sure to fit in a word.
func requireFit(size float64) {
	if !(size < 1<<62) {
		work.FailAs(work.ErrUndecided, "cannot factor a polynomial that has so many factors modulo every prime. Split it by hand first")
	}
}
