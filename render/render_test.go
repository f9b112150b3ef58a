package render

import (
	"slices"
	"strings"
	"testing"
)

var a, b, k, x = Symbol("a"), Symbol("b"), Symbol("k"), Symbol("x")

func pow(base Node, exponent string) Node { return Power(base, Number(exponent)) }

func TestForms(t *testing.T) {
	for _, c := range []struct {
		n            Node
		plain, latex string
	}{
		{Sum(), "0", "0"},
		{Product(Int(-1), x), "-x", "-x"},
		{Product(Int(-1), Neg(x), Int(1)), "x", "x"},
		{Sum(Int(1), Product(Number("-3/8"), pow(x, "2")), Call("O", pow(x, "3"))), "1 - 3*x^2/8 + O(x^3)",
			`1 - \frac{3}{8} x^{2} + O{\left(x^{3}\right)}`},
		{Product(Number("1/2"), Call("sqrt", Int(2))), "sqrt(2)/2", `\frac{\sqrt{2}}{2}`},
		{Quotient(Product(Number("2/3"), x), Product(Int(4), a)), "x/(6*a)", `\frac{x}{6 a}`},
		{Product(Quotient(Neg(a), b), pow(k, "2")), "-a/b*k^2", `-\frac{a}{b} k^{2}`},
		{Product(Quotient(Int(1), b), k), "k/b", `\frac{k}{b}`},
		{Quotient(Sum(a, b), Int(2)), "(a + b)/2", `\frac{a + b}{2}`},
		{Sum(a, Neg(Sum(b, x))), "a - (b + x)", `a - \left(b + x\right)`},
		{Sum(Int(1), Product(Int(1), Group(Sum(x, Int(-1))))), "1 + (x - 1)", `1 + \left(x - 1\right)`},
		{Product(Int(-1), pow(Int(2), "2"), Int(3), Int(5)), "-2^2*3*5", `-2^{2} \cdot 3 \cdot 5`},
		{pow(x, "-3/2"), "x^(-3/2)", "x^{-3/2}"},
		{pow(Neg(x), "2"), "(-x)^2", `\left(-x\right)^{2}`},
		{pow(pow(x, "2"), "1/3"), "(x^2)^(1/3)", `\left(x^{2}\right)^{1/3}`},
		{pow(Int(2), "1/3"), "2^(1/3)", `\sqrt[3]{2}`},
		{pow(Call("sin", x), "2"), "sin(x)^2", `\sin^{2}\left(x\right)`},
		{Call("exp", Product(Number("1/2"), I(), x)), "exp(I*x/2)", `\mathrm{e}^{\mathrm{i} x/2}`},
		{Number("-1.50e-07"), "-1.50e-07", `-1.50 \times 10^{-7}`},
		{Product(Symbol("Eg"), Symbol("Delta_so"), Symbol("λ1")), "Eg*Delta_so*λ1",
			`E_{g} \Delta_{\mathrm{so}} \lambda_{1}`},
		{pow(Symbol("y''"), "2"), "y''^2", `\left(y''\right)^{2}`},
		{Symbol("é_"), "é_", `{\text{é}{\_}}`},
		{Matrix([][]Node{{a, b}, {x, k}}), "[[a, b], [x, k]]", `\left[\begin{array}{cc}a & b \\ x & k\end{array}\right]`},
		{Provided(Quotient(Int(1), a), Relation(a, "!=", Int(0))), "1/a  # for a != 0", `\frac{1}{a} \qquad \text{for } a \neq 0`},
		{String(`$\x{"`), `"$\\x{\""`, `{\$}{\backslash}\text{x}{\{}\text{"}`},
		{Record([]string{"a_b"}, []Node{List()}), "{a_b: []}", `\begin{aligned}\text{a}{\_}\text{b: } & \left[\right]\end{aligned}`},
	} {
		if got := Plain(c.n); got != c.plain {
			t.Errorf("Plain = %s, want %s", got, c.plain)
		}
		if got := LaTeX(c.n); got != c.latex {
			t.Errorf("LaTeX(%s) = %s, want %s", c.plain, got, c.latex)
		}
	}
}

func TestLines(t *testing.T) {
	slopes := Table([]string{"slope", "length"}, [][]Node{{Number("1/2"), Int(2)}, {Int(1), Int(1)}})
	got := Lines(Provided(Record([]string{"rank", "edges"}, []Node{Int(2), slopes}), Relation(a, "!=", Int(0))))
	want := "rank: 2\nedges:\n  slope   length\n  1/2     2\n  1       1\n# for a != 0"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestOnlyNotebooksBreakSums(t *testing.T) {
	var terms []Node
	for i := range 40 {
		terms = append(terms, Power(x, Int(i)))
	}
	if s := LaTeX(Sum(terms...)); strings.Contains(s, `\\`) {
		t.Errorf("LaTeX broke %s", s)
	}
	if s := Typeset(Sum(terms...)); !strings.Contains(s, `\\ &\mkern18mu + x^`) {
		t.Errorf("Typeset did not break %s", s)
	}
}

func TestTypesetSparesKaTeXsMacros(t *testing.T) {
	s := Typeset(List(slices.Repeat([]Node{Relation(Product(Symbol("Eg"), x), "!=", Int(0))}, 400)...))
	if count := strings.Count(s, `\,`) + strings.Count(s, `\neq`); count > 200 {
		t.Errorf("%d macros", count)
	}
}

func TestWideTableBreaksItsPhrases(t *testing.T) {
	long := Relation(Symbol(strings.Repeat("a", 30)), "!=", Int(0))
	cell := Phrase(long, Text(", "), long)
	if got := Typeset(Table([]string{"when"}, [][]Node{{cell}})); strings.Contains(got, "aligned") {
		t.Errorf("a phrase that fits is broken: %s", got)
	}
	if got := Typeset(Table([]string{"when", "then"}, [][]Node{{cell, cell}})); strings.Count(got, `\begin{aligned}`) != 2 {
		t.Errorf("each cell should take two lines: %s", got)
	}
}
