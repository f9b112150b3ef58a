package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// equation returns the question as verify takes it.
func (q question) equation(c *command.Call, v claim.Part) verify.Eigenproblem {
	place := v.Place(verify.Place{Alg: c.Alg, Symbol: q.symbol, At: q.at})
	return verify.Eigenproblem{Place: place, A: q.a, Coeffs: q.coeffs}
}

// readChoice reads levels and near, for a problem with n eigenvalues.
func readChoice(c *command.Call, n int) (choice verify.Choice) {
	if c.Has("levels") {
		choice.Places = adapt.Places(c, n)
	}
	if c.Has("near") {
		target := c.Scalar("near")
		choice.Near = &target
	}
	return choice
}

// check proves the parts of an exact result, given the claim without its values and vectors.
func (q question) check(c *command.Call, v claim.Part, claimed verify.Spectrum, witness verify.Witness) {
	read := func(p claim.Part) *expand.Series {
		if q.symbol == adapt.OwnSymbol {
			return expand.Scalar(c.Alg, p.Scalar(), q.symbol, q.at, number.Rat{}).Through(number.Rat{})
		}
		return p.Series()
	}
	values, vectors := v.Field("values"), v.Field("vectors")
	claimed.Values = claim.List(values, read)
	claimed.Vectors = claim.List(vectors, func(p claim.Part) []*expand.Series { return claim.List(p, read) })
	claimed.Prefers = preference(v)
	levels := q.equation(c, v).Spectrum(claimed, witness)
	checkMissing(v)
	checkBranches(v, levels, claimed.Places == nil && claimed.Near == nil)

	v.Selectors("levels", "near")
	v.Invariant(func(r claim.Part) value.Value { return r.Field("values").Value() })
	v.Invariant(func(r claim.Part) value.Value {
		all := r.Field("values").Items()
		return claim.List(r.Field("missing"), func(p claim.Part) value.Value { return all[p.Int()-1].Value() })
	})
	v.Invariant(func(r claim.Part) value.Value {
		// Where more levels are equal than in general, the basis of their vectors is a new choice.
		for _, branch := range r.Field("branches").Items() {
			same := func(level *verify.Level) bool { return level.Multiplicity == branch.Field("multiplicity").Int() }
			if !slices.ContainsFunc(levels, same) {
				return nil
			}
		}
		return r.Field("vectors").Value()
	})
}

// preference tells levels that agree through the order apart by what their branches say of them.
func preference(v claim.Part) func(place int, level *verify.Level) bool {
	branchAt := map[int]claim.Part{}
	for _, branch := range v.Field("branches").Items() {
		for _, index := range branch.Field("indices").Items() {
			branchAt[index.Int()-1] = branch
		}
	}
	return func(place int, level *verify.Level) bool {
		branch, found := branchAt[place]
		return found && branch.Field("multiplicity").Int() == level.Multiplicity &&
			branch.Field("conjugates").Int() == level.Conjugates &&
			branch.Field("ramification").Int() == level.Ramification
	}
}

// checkMissing takes vectors that are proved.
func checkMissing(v claim.Part) {
	places := []int{}
	for i, vector := range v.Field("vectors").Items() {
		if len(vector.Items()) == 0 {
			places = append(places, i+1)
		}
	}
	v.Field("missing").Is(places)
}

// checkBranches takes the level of each value, and whether those are all.
func checkBranches(v claim.Part, levels []*verify.Level, whole bool) {
	values, vectors := v.Field("values").Items(), v.Field("vectors").Items()
	branches, owner := v.Field("branches"), map[*verify.Level]int{}
	var taken []int
	for b, branch := range branches.Items() {
		indices, conjugates := branch.Field("indices"), branch.Field("conjugates")
		places := claim.List(indices, func(p claim.Part) int { return p.Int() - 1 })
		if len(places) == 0 {
			indices.Fail("is empty")
		}
		distinct := 0
		for _, i := range places {
			if i < 0 || i >= len(levels) || slices.Contains(taken, i) {
				indices.Fail("has %d, which is no place of a value or is listed twice", i+1)
			}
			level := levels[i]
			if other, seen := owner[level]; !seen {
				owner[level], distinct = b, distinct+1
			} else if other != b {
				indices.Fail("has %d, whose value is in another branch too", i+1)
			}
			if slices.ContainsFunc(taken, func(j int) bool {
				return owner[levels[j]] != b && level.IsConjugate(levels[j])
			}) {
				indices.Fail("has %d, whose value has a conjugate in another branch", i+1)
			}
			taken = append(taken, i)
			branch.Field("multiplicity").Is(level.Multiplicity)
			branch.Field("ramification").Is(level.Ramification)
			conjugates.Is(level.Conjugates)
		}
		if whole || conjugates.Int() < distinct {
			conjugates.Is(distinct)
		}
		branch.Field("value").Is(values[places[0]].Value())
		branch.Field("values").Is(seq.Map(places, func(i int) value.Value { return values[i].Value() }))
		branch.Field("vectors").Is(seq.Map(places, func(i int) value.Value { return vectors[i].Value() }))
	}
	if len(taken) != len(levels) {
		branches.Fail("has %d of the %d values", len(taken), len(levels))
	}
}

func (s *spectrum) check(v claim.Part) {
	claimed := verify.Spectrum{Choice: readChoice(s.Call, s.problem.Size), Order: s.order, Unit: s.unit,
		Metric: s.metric}
	source := s
	s.question.check(s.Call, v, claimed, func(places []int, extra int) []verify.Eigenspace {
		// To show which levels were chosen may take others that start alike.
		if len(repeated(source.levels)) != len(places) {
			source = poseSpectrum(s.Call, s.question, s.order, false, nil)
			source.selectPlaces(places)
		}
		return source.witness(extra)
	})
}

// witness returns the eigenspaces of the levels, with all the terms that were found.
func (s *spectrum) witness(extra int) (spaces []verify.Eigenspace) {
	var levels []*level
	if extra == 0 {
		levels = slices.Compact(seq.Map(s.allStates(), func(st state) *level { return st.level }))
	} else {
		levels = s.refine(s.order.Add(number.Int(extra)))
	}
	for _, lv := range levels {
		e := s.Ramification * lv.sheet.Ramification
		spaces = append(spaces, verify.Eigenspace{
			Value:        expand.FromField(lv.frame, lv.sheet.Value, s.Symbol, s.At, e),
			Multiplicity: lv.family.Multiplicity,
			Vectors:      expand.FromMatrix(lv.frame, lv.sheet.Vectors.Transpose(), s.Symbol, s.At, e),
			Root:         verify.Root{Base: s.Expansion, Value: lv.sheet.Value, Ramification: lv.sheet.Ramification},
		})
	}
	return spaces
}
