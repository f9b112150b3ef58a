package expand

import (
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

func TestMatrix(t *testing.T) {
	a := scalar.New(nil)
	z, p, one := a.Symbol("z"), a.Symbol("p"), scalar.Int(1)
	root2 := a.Sqrt(scalar.Int(2))
	for _, test := range []struct {
		name                 string
		entries              []scalar.Scalar
		at                   Point
		kind                 Kind
		degree, ramification int // the degree is that of the field over Q or Q(p)
		parameters           bool
	}{
		{"polynomial", []scalar.Scalar{a.PowInt(z, 3), one, a.Inv(z)}, Point{}, Polynomial, 1, 1, false},
		{"at infinity", []scalar.Scalar{a.Mul(p, z), one}, Point{Infinite: true}, Polynomial, 1, 1, true},
		{"algebraic point", []scalar.Scalar{a.PowInt(z, 2), one}, Point{Value: root2}, Polynomial, 2, 1, false},
		{"fractional powers", []scalar.Scalar{a.Sqrt(z), a.PowRat(z, number.Frac(1, 3))}, Point{}, Polynomial, 1, 6, false},
		{"rational", []scalar.Scalar{a.Inv(a.Sub(a.Mul(z, z), z)), a.Inv(a.Sub(z, one)), p, z}, Point{}, Rational, 1, 1, true},
		{"real trigonometry", []scalar.Scalar{a.Apply("cos", z), a.Inv(a.Apply("sin", z)), a.Apply("exp", z)}, Point{}, Analytic, 1, 1, false},
		{"with a parameter", []scalar.Scalar{a.Apply("tan", a.Mul(p, z))}, Point{}, Analytic, 1, 1, true},
		{"late surd", []scalar.Scalar{a.Add(a.Apply("cos", z), a.Mul(root2, a.PowInt(z, 9)))}, Point{}, Analytic, 2, 1, false},
		{"late I", []scalar.Scalar{a.Add(a.Apply("cos", z), a.Mul(a.Sqrt(a.Sub(z, one)), a.PowInt(z, 9)))}, Point{}, Analytic, 2, 1, false},
		{"late root", []scalar.Scalar{a.Add(a.Apply("exp", z), a.PowRat(z, number.Frac(9, 2)))}, Point{}, Analytic, 1, 2, false},
		{"logarithms cancel", []scalar.Scalar{a.Apply("log", a.Div(a.Apply("sin", z), z))}, Point{}, Analytic, 1, 1, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			x := Matrix(a, [][]scalar.Scalar{test.entries}, "z", test.at)
			k := x.Frame.Field()
			if x.Kind != test.kind || x.Ramification != test.ramification ||
				field.RelativeDegree(field.Ground(k), k) != test.degree || field.HasParameters(k) != test.parameters {
				t.Fatalf("kind %d, ramification %d, tower of height %d over %T", x.Kind, x.Ramification, len(field.Tower(k)), field.Ground(k))
			}
			m := x.Source(12 * x.Ramification)
			for j, f := range test.entries {
				got := FromField(x.Frame, m.Entry(0, j), "z", test.at, x.Ramification).Through(number.Int(11))
				if want := Scalar(a, f, "z", test.at, number.Int(11)); !got.Equal(a, want) {
					t.Errorf("got %s, want %s", got.text(a), want.text(a))
				}
			}
			if x.Kind != Analytic {
				num, den := x.Fraction()
				if num.Prec != series.Exact || !m.Times(den).Sub(num).IsZero() || len(den.Coef) > 2 {
					t.Errorf("the fraction is (%v)/(%v)", num, den)
				}
			}
		})
	}
}

func TestMatrixRefusesLogarithms(t *testing.T) {
	a := scalar.New(nil)
	z := a.Symbol("z")
	late := a.Add(a.Apply("exp", z), a.Mul(a.PowInt(z, 9), a.Apply("log", z)))
	for _, f := range []scalar.Scalar{a.Apply("log", z), a.Inv(a.Apply("log", z)), late} {
		err := work.Catch(func() { Matrix(a, [][]scalar.Scalar{{f}}, "z", Point{}).Source(12) })
		if err == nil || !strings.Contains(err.Error(), "logarithmic singularity") {
			t.Errorf("%s: %v", a.Brief(f), err)
		}
	}
}
