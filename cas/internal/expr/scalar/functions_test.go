package scalar

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// The exact value and the enclosure of an entry are written apart, so each checks the other. The
// points lie in every quadrant, and on each half of both axes, where the cuts are.
func TestEnclosuresHoldTheExactValues(t *testing.T) {
	a := New(nil)
	c, parts := ball.New(nil, 128), []Scalar{Int(-3), Frac(-1, 3), Int(0), Frac(1, 2), Int(2)}
	for _, f := range Functions() {
		for _, re := range parts {
			for _, im := range parts {
				x := a.Add(re, a.Mul(a.I(), im))
				if x.IsPlainZero() {
					continue
				}
				got, want := f.Enclose(c, a.Ball(x, 128)), a.Ball(f.Value(a, x), 128)
				if !got.Overlaps(want) || !want.IsZero() && got.Accuracy() < 100 {
					t.Errorf("%s(%s) is enclosed by %v, but is %v", f.Name, a.Brief(x), got, want)
				}
				if im.IsPlainZero() && want.IsReal() && !got.IsReal() {
					t.Errorf("%s(%s) is real, but is enclosed by %v", f.Name, a.Brief(x), got)
				}
			}
		}
	}
}
