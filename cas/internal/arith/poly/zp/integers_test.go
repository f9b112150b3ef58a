package zp

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func TestIntegerTransform(t *testing.T) {
	testseed.Run(t, 100, func(t *testing.T, rng *rand.Rand) {
		// Integers of all ones make the largest places.
		allOnes, terms, left, right := rng.IntN(2) == 0, 1+rng.IntN(9), rng.IntN(8000), rng.IntN(8000)
		random := func(length int) *big.Int {
			x := new(big.Int)
			for i := range length {
				if allOnes || rng.IntN(2) == 0 {
					x.SetBit(x, i, 1)
				}
			}
			if !allOnes && rng.IntN(2) == 0 {
				x.Neg(x)
			}
			return x
		}
		transform, subtract := NewIntegerTransform(nil, terms, left+right), rng.IntN(2) == 0
		var products []Product
		var want, got big.Int
		for range terms {
			x, y := random(left), random(right)
			products = append(products, Product{transform.Forward(x), transform.Forward(y), subtract})
			want.Add(&want, x.Mul(x, y))
		}
		if subtract {
			want.Neg(&want)
		}
		if transform.Sum(&got, products); got.Cmp(&want) != 0 {
			t.Fatalf("a sum of %d products of %d by %d bits is wrong", terms, left, right)
		}
	})
}
