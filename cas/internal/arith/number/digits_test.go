package number

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func TestDotWideAgreesWithItsPortableTwin(t *testing.T) {
	testseed.Run(t, 200, func(t *testing.T, rng *rand.Rand) {
		a, b := make([]int64, rng.IntN(9)), make([]int64, 9)
		for i := range a {
			a[i], b[i] = int64(rng.Uint64())>>rng.IntN(64), int64(rng.Uint64())
		}
		hi, lo := dotWide(a, b)
		if h, l := dotWidePortable(a, b); h != hi || l != lo {
			t.Errorf("%v . %v is %x %x, want %x %x", a, b, hi, lo, h, l)
		}
	})
}
