package expand

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A function that only its entry describes is differentiated, substituted in, conjugated and expanded.
func TestAnEntryIsAllThatAFunctionNeeds(t *testing.T) {
	gauss := &scalar.Function{Name: "gauss"} // the integral of exp(-t^2) from 0
	gauss.Value = func(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar {
		if x.IsPlainZero() {
			return x
		}
		return a.Atom(gauss, x)
	}
	gauss.Derivative = func(a *scalar.Algebra, x, _ scalar.Scalar) (num, den scalar.Scalar) {
		return scalar.Int(1), a.Apply("exp", a.Mul(x, x))
	}
	gauss.Series = func(a *scalar.Algebra, s scalar.Series) scalar.Series {
		return s.Integral(gauss.Value(a, s.Constant()), s.Mul(s).Exp())
	}
	a := scalar.New(nil)
	x, ix := a.Symbol("x"), a.Mul(a.I(), a.Symbol("x"))
	f := gauss.Value(a, x)
	for what, pair := range map[string][2]scalar.Scalar{
		"derivative":   {a.Diff(gauss.Value(a, ix), "x"), a.Mul(a.I(), a.Apply("exp", a.Mul(x, x)))},
		"substitution": {a.Subs(f, map[string]scalar.Scalar{"x": ix}), gauss.Value(a, ix)},
		"conjugate":    {a.Conj(gauss.Value(a, ix)), gauss.Value(a, a.Neg(ix))},
		"fifth term":   {Scalar(a, f, "x", Point{}, number.Int(5)).Coeff(a, number.Int(5)), scalar.Frac(1, 10)},
	} {
		if !a.Same(pair[0], pair[1]) {
			t.Errorf("the %s is %s, want %s", what, a.Brief(pair[0]), a.Brief(pair[1]))
		}
	}
}
