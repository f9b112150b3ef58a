package field_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

func TestDivisionAndBezout(t *testing.T) {
	fieldtest.Run(t, 15, func(t *testing.T, k field.Field, rng *rand.Rand) {
		r := field.PolysOver(k)
		random := func(n int) field.Poly { return r.New(fieldtest.Elems(k, rng.IntN(n+1), rng)...) }
		common := random(2)
		f, g := r.Mul(common, random(4)), r.Mul(common, random(3))
		d, s, u := r.XGCD(f, g)
		if !r.Equal(r.Add(r.Mul(s, f), r.Mul(u, g)), d) || !r.Equal(d, r.GCD(f, g)) {
			t.Errorf("no Bezout identity for %s and %s", r.String(f), r.String(g))
		}
		if len(g) == 0 {
			return
		}
		if q, rem := r.DivRem(f, g); !r.Equal(r.Add(r.Mul(q, g), rem), f) || len(rem) >= len(g) {
			t.Errorf("wrong division of %s by %s", r.String(f), r.String(g))
		}
		if len(r.Rem(f, d))+len(r.Rem(g, d))+len(r.Rem(d, common)) > 0 {
			t.Errorf("%s is not the gcd of %s and %s", r.String(d), r.String(f), r.String(g))
		}
	})
}

func TestResultantIsProductOverRoots(t *testing.T) {
	fieldtest.Run(t, 10, func(t *testing.T, k field.Field, rng *rand.Rand) {
		r := field.PolysOver(k)
		f, g, want := r.One(), r.New(fieldtest.Elems(k, 3, rng)...), k.One()
		for _, root := range fieldtest.Elems(k, 1+rng.IntN(3), rng) {
			f, want = r.Mul(f, r.Linear(root)), k.Mul(want, r.Coeff(r.Shift(g, root), 0))
		}
		if got := r.Resultant(f, g); !k.Equal(got, want) {
			t.Errorf("resultant %s, want %s", k.String(got), k.String(want))
		}
	})
}

func TestNormAndCoordinates(t *testing.T) {
	fieldtest.Run(t, 10, func(t *testing.T, k field.Field, rng *rand.Rand) {
		a, ground := fieldtest.Elem(k, rng), field.Ground(k)
		if v := field.Coordinates(ground, k, a); !k.Equal(field.FromCoordinates(ground, k, v), a) {
			t.Errorf("the coordinates of %s do not give it back", k.String(a))
		}
		if e, ok := k.(*field.Extension); ok {
			want := field.PolysOver(e.Base()).Resultant(e.Minimal(), e.Coeffs(a))
			if got := field.Norm(e, a); !e.Base().Equal(got, want) {
				t.Errorf("norm %s, want %s", e.Base().String(got), e.Base().String(want))
			}
		}
	})
}

func TestDerivationsObeyTheProductRule(t *testing.T) {
	fieldtest.Run(t, 20, func(t *testing.T, k field.Field, rng *rand.Rand) {
		ground, ok := field.Ground(k).(*field.Fractions)
		if !ok {
			return
		}
		d := field.ExtendDerivation(ground, k, func(c field.Elem) field.Elem { return ground.Diff(c, "a") })
		v := fieldtest.Elems(k, 6, rng)
		f, g := k.Dot(v[:2], v[2:4]), k.Dot(v[2:4], v[4:])
		if !k.Equal(d(k.Mul(f, g)), k.Dot([]field.Elem{d(f), f}, []field.Elem{g, d(g)})) {
			t.Errorf("(fg)' is wrong for %s and %s", k.String(f), k.String(g))
		}
		if !field.IsOne(k, d(field.Embed(ground, k, ground.FromPoly(poly.Var("a"))))) {
			t.Error("da/da is not 1")
		}
	})
}

func TestGuardIsAskedBeforeDividing(t *testing.T) {
	k := field.NewFractions(nil, func(*poly.Poly) { work.Throw(work.ErrUndecided) })
	e := field.Extend(k, field.Poly{field.Int(k, -2), k.Zero(), k.One()})
	hidden := e.Add(e.Gen(), field.Embed(k, e, k.FromPoly(poly.Var("u"))))
	for name, use := range map[string]func(){"Inv": func() { e.Inv(hidden) }, "Nonzero": func() { field.Nonzero(e, hidden) }} {
		if err := work.Catch(use); !errors.Is(err, work.ErrUndecided) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
