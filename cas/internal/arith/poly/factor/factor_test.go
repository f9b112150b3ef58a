package factor

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

var x, y, z = poly.Var("x"), poly.Var("y"), poly.Var("z")

func num(n int) *poly.Poly                 { return poly.Const(number.Int(n)) }
func pow(p *poly.Poly, n int) *poly.Poly   { return poly.Pow(nil, p, n) }
func times(n int, p *poly.Poly) *poly.Poly { return poly.Scale(p, number.Int(n)) }

func product(ps ...*poly.Poly) *poly.Poly {
	result := num(1)
	for _, p := range ps {
		result = poly.Mul(nil, result, p)
	}
	return result
}

func expanded(unit number.Rat, factors []Power) *poly.Poly {
	result := poly.Const(unit)
	for _, f := range factors {
		result = product(result, pow(f.Base, f.Exp))
	}
	return result
}

// requireFactors multiplies irreducible polynomials and checks that exactly they come back.
func requireFactors(t *testing.T, irreducible ...*poly.Poly) {
	t.Helper()
	var want []Power
	for _, g := range irreducible {
		g = primitive(g)
		if i := slices.IndexFunc(want, func(f Power) bool { return poly.Equal(f.Base, g) }); i >= 0 {
			want[i].Exp++
		} else {
			want = append(want, Power{g, 1})
		}
	}
	p := poly.Scale(product(irreducible...), number.Frac(-3, 7))
	unit, got := Complete(nil, p)
	same := func(a, b Power) bool { return a.Exp == b.Exp && poly.Equal(a.Base, b.Base) }
	if !slices.EqualFunc(got, sorted(want), same) || !poly.Equal(expanded(unit, got), p) {
		t.Fatalf("got %v %v, want %v", unit, got, want)
	}
	unit, parts := SquareFree(nil, p)
	for _, part := range parts {
		radical := num(1)
		for _, f := range want {
			if f.Exp == part.Exp {
				radical = product(radical, f.Base)
			}
		}
		if !poly.Equal(part.Base, radical) {
			t.Fatalf("the part of multiplicity %d is %v, want %v", part.Exp, part.Base, radical)
		}
	}
	if !poly.Equal(expanded(unit, parts), p) {
		t.Fatalf("the square-free parts %v do not multiply to %v", parts, p)
	}
}

func randomPoly(rng *rand.Rand, vars []string, terms, degree, coeffBits int) *poly.Poly {
	b := poly.NewBuilder(vars)
	for range terms {
		exps := make([]int, len(vars))
		for i := range exps {
			exps[i] = rng.IntN(degree+1) * rng.IntN(2)
		}
		c := big.NewInt(rng.Int64N(19) - 9)
		c.Lsh(c, uint(rng.IntN(coeffBits))).Add(c, big.NewInt(rng.Int64N(3)))
		b.Add(exps, number.FromInt(c))
	}
	return b.Poly()
}

// randomIrreducible meets Eisenstein's criterion at 3 in its first variable, until a shift hides
// that. Its constant coefficient is a number or a monomial in the others, so it has no content.
func randomIrreducible(rng *rand.Rand, vars []string, degree, coeffBits int) *poly.Poly {
	v, n := poly.Var(vars[0]), 1+rng.IntN(degree)
	coeffs := []*poly.Poly{num(3 + 9*rng.IntN(5))}
	if len(vars) > 1 {
		coeffs[0] = product(coeffs[0], pow(poly.Var(vars[1]), rng.IntN(3)))
	}
	for range n {
		coeffs = append(coeffs, times(3, randomPoly(rng, vars[1:], rng.IntN(4), 3, coeffBits)))
	}
	coeffs[n] = poly.Add(coeffs[n], num(1))
	return poly.Subs(nil, poly.FromCoeffs(vars[0], coeffs), map[string]*poly.Poly{vars[0]: poly.Add(v, num(rng.IntN(3)-1))})
}

func TestConstants(t *testing.T) {
	for _, n := range []int{0, 1, -6} {
		if unit, factors := Complete(nil, num(n)); !unit.Equal(number.Int(n)) || len(factors) > 0 {
			t.Errorf("%d has the unit %v and the factors %v", n, unit, factors)
		}
	}
}

func TestUnivariate(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		var factors []*poly.Poly
		for range 1 + rng.IntN(8) {
			g := randomIrreducible(rng, []string{"x"}, 12, 1<<rng.IntN(8))
			factors = append(factors, slices.Repeat([]*poly.Poly{g}, 1+rng.IntN(5)/3)...)
		}
		requireFactors(t, factors...)
	})
}

// The q-th powers of the roots of h are the roots of some g, and h then divides g(x^q).
func TestPolynomialInAPowerSplits(t *testing.T) {
	testseed.Run(t, 50, func(t *testing.T, rng *rand.Rand) {
		h, q := randomIrreducible(rng, []string{"y"}, 5, 1<<rng.IntN(4)), 2+rng.IntN(8)
		x, y := poly.Var("x"), poly.Var("y")
		_, factors := Complete(nil, poly.Resultant(nil, h, poly.Sub(poly.Pow(nil, y, q), poly.Pow(nil, x, q)), "y"))
		want := primitive(poly.Subs(nil, h, map[string]*poly.Poly{"y": x}))
		if !slices.ContainsFunc(factors, func(f Power) bool { return poly.Equal(f.Base, want) }) {
			t.Errorf("%v is not among %v", want, factors)
		}
	})
}

func TestMultivariate(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		vars := []string{"a", "b", "c", "d", "e", "f"}[:2+rng.IntN(5)]
		var factors []*poly.Poly
		for range 1 + rng.IntN(4) {
			rng.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
			factors = append(factors, randomIrreducible(rng, vars[:1+rng.IntN(len(vars))], 4, 1<<rng.IntN(8)))
		}
		if rng.IntN(4) == 0 {
			factors = append(factors, factors[0], poly.Var(vars[0]))
		}
		requireFactors(t, factors...)
	})
}

func TestHomogeneous(t *testing.T) {
	requireFactors(t, poly.Sub(x, y), poly.Sum(pow(x, 2), product(x, y), pow(y, 2)))
	requireFactors(t, poly.Sum(x, y, z), poly.Sub(pow(z, 3), product(x, y, y)), poly.Sub(product(x, z), pow(y, 2)), y)
}

func TestLeadingCoefficientDivisibleByFirstPrime(t *testing.T) {
	p := int(number.Prime(0).P)
	requireFactors(t, poly.Sum(times(p, pow(x, 2)), pow(y, 3), num(1)), poly.Sum(x, pow(y, 2), num(p)))
}

// The image of x^2 - y^2*z splits whenever z is a square.
func TestImageWithExtraFactors(t *testing.T) {
	p := product(poly.Sub(pow(x, 2), product(y, y, z)), poly.Sum(pow(x, 2), y, z))
	f, point := newMultivariate(nil, p, "x"), []int64{0, 5, 9}
	im, _ := f.factorImage(point, number.Prime(0))
	if factors, ok := f.liftImage(rand.New(rand.NewPCG(1, 1)), im, 0); len(im.factors) != 3 || ok {
		t.Fatalf("the images %v were lifted to %v", im.factors, factors)
	}
}

// swinnertonDyer returns the minimal polynomial of the sum of the square roots of the primes.
func swinnertonDyer(primes ...int) *poly.Poly {
	f := x
	for _, p := range primes {
		shifted := poly.Subs(nil, f, map[string]*poly.Poly{"x": poly.Add(x, y)})
		parts := []*poly.Poly{num(0), num(0)}
		for e, c := range shifted.Coeffs("y") {
			parts[e%2] = poly.Add(parts[e%2], product(c, pow(num(p), e/2)))
		}
		f = poly.Sub(pow(parts[0], 2), times(p, pow(parts[1], 2)))
	}
	return f
}

func TestManyModularFactors(t *testing.T) {
	requireFactors(t, swinnertonDyer(2, 3, 5, 7, 11))
	requireFactors(t, swinnertonDyer(2, 3, 5, 7, 11, 13))
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		var factors []*poly.Poly
		for range 2 + rng.IntN(2) {
			primes := []int{-1, 2, 3, 5, 7, 11, 13}
			rng.Shuffle(len(primes), func(i, j int) { primes[i], primes[j] = primes[j], primes[i] })
			line := poly.Add(times(1+rng.IntN(3), x), num(rng.IntN(5)))
			factors = append(factors, poly.Subs(nil, swinnertonDyer(primes[:3+rng.IntN(3)]...), map[string]*poly.Poly{"x": line}))
		}
		requireFactors(t, factors...)
	})
}

// The lattice alone must find every factor, from the least precision that can show them.
func TestLatticeRecombination(t *testing.T) {
	givesUp := testseed.Tally(t, 8)
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		p := num(1)
		for range 1 + rng.IntN(6) {
			p = product(p, randomIrreducible(rng, []string{"x"}, 10, 1<<rng.IntN(6)))
		}
		_, want := Complete(nil, p)
		var f zx.Poly
		for _, c := range primitive(p).Coeffs("x") {
			q, _ := c.Constant()
			f = append(f, q.Num())
		}
		if givesUp(f.Degree() < 2 || f[0].Sign() == 0 ||
			slices.ContainsFunc(want, func(g Power) bool { return g.Exp > 1 })) {
			return
		}
		r, image, _ := choosePrime(nil, f)
		var factors []zp.Poly
		for _, block := range image {
			factors = append(factors, r.EqualDegree(block)...)
		}
		if got := recombineByLattice(lift(r, f, factors, factorBits(f, f.Degree())+1)); len(got) != len(want) {
			t.Fatalf("%v has %d factors, want %d", p, len(got), len(want))
		}
	})
}

// x^n - 1 has one factor for each divisor of n. So has (x + 1)^n - 1, which takes the general way.
func TestRootsOfUnity(t *testing.T) {
	for n, divisors := range map[int]int{1: 1, 12: 6, 60: 12, 105: 8, 120: 16, 2310: 32} {
		bases := []*poly.Poly{x}
		if n < 200 {
			bases = append(bases, poly.Add(x, num(1)))
		}
		for _, base := range bases {
			p := poly.Sub(pow(base, n), num(1))
			if unit, factors := Complete(nil, p); len(factors) != divisors || !poly.Equal(expanded(unit, factors), p) {
				t.Errorf("(%v)^%d - 1 has %d factors, want %d", base, n, len(factors), divisors)
			}
		}
	}
	requireFactors(t, poly.Add(pow(x, 4), num(1)), poly.Sum(pow(x, 8), poly.Neg(pow(x, 4)), num(1)))
}

func TestInterrupt(t *testing.T) {
	m := work.NewMeter(work.DefaultLimits())
	m.Stop(work.ErrInterrupted)
	if err := work.Catch(func() { Complete(m, swinnertonDyer(2, 3, 5)) }); !errors.Is(err, work.ErrInterrupted) {
		t.Fatalf("got %v", err)
	}
}
