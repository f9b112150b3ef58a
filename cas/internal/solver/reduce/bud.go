package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Bud is a branch under similarity whose last step, the splitting off of its block, waits until it is needed.
type Bud struct {
	// Outline has the field, the size and the Shift of the branch. Its A is right only through the power that
	// was asked for, and it may have no T.
	Outline *Block
	Block   func() *Block
}

// Bud returns a block that is already split off as a bud.
func (b *Block) Bud() Bud { return Bud{b, func() *Block { return b }} }

// Buds is Branches through a power of x, for a caller that may want only some of them. The terms at that
// power are the roots of an edge's polynomial, so they are known without any splitting.
func (b *Block) Buds(power number.Rat) []Bud {
	if b.Size == 1 {
		return []Bud{b.Bud()}
	}
	goal := Through(power)
	b, edge := b.shiftScalars(goal).Lead(goal)
	if edge == nil {
		return []Bud{b.Bud()}
	}
	var buds []Bud
	for _, family := range edge.Families() {
		buds = append(buds, edge.bud(family))
	}
	if size := b.Size - edge.Length(); size > 0 {
		buds = append(buds, Bud{b.outline(size), field.Lazy(edge.Remainder)})
	}
	if edge.Slope.Div(number.Int(b.Ramification)).Equal(power) {
		return buds
	}
	return slices.Concat(seq.Map(buds, func(bud Bud) []Bud { return bud.Block().Buds(power) })...)
}

// outline returns a block of some size with the Shift of b, and nothing more.
func (b *Block) outline(size int) *Block {
	next := *b
	next.Size, next.A, next.T = size, series.ZeroMatrix(b.K, size, size, series.Exact).Source(), nil
	return &next
}
