package field

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func polyOfInts(k Field, coeffs ...int) Poly {
	var f Poly
	for _, c := range coeffs {
		f = append(f, Int(k, c))
	}
	return PolysOver(k).New(f...)
}

func withSquareRoots(k Field, radicands ...int) Field {
	for _, n := range radicands {
		k = Extend(k, polyOfInts(k, -n, 0, 1))
	}
	return k
}

// A sampleField has a few elements that generate it.
type sampleField struct {
	Field
	gens []Elem
}

func (k sampleField) extended(minimal Poly) sampleField {
	e := Extend(k.Field, minimal)
	return sampleField{e, append(EmbedAll(k.Field, e, k.gens), e.Gen())}
}

func (k sampleField) random(rng *rand.Rand) Elem {
	a := Int(k, rng.IntN(7)-3)
	for _, gen := range k.gens {
		if rng.IntN(2) == 0 {
			a = k.Add(k.Mul(Int(k, 1+rng.IntN(2)), a), gen)
		}
	}
	return a
}

func (k sampleField) randomMonic(rng *rand.Rand, degree int) Poly {
	f := make(Poly, degree)
	for i := range f {
		f[i] = k.random(rng)
	}
	return append(f, k.One())
}

func infiniteSampleFields() map[string]sampleField {
	q, fractions := sampleField{Field: NewRationals(nil)}, NewFractions(nil, nil)
	q.gens = []Elem{number.Frac(1, 2)}
	a, b := fractions.FromPoly(poly.Var("a")), fractions.FromPoly(poly.Var("b"))
	line := sampleField{fractions, []Elem{a}}
	cubic := q.extended(polyOfInts(q, -2, 0, 0, 1))
	gaussian := q.extended(polyOfInts(q, 1, 0, 1))
	curve := line.extended(Poly{fractions.Neg(a), fractions.Zero(), fractions.One()})
	return map[string]sampleField{
		"Q":                 q,
		"Q(a,b)":            {fractions, []Elem{a, fractions.Inv(fractions.Add(a, b))}},
		"Q(i)":              gaussian,
		"Q(i,sqrt(1+i))":    gaussian.extended(Poly{gaussian.Neg(polyOfInts(q, 1, 1)), gaussian.Zero(), gaussian.One()}),
		"Q(cbrt(2))":        cubic,
		"Q(cbrt(2),omega)":  cubic.extended(polyOfInts(cubic, 1, 1, 1)),
		"Q(sqrt(a))":        curve,
		"Q(sqrt(a),i)":      curve.extended(polyOfInts(curve, 1, 0, 1)),
		"Q(a,t), t^3+t=1/a": line.extended(Poly{fractions.Neg(fractions.Inv(a)), fractions.One(), fractions.Zero(), fractions.One()}),
	}
}

func productOfPowers(k Field, powers []PolyPower) Poly {
	r := PolysOver(k)
	f := r.One()
	for _, p := range powers {
		f = r.Mul(f, r.Pow(p.Base, p.Exp))
	}
	return f
}

// By Eisenstein's criterion (x - c)^n - 7 is irreducible, since 7 is unramified in every sample field.
func TestFactorFindsPlantedFactors(t *testing.T) {
	for name, k := range infiniteSampleFields() {
		t.Run(name, func(t *testing.T) {
			testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
				r := PolysOver(k.Field)
				var want []PolyPower
				for range 1 + rng.IntN(3) {
					g := r.Shift(r.Sub(r.Monomial(k.One(), 1+rng.IntN(3)), polyOfInts(k, 7)), k.random(rng))
					if !slices.ContainsFunc(want, func(p PolyPower) bool { return r.Equal(p.Base, g) }) {
						want = append(want, PolyPower{g, 1 + rng.IntN(3)/2})
					}
				}
				slices.SortFunc(want, func(a, b PolyPower) int { return r.Compare(a.Base, b.Base) })
				f := productOfPowers(k.Field, want)
				got := Factor(k.Field, r.Scale(f, k.gens[0]))
				if !slices.EqualFunc(got, want, func(a, b PolyPower) bool { return a.Exp == b.Exp && r.Equal(a.Base, b.Base) }) {
					t.Fatalf("%s has the factors %v, want %v", r.String(f), got, want)
				}
				if !r.Equal(productOfPowers(k.Field, SquareFree(k.Field, f)), f) {
					t.Fatalf("the square-free parts of %s are wrong", r.String(f))
				}
			})
		})
	}
}

func TestGCDFindsPlantedDivisor(t *testing.T) {
	for name, k := range infiniteSampleFields() {
		t.Run(name, func(t *testing.T) {
			testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
				r := PolysOver(k.Field)
				want, u := k.randomMonic(rng, rng.IntN(4)), k.randomMonic(rng, 1+rng.IntN(2))
				v := r.Add(r.Mul(u, k.randomMonic(rng, rng.IntN(3))), r.New(k.gens[0])) // prime to u
				if got := r.GCD(r.Mul(want, u), r.Scale(r.Mul(want, v), k.gens[0])); !r.Equal(got, want) {
					t.Fatalf("got %s, want %s", r.String(got), r.String(want))
				}
			})
		})
	}
}

func TestInterpolationRecoversDenominators(t *testing.T) {
	fractions := NewFractions(nil, nil)
	k := sampleField{Field: fractions}
	for _, name := range []string{"a", "b", "c"} {
		k.gens = append(k.gens, fractions.FromPoly(poly.Var(name)))
	}
	k = k.extended(Poly{k.Neg(k.gens[0]), k.gens[1], k.One()})
	e, r := k.Field.(*Extension), PolysOver(k.Field)
	testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
		// Powers of 2 just above a prime have small residues, which pass for the answer at first.
		huge := Pow(k, Int(k, 2+rng.IntN(2)), 60+rng.IntN(25))
		want := Poly{Div(k, k.random(rng), k.Add(k.random(rng), Int(k, 100))), k.Mul(huge, k.random(rng)), k.One()}
		u := k.randomMonic(rng, 2)
		if got, ok := e.gcdByInterpolation(r.Mul(want, u), r.Mul(want, r.Add(u, r.One()))); !ok || !r.Equal(got, want) {
			t.Fatalf("got %s, want %s", r.String(got), r.String(want))
		}
	})
}

// The first prime divides a denominator, the second makes the cofactors equal, and the third makes
// the remainder a zero divisor.
func TestGCDSurvivesBadPrimes(t *testing.T) {
	q := NewRationals(nil)
	prime := func(i int) int { return int(number.Prime(i).P) }
	e := Extend(q, polyOfInts(q, -1-prime(2), 0, 1))
	r := PolysOver(e)
	want := r.Linear(e.Mul(e.Gen(), e.FromRat(number.Frac(1, prime(0)))))
	f, g := r.Linear(e.Mul(e.Gen(), Int(e, prime(1)))), r.Linear(Int(e, prime(1)))
	if got := r.GCD(r.Mul(want, f), r.Mul(want, g)); !r.Equal(got, want) {
		t.Fatalf("got %s", r.String(got))
	}
}

func TestSquareRootsInTallTower(t *testing.T) {
	k := withSquareRoots(NewRationals(nil), 2, 3, 5, 7, 11, 13)
	for n, want := range map[int]int{6: 2, 30030: 2, 4 * 77: 2, 17: 1, -1: 1, 34: 1} {
		f := polyOfInts(k, -n, 0, 1)
		if got := Factor(k, f); len(got) != want || !PolysOver(k).Equal(productOfPowers(k, got), f) {
			t.Errorf("x^2 - %d has %d factors, want %d", n, len(got), want)
		}
	}
}

func TestFactorDegreesOverNumberFields(t *testing.T) {
	q := NewRationals(nil)
	for _, c := range []struct {
		k       Field
		f       []int
		degrees []int
	}{
		{withSquareRoots(q, 2, 3, 5, 7), []int{1, 0, -10, 0, 1}, []int{1, 1, 1, 1}},
		{withSquareRoots(q, 5, 7), []int{1, 0, -10, 0, 1}, []int{4}},
		{withSquareRoots(q, 5, 6), []int{1, 0, -10, 0, 1}, []int{2, 2}},
		{withSquareRoots(q, 2, -1), []int{1, 0, 0, 0, 1}, []int{1, 1, 1, 1}},
		{Extend(q, polyOfInts(q, -2, 0, 0, 0, 0, 0, 1)), []int{-2, 0, 0, 0, 0, 0, 1}, []int{1, 1, 2, 2}},
		{Extend(q, polyOfInts(q, 1, 1, 1, 1, 1, 1, 1)), []int{7, 0, 1}, []int{1, 1}},
	} {
		f := polyOfInts(c.k, c.f...)
		factors := Factor(c.k, f)
		var degrees []int
		for _, p := range factors {
			degrees = append(degrees, p.Base.Degree())
		}
		if !slices.Equal(degrees, c.degrees) || !PolysOver(c.k).Equal(productOfPowers(c.k, factors), f) {
			t.Errorf("%v has factors of degrees %v, want %v", c.f, degrees, c.degrees)
		}
	}
}

// Over a field with q elements, x^(q^2) - x is the product of all monic irreducibles of degree 1 or 2.
func TestFactorOverFiniteFields(t *testing.T) {
	f2, f3 := NewPrime(nil, number.NewModulus(2)), NewPrime(nil, number.NewModulus(3))
	for q, k := range map[int]Field{2: f2, 3: f3, 4: Extend(f2, polyOfInts(f2, 1, 1, 1)), 9: withSquareRoots(f3, -1)} {
		r := PolysOver(k)
		f := r.Sub(r.Monomial(k.One(), q*q), r.Monomial(k.One(), 1))
		factors := Factor(k, f)
		if len(factors) != q+(q*q-q)/2 || !r.Equal(productOfPowers(k, factors), f) {
			t.Fatalf("with %d elements there are %d factors", q, len(factors))
		}
		want := []PolyPower{{factors[0].Base, 1}, {factors[q-1].Base, 6}, {factors[q].Base, 9}}
		got := Factor(k, productOfPowers(k, want))
		if !slices.EqualFunc(got, want, func(a, b PolyPower) bool { return a.Exp == b.Exp && r.Equal(a.Base, b.Base) }) {
			t.Errorf("with %d elements, got %v, want %v", q, got, want)
		}
	}
}
