package render

import "testing"

func TestCallCarriesItsNotation(t *testing.T) {
	bessel := Notation{LaTeX: `J_{@}\left(@\right)`, Python: "besselj", Mathematica: "BesselJ[@, @]"}
	n := bessel.Call("bessel_j", Int(2), x)
	python, _ := Python(n)
	mathematica, _ := Mathematica(n)
	for _, c := range [][2]string{
		{Plain(n), "bessel_j(2, x)"}, {LaTeX(n), `J_{2}\left(x\right)`},
		{python, "besselj(2, x)"}, {mathematica, "BesselJ[2, x]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if got, err := Maple(n); err == nil {
		t.Errorf("a function with no spelling in Maple was exported as %s", got)
	}
}
