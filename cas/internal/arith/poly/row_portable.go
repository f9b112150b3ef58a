//go:build !amd64 || purego

package poly

func addRow(sums []wide, base uint64, offsets []uint64, x int64, ys []int64) {
	addRowPortable(sums, base, offsets, x, ys)
}
