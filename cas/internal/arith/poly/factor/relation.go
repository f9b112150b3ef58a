package factor

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// relationBits bounds the length of the integers that Relation looks for.
const relationBits = 16

// RelationPrecision is the number of bits after the point that Relation needs of n numbers.
func RelationPrecision(n int) int { return relationBits*(n+1) + 96 }

// Relation guesses small integers, not all zero, whose combination of each list of n numbers vanishes. The numbers are
// given as integers, times 2 to the RelationPrecision. It returns nil if it finds none. The caller must prove it.
func Relation(m *work.Meter, lists ...[]*big.Int) []int64 {
	n := len(lists[0])
	bits, l := RelationPrecision(n), &lattice{meter: m}
	for i := range n {
		l.rows = append(l.rows, make([]int64, n+len(lists)))
		l.rows[i][i] = 1
	}
	residue := func(row []int64, list []*big.Int) *big.Int {
		var sum, term big.Int
		for i, x := range list {
			sum.Add(&sum, term.Mul(x, big.NewInt(row[i])))
		}
		return &sum
	}
	// The bits are fed in a few at a time, so that the rows stay within words.
	for hidden := bits; hidden > 64; hidden -= 12 {
		for _, row := range l.rows {
			for j, list := range lists {
				r := residue(row, list)
				if r.Rsh(r, uint(hidden)); r.BitLen() > 48 {
					return nil
				}
				row[n+j] = r.Int64()
			}
		}
		l.reduce()
		for _, row := range l.rows {
			remains := func(list []*big.Int) bool { return residue(row, list).BitLen() > 2*relationBits }
			if length(row[:n]) < 1<<relationBits && !slices.ContainsFunc(lists, remains) {
				return row[:n]
			}
		}
	}
	return nil
}
