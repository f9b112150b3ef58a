package matrix_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// size is large enough over Q to reach the modular methods.
func size(k field.Field, rng *rand.Rand) int {
	if field.IsRationals(k) {
		return 1 + rng.IntN(10)
	}
	return 1 + rng.IntN(4)
}

// laplace expands along rows, remembering the minor of each set of columns.
func laplace(a *matrix.Matrix) field.Elem {
	k, minors := a.K, map[int]field.Elem{0: a.K.One()}
	for i := range a.Rows {
		next := map[int]field.Elem{}
		for used, minor := range minors {
			for j := a.Cols - 1; j >= 0; j-- {
				if used>>j&1 == 1 {
					minor = k.Neg(minor)
				} else if term := k.Mul(minor, a.At(i, j)); next[used|1<<j] == nil {
					next[used|1<<j] = term
				} else {
					next[used|1<<j] = k.Add(next[used|1<<j], term)
				}
			}
		}
		minors = next
	}
	return minors[1<<a.Rows-1]
}

func TestDetInverseAndCharpoly(t *testing.T) {
	fieldtest.Run(t, 25, func(t *testing.T, k field.Field, rng *rand.Rand) {
		n := size(k, rng)
		a := fieldtest.Matrix(k, n, n, rng)
		for range rng.IntN(2) * n * n {
			a.Set(rng.IntN(n), rng.IntN(n), k.Zero())
		}
		det := laplace(a)
		if !k.Equal(a.Det(), det) {
			t.Errorf("det %v is not %s", a, k.String(a.Det()))
		}
		if !k.IsZero(det) && !a.Mul(a.Inverse()).IsIdentity() {
			t.Errorf("wrong inverse of %v", a)
		}
		charpoly, point := a.Charpoly(), field.Int(k, 7)
		if !a.Eval(charpoly).IsZero() || !k.Equal(field.PolysOver(k).Eval(charpoly, point), laplace(a.Neg().AddScalar(point))) {
			t.Errorf("wrong characteristic polynomial of %v", a)
		}
	})
}

func TestEchelonRecoversAHiddenForm(t *testing.T) {
	fieldtest.Run(t, 25, func(t *testing.T, k field.Field, rng *rand.Rand) {
		rows, cols := size(k, rng), size(k, rng)
		pivots := rng.Perm(cols)[:rng.IntN(min(rows, cols)+1)]
		slices.Sort(pivots)
		form := matrix.New(k, rows, cols, func(i, j int) field.Elem {
			switch {
			case i < len(pivots) && j == pivots[i]:
				return k.One()
			case i >= len(pivots) || j < pivots[i] || slices.Contains(pivots, j):
				return k.Zero()
			}
			return fieldtest.Elem(k, rng)
		})
		mix := fieldtest.Matrix(k, rows, rows, rng)
		for k.IsZero(laplace(mix)) {
			mix = mix.AddScalar(k.One())
		}
		a := mix.Mul(form)
		e := a.Echelon()
		if !e.Form.Equal(form) || !k.Equal(e.Minor, laplace(a.Select(e.Rows, e.Cols))) || k.IsZero(e.Minor) {
			t.Errorf("the form of %v is %v, with minor %s", a, e.Form, k.String(e.Minor))
		}
		if kernel := a.Kernel(); !a.Mul(kernel).IsZero() || kernel.Complete().Rank() != cols || kernel.Cols != cols-a.Rank() {
			t.Errorf("wrong kernel of %v", a)
		}
		b := a.Mul(fieldtest.Matrix(k, cols, 1, rng))
		if x, ok := a.Solve(b); !ok || !a.Mul(x).Equal(b) {
			t.Errorf("no solution of %v x = %v", a, b)
		}
	})
}

func TestUnluckyPrimesDoNotChangeTheRank(t *testing.T) {
	q := field.NewRationals(nil)
	unlucky := number.Int(int64(number.Prime(0).P)).Mul(number.Int(int64(number.Prime(1).P)))
	a := matrix.Identity(q, 8)
	a.Set(0, 0, unlucky)
	a.Set(0, 7, q.One())
	if wide := a.SelectRows(matrix.Span(0, 7)).Echelon(); !slices.Equal(wide.Cols, matrix.Span(0, 7)) {
		t.Errorf("pivots %v", wide.Cols)
	}
	if e := a.Echelon(); len(e.Cols) != 8 || !q.Equal(e.Minor, unlucky) {
		t.Errorf("rank %d, minor %v", len(e.Cols), e.Minor)
	}
}
