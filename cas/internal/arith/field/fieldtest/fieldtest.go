// Package fieldtest makes sample fields and random elements for property tests.
package fieldtest

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A Sample is a field with a name.
type Sample struct {
	Name string
	K    field.Field
}

// Samples returns a field of every kind.
func Samples() []Sample {
	q, ab := field.NewRationals(nil), field.NewFractions(nil, nil)
	p := field.NewPrime(nil, number.Prime(0))
	root := func(k field.Field, c field.Elem, n int) *field.Extension {
		ring := field.PolysOver(k)
		return field.Extend(k, ring.Sub(ring.Monomial(k.One(), n), ring.New(c)))
	}
	cubic := root(q, field.Int(q, 2), 3)
	small := field.NewPrime(nil, number.NewModulus(1_000_003))
	return []Sample{
		{"Q", q},
		{"Fp", p},
		{"Fp(i)", root(small, field.Int(small, -1), 2)},
		{"Q(a,b)", ab},
		{"Q(i)", root(q, field.Int(q, -1), 2)},
		{"tower", root(cubic, cubic.Add(cubic.Gen(), cubic.One()), 2)},
		{"Q(a,b,sqrt(a+1))", root(ab, ab.Add(ab.FromPoly(poly.Var("a")), ab.One()), 2)},
	}
}

// Run checks count seeded problems over each of the Samples.
func Run(t *testing.T, count int, check func(t *testing.T, k field.Field, rng *rand.Rand)) {
	t.Helper()
	for _, sample := range Samples() {
		t.Run(sample.Name, func(t *testing.T) {
			testseed.Run(t, count, func(t *testing.T, rng *rand.Rand) { check(t, sample.K, rng) })
		})
	}
}

// Rat returns a rational that is usually small, and sometimes lies beside a word boundary or is a
// multiple of a prime that the modular methods use.
func Rat(rng *rand.Rand) number.Rat {
	integer := func() number.Rat {
		n := number.Int(rng.IntN(9) - 4)
		switch rng.IntN(16) {
		case 0:
			return n.Add(number.FromInt(new(big.Int).Lsh(big.NewInt(1), []uint{31, 32, 62, 63, 64}[rng.IntN(5)])))
		case 1:
			return n.Mul(number.Int(int64(number.Prime(1 + rng.IntN(2)).P)))
		}
		return n
	}
	if n, d := integer(), integer(); rng.IntN(3) == 0 && !d.IsZero() {
		return n.Div(d)
	}
	return integer()
}

// Elem returns an element of k, which is zero quite often.
func Elem(k field.Field, rng *rand.Rand) field.Elem {
	switch k := k.(type) {
	case *field.Extension:
		return k.FromCoeffs(Elems(k.Base(), rng.IntN(k.Degree())+1, rng))
	case *field.Fractions:
		linear := func() field.Elem {
			return k.Add(k.FromPoly(poly.Var([]string{"a", "b"}[rng.IntN(2)])), field.Int(k, rng.IntN(2)))
		}
		c := field.Int(k, rng.IntN(7)-3)
		switch rng.IntN(8) {
		case 0:
			return field.Div(k, c, linear())
		case 1, 2:
			return k.Mul(c, linear())
		}
		return c
	}
	return k.FromRat(Rat(rng))
}

// Elems returns n elements of k.
func Elems(k field.Field, n int, rng *rand.Rand) []field.Elem {
	return field.Map(make([]field.Elem, n), func(field.Elem) field.Elem { return Elem(k, rng) })
}

// Matrix returns a matrix of Elem.
func Matrix(k field.Field, rows, cols int, rng *rand.Rand) *matrix.Matrix {
	return &matrix.Matrix{K: k, Rows: rows, Cols: cols, Data: Elems(k, rows*cols, rng)}
}

// SmallMatrix returns a matrix of integers from -2 to 2.
func SmallMatrix(k field.Field, rows, cols int, rng *rand.Rand) *matrix.Matrix {
	return matrix.New(k, rows, cols, func(int, int) field.Elem { return field.Int(k, rng.IntN(5)-2) })
}

// Unimodular returns a Laurent polynomial matrix of determinant 1 and its inverse: a product of
// elementary matrices with powers of t from lowest to highest.
func Unimodular(k field.Field, n, lowest, highest int, rng *rand.Rand) (u, inverse *series.Matrix) {
	u, inverse = series.Identity(k, n), series.Identity(k, n)
	for range 2 * n {
		i, j := rng.IntN(n), rng.IntN(n)
		if i == j {
			continue
		}
		unit := matrix.Zero(k, n, n)
		unit.Set(i, j, field.Int(k, []int{-2, -1, 1, 2}[rng.IntN(4)]))
		step := series.Constant(unit).Shift(lowest + rng.IntN(highest-lowest+1))
		u, inverse = u.Add(u.Mul(step)), inverse.Sub(step.Mul(inverse))
	}
	return u, inverse
}
