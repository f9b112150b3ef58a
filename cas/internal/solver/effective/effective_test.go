package effective

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// The direct rotation is the one orthogonal U that decouples the states and has symmetric diagonal blocks.
func TestRotationIsDirect(t *testing.T) {
	fieldtest.Run(t, 6, func(t *testing.T, k field.Field, rng *rand.Rand) {
		n, prec := 2+rng.IntN(3), 1+rng.IntN(5)
		states := rng.Perm(n)[:1+rng.IntN(n)]
		rest := matrix.Complement(states, n)
		symmetric := func(a *matrix.Matrix) *matrix.Matrix { return a.Add(a.Transpose()) }
		h0 := matrix.Zero(k, n, n)
		h0.Place(states, states, symmetric(fieldtest.SmallMatrix(k, len(states), len(states), rng)))
		h0.Place(rest, rest, symmetric(fieldtest.SmallMatrix(k, len(rest), len(rest), rng)).AddScalar(field.Int(k, 40)))
		h := series.NewMatrix(k, n, n, 0, []*matrix.Matrix{h0, symmetric(fieldtest.Matrix(k, n, n, rng)),
			symmetric(fieldtest.SmallMatrix(k, n, n, rng))}, series.Exact)

		r := (&Exact{K: k}).Transform(h.Term, nil, nil, Basis[*matrix.Matrix]{}, Goal{Size: n, States: states}, prec-1)
		u := series.NewMatrix(k, n, n, 0, r.Rotation(), prec)
		got := series.NewMatrix(k, len(states), len(states), 0, r.Hamiltonian(), prec)
		rotated, corner := u.Transpose().Mul(h).Mul(u), u.Select(states, states)
		for name, residual := range map[string]*series.Matrix{
			"orthogonal": u.Transpose().Mul(u).Sub(series.Identity(k, n)),
			"decoupled":  rotated.Select(rest, states),
			"effective":  rotated.Select(states, states).Sub(got),
			"direct":     corner.Sub(corner.Transpose()),
		} {
			if !residual.IsZero() || residual.Prec < prec {
				t.Errorf("not %s: %v", name, residual)
			}
		}
	})
}
