package reach

import (
	"errors"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	polyfactor "github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrDegenerate is the failure when the perturbation couples a subspace to another state of one of its levels.
var ErrDegenerate = errors.New("degenerate states are coupled")

// A resolventKey names a class, or the splitting of one.
type resolventKey struct {
	class int32
	split *splitting
}

func (s *Subspace) keyOf(block int) resolventKey {
	return resolventKey{s.classOf[block], s.pieces[block].splitting}
}

// outside returns the matrix of a block on the complement of the subspace.
func (s *Subspace) outside(key resolventKey) dense {
	if key.split != nil {
		return key.split.inner
	}
	return s.block(key.class)
}

// gap returns what vanishes where a part shares an eigenvalue with the rest of a block.
func (s *Subspace) gap(p *part, key resolventKey) scalar.Scalar {
	a := s.outside(key)
	switch {
	case a == nil:
		return scalar.Int(1)
	case len(a) == 1 && len(p.sample) == 1:
		return s.alg.Sub(p.sample[0][0], a[0][0])
	}
	frame := s.alg.Frame(slices.Concat(slices.Concat(a, p.sample)...)...)
	return frame.Out(frame.InRows(a).Eval(frame.InRows(p.sample).Charpoly()).Det())
}

// resolvents returns the Gⱼ for which, in a block, X is the sum of Gⱼ W B₀ʲ over the powers of a part.
func (s *Subspace) resolvents(p *part, block int) []dense {
	key := s.keyOf(block)
	weights, known := p.resolvents[key]
	a := s.outside(key)
	if known || a == nil {
		return weights
	}
	gap := s.gap(p, key)
	if s.alg.IsZero(gap) {
		work.FailAs(ErrDegenerate, "the states are degenerate at order 0 with a level of state %d, which is not among "+
			"them, and the perturbation couples the two. Include every state of that level", s.blocks.States(block)[0]+1)
	}
	if len(a) == 1 && len(p.sample) == 1 && key.split == nil {
		weights = []dense{{{s.alg.Inv(gap)}}}
	} else {
		held := slices.Concat(a, p.sample)
		if key.split != nil {
			held = slices.Concat(held, key.split.rest, key.split.restDual)
		}
		frame := s.alg.Frame(slices.Concat(held...)...)
		weights = seq.Map(matrix.NewSylvester(frame.InRows(a), frame.InRows(p.sample)).Weights(), func(g *matrix.Matrix) dense {
			if key.split != nil {
				g = frame.InRows(key.split.rest).Mul(g).Mul(frame.InRows(key.split.restDual))
			}
			return frame.OutRows(g.Neg())
		})
	}
	if !s.alg.IsConstant(gap) {
		s.met = append(s.met, gap)
	}
	p.resolvents[key] = weights
	return weights
}

func (s *Subspace) ownBlocks() []int { return slices.Sorted(maps.Keys(s.pieces)) }

// degenerateBlocks returns those of the subspace, and the others that have one of its levels.
func (s *Subspace) degenerateBlocks() (blocks []int) {
	holds := map[int32]bool{}
	for _, lv := range s.Levels {
		s.holders(lv.Value, func(k int32, _ int) { holds[k] = true })
	}
	for b, k := range s.classOf {
		if holds[k] {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// Everywhere is the radius of all the states that are coupled to a subspace at any order.
const Everywhere = far

// Gaps returns the differences in energy that have symbols, between the subspace and the states within so many
// steps of it.
func (s *Subspace) Gaps(radius int) (gaps []scalar.Scalar) {
	if !slices.ContainsFunc(s.starts, func(x scalar.Scalar) bool { return !s.alg.IsConstant(x) }) {
		return nil
	}
	seen := map[resolventKey]bool{}
	for b, d := range s.distances(s.byColumns(), s.ownBlocks(), radius) {
		if key := s.keyOf(b); d != far && !seen[key] {
			seen[key] = true
			gaps = append(gaps, seq.Map(s.parts, func(p *part) scalar.Scalar { return s.gap(p, key) })...)
		}
	}
	return gaps
}

// GapsIn returns the factors of the gaps that some results divide by. Another may vanish: they are continuous there.
func (s *Subspace) GapsIn(results []scalar.Scalar) []scalar.Scalar {
	if s.met == nil {
		return nil
	}
	below := map[string]bool{}
	for _, x := range results {
		_, powers := x.View()
		for _, f := range powers {
			below[f.Base.Key()] = true
		}
	}
	return slices.DeleteFunc(s.alg.Aside().Provisos(s.met...), func(f scalar.Scalar) bool {
		// A gap with a radical is in a denominator by its norm.
		_, powers := s.alg.Aside().Inv(f).View()
		return !slices.ContainsFunc(powers, func(p polyfactor.Power) bool { return below[p.Base.Key()] })
	})
}
