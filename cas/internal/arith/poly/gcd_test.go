package poly

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func product(ps ...*Poly) *Poly {
	p := one
	for _, factor := range ps {
		p = Mul(nil, p, factor)
	}
	return p
}

// The cofactors u and u*w + 1 are coprime by construction.
func TestGCD(t *testing.T) {
	testseed.Run(t, 400, func(t *testing.T, rng *rand.Rand) {
		random := func() *Poly {
			return shape{pick(rng, 1, 2, 3, 4, 12), pick(rng, 1, 2, 6), pick(rng, 1, 2, 4, 8), pick(rng, 2, 2, 59, 130)}.poly(rng)
		}
		g, u := product(random(), pick(rng, one, random())), random()
		if other := Add(product(u, random()), one); !other.IsZero() {
			same(t, "gcd", GCD(nil, product(g, u), product(g, other)), g.primitivePart())
		}
		same(t, "gcd with a multiple", GCD(nil, g, product(g, u)), g.primitivePart())
	})
}

func TestGCDWithUnluckyPrimes(t *testing.T) {
	x, y := Var("x"), Var("y")
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		unlucky := func() *Poly {
			p := integer(1 + rng.IntN(3))
			for i := range 4 {
				p = product(p, pick(rng, one, integer(int(number.Prime(i).P))))
			}
			return p
		}
		g := Sum(product(unlucky(), x, x, pick(rng, one, y)), product(unlucky(), x, pick(rng, one, y)), product(unlucky(), pick(rng, zero, y)), unlucky())
		u := Add(product(pick(rng, one, unlucky()), x), pick(rng, one, y))
		same(t, "gcd", GCD(nil, product(g, u), product(g, Add(u, unlucky()))), g.primitivePart())
	})
}

func TestGCDOfSparsePowers(t *testing.T) {
	binomial := func(n int) *Poly { return Sub(varPower("x", n), varPower("y", n)) }
	same(t, "gcd", GCD(nil, binomial(900_000), binomial(600_000)), binomial(300_000))
	same(t, "gcd with 0", GCD(nil, zero, Neg(binomial(2))), binomial(2))
}

// The resultant of c*(x - r1)...(x - rn) and b is c^deg(b) b(r1)...b(rn).
func TestResultant(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		s := shape{pick(rng, 1, 1, 2, 3), 2, 2, pick(rng, 2, 70)}
		random := func() *Poly { return pick(rng, s.poly(rng), s.poly(rng), Const(s.integer(rng))) }
		cs := make([]*Poly, 1+rng.IntN(8-2*s.vars))
		for i := range cs {
			cs[i] = pick(rng, zero, random(), random())
		}
		a, b := s.poly(rng), FromCoeffs("v", cs)
		if b.IsZero() {
			same(t, "resultant with 0", Resultant(nil, a, b, "v"), zero)
			return
		}
		want := Pow(nil, a, b.Degree("v"))
		for range rng.IntN(9 - 2*s.vars) {
			root := random()
			a, want = product(a, Sub(Var("v"), root)), product(want, Subs(nil, b, map[string]*Poly{"v": root}))
		}
		same(t, "resultant", Resultant(nil, a, b, "v"), want)
		if a.Degree("v")*b.Degree("v")%2 == 1 {
			want = Neg(want)
		}
		same(t, "swapped", Resultant(nil, b, a, "v"), want)
	})
}

func TestInterrupts(t *testing.T) {
	m := work.NewMeter(work.DefaultLimits())
	m.Stop(work.ErrInterrupted)
	a, b := Pow(nil, linear(1, 1, 2), 9), linear(2, 3, 1)
	ab := product(a, b)
	for name, f := range map[string]func(){
		"Mul":       func() { Mul(m, a, b) },
		"Pow":       func() { Pow(m, a, 9) },
		"DivExact":  func() { DivExact(m, ab, b) },
		"GCD":       func() { GCD(m, a, ab) },
		"Resultant": func() { Resultant(m, a, b, "x") },
		"Subs":      func() { Subs(m, a, map[string]*Poly{"x": one}) },
	} {
		if work.Catch(f) == nil {
			t.Errorf("%s ignored an interrupt", name)
		}
	}
}

// Small coefficients make leading terms vanish at points of the grid.
func TestResultantMethodsAgree(t *testing.T) {
	testseed.Run(t, 150, func(t *testing.T, rng *rand.Rand) {
		vars := 1 + rng.IntN(3)
		s := shape{vars, pick(rng, 2, 6-vars), pick(rng, 3, 12), pick(rng, 1, 1, 70)}
		a, b, v := s.poly(rng), s.poly(rng), pick(rng, s.names()...)
		if a.Degree(v) > 0 && b.Degree(v) > 0 {
			same(t, "resultant", newGrid(a, b, v).resultant(nil), subresultants(nil, a.Coeffs(v), b.Coeffs(v)))
		}
	})
}
