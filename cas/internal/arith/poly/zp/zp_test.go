package zp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func randomRing(rng *rand.Rand) Ring {
	primes := []uint64{2, 3, 7, 101, 1000003, 1<<31 - 1, number.Prime(0).P, 1<<61 - 1}
	return Over(nil, number.NewModulus(primes[rng.IntN(len(primes))]))
}

func TestDivisionUndoesMultiplication(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		r, size := randomRing(rng), 2<<rng.IntN(13)
		a, b := r.Random(rng, rng.IntN(size)), append(r.Random(rng, rng.IntN(size)), 1)
		c, x := r.Random(rng, len(b)-1), rng.Uint64N(r.Mod.P)
		product := r.Mul(a, b)
		if r.Eval(product, x) != r.Mod.Mul(r.Eval(a, x), r.Eval(b, x)) {
			t.Fatal("the product has the wrong value")
		}
		if q, rem := r.DivRem(r.Add(product, c), b); !slices.Equal(q, a) || !slices.Equal(rem, c) {
			t.Fatal("wrong quotient or remainder")
		}
	})
}

func TestBezoutIdentity(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		r := randomRing(rng)
		common := append(r.Random(rng, rng.IntN(5)), 1)
		a, b := r.Mul(common, r.Random(rng, rng.IntN(9))), r.Mul(common, r.Random(rng, rng.IntN(9)))
		g, u, v := r.XGCD(a, b)
		if !slices.Equal(g, r.GCD(a, b)) || !slices.Equal(g, r.Add(r.Mul(u, a), r.Mul(v, b))) {
			t.Fatalf("gcd(%v, %v) = %v with cofactors %v, %v", a, b, g, u, v)
		}
		if len(g) > 0 && len(r.Rem(a, g))+len(r.Rem(b, g)) > 0 {
			t.Fatalf("%v does not divide %v and %v", g, a, b)
		}
	})
}

func TestResultantIsProductOverRoots(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		r := randomRing(rng)
		roots, b := append(r.Random(rng, rng.IntN(7)), 0), r.Random(rng, rng.IntN(8))
		want := uint64(1)
		for _, x := range roots {
			want = r.Mod.Mul(want, r.Eval(b, x))
		}
		if got := r.Resultant(r.FromRoots(roots), b); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestInterpolation(t *testing.T) {
	testseed.Run(t, 50, func(t *testing.T, rng *rand.Rand) {
		r, n := Over(nil, number.Prime(1)), 1+rng.IntN(20)
		p, xs := r.Random(rng, n), r.Random(rng, n)
		ys, sums := make([]uint64, n), make([]uint64, n)
		for i, x := range xs {
			ys[i] = r.Eval(p, x)
			for j := range sums {
				sums[j] = r.Mod.Add(sums[j], r.Mod.Mul(p[i], r.Mod.Pow(x, uint64(j))))
			}
		}
		if !slices.Equal(r.Interpolate(xs, ys), p) || !slices.Equal(r.SolveVandermonde(xs, sums), p) {
			t.Fatal("the coefficients were not recovered")
		}
		for j, row := range r.InterpolationMatrix(xs) {
			if r.Mod.Dot(row, ys) != p[j] {
				t.Fatalf("row %d is wrong", j)
			}
		}
	})
}
