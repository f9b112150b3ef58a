package spectra

import (
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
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
	if s.states != nil {
		return subspace.OfStates(len(s.rows), s.states)
	}
	return adapt.Subspace(s.asked, s.first().orthogonal(), s.hermitian(), func() scalar.Scalar { return s.target(s.first().val) })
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
