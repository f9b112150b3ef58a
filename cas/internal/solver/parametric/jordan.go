package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
)

// factorUpTo is the product of the degrees of a number field and of a polynomial up to which the
// eigenvalues at a point are found at once. The sizes of the blocks do not need them.
const factorUpTo = 48

// Jordan gives the Families. Two eigenvalues that are rational in the parameters may meet within a
// case, if their blocks stay as they are. One that is a root of a higher polynomial meets no other.
func Jordan(s site) *answer {
	if a, ok := s.oneDoubleRoot(); ok {
		return a
	}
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

// A cyclicity is what shows that a square input has one Jordan block for each eigenvalue.
type cyclicity struct {
	charpoly field.Poly
	// proviso is nil if the input is derogatory for all values of the parameters.
	proviso *canonical.Proviso
}

func cyclicityOf(a *matrix.Matrix) cyclicity {
	invariants := canonical.Invariants(a)
	if len(invariants) > 1 {
		return cyclicity{}
	}
	proviso := canonical.InvariantsProviso(a, invariants)
	return cyclicity{invariants[0], &proviso}
}

// cyclic returns doubts such that the input has one block for each eigenvalue wherever none comes true,
// if that holds on the variety for a plain reason.
func (s site) cyclic() ([]doubt, bool) {
	if s.cyclicity().proviso == nil {
		return nil, false
	}
	doubts := site{space: s.space, Variety: s.space.Whole()}.doubts(*s.cyclicity().proviso)
	return doubts, !slices.ContainsFunc(doubts, func(d doubt) bool { return s.Kills(d.p) })
}

// jordan returns the structure on the variety, and the doubts about the sizes of its blocks.
func (s site) jordan() (*canonical.JordanStructure, func() []doubt) {
	if s.costly() {
		if doubts, ok := s.cyclic(); ok {
			return canonical.CyclicJordan(s.Field(), s.restrict(s.cyclicity().charpoly)), func() []doubt { return doubts }
		}
	}
	j := canonical.Jordan(s.here().A.Coeff(0))
	return j, func() []doubt { return s.doubts(j.Proviso) }
}

// meetings returns the doubts that eigenvalues meet which are distinct on the variety.
func (s site) meetings(j *canonical.JordanStructure) []doubt {
	if !s.costly() {
		return s.doubts(canonical.Proviso{Nonzero: slices.Concat(j.Gaps())})
	}
	r := 0
	for _, f := range j.Families {
		r += f.Poly.Degree()
	}
	return []doubt{{p: s.hankel(r)}}
}

// hankel returns the Hankel determinant of size r of the traces of the powers of the input. Where there
// are at most r distinct eigenvalues, it vanishes only if there are fewer (Hermite).
func (s site) hankel(r int) *poly.Poly {
	a := s.whole.A.Coeff(0)
	var traces []field.Elem
	for power := matrix.Identity(a.K, a.Rows); len(traces) < 2*r-1; power = power.Mul(a) {
		traces = append(traces, power.Trace())
	}
	return s.space.Numerator(matrix.New(a.K, r, r, func(i, j int) field.Elem { return traces[i+j] }).Det())
}

// writtenUpTo is the product of the degrees of a point and of a polynomial up to which its factors are
// always written in the field of the point.
const writtenUpTo = 200

// oneDoubleRoot answers at the usual exceptional points of a dense matrix, whose degree is the square of
// its size. In their field the eigenvalues would have enormous coefficients, so they are left as
// rational functions of the parameters.
func (s site) oneDoubleRoot() (*answer, bool) {
	n := s.whole.A.Rows
	if s.Dimension() > 0 || s.Degree() < 2*n || n*s.Degree() <= writtenUpTo {
		return nil, false
	}
	if _, ok := s.cyclic(); !ok || !s.Kills(s.hankel(n)) || s.Kills(s.hankel(n-1)) {
		return nil, false
	}
	k, f := s.whole.A.K, s.cyclicity().charpoly
	ring := field.PolysOver(k)
	double := subresultant(k, f, ring.Diff(f), 1)
	own := &Result{K: k, Families: []canonical.Family{{Poly: double, Sizes: []int{2}}, {Poly: ring.Quo(f, ring.Mul(double, double)), Sizes: []int{1}}}}
	a := s.answer(own.Map(s.Field(), func(field.Elem) field.Elem { return s.Field().One() }), func() []doubt { return nil })
	a.formulas = slices.Values([]*Result{own})
	a.admits = func(formula *Result) ([]doubt, bool) { return nil, formula == own }
	a.shares = func(*Result) bool { return false }
	return a, true
}
