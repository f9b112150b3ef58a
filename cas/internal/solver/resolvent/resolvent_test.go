package resolvent

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

func regular(k field.Field) func() *matrix.Matrix {
	return func() *matrix.Matrix { return matrix.Identity(k, 1) }
}

func TestHiddenSmithFormIsRecovered(t *testing.T) {
	fieldtest.Run(t, 12, func(t *testing.T, k field.Field, rng *rand.Rand) {
		n := 1 + rng.IntN(4)
		exponents, opposite, scales := make([]int, n), make([]int, n), fieldtest.Elems(k, n, rng)
		for i := range exponents {
			exponents[i] = rng.IntN(6) - 2
			if opposite[i] = -exponents[i]; k.IsZero(scales[i]) {
				scales[i] = k.One()
			}
		}
		u, uInverse := fieldtest.Unimodular(k, n, 0, 2, rng)
		v, vInverse := fieldtest.Unimodular(k, n, 0, 2, rng)
		d := matrix.Diagonal(k, scales)
		source := u.Mul(series.Constant(d).Shear(exponents, nil)).Mul(v).Source()
		want := vInverse.Mul(series.Constant(d.Inverse()).Shear(opposite, nil)).Mul(uInverse)
		if rng.IntN(2) == 0 {
			source = source.Truncated()
		}
		local, prec := Analyse(nil, source, regular(k)), rng.IntN(8)-4
		if slices.Sort(exponents); !slices.Equal(local.Exponents, exponents) {
			t.Errorf("exponents %v, want %v", local.Exponents, exponents)
		}
		if got := local.Inverse(prec); got.Prec != prec || !got.Sub(want).IsZero() {
			t.Errorf("inverse %v, want %v", got, want)
		}
		parts := local.Decompose(prec + 4)
		for i, h := range parts.Terms {
			if want = want.Sub(h.Shift(-parts.Exponents[i])); h.Val < 0 {
				t.Errorf("a term has a pole: %v", h)
			}
		}
		if !want.IsZero() || !slices.Equal(parts.Exponents, slices.Compact(exponents)) {
			t.Errorf("the terms, with exponents %v, leave %v", parts.Exponents, want)
		}
	})
}

func TestSingularPolynomialsAreRefused(t *testing.T) {
	fieldtest.Run(t, 4, func(t *testing.T, k field.Field, rng *rand.Rand) {
		u, _ := fieldtest.Unimodular(k, 3, 0, 2, rng)
		v, _ := fieldtest.Unimodular(k, 3, 0, 2, rng)
		kept := matrix.Span(0, rng.IntN(3))
		f := u.SelectCols(kept).Mul(v.SelectRows(kept))
		if err := work.Catch(func() { Analyse(nil, f.Source(), regular(k)) }); err == nil ||
			!strings.Contains(err.Error(), "singular") {
			t.Errorf("%v gives %v", f, err)
		}
	})
}
