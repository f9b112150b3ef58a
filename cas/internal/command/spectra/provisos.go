package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/work"
)

// valueProvisos returns a function that attaches those of the value at a place of the result.
func (s *spectrum) valueProvisos() func(place int) {
	if !slices.ContainsFunc(s.families, func(f *eigen.Family) bool { return !f.Provisos.IsEmpty() }) ||
		s.isExact() && s.question.pencil == nil { // the roots of a monic polynomial are right everywhere
		return func(int) {}
	}
	if simpler := s.withoutOneWayCouplings(); simpler != nil {
		return simpler.valueProvisos()
	}
	families, hermitian := familiesByPlace(s.levels), s.isHermitian()
	return func(place int) {
		f := families[s.picks[place]]
		if !hermitian {
			s.Assume(f.Provisos)
			return
		}
		needed := f.HermitianProvisos(s.Power(s.order))
		s.Assume(needed)
		s.spare(f.Provisos.Without(needed))
	}
}

// familiesByPlace returns the family of each of the repeated levels.
func familiesByPlace(levels []*level) (families []*eigen.Family) {
	for _, lv := range levels {
		families = append(families, slices.Repeat([]*eigen.Family{lv.family}, lv.family.Multiplicity)...)
	}
	return families
}

// spare notes gaps that may close, as long as the symbols are real.
func (s *spectrum) spare(gaps field.Provisos) {
	s.Call.Tacitly(scalar.Spared, s.Frame.OutAll(gaps.In(s.Frame.Field()))...)
}

// isExact reports whether the matrix is free of the small parameter.
func (s *spectrum) isExact() bool {
	return !slices.ContainsFunc(slices.Concat(s.Rows...), func(x scalar.Scalar) bool {
		return s.Alg.Depends(x, s.Symbol)
	})
}

// isHermitian reports whether the problem is an ordinary one, and Hermitian at all values of its symbols.
func (s *spectrum) isHermitian() (hermitian bool) {
	a := s.Alg.Aside()
	if s.question.pencil != nil || a.IsComplex(s.Symbol) {
		return false
	}
	work.Try(work.ErrUndecided, func() { hermitian = a.IsReal(s.At.Value) && linear.IsHermitian(a, s.Rows) })
	return hermitian && len(a.TakeAssumptions()) == 0
}

// withoutOneWayCouplings returns the spectrum of the diagonal blocks of a block triangular matrix, or nil if
// there is nothing else. It has the same values, and no gaps between the blocks.
func (s *spectrum) withoutOneWayCouplings() *spectrum {
	n := len(s.Rows)
	if s.question.pencil != nil || len(s.others) > 0 || len(repeated(s.levels)) < n {
		return nil
	}
	rows := linear.Zeros(n, n)
	for _, states := range matrix.StrongComponents(n, func(i, j int) bool { return !s.Rows[i][j].IsPlainZero() }) {
		for _, i := range states {
			for _, j := range states {
				rows[i][j] = s.Rows[i][j]
			}
		}
	}
	if slices.EqualFunc(slices.Concat(rows...), slices.Concat(s.Rows...), s.Alg.Same) {
		return nil
	}
	q := s.question
	q.a = rows
	simpler := poseSpectrum(s.Call, q, s.order, false, nil)
	simpler.takeAll(simpler.problem.Values(simpler.Power(s.order)))
	simpler.picks = s.picks
	return simpler
}

// vectorConditions returns what must not vanish for the vector of a state to be right.
func (s *spectrum) vectorConditions(st state) []scalar.Scalar {
	return s.Conditions(st.level.family.Provisos)
}

// assumeDefects attaches the provisos under which the same vectors are missing. A Hermitian matrix lacks none.
// A level that lacks none goes on so until it meets another.
func (s *spectrum) assumeDefects() {
	if s.isHermitian() {
		for _, f := range s.families {
			s.spare(f.Provisos)
		}
		return
	}
	for _, st := range s.states() {
		if f := st.level.family; st.level.sheet.Vectors.Cols < f.Multiplicity {
			s.Assume(f.Provisos)
		} else {
			s.Assume(f.Gaps())
		}
	}
}
