package ball

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A sum of products must hold that of corners of its factors, taken with bits enough to be exact.
func TestSumHoldsItsCorners(t *testing.T) {
	var sum Sum
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		c, exact, spread := New(nil, 32+rng.IntN(200)), New(nil, 8000), 1<<rng.IntN(10)
		random := func() (x, corner Real) {
			x = c.Rat(number.Frac(rng.IntN(41)-20, 1+rng.IntN(8))).Re
			if rng.IntN(3) == 0 {
				x = x.widen(pow2(-rng.IntN(80)))
			}
			x = x.shift(rng.IntN(spread) - spread/2)
			return x, exact.add(x.mid(), exact.mul(integer(2*rng.IntN(2)-1), x.rad.exact()))
		}
		var want Complex
		for range rng.IntN(30) {
			var z, w, cornerZ, cornerW Complex
			z.Re, cornerZ.Re = random()
			z.Im, cornerZ.Im = random()
			w.Re, cornerW.Re = random()
			w.Im, cornerW.Im = random()
			sum.AddProduct(c, z, w)
			want = exact.AddProduct(want, cornerZ, cornerW)
		}
		if got := sum.Take(c); !want.IsExact() || !exact.Sub(got, want).HasZero() {
			t.Fatalf("%v misses %v", got, want)
		}
	})
}
