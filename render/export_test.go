package render

import (
	"strings"
	"testing"
)

func TestExport(t *testing.T) {
	cubic := Sum(pow(x, "3"), Neg(x), Int(-1))
	near := func() Node { return Sum(Number("-0.66"), Product(Number("5.6e-1"), I())) }
	for _, c := range []struct {
		n                          Node
		python, mathematica, maple string
	}{
		{Sum(Number("1/2"), Product(Number("-3/4"), pow(x, "3/2"))),
			"Rational(1, 2) - 3*x**Rational(3, 2)/4", "1/2 - 3*x^(3/2)/4", "1/2 - 3*x^(3/2)/4"},
		{Product(pow(Int(2), "-2"), Int(3)), "3*Pow(2, -2)", "3*2^(-2)", "3*2^(-2)"},
		{Product(Symbol("E"), Symbol("gamma"), Symbol("D"), Symbol("k_x"), Symbol("Delta1")),
			`Symbol("E")*Symbol("gamma")*D*k_x*Delta1`, "laurent`E*\\[Gamma]*laurent`D*k$x*\\[CapitalDelta]1", "E*gamma_*D_*k_x*Delta1"},
		{List(Symbol("Pi"), Symbol("é"), Symbol("Sum"), Symbol("gamma_")),
			`[Pi, Symbol("é"), Symbol("Sum"), Symbol("gamma_")]`, "{laurent`Pi, \\:00e9, laurent`Sum, gamma$}", "[Pi_, `é_`, Sum_, gamma__]"},
		{Matrix([][]Node{{Call("sqrt", Int(2)), Call("atan", Pi())}}),
			"Matrix([[sqrt(2), atan(pi)]])", "{{Sqrt[2], ArcTan[Pi]}}", "Matrix([[sqrt(2), arctan(Pi)]])"},
		{Record([]string{"ok"}, []Node{Provided(Bool(true), Relation(a, "!=", Int(0)))}),
			`{"ok": True}  # for a != 0`, `<|"ok" -> True|> (* for a != 0 *)`, `table(["ok" = true])  # for a != 0`},
		{Order(x, x, Int(0), Int(3)), "O(x**3)", "O[x]^3", "O(x^3)"},
		{Order(x, x, Infinity(), Number("3/2")),
			"O(x**(-Rational(3, 2)), (x, oo))", "SeriesData[x, Infinity, {}, 3, 3, 2]", "O(x^(-3/2))"},
		{Root(cubic, x, 2, near),
			`sorted(Poly(x**3 - x - 1, x, extension=True).all_roots(), key=lambda root: abs(root.n(15) - (-Float("0.66") + Float("5.6e-1")*I)))[0]`,
			"First[Nearest[x /. Solve[x^3 - x - 1 == 0, x], -0.66 + 5.6*^-1*I]]", "RootOf(x^3 - x - 1, x, -0.66 + 5.6e-1*I)"},
		{String("a\"\n\\"), `"a\"\n\\"`, `"a\"\n\\"`, `"a\"\n\\"`},
	} {
		for i, write := range []func(Node) (string, error){Python, Mathematica, Maple} {
			want := []string{c.python, c.mathematica, c.maple}[i]
			if got, err := write(c.n); got != want || err != nil {
				t.Errorf("got %s, %v, want %s", got, err, want)
			}
		}
	}
}

func TestExportRefuses(t *testing.T) {
	for part, n := range map[string]Node{
		"parameters":     Root(Sum(pow(x, "5"), x, a), x, 1, nil),
		"no counterpart": Call("ode", x),
	} {
		if _, err := Python(n); err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}
