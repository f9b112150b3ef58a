package compact

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func nothingRepeated(*poly.Poly) (*poly.Poly, []factor.Power) { return nil, nil }

func valueOf(k *field.Fractions, sum Sum) field.Elem {
	total := k.Zero()
	for _, p := range sum {
		term := k.Over(p.Num, p.Den)
		for _, f := range p.Sums {
			for range f.Exp {
				term = k.Mul(term, valueOf(k, f.Base))
			}
		}
		total = k.Add(total, term)
	}
	return total
}

// gap returns E0 - E1, for the arguments 0 and 1.
func gap(i, j int) *poly.Poly {
	return poly.Sub(poly.Var("E"+string(rune('0'+i))), poly.Var("E"+string(rune('0'+j))))
}

// Gaps from one level are independent, so the terms that made a fraction can be found again.
func TestSumsOverGapsAreFoundAgain(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		k := field.NewFractions(nil, nil)
		total, count, dependent := k.Zero(), 1+rng.IntN(5), rng.IntN(2)
		for range count {
			term := k.FromPoly(poly.Scale(poly.Var([]string{"a", "b"}[rng.IntN(2)]), number.Int(1+rng.IntN(5))))
			for range 1 + rng.IntN(3) {
				term = k.Mul(term, k.Inv(k.FromPoly(gap(rng.IntN(1+dependent), 2+rng.IntN(3)))))
			}
			total = k.Add(total, term)
		}
		f := total.(field.Fraction)
		s := New(nil, nothingRepeated)
		apart := s.Apart(f.Num(), f.Den())
		if dependent == 0 && len(apart) > count {
			t.Errorf("%s had %d terms, and now has %d", k.String(f), count, len(apart))
		}
		for _, sum := range []Sum{apart, s.Sum(f.Num(), f.Den()), s.Fractions(f.Num(), f.Den())} {
			if got := valueOf(k, sum); !k.Equal(got, total) {
				t.Errorf("%s became %s", k.String(f), k.String(got))
			}
		}
	})
}

func TestRelationsShortenASum(t *testing.T) {
	k := field.NewFractions(nil, nil)
	over := func(gaps ...*poly.Poly) field.Elem {
		e := k.One()
		for _, g := range gaps {
			e = k.Mul(e, k.Inv(k.FromPoly(g)))
		}
		return e
	}
	f, g, h := gap(0, 1), gap(1, 2), gap(0, 2)
	for _, e := range []field.Elem{
		k.Add(over(f, g, g), over(h, h, h)), k.Add(over(f, h, h), over(g, g, g)), k.Add(over(g, h, h), over(f, f, f)),
	} {
		if sum := New(nil, nothingRepeated).Apart(e.(field.Fraction).Num(), e.(field.Fraction).Den()); len(sum) != 2 {
			t.Errorf("%s has %d terms", k.String(e), len(sum))
		}
	}
}

// A short fraction can have very many partial fractions. The search must stop, and leave it whole.
func TestTheAllowanceEndsASearch(t *testing.T) {
	m := work.NewMeter(work.DefaultLimits())
	k := field.NewFractions(m, nil)
	e := k.FromPoly(poly.Add(poly.Pow(m, poly.Var("E0"), 30), poly.Pow(m, poly.Var("E1"), 30)))
	for i := range 6 {
		for j := range i {
			e = k.Mul(e, k.Inv(k.FromPoly(poly.Pow(m, gap(i, j), 3))))
		}
	}
	f := e.(field.Fraction)
	testseed.Bound(m, 20*leastSteps, work.ErrLimit)
	var sum Sum
	if err := work.Catch(func() { sum = New(m, nothingRepeated).Sum(f.Num(), f.Den()) }); err != nil {
		t.Fatal(err)
	}
	if len(sum) != 1 || !poly.Equal(sum[0].Num, f.Num()) {
		t.Errorf("got %d terms", len(sum))
	}
}
