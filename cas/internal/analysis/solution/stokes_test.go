package solution

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// Two neighbouring multipliers of Bessel's equation have the product -4 cos²(πν), in any variable and gauge. The balls
// have few bits, so that a radius that is too small has the best chance to miss.
func TestMultipliersOfHiddenBesselEquations(t *testing.T) {
	testseed.Run(t, 3, func(t *testing.T, rng *rand.Rand) {
		a := scalar.New(work.NewMeter(work.DefaultLimits()))
		small := func(den int) scalar.Scalar {
			return a.FromGaussian(number.Frac(1+rng.IntN(2*den), den), number.Frac(rng.IntN(2)*(rng.IntN(5)-2), den))
		}
		x, nu, one := a.Symbol("x"), small(5), scalar.Int(1)
		eq := equation.Companion(a, []scalar.Scalar{a.Neg(a.Add(a.Mul(x, x), a.Mul(nu, nu))), x, a.Mul(x, x)}, "y", "x")

		at, w := expand.Point{Infinite: true}, x
		if rng.IntN(2) == 0 {
			at = finite(small(1))
			w = a.Inv(a.Sub(x, at.Value))
		}
		z := a.Mul(small(2), a.PowInt(a.Add(w, scalar.Frac(rng.IntN(2), 2)), 1+rng.IntN(4)/3))
		eq = eq.Substituted(a, map[string]scalar.Scalar{"x": z})
		switch u, v := a.Mul(small(1), a.PowInt(w, rng.IntN(3)-1)), scalar.Int(rng.IntN(3)-1); rng.IntN(3) {
		case 0:
			eq, _ = eq.Gauged(a, [][]scalar.Scalar{{a.Add(one, a.Mul(u, v)), u}, {v, one}})
		case 1:
			eq = eq.Rescaled(a, a.Apply("exp", a.Mul(u, w)))
		}

		crossings := New(a, eq).Crossings(at)
		multiplier := func(c ball.Context, k int) ball.Complex {
			return crossings[k].Matrix(c).At(crossings[k].Pairs[0].I, crossings[k].Pairs[0].J)
		}
		k, wide := rng.IntN(len(crossings)-1), ball.New(a.Meter(), 300)
		// What an interrupt leaves half done must do no harm.
		testseed.Bound(a.Meter(), rng.Int64N(200_000), work.ErrInterrupted)
		work.Try(work.ErrInterrupted, func() { multiplier(ball.New(a.Meter(), 32), k) })
		a.Meter().Observe(func() {})
		a.Meter().Reset()

		twice := wide.Cos(wide.Mul(wide.Pi(), a.Ball(nu, 300))).Scaled(1)
		for bits, right := 32, 0; right < 8; bits += 32 {
			c := ball.New(a.Meter(), bits)
			got, want := wide.Mul(multiplier(c, k), multiplier(c, k+1)), wide.Mul(twice, twice).Neg()
			if !got.Overlaps(want) || bits > 256 {
				t.Fatalf("for nu = %s and z = %s the product is %v, not %v", a.Brief(nu), a.Brief(z), got, want)
			}
			right = got.Accuracy()
		}
	})
}
