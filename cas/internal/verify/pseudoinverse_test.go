package verify

import (
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Each claim is wrong in one way, and the check must name it.
func TestWrongPseudoinversesAreRefused(t *testing.T) {
	a := scalar.New(nil)
	k, two, zero := a.Symbol("k"), scalar.Int(2), scalar.Scalar{}
	place := Place{Alg: a, Symbol: "k"}
	through := func(order int, xs ...scalar.Scalar) []*expand.Series {
		return seq.Map(xs, func(x scalar.Scalar) *expand.Series {
			return expand.Scalar(a, x, "k", expand.Point{}, number.Int(order))
		})
	}
	// The column [k, k] has the pseudo-inverse [1, 1]/(2*k). [1/k, 0] is another left inverse.
	column, half := [][]scalar.Scalar{{k}, {k}}, a.Inv(a.Mul(two, k))
	local := func(short, longer []*expand.Series) func() {
		return func() {
			place.Pseudoinverse(column, []number.Rat{number.Int(1)}, [][]*expand.Series{short}, [][]*expand.Series{longer})
		}
	}
	for want, claim := range map[string]func(){
		"A*X*A - A":      func() { Penrose(a, column, [][]scalar.Scalar{{half, zero}}) },
		"A*X - dagger":   func() { Penrose(a, column, [][]scalar.Scalar{{a.Inv(k), zero}}) },
		"F*X - dagger":   local(through(1, a.Inv(k), zero), through(1, a.Inv(k), zero)),
		"error in the":   local(through(1, a.Add(half, k), half), through(1, half, half)),
		"not be checked": local(through(3, half, half), through(1, half, half)),
	} {
		if err := work.Catch(claim); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a failure with %q", err, want)
		}
	}
}
