package poly

import "math/bits"

// fallingOrder numbers the monomials from 1 and sorts them, in the space of a and b.
// It is a radix sort on the bytes in which they differ. Afterwards the keys tell only which first words are equal.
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
		varying = squeeze(a, varying)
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

// squeeze drops the bits in which no keys differ, if that saves passes, and returns those that then vary. Low powers of
// many variables are a few bits in each field.
func squeeze(a []entry, varying uint64) uint64 {
	type run struct{ mask, by uint64 }
	runs, length, passes := make([]run, 0, 32), 0, 0
	for rest := varying; rest != 0; passes++ {
		rest &^= 0xff << bits.TrailingZeros64(rest)
	}
	for rest := varying; rest != 0; {
		from := bits.TrailingZeros64(rest)
		width := bits.TrailingZeros64(^(rest >> from))
		mask := (uint64(1)<<width - 1) << from
		runs, length, rest = append(runs, run{mask, uint64(from - length)}), length+width, rest&^mask
	}
	if (length+7)/8+1 >= passes {
		return varying
	}
	for i := range a {
		var key uint64
		for _, r := range runs {
			key |= a[i].key & r.mask >> (r.by & 63)
		}
		a[i].key = key
	}
	return 1<<length - 1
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
