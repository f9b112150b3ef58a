package render

import (
	"slices"
	"strings"
	"testing"
)

func longSeries(terms int) Node {
	parts := make([]Node, terms)
	for i := range parts {
		parts[i] = Product(Number("-22/7"), Power(x, Int(i)))
	}
	return Sum(append(parts, Call("O", Power(x, Int(terms))))...)
}

func square(side int, entry Node) [][]Node {
	return slices.Repeat([][]Node{slices.Repeat([]Node{entry}, side)}, side)
}

func TestElideKeepsWhatFits(t *testing.T) {
	for _, n := range []Node{longSeries(100), Matrix(square(30, Int(1))), Matrix(square(8, longSeries(4))), Number(strings.Repeat("7", 900))} {
		if short, cut := Elide(n); cut || Plain(short) != Plain(n) {
			t.Errorf("cut %.60s", Plain(n))
		}
	}
}

func TestElide(t *testing.T) {
	for _, c := range []struct {
		n    Node
		want string
	}{
		{longSeries(5000), " terms>> + O(x^5000)"},
		{Number("1" + strings.Repeat("0", 5000)), "0<<4961 digits>>0"},
		{Matrix(square(300, Number("1/3"))), "1/3, <<...>>, 1/3], [<<291 rows>>, <<...>>"},
		{Matrix(square(6, longSeries(300))), " terms>> + O(x^300)]]"},
		{List(slices.Repeat([]Node{x}, 1e5)...), " items>>, x]"},
		{List(slices.Repeat([]Node{longSeries(300)}, 300)...), " items>>"},
		{Table([]string{"a"}, slices.Repeat([][]Node{{longSeries(9)}}, 500)), " rows>>"},
		{Provided(Record([]string{"s", "t"}, []Node{longSeries(900), k}), Relation(a, "!=", b)), "O(x^900), t: k}  # for a != b"},
	} {
		before := Plain(c.n)
		short, cut := Elide(c.n)
		if got := Plain(short); !cut || !strings.Contains(got, c.want) || len(got) > 12000 {
			t.Errorf("want %q in at most 12000 bytes, got %d: %.500s", c.want, len(got), got)
		}
		if Plain(c.n) != before {
			t.Errorf("Elide changed its argument")
		}
	}
}
