package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A spectrum is the result of eigen. The values come first, and the vectors when they are asked for,
// since they may depend on terms far beyond the order.
type spectrum struct {
	*adapt.Local
	question question
	problem  eigen.Problem
	order    number.Rat
	unit     bool
	metric   [][]scalar.Scalar // measures the length of a unit vector, unless it is nil

	// families hold the levels of the result, and others the rest, which may not be expanded.
	families, others []*eigen.Family
	levels           []*level
	// allStates has each of the levels as often as its multiplicity. picks are the indices of those in the result.
	allStates func() []state
	picks     []int
}

// A state is one place in the lists of values and vectors.
type state struct {
	level  *level
	vector []*expand.Series // nil if it is missing
}

// poseSpectrum returns a spectrum whose levels are still to be chosen.
func poseSpectrum(c *command.Call, q question, order number.Rat, unit bool, metric [][]scalar.Scalar) *spectrum {
	s := &spectrum{question: q, order: order, unit: unit, metric: metric}
	s.Local, s.problem = q.pose(c)
	s.allStates = field.Lazy(s.findStates)
	return s
}

func newSpectrum(c *command.Call, q question, order number.Rat) *spectrum {
	unit, metric := readNormalize(c, q)
	s := poseSpectrum(c, q, order, unit, metric)
	advice := &adviser{c: c, symbolic: slices.ContainsFunc(slices.Concat(s.Rows...), func(x scalar.Scalar) bool {
		return slices.ContainsFunc(c.Alg.Symbols(x), func(name string) bool { return name != q.symbol })
	})}
	s.problem.Meeting = advice.meet
	switch {
	case c.Has("levels"):
		s.selectPlaces(adapt.Places(c, s.problem.Size))
	case c.Has("near"):
		s.selectNear(c.Scalar("near"))
	default:
		s.takeAll(s.problem.Values(s.Power(order)))
	}
	advice.finish()
	return s
}

// picked returns the items that are in the result, from a list like allStates.
func picked[T any](s *spectrum, all []T) []T {
	return seq.Map(s.picks, func(i int) T { return all[i] })
}

func (s *spectrum) states() []state { return picked(s, s.allStates()) }

// findStates finds the vectors through the order, with more terms if their normalisation costs some.
func (s *spectrum) findStates() []state {
	defer s.Call.Meter().Advise("")
	return series.Retry(s.Call.Meter(), 0, "the length of an eigenvector", func(extra int) []state {
		states := s.statesThrough(s.order.Add(number.Int(extra)))
		for i, st := range states {
			if s.unit && st.vector != nil {
				states[i].vector = seq.Map(st.vector, s.cut)
			}
		}
		return states
	})
}

func (s *spectrum) statesThrough(order number.Rat) (states []state) {
	for _, lv := range s.refine(order) {
		states = append(states, s.eigenspace(lv, order)...)
	}
	return states
}

// refine returns the eigenspaces that refine each level.
func (s *spectrum) refine(order number.Rat) (spaces []*level) {
	refined := map[*eigen.Family][]*level{}
	for i, families := range s.problem.Spaces(s.families, s.Power(order), s.others...) {
		refined[s.families[i]] = label(s.Local, families, s.order)
	}
	for _, coarse := range s.levels {
		own := slices.DeleteFunc(slices.Clone(refined[coarse.family]), func(lv *level) bool {
			return !lv.extends(s.Alg.Aside(), coarse)
		})
		if len(repeated(own)) != coarse.family.Multiplicity {
			work.FailAs(work.ErrUndecided, "cannot decide which eigenvectors belong to the eigenvalue %s", s.Call.Brief(coarse.value))
		}
		spaces = append(spaces, sortLevels(s.Alg, own)...)
	}
	return spaces
}

func (s *spectrum) eigenspace(lv *level, order number.Rat) []state {
	states, basis := slices.Repeat([]state{{level: lv}}, lv.family.Multiplicity), lv.sheet.Vectors
	for j := range basis.Cols {
		for i := range basis.Rows {
			states[j].vector = append(states[j].vector, onLevel(s.Local, lv, basis.Entry(i, j), order))
		}
		if s.unit {
			states[j].vector = s.orthonormal(states[j].vector, states[:j])
		}
	}
	return states
}

// shown returns a series, or its constant term if the matrix has no variable.
func (s *spectrum) shown(x *expand.Series) value.Value {
	if s.Symbol == adapt.OwnSymbol {
		return x.Coeff(s.Alg, number.Rat{})
	}
	return x
}

func (s *spectrum) vectors(states []state) value.Value {
	columns := asColumns(s.Call, seq.Map(states, func(st state) value.List { return value.ListOf(st.vector, s.shown) }))
	return s.Call.Itemise(columns.Value.(value.List), columns.Show, func(i int) {
		s.Call.Nonzero(s.vectorConditions(states[i])...)
	})
}

// asColumns shows each vector as a column, and an empty one as missing.
func asColumns(c *command.Call, lists []value.List) *value.Dressed {
	vectors := value.ListOf(lists, func(entries value.List) value.Value {
		return &value.Dressed{Value: entries, Show: func() render.Node {
			if len(entries) == 0 {
				return render.Alternative(render.List(), render.Text("missing"))
			}
			return render.Column(adapt.DisplayEach(c, entries)...)
		}}
	})
	return &value.Dressed{Value: vectors, Show: func() render.Node { return render.List(adapt.DisplayEach(c, vectors)...) }}
}

// places returns the places, from 1, of the states that pass a test.
func (s *spectrum) places(test func(state) bool) (places []int) {
	for i, st := range s.states() {
		if test(st) {
			places = append(places, i+1)
		}
	}
	return places
}

func (s *spectrum) branches(values []*expand.Series) value.Value {
	var branches value.List
	var families []*eigen.Family
	for i, first := range s.states() {
		f := first.level.family
		places := s.places(func(st state) bool { return st.level.family == f })
		if places[0] != i+1 {
			continue
		}
		families = append(families, f)
		branches = append(branches, value.NewRecord("branch").
			Set("value", s.shown(values[i])).Set("indices", places).Set("conjugates", f.Conjugates).
			Set("multiplicity", f.Multiplicity).Set("ramification", f.Ramification*s.Ramification).
			Lazy("values", func() value.Value {
				return value.ListOf(places, func(i int) value.Value { return s.shown(values[i-1]) })
			}).
			Lazy("vectors", func() value.Value { return s.vectors(seq.Map(places, func(i int) state { return s.states()[i-1] })) }))
	}
	return s.Call.Itemise(branches, nil, func(i int) { s.Assume(families[i].Gaps()) })
}

func (s *spectrum) record() *value.Record {
	values := picked(s, repeated(s.levels))
	r, assume := s.Call.Result(), s.valueProvisos()
	s.Call.Apportion(r, s.Call.ShareOf("values", func() {
		r.Set("values", s.Call.Itemise(value.ListOf(values, s.shown), nil, assume))
	}))
	r.Lazy("vectors", func() value.Value { return s.vectors(s.states()) })
	r.Lazy("missing", func() value.Value {
		s.assumeDefects()
		return s.places(func(st state) bool { return st.vector == nil })
	})
	r.Lazy("branches", func() value.Value { return s.branches(values) })
	offerRadii(s.Call, r, s.question, s.germs)
	r.Lazy(value.ProvisosField, func() value.Value {
		all := slices.Concat(r.Provisos, s.Conditions(provisosOf(s.families)...))
		work.Try(work.ErrUndecided, func() {
			all = append(all, slices.Concat(seq.Map(s.states(), s.vectorConditions)...)...)
		})
		return s.Alg.Provisos(all...)
	})
	return withRadii(s.Call, r, s.check)
}
