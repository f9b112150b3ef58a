package verify

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

type scalarRing struct{ *scalar.Algebra }

func (scalarRing) Key(x scalar.Scalar) any     { return x.Identity() }
func (scalarRing) IsZero(x scalar.Scalar) bool { return x.IsPlainZero() }
func (scalarRing) Zero() scalar.Scalar         { return scalar.Scalar{} }

// The lower level of [[0, g], [g, 1]] is -g², with the vector [1, -g].
func TestSparseChecksRejectWrongClaims(t *testing.T) {
	a := scalar.New(work.NewMeter(work.DefaultLimits()))
	entries := sparse.NewScatter[scalar.Scalar](scalarRing{a}, 2, 2)
	entries.Put(0, 1, a.Symbol("g"))
	entries.Put(1, 0, a.Symbol("g"))
	entries.Put(1, 1, scalar.Int(1))
	check := Place{Alg: a, Symbol: "g"}.SparseExactly(entries.Matrix(), 1, 3)
	halves := func(c0, c1, c2 int) []scalar.Scalar {
		return []scalar.Scalar{scalar.Frac(c0, 2), scalar.Frac(c1, 2), scalar.Frac(c2, 2)}
	}
	column := func(x, y []scalar.Scalar) Rows[scalar.Scalar] { return Rows[scalar.Scalar]{0: {0: x}, 1: {0: y}} }
	level, first, unit := halves(0, 0, -2), column(halves(2, 0, 0), halves(0, -2, 0)), column(halves(2, 0, -1),
		halves(0, -2, 0))
	values, effective := [][]scalar.Scalar{level}, Rows[scalar.Scalar]{0: {0: level}}
	far, one := scalar.Int(5), column(halves(2, 0, -2), halves(0, -2, 0))
	for name, claim := range map[string]struct {
		holds bool
		check func()
	}{
		"the pair":            {true, func() { check.Pairs(values, first, nil) }},
		"the unit vector":     {true, func() { check.Pairs(values, unit, a.Conj) }},
		"the place":           {true, func() { check.Chosen(values, Choice{Places: []int{0}}) }},
		"the rotation":        {true, func() { check.Rotation(effective, unit, unit.transposed(), 1) }},
		"a wrong value":       {false, func() { check.Pairs([][]scalar.Scalar{halves(0, 0, 2)}, first, nil) }},
		"a wrong vector":      {false, func() { check.Pairs(values, column(halves(2, 0, 0), halves(0, -2, 1)), nil) }},
		"a wrong scale":       {false, func() { check.Pairs(values, unit, nil) }},
		"a wrong length":      {false, func() { check.Pairs(values, first, a.Conj) }},
		"another place":       {false, func() { check.Chosen(values, Choice{Places: []int{1}}) }},
		"a far level":         {false, func() { check.Chosen(values, Choice{Near: &far}) }},
		"no inverse":          {false, func() { check.Rotation(effective, first, first.transposed(), 1) }},
		"no direct rotation":  {false, func() { check.Rotation(effective, first, one.transposed(), 1) }},
		"a wrong Hamiltonian": {false, func() { check.Rotation(Rows[scalar.Scalar]{}, unit, unit.transposed(), 1) }},
	} {
		if err := work.Catch(claim.check); (err == nil) != claim.holds {
			t.Errorf("%s: %v", name, err)
		}
	}
}
