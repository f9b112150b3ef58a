package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
)

// within divides some states among the sets that they belong to.
func within(states []int, sets [][]int) (parts [][]int) {
	if len(states) == 1 {
		return [][]int{states}
	}
	for _, set := range sets {
		part := slices.DeleteFunc(slices.Clone(set), func(i int) bool { return !slices.Contains(states, i) })
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// decompose parts the eigenvalues of H₀ as far as the precision goes. A Jordan block has no eigenvectors to find, so
// then it takes those of the diagonalisable part, which has the same invariant subspaces.
func (s *Separation) decompose(ar *balls, first *ball.Matrix, sets [][]int, semisimple func() *ball.Matrix,
) *ball.Decomposition {
	d, ok := first.Decompose(ar.Context, ball.Real{})
	if !ok && !s.Hermitian && !hasSimpleSpectrum(s.Exact()) {
		whole, part := semisimple(), ball.ZeroMatrix(s.Size, s.Size)
		for _, set := range sets {
			part.Place(set, set, whole.Select(set, set))
		}
		d, ok = part.Decompose(ar.Context, ball.Real{})
	}
	if !ok {
		ar.GiveUp()
	}
	return d
}

func coupledSets(a *ball.Matrix) [][]int {
	return ball.Classes(a.Rows, func(i, j int) bool { return !a.At(i, j).IsZero() || !a.At(j, i).IsZero() })
}

func (s *Separation) findSemisimple() {
	if s.semisimple == nil {
		part, minimal := s.Exact().Semisimple()
		s.semisimple, s.distinct = part, minimal.Degree()
	}
}

// certify ends the attempt unless H₀ has only so many eigenvalues, so that each cluster is one. It reports whether
// there is no Jordan block.
func (s *Separation) certify(a *Attempt, clusters int) (diagonalisable bool) {
	if _, known := s.annulled[clusters]; !known {
		exact := s.Exact()
		var holds, decided bool
		if !exact.IsDiagonal() {
			holds, decided = isAnnulledByDegree(exact, clusters)
		} else {
			holds, decided = len(exact.Spectrum()) <= clusters, true
		}
		if !decided {
			if model, ok := newModel([]*matrix.Matrix{exact}); ok {
				holds = model.proves(s.Meter, append(make([]int, clusters), 1))
			}
		}
		if s.annulled == nil {
			s.annulled = map[int]bool{}
		}
		s.annulled[clusters] = holds
	}
	if s.annulled[clusters] {
		return true
	}
	if hasSimpleSpectrum(s.Exact()) {
		a.GiveUp()
	}
	if s.findSemisimple(); s.distinct > clusters {
		a.GiveUp()
	}
	return s.semisimple.Equal(s.Exact())
}

// refine takes H₀ to the basis of its clusters. Those need a proof only if they hold states that are to be separated.
func (s *Separation) refine(ar *balls, first *ball.Matrix, g effective.Goal, semisimple func() *ball.Matrix,
) (start effective.Start[*ball.Matrix]) {
	sets, separates := coupledSets(first), g.Separates()
	d := s.decompose(ar, first, sets, semisimple)
	certified := slices.ContainsFunc(d.Clusters, func(cluster []int) bool {
		return slices.ContainsFunc(cluster, func(i int) bool {
			return slices.ContainsFunc(cluster, func(j int) bool { return i != j && separates(i, j) })
		})
	})
	scalar := certified && s.certify(ar.Attempt, len(d.Clusters))
	blocks := first
	if len(sets) < s.Size {
		start.Basis = effective.Basis[*ball.Matrix]{Right: d.Right, Left: d.Left}
		blocks = Constant(start.In(ar, first)).first(s.Size)
	}
	start.H = ball.ZeroMatrix(s.Size, s.Size)
	for k, cluster := range d.Clusters {
		parts := within(cluster, sets)
		if scalar {
			parts = seq.Map(cluster, func(i int) []int { return []int{i} })
		}
		for _, states := range parts {
			if !certified {
				k = len(start.Cells)
			}
			start.Cells = append(start.Cells, effective.Cell{States: states, Level: k})
			start.H.Place(states, states, blocks.Select(states, states))
		}
	}
	return start
}
