package reach

import (
	"errors"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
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

// A resolvent solves for a part in a block.
type resolvent struct {
	// X is the sum of weights[j]*W*B₀ʲ.
	weights []dense
	// obstacle projects on the states of the block that are degenerate with the part. It is nil if there are none.
	obstacle dense
}

func (s *Subspace) resolvent(p *part, block int) *resolvent {
	key := s.keyOf(block)
	if p.resolvents[key] != nil {
		return p.resolvents[key]
	}
	r, a, gap := &resolvent{}, s.outside(key), s.gap(p, key)
	switch {
	case a == nil:
	case len(a) > 1 || len(p.sample) > 1 || key.split != nil:
		r, gap = s.blockResolvent(p, key)
	case s.alg.IsZero(gap):
		r.obstacle = dense{{scalar.Int(1)}}
	default:
		r.weights = []dense{{{s.alg.Inv(gap)}}}
	}
	if !s.alg.IsConstant(gap) {
		s.met = append(s.met, gap)
	}
	p.resolvents[key] = r
	return r
}

// blockResolvent also returns the gap to the states that are not degenerate.
func (s *Subspace) blockResolvent(p *part, key resolventKey) (*resolvent, scalar.Scalar) {
	held := slices.Concat(s.outside(key), p.sample)
	if key.split != nil {
		held = slices.Concat(held, key.split.rest, key.split.restDual)
	}
	r, frame := &resolvent{}, s.alg.Frame(slices.Concat(held...)...)
	a, b := frame.InRows(s.outside(key)), frame.InRows(p.sample)
	right, left := matrix.Identity(a.K, a.Rows), matrix.Identity(a.K, a.Rows)
	if key.split != nil {
		right, left = frame.InRows(key.split.rest), frame.InRows(key.split.restDual)
	}
	gap := a.Eval(b.Charpoly())
	if gap.Rank() < a.Rows {
		// Fitting's lemma: a high power of a map has a kernel and an image that are complements.
		power := gap.Pow(a.Rows)
		kernel := power.Kernel()
		whole, regular := kernel, matrix.Span(kernel.Cols, a.Rows)
		if len(regular) > 0 {
			whole = matrix.Beside(kernel, power.SelectCols(power.Pivots().Cols))
		}
		inverse := whole.Inverse()
		r.obstacle = frame.OutRows(right.Mul(kernel).Mul(inverse.SelectRows(matrix.Span(0, kernel.Cols))).Mul(left))
		if len(regular) == 0 {
			return r, scalar.Int(1)
		}
		image, dual := whole.SelectCols(regular), inverse.SelectRows(regular)
		a, gap, right, left = dual.Mul(a).Mul(image), dual.Mul(gap).Mul(image), right.Mul(image), dual.Mul(left)
	}
	r.weights = seq.Map(matrix.NewSylvester(a, b).Weights(), func(g *matrix.Matrix) dense {
		return frame.OutRows(right.Mul(g).Mul(left).Neg())
	})
	return r, frame.Out(gap.Det())
}

// failAsDegenerate is for a coupling of some order to a state.
func (s *Subspace) failAsDegenerate(order, state int) {
	work.FailAs(ErrDegenerate, "the subspace is degenerate at order 0 with a level of state %d, so their coupling of "+
		"order %d cannot be removed. Include every state of that level, or ask for a lower order",
		state+1, order-s.Pole)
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
			for _, p := range s.parts {
				if gap := s.gap(p, key); !gap.IsPlainZero() {
					gaps = append(gaps, gap)
				}
			}
		}
	}
	return gaps
}

// DivisorsIn returns the factors of the denominators in some results. One that the matrix has too counts only if it is
// a gap. A gap that they do not divide by may close: they are continuous there.
func (s *Subspace) DivisorsIn(results []scalar.Scalar) (factors []scalar.Scalar) {
	a, seen := s.alg.Aside(), map[string]bool{}
	denominators := func(xs []scalar.Scalar, visit func(f *poly.Poly)) {
		for _, x := range xs {
			if _, rational := x.Rat(); !rational {
				_, below := x.View()
				for _, f := range below {
					visit(f.Base)
				}
			}
		}
	}
	denominators(s.entries, func(f *poly.Poly) { seen[f.Key()] = true })
	if len(seen) > 0 {
		denominators(seq.Map(s.met, a.Inv), func(f *poly.Poly) { delete(seen, f.Key()) })
	}
	denominators(results, func(f *poly.Poly) {
		if !seen[f.Key()] {
			seen[f.Key()], factors = true, append(factors, a.FromPoly(f))
		}
	})
	return factors
}
