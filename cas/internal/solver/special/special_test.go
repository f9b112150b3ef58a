package special

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

type function func(ball.Context, value) value

func withOrder(f func(ball.Context, value, value) value, order value) function {
	return func(c ball.Context, z value) value { return f(c, order, z) }
}

func withParameters(a, b []value) function {
	return func(c ball.Context, z value) value { return Hypergeometric(c, a, b, z) }
}

func precision(bits int) calc { return calc{ball.New(nil, bits)} }

// randomPoint returns a short exact number of about 2^e in size. It is often on an axis.
func randomPoint(rng *rand.Rand, e int) value {
	part := func() ball.Real { return ball.Int(2*rng.IntN(1024) - 1023).Scaled(e - 10).Re }
	return []value{{Re: part()}, {Im: part()}, {Re: part(), Im: part()}, {Re: part(), Im: part()}}[rng.IntN(4)]
}

func randomOrder(rng *rand.Rand) value {
	if rng.IntN(2) == 0 {
		return ball.Int(rng.IntN(17) - 8).Scaled(-1)
	}
	return randomPoint(rng, 2)
}

func randomFunctions(rng *rand.Rand) map[string]function {
	nu, n, a, b := randomOrder(rng), rng.IntN(4), randomOrder(rng), randomPoint(rng, 2)
	return map[string]function{
		"gamma": Gamma, "erf": Erf, "erfc": Erfc, "Ei": Ei,
		"Ai": AiryAi, "Ai'": AiryAiPrime, "Bi": AiryBi, "Bi'": AiryBiPrime,
		"J": withOrder(BesselJ, nu), "Y": withOrder(BesselY, nu),
		"I": withOrder(BesselI, nu), "K": withOrder(BesselK, nu),
		"Li":        withOrder(Polylog, nu),
		"polygamma": func(c ball.Context, z value) value { return Polygamma(c, n, z) },
		"zeta":      func(c ball.Context, z value) value { return Zeta(c, n, z) },
		"0F1":       withParameters(nil, []value{b}),
		"1F1":       withParameters([]value{a}, []value{b}),
		"2F1":       withParameters([]value{a, nu}, []value{b}),
	}
}

func agrees(t *testing.T, what string, got, want value, bits int) {
	t.Helper()
	if !got.Overlaps(want) || got.Accuracy() < bits {
		t.Errorf("%s: got %v, want %v to %d bits", what, got, want, bits)
	}
}

// Two precisions take different numbers of terms, and often different formulas.
func TestPrecisionsAgree(t *testing.T) {
	testseed.Run(t, 15, func(t *testing.T, rng *rand.Rand) {
		z, bits := randomPoint(rng, rng.IntN(10)-2), 32+rng.IntN(64)
		for name, f := range randomFunctions(rng) {
			if want := f(precision(300).Context, z); !want.HasZero() {
				agrees(t, fmt.Sprint(name, " at ", z), f(precision(bits).Context, z), want, bits-4)
			}
		}
	})
}

func TestBallsHoldTheirPoints(t *testing.T) {
	testseed.Run(t, 15, func(t *testing.T, rng *rand.Rand) {
		k, mid, e := precision(64), randomPoint(rng, rng.IntN(8)-2), -rng.IntN(12)
		onAxis := mid.IsReal() && rng.IntN(2) == 0
		z := mid.WithError(e, onAxis)
		corner := realIf(onAxis, value{Re: ball.Int(1 - 2*rng.IntN(2)).Re, Im: ball.Int(1 - 2*rng.IntN(2)).Re})
		for name, f := range randomFunctions(rng) {
			if all, at := f(k.Context, z), f(k.Context, k.Add(mid, corner.Scaled(e))); !all.Overlaps(at) {
				t.Errorf("%s on %v is %v, which misses %v", name, z, all, at)
			}
		}
	})
}

func TestWronskians(t *testing.T) {
	testseed.Run(t, 15, func(t *testing.T, rng *rand.Rand) {
		k, z, nu := precision(400), randomPoint(rng, rng.IntN(7)-2), randomOrder(rng)
		c, next := k.Context, k.plus(nu, 1)
		agrees(t, "Airy", k.Sub(k.Mul(AiryAi(c, z), AiryBiPrime(c, z)), k.Mul(AiryAiPrime(c, z), AiryBi(c, z))),
			k.Inv(k.Pi()), 50)
		agrees(t, "J and Y",
			k.Sub(k.Mul(BesselJ(c, next, z), BesselY(c, nu, z)), k.Mul(BesselJ(c, nu, z), BesselY(c, next, z))),
			k.Div(ball.Int(2), k.Mul(k.Pi(), z)), 50)
		agrees(t, "I and K",
			k.Add(k.Mul(BesselI(c, next, z), BesselK(c, nu, z)), k.Mul(BesselI(c, nu, z), BesselK(c, next, z))),
			k.Inv(z), 50)
	})
}

// The dilogarithm is z 3F2(1, 1, 1; 2, 2; z), and the two share no code.
func TestDilogarithm(t *testing.T) {
	f := withParameters([]value{one(), one(), one()}, []value{ball.Int(2), ball.Int(2)})
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		k, z := precision(128), randomPoint(rng, rng.IntN(6))
		agrees(t, fmt.Sprint(z), Polylog(k.Context, ball.Int(2), z), k.Mul(z, f(k.Context, z)), 120)
	})
	k := precision(200)
	agrees(t, "at 1", f(k.Context, one()), k.Div(k.Mul(k.Pi(), k.Pi()), ball.Int(6)), 196)
}

func TestPolesAndCuts(t *testing.T) {
	k := precision(64)
	across := func(n int) value { return ball.Int(n).WithError(-40, false) }
	for name, z := range map[string]value{
		"gamma": Gamma(k.Context, across(-3)), "gamma at 0": Gamma(k.Context, value{}),
		"digamma": Polygamma(k.Context, 0, across(-100)), "zeta": Zeta(k.Context, 0, across(1)),
		"Ei": Ei(k.Context, across(-2)), "J": BesselJ(k.Context, k.frac(1, 3), across(-2)),
		"K": BesselK(k.Context, one(), across(-50)), "Y": BesselY(k.Context, value{}, value{}),
		"Li":  Polylog(k.Context, ball.Int(2), across(3)),
		"2F1": Hypergeometric(k.Context, []value{one(), one()}, []value{ball.Int(2)}, across(3)),
		"1F1": Hypergeometric(k.Context, []value{one()}, []value{across(-2)}, one()),
	} {
		if z.IsFinite() {
			t.Errorf("%s is %v", name, z)
		}
	}
}

func TestOrderThatMayBeWhole(t *testing.T) {
	k, z := precision(64), ball.Int(3)
	for _, f := range []func(ball.Context, value, value) value{BesselJ, BesselY, BesselK, Polylog} {
		for _, n := range []int{-2, 2} {
			agrees(t, fmt.Sprint("order ", n), f(k.Context, ball.Int(n).WithError(-100, true), z),
				f(k.Context, k.at(128).plus(one().Scaled(-101), n), z), 50)
		}
	}
}

func TestBernoulli(t *testing.T) {
	for n, want := range map[int]number.Rat{2: number.Frac(1, 6), 12: number.Frac(-691, 2730), 13: {}} {
		if got := Bernoulli(nil, n); !got.Equal(want) {
			t.Errorf("B_%d is %v, want %v", n, got, want)
		}
	}
}

func TestInterrupt(t *testing.T) {
	for name, f := range randomFunctions(rand.New(rand.NewPCG(1, 1))) {
		m := work.NewMeter(work.DefaultLimits())
		testseed.Bound(m, 10, work.ErrInterrupted)
		c := ball.New(m, 100000)
		if err := work.Catch(func() { f(c, c.Rat(number.Frac(7, 4))) }); !errors.Is(err, work.ErrInterrupted) {
			t.Errorf("%s ends with %v", name, err)
		}
	}
}
