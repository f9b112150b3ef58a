package closed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func smallPolynomial(a *scalar.Algebra, rng *rand.Rand, degree int) scalar.Scalar {
	coeffs := make([]scalar.Scalar, degree+1)
	for i := range coeffs {
		coeffs[i] = scalar.Int(rng.IntN(7) - 3)
	}
	coeffs[degree] = scalar.Int(1 + rng.IntN(3))
	return a.FromCoeffs(coeffs, "x")
}

// annihilator returns the monic operator whose solutions have some logarithmic derivatives, or nil if two of those are
// dependent. Each factor D - rate kills what the earlier ones have made of the next solution.
func annihilator(s search, rates []scalar.Scalar) []scalar.Scalar {
	coeffs := []scalar.Scalar{one}
	for _, rate := range rates {
		image := equation.Shifted(s.Algebra, coeffs, rate, s.x)[0]
		if image.IsPlainZero() {
			return nil
		}
		rate = s.Add(rate, s.Div(s.diff(image), image))
		next := make([]scalar.Scalar, len(coeffs)+1)
		for i, c := range coeffs {
			next[i], next[i+1] = s.Add(next[i], s.Sub(s.diff(c), s.Mul(rate, c))), c
		}
		coeffs = next
	}
	return coeffs
}

// requireGeneral substitutes a general solution, and checks that its Wronskian is not zero.
func requireGeneral(t *testing.T, s search, eq *equation.Equation) {
	t.Helper()
	g, found := Solve(s.Algebra, eq)
	if !found {
		t.Fatalf("no closed form for %v with %v", seq.MapRows(eq.Rows, s.Brief), seq.Map(eq.Forcing, s.Brief))
	}
	frame := s.Frame(slices.Concat(g.Basis...)...)
	if len(g.Basis) != len(eq.Rows) || s.IsZero(frame.Out(frame.InRows(g.Basis).Det())) {
		t.Fatalf("%v is no basis", seq.MapRows(g.Basis, s.Brief))
	}
	state := slices.Clone(g.Particular)
	for j, y := range g.Basis {
		for i := range state {
			state[i] = s.Add(state[i], s.Mul(scalar.Int(j+2), y[i]))
		}
	}
	for _, f := range eq.Residual(s.Algebra, state) {
		if !s.IsZero(f) {
			t.Fatalf("the residual is %s", s.Brief(f))
		}
	}
}

func TestEquationsBuiltFromExponentials(t *testing.T) {
	testseed.Run(t, 15, func(t *testing.T, rng *rand.Rand) {
		s := newSearch(scalar.New(nil), "x", nil)
		rates := make([]scalar.Scalar, 2+rng.IntN(4)/3)
		for i := range rates {
			p, z := smallPolynomial(s.Algebra, rng, rng.IntN(3)), s.Sub(s.Symbol("x"), scalar.Int(rng.IntN(3)))
			rates[i] = s.Sum([]scalar.Scalar{s.Div(s.diff(p), p), s.Div(scalar.Frac(rng.IntN(7)-3, 2), z),
				s.Div(scalar.Int(rng.IntN(3)/2), s.Mul(z, z)), smallPolynomial(s.Algebra, rng, rng.IntN(2))})
		}
		coeffs := annihilator(s, rates)
		if coeffs == nil {
			return
		}
		y := s.Div(s.Apply("exp", smallPolynomial(s.Algebra, rng, 1)), smallPolynomial(s.Algebra, rng, rng.IntN(2)))
		requireGeneral(t, s, equation.Companion(s.Algebra, coeffs, "y", "x").WithRight(s.Algebra, s.apply(coeffs, y)))
	})
}

func TestConstantCoefficients(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		s := newSearch(scalar.New(nil), "x", nil)
		x, rate := s.Symbol("x"), scalar.Int(rng.IntN(3)-1)
		p := s.Mul(smallPolynomial(s.Algebra, rng, 2), s.PowInt(s.Sub(x, rate), rng.IntN(3)))
		right := s.Add(s.Mul(smallPolynomial(s.Algebra, rng, 2), s.Apply("exp", s.Mul(rate, x))), s.Apply("sin", x))
		eq := equation.Companion(s.Algebra, s.NeedCoeffs(p, "x"), "y", "x").WithRight(s.Algebra, right)
		requireGeneral(t, s, eq)
		if len(eq.Rows) < 4 {
			requireGeneral(t, s, eq.WithMatrix(eq.Rows).WithForcing(eq.Forcing))
		}
	})
}
