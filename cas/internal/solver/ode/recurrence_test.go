package ode

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func randomMatrix(rng *rand.Rand, k field.Field, rows, cols int) *matrix.Matrix {
	return matrix.New(k, rows, cols, func(int, int) field.Elem {
		return k.FromRat(number.Frac(rng.IntN(2)*(rng.IntN(19)-9), 1+rng.IntN(4)))
	})
}

// The arithmetic over the integers must give the same terms, in lowest terms, as that of the field.
func TestIntegersAgreeWithTheField(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		const seed, prec = 2, 25
		k, n, cols := field.NewRationals(nil), 1+rng.IntN(4), 1+rng.IntN(2)
		op := make(operator, 2)
		if n == 1 {
			op = make(operator, 2+rng.IntN(3))
		}
		for d := range op {
			terms := make([]*matrix.Matrix, 1+rng.IntN(4))
			for j := range terms {
				terms[j] = randomMatrix(rng, k, n, n)
			}
			if d == 0 { // no root of det P_0 is then an integer
				terms[0] = terms[0].AddScalar(k.FromRat(number.Frac(1, 1_000_000_007)))
			}
			op[d] = series.NewMatrix(k, n, n, 0, terms, series.Exact)
		}
		first := []*matrix.Matrix{series.OrNil(randomMatrix(rng, k, n, cols)), nil}
		plain := &recurrence{op: op, nilpotent: matrix.Zero(k, cols, cols), terms: first[:seed:seed]}
		quick := *plain
		plain.extend(prec)
		quick.extendOverIntegers(prec / 2)
		quick.extendOverIntegers(prec)
		for i, want := range plain.terms {
			if got := series.OrNil(quick.terms[i]); (got == nil) != (want == nil) || got != nil && !got.Equal(want) {
				t.Fatalf("term %d of %v is %v, want %v", i, op, got, want)
			}
		}
	})
}

// Terms past the first few must come from the recurrence, which needs no more of the expansion of M.
func TestRationalSystemsAreExpandedOnlyAtTheStart(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		k, n, pole := field.NewRationals(nil), 1+rng.IntN(5), 2+rng.IntN(2)
		leading := matrix.New(k, n, n, func(i, j int) field.Elem { return field.Int(k, max(0, j-i+1)*(i+1)) })
		num := series.NewMatrix(k, n, n, -pole, []*matrix.Matrix{leading, randomMatrix(rng, k, n, n), randomMatrix(rng, k, n, n)}, series.Exact)
		den := series.New(k, 0, []field.Elem{k.One(), field.Int(k, 3)}, series.Exact)
		expansion := func(prec int) *series.Matrix { return series.Identity(k, n).Times(den.Inv(prec + pole)).Mul(num) }
		p := &Problem{K: k, Size: n, Ramification: 1, Fraction: func() (*series.Matrix, series.Series) { return num, den }}
		p.M = func(prec int) *series.Matrix {
			if prec > 10 {
				t.Errorf("M was expanded to %d terms", prec)
			}
			return expansion(max(prec, 1))
		}
		for _, s := range Solutions(p.Families(), 40) {
			w := s.Parts[0]
			rate := s.Q.Theta().Add(series.Monomial(k, s.Exponent, 0))
			if residual := w.Theta().Add(w.Times(rate)).Times(den).Sub(num.Shift(1).Mul(w)); !residual.IsZero() || w.Val != 0 || w.Prec != 40 {
				t.Errorf("the residual of %v is %v", w, residual)
			}
		}
	})
}
