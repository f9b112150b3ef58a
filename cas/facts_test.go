package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// signed makes an expression in a, b and the integer n, whose simplification depends on signs.
func (d draws) signed(depth int) string {
	if depth == 0 {
		return d.pick("a", "b", "a", "b", "(a - b)", "(b - 1)", "(a + 1)", "a*b", "(a + b)", "n", "(2*n - 1)",
			"2", "(-1)^n")
	}
	x := d.signed(depth - 1)
	if d.IntN(3) == 0 {
		return "(" + x + d.pick(" + ", " - ", "*") + d.signed(d.IntN(depth)) + ")"
	}
	return fmt.Sprintf(d.pick("abs(%s)", "abs(%s)", "sqrt((%s)^2)", "sqrt(%s)", "log(%s)", "log((%s)^2)", "exp(%s)",
		"atan(%s)", "sin(%s)", "cos(pi*n + %s)", "(%s)^2", "(%s)^-1", "(1 - %s)"), x)
}

func (d draws) facts() string {
	return d.pick("a > 0", "a < 0", "a >= 1", "-1 < a < 0", "a > b", "a^2 < 1", "a*b > 0") + " and " +
		d.pick("b > 0", "0 < b < 1", "b < 0", "b > 2", "b != 0") + " and " + d.pick("n > 0", "n >= 0", "n < 0", "n != 0")
}

func (d draws) point() (values string) {
	number := func() string { return d.pick("-3", "-1", "-1/2", "-1/3", "0", "1/4", "1/2", "1", "2", "5/2", "7") }
	return fmt.Sprintf("a=%s, b=%s, n=%d", number(), number(), d.IntN(7)-3)
}

// agreeAt evaluates two texts with numbers for the symbols, so that no fact or sign has a say.
func agreeAt(judge *Workspace, values, x, y string) (agree, defined bool) {
	out := run(judge, "", strings.ReplaceAll(values, ",", ";")+
		fmt.Sprintf("; abs(approx(%s, 30) - approx(%s, 30)) < 10^-12*(1 + abs(approx(%[1]s, 30)))", x, y))
	return out == "true", out == "true" || out == "false"
}

func TestWhatFactsSettleIsTrue(t *testing.T) {
	d := draws{rand.New(rand.NewPCG(13, 1))}
	judge, counts := New(), map[string]int{}
	for range 15 * *problems {
		w, facts, f := New(), d.facts(), d.signed(1+d.IntN(2))
		if out := run(w, "", "integer(n); assume("+facts+"); v = "+f); out != "" {
			counts["refused"]++
			continue
		}
		// The claims are what was settled with no proviso left to show.
		var claims []string
		for _, op := range []string{">", ">=", "<", "<="} {
			if run(w, "", "v "+op+" 0") == "true" {
				claims = append(claims, f+" "+op+" 0")
			}
		}
		if run(w, "", "provisos(inverse([[v]]))") == "[]" {
			claims = append(claims, f+" != 0")
		}
		simplified := run(w, "", "v")
		run(w, "", "clear(a, b, n)")
		for range 12 {
			values := d.point()
			if _, defined := agreeAt(judge, values, f, "0"); !defined {
				continue
			}
			numbers := strings.ReplaceAll(values, ",", ";") + "; "
			if run(judge, "", numbers+facts) != "true" {
				// Once the facts are forgotten, a value that breaks them gets the true result.
				got := run(w, "", "subs(v, "+values+")")
				if agree, defined := agreeAt(judge, values, f, got); !defined {
					counts["not evaluated"]++
				} else if !agree {
					t.Errorf("%s under %s is %s at %s", f, facts, got, values)
				}
				counts["outside"]++
				continue
			}
			agree, defined := agreeAt(judge, values, f, simplified)
			if defined && !agree && !strings.Contains(simplified, "#") {
				t.Errorf("%s under %s is %s, which is wrong at %s", f, facts, simplified, values)
			}
			for _, claim := range claims {
				counts["claims"]++
				if out := run(judge, "", numbers+claim); out == "false" || strings.Contains(out, "not real") {
					t.Errorf("%s was settled by %s, but at %s: %s", claim, facts, values, out)
				}
			}
		}
	}
	t.Log(counts)
	if counts["claims"] < 50 || counts["outside"] < 250 || counts["refused"] > *problems ||
		counts["not evaluated"] > counts["outside"]/50 {
		t.Errorf("too few were checked: %v", counts)
	}
}
