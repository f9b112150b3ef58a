package inequality

import (
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

var meter = work.NewMeter(work.DefaultLimits())

// sum makes a polynomial of coefficients, each followed by a monomial whose variables are letters.
func sum(terms ...any) *poly.Poly {
	total := poly.Const(number.Rat{})
	for i := 0; i < len(terms); i += 2 {
		term := poly.Const(number.Int(terms[i].(int)))
		for _, v := range terms[i+1].(string) {
			term = poly.Mul(meter, term, poly.Var(string(v)))
		}
		total = poly.Add(total, term)
	}
	return total
}

func TestKnownSigns(t *testing.T) {
	positive := func(terms ...any) Condition { return Condition{sum(terms...), Positive} }
	chain := []Condition{positive(1, "a", -1, "b"), positive(1, "b", -1, "c"), positive(1, "c")}
	for _, c := range []struct {
		p     *poly.Poly
		given []Condition
		want  Signs
	}{
		{sum(1, "xxxx", -1, "x", 1, ""), nil, Positive},
		{sum(1, "xxxx", -1, "xxyy", 1, "yyyy", 1, ""), nil, Positive},
		{sum(1, "xxxxyy", 1, "xxyyyy", -3, "xxyy", 1, ""), nil, Nonnegative}, // Motzkin's
		{sum(1, "xxxxyy", 1, "xxyyyy", -3, "xxyy", 2, ""), nil, Positive},
		{sum(1, "xxyy", -2, "xy", 1, "", 1, "xx"), nil, Positive}, // its infimum is 0
		{sum(1, "aa", -2, "ab", 1, "bb", 4, "cc"), nil, Nonnegative},
		{sum(1, "aa", -2, "ab", 1, "bb", 4, "cc"), []Condition{{sum(1, "c"), Nonzero}}, Positive},
		{sum(1, "aa", -2, "ab", 1, "bb", 4, "cc"), []Condition{{sum(1, "a", -1, "b"), Nonzero}}, Positive},
		{sum(1, "xxxx", -1, "xyyy", 1, "yyyy"), []Condition{{sum(1, "y"), Nonzero}}, Positive},
		{sum(2, "a", -1, "b", -1, "c"), chain, Positive},
		{sum(1, "a", -2, "b"), chain, Any},
		{sum(1, "aaa", -1, "bcc", 1, "ppqq", 1, "rrss"), chain, Positive},
		{sum(1, "", -1, "ab"), []Condition{positive(1, "a"), positive(1, "", -1, "a"), positive(1, "", -1, "b")},
			Positive},
		{sum(1, "a", -2, ""), []Condition{positive(1, "a"), positive(1, "aa", -4, "")}, Positive},
		{sum(1, "a", -2, ""), []Condition{positive(1, "a"), {sum(1, "aa", -4, ""), Nonnegative}}, Nonnegative},
		{sum(1, "aa", -2, ""), []Condition{positive(1, "aa", -1, "")}, Any},
		{sum(1, "a"), []Condition{positive(1, "ab")}, Nonzero},
		{sum(1, "a", 1, "b"), []Condition{{sum(1, "a"), Nonnegative}, {sum(1, "b"), Nonnegative}}, Nonnegative},
		{sum(1, "a"), []Condition{{sum(1, "aaa", -1, "aa"), Nonnegative}}, Nonnegative}, // 0 is isolated
	} {
		if got := SignsOf(meter, c.p, c.given); got != c.want {
			t.Errorf("%v under %v has the signs %03b, want %03b", c.p, c.given, got, c.want)
		}
	}
}

// The conditions are built around a point, so the sign there must never be excluded. Small integers make
// zeros and boundaries common.
func TestNoSignIsLost(t *testing.T) {
	random, s := rand.New(rand.NewPCG(3, 4)), newSearch(meter)
	monomials := []string{"", "a", "b", "c", "aa", "bb", "ab", "bc", "cc", "aab"}
	draw := func() *poly.Poly {
		var terms []any
		for reach := []int{4, 4, len(monomials)}[random.IntN(3)]; len(terms) < 6; {
			terms = append(terms, random.IntN(5)-2, monomials[random.IntN(reach)])
		}
		return sum(terms...)
	}
	narrowed := 0
	for range 120 {
		point := Point{}
		for _, v := range []string{"a", "b", "c"} {
			point[v] = number.Int(random.IntN(3) - 1)
		}
		var given []Condition
		for range random.IntN(4) {
			p := draw()
			given = append(given, Condition{p, s.sign(p, point) | Of(random.IntN(3)-1)})
		}
		p := draw()
		if random.IntN(2) == 0 {
			p = poly.Add(poly.Pow(meter, p, 2), poly.Pow(meter, draw(), 2))
		}
		signs := SignsOf(meter, p, given)
		if !s.sign(p, point).Within(signs) || !Possible(meter, given) {
			t.Errorf("%v under %v has the signs %03b, which miss that at %v", p, given, signs, point)
		}
		if signs != Any {
			narrowed++
		}
	}
	if narrowed < 60 {
		t.Errorf("only %d of the answers exclude a sign", narrowed)
	}
}
