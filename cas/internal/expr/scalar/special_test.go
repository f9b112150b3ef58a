package scalar

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// members returns the special functions, each with parameters that reach its exact values.
func members(a *Algebra) (fs []*Function) {
	for _, f := range Specials() {
		orders := []Scalar{Int(-3), Frac(-5, 2), Frac(-1, 3), Int(0), Frac(1, 2), Int(1), Int(2), Frac(7, 2), a.I()}
		switch f.Name {
		case "stieltjes":
		case HypergeometricName:
			third, half := Frac(1, 3), Frac(1, 2)
			for _, lists := range [][2][]Scalar{{}, {{third}}, {nil, {third}}, {{Int(-3), half}, {third}},
				{{half, third}, {half}}, {{half, third}, {Int(2)}}, {{third}, {Frac(-5, 2)}}} {
				fs = append(fs, a.HypergeometricMember(lists[0], lists[1]))
			}
		case "polygamma", "zeta_derivative":
			orders = []Scalar{Int(0), Int(1), Int(4)}
			fallthrough
		default:
			if f.Parameters == nil {
				fs, orders = append(fs, f), nil
			}
			for _, order := range orders {
				fs = append(fs, a.Member(f.Name, order))
			}
		}
	}
	return fs
}

// The exact values and the enclosures are written apart, so each checks the other.
func TestSpecialValuesLieInTheirEnclosures(t *testing.T) {
	a, c, rewritten := New(nil), ball.New(nil, 64), 0
	points := []Scalar{Int(-4), Int(-1), Frac(-7, 3), Frac(-1, 2), Int(0), Frac(1, 6), Frac(1, 2), Frac(3, 4), Int(1),
		Int(4), Frac(17, 6), a.Mul(Int(-2), a.I()), a.Sub(a.I(), Int(3))}
	for _, f := range members(a) {
		for _, x := range points {
			var value Scalar
			if !work.Try(work.ErrDivisionByZero, func() { value = f.Value(a, x) }) || a.Same(value, a.Atom(f, x)) {
				continue
			}
			got := f.Enclose(c, a.Ball(x, 128))
			if want := a.Ball(value, 64); got.IsFinite() && !got.Overlaps(want) {
				t.Errorf("%s(%s) is enclosed by %v, but is %v", f.key(), a.Brief(x), got, want)
			} else if got.IsFinite() {
				rewritten++
			}
		}
	}
	if rewritten < 400 {
		t.Errorf("only %d exact values were compared", rewritten)
	}
}

func TestSpecialDerivativesAreSlopes(t *testing.T) {
	a, c := New(nil), ball.New(nil, 160)
	x, h := a.Add(Frac(-2, 5), a.Mul(Frac(3, 7), a.I())), a.PowInt(Int(2), -40)
	for _, f := range members(a) {
		at := func(y Scalar) ball.Complex { return f.Enclose(c, a.Ball(y, 200)) }
		slope := c.Div(c.Sub(at(a.Add(x, h)), at(a.Sub(x, h))), a.Ball(a.Add(h, h), 200))
		claimed := a.Subs(a.Diff(f.Value(a, a.Symbol("x")), "x"), map[string]Scalar{"x": x})
		if gap := c.Sub(slope, a.Ball(claimed, 100)); !gap.Re.Below(-50) || !gap.Im.Below(-50) {
			t.Errorf("the derivative of %s is off by %v", f.key(), gap)
		}
	}
}

// Whatever recurrence or identity rewrites a sum of products, the balls of its factors must give the same.
func TestRelationsKeepTheValue(t *testing.T) {
	a, c, rng := New(nil), ball.New(nil, 96), rand.New(rand.NewPCG(17, 1))
	x, nu := a.Symbol("x"), a.Symbol("nu")
	near := func(y Scalar) Scalar { return a.Add(y, Int(rng.IntN(4)-1)) }
	pick := func(ys ...Scalar) Scalar { return ys[rng.IntN(len(ys))] }
	name := func(names ...string) string { return names[rng.IntN(len(names))] }
	argument := func() Scalar { return near(pick(x, a.Neg(x), a.Add(x, Frac(1, 2)), a.Add(x, x))) }
	families := []func() Scalar{
		func() Scalar { return a.Apply("gamma", argument()) },
		func() Scalar { return a.Apply("gamma", Frac(1+rng.IntN(11), 12)) },
		func() Scalar { return a.Apply("digamma", argument()) },
		func() Scalar { return a.ofOrder("polygamma", Int(1), argument()) },
		func() Scalar { return a.Apply(name("erf", "erfc"), pick(x, a.Neg(x))) },
		func() Scalar { return a.Apply(name("airy_ai", "airy_bi")+name("", "_prime"), x) },
		func() Scalar { return a.ofOrder(name("bessel_j", "bessel_y"), near(Int(0)), x) },
		func() Scalar { return a.ofOrder(name("bessel_j", "bessel_y"), near(pick(nu, a.Neg(nu))), x) },
		func() Scalar { return a.ofOrder(name("bessel_i", "bessel_k"), near(pick(Frac(1, 3), Frac(-1, 3))), x) },
		func() Scalar { return a.Hypergeometric([]Scalar{near(nu)}, []Scalar{near(Frac(1, 3))}, x) },
		func() Scalar {
			return a.Hypergeometric([]Scalar{near(Frac(1, 2)), near(Frac(5, 2))}, []Scalar{near(Frac(1, 3))}, x)
		},
	}
	at := map[string]ball.Complex{"x": c.Rat(Frac(3, 11).q), "nu": c.Rat(Frac(2, 7).q)}
	for i := range 6 * len(families) {
		sum, want := Scalar{}, ball.Complex{}
		for range 3 {
			y, z := families[i%len(families)](), families[i%len(families)]()
			sum = a.Add(sum, a.Mul(y, z))
			want = c.AddProduct(want, a.Enclose(y, at, 0, 96), a.Enclose(z, at, 0, 96))
		}
		for _, form := range []Scalar{sum, a.withIdentities(sum)} {
			if got := a.Enclose(form, at, 0, 128); got.Accuracy() < 30 || !got.Overlaps(want) {
				t.Errorf("%s is %v, but its parts give %v", form.key(), got, want)
			}
		}
	}
}

// Giving a function commutes with differentiating, at any arguments.
func TestGivingCommutesWithDiff(t *testing.T) {
	a := New(nil)
	x, u, v := a.Symbol("x"), a.Symbol(Slot(0, 2, false)), a.Symbol(Slot(1, 2, false))
	of := func(y, z Scalar) Scalar { return a.Atom((&Generic{"V", []int{0, 0}}).Function([]Scalar{y}), z) }
	given := map[string]Scalar{GenericSymbol("V"): a.Div(a.Mul(u, a.Mul(v, v)), a.Add(u, Int(3)))}
	f := a.Div(of(a.Mul(x, x), of(x, Int(2))), of(Int(1), x))
	known := a.Subs(f, given)
	for n := range 3 {
		f, known = a.Diff(f, "x"), a.Diff(known, "x")
		if !a.Equal(a.Subs(f, given), known) {
			t.Errorf("derivative %d differs", n+1)
		}
	}
}
