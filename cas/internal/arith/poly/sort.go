package poly

import "math/bits"

// fallingOrder numbers the monomials from 1 and sorts them, in the space of a and b.
// It is a radix sort on the bytes in which they differ.
func fallingOrder(monomials []uint64, words int, a, b []entry) []entry {
	for i := range a {
		a[i].number = uint64(i + 1)
	}
	for w := words - 1; w >= 0; w-- {
		var varying uint64
		for i := range a {
			a[i].key = ^monomials[int(a[i].number-1)*words+w]
			varying |= a[i].key ^ a[0].key
		}
		if len(a) <= 48 {
			insertionSort(a)
			continue
		}
		for varying != 0 {
			pollIfLong(len(a))
			shift := bits.TrailingZeros64(varying)
			varying &^= 0xff << shift
			sortByByte(b, a, uint(shift))
			a, b = b, a
		}
	}
	return a
}

func insertionSort(a []entry) {
	for i, e := range a {
		for ; i > 0 && a[i-1].key > e.key; i-- {
			a[i] = a[i-1]
		}
		a[i] = e
	}
}

func sortByByte(dst, src []entry, shift uint) {
	var starts [256]int
	for _, e := range src {
		starts[byte(e.key>>(shift&63))]++
	}
	total := 0
	for i, count := range &starts {
		starts[i], total = total, total+count
	}
	for _, e := range src {
		at := &starts[byte(e.key>>(shift&63))]
		dst[*at] = e
		*at++
	}
}
