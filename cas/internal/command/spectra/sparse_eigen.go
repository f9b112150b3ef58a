package spectra

import (
	"errors"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/reach"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A sparseSpectrum is a few levels of a sparse matrix. Their subspaces at order 0 are reduced to small matrices of
// series, and the dense solver takes the direct sum of those.
type sparseSpectrum struct {
	c     *command.Call
	m     scalarRows
	h     *reach.Hamiltonian
	order number.Rat
	last  int // the whole part of the order
	unit  bool

	// chosen are the levels at order 0 that hold the result. For levels=, places are those asked for, from 0.
	chosen []reach.Level
	ties   []reach.Tie
	places []int
	spaces []*reach.Subspace
}

// mostForDense is the size up to which the dense solver settles what the sparse one cannot.
const mostForDense = 256

// sparseEigen is eigen for a few levels of a sparse matrix. It reports false for any other call.
func sparseEigen(c *command.Call, symbol string, at expand.Point, order number.Rat) (value.Value, bool) {
	m, ok := readSparse(c, "A")
	if !ok {
		return nil, false
	}
	if !c.Has("levels") && !c.Has("near") {
		requireFillable(c, m.Rows, "is for a few levels. Choose them with levels= or near=")
		return nil, false
	}
	if i := slices.IndexFunc(denseOptions, c.Has); i >= 0 {
		requireFillable(c, m.Rows, "does not take %s=", denseOptions[i])
		return nil, false
	}
	if c.Has("digits") {
		adapt.RequireNumbers(c, "A", [][]scalar.Scalar{m.Table}, symbol)
		adapt.RequireNumber(c, "at", at)
	}
	s := &sparseSpectrum{c: c, m: m, order: order}
	s.last, _ = order.Floor().Int()
	s.unit, _ = readNormalize(c, question{})
	if s.h, ok = splitSparse(c, m, symbol, at, nil); !ok {
		return nil, false
	}
	s.choose()
	if c.Has("digits") {
		return s.approximate()
	}
	return s.record(), true
}

var denseOptions = []string{"overlap", "var", "tolerance"}

func (s *sparseSpectrum) choose() {
	if s.c.Has("near") {
		if s.c.Has("digits") {
			adapt.RequireNumber(s.c, "near", expand.Point{Value: s.c.Scalar("near")})
		}
		if s.c.Alg.Depends(s.c.Scalar("near"), s.h.Symbol) {
			s.c.Blame("near", "near= is compared with the values at the point, so it must not depend on %s", s.h.Symbol)
		}
		if s.h.Pole == 0 {
			s.chosen = nearestLevels(s.c, s.h, s.c.Scalar("near"))
		} else { // a level with a pole is near nothing
			s.chosen, _ = s.h.Nearest(scalar.Scalar{})
		}
		if len(s.chosen) == 0 || s.h.Pole > 0 && !s.c.Alg.IsZero(s.chosen[0].Value) {
			s.c.Blame("near", "every eigenvalue has a pole at the point, so none starts near a number. Choose "+
				"with levels=")
		}
		return
	}
	s.places = adapt.Places(s.c, s.h.Size)
	s.ties = s.h.AtPlaces(s.places)
	for _, t := range s.ties {
		s.chosen = append(s.chosen, t.Levels...)
	}
}

// spaceOf returns the subspace that has a level, or nil.
func (s *sparseSpectrum) spaceOf(start scalar.Scalar) *reach.Subspace {
	for _, space := range s.spaces {
		if slices.ContainsFunc(space.Levels, func(lv reach.Level) bool {
			return s.c.Alg.Aside().Equal(lv.Value, start)
		}) {
			return space
		}
	}
	return nil
}

func (s *sparseSpectrum) spaceOfLevel(lv *level) *reach.Subspace {
	return s.spaceOf(lv.frame.Out(lv.sheet.Value.Coeff(-s.h.Pole * lv.sheet.Ramification)))
}

func (s *sparseSpectrum) findSpaces() {
	size := 0.0
	for _, lv := range s.chosen {
		if s.spaceOf(lv.Value) == nil {
			size += float64(lv.Count)
			work.Within(size*size, s.c.Meter().Limits().Entries, "entries",
				fmt.Sprintf("%g states start at these levels, and the number of entries of their matrix", size))
			s.spaces = append(s.spaces, s.h.OfLevel(lv.Value, true))
		}
	}
}

// placesAmong returns the places that were asked for, among some levels that hold them.
func (s *sparseSpectrum) placesAmong(levels []reach.Level) []int {
	return seq.Map(s.places, func(place int) int {
		t := s.ties[slices.IndexFunc(s.ties, func(t reach.Tie) bool { return place < t.First+reach.Count(t.Levels) })]
		for _, lv := range levels {
			if reach.CompareReal(s.c.Alg.Aside(), lv.Value, t.Levels[0].Value) < 0 {
				place += lv.Count
			}
		}
		return place - t.First
	})
}

func (s *sparseSpectrum) reducedPlaces() []int {
	return s.placesAmong(slices.Concat(seq.Map(s.spaces, func(x *reach.Subspace) []reach.Level { return x.Levels })...))
}

// reduced returns the direct sum of Bloch's matrices through an order, as polynomials.
func (s *sparseSpectrum) reduced(last int) question {
	a, at, size := s.c.Alg, s.h.At, 0
	for _, space := range s.spaces {
		size += space.Dimension
	}
	t, rows, first := a.PowRat(at.Base(a, s.h.Symbol), at.Oriented(number.Int(1))), linear.Zeros(size, size), 0
	for _, space := range s.spaces {
		for n, term := range reach.Reduce(space, s.h.Exactly(), last+s.h.Pole) {
			power := a.PowInt(t, n-s.h.Pole)
			term.Each(func(i, j int, ref sparse.Ref) {
				rows[first+i][first+j] = a.Add(rows[first+i][first+j], a.Mul(term.Table[ref], power))
			})
		}
		first += space.Dimension
	}
	return question{symbol: s.h.Symbol, at: at, a: rows}
}

// moreTermsError ends a solution that has read beyond the terms of the reduced matrix.
type moreTermsError struct{ prec int }

func (moreTermsError) Error() string { return "more terms are needed" }

// solve finds the levels of the reduced matrix, and does some more work on them. If that is to be guarded, the
// matrix is reduced again whenever a term of it is asked for that it has not.
func (s *sparseSpectrum) solve(guarded bool, more func(*spectrum)) (solved *spectrum) {
	guarded = guarded && !s.h.IsConstant() &&
		slices.ContainsFunc(s.spaces, func(space *reach.Subspace) bool { return space.Dimension > 1 })
	for last := s.last; ; {
		solved = poseSpectrum(s.c, s.reduced(last), s.order, false, nil)
		if known := solved.problem.A; guarded {
			solved.problem.A = func(prec int) *series.Matrix {
				if prec > last+1 {
					work.Throw(moreTermsError{prec})
				}
				return known(prec).Truncate(last + 1)
			}
		}
		advice := &adviser{c: s.c}
		solved.problem.Meeting = advice.meet
		err := work.Catch(func() {
			if s.places != nil {
				solved.selectPlaces(s.reducedPlaces())
			} else {
				solved.selectNear(s.c.Scalar("near"))
			}
			more(solved)
		})
		var short moreTermsError
		switch {
		case err == nil:
			advice.finish()
			return solved
		case !errors.As(err, &short):
			work.Throw(err)
		}
		last = short.prec - 1
	}
}

// values solves for the values alone. Those of a Hermitian matrix change no more than the matrix does, so they need
// no term beyond the order. Others may.
func (s *sparseSpectrum) values() *spectrum {
	s.findSpaces()
	return s.solve(!s.h.Hermitian, func(*spectrum) {})
}

// conditions returns what must not vanish for the subspaces to stay apart from the states within a radius.
func (s *sparseSpectrum) conditions(radius int, spaces ...*reach.Subspace) (all []scalar.Scalar) {
	for _, space := range spaces {
		all = slices.Concat(all, space.Divisors, space.Gaps(radius))
	}
	return all
}

// assumeForValue attaches the provisos of a value. A Hermitian matrix may have a level of the same energy beyond
// the reach of the order.
func (s *sparseSpectrum) assumeForValue(coarse *spectrum) func(place int) {
	levels, radius := repeatedLevels(coarse.levels), reach.Everywhere
	within := func(place int) { coarse.Assume(levels[coarse.picks[place]].family.Provisos) }
	if s.h.Hermitian || s.h.IsConstant() {
		within, radius = coarse.valueProvisos(), s.last+s.h.Pole
	}
	known := map[*reach.Subspace][]scalar.Scalar{}
	return func(place int) {
		within(place)
		if s.h.IsConstant() {
			return
		}
		space := s.spaceOfLevel(levels[coarse.picks[place]])
		if _, ok := known[space]; !ok {
			known[space] = s.c.Alg.Provisos(s.conditions(radius, space)...)
		}
		s.c.Nonzero(known[space]...)
	}
}

func repeatedLevels(levels []*level) (all []*level) {
	for _, lv := range levels {
		all = append(all, slices.Repeat([]*level{lv}, lv.family.Multiplicity)...)
	}
	return all
}

func (s *sparseSpectrum) record() *value.Record {
	c, coarse, fine := s.c, s.values(), field.Lazy(s.withVectors)
	values, assume := picked(coarse, repeated(coarse.levels)), s.assumeForValue(coarse)
	r := c.Result()
	c.Apportion(r, c.ShareOf("values", func() {
		r.Set("values",
			c.Itemise(value.ListOf(values, coarse.shown), nil, assume))
	}))
	r.Lazy("vectors", func() value.Value { return fine().vectors(fine().states()) })
	r.Lazy("missing", func() value.Value {
		if s.h.Hermitian {
			return value.List{}
		}
		fine().assumeDefects()
		fine().Assume()
		return fine().places(func(st state) bool { return st.vector == nil })
	})
	r.Lazy("branches", func() value.Value { return fine().branches(values) })
	r.Later = func() []scalar.Scalar {
		return slices.Concat(s.conditions(reach.Everywhere, s.spaces...),
			coarse.Conditions(provisosOf(coarse.families)...))
	}
	s.offerRadii(r)
	return withRadii(c, r, s.check)
}

// withVectors returns a spectrum whose states have the vectors of the whole matrix.
func (s *sparseSpectrum) withVectors() *spectrum {
	// No number of terms shows that two levels never part, and the characteristic polynomial is out of reach.
	const leastExtra = 4
	extra := max(leastExtra, s.last)
	var states []state
	fine := s.solve(true, func(solved *spectrum) {
		if !s.h.IsConstant() {
			solved.problem.Horizon = extra
		}
		states = solved.allStates()
	})
	isMultiple := func(st state) bool { return st.level.family.Multiplicity > 1 }
	if !s.h.IsConstant() && slices.ContainsFunc(picked(fine, states), isMultiple) {
		doubt := fmt.Sprintf("some of these levels agree through order %d, and the matrix is too large to prove that "+
			"they never part", s.last+extra)
		switch {
		case s.h.Size <= mostForDense:
			return newSpectrum(s.c, readQuestion(s.c, s.h.Symbol, s.h.At), s.order)
		case !s.h.Hermitian:
			work.FailAs(work.ErrUndecided, "cannot decide which vectors there are: %s. See effective for "+
				"their subspace", doubt)
		}
		s.c.Warn(doubt + ". Their vectors span the right space, but if the levels do part, only some combinations of " +
			"them are eigenvectors")
	}
	fine.Nonzero = slices.Concat(fine.Nonzero, s.c.Alg.Provisos(s.conditions(reach.Everywhere, s.spaces...)...))
	states = s.lift(fine, states)
	fine.allStates = func() []state { return states }
	return fine
}

// lift multiplies the vectors of the reduced matrix by the wave operators. That keeps their normalisation, since the
// first row in which a column of a wave operator starts is a row of the identity.
func (s *sparseSpectrum) lift(fine *spectrum, small []state) []state {
	d, states := s.h.Exactly(), slices.Clone(small)
	waves, first, size := map[*reach.Subspace]bloch.Series[scalar.Scalar]{}, map[*reach.Subspace]int{}, 0
	for _, space := range s.spaces {
		first[space], size = size, size+space.Dimension
	}
	s.c.Allow(float64(len(states)) * float64(s.h.Size))
	for from := 0; from < len(states); from += states[from].level.family.Multiplicity {
		lv := states[from].level
		space, basis, e := s.spaceOfLevel(lv), lv.sheet.Vectors, lv.sheet.Ramification
		if waves[space] == nil {
			waves[space], _ = reach.Wave(space, d, s.last)
		}
		prec := min(basis.Prec, (s.last+1)*e)
		wave, y := make(bloch.Series[scalar.Scalar], prec), make(bloch.Series[scalar.Scalar], prec)
		for n := range prec {
			y[n] = new(bloch.Matrix[scalar.Scalar])
			if n%e == 0 {
				wave[n] = waves[space][n/e]
			}
			for i := range space.Dimension {
				for j := range basis.Cols {
					if x := lv.frame.Out(basis.Coeff(n).At(first[space]+i, j)); !x.IsPlainZero() {
						y[n].Put(i, j, x)
					}
				}
			}
		}
		asSeries := func(coeffs []scalar.Scalar) *expand.Series {
			return expand.FromCoeffs(s.c.Alg, coeffs, fine.Symbol, fine.At, e, 0).Through(s.order)
		}
		own := states[from : from+basis.Cols]
		for j, vector := range denseColumns(d.Convolve(prec-1, wave, y), s.h.Size, basis.Cols, asSeries) {
			own[j].vector = vector
		}
		if s.unit {
			fine.orthonormalise(own)
		}
	}
	return states
}

// denseColumns returns the columns of a matrix of series, with an entry made of each list of coefficients.
func denseColumns[C, T any](a bloch.Series[C], rows, cols int, entry func([]C) T) [][]T {
	zero, columns := entry(make([]C, len(a))), make([][]T, cols)
	for j := range columns {
		columns[j] = slices.Repeat([]T{zero}, rows)
	}
	bloch.Entries(a, entry, func(i, j int, x T) { columns[j][i] = x })
	return columns
}

// orthonormalise is the process of Gram and Schmidt on long vectors, in the rows where some of them has a term.
func (s *spectrum) orthonormalise(states []state) {
	var rows []int
	for i := range states[0].vector {
		if slices.ContainsFunc(states, func(st state) bool { return !st.vector[i].IsZero() }) {
			rows = append(rows, i)
		}
	}
	var short []state
	for _, st := range states {
		v := s.orthonormal(seq.Map(rows, func(i int) *expand.Series { return st.vector[i] }), short)
		short = append(short, state{vector: v})
		for k, i := range rows {
			st.vector[i] = v[k].Through(s.order)
		}
	}
}
