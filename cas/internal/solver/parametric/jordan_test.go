package parametric

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// The points have a degree of about 42, too high to compare with the direct call.
func TestExceptionalPointsOfDenseMatrices(t *testing.T) {
	testseed.Run(t, 5, func(t *testing.T, rng *rand.Rand) {
		const n = 7
		k := field.NewFractions(nil, nil)
		ring, parameter := field.PolysOver(k), k.FromPoly(poly.Var("a"))
		a := matrix.New(k, n, n, func(int, int) field.Elem {
			return k.Add(field.Int(k, rng.IntN(7)-3), k.Mul(field.Int(k, rng.IntN(7)-3), parameter))
		})
		space, f := variety.NewSpace(k, []string{"a"}, a.Data), a.Charpoly()
		covered := 0
		for _, stratum := range Split(space, Jordan, Input{a.Poly(), matrix.Zero(k, n, 0)}, nil, nil)[1:] {
			for _, v := range stratum.Closure {
				r, product := stratum.Cases[0].Result, ring.One()
				for _, family := range r.Families {
					product = ring.Mul(product, ring.Pow(family.Poly, family.Multiplicity()))
				}
				for _, c := range ring.Sub(f, product) {
					if !v.Kills(space.Numerator(c)) || v.KillsAny(r.Poles(space)) {
						t.Fatalf("the blocks of %v do not have its eigenvalues", a)
					}
				}
				covered += v.Degree()
			}
		}
		for _, p := range space.Factors(space.Numerator(ring.Resultant(f, ring.Diff(f)))) {
			covered -= p.Degree("a")
		}
		if covered != 0 {
			t.Errorf("the special cases of %v are not the zeros of its discriminant", a)
		}
	})
}
