package reduce

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// Split is the splitting lemma. It returns one block, over the same field, for each irreducible
// factor of the characteristic polynomial of the coefficient of t^val in A. That must be its first
// term, and in a differential job a pole.
func (b *Block) Split(val int) []*Block {
	var blocks []*Block
	for _, f := range b.A(val + 1).Coeff(val).Spectrum() {
		part, _ := b.splitOff(val, f)
		blocks = append(blocks, part)
	}
	return blocks
}

// splitOff returns the block that belongs to a primary factor of the leading matrix, the
// coefficient of t^val. Its basis is the identity in the rows of the states that it returns.
func (b *Block) splitOff(val int, f field.PolyPower) (*Block, []int) {
	if f.Base.Degree()*f.Exp == b.Size {
		return b, matrix.Span(0, b.Size)
	}
	basis := b.A(val + 1).Coeff(val).PrimarySpace(f)
	return b.Restrict(val, basis.Form.Transpose(), basis.Cols), basis.Cols
}

// Restrict returns the block that continues an invariant subspace of the leading matrix, the
// coefficient of t^val, with which the quotient has no eigenvalue in common. The basis of the
// subspace is the identity in the rows of the given states, and so is that of the block.
func (b *Block) Restrict(val int, basis *matrix.Matrix, states []int) *Block {
	s, next := newSubspace(b, val, basis, states), *b
	next.Size, next.groups = len(states), nil
	for _, i := range states {
		next.groups = append(next.groups, b.groups[i])
	}
	next.lastStep = &step{s, s.sylvester.Gaps(), b.lastStep}
	next.Gaps, next.Divisors = b.Gaps.Union(next.lastStep.gaps), b.Divisors.Defined(b.K, basis.Data...)
	next.A = series.Source(func(prec int) *series.Matrix { return s.expand(prec-val, &s.b).Shift(val) }).Cached()
	next.T = series.Source(func(prec int) *series.Matrix { return b.T(prec).MulLow(s.expand(prec, &s.u), prec) }).Cached()
	return &next
}
