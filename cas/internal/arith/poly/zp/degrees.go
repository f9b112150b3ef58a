package zp

import "math/big"

// Degrees is the set of degrees that a factor of a polynomial in characteristic 0 might have.
// A factor stays a factor modulo every prime, so each image narrows the set (Musser 1978).
type Degrees struct {
	total    int
	possible *big.Int
}

// AnyDegree returns the set 0, ..., n.
func AnyDegree(n int) Degrees {
	one := big.NewInt(1)
	all := new(big.Int).Lsh(one, uint(n+1))
	return Degrees{n, all.Sub(all, one)}
}

// Narrow keeps the degrees of the divisors of an image with these factors.
func (d Degrees) Narrow(image []Block) Degrees {
	sums := big.NewInt(1)
	var shifted big.Int
	for _, b := range image {
		for range b.Count() {
			sums.Or(sums, shifted.Lsh(sums, uint(b.Degree)))
		}
	}
	return Degrees{d.total, sums.And(sums, d.possible)}
}

// Allows reports whether a factor might have degree n.
func (d Degrees) Allows(n int) bool { return d.possible.Bit(n) == 1 }

// Irreducible reports whether no proper factor is possible.
func (d Degrees) Irreducible() bool {
	for n := 1; n < d.total; n++ {
		if d.Allows(n) {
			return false
		}
	}
	return true
}
