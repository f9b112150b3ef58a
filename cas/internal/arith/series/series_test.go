package series_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

func unit(k field.Field, rng *rand.Rand) series.Series {
	return series.New(k, 0, append([]field.Elem{k.One()}, fieldtest.Elems(k, 4, rng)...), series.Exact)
}

func TestFunctionsUndoEachOther(t *testing.T) {
	fieldtest.Run(t, 8, func(t *testing.T, k field.Field, rng *rand.Rand) {
		s, u := unit(k, rng), unit(k, rng).Shift(rng.IntN(5)-2)
		root := s.Power(k.FromRat(number.Frac(1, 3)), 5)
		for name, got := range map[string]series.Series{
			"exp(log s)": s.Log(5).Exp(5), "cube of the root": root.Mul(root).Mul(root), "su/u": s.Mul(u).Div(u, 5).Truncate(5),
		} {
			if !got.Equal(s.Truncate(5)) {
				t.Errorf("%s is %v for s = %v", name, got, s)
			}
		}
	})
}

// Whatever is claimed from truncated operands must agree with the operands in full.
func TestPrecisionIsHonest(t *testing.T) {
	fieldtest.Run(t, 8, func(t *testing.T, k field.Field, rng *rand.Rand) {
		s, u := unit(k, rng).Shift(rng.IntN(5)-2), unit(k, rng).Shift(rng.IntN(5)-2)
		cutS, cutU := s.Truncate(s.Val+rng.IntN(4)), u.Truncate(u.Val+1+rng.IntN(3))
		if !cutS.Mul(cutU).Sub(s.Mul(u)).IsZero() || !cutS.Div(cutU, 20).Sub(s.Div(u, 7)).IsZero() {
			t.Errorf("too much is claimed from %v and %v", cutS, cutU)
		}
	})
}

func TestMatrixSolve(t *testing.T) {
	fieldtest.Run(t, 8, func(t *testing.T, k field.Field, rng *rand.Rand) {
		a, inverse := fieldtest.Unimodular(k, 3, 0, 2, rng)
		b := series.Constant(fieldtest.Matrix(k, 3, 2, rng).Add(series.Identity(k, 3).Coeff(0).SelectCols([]int{0, 1})))
		got := a.Truncate(4).Shift(1).Solve(b, 10)
		if !got.Sub(inverse.Shift(-1).Mul(b)).IsZero() || got.Prec != 3 {
			t.Errorf("a = %v, b = %v: got %v", a, b, got)
		}
	})
}

func TestRetryAddsTermsUpToTheBound(t *testing.T) {
	q := field.NewRationals(nil)
	valuation := func(n int) int {
		return series.Retry(nil, 1, "the valuation", func(prec int) int { return series.Monomial(q, q.One(), n).Truncate(prec).Valuation() })
	}
	if got := valuation(40); got != 40 {
		t.Errorf("valuation %d", got)
	}
	if err := work.Catch(func() { valuation(4000) }); !errors.Is(err, work.ErrUndecided) {
		t.Errorf("past the bound: %v", err)
	}
}
