// Package spectra declares the commands on the eigenvalues of perturbed matrices.
package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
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

var EigenCommands = []command.Command{
	{
		Usage: `eigen(A: square, k: parameter, order?=2: order, at=0: point, normalize="first": string)`,
		Help: "The eigenvalues and eigenvectors of `A` as series in `k`, through the power `order`. " +
			"`.values` are repeated by multiplicity, and ascend as for small positive `k`. `.vectors[i]` belongs to `.values[i]`; " +
			"its first component of least valuation is 1, or with `normalize=\"unit\"` its length is. " +
			"`.missing` lists the places that have no vector because `A` is defective. `.branches` has a record for each family of conjugates.",
		Example: "eigen([[0, k], [k, 1]], k, order=4).values",
		Output:  "[-k^2 + k^4 + O(k^5), 1 + k^2 - k^4 + O(k^5)]",
		Run: func(c *command.Call) value.Value {
			if c.Order("order").Sign() < 0 {
				c.Blame("order", "the order must not be negative, since an eigenvector starts at the power 0")
			}
			return newSpectrum(c, c.Symbol("k"), c.Point("at"), c.Order("order")).record()
		},
	},
	{
		Usage:   `eigen(A: square, normalize="first": string)`,
		Help:    "The exact eigenvalues and eigenvectors of a matrix, with the same parts.",
		Example: "eigen([[0, 1], [2, 0]]).vectors",
		Output:  "[[1, -sqrt(2)], [1, sqrt(2)]]",
		Run: func(c *command.Call) value.Value {
			return newSpectrum(c, adapt.OwnSymbol, expand.Point{}, number.Rat{}).record()
		},
	},
}

// A spectrum is the result of eigen. The values come first, and the vectors when they are asked for,
// since they may depend on terms far beyond the order.
type spectrum struct {
	*adapt.Local
	order    number.Rat
	unit     bool
	families []*eigen.Family
	levels   []*level
	states   func() []state
}

// A state is one place in the lists of values and vectors.
type state struct {
	level  *level
	vector []*expand.Series // nil if it is missing
}

func newSpectrum(c *command.Call, symbol string, at expand.Point, order number.Rat) *spectrum {
	normalize := c.Text("normalize")
	if normalize != "first" && normalize != "unit" {
		c.Blame("normalize", `normalize must be "first" or "unit"`)
	}
	s := &spectrum{Local: adapt.Near(c, c.Matrix("A"), symbol, at), order: order, unit: normalize == "unit"}
	s.families = s.EigenProblem().Values(s.Power(order))
	s.Assume(provisosOf(s.families)...)
	s.levels, s.states = levels(s.Local, s.families, order), field.Lazy(s.findStates)
	return s
}

// findStates gives each level the eigenspaces that refine it.
func (s *spectrum) findStates() []state {
	refined := map[*eigen.Family][]*level{}
	for i, spaces := range s.EigenProblem().Spaces(s.families, s.Power(s.order)) {
		refined[s.families[i]] = levels(s.Local, spaces, s.order)
	}
	var states []state
	for _, coarse := range s.levels {
		start := len(states)
		for _, lv := range refined[coarse.family] {
			if lv.extends(s.Alg.Aside(), coarse) {
				states = append(states, s.eigenspace(lv)...)
			}
		}
		if len(states)-start != coarse.family.Multiplicity {
			work.FailAs(work.ErrUndecided, "cannot decide which eigenvectors belong to the eigenvalue %s", s.Call.Brief(coarse.value))
		}
	}
	return states
}

func (s *spectrum) eigenspace(lv *level) []state {
	states, basis := slices.Repeat([]state{{level: lv}}, lv.family.Multiplicity), lv.sheet.Vectors
	for j := range basis.Cols {
		for i := range basis.Rows {
			states[j].vector = append(states[j].vector, onLevel(s.Local, lv, basis.Entry(i, j), s.order))
		}
		if s.unit {
			states[j].vector = s.orthonormal(states[j].vector, states[:j])
		}
	}
	return states
}

// orthonormal is a step of Gram and Schmidt.
func (s *spectrum) orthonormal(v []*expand.Series, earlier []state) []*expand.Series {
	a := s.Alg
	inner := func(u, v []*expand.Series) *expand.Series {
		sum := u[0].Conj(a).Mul(a, v[0])
		for i := 1; i < len(u); i++ {
			sum = sum.Add(a, u[i].Conj(a).Mul(a, v[i]))
		}
		return sum
	}
	for _, u := range earlier {
		overlap := inner(u.vector, v)
		for i := range v {
			v[i] = v[i].Sub(a, overlap.Mul(a, u.vector[i]))
		}
	}
	factor := inner(v, v).Pow(a, scalar.Frac(-1, 2))
	return seq.Map(v, func(x *expand.Series) *expand.Series { return x.Mul(a, factor).Through(s.order) })
}

// shown returns a series, or its constant term if the matrix has no variable.
func (s *spectrum) shown(x *expand.Series) value.Value {
	if s.Symbol == adapt.OwnSymbol {
		return x.Coeff(s.Alg, number.Rat{})
	}
	return x
}

// vectors shows each vector as a column.
func (s *spectrum) vectors(states []state) value.Value {
	s.Call.Nonzero(s.vectorConditions()...)
	vectors := value.ListOf(states, func(st state) value.Value {
		entries := value.ListOf(st.vector, s.shown)
		return &value.Dressed{Value: entries, Show: func() render.Node {
			if st.vector == nil {
				return render.Alternative(render.List(), render.Text("missing"))
			}
			return render.Column(adapt.DisplayEach(s.Call, entries)...)
		}}
	})
	return &value.Dressed{Value: vectors, Show: func() render.Node { return render.List(adapt.DisplayEach(s.Call, vectors)...) }}
}

func (s *spectrum) vectorConditions() []scalar.Scalar {
	return s.Conditions(seq.Map(s.states(), func(st state) field.Provisos { return st.level.family.Provisos })...)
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
	s.Call.Nonzero(s.vectorConditions()...)
	var branches value.List
	for i, first := range s.states() {
		f := first.level.family
		places := s.places(func(st state) bool { return st.level.family == f })
		if places[0] != i+1 {
			continue
		}
		branches = append(branches, value.NewRecord("branch").
			Set("value", s.shown(values[i])).Set("indices", places).Set("conjugates", len(places)/f.Multiplicity).
			Set("multiplicity", f.Multiplicity).Set("ramification", f.Ramification*s.Ramification).
			Lazy("values", func() value.Value {
				return value.ListOf(places, func(i int) value.Value { return s.shown(values[i-1]) })
			}).
			Lazy("vectors", func() value.Value { return s.vectors(seq.Map(places, func(i int) state { return s.states()[i-1] })) }))
	}
	return branches
}

func (s *spectrum) record() *value.Record {
	values := repeated(s.levels)
	r := s.Call.Result().Set("values", value.ListOf(values, s.shown))
	r.Lazy("vectors", func() value.Value { return s.vectors(s.states()) })
	r.Lazy("missing", func() value.Value { return s.places(func(st state) bool { return st.vector == nil }) })
	r.Lazy("branches", func() value.Value { return s.branches(values) })
	r.Lazy(value.ProvisosField, func() value.Value {
		all := r.Provisos
		work.Try(work.ErrUndecided, func() { all = s.Alg.Provisos(slices.Concat(all, s.vectorConditions())...) })
		return all
	})
	r.Verify = func() { s.check(values) }
	return r
}

func (s *spectrum) check(values []*expand.Series) {
	vectors := seq.Map(s.states(), func(st state) []*expand.Series { return st.vector })
	s.Eigen(s.Rows, values, vectors)
	if !s.unit {
		return
	}
	for i, st := range s.states() {
		if i == 0 || st.level != s.states()[i-1].level {
			basis := vectors[i : i+st.level.sheet.Vectors.Cols]
			s.Orthonormal(basis, seq.MapRows(basis, func(x *expand.Series) *expand.Series { return x.Conj(s.Alg) }))
		}
	}
}
