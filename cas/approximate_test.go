package cas

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A twins is one random formula, written with approximate numbers and with the exact ones that they hold.
type twins struct{ approximate, exact string }

func (f twins) in(format string, others ...twins) twins {
	approximate, exact := []any{f.approximate}, []any{f.exact}
	for _, g := range others {
		approximate, exact = append(approximate, g.approximate), append(exact, g.exact)
	}
	return twins{fmt.Sprintf(format, approximate...), fmt.Sprintf(format, exact...)}
}

func anyWord(rng *rand.Rand, words string) string { return oneOf(rng, strings.Fields(words)...) }

// randomNumber is real, imaginary or neither, so that it often lies on a cut.
func randomNumber(rng *rand.Rand) twins {
	exact := fmt.Sprintf("(%d/%s%s)", rng.IntN(17)-8, anyWord(rng, "3 7"), anyWord(rng, "+0 +0 +0 *I +I/3"))
	if rng.IntN(4) == 0 {
		return twins{exact, exact}
	}
	return twins{fmt.Sprintf("approx(%s, %d)", exact, 4+rng.IntN(20)), exact}
}

// randomFormula has the unknown at some of its leaves.
func randomFormula(rng *rand.Rand, unknown string, depth int) twins {
	if depth == 0 {
		return randomNumber(rng).in("(%s + %s*"+unknown+")", randomNumber(rng))
	}
	f := randomFormula(rng, unknown, depth-1)
	switch rng.IntN(4) {
	case 0:
		return f.in("(%s "+anyWord(rng, "+ - * /")+" %s)", randomFormula(rng, unknown, 0))
	case 1:
		return f.in("%s^(" + anyWord(rng, "2 3 -1 -2 1/2 -1/2") + ")").in("(%s)")
	}
	return f.in(scalar.Functions()[rng.IntN(len(scalar.Functions()))].Name + "(%s)")
}

// checkNumbers compares the lists of numbers got and want. It reports how many printed parts it compared.
func checkNumbers(t *testing.T, w *Workspace, problem string) (compared int) {
	t.Helper()
	count, _ := strconv.Atoi(run(w, "", "len(got)"))
	for i := 1; i <= count; i++ {
		for _, part := range []string{"re", "im"} {
			shown := run(w, "", fmt.Sprintf("g = provided(%s(got[%d])); g", part, i))
			if run(w, "", fmt.Sprintf("e = provided(%s(float(want[%d], 60)))", part, i)) != "" {
				continue // exact algebra cannot tell this part from 0
			}
			if run(w, "", "abs(approx(g, 60) - e) > abs(e)/10^55") == "true" {
				t.Errorf("%s\nitem %d: %s = %s does not hold %s", problem, i, part, shown, run(w, "", "float(e, 30)"))
			}
			mantissa, _, _ := strings.Cut(shown, "e")
			digits := len(strings.TrimLeft(strings.NewReplacer("-", "", ".", "").Replace(mantissa), "0"))
			if digits == 0 || strings.ContainsAny(shown, "(/") || run(w, "", "uncertainty(g)") == "0" {
				continue
			}
			compared++
			if right := run(w, "", fmt.Sprintf("float(e, %d)", digits)); right != shown {
				t.Errorf("%s\nitem %d: %s is shown as %s, but rounds to %s", problem, i, part, shown, right)
			}
		}
	}
	return compared
}

// checkTwins evaluates a formula for a list of numbers in both ways. The approximate way may find that its
// bounds leave a question open, but that must be rare.
func checkTwins(t *testing.T, count int, problem func(rng *rand.Rand) twins) {
	t.Helper()
	compared := 0
	testseed.Run(t, count, func(t *testing.T, rng *rand.Rand) {
		f, w := problem(rng), New()
		if run(w, "", "want = "+f.exact) != "" || run(w, "", "provisos(want)") != "[]" {
			return
		}
		if failure := run(w, "", "got = "+f.approximate); failure != "" {
			t.Logf("%s\n%s", f.approximate, failure)
			if !strings.Contains(failure, ": cannot ") && !strings.Contains(failure, "approximate series can hold") {
				t.Fail()
			}
			return
		}
		compared += checkNumbers(t, w, f.approximate)
	})
	if compared < count/2 {
		t.Errorf("only %d numbers were compared in %d problems", compared, count)
	}
}

func TestApproximateFunctionsHoldTheExactValues(t *testing.T) {
	checkTwins(t, 60, func(rng *rand.Rand) twins { return randomFormula(rng, "1", 1+rng.IntN(2)).in("[%s]") })
}

func TestApproximateScalarsHoldTheExactValues(t *testing.T) {
	checkTwins(t, 40, func(rng *rand.Rand) twins {
		point := twins{"approx(2/7, 15)", "2/7"}
		return randomFormula(rng, "x", 1).in("subs([%s, diff(%[1]s, x), subs(%[1]s, x=2/7)], x=%s)", point)
	})
}

func TestApproximateSeriesHoldTheExactOnes(t *testing.T) {
	const terms = "(s -> [subs(coeff(s, x, j/2), x=1/3) for j in -2..2])"
	checkTwins(t, 40, func(rng *rand.Rand) twins {
		if rng.IntN(2) == 0 {
			return randomFormula(rng, "(x + O(x^6))", 1).in(terms + "(%s)")
		}
		point := []twins{{"0", "0"}, {"inf", "inf"}, {"approx(2/7, 15)", "2/7"}}[rng.IntN(3)]
		return randomFormula(rng, "x", 1).in(terms+"(series(%s, x, order=1, at=%s))", point)
	})
}

func TestApproximateMatricesHoldTheExactOnes(t *testing.T) {
	checkTwins(t, 12, func(rng *rand.Rand) twins {
		n, unknown := 1+rng.IntN(4), anyWord(rng, "1 x (x+O(x^4))")
		rows := twins{}
		for range n {
			row := randomFormula(rng, unknown, 0)
			for range n - 1 {
				row = row.in("%s, %s", randomFormula(rng, unknown, 0))
			}
			rows = rows.in("%s[%s], ", row)
		}
		return rows.in("provided((A -> subs(truncate(concat([det(A), trace(A*A)], (A^-1)[1])), x=2/7))([%s]))")
	})
}

func TestApproximateRootsHoldTheExactOnes(t *testing.T) {
	checkTwins(t, 20, func(rng *rand.Rand) twins {
		p := "1"
		for range 1 + rng.IntN(3) {
			p += fmt.Sprintf("*(x^%d + %s*x + %s)^%d", 1+rng.IntN(2), anyWord(rng, "0 0 2 1/3"),
				randomNumber(rng).exact, 1+rng.IntN(2))
		}
		return twins{"roots(" + p + ", x, digits=12)", "roots(" + p + ", x)"}
	})
}

func TestLargeApproximateMatricesStayTight(t *testing.T) {
	mustHold(t, "", "A = matrix(50, 50, (i, j) -> (mod((i*j)^2 + 7*i + j^3, 101) - 50)/7); B = approx(A, 20)\n", `
		assert(abs(det(B)/det(A) - 1) < 1e-18 and uncertainty(det(B)) > 0)
		assert(all([abs(v) < 1e-18 for v in (inverse(B) - inverse(A))[7]]))
		assert(all([abs(v) < 1e-16 for v in (B*inverse(B) - eye(50))[31]]))`)
}

// The square of the denested root has sqrt(85), where the radicand has a product of two roots.
func TestDenestingDoesNotDependOnHowTheRadicandIsWritten(t *testing.T) {
	mustHold(t, "", "t = 185*sqrt(6 - 7*I)*sqrt(6 + 7*I)\n", `
		assert(sqrt(2*(1747 + t)) == 5*sqrt(85) + 37 and sqrt(2*(1747 - t)) == 5*sqrt(85) - 37)
		assert(cosh(acosh(3/7 + 5*I/3)) == 3/7 + 5*I/3)`)
}
