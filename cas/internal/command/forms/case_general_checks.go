package forms

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// A wholeReader reads the conditions of records, and numbers the expressions in them that are whole or not.
type wholeReader struct {
	*splitting
	expressions []scalar.Scalar
}

// newWholeReader knows the expressions whose sines may stand among the .nonzero of some cases.
func (s *splitting) newWholeReader(cases []*splitCase) *wholeReader {
	r := &wholeReader{splitting: s}
	for _, sc := range cases {
		for _, x := range formulaOf(sc.Case).fractional {
			r.place(x)
		}
	}
	return r
}

func (r *wholeReader) place(x scalar.Scalar) int {
	if i := slices.IndexFunc(r.expressions, func(y scalar.Scalar) bool { return r.c.Alg.Same(x, y) }); i >= 0 {
		return i
	}
	r.expressions = append(r.expressions, x)
	return len(r.expressions) - 1
}

func (r *wholeReader) read(v claim.Part) (region verify.WholeRegion) {
	a := r.c.Alg
	var nonzero []scalar.Scalar
	for _, x := range r.readConditions(v.Field("nonzero")) {
		if i := slices.IndexFunc(r.expressions, func(y scalar.Scalar) bool { return a.Same(x, sine(a, y)) }); i >= 0 {
			region.Fractional = append(region.Fractional, i)
		} else {
			nonzero = append(nonzero, x)
		}
	}
	region.Region = r.region(r.readConditions(v.Field("zero")), nonzero)
	region.Whole = seq.Map(r.readConditions(v.Field("integer")), r.place)
	return region
}

func (r *wholeReader) integrality(v *variety.Variety, expression int) (verify.Integrality, []*poly.Poly) {
	return r.general.integrality(r.general.checking(), v, r.expressions[expression])
}

// checkGeneralPartition proves that the records of some cases divide the domain.
func (s *splitting) checkGeneralPartition(records []claim.Part, cases []*splitCase) {
	r := s.newWholeReader(cases)
	regions := seq.Map(records, r.read)
	if r.expressions != nil {
		verify.WholePartition(s.checking(), s.domain(), regions, r.integrality)
		return
	}
	verify.Partition(s.checking(), s.domain(), seq.Map(regions, func(w verify.WholeRegion) verify.Region {
		return w.Region
	}))
}

// checkGeneral proves the result of a case at every point of its region. At the generic point of each component it
// must agree with a result that passes the solver's own check. That result holds under its provisos, and the same
// is then done on their zeros.
func (sc *splitCase) checkGeneral(v claim.Part) {
	v.ProvesProvisos()
	c, f, space := sc.c, formulaOf(sc.Case), sc.general.checking()
	reader := sc.newWholeReader([]*splitCase{sc})
	region, result := reader.read(v), v.Field("result")
	known := seq.Map(region.Fractional, func(i int) scalar.Scalar { return reader.expressions[i] })
	var claimed value.Value
	quietly(c, func() { claimed = f.essenceOf(f.posed, result.Value()) })
	try := func(point *locus.Point, check func()) {
		if !work.Try(work.ErrUndecided, check) {
			v.Unchecked("the result %s: a question about its roots or functions cannot be decided", f.describe(point))
		}
	}
	try(f.point, func() { f.prove(f.result, nil) })
	poles := space.Undefined(scalarsIn(c.Alg, claimed)...)
	seen := map[*variety.Variety]bool{}
	for left := region.Closure(space.Space); len(left) > 0; left = left[1:] {
		u := left[0]
		if seen[u] {
			continue
		}
		seen[u], left = true, append(left, region.Exceptions(u, reader.integrality).Off(region.Nonzero)...)
		if !region.Meets(u, reader.integrality) {
			continue
		}
		point := space.Point(u)
		found := f.find(space, point)
		if !maps.EqualFunc(point.Values, f.point.Values, c.Alg.Same) {
			try(point, func() { f.prove(found.result, found.provisos) })
		}
		try(point, func() {
			if !f.follows(claimed, point.Values, found.essence) {
				result.Fail("does not hold %s", f.describe(point))
			}
		})
		if f.whole == nil && !coversResonances(space, point.Values, known, differences(found.resonances)) {
			result.Fail("may lack a logarithm %s: a difference of exponents can be a whole number", f.describe(point))
		}
		doubts := slices.Concat(found.doubts, poles, withinReach(space, found.resonances))
		doubts = slices.DeleteFunc(doubts, u.Kills)
		left = append(left, variety.Set{u}.Cut(doubts...).Off(region.Nonzero)...)
	}
}

// prove runs the solver's own check. That takes the differences of exponents not to be whole, so it must not know of
// integers that make one so.
func (f *formula) prove(result value.Value, provisos []value.Proviso) {
	a := f.call.Alg
	if facts := a.Facts(); f.whole != nil && len(facts.Integers()) > 0 {
		defer a.SetFacts(facts)
		a.SetFacts(nil)
	}
	if check := partial.CheckOf(result); check != nil {
		(*check)(provisos)
	}
}
