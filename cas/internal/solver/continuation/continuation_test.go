package continuation

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func whole(ns ...int) (p []Number) {
	for _, n := range ns {
		p = append(p, Gaussian(number.Int(n), number.Rat{}))
	}
	return p
}

func randomPoint(rng *rand.Rand) Number {
	return Gaussian(number.Frac(rng.IntN(61)-30, 1+rng.IntN(7)), number.Frac(rng.IntN(61)-30, 1+rng.IntN(7)))
}

// hidden is x, known only through balls.
func hidden(x Number) Number { return Enclosed(x.Ball) }

func agrees(t *testing.T, what string, got, want ball.Complex, bits int) {
	t.Helper()
	if !got.Overlaps(want) {
		t.Fatalf("%s: %v misses %v", what, got, want)
	}
	if got.RadiusExponent() > max(want.Exponent(), 0)-bits {
		t.Fatalf("%s: %v is wider than %d bits allow (2^%d)", what, got, bits, got.RadiusExponent())
	}
}

// The harmonic oscillator turns its state.
func TestRotation(t *testing.T) {
	e := Polynomial(nil, 1, [][]Number{whole(1), nil, whole(1)})
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		bits, from, to := 64<<rng.IntN(7), randomPoint(rng), randomPoint(rng)
		c, exact := ball.New(nil, bits), ball.New(nil, 2*bits)
		angle := to.minus(from).Ball(exact)
		if rng.IntN(2) == 0 {
			from, to = hidden(from), hidden(to)
		}
		m := e.Path([]Number{from, to}, bits).Matrix(c)
		agrees(t, "cos", m.At(0, 0), exact.Cos(angle), bits-24)
		agrees(t, "sin", m.At(0, 1), exact.Sin(angle), bits-24)
	})
}

// The solution atan(x) gains pi around i, however near the path passes.
func TestSideOfASingularPoint(t *testing.T) {
	e := Polynomial(nil, 1, [][]Number{nil, whole(0, 2), whole(1, 0, 1)})
	c := ball.New(nil, 200)
	for _, digits := range []int{1, 5, 20} {
		for _, side := range []int{1, -1} {
			height := number.Int(1).Add(number.Int(10).Pow(nil, -digits).Mul(number.Int(side)))
			path := []Number{{}, Gaussian(number.Int(1), height), Gaussian(number.Int(-1), height), {}}
			want := ball.Complex{}
			if side > 0 {
				want = ball.New(nil, 400).Pi()
			}
			agrees(t, "the period", e.Path(path, 200).Matrix(c).At(0, 1), want, 40)
		}
	}
}

// Legendre's equation has the solutions K(x) and K(1 - x), the second with a logarithm. By the arithmetic-geometric
// mean, 2K(m)/pi = 1/agm(1, sqrt(1 - m)).
func TestLogarithmicSeries(t *testing.T) {
	e := Polynomial(nil, 1, [][]Number{whole(-1), whole(4, -8), whole(0, 4, -4)})
	family := Family{Terms: func(ball.Context) [][]*ball.Matrix {
		identity := ball.Identity(2)
		return [][]*ball.Matrix{{identity.Select([]int{0}, nil), identity.Select([]int{1}, nil)}}
	}}
	for _, bits := range []int{64, 500, 9000} {
		c, exact := ball.New(nil, bits), ball.New(nil, bits+100)
		k := func(complement ball.Complex) ball.Complex {
			a, b := ball.Int(1), exact.Sqrt(complement)
			for range 20 {
				a, b = exact.Add(a, b).Scaled(-1), exact.Sqrt(exact.Mul(a, b))
			}
			return exact.Inv(a)
		}
		o := e.Origin(1, ball.Int(1), bits)
		x := Gaussian(o.Radius().Mul(number.Frac(2, 3)), o.Radius().Mul(number.Frac(1, 2)))
		z := x.Ball(exact)
		sums, first := o.Sum(c, family, x, exact.Log(z)), k(exact.Sub(ball.Int(1), z))
		agrees(t, "K", sums.At(0, 0), first, bits-8)
		second := exact.Sub(exact.Mul(first, exact.Log(ball.Int(16))), exact.Mul(exact.Pi(), k(z)))
		agrees(t, "K'", sums.At(0, 1), second, bits-8)
	}
}

// A ray must give a point beside it the value on its own straight line, or refuse it.
func TestRayKeepsToItsSide(t *testing.T) {
	e := Polynomial(nil, 1, [][]Number{nil, whole(0, 2), whole(1, 0, 1)})
	c := ball.New(nil, 64)
	ray := e.Ray(c, Number{}, Gaussian(number.Frac(1, 50), number.Int(1)), ball.Identity(2).Select(nil, []int{1}))
	served := 0
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		z := Gaussian(number.Frac(2*rng.IntN(20)-15, 200), number.Frac(rng.IntN(300), 100)).Ball(c)
		if m, _ := ray.To(z); m != nil {
			served++
			agrees(t, "atan", m(0), c.Atan(z), 40)
		}
	})
	if served == 0 {
		t.Error("the ray served no point")
	}
}

func BenchmarkDigits(b *testing.B) {
	e := Polynomial(nil, 1, [][]Number{whole(2, 0, 1), whole(0, 1), whole(1, 0, 1)})
	for _, digits := range []int{30, 300, 3000, 30000} {
		b.Run(number.Int(digits).String(), func(b *testing.B) {
			for b.Loop() {
				e.Path(whole(0, 10), ball.BitsFor(digits)).Matrix(ball.New(nil, ball.BitsFor(digits)))
			}
		})
	}
}
