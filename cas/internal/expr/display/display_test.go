package display

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Package render knows some functions by name, for its other callers. The table must agree with it.
func TestNotationsAreTheUsualOnes(t *testing.T) {
	latex := func(n render.Node) (string, error) { return render.LaTeX(n), nil }
	writers := []func(render.Node) (string, error){latex, render.Python, render.Mathematica, render.Maple}
	for _, f := range scalar.Functions() {
		x := render.Symbol("x")
		if _, err := render.Python(render.Call(f.Name, x)); err != nil || f.Notation == (scalar.Notation{}) {
			continue
		}
		for _, write := range writers {
			got, _ := write(Call(f, x))
			if want, _ := write(render.Call(f.Name, x)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestArithmeticNeverCallsThePrinter(t *testing.T) {
	a := scalar.New(nil)
	a.SetPrinter(func(_ *scalar.Algebra, v any) string {
		t.Errorf("the printer was called on %v", v)
		return ""
	})
	cos := a.Apply("cos", a.Symbol("t"))
	x := a.Add(a.Apply("log", cos), a.Apply("atan", a.Mul(scalar.Int(-2), cos)))
	if got, want := render.Plain(Scalar(a, x)), "log(cos(t)) - atan(2*cos(t))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
