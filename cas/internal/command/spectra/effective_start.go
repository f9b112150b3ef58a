package spectra

import (
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
)

// The firstTerms of a separation are exact. What follows from them is found when it is asked for.
type firstTerms struct {
	*adapt.Local
	// val is the power of the first term of H, and overlap is nil if there is none.
	val        int
	h, overlap *matrix.Matrix
	// quotient is S₀⁻¹H₀, which has the levels.
	quotient func() *matrix.Matrix
	// root is S₀^(-1/2), and orthogonal is H₀ between two of those.
	root, orthogonal func() [][]scalar.Scalar
	// lengths are the eigenvalues of S₀, once the root is known.
	lengths []scalar.Scalar
}

func (s *separation) expandFirst() *firstTerms {
	l, starts := s.near(s.stack())
	n, terms := len(s.rows), l.Source(1)
	f := &firstTerms{Local: l, val: starts[0], h: layerOf(terms, 0, n).Coeff(starts[0])}
	if s.overlap == nil {
		f.quotient = func() *matrix.Matrix { return f.h }
		f.root = func() [][]scalar.Scalar { return nil }
		f.orthogonal = field.Lazy(func() [][]scalar.Scalar { return l.Frame.OutRows(f.h) })
		return f
	}
	if starts[1] < 0 {
		s.refuseOverlap()
	}
	f.overlap = layerOf(terms, 1, n).Coeff(0)
	f.quotient = field.Lazy(func() *matrix.Matrix {
		if f.overlap.Rank() < n {
			subspace.FailAsSingular()
		}
		quotient, _ := f.overlap.Solve(f.h)
		return quotient
	})
	f.root = field.Lazy(func() (root [][]scalar.Scalar) {
		root, f.lengths = subspace.InverseRoot(s.c.Alg, l.Frame.OutRows(f.overlap))
		return root
	})
	f.orthogonal = field.Lazy(func() [][]scalar.Scalar {
		h := l.Frame.OutRows(f.h)
		frame := s.c.Frame(h, f.root())
		root := frame.InRows(f.root())
		return frame.OutRows(root.Mul(frame.InRows(h)).Mul(root))
	})
	return f
}

func (s *separation) refuseOverlap() {
	s.c.Blame("overlap", "the overlap has a pole at the point. Scale the states so that their lengths stay finite")
}

// findSubspace returns the one that was asked for.
func (s *separation) findSubspace() subspace.Subspace {
	a := s.c.Alg
	if s.states != nil {
		return subspace.OfStates(len(s.rows), s.states)
	}
	if s.vectors != nil {
		return subspace.Spanned(a, s.first().orthogonal(), s.vectors, s.hermitian())
	}
	levels := subspace.Levels(a, s.first().orthogonal())
	counts := seq.Map(levels, func(lv subspace.Level) int { return lv.Count })
	if s.places != nil {
		return subspace.OfLevels(levels, effective.PickLevels(counts, s.places), s.hermitian())
	}
	values := seq.Map(levels, func(lv subspace.Level) scalar.Scalar { return lv.Value })
	nearest, decided := linear.Nearest(a.Aside(), values, s.target(s.first().val))
	if !decided {
		s.c.Blame("near", "which level starts nearest to %s depends on the symbols. "+
			"Give the exact start of a level, or choose with levels=", s.c.Brief(s.c.Scalar("near")))
	}
	return subspace.OfLevels(levels, effective.AllOf(counts, nearest), s.hermitian())
}

// arrange returns the basis that a subspace needs, which is nil if it is one of states, and the goal in that.
func (s *separation) arrange(space subspace.Subspace, frame *scalar.Frame,
) (effective.Basis[*matrix.Matrix], effective.Goal) {
	if states, ok := space.States(); ok {
		return effective.Basis[*matrix.Matrix]{}, s.goal(states, nil)
	}
	basis := space.Basis(frame)
	return basis, s.goal(matrix.Span(0, len(space.Vectors)), func(state int) string {
		return "the state " + subspace.Brief(s.c.Alg, frame.OutAll(basis.Right.Col(state)))
	})
}
