package interp

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

// Integers leave the word for the general arithmetic exactly where they would overflow.
func TestArithmeticAtTheEdgeOfAWord(t *testing.T) {
	in := New(work.NewMeter(work.DefaultLimits()))
	check := func(code string, want fmt.Stringer) {
		var got string
		err := in.Run(&syntax.Source{Text: "print(" + code + ")"}, func(out Output) { got = out.Plain })
		if err != nil || got != want.String() {
			t.Errorf("%s is %s (%v), want %v", code, got, err, want)
		}
	}
	var edges []*big.Int
	for _, n := range []int64{0, 1, 2, 3, 3037000499, 3037000500, 1 << 62, 1<<63 - 1} {
		edges = append(edges, big.NewInt(n), big.NewInt(-n))
	}
	for _, a := range edges {
		for _, b := range edges {
			check(fmt.Sprintf("(%v) + (%v)", a, b), new(big.Int).Add(a, b))
			check(fmt.Sprintf("(%v) - (%v)", a, b), new(big.Int).Sub(a, b))
			check(fmt.Sprintf("(%v)*(%v)", a, b), new(big.Int).Mul(a, b))
			if b.Sign() > 0 {
				check(fmt.Sprintf("mod(%v, %v)", a, b), new(big.Int).Mod(a, b))
				check(fmt.Sprintf("(%v)/%v*%[2]v", a, b), a)
			}
		}
		for _, n := range []int64{0, 1, 2, 39, 40, 62, 63, 64} {
			check(fmt.Sprintf("(%v)^%d", a, n), new(big.Int).Exp(a, big.NewInt(n), nil))
		}
	}
}
