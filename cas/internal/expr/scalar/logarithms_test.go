package scalar

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// The arguments of some numbers add up to that of their product, but for half turns that floats count.
func TestArctangentsAdd(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		a := New(nil)
		root := []Scalar{Int(1), a.Sqrt(Int(2)), a.Sqrt(Int(3))}[rng.IntN(3)]
		product, total, angle := Int(1), Scalar{}, 0.0
		for range 2 + rng.IntN(3) {
			tangent, n := a.Mul(root, Frac(rng.IntN(19)-9, 1+rng.IntN(9))), rng.IntN(9)-4
			product = a.Mul(product, a.PowInt(a.Add(Int(1), a.Mul(a.I(), tangent)), n))
			total = a.Add(total, a.Mul(Int(n), a.Apply("atan", tangent)))
			angle += float64(n) * math.Atan(a.Ball(tangent, 64).Re.Float64())
		}
		if a.IsZero(a.Re(product)) {
			return
		}
		halfTurns := int(math.Round(angle / math.Pi))
		sum := a.Add(a.Apply("atan", a.Div(a.Im(product), a.Re(product))), a.Mul(Int(halfTurns), a.Pi()))
		// Squares hide the coefficients, so that the lattice has to find them.
		if !a.Equal(total, sum) || !a.Equal(a.Mul(total, total), a.Mul(sum, sum)) || a.Compare(total, sum) != 0 {
			t.Errorf("%s is not %s", a.Brief(total), a.Brief(sum))
		}
		if a.Equal(total, a.Add(sum, a.Pi())) || a.Equal(total, a.Add(sum, a.PowInt(Int(10), -60))) {
			t.Errorf("%s equals a number beside it", a.Brief(total))
		}
	})
}
