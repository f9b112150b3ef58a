package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

// check proves the list of all the cases. Of the splitter's own, it takes only the Jordan chains, as witnesses.
func (s *splitting) check(v claim.Part, cases []*splitCase) {
	records := v.Items()
	if s.general != nil {
		s.checkGeneralPartition(records, cases)
	} else {
		verify.Partition(s.checking(), s.domain(), seq.Map(records, s.readRegion))
	}
	for i, record := range v.Exactly(len(cases)) {
		s.c.Meter().Report("verifying the cases", i, len(cases))
		cases[i].check(record)
	}
}

// Together gives some of the cases the check of a whole split, which fails if one is left out.
func (sc *splitCase) Together(list value.List) *value.Dressed {
	cases := casesIn(list)
	if cases == nil {
		return nil
	}
	return sc.checked(adapt.ShownAs(sc.c, list, func() render.Node { return sc.c.Display(list) }), cases)
}

// checked gives a list of cases its check.
func (s *splitting) checked(list *value.Dressed, cases []*splitCase) *value.Dressed {
	return claim.Dressed(s.c, list, func(v claim.Part) { s.check(v, cases) })
}

func (s *splitting) readConditions(list claim.Part) (xs []scalar.Scalar) {
	for _, item := range list.Items() {
		x := item.Scalar()
		if s.c.Alg.IsConstant(x) || slices.ContainsFunc(xs, func(y scalar.Scalar) bool { return s.c.Alg.Same(x, y) }) {
			item.Fail("is no condition on the parameters, or repeats one")
		}
		xs = append(xs, x)
	}
	return xs
}

func (s *splitting) readRegion(v claim.Part) verify.Region {
	return s.region(s.readConditions(v.Field("zero")), s.readConditions(v.Field("nonzero")))
}

// check proves the record of one case.
func (sc *splitCase) check(v claim.Part) {
	if len(sc.restriction.reals) > 0 {
		v.Field("doubtful").Is(sc.Closure.InDoubt())
	}
	if sc.general != nil {
		sc.checkGeneral(v)
	} else {
		sc.checkResult(v.Field("result"), sc.readRegion(v))
	}
}

func (sc *splitCase) checkResult(v claim.Part, region verify.Region) {
	v.ProvesProvisos()
	r := &reading{linearProblem: sc.linearProblem}
	claimed := r.read(v, func() (families []verify.Family) {
		for i, f := range sc.factored().Families {
			families = append(families, verify.Family{Poly: f.Poly, Sizes: f.Sizes,
				Chains: sc.transformed().matrices[i]})
		}
		return families
	})
	whole := verify.NewCase(sc.checking(), region, sc.show)
	part := whole.Under(sc.region(nil, r.provisos).Nonzero)
	whole.Defined("the input", sc.input.Elems())
	whole.Defined("the result", r.formula)
	whole.Prove(claimed, part)
	part.Defined("a transformation", r.transformations)
}
