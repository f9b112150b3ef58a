package canonical

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func checker(k field.Field) verify.Forms { return field.PolysOver(k).String }

// largest keeps the problems small over the costly fields.
func largest(k field.Field) int {
	if field.HasParameters(k) {
		return 3
	}
	return 5
}

// unimodular returns a product of elementary matrices of the given degree.
func unimodular(k field.Field, n, degree int, rng *rand.Rand) *matrix.Poly {
	u := identity(k, n)
	for range 2 * n {
		if i, j := rng.IntN(n), rng.IntN(n); i != j {
			step := identity(k, n)
			step.Set(i, j, field.PolysOver(k).Monomial(field.Int(k, rng.IntN(5)-2), rng.IntN(degree+1)))
			u = step.Mul(u)
		}
	}
	return u
}

// plantedInvariants returns n monic polynomials, each dividing the next, with repeated factors.
func plantedInvariants(k field.Field, n int, rng *rand.Rand) (invariants []field.Poly) {
	ring := field.PolysOver(k)
	factors := []field.Poly{ring.One(), ring.Linear(k.One()), ring.Linear(fieldtest.Elem(k, rng)), ring.New(field.Int(k, 3), k.Zero(), k.One())}
	for f := ring.One(); len(invariants) < n; {
		f = ring.Mul(f, factors[rng.IntN(len(factors))])
		invariants = append(invariants, f)
	}
	return invariants
}

func checkEquivalences(a *matrix.Poly) *SmithForm {
	h, s := Hermite(a), Smith(a)
	checker(a.K).Hermite(a, h.Form, h.U())
	d, t := s.Diagonal(), s.Triangular()
	checker(a.K).Smith(a, d.Form, d.U(), d.V(), s.Invariants)
	checker(a.K).TriangularSmith(a, t.Form, t.U(), t.V(), s.Invariants)
	return s
}

func TestSmithFindsPlantedInvariants(t *testing.T) {
	fieldtest.Run(t, 12, func(t *testing.T, k field.Field, rng *rand.Rand) {
		m, n := 1+rng.IntN(largest(k)), 1+rng.IntN(largest(k))
		want := plantedInvariants(k, max(0, min(m, n)-rng.IntN(2)), rng)
		a := unimodular(k, m, 1, rng).Mul(matrix.DiagonalPoly(k, m, n, want)).Mul(unimodular(k, n, 1, rng))
		if got := checkEquivalences(a).Invariants; !slices.EqualFunc(got, want, field.PolysOver(k).Equal) {
			t.Errorf("invariants %v, want %v", got, want)
		}
		if !Hermite(unimodular(k, m, 1, rng).Mul(a)).Form.Equal(Hermite(a).Form) {
			t.Error("row-equivalent matrices have different Hermite forms")
		}
	})
}

func TestFormsOfSparseMatrices(t *testing.T) {
	k := field.NewRationals(nil)
	testseed.Run(t, 150, func(_ *testing.T, rng *rand.Rand) {
		checkEquivalences(matrix.NewPoly(k, 1+rng.IntN(5), 1+rng.IntN(5), func(int, int) field.Poly {
			return field.PolysOver(k).New(fieldtest.SmallMatrix(k, 1, rng.IntN(2)*rng.IntN(4), rng).Data...)
		}))
	})
}

func TestSimilarityFormsFindPlantedInvariants(t *testing.T) {
	givesUp := testseed.Tally(t, 25)
	fieldtest.Run(t, 10, func(t *testing.T, k field.Field, rng *rand.Rand) {
		want := slices.DeleteFunc(plantedInvariants(k, 1+rng.IntN(largest(k)/2+1), rng), func(f field.Poly) bool { return f.Degree() == 0 })
		if givesUp(len(want) == 0) {
			return
		}
		form := Companions(k, want)
		hide := unimodular(k, form.Rows, 0, rng).Coeff(0)
		a := hide.Mul(form).Mul(hide.Inverse())
		if got := Invariants(a); !slices.EqualFunc(got, want, field.PolysOver(k).Equal) {
			t.Errorf("invariants %v, want %v", got, want)
		}
		checker(k).Frobenius(a, form, Frobenius(a).T(), want)
		columns := 0
		for _, family := range Jordan(a).Irreducible().Families {
			top, root := field.Root(k, family.Poly)
			checker(top).JordanChains(a.Embed(top), Chains(a, family, top, root), root, family.Sizes)
			columns += family.Poly.Degree() * family.Multiplicity()
		}
		if columns != a.Rows {
			t.Errorf("%d columns in a Jordan basis of size %d", columns, a.Rows)
		}
	})
}

func TestSolve(t *testing.T) {
	fieldtest.Run(t, 15, func(_ *testing.T, k field.Field, rng *rand.Rand) {
		m, inner, n := 1+rng.IntN(4), 1+rng.IntN(3), 1+rng.IntN(4)
		a := fieldtest.Matrix(k, m, inner, rng).Mul(fieldtest.SmallMatrix(k, inner, n, rng))
		for _, b := range []*matrix.Matrix{fieldtest.SmallMatrix(k, m, 1, rng), a.Mul(fieldtest.SmallMatrix(k, n, 2, rng))} {
			s := Solve(a, b)
			checker(k).Solution(a, b, s.X)
			checker(k).Kernel(a, s.Kernel)
			checker(k).Rank(a, s.Rank)
		}
	})
}

func TestChecksRejectWrongResults(t *testing.T) {
	k := field.NewRationals(nil)
	check, x, one := checker(k), field.PolysOver(k).Linear(k.Zero()), identity(k, 2)
	scaled, wide := matrix.DiagonalPoly(k, 2, 2, []field.Poly{x, x}), matrix.FromInts(k, []int{1, 0, 0}, []int{0, 1, 0}).Poly()
	shear, unit := matrix.FromInts(k, []int{1, 1}, []int{0, 1}), matrix.Identity(k, 2)
	for name, wrong := range map[string]func(){
		"residual":              func() { check.Hermite(scaled, one, one) },
		"not reduced":           func() { check.Hermite(shear.Poly(), shear.Poly(), one) },
		"not unimodular":        func() { check.Smith(one, scaled, scaled, one, []field.Poly{x, x}) },
		"wide, not unimodular":  func() { check.Hermite(wide, scaled.Mul(wide), scaled) },
		"no chain":              func() { check.JordanChains(shear, unit, k.One(), []int{1, 1}) },
		"singular basis":        func() { check.JordanChains(unit, matrix.FromInts(k, []int{1, 1}, []int{1, 1}), k.One(), []int{1, 1}) },
		"incomplete kernel":     func() { check.Kernel(matrix.Zero(k, 2, 2), unit.SelectCols([]int{0})) },
		"overlooked solution":   func() { check.Solution(shear, unit, nil) },
		"invariants not nested": func() { check.Frobenius(unit, unit, unit, []field.Poly{x, field.PolysOver(k).Linear(k.One())}) },
	} {
		if work.Catch(wrong) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
