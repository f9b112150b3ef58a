package limit

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Values are tested in the transcripts, and against mpmath. These are the verdicts that callers tell apart.
func TestKindsAndSigns(t *testing.T) {
	a := scalar.New(nil)
	x, inf := a.Symbol("x"), expand.Point{Infinite: true}
	exp, sin := a.Apply("exp", x), a.Apply("sin", x)
	for _, c := range []struct {
		name string
		f    scalar.Scalar
		at   expand.Point
		kind Kind
		// The signs of the limit, and of f beside the point. The latter is 0 if f has none.
		infinity, sign int
	}{
		{"-x/exp(x)", a.Neg(a.Div(x, exp)), inf, Finite, 0, -1},
		{"x - exp(x)", a.Sub(x, exp), inf, Infinite, -1, -1},
		{"x*(2 + sin(x))", a.Mul(x, a.Add(scalar.Int(2), sin)), inf, Infinite, 1, 1},
		{"I*exp(x)", a.Mul(a.I(), exp), inf, Infinite, 0, 0},
		{"x*sin(x)", a.Mul(x, sin), inf, None, 0, 0},
		{"exp(1/x)", a.Apply("exp", a.Inv(x)), expand.Point{}, None, 0, 1},
		{"1/(x*sin(x))", a.Inv(a.Mul(x, sin)), inf, Undecided, 0, 0},
	} {
		r := Of(a, c.f, "x", c.at)
		exists := c.kind == Finite || c.infinity != 0
		if r.Kind != c.kind || r.Sign != c.infinity || exists != (r.Err == nil) {
			t.Errorf("the limit of %s is %+v", c.name, r)
		}
		if sign, ok := Sign(a, c.f, "x", c.at); sign != c.sign || ok != (c.sign != 0) {
			t.Errorf("the sign of %s is %d, %t", c.name, sign, ok)
		}
		if assumed := a.TakeAssumptions(); len(assumed) > 0 {
			t.Errorf("%s left the assumption %s", c.name, a.Brief(assumed[0]))
		}
	}
}
