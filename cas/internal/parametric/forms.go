package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/canonical"
	"github.com/laurent/laurent/cas/internal/field"
)

// Hermite gives the Form.
func Hermite(s site) *answer {
	h := canonical.Hermite(s.here().A)
	result := &Result{K: s.Field(), Form: h.Form}
	for result.Rank < h.Form.Rows && h.Form.RowDegree(result.Rank) >= 0 {
		result.Rank++
	}
	return s.answer(result, func() []doubt { return s.doubts(h.Proviso) })
}

// Smith gives the Invariants.
func Smith(s site) *answer {
	smith := canonical.Smith(s.here().A)
	return s.answer(&Result{K: s.Field(), Rank: len(smith.Invariants), Invariants: smith.Invariants}, func() []doubt { return s.doubts(smith.Proviso()) })
}

// Frobenius gives the Invariants that are not 1.
func Frobenius(s site) *answer {
	f := canonical.Frobenius(s.here().A.Coeff(0))
	return s.answer(&Result{K: s.Field(), Rank: s.whole.A.Rows - len(f.Invariants), Invariants: f.Invariants}, func() []doubt { return s.doubts(f.Proviso()) })
}

// factorUpTo is the product of the degrees of a number field and of a polynomial up to which the
// eigenvalues at a point are found at once. The sizes of the blocks do not need them.
const factorUpTo = 48

// Jordan gives the Families. Two eigenvalues that are rational in the parameters may meet within a
// case, if their blocks stay as they are. One that is a root of a higher polynomial meets no other.
func Jordan(s site) *answer {
	k := s.Field()
	j, doubts := s.jordan()
	factored := s.Dimension() > 0 || s.whole.A.Rows*field.RelativeDegree(field.Ground(k), k) <= factorUpTo
	if factored {
		j = j.Irreducible()
	}
	result := &Result{K: k, Families: j.Families, Factored: factored}
	a := s.answer(result, func() []doubt { return slices.Concat(doubts(), s.meetings(j)) })
	a.admits = func(formula *Result) ([]doubt, bool) {
		here := formula.At(s.Variety)
		return nil, here.equal(result) && rootsApart(here)
	}
	a.formulas = func(yield func(*Result) bool) {
		lifted := s.lift(result)
		formulas := []*Result{lifted}
		if s.Dimension() > 0 && len(lifted.Poles(s.space)) > 0 {
			if r, ok := s.bySubresultants(lifted); ok && s.costly() {
				formulas[0] = r // the poles of a lift lie over every singular point, and are mostly accidents
			} else if ok {
				formulas = append(formulas, r)
			}
		}
		slices.Values(formulas)(yield)
	}
	// The chains of a family serve all its roots only where it is irreducible.
	a.shares = func(formula *Result) bool {
		return formula.Factored && len(formula.At(s.Variety).Normal().Families) == len(formula.Families)
	}
	return a
}

// bySize returns for each size of a block the polynomial whose roots are the values of such blocks.
func bySize(r *Result) (products []field.Poly) {
	ring := field.PolysOver(r.K)
	for _, family := range r.Families {
		for _, size := range family.Sizes {
			for len(products) < size {
				products = append(products, ring.One())
			}
			products[size-1] = ring.Mul(products[size-1], family.Poly)
		}
	}
	return products
}

// rootsApart reports whether the roots of the families that are not linear differ from all others.
func rootsApart(r *Result) bool {
	ring := field.PolysOver(r.K)
	for i, f := range r.Families {
		if f.Poly.Degree() > 1 && ring.GCD(f.Poly, ring.Diff(f.Poly)).Degree() > 0 {
			return false
		}
		for _, g := range r.Families[:i] {
			if f.Poly.Degree()+g.Poly.Degree() > 2 && ring.GCD(f.Poly, g.Poly).Degree() > 0 {
				return false
			}
		}
	}
	return true
}
