package verify

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

func TestSpoiltApproximateInversesAreRejected(t *testing.T) {
	a := scalar.New(work.NewMeter(work.DefaultLimits()))
	c, z, place := ball.New(a.Meter(), 128), a.Symbol("z"), Place{Alg: a, Symbol: "z"}
	tiny, root := c.Rat(number.Frac(1, 1000000000)), c.Sqrt(ball.Int(2))
	entry := func(at approx.Point, prec int, coeffs ...ball.Complex) []*approx.Series {
		return []*approx.Series{approx.NewSeries("z", at, 1, -1, coeffs, prec, 15)}
	}
	// 1/(z^2 - 2) is 1/(2*sqrt(2)*t) - 1/8 + ... at sqrt(2), and pinv([[z, z]]) is [[1], [1]]/(2*z).
	pole := func(point, residue, last ball.Complex) func() {
		at := approx.Point{Number: approx.Number(c.Add(root, point), 15)}
		first, second := c.Add(c.Inv(c.Add(root, root)), residue), c.Rat(number.Frac(-1, 8))
		short, longer := entry(at, 1, first, c.Add(second, last)), entry(at, 2, first, second, c.Div(root, ball.Int(32)))
		f := [][]scalar.Scalar{{a.Sub(a.Mul(z, z), scalar.Int(2))}}
		return func() { place.InverseWithinBounds(f, [][]*approx.Series{short}, [][]*approx.Series{longer}) }
	}
	pseudoinverse := func(shift ball.Complex) func() {
		half := c.Rat(number.Frac(1, 2))
		x := [][]*approx.Series{entry(approx.Point{}, 3, c.Add(half, shift)), entry(approx.Point{}, 3, c.Sub(half, shift))}
		return func() { place.InverseWithinBounds([][]scalar.Scalar{{z, z}}, x, x) }
	}
	var none ball.Complex
	for _, check := range []func(){pole(none, none, none), pseudoinverse(none)} {
		if err := work.Catch(check); err != nil {
			t.Errorf("a true inverse was rejected: %v", err)
		}
	}
	for name, check := range map[string]func(){
		"point": pole(tiny, none, none), "residue": pole(none, tiny, none), "last term": pole(none, none, tiny),
		"right inverse that is not the shortest": pseudoinverse(tiny),
	} {
		if work.Catch(check) == nil {
			t.Errorf("a spoilt %s was accepted", name)
		}
	}
}
