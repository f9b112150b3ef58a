// Package reduce is the recursion that perturbed eigenvalues, singular points of differential
// systems and singular perturbations have in common.
//
// The problem: given a square matrix M of series in x, find transformations T that break it into
// blocks, each a scalar series plus a matrix too small to matter. T acts by T⁻¹MT - T⁻¹δT, and the
// three jobs differ only in the derivation δ (see Action).
//
// The method: find the size of the largest eigenvalues by shearing (Lead); for each family of
// them, extend the field and ramify as little as possible (Duval 1989), split its block off by
// Sylvester equations, shift by the leading term, and recur. Every series is computed on demand,
// so a caller asks a finished block for as many terms as it wants.
//
// Sources: Jeannerod and Maillard, "Using computer algebra to diagonalize some Kane matrices";
// Sommeling, "Characteristic classes for irregular singularities"; Barkatou, Maddah and Abbas,
// "Formal solutions of singularly-perturbed linear differential systems".
package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Goal says which powers of x are too small to matter.
type Goal struct {
	order     number.Rat
	inclusive bool
}

// Through is the goal of knowing eigenvalues through x^order.
func Through(order number.Rat) Goal { return Goal{order, true} }

// Before is the goal of knowing eigenvalues up to O(x^order).
func Before(order number.Rat) Goal { return Goal{order, false} }

// Regular is the goal of a differential job, which ends at blocks without a pole.
func Regular() Goal { return Goal{} }

// Precision returns the least power of t that does not matter, where x is of the order of t^e.
func (g Goal) Precision(e int) int {
	scaled := g.order.Mul(number.Int(e))
	if g.inclusive {
		scaled = scaled.Floor().Add(number.Int(1))
	}
	n, _ := scaled.Ceil().Int()
	return n
}

// reached reports whether x^power does not matter.
func (g Goal) reached(power number.Rat) bool {
	c := power.Cmp(g.order)
	return c > 0 || c == 0 && !g.inclusive
}

// Branches breaks b into blocks, one for each family of conjugates, whose Shift is complete as far
// as the goal asks. For the goal Regular, the A of each has no pole. For similarity, the eigenvalues
// of each A do not matter, or else the block has size 1 and needs no more work.
func (b *Block) Branches(goal Goal) []*Block {
	if b.Size == 1 && b.Action.isSimilarity() {
		return []*Block{b}
	}
	b, edge := b.shiftScalars(goal).Lead(goal)
	if edge == nil {
		return []*Block{b}
	}
	families := edge.Families()
	branches := make([][]*Block, len(families)+1)
	b.K.Meter().Parallel(len(branches), func(i int) {
		if i < len(families) {
			branches[i] = edge.Follow(families[i]).Branches(goal)
		} else if rest := edge.Remainder(); rest != nil {
			branches[i] = rest.Branches(goal)
		}
	})
	return slices.Concat(branches...)
}
