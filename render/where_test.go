package render

import (
	"strconv"
	"strings"
	"testing"
)

// signedSum returns a sum of twenty symbols, with a sign.
func signedSum(stem string, sign func(Node) Node) Node {
	terms := make([]Node, 20)
	for i := range terms {
		terms[i] = sign(Symbol(stem + strconv.Itoa(i)))
	}
	return Sum(terms...)
}

func same(n Node) Node { return n }

func TestAbbreviate(t *testing.T) {
	s, minus, x := signedSum("s", same), signedSum("s", Neg), Symbol("x")
	outer := Sum(Product(x, s), Quotient(x, s))
	term, polynomial := Quotient(Call("log", s), s), Sum(Power(x, Int(5)), x)
	running := Notation{LaTeX: `\sum`}.Call("sum", term, Symbol("s0"), polynomial, x)
	for _, c := range []struct {
		node  Node
		taken []string
		want  string
	}{
		{List(s, x), nil, "[S, x]"},
		{List(s, Product(x, minus), Power(minus, Int(3)), Power(minus, Int(2)), Neg(minus)), nil,
			"[A, -x*A, -A^3, A^2, A]\nwhere A = S"},
		{Provided(Quotient(x, s), Relation(s, "!=", Int(0))), nil, "x/D  # for D != 0\nwhere D = S"},
		{List(s, s, Symbol("A_1")), []string{"B", "C7"}, "[F, F, A_1]\nwhere F = S"},
		{List(s, s), strings.Fields(roleLetters[anyPiece]), "[AA, AA]\nwhere AA = S"},
		{List(outer, outer), nil, "[A, A]\nwhere D = S\nwhere A = x*D + x/D"},
		{running, nil, "sum([log(S)/(S) for s0 in roots(x^5 + x, x)])"},
	} {
		taken := func() []string { return c.taken }
		if got := strings.ReplaceAll(Lines(Abbreviate(c.node, false, taken)), Plain(s), "S"); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestElideDropsTheNamesThatItCuts(t *testing.T) {
	var items []Node
	for i := range 2000 {
		s := signedSum("s"+strconv.Itoa(i)+"_", same)
		items = append(items, List(s, s))
	}
	node, cut := Elide(Abbreviate(List(items...), false, nil))
	value, lines, _ := strings.Cut(Lines(node), "\n")
	if want := strings.Count(value, "A") / 2; !cut || strings.Count(lines, "where ") != want {
		t.Errorf("%d names have %d lines", want, strings.Count(lines, "where "))
	}
}
