package scalar

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// Every rewriting, and every branch taken at a cut, must keep the value where its assumptions hold.
func TestNormalFormKeepsTheValue(t *testing.T) {
	givesUp := testseed.Tally(t, 5)
	forEachFamily(t, 150, func(t *testing.T, g *formulas) {
		f := g.random(2 + g.rng.IntN(3))
		if givesUp(!g.assumptionsHold() || !f.value.IsFinite()) {
			return
		}
		g.agrees(t, "the form of", f, f.exact)
		g.agrees(t, "substitution in", f, g.a.Subs(f.exact, g.point))
	})
}

func TestEqualValuesCompareEqual(t *testing.T) {
	forEachFamily(t, 40, func(t *testing.T, g *formulas) {
		a, u, v, w := g.a, g.random(2), g.random(2), g.random(1)
		x, y, z := u.exact, v.exact, w.exact
		same := func(law string, left, right Scalar) {
			t.Helper()
			if !a.Equal(left, right) {
				t.Fatalf("%s fails for x = %s, y = %s, z = %s", law, u.text, v.text, w.text)
			}
		}
		same("(x + y)*z = x*z + y*z", a.Mul(a.Add(x, y), z), a.Add(a.Mul(x, z), a.Mul(y, z)))
		same("(x*y)*z = x*(y*z)", a.Mul(a.Mul(x, y), z), a.Mul(x, a.Mul(y, z)))
		same("x + y - x = y", a.Sub(a.Add(x, y), x), y)
		same("sqrt(x)^2 = x", a.PowInt(a.Sqrt(x), 2), x)
		same("x = re(x) + I*im(x)", a.Add(a.Re(x), a.Mul(a.I(), a.Im(x))), x)
		same("abs(x)^2 = x*conj(x)", a.PowInt(a.Abs(x), 2), a.Mul(x, a.Conj(x)))
		same("exp(x + y) = exp(x)*exp(y)", a.exp(a.Add(x, y)), a.Mul(a.exp(x), a.exp(y)))
		same("sin(2*x) = 2*sin(x)*cos(x)", a.Apply("sin", a.Add(x, x)), a.Product(Int(2), a.Apply("sin", x), a.cos(x)))
		same("x*y/y = x", a.Div(a.Mul(x, y), y), x)
		same("exp(log(x)) = x", a.exp(a.log(x)), x)
	})
}

func TestZeroTestIsSound(t *testing.T) {
	givesUp := testseed.Tally(t, 55)
	forEachFamily(t, 100, func(t *testing.T, g *formulas) {
		u, v := g.random(1+g.rng.IntN(2)), g.random(1+g.rng.IntN(2))
		if givesUp(!g.a.IsConstant(u.exact) || !g.a.IsConstant(v.exact) || !g.assumptionsHold() ||
			u.value.Accuracy() < 200 || v.value.Accuracy() < 200) {
			return
		}
		if equal := g.a.Equal(u.exact, v.exact); len(g.point) == 0 && equal != u.value.Overlaps(v.value) {
			t.Errorf("%s == %s is %v", u.text, v.text, equal)
		}
		want := g.c.Sub(u.value, v.value).Re.Sign()
		if got := g.a.Compare(g.a.Re(u.exact), g.a.Re(v.exact)); got != want {
			t.Errorf("the real parts of %s and %s compare as %d", u.text, v.text, got)
		}
	})
}

func TestDecimalsAreRoundedCorrectly(t *testing.T) {
	givesUp := testseed.Tally(t, 55)
	forEachFamily(t, 30, func(t *testing.T, g *formulas) {
		f, digits := g.random(3), 1+g.rng.IntN(60)
		if givesUp(len(g.point) > 0) {
			return
		}
		re, im := g.a.Decimals(f.exact, digits)
		for got, part := range map[*ball.Decimal]ball.Real{&re: f.value.Re, &im: f.value.Im} {
			if want, ok := part.Decimal(nil, digits); ok && got.String() != want.String() {
				t.Errorf("a part of %s rounds to %v, and should to %v", f.text, got, want)
			}
		}
	})
}

func TestDerivativeIsTheSlope(t *testing.T) {
	givesUp := testseed.Tally(t, 8)
	forEachFamily(t, 60, func(t *testing.T, g *formulas) {
		f, h := g.random(3), number.Int(2).Pow(nil, -120)
		if len(g.point) == 0 {
			return
		}
		slope, here := g.at(g.a.Diff(f.exact, "a")), g.at(f.exact)
		if givesUp(!g.assumptionsHold()) {
			return
		}
		g.point["a"] = g.a.Add(g.point["a"], FromRat(h))
		gap := g.c.Sub(g.c.Div(g.c.Sub(g.at(f.exact), here), g.c.Rat(h)), slope)
		if slope.Accuracy() > 200 && here.Re.Below(30) && here.Im.Below(30) && gap.IsFinite() && slope.Re.Below(30) && slope.Im.Below(30) && !(gap.Re.Below(-40) && gap.Im.Below(-40)) {
			t.Errorf("the derivative of %s is off by %v at a = %s", f.text, gap.Complex128(), g.a.Brief(g.point["a"]))
		}
	})
}

// Solvers see scalars only through a frame, so its field must obey the same arithmetic.
func TestFramesKeepTheArithmetic(t *testing.T) {
	givesUp := testseed.Tally(t, 5)
	forEachFamily(t, 40, func(t *testing.T, g *formulas) {
		u, v := g.random(2), g.random(2)
		want := g.combine('/', g.combine('+', u, v), v)
		if givesUp(!g.assumptionsHold()) {
			return
		}
		frame := g.a.Frame(u.exact, v.exact)
		k, x, y := frame.Field(), frame.In(u.exact), frame.In(v.exact)
		if got, want := frame.Out(frame.Derivation("a")(x)), g.a.Diff(u.exact, "a"); !g.a.Equal(got, want) {
			t.Errorf("the derivative of %s is %s in a frame", u.text, g.a.Brief(got))
		}
		g.agrees(t, "in a frame,", want, frame.Out(k.Mul(k.Add(x, y), k.Inv(y))))
	})
}
