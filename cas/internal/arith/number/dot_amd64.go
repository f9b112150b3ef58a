//go:build !purego

package number

// dotWide is dotWidePortable with the signed multiplication that Go does not offer. It does not check bounds.
//
//go:noescape
func dotWide(a, b []int64) (hi, lo uint64)
