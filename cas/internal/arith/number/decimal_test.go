package number

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestDecimalIsInLowestTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		n, places := (rng.Int64N(1<<40)-1<<39)>>rng.IntN(41)*[]int64{1, 8, 125, 1_000_000}[rng.IntN(4)], rng.IntN(30)
		want := new(big.Rat).SetFrac(big.NewInt(n), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
		q, ok := Decimal(n, places)
		if ok != want.Denom().IsInt64() || ok && (q.Num().Cmp(want.Num()) != 0 || q.Den().Cmp(want.Denom()) != 0) {
			t.Fatalf("%d/10^%d gives %v, %v", n, places, q, ok)
		}
	}
}
