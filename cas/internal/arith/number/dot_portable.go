//go:build !amd64 || purego

package number

func dotWide(a, b []int64) (hi, lo uint64) { return dotWidePortable(a, b) }
