package zp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// isIrreducible is Ben-Or's test.
func isIrreducible(r Ring, f Poly) bool {
	x := Poly{0, 1}
	power := x
	for d := 1; 2*d < len(f); d++ {
		power = r.Modulo(f).Pow(power, r.Mod.P)
		if len(r.GCD(f, r.Sub(power, x))) > 1 {
			return false
		}
	}
	return true
}

func TestFactorsAreIrreducibleAndMultiplyBack(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		r, f := randomRing(rng), Poly{1}
		for range 1 + rng.IntN(4) {
			g := append(r.Random(rng, 1+rng.IntN(12)), 1)
			for range 1 + rng.IntN(4) {
				f = r.Mul(f, g)
			}
		}
		product, factors := Poly{1}, r.Factor(f)
		var roots []uint64
		for i, g := range factors {
			if !isIrreducible(r, g.Base) || i > 0 && slices.Equal(g.Base, factors[i-1].Base) {
				t.Fatalf("modulo %d, %v is reducible or repeated", r.Mod.P, g.Base)
			}
			for range g.Exp {
				product = r.Mul(product, g.Base)
			}
			if len(g.Base) == 2 {
				roots = append(roots, r.Mod.Neg(g.Base[0]))
			}
		}
		slices.Sort(roots)
		if !slices.Equal(product, f) || !slices.Equal(roots, r.Roots(f)) {
			t.Fatalf("modulo %d, %v has factors %v and roots %v", r.Mod.P, f, factors, r.Roots(f))
		}
	})
}

func TestShift(t *testing.T) {
	testseed.Run(t, 50, func(t *testing.T, rng *rand.Rand) {
		r := randomRing(rng)
		a, c, x := r.Random(rng, rng.IntN(20)), rng.Uint64N(r.Mod.P), rng.Uint64N(r.Mod.P)
		if r.Eval(r.Shift(a, c), x) != r.Eval(a, r.Mod.Add(x, c)) {
			t.Fatalf("%v shifted by %d has the wrong value at %d", a, c, x)
		}
	})
}
