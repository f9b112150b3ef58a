package poly

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func TestString(t *testing.T) {
	p := Sub(Scale(Pow(nil, linear(0, 0, 1, -1), 2), number.Frac(-3, 2)), linear(1, 1))
	if got, want := p.String(), "-t - 3/2*x^2 + 3*x*y - 3/2*y^2 - 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if p.Degree("x") != 2 || p.Degree("w") != 0 || p.TotalDegree() != 2 || zero.Degree("x") != -1 {
		t.Error("wrong degrees")
	}
}

func TestSums(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		a, b := anyShape(rng).poly(rng), anyShape(rng).poly(rng)
		sum := Add(a, b)
		same(t, "sum", sum, naiveDot([]*Poly{a, b}, []*Poly{one, one}))
		same(t, "cancellation", Sub(sum, b), a)
		same(t, "zero", Sum(a, b, Neg(sum)), zero)
		if Compare(a, b) != -Compare(b, a) || (Compare(a, b) == 0) != (a.Key() == b.Key()) {
			t.Errorf("the order fails on %v and %v", a, b)
		}
	})
}

func TestDot(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		var as, bs []*Poly
		s, other := anyShape(rng), anyShape(rng)
		for range 1 + rng.IntN(3) {
			as, bs = append(as, s.poly(rng)), append(bs, pick(rng, s, s, other).poly(rng))
		}
		want := naiveDot(as, bs)
		same(t, "dot", Dot(nil, as, bs), want)
		same(t, "cancellation", Dot(nil, append(as, want), append(bs, Neg(one))), zero)
	})
}

func TestLargeProducts(t *testing.T) {
	mod := number.Prime(3)
	testseed.Run(t, 25, func(t *testing.T, rng *rand.Rand) {
		s := pick(rng, shape{1, 3000, 3000, 0}, shape{2, 30, 900, 0}, shape{3, 9, 500, 0}, shape{5, 6, 200, 0}, shape{30, 9, 150, 0})
		s.bits = pick(rng, 5, 58, 62, 130, 700)
		a, b, c := s.poly(rng), s.poly(rng), s.poly(rng)
		got := Dot(nil, []*Poly{a, c}, []*Poly{b, b})
		if valueAt(got) != mod.Mul(mod.Add(valueAt(a), valueAt(c)), valueAt(b)) {
			t.Fatalf("wrong product of shape %v", s)
		}
		same(t, "distributive law", Mul(nil, Add(a, c), b), got)
	})
}

// The method is forced, since it pays only on products too long to check term by term.
func TestProductsOnASimplex(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		s := shape{2 + rng.IntN(3), 1 + rng.IntN(5), 1 + rng.IntN(40), pick(rng, 2, 28, 29, 58, 62, 130)}
		as, bs := []*Poly{s.poly(rng), s.poly(rng)}, []*Poly{s.poly(rng), s.poly(rng)}
		var vars []string
		for _, p := range slices.Concat(as, bs) {
			vars = union(vars, p.vars)
		}
		if len(vars) == 0 {
			return
		}
		j, total := &job{layout: newLayout(vars, 16), degrees: make([]int, len(vars))}, 0
		for i := range as {
			as[i], bs[i] = as[i].primitivePart(), bs[i].primitivePart()
			j.pairs, total = append(j.pairs, pair{a: as[i].as(j.layout), b: bs[i].as(j.layout)}), max(total, as[i].TotalDegree()+bs[i].TotalDegree())
			j.sumBits = max(j.sumBits, as[i].coeffs.bitLen()+bs[i].coeffs.bitLen()+7)
			for v, name := range vars {
				j.degrees[v] = max(j.degrees[v], as[i].Degree(name)+bs[i].Degree(name))
			}
		}
		same(t, "dot", j.bySimplex(newSimplex(nil, j.degrees, total)).times(one.content), naiveDot(as, bs))
	})
}

func TestDensePowersMultiply(t *testing.T) {
	f := Pow(nil, linear(1000, -3000, 7, 1<<40), 22)
	same(t, "square", Mul(nil, f, f), Pow(nil, linear(1000, -3000, 7, 1<<40), 44))
}

func TestDivExact(t *testing.T) {
	testseed.Run(t, 400, func(t *testing.T, rng *rand.Rand) {
		s := pick(rng, anyShape(rng), anyShape(rng), anyShape(rng), shape{rng.IntN(4) + 1, 6, 120, pick(rng, 4, 70)}, shape{1, 250, 400, pick(rng, 2, 70)})
		a, b := s.poly(rng), s.poly(rng)
		product := Mul(nil, a, b)
		q, ok := DivExact(nil, product, b)
		if !ok {
			t.Fatalf("%v does not divide its multiple by %v", b, a)
		}
		same(t, "quotient", q, a)
		s.terms = 1
		if _, ok := DivExact(nil, Add(product, s.poly(rng)), b); ok && b.Len() > 1 {
			t.Fatalf("%v divides a monomial", b)
		}
	})
}

func TestPow(t *testing.T) {
	testseed.Run(t, 150, func(t *testing.T, rng *rand.Rand) {
		s := anyShape(rng)
		s.terms, s.bits = min(s.terms, 3), min(s.bits, 130)
		a, n, want := s.poly(rng), rng.IntN(14), one
		for range n {
			want = Mul(nil, want, a)
		}
		same(t, "power", Pow(nil, a, n), want)
		if n > 0 && a.Len() > 1 && a.powerTerms(n) < float64(want.Len())-0.5 {
			t.Errorf("the bound on the terms of (%v)^%d is too low", a, n)
		}
	})
}

func TestHugePowersAreRefused(t *testing.T) {
	for _, n := range []int{100_000, 1_000_000_000, 1 << 62} {
		if err := work.Catch(func() { Pow(nil, linear(0, 1, 1, 1), n) }); !errors.Is(err, work.ErrLimit) {
			t.Errorf("power %d: got %v", n, err)
		}
	}
}

func TestCoeffsAndDiff(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		s := anyShape(rng)
		a, b, v := s.poly(rng), s.poly(rng), pick(rng, s.names()...)
		cs := a.Coeffs(v)
		same(t, "coefficients", FromCoeffs(v, cs), a)
		n := pick(rng, 0, len(cs)-1, rng.IntN(len(cs)))
		same(t, "coefficient", a.Coeff(v, n), cs[n])
		same(t, "Leibniz", Mul(nil, a, b).Diff(v), Dot(nil, []*Poly{a, b}, []*Poly{b.Diff(v), a.Diff(v)}))
		same(t, "linear term", a.Diff(v).Coeff(v, 0), a.Coeff(v, 1))
	})
}

func TestSubs(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		s := shape{1 + rng.IntN(4), 5, 10, pick(rng, 4, 70)}
		p, values := s.poly(rng), map[string]*Poly{}
		for _, v := range s.names() {
			if rng.IntN(4) > 0 {
				values[v] = pick(rng, zero, Const(s.integer(rng)), Const(number.Frac(-3, 7)), Var("x0"), shape{3, 1, 2, 3}.poly(rng))
			}
		}
		want, _ := p.EvalMod(number.Prime(3), func(v string) uint64 {
			if value, ok := values[v]; ok {
				return valueAt(value)
			}
			return valueAt(Var(v))
		})
		if valueAt(Subs(nil, p, values)) != want {
			t.Errorf("substituting %v in %v", values, p)
		}
	})
}

func TestSubsInHighDegree(t *testing.T) {
	x := Var("x")
	p := Pow(nil, Sub(x, one), 300)
	same(t, "shift", Subs(nil, p, map[string]*Poly{"x": Add(x, one)}), varPower("x", 300))
	same(t, "value", Subs(nil, p, map[string]*Poly{"x": Const(number.Frac(1, 3))}), Const(number.Frac(2, 3).Pow(nil, 300)))
}

// Equal coefficients with every bit set bring each accumulator as near to its bound as it can come.
func TestAccumulatorBounds(t *testing.T) {
	for _, n := range []int{2, 15, 255, 1023} {
		ones := FromCoeffs("x", slices.Repeat([]*Poly{one}, n)).terms
		square := Mul(nil, ones.times(one.content), ones.times(one.content))
		for _, bits := range []int{53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 106, 108, 110, 112, 114, 116, 118, 540, 560, 2000} {
			c := number.Int(2).Pow(nil, bits).Sub(number.Int(1))
			a, b := ones, ones
			a.coeffs, b.coeffs = a.coeffs.scaled(c), b.coeffs.scaled(c.Neg())
			got := sumProducts(nil, a.layout, square.degrees, []pair{{a: a, b: b}})
			same(t, "square", got.times(one.content), Scale(square, c.Mul(c).Neg()))
		}
	}
}

func TestAddRowMatchesPortable(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		got, want := make([]wide, 8), make([]wide, 8)
		offsets, ys := make([]uint64, rng.IntN(20)), make([]int64, 20)
		for i := range offsets {
			offsets[i], ys[i] = 100+rng.Uint64N(8), int64(rng.Uint64())
		}
		x, base := int64(rng.Uint64()), uint64(1<<64-100)
		addRow(got, base, offsets, x, ys)
		addRowPortable(want, base, offsets, x, ys)
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
