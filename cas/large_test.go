package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

func integerFormula(rng *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"i", "j", "i", "j", "n", "0", "2", "7", "3037000500", "4611686018427387904"}
		return leaves[rng.IntN(len(leaves))]
	}
	forms := []string{"(%s + %s)", "(%s - %s)", "(-%s*%s)", "(%s/%s)", "(%s^mod(%s, 4))", "mod(%s, %s)"}
	return fmt.Sprintf(forms[rng.IntN(len(forms))], integerFormula(rng, depth-1), integerFormula(rng, rng.IntN(depth)))
}

// matrix has a way of its own for arithmetic on integers, which must agree with the interpreter, in its errors too.
func TestMatrixOfAFormula(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		before := []string{"n = 5", "n = -3", "n = 1/2", "n = a", "n = 2; mod(a, b) = a + 2"}[rng.IntN(5)]
		f := before + "; f(i, j) = " + integerFormula(rng, 1+rng.IntN(4)) + "; "
		outcome := func(code string) string {
			text := run(New(), "", f+"print("+code+")")
			if strings.Contains(text, "error") {
				return "an error"
			}
			return text
		}
		if got, want := outcome("matrix(3, 4, f)"), outcome("[[f(i, j) for j in 1..4] for i in 1..3]"); got != want {
			t.Errorf("%s\ngives %s, want %s", f, got, want)
		}
	})
}

// The rows of a large matrix are shared among the cores, but for those that need the workspace's algebra.
func TestLargeSumsAndMultiples(t *testing.T) {
	mustHold(t, "", `n = 60
		f(i, j) = if i == 7*j { sqrt(2)/(x + i) } else { (i - 2*j)/7 + mod(i, 3)*I*x }
		g(i, j) = (i^2 - j)/(i + j)
		A = matrix(n, n, f); B = matrix(n, n, g)
		`, `assert(A - y*B + A*(1 + I) == [[(2 + I)*f(i, j) - y*g(i, j) for j in 1..n] for i in 1..n])
		assert(x*B + B - B*x == B)`)
}
