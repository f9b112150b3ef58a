//go:build !purego

package poly

// addRow is addRowPortable with the signed multiplication that Go does not offer, which halves the
// instructions. It does not check bounds.
//
//go:noescape
func addRow(sums []wide, base uint64, offsets []uint64, x int64, ys []int64)
