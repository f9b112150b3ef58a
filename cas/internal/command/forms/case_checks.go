package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

func (s *splitting) verify(cases []*splitCase) {
	regions := make([]verify.Region, len(cases))
	for i, sc := range cases {
		regions[i] = sc.where()
	}
	verify.Partition(s.space, s.domain(), regions)
	for i, sc := range cases {
		s.c.Meter().Report("verifying the cases", i, len(cases))
		sc.verifyResult()
	}
}

func (sc *splitCase) where() verify.Region {
	return sc.region(sc.vanishing(), sc.conditions(sc.Case.Nonzero))
}

// verifyResult checks that the formula is defined throughout the case. It substitutes it on each
// component, with the transformations of the case, and on every special set within the case that the
// splitting came upon, with transformations found there.
func (sc *splitCase) verifyResult() {
	region := sc.where()
	closure := region.Closure(sc.space)
	if len(closure.Cut(sc.Result.Poles(sc.space)...).Off(region.Nonzero)) > 0 {
		work.Fail("a denominator of the result vanishes within its case")
	}
	for _, v := range closure {
		var matrices []*matrix.Poly
		for _, t := range sc.transformed().matrices {
			matrices = append(matrices, t.Map(v.Field(), v.At))
		}
		sc.substitute(v, sc.factored().At(v), matrices)
	}
	for _, v := range sc.solved {
		if !region.Holds(v) || slices.Contains(closure, v) {
			continue
		}
		r := sc.Result.At(v)
		var matrices []*matrix.Poly
		if find := splittable[sc.name].transformer; find != nil {
			r = r.Normal()
			matrices, _ = find(sc.input.At(v).A, r)
		}
		sc.substitute(v, r, matrices)
	}
}

// substitute checks a result and its transformations t at the generic point of a variety.
func (s *splitting) substitute(v *variety.Variety, r *parametric.Result, t []*matrix.Poly) {
	check := verify.Forms(func(residual field.Poly) string { return s.c.Brief(s.polyOut(field.Map(residual, v.Lift))) })
	in := s.input.At(v)
	switch a := in.A.Coeff(0); s.name {
	case "rank":
		check.Rank(a, r.Rank)
	case "kernel", "linsolve":
		check.Kernel(a, r.Kernel)
		check.Solution(a, in.B, r.X)
	case "inverse":
		check.Solution(a, matrix.Identity(a.K, a.Rows), r.X)
	case "hermite":
		check.Hermite(in.A, r.Form, t[0])
	case "smith":
		check.Smith(in.A, t[0], t[1], t[2], r.Invariants)
	case "triangular_smith":
		check.TriangularSmith(in.A, t[0], t[1], t[2], r.Invariants)
	case "frobenius":
		check.Frobenius(a, canonical.Companions(a.K, r.Invariants), t[0].Coeff(0), r.Invariants)
	case "jordan":
		polys := make([]field.Poly, len(r.Families))
		for i, family := range r.Families {
			top, root := field.Root(a.K, family.Poly)
			inRoot := verify.Forms(func(residual field.Poly) string {
				return check(field.Coordinates(a.K, top, residual[0]))
			})
			inRoot.JordanChains(a.Embed(top), chainsOver(top, t[i]), root, family.Sizes)
			polys[i] = field.PolysOver(a.K).Pow(family.Poly, family.Multiplicity())
		}
		check.Spectrum(a, polys)
	}
}
